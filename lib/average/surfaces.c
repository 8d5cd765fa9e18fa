#include "average/surfaces.h"

#include "average/levels.h"
#include "image/span.h"

#include <math.h>
#include <stdlib.h>

/* The usual levels: ten to a decade, from 1e-6 to 1e8. */
enum { PER_DECADE = 10, LEVEL_OF_ONE = 6 * PER_DECADE, USUAL = 14 * PER_DECADE + 1 };

enum { TAU, Z, RHO, T, P, S, U_RMS, UZ_RMS, UZ_MEAN, T_RMS, Z_RMS, COLUMNS };

static const rs_column columns[COLUMNS] = {
    {"tau", "1"},        {"z", "cm"},      {"rho", "g/cm3"},  {"T", "K"},
    {"p", "dyn/cm2"},    {"s", "erg/g/K"}, {"u_rms", "cm/s"}, {"uz_rms", "cm/s"},
    {"uz_mean", "cm/s"}, {"T_rms", "K"},   {"z_rms", "cm"}};

static rs_list levels_of(const rs_surfaces *surfaces, double usual[USUAL])
{
    for (int l = 0; l < USUAL; l++)
        usual[l] = pow(10, (double)(l - LEVEL_OF_ONE) / PER_DECADE);
    return surfaces->levels->count > 0 ? *surfaces->levels
                                       : (rs_list){.values = usual, .count = USUAL};
}

static rs_status start(rs_surfaces *s, const rs_state *state, size_t width, rs_error *err)
{
    const rs_channels *const light = &s->scene->light;
    s->earliest = s->latest = state->time;
    s->physics = state->physics;
    s->sums = calloc(width, sizeof *s->sums);
    if (s->sums == NULL)
        return RS_NO_MEMORY(err);
    RS_TRY(rs_settings_record(&rs_physics_group, &state->physics, &s->header, err));
    if (light->channels->wavelength > 0)
        RS_TRY(rs_header_set_number(&s->header, "wavelength", light->channels->wavelength, err));
    RS_TRY(rs_channels_note(light, &s->header, err));
    return rs_span_lineage(state, &s->header, err);
}

static rs_status include(rs_surfaces *s, const rs_state *state, const rs_list *levels,
                         double *means, rs_error *err)
{
    const size_t width = levels->count * RS_LEVEL_MEANS;
    RS_TRY(rs_levels_take(s->scene, levels, means, err));
    if (s->sums == NULL)
        RS_TRY(start(s, state, width, err));
    const double *const deepest = means + width - RS_LEVEL_MEANS;
    if (s->levels->count > 0 && deepest[RS_LEVEL_REACHED] < 1)
        return RS_FAIL(err, "%s: not every column reaches tau = %g; leave it out of --levels",
                       state->name, levels->values[levels->count - 1]);
    for (size_t m = 0; m < width; m++)
        s->sums[m] += means[m];
    s->snapshots++;
    s->earliest = fmin(s->earliest, state->time);
    s->latest = fmax(s->latest, state->time);
    rs_span_warn_of_mixing(&s->physics, state, &s->warned, err);
    return rs_record_add(&s->record, state->time, means, width, err);
}

rs_status rs_surfaces_add(rs_surfaces *surfaces, const rs_state *state, rs_error *err)
{
    double usual[USUAL];
    const rs_list levels = levels_of(surfaces, usual);
    bool quiet = true; /* what shows through the bottom does not change a depth */
    RS_TRY(rs_scene_load(surfaces->scene, state, err));
    RS_TRY(rs_scene_check(surfaces->scene, &quiet, err));
    double *const means = calloc(levels.count * RS_LEVEL_MEANS, sizeof *means);
    const rs_status status =
        means != NULL ? include(surfaces, state, &levels, means, err) : RS_NO_MEMORY(err);
    free(means);
    return status;
}

/* The levels that are written. */
typedef struct {
    const double *tau;
    size_t first, end;
} selection;

static void fill(const void *context, const double *means, double *cells)
{
    const selection *const chosen = context;
    for (size_t l = chosen->first; l < chosen->end; l++, cells += COLUMNS) {
        const double *const m = means + l * RS_LEVEL_MEANS;
        cells[TAU] = chosen->tau[l];
        cells[Z] = m[RS_LEVEL_Z];
        cells[RHO] = m[RS_LEVEL_RHO];
        cells[T] = m[RS_LEVEL_T];
        cells[P] = m[RS_LEVEL_P];
        cells[S] = m[RS_LEVEL_S];
        cells[U_RMS] = sqrt(m[RS_LEVEL_SPEED2]);
        cells[UZ_RMS] = sqrt(m[RS_LEVEL_UZ2]);
        cells[UZ_MEAN] = m[RS_LEVEL_UZ];
        cells[T_RMS] = sqrt(m[RS_LEVEL_T_VARIANCE]);
        cells[Z_RMS] = sqrt(m[RS_LEVEL_Z_VARIANCE]);
    }
}

static double part(const rs_surfaces *s, size_t level, rs_level_mean which)
{
    return s->sums[level * RS_LEVEL_MEANS + which] / (double)s->snapshots;
}

rs_status rs_surfaces_write(rs_surfaces *surfaces, rs_writer *writer, rs_error *err)
{
    rs_surfaces *const s = surfaces;
    double usual[USUAL];
    const rs_list levels = levels_of(s, usual);
    selection chosen = {.tau = levels.values, .end = levels.count};
    while (chosen.end > 0 && part(s, chosen.end - 1, RS_LEVEL_REACHED) < 1)
        chosen.end--;
    while (chosen.first < chosen.end && part(s, chosen.first, RS_LEVEL_INSIDE) < 0.5)
        chosen.first++;
    if (chosen.first == chosen.end && s->levels->count == 0)
        return RS_FAIL(err, "no depth from %g to %g lies within every column; use --on z", usual[0],
                       usual[USUAL - 1]);
    if (chosen.first > 0 && s->levels->count > 0) {
        rs_warn(err, "tau = %g lies at or above the top of the grid, whose values it gets",
                levels.values[chosen.first - 1]);
        chosen.first = 0;
    }
    const rs_mean_table table = {.columns = columns,
                                 .width = COLUMNS,
                                 .rows = chosen.end - chosen.first,
                                 .telling = T,
                                 .fill = fill,
                                 .context = &chosen};
    RS_TRY(rs_span_record(s->snapshots, s->earliest, s->latest, &s->header, err));
    return rs_mean_table_write(&table, s->sums, levels.count * RS_LEVEL_MEANS, s->snapshots,
                               s->record, &s->header, writer, err);
}

void rs_surfaces_clear(rs_surfaces *surfaces)
{
    free(surfaces->sums);
    rs_record_free(surfaces->record);
    rs_header_free(&surfaces->header);
    *surfaces = (rs_surfaces){.scene = surfaces->scene, .levels = surfaces->levels};
}
