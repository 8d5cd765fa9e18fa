#include "hydro/load.h"

#include "hydro/cell.h"
#include "hydro/magnetic.h"
#include "mesh/comm.h"
#include "mesh/field.h"
#include "mesh/threads.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PROFILES = 5, PLANE_TAG = 44 };

static const rs_field dealt[] = {RS_LNRHO, RS_LNT,   RS_UX,      RS_UY,      RS_UZ,      RS_KAPPA,
                                 RS_ULPS,  RS_E_RAD, RS_BX_FACE, RS_BY_FACE, RS_BZ_FACE, RS_BZ_END};
enum {
    DEALT = RS_LENGTH(dealt),
    DEALT_KAPPA = RS_VARIABLES,
    DEALT_ULPS,
    DEALT_E_RAD,
    DEALT_FACES,
    DEALT_TOP = DEALT_FACES + 3
};

/* Entries too long to be any of the scheme's own keys are left out. */
static rs_status share_header(const rs_header *from, rs_header *to, rs_error *err)
{
    size_t count = from != NULL ? from->count : 0;
    rs_status status = RS_OK;
    rs_comm_broadcast(&count, sizeof count, 0);
    for (size_t i = 0; i < count; i++) {
        char key[64] = "", value[RS_TEXT_MAX] = "";
        if (from != NULL && strlen(from->entries[i].key) < sizeof key &&
            strlen(from->entries[i].value) < sizeof value) {
            memcpy(key, from->entries[i].key, strlen(from->entries[i].key));
            memcpy(value, from->entries[i].value, strlen(from->entries[i].value));
        }
        rs_comm_broadcast(key, sizeof key, 0);
        rs_comm_broadcast(value, sizeof value, 0);
        if (status == RS_OK && key[0] != '\0')
            status = rs_header_add(to, key, value, err);
    }
    return rs_comm_agree(status, err);
}

static void describe(const rs_state *state, const rs_box *box, rs_outline *outline)
{
    *outline = (rs_outline){.physics = state->physics,
                            .box = *box,
                            .time = state->time,
                            .column = state->n[RS_X] == 1,
                            .boosted = state->has[RS_BOOST] &&
                                       rs_physics_same_boost(&state->physics, &state->header)};
    memcpy(outline->has, state->has, sizeof outline->has);
    outline->has[RS_ULPS] = state->has[RS_ULPS] && !state->edited;
    outline->has[RS_KAPPA] =
        state->has[RS_KAPPA] && strcmp(state->physics.opacity, RS_OPACITY_COLUMN) == 0;
}

static rs_status take_means(const rs_state *state, rs_outline *outline, rs_error *err)
{
    const rs_box *const box = &outline->box;
    for (size_t k = 0; k < box->n[RS_Z]; k++)
        outline->z[k] =
            state->uniform ? box->origin[RS_Z] + (double)k * box->d[RS_Z] : state->axis[RS_Z][k];
    for (int a = RS_X; outline->has[RS_BX] && a <= RS_Z; a++) {
        double *const means = outline->lnrho; /* as yet unused */
        RS_TRY(rs_state_profile(state, (rs_field)(RS_BX_FACE + a), means, err));
        outline->end_field[RS_BOTTOM][a] = means[0];
        outline->end_field[RS_TOP][a] = means[box->n[RS_Z] - 1];
    }
    RS_TRY(rs_state_profile(state, RS_LNRHO, outline->lnrho, err));
    RS_TRY(rs_state_profile(state, RS_LNT, outline->lnt, err));
    if (outline->has[RS_KAPPA])
        RS_TRY(rs_state_profile(state, RS_KAPPA, outline->kappa, err));
    double *const plane = malloc(state->n[RS_X] * state->n[RS_Y] * sizeof *plane);
    rs_status status = plane != NULL ? RS_OK : RS_NO_MEMORY(err);
    for (size_t k = 0; status == RS_OK && outline->boosted && k < box->n[RS_Z]; k++) {
        status = rs_state_plane(state, RS_BOOST, k, plane, err);
        outline->boost[k] = plane[0];
    }
    free(plane);
    return status;
}

rs_status rs_outline_create(const rs_state *state, const rs_box *box, rs_outline *outline,
                            rs_error *err)
{
    const bool first = rs_comm_rank() == 0;
    *outline = (rs_outline){0};
    if (first)
        describe(state, box, outline);
    rs_comm_broadcast(outline, sizeof *outline, 0);
    const size_t nz = outline->box.n[RS_Z];
    double *const block = outline->z = rs_array_create(PROFILES * nz);
    RS_TRY(rs_comm_agree(block != NULL ? RS_OK : RS_NO_MEMORY(err), err));
    outline->lnrho = block + nz;
    outline->lnt = block + 2 * nz;
    outline->kappa = block + 3 * nz;
    outline->boost = block + 4 * nz;
    RS_TRY(rs_comm_agree(first && block != NULL ? take_means(state, outline, err) : RS_OK, err));
    rs_comm_broadcast(block, PROFILES * nz * sizeof *block, 0);
    rs_comm_broadcast(outline->end_field, sizeof outline->end_field, 0);
    return share_header(first ? &state->header : NULL, &outline->header, err);
}

void rs_outline_free(rs_outline *outline)
{
    rs_array_free(outline->z);
    rs_header_free(&outline->header);
}

/* `values` has `size` for each field that is dealt, and for the energy. A size of 1 stands for the
 * whole plane. */
typedef struct {
    const rs_fluid *fluid;
    ptrdiff_t k;
    double *values;
    size_t size;
} dealt_plane;

/* The lanes beyond a row repeat its gas, and have no magnetic field. */
static void keep_row(const dealt_plane *plane, ptrdiff_t j, const double *values)
{
    const rs_fluid *const fluid = plane->fluid;
    const rs_cells *const cells = &fluid->cells;
    void *const *const kappa = rs_field_find(cells, RS_KAPPA_FIELD);
    const size_t size = plane->size;
    const ptrdiff_t k = plane->k, distinct = size == 1 ? 1 : cells->nx;
    const bool exact = cells->precision == RS_DOUBLE, wall = rs_cells_on_wall(cells, k);
    const bool top = k + 1 == cells->nz && rs_cells_bounded(cells, RS_TOP);
    for (ptrdiff_t i = 0, at = rs_cells_at(cells, 0, j, k); i < cells->pitch; i++, at++) {
        const double *const point = values + (i < distinct ? i : distinct - 1);
        double gas[RS_VARIABLES];
        for (size_t v = 0; v < RS_VARIABLES; v++)
            gas[v] = point[v * size];
        gas[RS_UZ] = wall ? 0 : gas[RS_UZ];
        if (i < distinct)
            rs_fluid_read(fluid, at, gas, point[DEALT * size],
                          exact ? point[DEALT_ULPS * size] : 0);
        for (int v = 0; i >= distinct && v < RS_VARIABLES; v++)
            rs_cells_put(cells, fluid->u[v], at, rs_cells_get(cells, fluid->u[v], at - 1));
        if (fluid->u[RS_RADIATION] != NULL)
            rs_cells_put(cells, fluid->u[RS_RADIATION], at, point[DEALT_E_RAD * size]);
        if (kappa != NULL)
            rs_cells_put(cells, *kappa, at, point[DEALT_KAPPA * size]);
        for (size_t a = 0; fluid->magnetic && i < cells->nx && a < 3; a++)
            rs_cells_put(cells, fluid->field.b[a], at, point[(DEALT_FACES + a) * size]);
        if (fluid->magnetic && i < cells->nx && top)
            rs_cells_put(cells, fluid->field.b[RS_Z], at + cells->plane, point[DEALT_TOP * size]);
    }
}

/* Puts the energy per gram of `count` points after the fields that are dealt. */
static void add_energies(const dealt_plane *plane, double *values, size_t count)
{
    for (size_t p = 0; p < count; p += RS_EOS_BATCH)
        rs_fluid_energies(plane->fluid, count - p < RS_EOS_BATCH ? count - p : RS_EOS_BATCH,
                          values + RS_LNRHO * plane->size + p, values + RS_LNT * plane->size + p,
                          values + DEALT * plane->size + p);
}

static void keep_rows(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const dealt_plane *const plane = context;
    const rs_cells *const cells = &plane->fluid->cells;
    for (ptrdiff_t j = begin; j < end; j++) {
        double *values = plane->values;
        if (plane->size > 1) {
            values += (cells->mesh.first[RS_Y] + j) * cells->nx;
            add_energies(plane, values, (size_t)cells->nx);
        }
        keep_row(plane, j, values);
    }
}

/* Rank 0 sends the rows of plane k to the ranks that hold them. */
static void hand_out(const rs_mesh *mesh, ptrdiff_t k, double *values, size_t size)
{
    for (int place = 0; place < mesh->ranks[RS_Y]; place++) {
        const ptrdiff_t j = rs_mesh_start(mesh, RS_Y, place), nx = mesh->n[RS_X];
        const int owner = rs_mesh_owner(mesh, j, k);
        const size_t count = (size_t)(nx * (rs_mesh_start(mesh, RS_Y, place + 1) - j));
        const rs_comm_blocks rows = {
            .count = DEALT, .length = size > 1 ? count : 1, .stride = size};
        double *const first = values + (size > 1 ? j * nx : 0);
        if (owner != 0 && rs_comm_rank() == 0)
            rs_comm_send_blocks(first, rows, owner, PLANE_TAG);
        if (owner != 0 && rs_comm_rank() == owner)
            rs_comm_receive_blocks(first, rows, 0, PLANE_TAG);
    }
    rs_comm_wait();
}

static rs_status deal(const rs_fluid *fluid, const rs_state *state, const rs_outline *outline,
                      double *values, size_t size, rs_error *err)
{
    const rs_cells *const cells = &fluid->cells;
    const int rank = rs_comm_rank();
    rs_status status = RS_OK;
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        for (size_t f = 0; rank == 0 && status == RS_OK && f < DEALT; f++)
            if (outline->has[dealt[f]])
                status = rs_state_plane(state, dealt[f], (size_t)k, values + f * size, err);
        hand_out(&cells->mesh, k, values, size);
        if (k < cells->first || k >= cells->first + cells->nz)
            continue;
        const dealt_plane plane = {
            .fluid = fluid, .k = k - cells->first, .values = values, .size = size};
        if (size == 1)
            add_energies(&plane, values, 1);
        rs_mesh_share(&cells->mesh, cells->ny, keep_rows, &plane);
    }
    return rs_comm_agree(status, err);
}

rs_status rs_fluid_load(rs_fluid *fluid, const rs_state *state, const rs_outline *outline,
                        rs_error *err)
{
    const size_t size = outline->column ? 1 : (size_t)rs_cells_area(&fluid->cells);
    double *const values = rs_array_create((DEALT + 1) * size);
    rs_status status = rs_comm_agree(values != NULL ? RS_OK : RS_NO_MEMORY(err), err);
    if (status == RS_OK && values != NULL)
        status = deal(fluid, state, outline, values, size, err);
    rs_array_free(values);
    memcpy(fluid->field.beyond, outline->end_field, sizeof fluid->field.beyond);
    return status == RS_OK ? rs_magnetic_recall(fluid, &outline->header, err) : status;
}
