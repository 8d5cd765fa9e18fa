/* What the files of this folder share. Programs need only cli.h. */
#ifndef RS_CLI_PARTS_H
#define RS_CLI_PARTS_H

#include "cli.h"

#include <stdio.h>

enum { CLI_SETTINGS_MAX = 256, CLI_COMMAND_MAX = 4096 };

/* Every setting of a program, each name once, in the order of --help. */
typedef struct {
    const cli_program *program;
    const rs_setting *settings[CLI_SETTINGS_MAX];
    const rs_group *groups[CLI_SETTINGS_MAX]; /* the group of each */
    size_t count;
} cli_menu;

typedef enum { CLI_RUN, CLI_HELP, CLI_VERSION, CLI_PRINT_CONFIG, CLI_LIST_OPTIONS } cli_action;

/* The options that are not settings. */
typedef struct {
    rs_setting option;
    cli_action action; /* CLI_RUN for --config */
} cli_switch;
extern const cli_switch cli_switches[5];

/* Owns both arrays and `given`; the texts in the arrays are argv's. */
typedef struct {
    cli_action action;
    rs_header given;
    const char **files, **configs;
    size_t file_count, config_count;
} cli_arguments;

/* The settings of all programs, which the build collects from them. Ends with a NULL program. */
typedef struct {
    const char *program, *name;
    bool list;
} cli_known;
extern const cli_known cli_pipeline[];

/* A name that the menu already has is passed over. */
rs_status cli_add_group(cli_menu *menu, const rs_group *group, rs_error *err);
const rs_setting *cli_find(const cli_menu *menu, const char *name);

/* `arguments` needs freeing whatever the status. */
rs_status cli_parse(const cli_menu *menu, int argc, char **argv, cli_arguments *arguments,
                    rs_error *err);
void cli_arguments_free(cli_arguments *arguments);
void cli_quote_command(const char *name, int argc, char **argv, char command[CLI_COMMAND_MAX]);

rs_status cli_read_config(const cli_menu *menu, const char *path, rs_header *given, rs_error *err);
rs_status cli_print_config(const cli_menu *menu, const rs_header *given, FILE *out, rs_error *err);

void cli_print_help(const cli_menu *menu, FILE *out);
void cli_list_options(const cli_menu *menu, FILE *out);

/* Owns both. */
typedef struct {
    rs_header store;
    const char **names; /* store.count of them */
} cli_files;

/* `files` starts zeroed, and needs freeing whatever the status. */
rs_status cli_list_files(const cli_arguments *arguments, cli_files *files, rs_error *err);
void cli_files_free(cli_files *files);

/* For cli_spare_inputs, the files that are read are watched: config files first, then the rest. */
void cli_spare_configs(void);
void cli_spare_start(void);
void cli_spare_stop(void);

/* The exit status of a program whose `run` returned `status`, in view of its failed models. */
rs_status cli_models_verdict(rs_status status, rs_error *err);

/* Messages and progress on stderr, and the signals that end a program. */
void cli_console_start(const char *name);
void cli_console_stop(void);
void cli_say(const char *text);
void cli_warn(const char *text);

#endif
