/* Serves an output of Athena++ as a table. */
#include "base/constants.h"
#include "foreign/athena/describe.h"
#include "table/keys.h"

#include <math.h>

typedef struct {
    rs_athena_run run;
    rs_run_path file; /* or the first of them */
    rs_athena_mesh mesh;
    rs_athena_physics physics;
    double *planes; /* one of each variable */
    size_t area, height;
} athena_source;

/* The mean over the top plane. The code's Fr is in units of c a T^4. */
static rs_status describe_flux(athena_source *s, rs_header *header, rs_error *err)
{
    const rs_athena_mesh *const mesh = &s->mesh;
    const rs_athena_variable upward = (rs_athena_variable)(RS_ATHENA_FLUX + mesh->of[2]);
    double flux = 0;
    if (!mesh->has[upward] || rs_header_find(header, "bc") != NULL)
        return RS_OK;
    RS_TRY(rs_athena_mesh_plane(mesh, upward, mesh->reversed ? 0 : s->height - 1, s->planes, err));
    for (size_t p = 0; p < s->area; p++)
        flux += (mesh->reversed ? -s->planes[p] : s->planes[p]) / (double)s->area;
    flux *= 4 * RS_SIGMA * pow(s->physics.temperature, 4);
    if (!(flux > 0 && isfinite(flux)))
        return RS_OK;
    RS_TRY(rs_header_set_number(header, "flux", flux, err));
    return rs_header_set(header, RS_MOMENTARY_KEY, "true", err);
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    athena_source *const s = self;
    const rs_athena_mesh *const mesh = &s->mesh;
    rs_header *const header = &source->header;
    RS_TRY(rs_athena_run_open(rs_lines_name(source->lines), &s->run, err));
    s->file = rs_athena_output_file(&s->run, 0);
    RS_TRY(rs_athena_mesh_read(&s->run, &source->arena, &s->mesh, err));
    s->area = mesh->n[mesh->of[0]] * mesh->n[mesh->of[1]];
    s->height = mesh->n[mesh->of[2]];
    RS_TRY(RS_TAKE(&source->arena, s->planes, RS_ATHENA_VARIABLES * s->area, err));
    RS_TRY(rs_note(header, err, "read from cycle %ld of a run of Athena++, in %s", mesh->cycle,
                   rs_run_path_name(s->file.text)));
    RS_TRY(rs_header_copy(header, &s->run.input.remarks, err));
    RS_TRY(rs_athena_find_physics(&s->run, mesh, source, &s->physics, err));
    RS_TRY(rs_athena_describe(&s->run, mesh, &s->physics, source, err));
    RS_TRY(describe_flux(s, header, err));
    RS_TRY(rs_athena_describe_steps(&s->run, mesh, &s->physics, header, err));
    for (int a = 0; a < 3; a++) {
        source->shown[RS_CELL_X + a] = a + 1 < mesh->dims;
        source->shown[RS_CELL_UX + a] = true;
        source->shown[RS_CELL_BX + a] = mesh->has[RS_ATHENA_FIELD];
    }
    source->shown[RS_CELL_KAPPA] = rs_athena_has_opacity(mesh);
    return rs_run_offer(source, s->area * s->height, err);
}

/* The code's field is in units that make B^2 / 2 an energy density, and its opacities are per
 * unit length. */
static void fill_cells(const athena_source *s, size_t k, size_t point, double *cell)
{
    const rs_athena_mesh *const mesh = &s->mesh;
    const rs_athena_physics *const p = &s->physics;
    const size_t nx = mesh->n[mesh->of[0]], at[3] = {point % nx, point / nx, k};
    double v[RS_ATHENA_VARIABLES], ordered = 0;
    for (size_t variable = 0; variable < RS_ATHENA_VARIABLES; variable++)
        v[variable] = mesh->has[variable] ? s->planes[variable * s->area + point] : 0;
    const double rho = v[RS_ATHENA_DENSITY];
    for (int a = 0; a < 3; a++) {
        const int own = mesh->of[a], motion = RS_ATHENA_MOTION + own;
        const double sign = a == 2 && mesh->reversed ? -1 : 1, field = v[RS_ATHENA_FIELD + own];
        const double speed = mesh->conserved[motion] ? v[motion] / rho : v[motion];
        cell[RS_CELL_X + a] = sign * mesh->axis[own][at[a]] * p->length;
        cell[RS_CELL_UX + a] = sign * speed * p->velocity;
        cell[RS_CELL_BX + a] = sign * field * sqrt(4 * RS_PI * p->density) * p->velocity;
        ordered += (rho * speed * speed + field * field) / 2;
    }
    if (p->holds_shear)
        cell[RS_CELL_UX + 1] += p->shear * p->omega * mesh->axis[0][at[0]] * p->velocity;
    const double pressure = p->gamma == 1 ? rho * p->sound * p->sound
                            : mesh->conserved[RS_ATHENA_HEAT]
                                ? (p->gamma - 1) * (v[RS_ATHENA_HEAT] - ordered)
                                : v[RS_ATHENA_HEAT];
    cell[RS_CELL_RHO] = rho * p->density;
    cell[RS_CELL_T] = pressure / rho * p->temperature;
    cell[RS_CELL_KAPPA] =
        fmax((v[RS_ATHENA_SCATTERING] + v[RS_ATHENA_ABSORPTION]) / (cell[RS_CELL_RHO] * p->length),
             RS_ATHENA_LEAST_KAPPA);
}

static rs_status next_row(rs_source *source, void *self, size_t index, double *row, rs_error *err)
{
    const athena_source *const s = self;
    const size_t level = index / s->area, point = index % s->area;
    const size_t k = s->mesh.reversed ? s->height - 1 - level : level;
    for (rs_athena_variable v = 0; v < RS_ATHENA_VARIABLES && point == 0; v++)
        if (s->mesh.has[v])
            RS_TRY(rs_athena_mesh_plane(&s->mesh, v, k, s->planes + v * s->area, err));
    fill_cells(s, k, point, row);
    return rs_run_check(source, s->file.text, row, err);
}

static void release(void *self)
{
    athena_source *const s = self;
    rs_athena_mesh_free(&s->mesh);
    rs_athena_input_free(&s->run.input);
}

const rs_source_kind rs_athena_source = {.size = sizeof(athena_source),
                                         .single = true,
                                         .next = next_table,
                                         .row = next_row,
                                         .release = release};
