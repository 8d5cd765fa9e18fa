/* Eddington's approximation to the problem of implicit.h; for radiation/implicit* and eddington*.
 *
 * With the gas eliminated, the mean intensity obeys g J - div(grad J / 3 kappa rho) = s. This is
 * solved exactly along each column. As a preconditioner the neighbouring columns count as dark, and
 * the same is done for bundles of 4, 16, ... columns to a side, up to the whole box. The results
 * are added: each grid supplies the waves that are too long for the one before (Bramble, Pasciak &
 * Xu 1990). */
#ifndef RS_RADIATION_EDDINGTON_H
#define RS_RADIATION_EDDINGTON_H

#include "radiation/implicit.h"

enum { RS_GRIDS_MAX = 12, RS_COARSENING = RS_STRIP };

/* Per area: g; the conductance of a cell along z, and to its sides; s and then J; and scratch. */
enum { RS_LINE_SINK, RS_LINE_ALONG, RS_LINE_SIDE, RS_LINE_VALUE, RS_LINE_FACTOR, RS_LINE_ARRAYS };

/* The elimination carries the gas above as one sink and one source, behind a resistance. The
 * substitution carries J. */
enum { RS_CARRY_SINK, RS_CARRY_SOURCE, RS_CARRY_RESISTANCE, RS_CARRY_J, RS_CARRIES };

/* Where y is split, the finest grid has this rank's rows, and the others have them all. The finest
 * lies in the fields of the rays, which are free between their uses, and is filled for each solve.
 */
typedef struct {
    ptrdiff_t nx, ny, pitch, plane;
    void *arrays[RS_LINE_ARRAYS];
    void *carries[RS_CARRIES]; /* single planes */
} rs_line_grid;

/* Fields of the conjugate gradients: the residual, the preconditioner's guess from it, the search
 * direction, and (C - L) on that. */
enum { RS_CG_RESIDUAL, RS_CG_GUESS, RS_CG_SEARCH, RS_CG_IMAGE, RS_CG_FIELDS };

struct rs_eddington {
    const rs_cells *cells;
    const rs_angles *angles;
    int count;
    rs_line_grid grids[RS_GRIDS_MAX];
    void *cg[RS_CG_FIELDS]; /* all but the residual are borrowed */
    double *planes;         /* room for sums over each plane */
};

/* One use of it, on the grids from `finest` to `coarsest`. A single grid has no sideways loss, and
 * so conserves energy. */
typedef struct {
    const rs_eddington *eddington;
    const rs_implicit_problem *problem;
    int finest, coarsest;
    bool prepared; /* the coarser grids have their coefficients */
    bool drifts;   /* corrects a solution for its drift, on the finest grid alone */
    int grid;      /* of a sweep */
    double factor; /* of a kernel of the conjugate gradients */
} rs_line_job;

/* Borrows the fields of a problem's rays and its room, for one solve. */
void rs_eddington_borrow(rs_eddington *eddington, const rs_implicit_problem *problem);

/* When iterating, from the residual to the guess; otherwise from d to x and the heating. On a
 * single grid, adds the flux through each end to `crossing`. */
void rs_eddington_solve(const rs_line_job *job, double crossing[2]);

/* The kernels. One that gives numbers leaves them as mesh/sums.h has them. */
typedef void rs_plane_kernel(const rs_line_job *job, ptrdiff_t k);

/* Two scalar products, and the largest guess / S. */
enum { RS_CG_WITH_RESIDUAL, RS_CG_WITH_IMAGE, RS_CG_LARGEST, RS_CG_SUMS };

typedef struct {
    /* Fills the finest grid and this rank's rows of the next; `coarsen` sums that onward. */
    rs_plane_kernel *pose;
    rs_plane_kernel *spread; /* from J on all grids to the result */
    void (*coarsen)(const rs_line_job *job, int array, ptrdiff_t k);
    /* Take the vectors from `begin` to `end` of a plane, through this rank's planes. */
    void (*eliminate)(const rs_line_job *job, ptrdiff_t begin, ptrdiff_t end);
    void (*substitute)(const rs_line_job *job, ptrdiff_t begin, ptrdiff_t end);

    rs_plane_kernel *begin;  /* from x = 0 */
    rs_plane_kernel *weigh;  /* gives those numbers for the guess */
    rs_plane_kernel *turn;   /* search = guess + factor search, and clears the image */
    rs_plane_kernel *close;  /* completes the image; gives the products with the search */
    rs_plane_kernel *go;     /* moves x by factor search */
    rs_plane_kernel *finish; /* moves x by the guess */
} rs_line_kernels;

RS_REAL_DECLARE(const rs_line_kernels, rs_line);

/* The first of the arrays up to RS_LINE_VALUE that the coarser grids still need. */
static inline int rs_line_first_needed(const rs_line_job *job)
{
    return job->prepared ? RS_LINE_VALUE : RS_LINE_SINK;
}

void rs_eddington_pass(const rs_line_job *job, rs_plane_kernel *kernel);

#endif
