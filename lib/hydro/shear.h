/* The sliding sides of a 3-D shearing box, and its orbital advection. Every rank makes each call.
 */
#ifndef RS_HYDRO_SHEAR_H
#define RS_HYDRO_SHEAR_H

#include "hydro/stage.h"
#include "mesh/rows.h"

/* A row of the ghosts has RS_SEAM_GHOSTS for each variable, those of the low side first. */
enum { RS_SEAM_GHOSTS = 2 * RS_GHOSTS };

/* Owns all that it points to. */
struct rs_shear {
    rs_plane_stack
        ghosts; /* from the lowest ghost plane, and for a row or two beyond this rank's */
    rs_plane_stack excess; /* of each variable's flux through the high side, over the low one's */
    double *partials;      /* for its sums, while the cells' own are the stage's */
    rs_plane_stack moved;  /* by whole rows; a plane for each thread, or all where y is split */
    rs_row_segment *segments;
    void *parts, *wholes, *positive; /* by column */

    /* With a magnetic field. */
    rs_plane_stack masses;       /* the density, moved likewise */
    rs_plane_stack field_ghosts; /* as `ghosts`, for two rows beyond */
    rs_plane_stack emf_ghosts;   /* likewise Ey and Ez on the high side, for one */
    rs_plane_stack seam, passed; /* two columns on one side, and as they lie from the other */
};

/* NULL when memory is short. Freeing accepts NULL. */
rs_shear *rs_shear_create(const rs_cells *cells, bool magnetic);
void rs_shear_free(const rs_cells *cells, rs_shear *shear);

/* The rows by which each column gains on the one before it, in a time. */
static inline double rs_shear_rows(const rs_fluid *fluid, double dt)
{
    const double *const d = fluid->cells.mesh.box.d;
    return -fluid->physics.shear * fluid->physics.omega * d[RS_X] * dt / d[RS_Y];
}

/* Before a stage: fills the ghosts. */
void rs_shear_ghosts(const rs_stage_job *job);

/* After it: makes what left through one side the same as what entered through the other. */
void rs_shear_match(const rs_stage_job *job);

/* Carries the gas and its field along y with the shear flow for a time, by whole cells and a
 * remainder, so that the flow sets no limit on the step (Masset 2000). With `sources`, those go
 * along.
 */
void rs_shear_advect(const rs_fluid *fluid, double dt, bool sources);

/* For the kernel: moves each column on by its part of a row, with the same sum. It reads four rows
 * before those that it makes, and three after. A column that is `positive` stays so. */
typedef struct {
    void *from;
    const void *parts, *wholes, *positive;
    /* NULL, or the density that goes with `from`. Each gram then takes its own value along, so that
     * thin gas beside dense keeps its speed. `from` is overwritten. */
    const void *masses;
    void *to;
    double crossing; /* as in carriage.h */
    ptrdiff_t from_pitch, to_pitch, columns, rows;
} rs_remap_job;

typedef void rs_remap_kernel(const rs_remap_job *job);
RS_REAL_DECLARE(rs_remap_kernel, rs_remap);

#endif
