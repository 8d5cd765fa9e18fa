/* For the readers of run folders: one input is several files, with a line of four % between. */
#ifndef RS_TESTS_FUZZ_FOLDER_H
#define RS_TESTS_FUZZ_FOLDER_H

#include "foreign/run_folder.h"
#include "fuzz.h"
#include "state/state.h"

#include <sys/stat.h>

static inline size_t fuzz_part(const uint8_t *data, size_t size, size_t *gap)
{
    static const char separator[] = "\n%%%%\n";
    *gap = sizeof separator - 1;
    for (size_t at = 0; at + *gap <= size; at++)
        if (memcmp(data + at, separator, *gap) == 0)
            return at;
    *gap = 0;
    return size;
}

static inline void fuzz_read_run(const char *folder)
{
    rs_error err = {0};
    rs_reader *reader = NULL;
    bool found = false;
    rs_state state;
    if (fuzz_ok(rs_reader_open(folder, NULL, &reader, &err), &err) &&
        fuzz_ok(rs_reader_next(reader, &found, &err), &err) &&
        fuzz_ok(rs_state_read(reader, NULL, &state, &err), &err))
        rs_state_free(&state);
    rs_reader_close(reader);
}

/* Makes the folders and files that `names` lists, of which an empty part leaves one out, reads
 * them as a run, and removes them. The name of a folder ends with a slash. */
static inline void fuzz_folder(const char *const *names, size_t count, const uint8_t *data,
                               size_t size)
{
    const char *const scratch = getenv("TMPDIR");
    rs_run_path folder = rs_run_path_in(scratch != NULL ? scratch : "/tmp", "radstep-XXXXXX");
    REQUIRE(mkdtemp(folder.text) != NULL);
    for (size_t i = 0, gap = 0; i < count; i++) {
        const rs_run_path path = rs_run_path_in(folder.text, "%s", names[i]);
        if (strchr(names[i], '\0')[-1] == '/') {
            REQUIRE(mkdir(path.text, S_IRWXU) == 0);
            continue;
        }
        const size_t length = fuzz_part(data, size, &gap);
        FILE *const file = length > 0 ? fopen(path.text, "wb") : NULL;
        REQUIRE(length == 0 ||
                (file != NULL && fwrite(data, 1, length, file) == length && fclose(file) == 0));
        data += length + gap;
        size -= length + gap;
    }
    fuzz_read_run(folder.text);
    for (size_t i = count; i-- > 0;)
        (void)remove(rs_run_path_in(folder.text, "%s", names[i]).text);
    REQUIRE(rmdir(folder.text) == 0);
}

#endif
