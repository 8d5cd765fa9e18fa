/* The input of Multi3D. Its atmosphere is six arrays of floats with nothing between them, each with
 * x fastest and the top first. Its mesh is text: the count and the coordinates of each axis. */
#include "state/export/export.h"

#include "base/array.h"

#include <float.h>
#include <math.h>

static rs_status write_mesh(const rs_state *state, rs_output *mesh, rs_error *err)
{
    for (int d = RS_X; d <= RS_Z; d++) {
        const size_t n = state->n[d];
        char text[32];
        RS_TRY(rs_output_write(mesh, text, (size_t)snprintf(text, sizeof text, "%zu\n", n), err));
        for (size_t i = 0; i < n; i++) {
            const int length =
                snprintf(text, sizeof text, "%.9e%c", state->axis[d][d == RS_Z ? n - 1 - i : i],
                         i + 1 < n ? ' ' : '\n');
            RS_TRY(rs_output_write(mesh, text, (size_t)length, err));
        }
    }
    return RS_OK;
}

static rs_status write_arrays(const rs_export *export, rs_arena *arena, rs_output *output,
                              rs_error *err)
{
    static const struct {
        rs_export_quantity quantity;
        double unit; /* cgs, but for km/s */
    } arrays[] = {{RS_EXPORT_ELECTRONS, 1}, {RS_EXPORT_T, 1},    {RS_EXPORT_UX, 1e5},
                  {RS_EXPORT_UY, 1e5},      {RS_EXPORT_UZ, 1e5}, {RS_EXPORT_RHO, 1}};
    const size_t *const n = export->state->n, count = n[RS_X] * n[RS_Y];
    double *plane = NULL;
    float *floats = NULL;
    RS_TRY(RS_TAKE(arena, plane, 2 * count, err));
    RS_TRY(RS_TAKE(arena, floats, count, err));
    for (size_t a = 0; a < RS_LENGTH(arrays); a++) {
        for (size_t depth = 0; depth < n[RS_Z]; depth++) {
            RS_TRY(rs_export_plane(export, arrays[a].quantity, depth, plane, err));
            for (size_t i = 0; i < count; i++) {
                if (!(fabs(plane[i]) < FLT_MAX))
                    return RS_FAIL(err, "the model holds %g, beyond Multi3D's floats", plane[i]);
                floats[i] = (float)(plane[i] / arrays[a].unit);
            }
            RS_TRY(rs_output_write(output, floats, count * sizeof *floats, err));
        }
    }
    return RS_OK;
}

rs_status rs_multi3d_write(const rs_export *export, rs_output *atmosphere, rs_output *mesh,
                           rs_error *err)
{
    rs_arena arena = {0};
    const rs_status status = write_arrays(export, &arena, atmosphere, err);
    rs_arena_free(&arena);
    return status == RS_OK ? write_mesh(export->state, mesh, err) : status;
}
