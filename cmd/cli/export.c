/* Models for other codes. Those files need the whole state before their first value, so the program
 * writes a table as usual, and the table is converted. */
#include "export.h"

#include "average/radiation.h"
#include "average/surfaces.h"
#include "base/spool.h"
#include "base/text.h"
#include "state/export/export.h"
#include "state/stratification.h"
#include "table/hdf5.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

const char *const cli_formats[] = {"text",    "csv", "ecsv", "hdf5", "pencil",
                                   "multi3d", "rh",  "moog", NULL};

typedef struct {
    const cli_call *call;
    cli_export format;
    char mesh[RS_TEXT_MAX + 8]; /* Multi3D's second file */
} conversion;

static rs_status write_stratification(const cli_call *call, const rs_state *state,
                                      rs_output *output, rs_error *err)
{
    rs_code_units units;
    RS_TRY(rs_settings_resolve(&rs_code_units_group, NULL, &call->given, &units, err));
    RS_TRY(rs_stratification_write(state, &units, output, err));
    RS_TRY(rs_output_commit(output, err));
    return call->quiet ? RS_OK : rs_stratification_explain(state, &units, err);
}

static rs_status write_atmosphere(const conversion *c, const rs_export *export, rs_output output[2],
                                  rs_error *err)
{
    if (c->format != CLI_MULTI3D) {
        RS_TRY((c->format == CLI_RH ? rs_rh_write : rs_moog_write)(export, output, err));
        return rs_output_commit(output, err);
    }
    RS_TRY(rs_output_open(&output[1], c->mesh, err));
    RS_TRY(rs_multi3d_write(export, &output[0], &output[1], err));
    RS_TRY(rs_output_commit(&output[0], err));
    return rs_output_commit(&output[1], err);
}

static rs_status write_state(const conversion *c, const rs_state *state, rs_error *err)
{
    rs_output output[2] = {0};
    rs_export export = {0};
    RS_TRY(rs_output_open(output, c->call->output, err));
    rs_status status = c->format == CLI_PENCIL
                           ? write_stratification(c->call, state, output, err)
                           : rs_export_open(state, &c->call->given, &export, err);
    if (status == RS_OK && c->format != CLI_PENCIL)
        status = write_atmosphere(c, &export, output, err);
    rs_export_close(&export);
    rs_output_discard(&output[0]);
    rs_output_discard(&output[1]);
    return status;
}

static rs_status make_scratch(char path[RS_SCRATCH_PATH_MAX], rs_error *err)
{
    int fd = -1;
    RS_TRY(rs_scratch_create(path, &fd, err));
    (void)close(fd);
    return RS_OK;
}

/* `state` starts as {0}, and needs freeing even on failure. */
static rs_status read_only_state(const conversion *c, const char *path, rs_state *state,
                                 rs_error *err)
{
    rs_reader *reader = NULL;
    bool found = false;
    RS_TRY(rs_reader_open(path, NULL, &reader, err));
    rs_status status = rs_reader_next(reader, &found, err);
    if (status == RS_OK && rs_state_read(reader, NULL, state, err) != RS_OK) {
        *state = (rs_state){0};
        status = RS_USAGE(err,
                          "--format %s is for a model with z, rho and T, and this result is none; "
                          "choose another format",
                          cli_formats[c->format]);
    }
    if (status == RS_OK)
        status = rs_reader_next(reader, &found, err);
    if (status == RS_OK && found)
        status = RS_USAGE(err, "--format %s holds one model; ask for one at a time",
                          cli_formats[c->format]);
    rs_reader_close(reader);
    return status;
}

static rs_status write_means(const conversion *c, const rs_state *box, const char *path,
                             rs_error *err)
{
    rs_radiation radiation = rs_radiation_of((rs_light_request){0});
    rs_surfaces surfaces = {.scene = &radiation.depth, .levels = &(rs_list){0}};
    rs_writer *writer = NULL;
    RS_TRY(rs_writer_open(path, RS_FORMAT_TEXT, c->call->command, &writer, err));
    rs_status status = rs_surfaces_add(&surfaces, box, err);
    if (status == RS_OK)
        status = rs_surfaces_write(&surfaces, writer, err);
    rs_record_free(&surfaces.record);
    rs_radiation_free(&radiation);
    return rs_writer_close(writer, status, err);
}

/* MOOG takes a column, so a box is replaced by what flux-avg --on tau makes of it. */
static rs_status average(const conversion *c, rs_state *state, rs_error *err)
{
    char scratch[RS_SCRATCH_PATH_MAX];
    RS_TRY(make_scratch(scratch, err));
    rs_warn(err, "MOOG takes one column; assumed: the box's mean at equal Rosseland depth");
    rs_status status = write_means(c, state, scratch, err);
    rs_state_free(state);
    if (status == RS_OK)
        status = read_only_state(c, scratch, state, err);
    (void)unlink(scratch);
    return status;
}

/* Whatever can be refused before the work. */
static rs_status check_outputs(conversion *c, rs_error *err)
{
    const char *const path = c->call->output;
    RS_TRY(rs_output_probe(path, err));
    if (c->format == CLI_RH)
        return rs_hdf5_available(err);
    if (c->format != CLI_MULTI3D)
        return RS_OK;
    if (*path == '\0' || strcmp(path, "-") == 0 || rs_output_in_place(path))
        return RS_USAGE(err, "--format multi3d writes two files, FILE and FILE.mesh; give -o FILE");
    (void)snprintf(c->mesh, sizeof c->mesh, "%s.mesh", path);
    RS_TRY(cli_spare_inputs(c->call, c->mesh, "mesh", "-o", err));
    return rs_output_probe(c->mesh, err);
}

rs_status cli_run_and_export(const cli_program *program, const cli_call *call, cli_export format,
                             rs_error *err)
{
    conversion c = {.call = call, .format = format};
    char scratch[RS_SCRATCH_PATH_MAX];
    RS_TRY(check_outputs(&c, err));
    RS_TRY(make_scratch(scratch, err));
    cli_call as_table = *call;
    as_table.output = scratch;
    as_table.format = RS_FORMAT_TEXT;
    rs_state state = {0};
    rs_status status = program->run(&as_table, err);
    if (status == RS_OK)
        status = read_only_state(&c, scratch, &state, err);
    const bool dear = program->continues && state.name != NULL;
    if (status == RS_OK && format == CLI_MOOG && rs_box_dims(state.n) > 1)
        status = average(&c, &state, err);
    if (status == RS_OK)
        status = write_state(&c, &state, err);
    rs_state_free(&state);
    if (status != RS_OK && dear)
        rs_text_append(err->text, sizeof err->text, ". ", "The run's result is kept in %s",
                       scratch);
    else
        (void)unlink(scratch);
    return status;
}
