/* Opening and stepping a run of either scheme, and the states that it writes. */
#include "mesh/comm.h"
#include "run/budget.h"
#include "run/resume.h"
#include "run/save.h"
#include "run/scheme.h"
#include "state/box.h"

#include <math.h>

rs_status rs_session_prepare(rs_session *session, rs_state *state, const rs_header *given,
                             rs_error *err)
{
    RS_TRY(rs_run_options_resolve(given, &session->options, err));
    return rs_launch_prepare(state, &session->options, false, &session->launch, err);
}

rs_status rs_session_open(rs_session *session, rs_state *state, rs_error *err)
{
    session->scheme =
        session->launch.scheme == RS_SCHEME_CONSERVATIVE ? &rs_conservative_run : &rs_centred_run;
    session->header = state != NULL ? &state->header : NULL;
    session->settling = session->launch.settling;
    return session->scheme->open(session, state, err);
}

rs_status rs_session_step(rs_session *session, double until, rs_step_report *report, rs_error *err)
{
    const rs_energy_account before = session->budget.account;
    RS_TRY(session->scheme->step(session, until, report, err));
    session->longest = fmax(session->longest, report->step.dt);
    rs_budget_enter(session, &before, report);
    return RS_OK;
}

void rs_session_totals(rs_session *session, double totals[RS_TOTALS],
                       double extras[RS_SERIES_EXTRAS])
{
    session->scheme->totals(session, totals);
    const rs_run_status now = rs_session_status(session);
    extras[RS_EXTRA_ENERGY_ERROR] = rs_budget_error(session, totals);
    extras[RS_EXTRA_INFLOW_ENTROPY] = now.physics->inflow_entropy;
    extras[RS_EXTRA_STEERING] = now.steering;
    extras[RS_EXTRA_MAGNETIC] = session->field.energy;
    extras[RS_EXTRA_B_MAX] = session->field.largest;
    extras[RS_EXTRA_DIV_B] = session->field.divergence;
    extras[RS_EXTRA_LIMITER_ENERGY] = now.added[RS_LIMITER_ENERGY];
}

static rs_status record(rs_session *session, rs_header *header, rs_error *err)
{
    const rs_run_status now = rs_session_status(session);
    RS_TRY(rs_budget_record(session, header, err));
    RS_TRY(rs_settings_record(&rs_physics_group, now.physics, header, err));
    RS_TRY(rs_box_record(&now.mesh->box, header, err));
    if (rs_session_can_settle(session) || now.physics->bc[RS_BOTTOM] == RS_BC_OPEN)
        RS_TRY(rs_settling_record(&session->settling, header, err));
    else
        rs_header_remove(header, RS_SETTLING_KEY);
    return rs_header_set_number(header, "time", now.time, err);
}

rs_status rs_session_view(rs_session *session, rs_view *view, rs_error *err)
{
    rs_header unused = {0};
    rs_header *const header = session->header != NULL ? session->header : &unused;
    rs_status status = rs_comm_agree(record(session, header, err), err);
    if (status == RS_OK)
        status = session->scheme->show(session, header, view, err);
    rs_header_free(&unused);
    return status;
}

rs_status rs_session_result(rs_session *session, rs_error *err)
{
    const rs_run_job *const job = session->job;
    rs_view view;
    if (session->header != NULL) {
        rs_header_remove(session->header, RS_RESUME_INPUT_KEY);
        rs_header_remove(session->header, RS_CROSSING_KEY);
    }
    RS_TRY(rs_session_view(session, &view, err));
    return session->hdf5_result
               ? rs_save_hdf5(&view, session->header, job->command, job->output, err)
               : rs_save_table(&view, session->header, job->writer, err);
}

rs_status rs_session_save(rs_session *session, const char *path, rs_format format, rs_error *err)
{
    const char *const command = session->job->command;
    rs_view view;
    RS_TRY(rs_session_view(session, &view, err));
    if (format == RS_FORMAT_HDF5)
        return rs_save_hdf5(&view, session->header, command, path, err);
    rs_writer *writer = NULL;
    RS_TRY(rs_comm_agree(
        rs_comm_rank() == 0 ? rs_writer_open(path, format, command, &writer, err) : RS_OK, err));
    const rs_status status = rs_save_table(&view, session->header, writer, err);
    return rs_comm_agree(rs_writer_close(writer, status, err), err);
}
