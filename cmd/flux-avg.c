/* flux-avg: horizontal and time means of snapshots, and the energy fluxes. */
#include "average/fluxes.h"
#include "cli/cli.h"

#include <math.h>

typedef struct {
    double from, to;
    bool each, recompute;
} options;

#define AT(member) .offset = offsetof(options, member)

static const rs_setting settings[] = {
    {"from", RS_REAL, AT(from), "TIME", "leave out earlier snapshots", .quantity = RS_TIME},
    {"to", RS_REAL, AT(to), "TIME", "leave out later snapshots", .quantity = RS_TIME},
    {"each", RS_FLAG, AT(each), .help = "one table for each snapshot", .fallback = "false"},
    {"recompute", RS_FLAG, AT(recompute), .help = "solve for F_rad even where the input has it",
     .fallback = "false"},
};

static const rs_group group = {"Averaging", settings, RS_LENGTH(settings)};

typedef struct {
    options own;
    rs_writer *writer;
    rs_average average;
    long used;
    double earliest, latest; /* of all that were read */
} job;

/* The slack is for a clock that has summed its steps. A bound that is not given is NAN. */
static bool is_wanted(const options *own, double time)
{
    const double slack = 1e-9 * fabs(time);
    return !(time + slack < own->from || time - slack > own->to);
}

static rs_status visit(rs_state *state, void *context, rs_error *err)
{
    job *const j = context;
    j->earliest = fmin(j->earliest, state->time);
    j->latest = fmax(j->latest, state->time);
    if (!is_wanted(&j->own, state->time))
        return RS_OK;
    j->used++;
    RS_TRY(rs_average_add(&j->average, state, j->own.recompute, err));
    if (j->own.each) {
        RS_TRY(rs_fluxes_write(&j->average, j->writer, err));
        rs_average_free(&j->average);
    }
    return RS_OK;
}

static rs_status average_all(const cli_call *call, job *j, rs_error *err)
{
    for (size_t i = 0; i < call->file_count; i++) {
        RS_TRY(cli_operand_states(call, i, visit, j, err));
        cli_progress(call, (double)(i + 1) / (double)call->file_count);
    }
    if (j->used == 0)
        return RS_FAIL(err,
                       "no snapshot lies between --from and --to; their times run from %s to %s",
                       rs_say(j->earliest, RS_TIME).text, rs_say(j->latest, RS_TIME).text);
    return j->own.each ? RS_OK : rs_fluxes_write(&j->average, j->writer, err);
}

static rs_status run(const cli_call *call, rs_error *err)
{
    job j = {.earliest = NAN, .latest = NAN};
    RS_TRY(rs_settings_resolve(&group, NULL, &call->given, &j.own, err));
    if (j.own.from > j.own.to)
        return RS_USAGE(err, "--from is later than --to; swap them");
    RS_TRY(rs_writer_open(call->output, call->format, call->command, &j.writer, err));
    const rs_status status = average_all(call, &j, err);
    rs_average_free(&j.average);
    return rs_writer_close(j.writer, status, err);
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&group, &rs_physics_group, NULL};
    static const cli_program program = {
        .name = "flux-avg",
        .summary = "average snapshots over planes and time, and give the energy fluxes",
        .example = "flux-avg --from 15ks run/* | rh-plot -o fluxes.png",
        .reads = true,
        .groups = groups,
        .run = run};
    return cli_main(&program, argc, argv);
}
