/* Our conservative scheme. Its limits come from the evaluated fluid, as a run's do. */
#include "stability/conservative.h"
#include "base/header_list.h"
#include "stability/codes/code.h"
#include "stability/neutral.h"
#include "stability/planned.h"
#include "stability/refined.h"

#include <math.h>

/* A run takes a model to its own heights, and brings it to rest there. If that fails, the model is
 * still worth an audit as it is. */
static rs_status prepare(rs_state *state, rs_plan_request *request, rs_error *err)
{
    const bool spaced = !isnan(request->dz) || !isnan(request->dz_hp) || !isnan(request->dz_hp_top);
    request->own_cells = request->whole = state->n[RS_X] > 1 || rs_start_is_ours(state);
    request->as_run = !spaced && isnan(request->dx) && isnan(request->dy) &&
                      isnan(request->z_min) && isnan(request->z_max) && isnan(request->tau_max) &&
                      (!request->own_cells || request->dims == RS_UNSET);
    if (request->own_cells || spaced)
        return RS_OK;
    const rs_grid_request grid = rs_plan_grid(request);
    const rs_start_request wanted = rs_plan_start(request);
    rs_state moved;
    rs_start start;
    rs_error failure = {.warn = err->warn};
    rs_status status = rs_planned_copy(state, &moved, err);
    if (status == RS_OK && rs_start_prepare(&moved, &grid, &wanted, &start, &failure) == RS_OK) {
        const rs_state model = *state;
        *state = moved;
        moved = model;
        request->own_cells = request->whole = true;
        request->z_min = request->z_max = NAN;
        request->dx = isnan(request->dx) && wanted.dims > 1 ? start.box.d[RS_X] : request->dx;
    } else if (status == RS_OK) {
        request->as_run = false;
        status = rs_header_note(&state->header, "assumed: the model's own rows", err,
                                "since rh-run cannot start from it (%s)", failure.text);
        rs_warn(err, "auditing the model as it is, since rh-run cannot start from it: %s",
                failure.text);
    }
    rs_state_free(&moved);
    return status;
}

/* `bands` is as in rs_physics. The fluid needs freeing either way. */
static rs_status evaluate(const rs_audit *audit, long bands, rs_fluid **fluid, rs_error *err)
{
    const rs_plan *const plan = audit->plan;
    const rs_state *const own = audit->sample->state;
    rs_state planned = {0};
    rs_box box = rs_state_box(own);
    const bool moves = !rs_plan_is_own(plan, audit->sample);
    rs_status status = moves ? rs_planned_state(audit->sample, plan, &planned, &box, err) : RS_OK;
    if (plan->end - plan->first < audit->sample->count)
        rs_header_remove(&planned.header, RS_WALL_KEY);
    rs_state state = moves ? planned : *own;
    state.physics = plan->physics;
    state.physics.scheme = RS_SCHEME_CONSERVATIVE;
    state.physics.rays = own->physics.rays;
    state.physics.bands = bands;
    *fluid = NULL;
    if (status == RS_OK)
        status = rs_fluid_create(&state, &box,
                                 &(rs_fluid_options){.radiation = true,
                                                     .each_stage = plan->dims == 1,
                                                     .precision = RS_DOUBLE},
                                 fluid, err);
    if (status == RS_OK)
        rs_fluid_evaluate(*fluid, (*fluid)->u, NULL);
    rs_state_free(&planned);
    return status;
}

static rs_step of_plan(const rs_plan *plan, rs_fluid_limits limits)
{
    return plan->cooling == RS_COOLING_IMPLICIT ? limits.implicit : limits.sharp;
}

/* Each row takes the plane that is nearest to it; the limit itself goes to the row nearest to that.
 * No row is below the limit, which allows for the room that a wave needs. */
static void share_out(rs_audit *audit, const rs_fluid *fluid)
{
    const rs_storey *const storeys = fluid->cells.storeys;
    const rs_step all = audit->sharp;
    rs_stratum *nearest = audit->strata;
    ptrdiff_t k = 0;
    for (rs_stratum *s = audit->strata; s < audit->strata + audit->count; s++) {
        while (k + 1 < fluid->cells.total && storeys[k].z + storeys[k + 1].z < 2 * s->z)
            k++;
        const rs_step own = of_plan(audit->plan, rs_conservative_plane(fluid, k));
        s->bound = (rs_mode){.rate = 1 / fmax(own.dt, all.dt), .cause = own.limit};
        nearest = fabs(s->z - all.z) < fabs(nearest->z - all.z) ? s : nearest;
    }
    nearest->bound = (rs_mode){.rate = 1 / all.dt, .cause = all.limit};
    audit->sharp.z = nearest->z;
}

static rs_status find_limit(rs_audit *audit, const rs_scheme *scheme, rs_error *err)
{
    (void)scheme;
    rs_fluid *fluid = NULL;
    const rs_status status = evaluate(audit, audit->plan->physics.bands, &fluid, err);
    if (status == RS_OK) {
        const rs_fluid_limits limits = rs_conservative_limits(fluid);
        audit->ruled = of_plan(audit->plan, limits).dt;
        audit->sharp =
            of_plan(audit->plan, audit->plan->trial ? limits : rs_conservative_refined(fluid));
        if (!audit->plan->trial && audit->plan->cooling != RS_COOLING_IMPLICIT &&
            !rs_neutral_step(fluid, &audit->sharp))
            audit->doubt = RS_DOUBT_ESTIMATE;
        audit->change = limits.change;
        if (rs_conservative_corrects(fluid))
            audit->corrected = rs_conservative_step(&limits, true);
        audit->rays = 2L * (fluid->angles.count + (fluid->angles.along_x > 0));
        audit->bands = rs_bands_count(fluid->bands);
        share_out(audit, fluid);
    }
    rs_fluid_free(fluid);
    return status;
}

static void compare_with_grey(const rs_audit *audit, const rs_fluid *banded, const rs_fluid *grey,
                              rs_page *page)
{
    double fastest = 0, fastest_grey = 0, most = 0, z = 0;
    for (ptrdiff_t k = 0; k < banded->cells.total; k++) {
        const double rate = rs_peaks_cooling(banded->peaks + RS_PEAKS * k);
        const double rate_grey = rs_peaks_cooling(grey->peaks + RS_PEAKS * k);
        fastest = fmax(fastest, rate);
        fastest_grey = fmax(fastest_grey, rate_grey);
        z = rate / rate_grey > most ? banded->cells.storeys[k].z : z;
        most = fmax(most, rate / rate_grey);
    }
    rs_page_write(page, "Bands", RS_REPORT_LABELS,
                  "A grey rule would give a limit of %s. Its cooling time is %s times that of the "
                  "%d bands at z = %s, and %s times for the box as a whole.",
                  rs_say(rs_conservative_limits(grey).sharp.dt, RS_TIME).text,
                  rs_say_factor(most).text, audit->bands, rs_say(z, RS_DISTANCE).text,
                  rs_say_factor(fastest / fastest_grey).text);
}

static void remark(const rs_audit *audit, rs_page *page)
{
    rs_fluid *banded = NULL, *grey = NULL;
    if (audit->bands < 2 || page->status != RS_OK)
        return;
    page->status = evaluate(audit, audit->plan->physics.bands, &banded, page->err);
    if (page->status == RS_OK)
        page->status = evaluate(audit, 1, &grey, page->err);
    if (page->status == RS_OK)
        compare_with_grey(audit, banded, grey, page);
    rs_fluid_free(banded);
    rs_fluid_free(grey);
}

const rs_code rs_conservative_code = {.name = "radstep",
                                      .title = "radstep's conservative scheme",
                                      .captures = true,
                                      .prepare = prepare,
                                      .choose_rays = rs_no_rays,
                                      .find_limit = find_limit,
                                      .remark = remark};
