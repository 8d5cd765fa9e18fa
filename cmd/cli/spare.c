/* Keeps a command from writing over a file that it reads. Files are told by device and inode, so
 * that no link or other spelling of a name hides one. */
#include "parts.h"

#include "base/input.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OUTPUTS_MAX = 3 }; /* the result, a mesh, and a series */

typedef struct {
    struct stat file;
    const char *what, *option;
} output;

static struct {
    output outputs[OUTPUTS_MAX];
    size_t count;
    rs_header configs; /* their names, as keys: they are read before the outputs are known */
} spared;

static bool is_standard(const char *path)
{
    return *path == '\0' || strcmp(path, "-") == 0;
}

static bool find_file(const char *path, int standard, struct stat *file)
{
    return (is_standard(path) ? fstat(standard, file) : stat(path, file)) == 0 &&
           S_ISREG(file->st_mode);
}

static bool is_input(const char *path, const struct stat *written)
{
    struct stat file;
    return find_file(path, STDIN_FILENO, &file) && file.st_dev == written->st_dev &&
           file.st_ino == written->st_ino;
}

static rs_status check(const char *path, const output *o, rs_error *err)
{
    if (!is_input(path, &o->file))
        return RS_OK;
    err->fatal = true;
    return RS_USAGE(err, "the %s would replace %s, which this command reads; give %s another name",
                    o->what, is_standard(path) ? "the file on stdin" : path, o->option);
}

static rs_status watch(const char *path, rs_error *err)
{
    for (size_t i = 0; i < spared.count; i++)
        RS_TRY(check(path, &spared.outputs[i], err));
    return RS_OK;
}

static rs_status note_config(const char *path, rs_error *err)
{
    return rs_header_add(&spared.configs, path, "", err);
}

void cli_spare_configs(void)
{
    rs_input_watch(note_config);
}

void cli_spare_start(void)
{
    rs_input_watch(watch);
}

void cli_spare_stop(void)
{
    rs_input_watch(NULL);
    rs_header_free(&spared.configs);
}

rs_status cli_spare_inputs(const cli_call *call, const char *path, const char *what,
                           const char *option, rs_error *err)
{
    output o = {.what = what, .option = option};
    if (!find_file(path, STDOUT_FILENO, &o.file))
        return RS_OK;
    if (spared.count == OUTPUTS_MAX)
        return RS_FAIL(err, "the program declares more than %d outputs", OUTPUTS_MAX);
    spared.outputs[spared.count++] = o;
    for (size_t i = 0; i < spared.configs.count; i++)
        RS_TRY(check(spared.configs.entries[i].key, &o, err));
    for (size_t i = 0; i < call->file_count; i++)
        RS_TRY(check(call->files[i], &o, err));
    return RS_OK;
}

bool cli_writes_over_operand(const cli_call *call)
{
    struct stat file;
    if (is_standard(call->output) || !find_file(call->output, STDOUT_FILENO, &file))
        return false;
    for (size_t i = 0; i < call->file_count; i++)
        if (is_input(call->files[i], &file))
            return true;
    return false;
}
