#include "base/bytes.h"

#include "base/input.h"
#include "base/limit.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { BLOCK = RS_LIMIT(1 << 16, 100), MAGIC = 2, GZIP_ONLY = 16 + MAX_WBITS };

struct rs_bytes {
    int fd;
    bool packed, ended;
    bool in_member;  /* gzip files may be joined, and each is then a member */
    z_stream stream; /* its input is what has been read and not used, packed or not */
    unsigned char input[BLOCK];
};

static rs_status read_some(rs_bytes *b, void *to, size_t room, size_t *count, rs_error *err)
{
    ssize_t got = 0;
    while (!b->ended && (got = read(b->fd, to, room)) < 0)
        if (errno != EINTR)
            return RS_FAIL(err, "cannot read: %s", strerror(errno));
    b->ended = got == 0;
    *count = (size_t)got;
    return RS_OK;
}

static rs_status start(rs_bytes *b, rs_error *err)
{
    size_t held = 0;
    for (size_t count = 0; held < MAGIC && !b->ended; held += count)
        RS_TRY(read_some(b, b->input + held, MAGIC - held, &count, err));
    b->stream.next_in = b->input;
    b->stream.avail_in = (uInt)held;
    if (held < MAGIC || memcmp(b->input, "\x1f\x8b", MAGIC) != 0)
        return RS_OK;
    b->packed = inflateInit2(&b->stream, GZIP_ONLY) == Z_OK;
    return b->packed ? RS_OK : RS_NO_MEMORY(err);
}

rs_status rs_bytes_open(const char *path, rs_bytes **bytes, rs_error *err)
{
    if (path != NULL)
        RS_TRY(rs_input_announce(path, err));
    rs_bytes *const b = calloc(1, sizeof *b);
    if (b == NULL)
        return RS_NO_MEMORY(err);
    b->fd = path == NULL ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    const rs_status status =
        b->fd < 0 ? RS_FAIL(err, "cannot open: %s", strerror(errno)) : start(b, err);
    if (status == RS_OK)
        *bytes = b;
    else
        rs_bytes_close(b);
    return status;
}

/* Tapes and some archivers pad the last member with zeros. */
static rs_status unpack_some(rs_bytes *b, rs_error *err)
{
    z_stream *const s = &b->stream;
    for (; !b->in_member && s->avail_in > 0 && *s->next_in == 0; s->avail_in--)
        s->next_in++;
    if (!b->in_member && s->avail_in == 0)
        return RS_OK;
    const int result = inflate(s, Z_NO_FLUSH);
    b->in_member = result != Z_STREAM_END;
    if (result == Z_STREAM_END)
        (void)inflateReset(s);
    else if (result == Z_BUF_ERROR && b->ended)
        return RS_FAIL(err, "the gzip data are cut short; copy the file again");
    else if (result != Z_OK && result != Z_BUF_ERROR)
        return RS_FAIL(err, "the gzip data are damaged (%s); copy the file again",
                       s->msg != NULL ? s->msg : zError(result));
    return RS_OK;
}

static rs_status unpack(rs_bytes *b, void *to, uInt room, size_t *count, rs_error *err)
{
    z_stream *const s = &b->stream;
    s->next_out = to;
    s->avail_out = room;
    while (s->avail_out == room && (b->in_member || !b->ended)) {
        if (s->avail_in == 0) {
            RS_TRY(read_some(b, b->input, BLOCK, count, err));
            s->next_in = b->input;
            s->avail_in = (uInt)*count;
        }
        RS_TRY(unpack_some(b, err));
    }
    *count = room - s->avail_out;
    return RS_OK;
}

rs_status rs_bytes_read(rs_bytes *bytes, void *to, size_t room, size_t *count, rs_error *err)
{
    z_stream *const s = &bytes->stream;
    if (bytes->packed)
        return unpack(bytes, to, room < BLOCK ? (uInt)room : BLOCK, count, err);
    if (s->avail_in == 0)
        return read_some(bytes, to, room, count, err);
    *count = room < s->avail_in ? room : s->avail_in;
    memcpy(to, s->next_in, *count);
    s->next_in += *count;
    s->avail_in -= (uInt)*count;
    return RS_OK;
}

bool rs_bytes_are_file(const rs_bytes *bytes)
{
    struct stat status;
    return !bytes->packed && bytes->fd != STDIN_FILENO && fstat(bytes->fd, &status) == 0 &&
           S_ISREG(status.st_mode);
}

void rs_bytes_close(rs_bytes *bytes)
{
    if (bytes == NULL)
        return;
    if (bytes->packed)
        (void)inflateEnd(&bytes->stream);
    if (bytes->fd > STDIN_FILENO)
        (void)close(bytes->fd);
    free(bytes);
}
