#include "foreign/athena/run.h"

#include "table/hdf5.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Cuts the last part off a name with dots; "" if it has only one. */
static const char *cut_part(char *name)
{
    char *const dot = strrchr(name, '.');
    if (dot == NULL)
        return "";
    *dot = '\0';
    return dot + 1;
}

static bool is_count(const char *text)
{
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}

static bool parse_output(const char *name, rs_athena_output *output)
{
    *output = (rs_athena_output){0};
    char *const rest = output->problem;
    (void)snprintf(rest, sizeof output->problem, "%s", name);
    const char *const type = cut_part(rest), *const number = cut_part(rest);
    output->tables = strcmp(type, "tab") == 0;
    output->number = strtol(number, NULL, 10);
    if (!(output->tables || strcmp(type, "athdf") == 0) || !is_count(number))
        return false;
    const char *const id = cut_part(rest);
    memcpy(output->id, id, strlen(id) + 1);
    const char *const block = output->tables ? cut_part(rest) : "block0";
    return *id != '\0' && strncmp(block, "block", strlen("block")) == 0 &&
           is_count(block + strlen("block"));
}

rs_run_path rs_athena_output_file(const rs_athena_run *run, size_t block)
{
    const rs_athena_output *const o = &run->output;
    return o->tables ? rs_run_path_in(run->folder.text, "%s.block%zu.%s.%05ld.tab", o->problem,
                                      block, o->id, o->number)
                     : rs_run_path_in(run->folder.text, "%s.%s.%05ld.athdf", o->problem, o->id,
                                      o->number);
}

/* The latest output in a folder that is like `wanted`, whose empty texts match all. */
static bool find_latest(const char *path, const rs_athena_output *wanted, rs_athena_output *latest)
{
    bool found = false;
    DIR *const folder = opendir(path);
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;) {
        rs_athena_output o;
        if (!parse_output(entry->d_name, &o) || (found && o.number <= latest->number) ||
            (*wanted->problem != '\0' && strcmp(o.problem, wanted->problem) != 0) ||
            (*wanted->id != '\0' && (strcmp(o.id, wanted->id) != 0 || o.tables != wanted->tables)))
            continue;
        *latest = o;
        found = true;
    }
    if (folder != NULL)
        (void)closedir(folder);
    return found;
}

bool rs_athena_claims(const char *path)
{
    rs_athena_output output;
    if (rs_run_is_folder(path))
        return find_latest(path, &(rs_athena_output){0}, &output);
    return (parse_output(rs_run_path_name(path), &output) && rs_run_has_file(".", path)) ||
           rs_athena_is_input(path);
}

static bool is_backup(const char *name)
{
    const char *const dot = strrchr(name, '.');
    return strchr(name, '\0')[-1] == '~' || *name == '.' || *name == '#' ||
           (dot != NULL && (strcmp(dot, ".bak") == 0 || strcmp(dot, ".orig") == 0));
}

/* Keeps an input file if it is that of the named output, or else of any output in the folder. */
static rs_status consider_input(const char *path, rs_athena_run *run, rs_error *err)
{
    rs_athena_input input;
    rs_athena_output wanted = {0}, any;
    rs_status status = rs_athena_input_read(path, &input, err);
    const char *const problem = rs_athena_text(&input, "job/problem_id", "");
    (void)snprintf(wanted.problem, sizeof wanted.problem, "%s", problem);
    const bool fits = status == RS_OK && *problem != '\0' &&
                      (*run->output.problem != '\0' ? strcmp(problem, run->output.problem) == 0
                                                    : find_latest(run->folder.text, &wanted, &any));
    if (fits && *run->input.file.text == '\0') {
        run->input = input;
        return RS_OK;
    }
    if (fits)
        status = RS_FAIL(err, "%s and %s both fit the outputs; name the one that was run",
                         run->input.file.text, path);
    rs_athena_input_free(&input);
    return status;
}

static rs_status search_inputs(const char *place, rs_athena_run *run, rs_error *err)
{
    rs_status status = RS_OK;
    DIR *const folder = opendir(place);
    for (const struct dirent *entry;
         status == RS_OK && folder != NULL && (entry = readdir(folder)) != NULL;) {
        const rs_run_path path = rs_run_path_in(place, "%s", entry->d_name);
        rs_athena_output output;
        if (!is_backup(entry->d_name) && !parse_output(entry->d_name, &output) &&
            strstr(entry->d_name, ".rst") == NULL && rs_athena_is_input(path.text))
            status = consider_input(path.text, run, err);
    }
    if (folder != NULL)
        (void)closedir(folder);
    return status;
}

/* With -d the outputs go to a folder of their own. */
static rs_status find_input(const char *path, rs_athena_run *run, rs_error *err)
{
    RS_TRY(search_inputs(run->folder.text, run, err));
    if (*run->input.file.text == '\0')
        RS_TRY(search_inputs(rs_run_path_folder(run->folder.text).text, run, err));
    return *run->input.file.text != '\0'
               ? RS_OK
               : RS_FAIL(err,
                         "%s: no input file with its problem_id is in that folder or the one "
                         "above; the units and gamma need it, so copy it there",
                         path);
}

static const char *setting_of(const rs_athena_input *input, const char *block, const char *name,
                              const char *fallback)
{
    return rs_athena_text(input, rs_run_path_in(".", "%s%s", block, name).text, fallback);
}

rs_run_path rs_athena_output_id(const rs_athena_input *input, const char *key)
{
    const rs_run_path block = rs_run_path_in(".", "%.*s/", (int)strcspn(key, "/"), key);
    const rs_run_path usual =
        rs_run_path_in(".", "out%ld", strtol(key + strcspn(key, "0123456789"), NULL, 10));
    return rs_run_path_in(".", "%s", setting_of(input, block.text, "id", usual.text));
}

bool rs_athena_is_whole(const char *variables)
{
    return strstr(variables, "prim") != NULL || strstr(variables, "cons") != NULL;
}

/* How well an <output> block serves as a state, and 0 for not at all. HDF5 has more digits. */
static int rank_output(const rs_athena_input *input, const char *block, rs_athena_output *wanted)
{
    const char *const type = setting_of(input, block, "file_type", "");
    const rs_run_path stem = rs_run_path_in(".", "%sx", block);
    (void)snprintf(wanted->id, sizeof wanted->id, "%.255s", rs_athena_output_id(input, block).text);
    wanted->tables = strcmp(type, "tab") == 0;
    if (!wanted->tables && strcmp(type, "hdf5") != 0 && strcmp(type, "ath5") != 0)
        return 0;
    for (int axis = 0; axis < 3; axis++)
        if (rs_athena_has(input, rs_athena_along(stem.text, axis, "_slice").text) ||
            rs_athena_flag(input, rs_athena_along(stem.text, axis, "_sum").text))
            return 0;
    rs_error ignored = {0};
    const bool whole = rs_athena_is_whole(setting_of(input, block, "variable", ""));
    const int format = wanted->tables ? 1 : rs_hdf5_available(&ignored) == RS_OK ? 2 : 0;
    return 1 + format + (whole ? 3 : 0);
}

static rs_status choose_output(rs_athena_run *run, rs_error *err)
{
    const rs_header *const values = &run->input.values;
    rs_athena_output wanted = {0};
    int best = 0;
    (void)snprintf(wanted.problem, sizeof wanted.problem, "%s",
                   rs_athena_text(&run->input, "job/problem_id", "?"));
    for (size_t i = 0; i < values->count; i++) {
        const char *const block = values->entries[i].key;
        if (strncmp(block, "output", strlen("output")) != 0 || strchr(block, '\0')[-1] != '/')
            continue;
        const int rank = rank_output(&run->input, block, &wanted);
        if (rank > best && find_latest(run->folder.text, &wanted, &run->output))
            best = rank;
    }
    return best > 0 ? RS_OK
                    : RS_FAIL(err,
                              "%s: no .athdf or .tab output of the whole box lies beside it; name "
                              "the folder of the outputs, or add an <output> with file_type = tab "
                              "and variable = prim",
                              run->input.file.text);
}

rs_status rs_athena_run_open(const char *path, rs_athena_run *run, rs_error *err)
{
    const bool whole = rs_run_is_folder(path);
    *run = (rs_athena_run){.folder =
                               whole ? rs_run_path_in(".", "%s", path) : rs_run_path_folder(path)};
    if (!whole && parse_output(rs_run_path_name(path), &run->output))
        return find_input(path, run, err);
    run->output = (rs_athena_output){0};
    RS_TRY(whole ? find_input(path, run, err) : rs_athena_input_read(path, &run->input, err));
    return choose_output(run, err);
}
