#ifndef RS_CLI_PENCIL_H
#define RS_CLI_PENCIL_H

#include "cli.h"

/* Runs the program, and writes its result as the Pencil Code's stratification file. */
rs_status cli_run_for_pencil(const cli_program *program, const cli_call *call, rs_error *err);

#endif
