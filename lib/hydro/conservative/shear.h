/* The sliding sides of a 3-D shearing box, and its orbital advection. */
#ifndef RS_HYDRO_CONSERVATIVE_SHEAR_H
#define RS_HYDRO_CONSERVATIVE_SHEAR_H

#include "hydro/conservative/stage.h"

/* The most rows that such a box may have. */
enum { RS_SHEAR_ROWS_MAX = 4096 };

/* Before a stage: fills the ghosts of the seams. */
void rs_shear_ghosts(const rs_stage_job *job);

/* After it: makes what left through one side the same as what entered through the other. */
void rs_shear_match(const rs_stage_job *job);

/* Carries the gas along y with the shear flow for a time, by whole cells and a remainder, so that
 * the flow sets no limit on the step (Masset 2000). */
void rs_shear_advect(const rs_fluid *fluid, double dt);

#endif
