#ifndef RS_CLI_EXPORT_H
#define RS_CLI_EXPORT_H

#include "cli.h"

/* The choices of --format that follow those of rs_format. */
typedef enum { CLI_PENCIL = RS_FORMAT_HDF5 + 1, CLI_MULTI3D, CLI_RH, CLI_MOOG } cli_export;
extern const char *const cli_formats[];

/* Runs the program, and writes its result as a model for that code. */
rs_status cli_run_and_export(const cli_program *program, const cli_call *call, cli_export format,
                             rs_error *err);

#endif
