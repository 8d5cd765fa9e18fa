/* What the libFuzzer targets share. A broken promise aborts, as a memory error does. */
#ifndef RS_TESTS_FUZZ_H
#define RS_TESTS_FUZZ_H

#include "base/spool.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)0 : ((void)fprintf(stderr, "broken: %s\n", #condition), abort()))

/* The input with a terminator, for the caller to free. */
static inline char *fuzz_text(const uint8_t *data, size_t size)
{
    char *const text = calloc(size + 1, 1);
    REQUIRE(text != NULL);
    return memcpy(text, data, size);
}

/* The path of a file that holds the input. */
static inline const char *fuzz_file(const uint8_t *data, size_t size)
{
    static char path[RS_SCRATCH_PATH_MAX];
    static int fd = -1;
    if (fd < 0) {
        rs_error err = {0};
        REQUIRE(rs_scratch_create(path, &fd, &err) == RS_OK && unlink(path) == 0);
        (void)snprintf(path, sizeof path, "/dev/fd/%d", fd);
    }
    REQUIRE(rs_write_at(fd, 0, data, size) && ftruncate(fd, (off_t)size) == 0);
    return path;
}

/* Every failure comes with one line. */
static inline bool fuzz_ok(rs_status status, const rs_error *err)
{
    REQUIRE(status == RS_OK || (err->text[0] != '\0' && strchr(err->text, '\n') == NULL));
    return status == RS_OK;
}

#endif
