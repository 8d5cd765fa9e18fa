/* What a run of the Pencil Code says of itself, as the header of a table. */
#ifndef RS_FOREIGN_PENCIL_DESCRIBE_H
#define RS_FOREIGN_PENCIL_DESCRIBE_H

#include "foreign/pencil/snapshot.h"

/* A state's z is the last of the code's axes that is in use, and its x the first of the others. */
typedef struct {
    int dims;
    int of[3];                  /* the code's axis for our x, y and z */
    rs_pencil_variable thermal; /* the variable that holds the heat */
} rs_pencil_frame;

/* The time, gravity, rotation, heating, viscosity, boundaries and rays. */
rs_status rs_pencil_describe_physics(const rs_pencil_snapshot *snapshot,
                                     const rs_pencil_frame *frame, rs_header *header,
                                     rs_error *err);

/* Sets RS_PENCIL_SETTINGS, and notes the terms that radstep does not evolve. */
rs_status rs_pencil_describe_steps(const rs_pencil_snapshot *snapshot, const rs_pencil_frame *frame,
                                   rs_header *header, rs_error *err);

/* The coefficients that are switched on, in code units. */
double rs_pencil_viscosity(rs_pencil_run *run);
double rs_pencil_resistivity(rs_pencil_run *run);
double rs_pencil_shock_viscosity(rs_pencil_run *run);

bool rs_pencil_radiates(const rs_pencil_run *run);
bool rs_pencil_has_highorder_shock(const rs_pencil_run *run);

/* Whether it has a magnetic field, as a potential or itself. */
bool rs_pencil_has_field(const rs_pencil_snapshot *snapshot);

/* Omega, in code units. */
double rs_pencil_rotation(rs_pencil_run *run);

/* 1 if rays step along the code's axis, and otherwise 0. */
int rs_pencil_ray_step(rs_pencil_run *run, int axis);

#endif
