#include "run/view.h"

#include "mesh/threads.h"

static const rs_column columns[RS_SHOWN] = {{"x", "cm"},
                                            {"y", "cm"},
                                            {"z", "cm"},
                                            {"rho", "g/cm3"},
                                            {"T", "K"},
                                            {"p", "dyn/cm2"},
                                            {"kappa", "cm2/g"},
                                            {"tau", "1"},
                                            {"ux", "cm/s"},
                                            {"uy", "cm/s"},
                                            {"uz", "cm/s"},
                                            {"s", "erg/g/K"},
                                            {"Q_rad", "erg/cm3/s"},
                                            {"F_rad", "erg/cm2/s"},
                                            {"nu_shock", "cm2/s"},
                                            {"boost", "1"},
                                            {"kappa_plain", "cm2/g"},
                                            {"lnrho", "1"},
                                            {"lnT", "1"},
                                            {"F_conv", "erg/cm2/s"},
                                            {"ulps", "1"},
                                            {"E_rad", "erg/cm3"},
                                            {"n_e", "1/cm3"},
                                            {"bx", "G"},
                                            {"by", "G"},
                                            {"bz", "G"},
                                            {"bx_face", "G"},
                                            {"by_face", "G"},
                                            {"bz_face", "G"},
                                            {"bx_end", "G"},
                                            {"bz_end", "G"}};

/* Where a component cannot change along its own direction, its faces are the same as its rows. */
static bool is_needed(const rs_view *view, int kind)
{
    const size_t *const n = view->mesh->box.n;
    if (kind <= RS_SHOW_Y)
        return n[kind] > 1;
    if (kind < RS_SHOW_BX)
        return true;
    return view->magnetic && (kind <= RS_SHOW_BZ        ? true
                              : kind == RS_SHOW_BY_FACE ? n[RS_Y] > 1
                              : kind == RS_SHOW_BX_END  ? view->sliding
                              : kind == RS_SHOW_BZ_END  ? n[RS_X] > 1 && !view->mesh->periodic_z
                                                        : n[RS_X] > 1);
}

void rs_view_choose(rs_view *view, const bool hidden[RS_SHOWN])
{
    view->coordinates = (size_t)view->mesh->dims;
    for (int kind = 0; kind < RS_SHOWN; kind++) {
        if (is_needed(view, kind) && !hidden[kind]) {
            view->kinds[view->count] = kind;
            view->columns[view->count++] = columns[kind];
        }
    }
}

rs_view rs_view_narrow(const rs_view *view, size_t column)
{
    rs_view narrow = *view;
    narrow.columns[0] = view->columns[column];
    narrow.kinds[0] = view->kinds[column];
    narrow.count = 1;
    narrow.coordinates = column < view->coordinates;
    return narrow;
}

void rs_view_part(const rs_view *view, ptrdiff_t k, ptrdiff_t begin, ptrdiff_t end,
                  rs_view_room room)
{
    const ptrdiff_t nx = view->mesh->n[RS_X];
    double all[RS_EOS_BATCH][RS_SHOWN] = {{0}};
    for (ptrdiff_t p = begin, n = 0; p < end; p += n) {
        n = end - p < nx - p % nx ? end - p : nx - p % nx;
        n = n < RS_EOS_BATCH ? n : RS_EOS_BATCH;
        view->points(view, (ptrdiff_t[]){p % nx, p / nx, k}, (size_t)n, all);
        for (size_t c = 0; c < view->count; c++) {
            double *const cells = room.cells + (size_t)(p - begin) * room.along + c * room.across;
            for (size_t i = 0; i < (size_t)n; i++)
                cells[i * room.along] = all[i][view->kinds[c]] + 0.0; /* no -0 */
        }
    }
}

typedef struct {
    const rs_view *view;
    ptrdiff_t k;
    double *rows;
} view_job;

static void view_points(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const view_job *const j = context;
    const size_t width = j->view->count;
    rs_view_part(
        j->view, j->k, begin, end,
        (rs_view_room){.cells = j->rows + (size_t)begin * width, .along = width, .across = 1});
}

void rs_view_plane(const rs_view *view, ptrdiff_t k, double *rows)
{
    view_job j = {.view = view, .k = k};
    j.rows = rows;
    rs_mesh_share(view->mesh, view->mesh->n[RS_X] * view->mesh->n[RS_Y], view_points, &j);
}
