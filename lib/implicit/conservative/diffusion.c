#include "implicit/conservative/diffusion.h"

#include "grid/comm.h"
#include "grid/field.h"
#include "grid/threads.h"

enum { LINE_TAG = 45 };

bool rs_diffusion_create(rs_diffusion *diffusion, const rs_fluid *fluid, void *const *fields)
{
    const rs_cells *const cells = &fluid->cells;
    const ptrdiff_t lanes = RS_VECTOR_BYTES / (ptrdiff_t)cells->bytes;
    rs_line_level level = {
        .nx = cells->nx, .ny = cells->ny, .pitch = cells->pitch, .plane = cells->plane};
    size_t values = 0;
    *diffusion = (rs_diffusion){.fluid = fluid, .f = fields};
    for (bool last = false; !last && diffusion->count < RS_LEVELS_MAX;) {
        diffusion->levels[diffusion->count++] = level;
        values += (size_t)(RS_LINE_ARRAYS * (cells->nz + 2) * level.plane);
        last = level.nx * level.ny == 1;
        level.nx = (level.nx + RS_COARSENING - 1) / RS_COARSENING;
        level.ny = (level.ny + RS_COARSENING - 1) / RS_COARSENING;
        level.pitch = (level.nx + RS_COARSENING - 1) / RS_COARSENING * RS_COARSENING;
        level.plane = (level.pitch * level.ny + lanes - 1) / lanes * lanes;
    }
    char *next =
        (char *)(diffusion->block = rs_array_create(values * cells->bytes / sizeof(double)));
    for (int n = 0; next != NULL && n < diffusion->count * RS_LINE_ARRAYS; n++) {
        rs_line_level *const l = &diffusion->levels[n / RS_LINE_ARRAYS];
        const size_t plane = (size_t)l->plane * cells->bytes;
        l->arrays[n % RS_LINE_ARRAYS] = next + plane;
        next += (size_t)(cells->nz + 2) * plane;
    }
    return diffusion->block != NULL;
}

void rs_diffusion_free(rs_diffusion *diffusion)
{
    rs_array_free(diffusion->block);
}

typedef struct {
    const rs_diffusion *diffusion;
    rs_line_kernel *kernel;
    int level;
} pass;

static void take_part(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const pass *const p = context;
    p->kernel(p->diffusion, p->level, begin, end);
}

static void by_planes(const rs_diffusion *diffusion, rs_line_kernel *kernel)
{
    const rs_cells *const cells = &diffusion->fluid->cells;
    rs_mesh_share(&cells->mesh, cells->nz, take_part,
                  &(pass){.diffusion = diffusion, .kernel = kernel});
}

/* Sends the end plane of an array on every level to the next rank, or receives that beyond the end.
 */
static void hand_over(const rs_diffusion *diffusion, int which, int side, bool send)
{
    const rs_cells *const cells = &diffusion->fluid->cells;
    if (rs_mesh_end(&cells->mesh, side))
        return;
    const int other = rs_comm_rank() + (side == RS_TOP ? 1 : -1);
    const ptrdiff_t k = side == RS_TOP ? cells->nz - send : send - 1;
    for (int l = 0; l < diffusion->count; l++) {
        const ptrdiff_t size =
            diffusion->levels[l].plane * (ptrdiff_t)cells->bytes / (ptrdiff_t)sizeof(double);
        double *const values = (double *)diffusion->levels[l].arrays[which] + k * size;
        if (send)
            rs_comm_send(values, (size_t)size, other, LINE_TAG);
        else
            rs_comm_receive(values, (size_t)size, other, LINE_TAG);
    }
    rs_comm_wait();
}

/* Through all ranks, from the end `from`. Only the finest level is worth the threads. */
static void by_columns(const rs_diffusion *diffusion, rs_line_kernel *kernel, int from)
{
    const rs_cells *const cells = &diffusion->fluid->cells;
    hand_over(diffusion, RS_LINE_VALUE, from, false);
    for (int l = 0; l < diffusion->count; l++) {
        const ptrdiff_t vectors =
            diffusion->levels[l].plane * (ptrdiff_t)cells->bytes / RS_VECTOR_BYTES;
        if (l == 0)
            rs_mesh_share(&cells->mesh, vectors, take_part,
                          &(pass){.diffusion = diffusion, .kernel = kernel});
        else
            kernel(diffusion, l, 0, vectors);
    }
    hand_over(diffusion, RS_LINE_VALUE, 1 - from, true);
}

void rs_diffusion_prepare(const rs_diffusion *diffusion)
{
    const rs_line_kernels *const kernels = RS_REAL_PICK(rs_line, diffusion->fluid->cells.precision);
    by_planes(diffusion, kernels->coefficients);
    by_columns(diffusion, kernels->factor, RS_BOTTOM);
    hand_over(diffusion, RS_LINE_LINK, RS_BOTTOM, false);
    hand_over(diffusion, RS_LINE_LINK, RS_TOP, true);
}

void rs_diffusion_solve(const rs_diffusion *diffusion)
{
    const rs_line_kernels *const kernels = RS_REAL_PICK(rs_line, diffusion->fluid->cells.precision);
    by_planes(diffusion, kernels->sources);
    by_columns(diffusion, kernels->climb, RS_BOTTOM);
    by_columns(diffusion, kernels->descend, RS_TOP);
    by_planes(diffusion, kernels->spread);
}
