#include "base/spool.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *scratch_folder(void)
{
    const char *const folder = getenv("TMPDIR");
    return folder != NULL && *folder != '\0' ? folder : "/tmp";
}

static rs_status scratch_failed(const char *action, rs_error *err)
{
    return RS_FAIL(err, "cannot %s a temporary file in %s: %s; set TMPDIR to a folder with room",
                   action, scratch_folder(), strerror(errno));
}

rs_status rs_scratch_create(char path[RS_SCRATCH_PATH_MAX], int *fd, rs_error *err)
{
    (void)snprintf(path, RS_SCRATCH_PATH_MAX, "%s/radstep-XXXXXX", scratch_folder());
    *fd = mkstemp(path);
    if (*fd < 0)
        return scratch_failed("make", err);
    return RS_OK;
}

bool rs_write_at(int fd, size_t offset, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t put =
            pwrite(fd, (const char *)bytes + done, count - done, (off_t)(offset + done));
        if (put < 0 && errno != EINTR)
            return false;
        done += put > 0 ? (size_t)put : 0;
    }
    return true;
}

rs_status rs_scratch_write(int fd, size_t offset, const void *bytes, size_t count, rs_error *err)
{
    return rs_write_at(fd, offset, bytes, count) ? RS_OK : scratch_failed("write", err);
}

static rs_status move_to_disk(rs_spool *spool, rs_error *err)
{
    char path[RS_SCRATCH_PATH_MAX];
    RS_TRY(rs_scratch_create(path, &spool->fd, err));
    (void)unlink(path);
    spool->on_disk = true;
    RS_TRY(rs_scratch_write(spool->fd, 0, spool->memory, spool->count * sizeof(double), err));
    free(spool->memory);
    spool->memory = NULL;
    return RS_OK;
}

static rs_status reserve(rs_spool *spool, size_t count, rs_error *err)
{
    if (spool->on_disk || count <= spool->capacity)
        return RS_OK;
    const size_t most = (spool->pinned ? SIZE_MAX / 2 : RS_SPOOL_MEMORY) / sizeof(double);
    if (count > most)
        return move_to_disk(spool, err);
    const size_t capacity = 2 * count < most ? 2 * count : most;
    double *const memory = realloc(spool->memory, capacity * sizeof *memory);
    if (memory == NULL)
        return RS_NO_MEMORY(err);
    spool->memory = memory;
    spool->capacity = capacity;
    return RS_OK;
}

rs_status rs_spool_write(rs_spool *spool, size_t at, const double *values, size_t count,
                         rs_error *err)
{
    if (count == 0)
        return RS_OK;
    RS_TRY(reserve(spool, at + count, err));
    if (spool->on_disk) {
        RS_TRY(
            rs_scratch_write(spool->fd, at * sizeof *values, values, count * sizeof *values, err));
    } else {
        if (at > spool->count)
            memset(spool->memory + spool->count, 0, (at - spool->count) * sizeof *values);
        memcpy(spool->memory + at, values, count * sizeof *values);
    }
    if (at + count > spool->count)
        spool->count = at + count;
    return RS_OK;
}

rs_status rs_spool_read(const rs_spool *spool, size_t at, double *values, size_t count,
                        rs_error *err)
{
    const size_t left = at < spool->count ? spool->count - at : 0;
    const size_t held = count < left ? count : left, bytes = held * sizeof *values;
    memset(values + held, 0, (count - held) * sizeof *values);
    if (!spool->on_disk && held > 0)
        memcpy(values, spool->memory + at, bytes);
    for (size_t done = 0; spool->on_disk && done < bytes;) {
        const ssize_t got = pread(spool->fd, (char *)values + done, bytes - done,
                                  (off_t)(at * sizeof *values + done));
        if (got == 0 || (got < 0 && errno != EINTR))
            return scratch_failed("read", err);
        done += got > 0 ? (size_t)got : 0;
    }
    return RS_OK;
}

void rs_spool_free(rs_spool *spool)
{
    if (spool->on_disk)
        (void)close(spool->fd);
    free(spool->memory);
    *spool = (rs_spool){0};
}
