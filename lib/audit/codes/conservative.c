/* Our conservative scheme. Its limits come from the evaluated system, as a run's do. */
#include "audit/codes/conservative.h"

#include "audit/codes/code.h"
#include "audit/mosaic.h"
#include "audit/neutral.h"
#include "audit/planned.h"
#include "audit/refined.h"
#include "hydro/seed.h"
#include "integrate/explicit_limit.h"
#include "model/magnetise.h"
#include "state/magnetic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A planned grid of more rows keeps the estimate, which is good where the gas is so well resolved.
 */
enum { MOST_ROWS_TO_ITERATE = 2048 };

/* Up to this many cells, the limit is measured in under a second. */
enum { FEW_POINTS = 16384 };

/* Where cooling holds the step this factor under the acoustic one, a flow hardly changes it. */
static const double STIFF = 1.5;

/* At this factor the gas stands still for a step, and the fastest mode of cooling is the step's. */
static const double COOLING_ALONE = 100;

/* A limit that is this factor under the estimate for the gas alone is not that estimate's error. */
static const double BEYOND_ERROR = 1.05;

/* The run has said already what it thinks of the field. */
static rs_status add_faces(rs_state *state, rs_error *err)
{
    rs_error quiet = {0};
    state->resampled = true;
    return rs_magnetise(state, &(rs_field_request){.precision = RS_DOUBLE}, &quiet) == RS_OK
               ? RS_OK
               : RS_FAIL(err, "%s", quiet.text);
}

static bool is_small(const rs_box *box)
{
    return box->n[RS_X] * box->n[RS_Y] * box->n[RS_Z] <= FEW_POINTS;
}

/* A large box that runs in single precision is audited in it too, in a third of the time. */
static rs_precision precision_for(const rs_plan *plan, const rs_box *box)
{
    return plan->start != NULL && !is_small(box) ? plan->start->precision : RS_DOUBLE;
}

static rs_status create(const rs_plan *plan, const rs_state *state, const rs_box *box,
                        bool implicit, rs_system **system, rs_error *err)
{
    const rs_system_options options = {.radiation = true,
                                       .each_stage = plan->dims == 1,
                                       .implicit = implicit,
                                       .precision = precision_for(plan, box)};
    RS_TRY(rs_system_create(state, box, &options, system, err));
    rs_system_evaluate(*system, (*system)->fluid.u, NULL);
    return RS_OK;
}

static size_t size_of_planes(const rs_system *system)
{
    return RS_PLANE_VALUES * (size_t)system->fluid.cells.total * sizeof *system->planes;
}

void rs_conservative_recall_planes(const rs_audit *audit)
{
    memcpy(audit->system->planes, audit->planes, size_of_planes(audit->system));
}

/* Keeps the planes of the audit's system, which is that of `state`, and cuts a wide box's mosaic.
 */
static rs_status survey(rs_audit *audit, const rs_state *state, const rs_box *box, rs_error *err)
{
    if ((audit->planes = malloc(size_of_planes(audit->system))) == NULL)
        return RS_NO_MEMORY(err);
    memcpy(audit->planes, audit->system->planes, size_of_planes(audit->system));
    if (is_small(box) || !rs_mosaic_pays(box) || state->n[RS_X] == 1)
        return RS_OK;
    RS_TRY(rs_mosaic_create(state, audit->system, &audit->mosaic, err));
    rs_conservative_recall_planes(audit);
    return rs_state_is_magnetic(&audit->mosaic) ? add_faces(&audit->mosaic, err) : RS_OK;
}

/* The system needs freeing either way. The explicit one is the audit's own, and is surveyed. */
static rs_status evaluate(rs_audit *audit, bool implicit, rs_system **system, rs_error *err)
{
    const rs_plan *const plan = audit->plan;
    const rs_state *const own = audit->sample->state;
    rs_state planned = {0};
    rs_box box = rs_state_box(own);
    const bool moves = !rs_plan_is_own(plan, audit->sample) || own->n[RS_Z] <= RS_GHOSTS;
    const bool lacks_faces = rs_state_is_magnetic(own) && (moves || plan->start == NULL);
    rs_status status = moves         ? rs_planned_state(audit->sample, plan, &planned, &box, err)
                       : lacks_faces ? rs_planned_copy(own, &planned, err)
                                     : RS_OK;
    if (plan->end - plan->first < audit->sample->count)
        rs_header_remove(&planned.header, RS_WALL_KEY);
    rs_state state = moves || lacks_faces ? planned : *own;
    state.physics = plan->physics;
    state.physics.scheme = RS_SCHEME_CONSERVATIVE;
    state.physics.rays = own->physics.rays;
    *system = NULL;
    if (status == RS_OK && lacks_faces)
        status = add_faces(&state, err);
    if (status == RS_OK)
        status = create(plan, &state, &box, implicit, system, err);
    if (status == RS_OK && !implicit)
        status = survey(audit, &state, &box, err);
    rs_state_free(&planned);
    return status;
}

size_t rs_audit_row_near(const rs_audit *audit, double z)
{
    size_t nearest = 0;
    for (size_t r = 1; r < audit->count; r++)
        if (fabs(audit->strata[r].z - z) < fabs(audit->strata[nearest].z - z))
            nearest = r;
    return nearest;
}

rs_step rs_conservative_row(const rs_audit *audit, size_t row, rs_step all)
{
    const rs_cells *const cells = &audit->system->fluid.cells;
    const double z = audit->strata[row].z;
    ptrdiff_t k = 0;
    for (ptrdiff_t last = cells->total - 1; k < last;) {
        const ptrdiff_t middle = (k + last) / 2;
        if (cells->levels[middle].z + cells->levels[middle + 1].z < 2 * z)
            k = middle + 1;
        else
            last = middle;
    }
    const rs_step own = rs_conservative_plane(audit->system, k).sharp;
    return z == all.z ? all : (rs_step){.dt = fmax(own.dt, all.dt), .limit = own.limit, .z = z};
}

static void share_out(rs_audit *audit)
{
    audit->sharp.z = audit->strata[rs_audit_row_near(audit, audit->sharp.z)].z;
    for (size_t r = 0; r < audit->count; r++) {
        const rs_step step = rs_conservative_row(audit, r, audit->sharp);
        audit->strata[r].bound = (rs_mode){.rate = 1 / step.dt, .cause = step.limit};
    }
}

static bool is_tall(const rs_audit *audit)
{
    return audit->plan->start == NULL && audit->system->fluid.cells.total > MOST_ROWS_TO_ITERATE;
}

bool rs_conservative_is_short_column(const rs_audit *audit)
{
    return !is_tall(audit) && audit->plan->dims == 1 && rs_neutral_is_quick(audit->system);
}

static void note_steps(rs_audit *audit, const rs_system *system)
{
    const rs_explicit_limits limits = rs_conservative_limits(system);
    audit->alfven_limit = system->fluid.magnetic ? system->fluid.field.limit : 0;
    audit->ruled = limits.sharp.dt;
    audit->uncooled = limits.implicit;
    audit->explicit_step = rs_conservative_step(&limits);
    audit->courant_step = rs_courant_step(system);
}

static void take_signals(const rs_system *from, const rs_system *to)
{
    for (ptrdiff_t k = 0; k < to->fluid.cells.total; k++)
        rs_system_plane(to, k)[RS_PLANE_SIGNAL] = rs_system_plane(from, k)[RS_PLANE_SIGNAL];
}

/* The limit is found for gas at rest in a few cells, but a box of rh-run's choice starts with
 * smooth rolls, which give the run's own steps. Where they matter a small box is measured with
 * them. In a large one the limit falls as the estimate does for the mean flow of each plane; that
 * box needs no rays and only a few columns, since the rolls change only its signals. */
static rs_status allow_for_seed(rs_audit *audit, rs_error *err)
{
    const rs_start *const start = audit->plan->start;
    const bool small = is_small(&start->box);
    const double at_rest = audit->ruled;
    const long seed = 1; /* rh-run's default */
    rs_state state = *audit->sample->state;
    rs_system *system = NULL;
    rs_box box = start->box;
    rs_rolls rolls = start->rolls;
    if (!small)
        rs_rolls_narrow(&rolls, &box);
    state.physics.nu = audit->plan->physics.nu;
    state.physics.c_light = audit->plan->physics.c_light;
    RS_TRY(rs_system_create(
        &state, &box,
        &(rs_system_options){.radiation = small, .precision = small ? RS_DOUBLE : start->precision},
        &system, err));
    if (rs_fluid_rolls(&system->fluid, &rolls, seed, err) != RS_OK) {
        rs_system_free(system);
        return RS_FAILED;
    }
    rs_system_evaluate(system, system->fluid.u, NULL);
    rs_system *const lit = small ? system : audit->system;
    take_signals(system, lit);
    note_steps(audit, lit);
    rs_conservative_average_signals(system, 0);
    take_signals(system, lit);
    audit->sharp.dt *= rs_conservative_limits(lit).sharp.dt / at_rest;
    if (!small)
        rs_conservative_recall_planes(audit);
    if (small && audit->uncooled.dt < STIFF * audit->sharp.dt &&
        !rs_neutral_step(system, &audit->sharp))
        audit->doubt = RS_DOUBT_ESTIMATE;
    rs_system_free(system);
    return RS_OK;
}

/* What the mosaic lacks of the box, as its mean signals, is allowed for by their two estimates.
 * Sound needs more room than a patch has, and so may cross the seams. */
static rs_status measure_mosaic(rs_audit *audit, bool roughly, rs_error *err)
{
    rs_box box = audit->system->fluid.cells.mesh.box;
    rs_system *part = NULL;
    const rs_seams seams = rs_mosaic_seams(box.n), none = {.margin = 0};
    memcpy(box.n, audit->mosaic.n, sizeof box.n);
    RS_TRY(create(audit->plan, &audit->mosaic, &box, false, &part, err));
    const rs_fastest_cooling mode = rs_cooling_mode_of(part, seams);
    rs_step step = rs_conservative_refined_with(part, mode).sharp;
    audit->sharp = rs_conservative_refined_with(audit->system, mode).sharp;
    const double ratio = audit->sharp.dt / step.dt;
    const bool cools = rs_limit_cools(step.limit);
    const bool alone = cools && audit->uncooled.dt > COOLING_ALONE * step.dt;
    if (roughly ||
        !(alone || rs_neutral_step_for(part, audit->system, cools ? seams : none, &step)))
        audit->doubt = RS_DOUBT_ESTIMATE;
    else
        audit->sharp = (rs_step){.dt = ratio * step.dt, .limit = step.limit, .z = step.z};
    rs_system_free(part);
    return RS_OK;
}

static rs_status measure(rs_audit *audit, rs_error *err)
{
    rs_system *const system = audit->system;
    const rs_plan *const plan = audit->plan;
    const bool tall = is_tall(audit);
    const bool dear = plan->seams.margin > 0 || !is_small(&system->fluid.cells.mesh.box) ||
                      (system->relaxes && plan->dims > 2);
    const bool roughly = tall || (plan->trial && dear);
    if (audit->mosaic.fields != NULL)
        return measure_mosaic(audit, roughly, err);
    audit->sharp =
        (tall || (!roughly && rs_neutral_is_quick(system))
             ? rs_conservative_limits(system)
             : rs_conservative_refined_with(system, rs_cooling_mode_of(system, plan->seams)))
            .sharp;
    if (roughly || !rs_neutral_step(system, &audit->sharp))
        audit->doubt = RS_DOUBT_ESTIMATE;
    return RS_OK;
}

/* Sound and cooling that lags can make one mode, which may then live far from where the gas cools.
 * So the cause is cooling wherever the step would be longer without that. */
static void name_cause(rs_audit *audit, rs_step cooling)
{
    const double gain = audit->uncooled.dt / audit->sharp.dt;
    const bool named = rs_limit_cools(audit->sharp.limit);
    if (!named && gain > BEYOND_ERROR && audit->uncooled.dt > BEYOND_ERROR * audit->ruled)
        audit->sharp = (rs_step){.dt = audit->sharp.dt, .limit = cooling.limit, .z = cooling.z};
    else if (named && gain <= 1)
        audit->sharp = (rs_step){
            .dt = audit->sharp.dt, .limit = audit->uncooled.limit, .z = audit->uncooled.z};
    if (!rs_limit_cools(audit->sharp.limit))
        audit->uncooled = audit->sharp.limit == RS_LIMIT_SOUND ? audit->sharp : (rs_step){.dt = 0};
}

/* Only an implicit run carries radiation's energy. Its sound is then faster where the light is
 * trapped, and the force of radiation no longer lags. */
static rs_status allow_for_energy(rs_audit *audit, rs_error *err)
{
    rs_system *system = NULL;
    const rs_status status = evaluate(audit, true, &system, err);
    if (status == RS_OK)
        audit->courant_step = rs_courant_step(system);
    rs_system_free(system);
    return status;
}

static rs_status find_limit(rs_audit *audit, const rs_discretisation *scheme, rs_error *err)
{
    (void)scheme;
    RS_TRY(evaluate(audit, false, &audit->system, err));
    rs_system *const system = audit->system;
    const rs_plan *const plan = audit->plan;
    const rs_step cooling = rs_conservative_cooling(system);
    note_steps(audit, system);
    RS_TRY(measure(audit, err));
    if (plan->start != NULL && plan->start->chosen)
        RS_TRY(allow_for_seed(audit, err));
    audit->mixed_frame = plan->physics.radiation_energy;
    audit->carries = audit->mixed_frame && system->energetic;
    if (audit->carries)
        RS_TRY(allow_for_energy(audit, err));
    name_cause(audit, cooling);
    audit->rays = 2L * (system->transport.angles.count + (system->transport.angles.along_x > 0));
    audit->bands = rs_bands_count(system->matter.bands);
    share_out(audit);
    return RS_OK;
}

const rs_code rs_conservative_code = {.name = "radstep",
                                      .title = "radstep's conservative scheme",
                                      .captures = true,
                                      .choose_rays = rs_no_rays,
                                      .find_limit = find_limit};
