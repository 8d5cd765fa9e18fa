/* What every program does alike: options, config files, --help, messages and exit codes. */
#ifndef RS_CLI_H
#define RS_CLI_H

#include "state/state.h"
#include "table/writer.h"

/* The parsed command. Everything in it holds until `run` returns. */
typedef struct {
    rs_header given;          /* settings from config files, then from the command line */
    const char *command;      /* the command line, quoted, for history lines */
    const char *const *files; /* the operands, with each folder of snapshots spelt out; or "-" */
    size_t file_count;
    const char *output; /* -o, or "" */
    rs_format format;   /* --format, or else what the name of -o implies */
    bool quiet;
} cli_call;

typedef struct {
    const char *name;
    const char *summary;           /* one line for --help */
    const char *example;           /* a command line for --help */
    bool reads;                    /* takes FILE operands, and with them rs_reader_group */
    bool may_not_read;             /* its options can stand for them, so `run` asks for input */
    bool continues;                /* its result is a later state, and may replace an operand */
    bool no_tables;                /* writes none, and so has no --format */
    const rs_group *const *groups; /* ends with NULL; the first to declare a name checks it */
    const char *const *defaults;   /* "name", "value", ..., NULL: put first in `given`; or NULL */
    rs_status (*run)(const cli_call *call, rs_error *err);
} cli_program;

/* Returns the exit code. */
int cli_main(const cli_program *program, int argc, char **argv);

/* One failed model of a sweep costs only that model:
 *
 *     RS_TRY(cli_limit_models((double)rows * (double)columns, err));
 *     for (each model)
 *         RS_TRY(cli_count_model(build_and_write(model, err), err));
 *     return cli_end_models(err);    and then rs_writer_close with that status
 */
enum { CLI_MODELS_MAX = RS_LIST_MAX };

/* Refuses a sweep of more than CLI_MODELS_MAX. */
rs_status cli_limit_models(double count, rs_error *err);

/* Takes the status of one model. A failure, whose message must name the model, is said at once and
 * makes the program exit with 1 in the end, but RS_OK comes back. Only a fatal error, or wrong
 * usage before any model has succeeded, comes back as it is. */
rs_status cli_count_model(rs_status status, rs_error *err);

/* Fails, with nothing more to say, if every model has: then no output is to be committed. */
rs_status cli_end_models(rs_error *err);

/* Calls `visit` on each state of each operand, holding one at a time. `visit` may change it. The
 * states are the models of a sweep: one that cannot be read or visited is named and passed over. */
typedef rs_status cli_visitor(rs_state *state, void *context, rs_error *err);
rs_status cli_each_state(const cli_call *call, cli_visitor *visit, void *context, rs_error *err);

/* The same for states that are parts of one result, such as a mean, which any failure spoils. */
rs_status cli_all_states(const cli_call *call, cli_visitor *visit, void *context, rs_error *err);

/* One of those two, the second for a `mean`, over the states between --from and --to; it fails if
 * there is none. For programs that compute light: they refuse the settings of a run, and --lines
 * is the light's, so each state keeps its own. */
rs_status cli_observed_states(const cli_call *call, bool mean, cli_visitor *visit, void *context,
                              rs_error *err);

/* As cli_all_states where there must be only one, as is made sure before the visit. `why` ends the
 * sentence "holds several models, but ... one". */
rs_status cli_only_state(const cli_call *call, const char *why, cli_visitor *visit, void *context,
                         rs_error *err);

/* rs_setting_idle, if `idle`. */
rs_status cli_refuse_idle(const cli_call *call, bool idle, const char *names, const char *why,
                          rs_error *err);

/* The physics settings that act only on a state's evolution. */
#define CLI_EVOLUTION_SETTINGS                                                                     \
    "nu eta alfven-limit shock upwind sponge sponge-rate t-floor rho-floor coriolis c-light "      \
    "inflow-entropy"

/* Refuses, now and later, to read the file that `option` names as the command's `what`. cli_main
 * does this for -o. */
rs_status cli_spare_inputs(const cli_call *call, const char *path, const char *what,
                           const char *option, rs_error *err);

bool cli_writes_over_operand(const cli_call *call);

/* Whether the first operand has anything to read. A pipe is given only so long to speak. */
bool cli_has_input(const cli_call *call, const rs_error *err);

/* Shows how far the work is (0 to 1) and the time left, when stderr is a terminal and the call is
 * not quiet. Cheap enough to call at every step; cli_main and warnings wipe the line. */
void cli_progress(const cli_call *call, double fraction);
void cli_progress_callback(const void *call, double fraction); /* for the library to call */

#endif
