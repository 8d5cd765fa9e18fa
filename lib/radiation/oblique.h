/* Transfer whose heating is a difference of fluxes. Every rank makes each call.
 *
 * For each pair of rays the planes are shifted sideways, so that the rays run straight up. Each
 * column is then solved in Feautrier's variables u and v, the mean and half the difference of the
 * two intensities, and its heating is shifted back by the transpose of the same weights. */
#ifndef RS_RADIATION_OBLIQUE_H
#define RS_RADIATION_OBLIQUE_H

#include "mesh/cells.h"
#include "radiation/angles.h"

/* What enters at an end. */
typedef enum {
    RS_LIGHT_GIVEN,  /* the intensity `level` + 3 mu `flux` / 4 pi */
    RS_LIGHT_LOCAL,  /* the same, with the local source function for `level` */
    RS_LIGHT_FLUX,   /* whatever makes the upward flux `flux`; a mirror has none */
    RS_LIGHT_WRAPPED /* what leaves the other end */
} rs_light_kind;

typedef struct {
    rs_light_kind kind;
    double level, flux;
    bool fed; /* a flux that need not be radiation's, and so is left out of the end row's F */
} rs_light;

/* Fields of the cells. The results are added to what is there. */
typedef struct {
    void *k, *ks; /* kappa rho, and that times the source function */
    void *scratch[2];
    rs_light ends[2];
    /* So many planes at the bottom are so opaque that diffusion may take the place of the rays.
     * They need a bottom of RS_LIGHT_FLUX, and sides that do not slide. */
    ptrdiff_t diffusive;
    ptrdiff_t slide; /* rows by which a shearing box has slid: f(x + Lx, y) = f(x, y + slide dy) */
    /* A cell that is thin over two columns emits its own S, and not that of the shifted plane. If
     * this is not 0, so does one that is thin over so many rows. */
    double reach;
    void *heat;      /* erg/cm3/s */
    void *flux;      /* upward, or NULL */
    void *force[3];  /* kappa rho F; each may be NULL */
    bool unweighted; /* `force` gets F alone, for the caller to weigh */
    void *spare;     /* more scratch, if there is a flux or a force */
} rs_ray_job;

typedef struct rs_oblique rs_oblique;

/* Borrows the angles, and the cells, which must outlive it. Needs freeing either way. */
rs_status rs_oblique_create(rs_cells *cells, const rs_angles *angles, rs_oblique **made,
                            rs_error *err);
void rs_oblique_free(const rs_oblique *rays);

/* Adds the mean upward flux through each end to `crossing`, on the ranks that hold that end. */
void rs_oblique_solve(rs_oblique *rays, const rs_ray_job *job, double crossing[2]);

#endif
