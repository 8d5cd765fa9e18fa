/* The centred scheme in a run. */
#include "centred/evolve/stepper.h"
#include "centred/load.h"
#include "hydro/fluid.h"
#include "mesh/comm.h"
#include "run/budget.h"
#include "run/scheme.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Without a series, explicit steps between looks at the fluxes. */
enum { STEPS_BETWEEN_SAMPLES = 32 };

/* A star's first flux is worth a warning beyond this factor from its model's, and is no result
 * beyond the second. */
#define FLUX_OFF 1.1
#define FLUX_LOST 10.0

/* A flow that does not keep its flux borrows a field of the stepper's for it, where the last step
 * may have `left` it. Returns whether it did. */
static bool borrow_flux(rs_session *session, bool left)
{
    rs_centred *const flow = session->centred->flow;
    if (flow->flux[RS_Z] != NULL)
        return false;
    flow->flux[RS_Z] = session->centred->rates[RS_LNT];
    if (!flow->radiation)
        memset(flow->flux[RS_Z] - flow->gas.grid.lead, 0, flow->gas.grid.size * sizeof(double));
    else if (!left)
        rs_centred_evaluate(flow, false);
    return true;
}

static void find_rates(rs_session *session, bool flux_left, double *totals)
{
    rs_centred *const flow = session->centred->flow;
    const bool borrowed = borrow_flux(session, flux_left);
    rs_centred_power(flow, &session->budget.supplying, &session->budget.radiating);
    if (totals != NULL)
        rs_centred_totals(flow, totals);
    if (borrowed)
        flow->flux[RS_Z] = NULL;
}

/* This scheme takes a model as it is, and its rays need not find the flux that built it. */
static rs_status check_flux(rs_session *session, rs_error *err)
{
    find_rates(session, false, NULL);
    const double ratio = session->budget.radiating / session->centred->flow->gas.physics.flux;
    const double factor = ratio > 0 ? fmax(ratio, 1 / ratio) : INFINITY;
    if (factor > FLUX_LOST && session->launch.unresolved)
        return RS_FAIL(err,
                       "on %zu even rows the star radiates %.2g times its flux, because they do "
                       "not resolve its photosphere; give a --z-min nearer to that",
                       session->launch.start.box.n[RS_Z], ratio);
    if (factor > FLUX_OFF)
        rs_warn(err,
                "the star starts at %.2g times its model's flux; for a column that carries "
                "it, " RS_LEAVE_CENTRED,
                ratio);
    return RS_OK;
}

static rs_status open_run(rs_session *session, const rs_state *state, rs_error *err)
{
    const rs_run_options *const options = &session->options;
    const rs_centred_options wanted = {.radiation = options->step.radiation != RS_RADIATION_OFF,
                                       .keep_flux = options->series[0] != '\0',
                                       .threads = options->threads};
    session->centred = calloc(1, sizeof *session->centred);
    RS_TRY(rs_comm_agree(session->centred != NULL ? RS_OK : RS_NO_MEMORY(err), err));
    RS_TRY(rs_centred_create(state, &session->launch.start.box, &wanted, &session->centred->flow,
                             err));
    rs_centred *const flow = session->centred->flow;
    if (options->noise > 0 && !session->resumed) {
        rs_centred_noise(&flow->gas, options->noise, options->seed);
        rs_centred_evaluate(flow, true);
    }
    if (options->find_dt)
        return RS_OK;
    RS_TRY(rs_centred_stepper_create(session->centred, flow, &options->step, session->header, err));
    return session->launch.new_star && flow->radiation ? check_flux(session, err) : RS_OK;
}

static void close_run(rs_session *session)
{
    if (session->centred == NULL)
        return;
    if (session->centred->backup.file != NULL)
        (void)fclose(session->centred->backup.file);
    rs_centred_free(session->centred->flow);
    free(session->centred);
}

static rs_run_status status_of(const rs_session *session)
{
    const rs_centred_gas *const gas = &session->centred->flow->gas;
    return (rs_run_status){.mesh = &gas->mesh,
                           .physics = &gas->physics,
                           .time = gas->time,
                           .step = session->centred->step,
                           .added = session->centred->guards.added};
}

static rs_step_report plan(rs_session *session, double until)
{
    return rs_centred_stepper_plan(session->centred, until);
}

static rs_status step(rs_session *session, double until, rs_step_report *report, rs_error *err)
{
    const long count = session->centred->step + 1;
    rs_budget *const budget = &session->budget;
    const bool due =
        count < STEPS_BETWEEN_SAMPLES || count % STEPS_BETWEEN_SAMPLES == 0 ||
        (session->options.series[0] != '\0' && count % session->options.series_every == 0);
    RS_TRY(rs_centred_stepper_step(session->centred, until, budget->open && due, report, err));
    if (budget->open && (due || report->implicit)) {
        find_rates(session, due, NULL);
        rs_budget_sample(budget, session->centred->flow->gas.time, budget->supplying,
                         budget->radiating);
    }
    return RS_OK;
}

static rs_status measure(rs_session *session, double row[RS_MEASURES], rs_error *err)
{
    return rs_centred_measure(session->centred->flow, row, err);
}

static bool breaks(rs_session *session, double dt, bool implicit, char *text, size_t size)
{
    return rs_control_breaks(session->centred->control, session->centred->flow, dt, implicit, text,
                             size);
}

static void totals(rs_session *session, double out[RS_TOTALS])
{
    find_rates(session, false, out);
}

static double outside(const rs_session *session, rs_error *err)
{
    return rs_centred_outside(session->centred->flow, err);
}

static rs_status describe(const rs_centred *flow, rs_header *header, rs_error *err)
{
    static const char *const foreign[] = {RS_WALL_KEY, RS_MIXING_KEY, RS_PRECISION_KEY};
    for (size_t k = 0; k < RS_LENGTH(foreign); k++)
        rs_header_remove(header, foreign[k]);
    return rs_centred_record(flow, header, err);
}

static double value_of(const double *field, ptrdiff_t at)
{
    return field != NULL ? field[at] : 0;
}

/* tau, and a flux that the flow does not keep, are in the stepper's scratch. */
static void view_point(const void *source, const ptrdiff_t index[3], double all[RS_SHOWN])
{
    const ptrdiff_t i = index[RS_X], j = index[RS_Y], k = index[RS_Z];
    const rs_centred_stepper *const stepper = source;
    const rs_centred *const flow = stepper->flow;
    const rs_centred_gas *const gas = &flow->gas;
    const ptrdiff_t at = rs_grid_at(&gas->grid, i, j, k);
    const double lnrho = gas->f[RS_LNRHO][at];
    const double lnt = gas->f[RS_LNT][at];
    const rs_thermo thermo = rs_eos_at(gas->eos, lnrho, lnt);
    all[RS_SHOW_X] = rs_mesh_coordinate(&gas->mesh, RS_X, i);
    all[RS_SHOW_Y] = rs_mesh_coordinate(&gas->mesh, RS_Y, j);
    all[RS_SHOW_Z] = rs_mesh_coordinate(&gas->mesh, RS_Z, k);
    all[RS_SHOW_RHO] = exp(lnrho);
    all[RS_SHOW_T] = exp(lnt);
    all[RS_SHOW_P] = thermo.p;
    all[RS_SHOW_KAPPA] = rs_centred_kappa(gas, at, k).kappa;
    all[RS_SHOW_TAU] = stepper->rates[RS_LNRHO][at];
    all[RS_SHOW_UX] = value_of(gas->f[RS_UX], at);
    all[RS_SHOW_UY] = value_of(gas->f[RS_UY], at);
    all[RS_SHOW_UZ] = gas->f[RS_UZ][at];
    all[RS_SHOW_S] = thermo.s;
    all[RS_SHOW_Q_RAD] = flow->root_k[at] * flow->root_k[at] * flow->q[at];
    all[RS_SHOW_F_RAD] = (flow->flux[RS_Z] != NULL ? flow->flux[RS_Z] : stepper->rates[RS_LNT])[at];
    all[RS_SHOW_NU_SHOCK] = value_of(gas->nu_shock, at);
    all[RS_SHOW_BOOST] = value_of(gas->boost, k);
    all[RS_SHOW_KAPPA_PLAIN] = value_of(gas->kappa, at);
    all[RS_SHOW_N_E] = thermo.n_e;
    all[RS_SHOW_LNRHO] = lnrho;
    all[RS_SHOW_LNT] = lnt;
}

static void view_points(const rs_view *view, const ptrdiff_t first[3], size_t n,
                        double all[][RS_SHOWN])
{
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n; i++)
        view_point(view->source, (ptrdiff_t[]){first[RS_X] + i, first[RS_Y], first[RS_Z]}, all[i]);
}

static rs_status show(rs_session *session, rs_header *header, rs_view *view, rs_error *err)
{
    rs_centred *const flow = session->centred->flow;
    RS_TRY(rs_comm_agree(describe(flow, header, err), err));
    RS_TRY(rs_comm_agree(rs_centred_stepper_record(session->centred, header, err), err));
    const bool boosted = flow->gas.boost != NULL;
    if (borrow_flux(session, false))
        flow->flux[RS_Z] = NULL;
    *view = (rs_view){.mesh = &flow->gas.mesh, .source = session->centred, .points = view_points};
    rs_view_choose(view, (const bool[RS_SHOWN]){
                             [RS_SHOW_BOOST] = !(boosted && flow->gas.physics.boost_tau > 0),
                             [RS_SHOW_KAPPA_PLAIN] = !(boosted && flow->gas.kappa != NULL),
                             [RS_SHOW_F_CONV] = true,
                             [RS_SHOW_ULPS] = true,
                             [RS_SHOW_E_RAD] = true,
                             [RS_SHOW_N_E] = flow->gas.physics.eos == RS_EOS_IDEAL});
    return rs_centred_depth(flow, session->centred->rates[RS_LNRHO], err);
}

static void keep(rs_session *session)
{
    rs_centred_stepper_keep(session->centred);
    session->backup.step = session->centred->step;
}

static bool restore(rs_session *session)
{
    return rs_centred_stepper_restore(session->centred);
}

/* The point that stands out most from its neighbours in z; failing that, the first that is not
 * finite. The text is empty when nothing finite is left to tell the place by. */
static rs_place worst(const rs_session *session)
{
    const rs_centred_gas *const gas = &session->centred->flow->gas;
    const ptrdiff_t up = gas->grid.stride[RS_Z];
    double most = 0;
    ptrdiff_t where = -1;
    EACH_POINT (&gas->grid, at) {
        for (int v = RS_LNRHO; v <= RS_LNT; v++) {
            const double *const f = gas->f[v] + at;
            const double bend = fabs(f[up] - 2 * f[0] + f[-up]);
            where = bend > most ? at : where;
            most = fmax(most, bend);
        }
    }
    rs_place place = where >= 0 ? rs_grid_place(&gas->grid, where) : (rs_place){""};
    rs_comm_best(most, &place, sizeof place);
    return place;
}

const rs_run_scheme rs_centred_run = {
    .open = open_run,
    .close = close_run,
    .status_of = status_of,
    .plan = plan,
    .step = step,
    .measure = measure,
    .breaks = breaks,
    .totals = totals,
    .outside = outside,
    .show = show,
    .keep = keep,
    .restore = restore,
    .worst = worst,
    .remedy = "the flow is too fine for the centred scheme, so " RS_LEAVE_CENTRED};
