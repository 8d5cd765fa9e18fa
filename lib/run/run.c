#include "run/run.h"

#include "evolve/measure.h"
#include "grid/comm.h"
#include "grid/load.h"
#include "run/session.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* What rank 0 tells the others before each model. */
typedef struct {
    int ranks; /* that work on it; 0 sends them home */
    rs_run_options options;
    bool resumed, hdf5_result;
    long first_step;
    char output[RS_TEXT_MAX];
} order;

/* One table for all the models of a stream. */
static rs_status find_dt(rs_flow *flow, const rs_run_job *job, rs_error *err)
{
    double row[RS_MEASURES];
    RS_TRY(rs_measure_step(flow, row, err));
    if (rs_comm_rank() != 0)
        return RS_OK;
    const rs_header none = {0};
    if (job->models_done == 0)
        RS_TRY(rs_writer_begin(job->writer, &none, rs_measure_columns, RS_MEASURES, err));
    return rs_writer_row(job->writer, row, err);
}

static rs_status evolve(rs_flow *flow, rs_header *header, const order *o, const rs_run_job *job,
                        rs_error *err)
{
    rs_session session = {job, header, o->hdf5_result, .first_step = o->first_step};
    rs_status status = rs_stepper_create(&session.stepper, flow, &o->options.step, header, err);
    if (status == RS_OK)
        status = rs_session_march(&session, err);
    rs_backup_free(&session.backup, &flow->gas.mesh);
    status = rs_comm_agree(rs_series_close(&session.series, status, err), err);
    if (status == RS_OK)
        status = rs_session_result(&session, err);
    rs_array_free(session.row_totals);
    rs_stepper_free(&session.stepper);
    return status;
}

static rs_status work(rs_state *state, const rs_box *box, const order *o, const rs_run_job *job,
                      rs_error *err)
{
    const rs_run_options *const options = &o->options;
    const rs_flow_options wanted = {options->step.radiation != RS_RADIATION_OFF,
                                    options->series[0] != '\0', options->threads};
    rs_flow *flow = NULL;
    RS_TRY(rs_flow_create(state, box, &wanted, &flow, err));
    if (options->noise > 0 && !o->resumed) {
        rs_load_noise(&flow->gas, options->noise, options->seed);
        rs_flow_evaluate(flow, true);
    }
    const rs_status status = options->find_dt
                                 ? find_dt(flow, job, err)
                                 : evolve(flow, state != NULL ? &state->header : NULL, o, job, err);
    rs_flow_free(flow);
    return status;
}

/* The snapshot's last history line is this very command, which the writer adds again. */
static rs_status take_up_snapshot(rs_state *state, order *o, rs_error *err)
{
    rs_header *const header = &state->header;
    double first = (double)o->first_step;
    RS_TRY(rs_header_get_number(header, RS_FIRST_STEP_KEY, &first, err));
    o->first_step = (long)fmin(fmax(first, 0), (double)o->first_step);
    for (size_t i = header->count; i-- > 0;) {
        if (strcmp(header->entries[i].key, RS_HISTORY) == 0) {
            header->entries[i].key[0] = '\0';
            rs_header_remove(header, "");
            break;
        }
    }
    return RS_OK;
}

static rs_status prepare(rs_state *state, const rs_run_job *job, order *o, rs_box *box,
                         rs_error *err)
{
    const rs_run_options *const options = job->options;
    if (job->models_done > 0 && !options->find_dt &&
        (options->snapshots[0] != '\0' || o->hdf5_result))
        return RS_FAIL(err, "%s: holds several models, but %s one; run them one by one",
                       state->name,
                       o->hdf5_result ? "an HDF5 file holds" : "a folder of snapshots is for");
    if (!options->find_dt && options->t_end < state->time)
        return RS_FAIL(err,
                       "%s: is already at t = %s, and --t-end is on its clock; give a later one",
                       state->name, rs_say(state->time, RS_TIME).text);
    RS_TRY(rs_stepper_count(&state->header, &o->first_step, err));
    bool moved = false;
    if (job->resumed) {
        RS_TRY(take_up_snapshot(state, o, err));
        *box = rs_state_box(state);
    } else {
        RS_TRY(rs_regrid(state, job->grid, box, &moved, err));
    }
    rs_header_remove(&state->header, RS_FIRST_STEP_KEY);
    if (moved)
        rs_flow_forget(&state->header);
    o->ranks = rs_mesh_usable_ranks(box, rs_gas_whole_y(&state->physics), rs_comm_size());
    if (o->ranks < rs_comm_size() && job->models_done == 0)
        rs_warn(err, "this grid can keep only %d of the %d ranks busy", o->ranks, rs_comm_size());
    return RS_OK;
}

rs_status rs_run(rs_state *state, const rs_run_job *job, rs_error *err)
{
    order o = {
        .options = *job->options, .resumed = job->resumed, .hdf5_result = job->writer == NULL};
    (void)snprintf(o.output, sizeof o.output, "%s", job->output);
    rs_box box;
    RS_TRY(prepare(state, job, &o, &box, err));
    rs_comm_broadcast(&o, sizeof o, 0);
    (void)rs_comm_narrow(o.ranks);
    const rs_status status = work(state, &box, &o, job, err);
    rs_comm_widen();
    return status;
}

void rs_run_dismiss(void)
{
    order o = {0};
    rs_comm_broadcast(&o, sizeof o, 0);
}

void rs_run_serve(const volatile sig_atomic_t *stop)
{
    for (;;) {
        order o = {0};
        rs_comm_broadcast(&o, sizeof o, 0);
        if (o.ranks == 0)
            return;
        const rs_run_job job = {
            .options = &o.options, .output = o.output, .resumed = o.resumed, .stop = stop};
        rs_error err = {0};
        if (rs_comm_narrow(o.ranks))
            (void)work(NULL, NULL, &o, &job, &err); /* rank 0 reports any failure */
        rs_comm_widen();
    }
}
