#include "base/array.h"
#include "mesh/comm.h"
#include "run/save.h"

enum { PLANE_TAG = 18 };

/* Leaves plane k of the box in rank 0's `rows`. */
static void gather_plane(const rs_view *view, ptrdiff_t k, double *rows)
{
    const rs_mesh *const mesh = view->mesh;
    const size_t row_size = (size_t)mesh->n[RS_X] * view->count;
    const ptrdiff_t own = k - mesh->first[RS_Z];
    if (own >= 0 && own < mesh->n[RS_Z]) {
        rs_view_plane(view, own, rows);
        if (rs_comm_rank() != 0)
            rs_comm_send(rows, (size_t)mesh->n[RS_Y] * row_size, 0, PLANE_TAG);
    }
    for (int place = 0; rs_comm_rank() == 0 && place < mesh->ranks[RS_Y]; place++) {
        const ptrdiff_t j = rs_mesh_start(mesh, RS_Y, place);
        const ptrdiff_t count = rs_mesh_start(mesh, RS_Y, place + 1) - j;
        if (rs_mesh_owner(mesh, j, k) != 0)
            rs_comm_receive(rows + (size_t)j * row_size, (size_t)count * row_size,
                            rs_mesh_owner(mesh, j, k), PLANE_TAG);
    }
    rs_comm_wait();
}

static rs_status write_planes(const rs_view *view, rs_writer *writer, double *rows, rs_error *err)
{
    const size_t *const n = view->mesh->box.n;
    for (size_t k = 0; k < n[RS_Z]; k++) {
        gather_plane(view, (ptrdiff_t)k, rows);
        rs_status status = RS_OK;
        if (rs_comm_rank() == 0)
            status = rs_writer_rows(writer, rows, n[RS_X] * n[RS_Y], view->mesh->threads, err);
        RS_TRY(rs_comm_agree(status, err));
    }
    return rs_comm_agree(rs_comm_rank() == 0 ? rs_writer_end(writer, err) : RS_OK, err);
}

rs_status rs_save_table(const rs_view *view, const rs_header *header, rs_writer *writer,
                        rs_error *err)
{
    const rs_mesh *const mesh = view->mesh;
    const size_t ny = rs_comm_rank() == 0 ? mesh->box.n[RS_Y] : (size_t)mesh->n[RS_Y];
    double *const rows = rs_array_create(mesh->box.n[RS_X] * ny * view->count);
    rs_status status = rows != NULL ? RS_OK : RS_NO_MEMORY(err);
    if (status == RS_OK && rs_comm_rank() == 0)
        status = rs_writer_begin(writer, header, view->columns, view->count, err);
    status = rs_comm_agree(status, err);
    if (status == RS_OK && rows != NULL)
        status = write_planes(view, writer, rows, err);
    rs_array_free(rows);
    return status;
}
