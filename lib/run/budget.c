#include "run/budget.h"

#include "mesh/comm.h"
#include "run/scheme.h"
#include "state/restart.h"

#include <math.h>

/* An error is worth a warning beyond this part of what was radiated, unless it is within the second
 * part of the box's energy; or within the third, where nothing was radiated. */
#define OF_RADIATED 0.01
#define OF_BOX 1e-6
#define OF_CLOSED_BOX 1e-3

/* Parts of the gas outside its table that end a run at once, and when they last for LASTING steps
 * for each plane. */
#define MUCH 0.1
#define SOME 0.002
enum { LASTING = 2 };

#define AT(member) .offset = offsetof(rs_budget, member)

static const rs_restart_field account_fields[] = {
    {"base", AT(account.base)},           {"supplied", AT(account.supplied)},
    {"radiated", AT(account.radiated)},   {"time", AT(account.time)},
    {"supplying", AT(account.supplying)}, {"radiating", AT(account.radiating)},
    {"energy", AT(account.energy)},       {"guarded", AT(account.guarded)}};
static const rs_restart_list account_list = {.key = "energy-account",
                                             .fields = account_fields,
                                             .count = RS_LENGTH(account_fields),
                                             .released = 7};

static const rs_restart_field excursion_fields[] = {{"steps", AT(excursions)},
                                                    {"streak", AT(streak)}};
static const rs_restart_list excursion_list = {.key = "excursions",
                                               .fields = excursion_fields,
                                               .count = RS_LENGTH(excursion_fields),
                                               .released = 2};

static double guarded(const rs_session *session)
{
    const double *const added = rs_session_status(session).added;
    return added[RS_SPONGE_ENERGY] + added[RS_FLOOR_ENERGY] + added[RS_LIMITER_ENERGY];
}

/* What has been radiated, or with `net` what has been supplied less that, up to now. */
static double flowed(const rs_session *session, bool net)
{
    const rs_budget *const budget = &session->budget;
    const rs_energy_account *const account = &budget->account;
    const double half = 0.5 * (rs_session_status(session).time - account->time);
    const double radiated = account->radiated + half * (account->radiating + budget->radiating);
    return net ? account->supplied + half * (account->supplying + budget->supplying) - radiated
               : radiated;
}

double rs_budget_error(const rs_session *session, const double totals[RS_TOTALS])
{
    return (totals[RS_ENERGY] - session->budget.account.base) - guarded(session) -
           flowed(session, true);
}

/* Whether the stored account is that of this gas. Another release's equation of state may give the
 * same cells a slightly different energy, which is no error of the run. */
static bool carry_on(rs_session *session, double energy)
{
    const double rounding = 1e-12, revision = 1e-3;
    rs_energy_account *const account = &session->budget.account;
    const double change = energy - account->energy;
    if (fabs(change) <= rounding * fabs(energy))
        return true;
    account->base += change - (guarded(session) - account->guarded);
    account->guarded = guarded(session);
    return fabs(change) <= revision * fabs(energy) &&
           account->time <= rs_session_status(session).time;
}

rs_status rs_budget_open(rs_session *session, rs_error *err)
{
    rs_budget *const budget = &session->budget;
    double totals[RS_TOTALS];
    *budget = (rs_budget){.open = true, .account = {.energy = NAN, .guarded = guarded(session)}};
    RS_TRY(rs_comm_agree(rs_restart_read(&account_list, session->header, budget, err), err));
    RS_TRY(rs_comm_agree(rs_restart_read(&excursion_list, session->header, budget, err), err));
    rs_comm_broadcast(budget, sizeof *budget, 0);
    session->scheme->totals(session, totals);
    if (!carry_on(session, totals[RS_ENERGY]))
        budget->account = (rs_energy_account){.base = totals[RS_ENERGY] - guarded(session),
                                              .time = rs_session_status(session).time,
                                              .supplying = budget->supplying,
                                              .radiating = budget->radiating,
                                              .guarded = guarded(session)};
    if (session->scheme->conserves)
        budget->account.time = rs_session_status(session).time;
    budget->first_error = rs_budget_error(session, totals);
    budget->first_radiated = flowed(session, false);
    budget->first_excursions = budget->excursions;
    return RS_OK;
}

rs_status rs_budget_record(rs_session *session, rs_header *header, rs_error *err)
{
    rs_budget *const budget = &session->budget;
    double totals[RS_TOTALS];
    if (!budget->open)
        return RS_OK;
    session->scheme->totals(session, totals);
    budget->account.energy = totals[RS_ENERGY];
    if (budget->excursions > 0)
        RS_TRY(rs_restart_write(&excursion_list, budget, header, err));
    return rs_restart_write(&account_list, budget, header, err);
}

void rs_budget_sample(rs_budget *budget, double time, double supplying, double radiating)
{
    rs_energy_account *const account = &budget->account;
    account->supplied += 0.5 * (time - account->time) * (account->supplying + supplying);
    account->radiated += 0.5 * (time - account->time) * (account->radiating + radiating);
    account->time = time;
    account->supplying = supplying;
    account->radiating = radiating;
}

void rs_budget_enter(rs_session *session, const rs_energy_account *before,
                     const rs_step_report *report)
{
    rs_energy_account *const account = &session->budget.account;
    const rs_run_status now = rs_session_status(session);
    account->supplied += report->supplied;
    account->radiated += report->radiated;
    if (session->scheme->conserves)
        account->time = now.time;
    if (!(account->time > before->time))
        return;
    account->guarded = guarded(session);
    const double supplied = (account->supplied - before->supplied) +
                            (account->guarded - before->guarded) - now.steering_heat;
    rs_settling_observe(&session->settling, account->time - before->time, supplied,
                        account->radiated - before->radiated);
}

rs_status rs_budget_watch(rs_session *session, bool last, rs_error *err)
{
    rs_budget *const budget = &session->budget;
    const rs_run_status now = rs_session_status(session);
    const double part = session->scheme->outside(session, err);
    if (isnan(part))
        return RS_OK;
    const double steps = (double)(now.step - budget->watched);
    const bool fresh = budget->watched == 0 || steps > RS_STEPS_BETWEEN_WATCHES;
    budget->watched = now.step;
    budget->excursions += part > 0 ? (fresh ? 1 : steps) : 0;
    budget->streak = part > SOME ? budget->streak + (fresh ? 1 : steps) : 0;
    const double lasting = LASTING * (double)now.mesh->box.n[RS_Z];
    const double run = (double)(now.step - session->first_step);
    return part > MUCH || budget->streak > (last ? fmin(lasting, run / 2) : lasting) ? RS_FAILED
                                                                                     : RS_OK;
}

bool rs_budget_check(rs_session *session, const rs_error *err)
{
    const rs_budget *const budget = &session->budget;
    double totals[RS_TOTALS];
    if (!budget->open)
        return true;
    session->scheme->totals(session, totals);
    const double error = rs_budget_error(session, totals) - budget->first_error;
    const double radiated = fabs(flowed(session, false) - budget->first_radiated),
                 own = fabs(totals[RS_ENERGY]);
    const bool closed = radiated <= OF_BOX * own;
    const char *const remedy = session->scheme->conserves ? "--precision double keeps it better"
                                                          : "to keep it, " RS_LEAVE_CENTRED;
    if (fabs(error) > (closed ? OF_CLOSED_BOX * own : fmax(OF_RADIATED * radiated, OF_BOX * own)))
        rs_warn(err,
                "energy is not kept: the gas %s %.3g%% of %s with nothing to account for it; %s",
                error > 0 ? "gained" : "lost",
                100 * fabs(error) / (closed ? fabs(budget->account.base) : radiated),
                closed ? "its energy" : "what it radiated", remedy);
    if (budget->excursions > budget->first_excursions)
        rs_warn(
            err,
            "some gas lay outside the opacity table in %.0f steps, and took the value at its edge",
            budget->excursions - budget->first_excursions);
    return fabs(rs_budget_error(session, totals)) <=
           fmax(OF_RADIATED * flowed(session, false), OF_BOX * own);
}
