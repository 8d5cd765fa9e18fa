#include "cli.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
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

bool cli_has_input(const cli_call *call, const rs_error *err)
{
    enum { PATIENCE_MS = 10000 };
    struct pollfd upstream = {.fd = STDIN_FILENO, .events = POLLIN};
    const bool named = strcmp(call->files[0], "-") != 0;
    if (named ? access(call->files[0], R_OK) != 0 : poll(&upstream, 1, PATIENCE_MS) == 0) {
        rs_warn(err, "%s: %s; going on without it", named ? call->files[0] : "stdin",
                named ? strerror(errno) : "nothing has come through the pipe");
        return false;
    }
    int waiting = 0;
    return named || (ioctl(STDIN_FILENO, FIONREAD, &waiting) == 0 && waiting != 0);
}
