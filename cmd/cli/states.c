#include "cli.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

typedef struct {
    const cli_call *call;
    cli_visitor *visit;
    void *context;
    bool separate; /* the states are models of their own, and not parts of one result */
    rs_opacity *law;
} tour;

typedef struct {
    char text[128];
} model_name;

/* Such as "model 3 (teff = 4000, g = 10)". */
static model_name name_model(size_t number, const rs_header *header)
{
    static const char *const keys[] = {"teff", "g", "sigma"};
    char facts[96] = "";
    for (size_t i = 0, used = 0; i < RS_LENGTH(keys); i++) {
        double value = 0;
        rs_error ignored = {0};
        if (rs_header_get_number(header, keys[i], &value, &ignored) == RS_OK && value > 0)
            used += (size_t)snprintf(facts + used, sizeof facts - used, "%s%s = %g",
                                     used > 0 ? ", " : " (", keys[i], value);
    }
    model_name name;
    (void)snprintf(name.text, sizeof name.text, "model %zu%s%s", number, facts,
                   *facts != '\0' ? ")" : "");
    return name;
}

static rs_status settle(const tour *t, rs_status status, rs_error *err)
{
    return t->separate ? cli_count_model(status, err) : status;
}

static rs_status visit_table(tour *t, rs_reader *reader, rs_error *err)
{
    rs_state state;
    RS_TRY(rs_state_read(reader, &t->call->given, &state, err));
    state.kept_law = &t->law;
    const rs_status status = t->visit(&state, t->context, err);
    rs_state_free(&state);
    return status;
}

/* A failure is told once the next table has been sought, since a lone model needs no number. */
static rs_status visit_tables(tour *t, rs_reader *reader, rs_error *err)
{
    const char *const file = rs_reader_name(reader);
    rs_error reading = {.warn = err->warn};
    bool found = false;
    rs_status moved = rs_reader_next(reader, &found, &reading);
    for (size_t number = 1; moved == RS_OK && found; number++) {
        const model_name name = name_model(number, rs_reader_header(reader));
        const rs_status status = visit_table(t, reader, err);
        if (status != RS_OK && (!t->separate || err->fatal))
            return status;
        moved = rs_reader_next(reader, &found, &reading);
        if (status != RS_OK && t->call->file_count > 1 && strstr(err->text, file) == NULL)
            rs_error_prefix(err, "%s", file);
        if (status != RS_OK && number == 1 && (moved != RS_OK || !found))
            return settle(t, status, err);
        if (status != RS_OK)
            rs_error_prefix(err, "left out %s", name.text);
        RS_TRY(settle(t, status, err));
    }
    if (moved == RS_OK)
        return RS_OK;
    rs_error_set(err, "%s", reading.text);
    err->input_cut |= reading.input_cut;
    return settle(t, moved, err);
}

/* A shell pattern names each NAME.xmf just after the NAME.h5 that it describes. */
static bool describes(const char *name, const char *data)
{
    const char *const dot = strrchr(name, '.');
    return dot != NULL && strcmp(dot, ".xmf") == 0 &&
           strncmp(name, data, (size_t)(dot + 1 - name)) == 0;
}

static rs_status visit_operand(tour *t, size_t operand, rs_error *err)
{
    const cli_call *const call = t->call;
    if (operand > 0 && describes(call->files[operand], call->files[operand - 1]))
        return RS_OK;
    rs_reader *reader = NULL;
    rs_status status = rs_reader_open(call->files[operand], &call->given, &reader, err);
    status = status == RS_OK ? visit_tables(t, reader, err) : settle(t, status, err);
    rs_opacity_free(t->law);
    t->law = NULL;
    rs_reader_close(reader);
    return status;
}

rs_status cli_operand_states(const cli_call *call, size_t operand, cli_visitor *visit,
                             void *context, rs_error *err)
{
    return visit_operand(&(tour){.call = call, .visit = visit, .context = context}, operand, err);
}

rs_status cli_each_state(const cli_call *call, cli_visitor *visit, void *context, rs_error *err)
{
    tour t = {.call = call, .visit = visit, .context = context, .separate = true};
    for (size_t i = 0; i < call->file_count; i++)
        RS_TRY(visit_operand(&t, i, err));
    return cli_end_models(err);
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
