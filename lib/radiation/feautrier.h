/* One pair of oblique rays, in the frame in which they run straight up; for oblique.c.
 *
 * Along a column, Feautrier's u and v obey dv / dtau = S - u and du / dtau = -v, with u on the rows
 * and v on the faces. The tridiagonal system is eliminated in the form of Rybicki & Hummer (1991),
 * as a network: a sweep down reduces all that lies above a face to one source behind one
 * resistance, which is an optical depth. A sweep up then finds u - S = r v + e in each cell, and
 * takes the cell's gain from v. Nothing cancels, however thick or thin the gas, and what the cells
 * gain is what v loses. */
#ifndef RS_RADIATION_FEAUTRIER_H
#define RS_RADIATION_FEAUTRIER_H

#include "mesh/threads.h"
#include "radiation/fetched.h"
#include "radiation/oblique.h"

/* What a sweep down leaves in each cell: r, e, kappa rho, S, and the least kappa rho of the real
 * cells that it blends. */
enum { RS_FACTOR_R, RS_FACTOR_E, RS_FACTOR_K, RS_FACTOR_S, RS_FACTOR_LOWEST, RS_FACTORS };

/* What passes through a face: from above a resistance, a source as an offset and its base; v from
 * below, and v as it was at the bottom of the box. Each is a plane. */
enum { RS_FACE_RESISTANCE, RS_FACE_OFFSET, RS_FACE_BASE, RS_FACE_V, RS_FACE_FIRST_V, RS_FACES };

typedef struct {
    const rs_cells *cells;
    const rs_ray_job *job;
    const rs_angle *angle;
    const rs_shift *there, *back; /* by this rank's k */
    void *const *faces;
    bool vertical; /* no shift, so the sweep up adds the results itself */
    bool far;      /* the fields are too large for any cache */
    const rs_plane_stack
        *fetched; /* where the rows to be shifted lie on other ranks; otherwise NULL */
} rs_feautrier;

/* Neighbouring columns: a stretch of a plane's values, and where they keep their factors. */
typedef struct {
    ptrdiff_t begin, end;
    ptrdiff_t k0, k1;          /* the planes to sweep */
    void *factors[RS_FACTORS]; /* of the first column in plane 0 */
    ptrdiff_t stride;          /* between their planes */
} rs_bundle;

typedef struct {
    /* Sets the faces for the light at the top; and for that at the bottom, after a sweep down. */
    void (*enter_top)(const rs_feautrier *pair, const rs_bundle *bundle);
    void (*enter_bottom)(const rs_feautrier *pair, const rs_bundle *bundle);
    void (*down)(const rs_feautrier *pair, const rs_bundle *bundle);
    void (*up)(const rs_feautrier *pair, const rs_bundle *bundle);
    /* Shifts a plane back, and adds it to the results. Its context is the pair. */
    rs_plane_task *collect;
} rs_feautrier_kernels;

RS_REAL_DECLARE(const rs_feautrier_kernels, rs_feautrier);

/* Doubles that rs_feautrier_close needs for each column of the box. */
enum { RS_CLOSING_ROOM = 10 };

/* Closes the columns of a box that is periodic in z into rings, and sets the faces for the sweeps.
 * `factors` are fields after a sweep down; a column goes on above the top as the one `lap` away. */
void rs_feautrier_close(const rs_feautrier *pair, void *const factors[RS_FACTORS],
                        const ptrdiff_t lap[2], double *room);

#endif
