/* rh-run and rh-run-mpi: evolve a state with radiation. */
#include "cli/cli.h"
#include "cli/parts.h"
#include "mesh/comm.h"
#include "run/archive.h"
#include "run/resume.h"
#include "run/run.h"
#include "table/hdf5.h"

#include <gsl/gsl_errno.h>
#include <math.h>
#include <omp.h>
#include <string.h>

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
    bool in_place; /* the result replaces an input */
    rs_run_job job;
} session;

typedef struct {
    const rs_state *snapshot;
    const rs_header *given;
} resumption;

static bool has_snapshots(const session *s)
{
    return s->job.options->snapshots[0] != '\0' && !s->job.options->find_dt;
}

static rs_status check_input(rs_state *input, void *context, rs_error *err)
{
    const resumption *const r = context;
    return rs_resume_check(r->snapshot, input, r->given, err);
}

static rs_status run_model(rs_state *state, void *context, rs_error *err)
{
    session *const s = context;
    if (has_snapshots(s) && !s->job.resumed)
        RS_TRY(rs_resume_mark(state, err));
    if (has_snapshots(s))
        catch_stop_signals();
    else
        rs_header_remove(&state->header, RS_RESUME_INPUT_KEY);
    const rs_status status = rs_run(state, &s->job, err);
    s->job.models_begun++;
    s->job.models_done += status == RS_OK;
    return status;
}

/* The snapshot alone gives the physics of a resumed run, so the command must agree with it. */
static rs_status take_up(session *s, rs_state *snapshot, rs_error *err)
{
    const cli_call *const call = s->call;
    resumption r = {.snapshot = snapshot, .given = &call->given};
    RS_TRY(rs_resume_check_opacity(snapshot, err));
    RS_TRY(cli_has_input(call, err) ? cli_all_states(call, check_input, &r, err)
                                    : check_input(NULL, &r, err));
    return run_model(snapshot, s, err);
}

static rs_status resume(session *s, const char *path, rs_error *err)
{
    const rs_header none = {0};
    rs_reader *reader = NULL;
    rs_state snapshot = {0};
    bool found = false;
    RS_TRY(rs_reader_open(path, &none, &reader, err));
    rs_status status = rs_reader_next(reader, &found, err);
    if (status == RS_OK)
        status = rs_state_read(reader, &none, &snapshot, err);
    rs_reader_close(reader);
    RS_TRY(status);
    rs_opacity *law = NULL;
    snapshot.kept_law = &law;
    status = take_up(s, &snapshot, err);
    rs_state_free(&snapshot);
    rs_opacity_free(law);
    return status;
}

/* Where the result replaces the input, a model that was left out would be lost. */
static rs_status run_input(session *s, rs_error *err)
{
    if (s->job.writer == NULL)
        return cli_only_state(s->call, "an HDF5 file holds", run_model, s, err);
    if (has_snapshots(s))
        return cli_only_state(s->call, "a folder of snapshots is for", run_model, s, err);
    return (s->in_place ? cli_all_states : cli_each_state)(s->call, run_model, s, err);
}

static rs_status run_models(session *s, const char *snapshot, rs_error *err)
{
    const cli_call *const call = s->call;
    rs_run_job *const job = &s->job;
    if (call->format == RS_FORMAT_HDF5 && !job->options->find_dt)
        RS_TRY(rs_hdf5_probe(call->output, err));
    else
        RS_TRY(rs_writer_open(call->output, call->format, call->command, &job->writer, err));
    rs_status status = job->resumed ? resume(s, snapshot, err) : run_input(s, err);
    if (status == RS_OK && job->options->find_dt)
        status = rs_writer_end(job->writer, err);
    return rs_writer_close(job->writer, status, err);
}

static rs_status refuse_idle(const cli_call *call, const rs_run_options *o, rs_error *err)
{
    const bool series = o->series[0] != '\0', snapshots = o->snapshots[0] != '\0';
    const bool fixed = !isnan(o->step.dt), dark = o->step.radiation == RS_RADIATION_OFF;
    RS_TRY(cli_refuse_idle(call, o->find_dt,
                           "t-end crossings steps dt dt-rule tolerance series series-every "
                           "snapshots snapshot-every snapshot-format resume overwrite",
                           "with --find-dt, which makes no run; drop one of them", err));
    RS_TRY(cli_refuse_idle(call, !series, "series-every", "without --series FILE", err));
    RS_TRY(cli_refuse_idle(call, !snapshots, "snapshot-format", "without --snapshots DIR", err));
    RS_TRY(cli_refuse_idle(call, o->noise == 0 && o->dims < 2, "seed",
                           "where nothing is random; give --noise, or --dims 2 or 3", err));
    RS_TRY(cli_refuse_idle(call, fixed, "dt-rule", "on a fixed step; drop it or --dt", err));
    RS_TRY(cli_refuse_idle(call, dark, "transfer", "with --radiation off", err));
    return cli_refuse_idle(call,
                           dark || o->step.radiation == RS_RADIATION_EXPLICIT ||
                               (fixed && (int)o->step.radiation == RS_UNSET),
                           "tolerance", "where no step is implicit; give --radiation implicit",
                           err);
}

static rs_status spare_files(const cli_call *call, const rs_run_options *options, rs_error *err)
{
    if (options->find_dt)
        return cli_writes_over_operand(call)
                   ? cli_spare_inputs(call, call->output, "output", "-o", err)
                   : RS_OK;
    if (options->series[0] == '\0' || rs_output_in_place(options->series))
        return RS_OK;
    const bool named = *call->output != '\0' && strcmp(call->output, "-") != 0;
    if (rs_output_same(options->series, named ? call->output : "/dev/stdout"))
        return RS_USAGE(err, "the series would replace %s; give --series another name",
                        named ? call->output : "the output");
    return cli_spare_inputs(call, options->series, "series", "--series", err);
}

static rs_status run(const cli_call *call, rs_error *err)
{
    rs_run_options options;
    RS_TRY(rs_run_options_resolve(&call->given, &options, err));
    if (!options.find_dt && isnan(options.t_end) && options.steps == RS_UNSET &&
        !(options.crossings > 0))
        return RS_USAGE(err,
                        "the run has no end; give --t-end, --steps or --find-dt, or --crossings");
    RS_TRY(refuse_idle(call, &options, err));
    RS_TRY(spare_files(call, &options, err));
    const long threads = rs_comm_allows_threads() ? options.threads : 1;
    if (threads > 0) /* reading and preparing the model keep to it too */
        omp_set_num_threads((int)threads);
    rs_archive archive;
    rs_status status = rs_archive_open(&options, &archive, err);
    session s = {.call = call,
                 .in_place = cli_writes_over_operand(call),
                 .job = {.options = &options,
                         .command = call->command,
                         .output = call->output,
                         .resumed = archive.newest.text[0] != '\0',
                         .stop = &stop_requested,
                         .inform = cli_say,
                         .progress = cli_progress_callback,
                         .context = call}};
    if (status == RS_OK)
        status = run_models(&s, archive.newest.text, err);
    rs_archive_close(&options, &archive);
    return status;
}

int main(int argc, char **argv)
{
    static const cli_program program = {
        .name = "rh-run",
        .summary = "evolve a state of the gas with radiation, in 1, 2 or 3 dimensions",
        .example =
            "mlt-atmos --teff 69000 --g 2.7e4 --z-min -24Mm --z-max 36Mm | rh-run --t-end 60",
        .reads = true,
        .continues = true,
        .groups = rs_run_groups,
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
