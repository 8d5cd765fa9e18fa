#include "base/array.h"
#include "base/isa.h"
#include "base/output.h"
#include "base/spool.h"
#include "mesh/comm.h"
#include "mesh/threads.h"
#include "run/save.h"
#include "table/hdf5.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* What rank 0 tells the others about the file that it has laid out. */
typedef struct {
    char draft[2 * RS_TEXT_MAX], path[2 * RS_TEXT_MAX]; /* the second is for messages */
    uint64_t offsets[RS_SHOWN];
} target;

/* Rank 0's view of the file. */
typedef struct {
    rs_output output;
    rs_header header;
    double *axes;
    rs_hdf5_layout layout;
} draft;

static rs_status lay_out(const rs_view *view, const rs_header *header, const char *command,
                         const char *path, draft *d, target *to, rs_error *err)
{
    RS_TRY(rs_hdf5_available(err));
    RS_TRY(rs_header_copy(&d->header, header, err));
    RS_TRY(rs_header_add(&d->header, RS_HISTORY, command, err));
    const rs_box *const box = &view->mesh->box;
    if ((d->axes = rs_array_create(box->n[RS_X] + box->n[RS_Y] + box->n[RS_Z])) == NULL)
        return RS_NO_MEMORY(err);
    d->layout = (rs_hdf5_layout){.header = &d->header,
                                 .columns = view->columns + view->coordinates,
                                 .count = view->count - view->coordinates};
    double *axis = d->axes;
    for (int a = 0; a < 3; a++) {
        d->layout.n[a] = box->n[a];
        d->layout.axes[a] = axis;
        for (size_t i = 0; i < box->n[a]; i++)
            *axis++ = a == RS_Z && view->height != NULL ? view->height(view, i)
                                                        : box->origin[a] + (double)i * box->d[a];
    }
    RS_TRY(rs_output_open(&d->output, path, err));
    if (d->output.draft == NULL)
        return RS_USAGE(err, "HDF5 cannot go to a pipe or a device; give -o FILE.h5");
    (void)snprintf(to->draft, sizeof to->draft, "%s", d->output.draft);
    (void)snprintf(to->path, sizeof to->path, "%s", path);
    return rs_hdf5_create(to->draft, &d->layout, to->offsets, err);
}

/* The threads take planes in pieces, so that one finds values while another writes. */
enum { PIECE = 16384 };

typedef struct {
    const rs_view *view;
    const target *to;
    int file;
    ptrdiff_t points, pieces; /* of a plane */
    size_t room;              /* for a column of one piece */
    double *values;           /* a piece for each thread */
    atomic_int *cause;        /* of a failure, as errno has it */
} piecework;

static bool are_numbers(const double *values, size_t count)
{
    bool any = false;
    for (size_t p = 0; p < count; p++)
        any |= isnan(values[p]);
    return !any;
}

static void write_pieces(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    const piecework *const job = context;
    const rs_view *const view = job->view;
    const rs_mesh *const mesh = view->mesh;
    double *const values = job->values + (size_t)thread * job->room * view->count;
    for (ptrdiff_t piece = begin; piece < end && *job->cause == 0; piece++) {
        const ptrdiff_t k = piece / job->pieces, first = piece % job->pieces * PIECE;
        const ptrdiff_t count = job->points - first < PIECE ? job->points - first : PIECE;
        const ptrdiff_t row =
            (mesh->first[RS_Z] + k) * (ptrdiff_t)mesh->box.n[RS_Y] + mesh->first[RS_Y];
        const uint64_t offset = (uint64_t)(row * mesh->n[RS_X] + first) * sizeof *values;
        rs_view_part(view, k, first, first + count,
                     (rs_view_room){.cells = values, .along = 1, .across = job->room});
        for (size_t c = view->coordinates; c < view->count; c++) {
            const double *const column = values + c * job->room;
            if (!are_numbers(column, (size_t)count))
                *job->cause = EDOM;
            else if (!rs_write_at(job->file, job->to->offsets[c - view->coordinates] + offset,
                                  column, (size_t)count * sizeof *column))
                *job->cause = errno;
        }
    }
}

static rs_status write_part(const rs_view *view, const target *to, rs_error *err)
{
    const rs_mesh *const mesh = view->mesh;
    const ptrdiff_t points = mesh->n[RS_X] * mesh->n[RS_Y];
    atomic_int cause = 0;
    piecework job = {.view = view,
                     .to = to,
                     .points = points,
                     .pieces = (points + PIECE - 1) / PIECE,
                     .room = (size_t)(points < PIECE ? points : PIECE) + RS_PAD,
                     .cause = &cause};
    if ((job.values = rs_array_create((size_t)mesh->threads * job.room * view->count)) == NULL)
        return RS_NO_MEMORY(err);
    if ((job.file = open(to->draft, O_WRONLY | O_CLOEXEC)) < 0)
        cause = errno;
    rs_mesh_share(mesh, mesh->n[RS_Z] * job.pieces, write_pieces, &job);
    if (cause == 0 && fsync(job.file) != 0 && errno != EINVAL)
        cause = errno;
    if (job.file >= 0 && close(job.file) != 0 && cause == 0)
        cause = errno;
    rs_array_free(job.values);
    return cause == 0 ? RS_OK : RS_FAIL(err, "%s: cannot write: %s", to->path, strerror(cause));
}

rs_status rs_save_hdf5(const rs_view *view, const rs_header *header, const char *command,
                       const char *path, rs_error *err)
{
    const bool first = rs_comm_rank() == 0;
    draft d = {0};
    target to = {0};
    rs_status status =
        rs_comm_agree(first ? lay_out(view, header, command, path, &d, &to, err) : RS_OK, err);
    if (status == RS_OK) {
        rs_comm_broadcast(&to, sizeof to, 0);
        status = rs_comm_agree(write_part(view, &to, err), err);
    }
    if (status == RS_OK)
        status = rs_comm_agree(first ? rs_hdf5_commit(&d.output, &d.layout, err) : RS_OK, err);
    rs_output_discard(&d.output);
    rs_header_free(&d.header);
    rs_array_free(d.axes);
    return status;
}
