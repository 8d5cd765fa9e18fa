/* rh-run and rh-run-mpi: evolve a state with radiation. */
#include "cli/cli.h"
#include "cli/parts.h"
#include "grid/comm.h"
#include "run/archive.h"
#include "run/resume.h"
#include "run/run.h"
#include "table/hdf5.h"

#include <gsl/gsl_errno.h>
#include <unistd.h>

static volatile sig_atomic_t stop_requested;

static void request_stop(int signal_number)
{
    (void)signal_number;
    stop_requested = 1;
}

static void catch_stop_signals(void)
{
    const struct sigaction action = {.sa_handler = request_stop, .sa_flags = SA_RESTART};
    (void)sigaction(SIGINT, &action, NULL);
    (void)sigaction(SIGTERM, &action, NULL);
}

typedef struct {
    const cli_call *call;
    rs_run_job job;
    const rs_state *snapshot; /* while the input is checked against it */
} session;

static rs_status check_input(rs_state *input, void *context, rs_error *err)
{
    const session *const s = context;
    return rs_resume_check(s->snapshot, input, &s->call->given, err);
}

/* The snapshot alone gives the physics of a resumed run, so the command must agree with it. */
static rs_status take_up(session *s, rs_state *snapshot, rs_error *err)
{
    const cli_call *const call = s->call;
    s->snapshot = snapshot;
    const bool has_input = cli_has_input(call, err);
    if (!has_input)
        RS_TRY(check_input(NULL, s, err));
    for (size_t i = 0; has_input && i < call->file_count; i++)
        RS_TRY(cli_operand_states(call, i, check_input, s, err));
    return rs_resume_record(snapshot, call->command, err);
}

static rs_status run_model(rs_state *state, void *context, rs_error *err)
{
    session *const s = context;
    const bool snapshots = s->job.options->snapshots[0] != '\0' && !s->job.options->find_dt;
    if (s->job.resumed)
        RS_TRY(take_up(s, state, err));
    else if (snapshots)
        RS_TRY(rs_resume_mark(state, err));
    else
        rs_header_remove(&state->header, RS_RESUME_INPUT_KEY);
    if (snapshots)
        catch_stop_signals();
    RS_TRY(rs_run(state, &s->job, err));
    s->job.models_done++;
    return RS_OK;
}

/* Reads the states of `from`. */
static rs_status run_models(const cli_call *from, session *s, rs_error *err)
{
    const cli_call *const call = s->call;
    rs_run_job *const job = &s->job;
    if (call->format == RS_FORMAT_HDF5 && !job->options->find_dt)
        RS_TRY(rs_hdf5_probe(call->output, err));
    else
        RS_TRY(rs_writer_open(call->output, call->format, call->command, &job->writer, err));
    rs_status status = cli_each_state(from, run_model, s, err);
    if (status == RS_OK && job->options->find_dt)
        status = rs_writer_end(job->writer, err);
    return rs_writer_close(job->writer, status, err);
}

static rs_status run(const cli_call *call, rs_error *err)
{
    rs_run_options options;
    rs_grid_request grid;
    RS_TRY(rs_run_options_resolve(&call->given, &options, err));
    RS_TRY(rs_settings_resolve(&rs_grid_group, NULL, &call->given, &grid, err));
    RS_TRY(rs_run_options_check(&options, err));
    for (size_t i = 0; i <= call->file_count; i++)
        RS_TRY(rs_run_options_spare(&options, i < call->file_count ? call->files[i] : call->output,
                                    err));
    rs_path_name newest;
    int lock = -1;
    rs_status status = rs_archive_open(&options, &newest, &lock, err);
    session s = {.call = call,
                 .job = {.options = &options,
                         .grid = &grid,
                         .command = call->command,
                         .output = call->output,
                         .resumed = newest.text[0] != '\0',
                         .stop = &stop_requested,
                         .inform = cli_say,
                         .progress = cli_progress_callback,
                         .context = call}};
    const char *const snapshot = newest.text;
    const cli_call resumed = {.files = &snapshot, .file_count = 1};
    if (status == RS_OK)
        status = run_models(s.job.resumed ? &resumed : call, &s, err);
    if (lock >= 0)
        (void)close(lock);
    return status;
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&rs_run_group, &rs_grid_group, &rs_physics_group,
                                             NULL};
    static const cli_program program = {
        .name = "rh-run",
        .summary = "evolve a state of the gas with radiation, in 1, 2 or 3 dimensions",
        .example =
            "mlt-atmos --teff 69000 --g 2.7e4 --z-min -24Mm --z-max 36Mm | rh-run --t-end 60",
        .reads = true,
        .groups = groups,
        .run = run};
    int code = RS_OK;
    (void)gsl_set_error_handler_off(); /* on every rank, or a failure there aborts them all */
    rs_comm_start();
    if (rs_comm_rank() == 0) {
        code = cli_main(&program, argc, argv);
        rs_run_dismiss();
    } else {
        catch_stop_signals();
        rs_run_serve(&stop_requested);
    }
    rs_comm_stop();
    return code;
}
