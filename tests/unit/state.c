/* Reading states: one too large for memory's share keeps its values, and a stream of many leaves
 * nothing behind. */
#include "state/state.h"
#include "base/spool.h"
#include "check.h"
#include "table/hdf5.h"
#include "table/writer.h"

#include <string.h>
#include <unistd.h>

enum { NX = 96, NY = 64, NZ = 90, TABLES = 300 };

static double speed(size_t i, size_t j, size_t k)
{
    return (double)(i + 100 * j) - 1e4 * (double)k;
}

/* Top-down, as some codes write. */
static rs_status write_table(rs_writer *writer, const size_t n[3], rs_error *err)
{
    static const rs_column columns[] = {{"x", "km"}, {"y", ""}, {"z", ""},
                                        {"rho", ""}, {"T", ""}, {"uz", ""}};
    RS_TRY(rs_writer_begin(writer, NULL, columns, RS_LENGTH(columns), err));
    for (size_t p = 0; p < n[0] * n[1] * n[2]; p++) {
        const size_t i = p % n[0], j = p / n[0] % n[1], k = n[2] - 1 - p / (n[0] * n[1]);
        const double row[] = {(double)i, (double)j, (double)k, 1, 1, speed(i, j, k)};
        RS_TRY(rs_writer_row(writer, row, err));
    }
    return rs_writer_end(writer, err);
}

static void check_state(const rs_state *state, const size_t n[3], rs_error *err)
{
    static double plane[NX * NY];
    const size_t k = n[2] / 3, last = n[0] * n[1] - 1;
    CHECK(state->n[0] == n[0] && state->n[1] == n[1] && state->n[2] == n[2] && state->uniform);
    CHECK(state->axis[RS_X][1] == 1e5 && state->axis[RS_Z][k] == (double)k);
    CHECK(rs_state_plane(state, RS_UZ, k, plane, err) == RS_OK);
    CHECK(plane[0] == speed(0, 0, k) && plane[last] == speed(n[0] - 1, n[1] - 1, k));
    CHECK(rs_state_profile(state, RS_UZ, plane, err) == RS_OK);
    CHECK(plane[k] == (speed(0, 0, k) + speed(n[0] - 1, n[1] - 1, k)) / 2);
    CHECK(rs_state_plane(state, RS_UX, k, plane, err) == RS_OK && plane[last] == 0);
}

static void check_stream(const char *path, const size_t n[3], int tables)
{
    rs_error err = {0};
    rs_writer *writer = NULL;
    rs_status status = rs_writer_open(path, RS_FORMAT_TEXT, "test", &writer, &err);
    for (int t = 0; t < tables && status == RS_OK; t++)
        status = write_table(writer, n, &err);
    CHECK(rs_writer_close(writer, status, &err) == RS_OK);
    rs_reader *reader = NULL;
    status = rs_reader_open(path, NULL, &reader, &err);
    for (bool found = false; status == RS_OK; tables--) {
        rs_state state;
        if (rs_reader_next(reader, &found, &err) != RS_OK || !found ||
            rs_state_read(reader, NULL, &state, &err) != RS_OK)
            break;
        check_state(&state, n, &err);
        rs_state_free(&state);
    }
    if (!CHECK(tables == 0 && err.text[0] == '\0'))
        printf("    %s\n", err.text);
    rs_reader_close(reader);
}

static double stretched(size_t k)
{
    return 1e5 * sinh(0.3 * (double)k - 1);
}

static rs_status write_stretched(const char *path, rs_format format, const size_t n[3],
                                 rs_error *err)
{
    static const rs_column columns[] = {{"x", "cm"},      {"y", "cm"}, {"z", "cm"},
                                        {"rho", "g/cm3"}, {"T", "K"},  {"uz", "cm/s"}};
    rs_writer *writer = NULL;
    RS_TRY(rs_writer_open(path, format, "test", &writer, err));
    rs_status status = rs_writer_begin(writer, NULL, columns, RS_LENGTH(columns), err);
    for (size_t p = 0; p < n[0] * n[1] * n[2] && status == RS_OK; p++) {
        const size_t i = p % n[0], j = p / n[0] % n[1], k = p / (n[0] * n[1]);
        const double row[] = {(double)i, (double)j, stretched(k), 1, 1, speed(i, j, k)};
        status = rs_writer_row(writer, row, err);
    }
    return rs_writer_close(writer, status == RS_OK ? rs_writer_end(writer, err) : status, err);
}

static void check_stretched(const char *path, rs_format format, const size_t n[3])
{
    rs_error err = {0};
    rs_reader *reader = NULL;
    rs_state state = {0};
    bool found = false;
    if (CHECK(write_stretched(path, format, n, &err) == RS_OK &&
              rs_reader_open(path, NULL, &reader, &err) == RS_OK &&
              rs_reader_next(reader, &found, &err) == RS_OK &&
              rs_state_read(reader, NULL, &state, &err) == RS_OK &&
              memcmp(state.n, n, sizeof state.n) == 0 && !state.uniform)) {
        for (size_t k = 0; k < n[2]; k++) {
            double plane[NX];
            CHECK(state.axis[RS_Z][k] == stretched(k));
            CHECK(rs_state_plane(&state, RS_UZ, k, plane, &err) == RS_OK &&
                  plane[n[0] * n[1] - 1] == speed(n[0] - 1, n[1] - 1, k));
        }
    }
    rs_state_free(&state);
    rs_reader_close(reader);
}

/* Uneven heights come back to the bit from every format, in 2-D and in 3-D. */
static void check_formats(const char *path)
{
    rs_error err = {0};
    const rs_format last = rs_hdf5_available(&err) == RS_OK ? RS_FORMAT_HDF5 : RS_FORMAT_ECSV;
    for (rs_format format = RS_FORMAT_TEXT; format <= last; format++) {
        check_stretched(path, format, (const size_t[]){4, 1, 9});
        check_stretched(path, format, (const size_t[]){4, 3, 9});
    }
    char description[RS_SCRATCH_PATH_MAX + sizeof ".xmf"];
    (void)snprintf(description, sizeof description, "%s.xmf", path);
    CHECK((unlink(description) == 0) == (last == RS_FORMAT_HDF5));
}

int main(void)
{
    _Static_assert(sizeof(double) * NX * NY * NZ > RS_SPOOL_MEMORY, "a field must go to disk");
    char path[RS_SCRATCH_PATH_MAX];
    int fd = -1;
    rs_error err = {0};
    if (!CHECK(rs_scratch_create(path, &fd, &err) == RS_OK))
        return 1;
    const int first_free = dup(fd);
    (void)close(first_free);
    check_stream(path, (const size_t[]){NX, NY, NZ}, 1);
    check_stream(path, (const size_t[]){2, 1, 5}, TABLES);
    CHECK(dup(fd) == first_free);
    check_formats(path);
    (void)unlink(path);
    return check_result();
}
