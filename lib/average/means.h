/* Horizontal means of a state, plane by plane. */
#ifndef RS_AVERAGE_MEANS_H
#define RS_AVERAGE_MEANS_H

#include "average/radiation.h"

/* Each may be averaged again over time. A prime is the departure from the horizontal mean. */
typedef enum {
    RS_MEAN_RHO,
    RS_MEAN_T,
    RS_MEAN_P,
    RS_MEAN_S,
    RS_MEAN_CP,
    RS_MEAN_ENERGY,  /* rho e, and E where radiation has energy */
    RS_MEAN_VISCOUS, /* alpha's heating, and with a field the work of the shear on the stresses */
    RS_MEAN_SPEED2,  /* u^2 */
    RS_MEAN_S_VARIANCE, /* s'^2 */
    RS_MEAN_MASS_FLUX,  /* rho u_z */
    RS_MEAN_ENTHALPY,   /* (rho u_z)' h' */
    RS_MEAN_KINETIC,    /* rho u_z u^2 / 2 */
    RS_MEAN_ADVECTED,   /* (4/3) E u_z, less what the mean mass flux carries */
    RS_MEAN_RADIATIVE,
    RS_MEAN_MIXING, /* the flux that a column carries by mixing length */
    RS_MEAN_TAU,
    RS_MEAN_TAU_TYPICAL,   /* the geometric mean */
    RS_MEAN_UZ2,           /* u_z^2 */
    RS_MEAN_MOMENTUM_FLUX, /* rho u_z^2, less what the mean mass flux carries */
    RS_MEAN_UPFLOW,        /* rho u_z, where that is positive */
    RS_MEAN_UPFLOW_S,      /* that times s */
    RS_MEAN_BX,            /* the rest only with a field */
    RS_MEAN_BY,
    RS_MEAN_BZ,
    RS_MEAN_B2,
    RS_MEAN_BZ2,
    RS_MEAN_POYNTING, /* -((u x B) x B)_z / 4 pi */
    RS_MEAN_MAXWELL,  /* -B_x B_y / 4 pi */
    RS_MEAN_REYNOLDS, /* rho u_x u_y */
    RS_MEAN_ALPHA_P,  /* the pressure that alpha multiplies */
    RS_MEANS
} rs_mean;

typedef struct {
    double of[RS_MEANS];
} rs_plane_means;

/* Fills one entry for each height. F_rad comes from solving the transfer if the state has none that
 * belongs to it, or with `recompute`. `radiation`
 * keeps the opacities from one state to the next. */
rs_status rs_means_take(rs_radiation *radiation, const rs_state *state, bool recompute,
                        rs_plane_means *means, rs_error *err);

#endif
