/* From argv to an exit code. */
#include "export.h"
#include "parts.h"

#include "base/output.h"
#include "base/version.h"
#include "state/export/export.h"
#include "state/stratification.h"

#include <gsl/gsl_errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

typedef struct {
    char output[RS_TEXT_MAX];
    bool quiet;
    int format;
} output_options;

/* The format is last, so that a program that writes no tables can leave it out. */
static const rs_setting common_settings[] = {
    {.name = "output",
     .type = RS_TEXT,
     .offset = offsetof(output_options, output),
     .argument = "FILE",
     .help = "write to FILE, whole or not at all, instead of stdout",
     .letter = 'o'},
    {.name = "quiet",
     .type = RS_FLAG,
     .offset = offsetof(output_options, quiet),
     .help = "show no progress",
     .letter = 'q'},
    {.name = "format",
     .type = RS_CHOICE,
     .offset = offsetof(output_options, format),
     .help = "of the output; otherwise what the name of -o implies, or text",
     .choices = cli_formats},
};
static const rs_group table_group = {"Output", common_settings, RS_LENGTH(common_settings)};
static const rs_group no_table_group = {"Output", common_settings, RS_LENGTH(common_settings) - 1};

/* A program that forms lines has its own use for the microturbulence. */
static bool has_own_vturb(const cli_program *program)
{
    for (const rs_group *const *group = program->groups; *group != NULL; group++)
        if (rs_settings_find(*group, "vturb") != NULL)
            return true;
    return false;
}

static rs_status fill_menu(const cli_program *program, rs_menu *menu, rs_error *err)
{
    for (const rs_group *const *group = program->groups; *group != NULL; group++)
        RS_TRY(rs_menu_add(menu, *group, err));
    if (program->reads)
        RS_TRY(rs_menu_add(menu, &rs_reader_group, err));
    RS_TRY(rs_menu_add(menu, program->no_tables ? &no_table_group : &table_group, err));
    if (!program->no_tables)
        RS_TRY(rs_menu_add(menu, &rs_code_units_group, err));
    if (!program->no_tables && !has_own_vturb(program))
        RS_TRY(rs_menu_add(menu, &rs_export_group, err));
    return rs_menu_add(menu, &cli_commands, err);
}

/* The program's own defaults < config files, in order < the command line. */
static rs_status gather(const cli_program *program, const rs_menu *menu,
                        const cli_arguments *arguments, rs_header *given, rs_error *err)
{
    for (const char *const *pair = program->defaults; pair != NULL && *pair != NULL; pair += 2)
        RS_TRY(rs_header_set(given, pair[0], pair[1], err));
    for (size_t i = 0; i < arguments->configs.count; i++)
        RS_TRY(cli_read_config(program, menu, arguments->configs.entries[i].value, given, err));
    for (size_t i = 0; i < arguments->given.count; i++) {
        const rs_entry *const entry = &arguments->given.entries[i];
        RS_TRY(rs_header_set(given, entry->key, entry->value, err));
    }
    return RS_OK;
}

/* These are read, but not written. */
static void warn_of_name(const char *path, const rs_error *err)
{
    const char *const dot = strrchr(path, '.');
    if (dot != NULL && (strcasecmp(dot, ".gz") == 0 || strcasecmp(dot, ".fits") == 0))
        rs_warn(err,
                "%s: will be neither compressed nor FITS; pipe the output through gzip, or "
                "write .ecsv or .h5",
                path);
}

/* The result may take the place of an operand only as its continuation. */
static rs_status spare_inputs(const cli_program *program, const cli_call *call, bool exported,
                              rs_error *err)
{
    if (program->continues && !exported && cli_writes_over_operand(call))
        return RS_OK;
    return cli_spare_inputs(program->reads ? call : &(cli_call){0}, call->output, "output", "-o",
                            err);
}

static rs_status run(const cli_program *program, const cli_files *files, cli_call call,
                     rs_error *err)
{
    static const char *const standard_input[] = {"-"};
    if (program->reads && !program->may_not_read && files->store.count == 0 && isatty(STDIN_FILENO))
        return RS_USAGE(err, "no input; name a file or pipe a table in (see %s --help)",
                        program->name);
    output_options options;
    RS_TRY(rs_settings_resolve(&table_group, NULL, &call.given, &options, err));
    call.files = files->store.count > 0 ? files->names : standard_input;
    call.file_count = files->store.count > 0 ? files->store.count : 1;
    call.output = options.output;
    call.format =
        options.format != RS_UNSET ? (rs_format)options.format : rs_format_of_name(options.output);
    call.quiet = options.quiet;
    const bool exported = options.format >= CLI_PENCIL;
    cli_spare_start();
    RS_TRY(spare_inputs(program, &call, exported, err));
    for (size_t i = 0; i < rs_code_units_group.count; i++)
        RS_TRY(cli_refuse_idle(&call, options.format != CLI_PENCIL,
                               rs_code_units_group.settings[i].name, "without --format pencil",
                               err));
    RS_TRY(cli_refuse_idle(
        &call, options.format != CLI_RH && options.format != CLI_MOOG && !has_own_vturb(program),
        "vturb", "without --format moog or rh", err));
    warn_of_name(call.output, err);
    return exported ? cli_run_and_export(program, &call, (cli_export)options.format, err)
                    : program->run(&call, err);
}

static rs_status describe(const cli_program *program, const rs_menu *menu, cli_action action,
                          const rs_header *given, rs_error *err)
{
    rs_output output;
    RS_TRY(rs_output_open(&output, NULL, err));
    rs_status status = RS_OK;
    if (action == CLI_HELP)
        cli_print_help(program, menu, output.file);
    else if (action == CLI_VERSION)
        (void)fprintf(output.file, "%s (radstep) %s\n", program->name, RS_VERSION);
    else if (action == CLI_LIST_OPTIONS)
        cli_list_options(menu, output.file);
    else
        status = cli_print_config(program, menu, given, output.file, err);
    if (status == RS_OK)
        return rs_output_commit(&output, err);
    rs_output_discard(&output);
    return status;
}

int cli_main(const cli_program *program, int argc, char **argv)
{
    cli_console_start(program->name);
    (void)gsl_set_error_handler_off();
    char command[CLI_COMMAND_MAX];
    cli_quote_command(program->name, argc, argv, command);
    rs_error err = {.warn = cli_warn};
    rs_menu menu = {0};
    cli_arguments arguments = {0};
    cli_files files = {0};
    cli_call call = {.command = command};
    cli_spare_configs();

    rs_status status = fill_menu(program, &menu, &err);
    if (status == RS_OK)
        status = cli_parse(program, &menu, argv + (argc > 0), &arguments, &err);
    if (status == RS_OK && (arguments.action == CLI_RUN || arguments.action == CLI_PRINT_CONFIG))
        status = gather(program, &menu, &arguments, &call.given, &err);
    if (status == RS_OK)
        status = cli_list_files(&arguments, &files, &err);
    if (status == RS_OK && arguments.action == CLI_RUN)
        status = cli_models_verdict(run(program, &files, call, &err), &err);
    else if (status == RS_OK)
        status = describe(program, &menu, arguments.action, &call.given, &err);

    cli_console_stop();
    if (status != RS_OK && *err.text != '\0')
        cli_say(err.text);
    cli_spare_stop();
    cli_files_free(&files);
    cli_arguments_free(&arguments);
    rs_header_free(&call.given);
    return (int)status;
}
