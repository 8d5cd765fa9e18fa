/* What a run of Athena++ says of its units, its physics and its step. */
#ifndef RS_FOREIGN_ATHENA_DESCRIBE_H
#define RS_FOREIGN_ATHENA_DESCRIBE_H

#include "foreign/athena/mesh.h"

typedef struct {
    rs_athena_history history;
    bool radiates;
    double length, density, velocity; /* the code's units, in cgs */
    double temperature, mu;           /* that of p / rho, and the gas's molecular weight */
    double gamma;                     /* 1 for isothermal gas, */
    double sound;                     /* which has this speed, in the code's units */
    double omega, shear;              /* of a 3-D shearing box, in those units; or 0 */
    bool holds_shear;                 /* the output's velocities include the shear flow */
} rs_athena_physics;

/* Notes in the source's header what had to be assumed. */
rs_status rs_athena_find_physics(const rs_athena_run *run, const rs_athena_mesh *mesh,
                                 rs_source *source, rs_athena_physics *physics, rs_error *err);

/* Sets the header's gas, gravity, opacity and boundaries. */
rs_status rs_athena_describe(const rs_athena_run *run, const rs_athena_mesh *mesh,
                             const rs_athena_physics *physics, rs_source *source, rs_error *err);

/* Sets RS_ATHENA_SETTINGS, the logged step, and what the audit does not model. */
rs_status rs_athena_describe_steps(const rs_athena_run *run, const rs_athena_mesh *mesh,
                                   const rs_athena_physics *physics, rs_header *header,
                                   rs_error *err);

static inline bool rs_athena_has_opacity(const rs_athena_mesh *mesh)
{
    return mesh->has[RS_ATHENA_SCATTERING] && mesh->has[RS_ATHENA_ABSORPTION] && !mesh->groups;
}

/* A state needs some opacity, even where the run has none; in cm2/g. */
#define RS_ATHENA_LEAST_KAPPA 1e-30

#endif
