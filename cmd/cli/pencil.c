/* --format pencil. That file needs the whole column before its first row, so the program writes a
 * table as usual, and the table is converted. */
#include "pencil.h"

#include "base/spool.h"
#include "state/stratification.h"

#include <unistd.h>

static rs_status write_state(const cli_call *call, const rs_state *state, rs_error *err)
{
    rs_code_units units;
    rs_output output;
    RS_TRY(rs_settings_resolve(&rs_code_units_group, NULL, &call->given, &units, err));
    RS_TRY(rs_output_open(&output, call->output, err));
    rs_status status = rs_stratification_write(state, &units, &output, err);
    if (status == RS_OK)
        status = rs_output_commit(&output, err);
    rs_output_discard(&output);
    if (status == RS_OK && !call->quiet)
        status = rs_stratification_explain(state, &units, err);
    return status;
}

static rs_status convert(const cli_call *call, rs_reader *reader, rs_error *err)
{
    bool found = false;
    rs_state state;
    RS_TRY(rs_reader_next(reader, &found, err));
    if (rs_state_read(reader, NULL, &state, err) != RS_OK)
        return RS_USAGE(err, "--format pencil is for a model with z, rho and T, and this result is "
                             "none; choose another format");
    rs_status status = rs_reader_next(reader, &found, err);
    if (status == RS_OK)
        status = found ? RS_USAGE(err, "--format pencil holds one model; ask for one at a time")
                       : write_state(call, &state, err);
    rs_state_free(&state);
    return status;
}

rs_status cli_run_for_pencil(const cli_program *program, const cli_call *call, rs_error *err)
{
    char scratch[RS_SCRATCH_PATH_MAX];
    int fd = -1;
    RS_TRY(rs_output_probe(call->output, err));
    RS_TRY(rs_scratch_create(scratch, &fd, err));
    (void)close(fd);
    cli_call as_table = *call;
    as_table.output = scratch;
    as_table.format = RS_FORMAT_TEXT;
    rs_reader *reader = NULL;
    rs_status status = program->run(&as_table, err);
    if (status == RS_OK)
        status = rs_reader_open(scratch, NULL, &reader, err);
    (void)unlink(scratch);
    if (status == RS_OK)
        status = convert(call, reader, err);
    rs_reader_close(reader);
    return status;
}
