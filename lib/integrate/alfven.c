#include "integrate/alfven.h"

#include "base/constants.h"
#include "base/header_list.h"
#include "base/units.h"
#include "hydro/magnetic.h"
#include "mesh/sums.h"

#include <stdio.h>

/* The limit is this many times the fastest sound in the box, so that the field still rules the gas
 * wherever it is limited; and at least that many times the rms Alfven speed by mass, so that only
 * thin gas is. It does not follow the flow, which the field drives at about the limit itself. */
#define LIMIT_BY_SOUND 2.0
#define LIMIT_BY_FIELD 7.0

#define NOTE "Alfven speed"

static const double *waves_of(const rs_system *system, ptrdiff_t plane)
{
    return system->waves + RS_WAVE_VALUES * plane;
}

/* Without gravity nothing makes gas thin for long, and there is no limit. */
static double choose_limit(const rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    const rs_physics *const physics = &system->fluid.physics;
    if (physics->alfven_limit > 0)
        return physics->alfven_limit;
    if (physics->g == 0 && rs_physics_gravity(physics, 1) == 0)
        return INFINITY;
    double all[RS_WAVE_VALUES];
    rs_sums_integrate(cells, (rs_sums_kind){.count = RS_WAVE_VALUES, .added = RS_WAVE_ALFVEN},
                      system->waves, all);
    return fmax(LIMIT_BY_SOUND * sqrt(all[RS_WAVE_SOUND]),
                LIMIT_BY_FIELD * sqrt(all[RS_WAVE_FIELD] / (4 * RS_PI * all[RS_WAVE_DENSITY])));
}

void rs_alfven_evaluate(rs_system *system)
{
    rs_fluid *const fluid = &system->fluid;
    const rs_cells *const cells = &fluid->cells;
    rs_magnetic_ghosts(fluid, fluid->field.b);
    rs_mesh_share(&cells->mesh, cells->nz, RS_REAL_PICK(rs_alfven, cells->precision)->planes,
                  system);
    rs_sums_by_plane(cells, (rs_sums_kind){.count = RS_WAVE_VALUES, .added = RS_WAVE_ALFVEN},
                     system->waves);
    const double limit = fluid->field.limit = choose_limit(system);
    for (ptrdiff_t k = 0; k < cells->total; k++) {
        const double *const waves = waves_of(system, k);
        const double limited = system->sound_rate[k] * sqrt(waves[RS_WAVE_SOUND] + limit * limit) +
                               waves[RS_WAVE_FLOW];
        double *const signal = rs_system_plane(system, k) + RS_PLANE_SIGNAL;
        *signal = fmax(*signal, fmin(waves[RS_WAVE_SIGNAL], limited));
    }
}

static bool is_limited(const rs_system *system, ptrdiff_t plane)
{
    return sqrt(waves_of(system, plane)[RS_WAVE_ALFVEN]) > system->fluid.field.limit;
}

/* The limited planes lie above and below those round the densest, which has none. */
static void say_where(const rs_system *system, char *text, size_t size)
{
    const rs_cells *const cells = &system->fluid.cells;
    ptrdiff_t densest = 0;
    for (ptrdiff_t k = 0; k < cells->total; k++)
        if (waves_of(system, k)[RS_WAVE_DENSITY] > waves_of(system, densest)[RS_WAVE_DENSITY])
            densest = k;
    ptrdiff_t low = densest, high = densest;
    while (low >= 0 && !is_limited(system, low))
        low--;
    while (high < cells->total && !is_limited(system, high))
        high++;
    const rs_phrase below = rs_say(cells->levels[low > 0 ? low : 0].z, RS_DISTANCE);
    const rs_phrase above = rs_say(cells->levels[high < cells->total ? high : 0].z, RS_DISTANCE);
    if (low == high)
        (void)snprintf(text, size, "even in the densest gas");
    else if (low < 0)
        (void)snprintf(text, size, "from z = %s up", above.text);
    else if (high == cells->total)
        (void)snprintf(text, size, "from z = %s down", below.text);
    else
        (void)snprintf(text, size, "from z = %s up and from %s down", above.text, below.text);
}

rs_status rs_alfven_record(const rs_system *system, rs_header *header, rs_error *err)
{
    const rs_fluid *const fluid = &system->fluid;
    double fastest = 0;
    rs_header_drop_note(header, NOTE);
    RS_TRY(rs_magnetic_record(fluid, header, err));
    for (ptrdiff_t k = 0; fluid->magnetic && k < fluid->cells.total; k++)
        fastest = fmax(fastest, sqrt(waves_of(system, k)[RS_WAVE_ALFVEN]));
    if (fastest <= fluid->field.limit)
        return RS_OK;
    char where[RS_TEXT_MAX];
    say_where(system, where, sizeof where);
    return rs_header_note(
        header, NOTE, err, "up to %s, is limited to %s in places %s; --alfven-limit sets that",
        rs_say(fastest, RS_SPEED).text, rs_say(fluid->field.limit, RS_SPEED).text, where);
}
