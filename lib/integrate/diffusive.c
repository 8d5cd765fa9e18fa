#include "integrate/diffusive.h"

#include "integrate/emission.h"
#include "mesh/comm.h"

/* Every cell must have this optical depth along each axis. Diffusion then errs by 1 / (3 tau^2). */
#define LEAST_DEPTH 10.0

/* It conducts short waves sideways faster than the rays do. So their rate must be under this part
 * of sound's, which keeps it stable at any step. */
#define MOST_SIDEWAYS 0.2

/* The paper's few rays conduct in their own way, and the implicit step of a fluid that stores E is
 * made for the rays. */
static bool may_diffuse(const rs_system *system)
{
    const rs_cells *const cells = &system->fluid.cells;
    return cells->nx > 1 && system->transport.angles.count > cells->mesh.dims &&
           rs_system_ray_job(system).ends[RS_BOTTOM].kind == RS_LIGHT_FLUX &&
           system->fluid.shear == NULL && system->coupling == NULL;
}

static bool diffuses(const rs_system *system, ptrdiff_t plane, double free_path)
{
    const rs_cells *const cells = &system->fluid.cells;
    const double *const d = cells->mesh.box.d, *const rates = rs_system_plane(system, plane);
    const double narrowest = d[RS_Y] > 0 ? fmin(d[RS_X], d[RS_Y]) : d[RS_X];
    return LEAST_DEPTH * free_path < fmin(narrowest, rs_cells_spacing(cells, plane)) &&
           rates[RS_PLANE_SIDEWAYS] < MOST_SIDEWAYS * rates[RS_PLANE_SIGNAL];
}

/* The rays end in the last plane that could diffuse, and never in the top one. */
ptrdiff_t rs_diffusive_planes(const rs_system *system, const double *found)
{
    const rs_cells *const cells = &system->fluid.cells;
    if (!may_diffuse(system))
        return 0;
    double above = 1; /* planes from the first that could not, to the top */
    for (ptrdiff_t k = cells->nz - 1; k >= 0; k--)
        if (!diffuses(system, cells->first + k, found[RS_EMITS * k + RS_EMIT_FREE_PATH]))
            above = (double)(cells->total - cells->first - k);
    rs_comm_max(&above, 1);
    return (ptrdiff_t)fmax((double)cells->total - above - 1, 0);
}
