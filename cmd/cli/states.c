#include "cli.h"

#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static rs_status visit_tables(rs_reader *reader, const cli_call *call, rs_opacity **law,
                              cli_visitor *visit, void *context, rs_error *err)
{
    for (;;) {
        bool found = false;
        RS_TRY(rs_reader_next(reader, &found, err));
        if (!found)
            return RS_OK;
        rs_state state;
        RS_TRY(rs_state_read(reader, &call->given, &state, err));
        state.kept_law = law;
        const rs_status status = visit(&state, context, err);
        rs_state_free(&state);
        RS_TRY(status);
    }
}

/* A shell pattern names each NAME.xmf just after the NAME.h5 that it describes. */
static bool describes(const char *name, const char *data)
{
    const char *const dot = strrchr(name, '.');
    return dot != NULL && strcmp(dot, ".xmf") == 0 &&
           strncmp(name, data, (size_t)(dot + 1 - name)) == 0;
}

rs_status cli_operand_states(const cli_call *call, size_t operand, cli_visitor *visit,
                             void *context, rs_error *err)
{
    if (operand > 0 && describes(call->files[operand], call->files[operand - 1]))
        return RS_OK;
    rs_reader *reader = NULL;
    RS_TRY(rs_reader_open(call->files[operand], &call->given, &reader, err));
    rs_opacity *law = NULL;
    const rs_status status = visit_tables(reader, call, &law, visit, context, err);
    rs_opacity_free(law);
    rs_reader_close(reader);
    return status;
}

rs_status cli_each_state(const cli_call *call, cli_visitor *visit, void *context, rs_error *err)
{
    for (size_t i = 0; i < call->file_count; i++)
        RS_TRY(cli_operand_states(call, i, visit, context, err));
    return RS_OK;
}

/* An idle pipe may never close, so it is given only so long. */
void cli_skip_input(const cli_call *call)
{
    enum { PATIENCE_MS = 2000 };
    struct stat input;
    if (strcmp(call->files[0], "-") != 0 || fstat(STDIN_FILENO, &input) != 0 ||
        !S_ISFIFO(input.st_mode))
        return;
    struct pollfd upstream = {STDIN_FILENO, POLLIN, 0};
    char bytes[1 << 16];
    while (poll(&upstream, 1, PATIENCE_MS) > 0 && read(STDIN_FILENO, bytes, sizeof bytes) > 0)
        continue;
}
