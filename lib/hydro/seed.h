/* Setting a fluid in motion. The result depends on no split of the grid. Its heat is kept. */
#ifndef RS_HYDRO_SEED_H
#define RS_HYDRO_SEED_H

#include "hydro/fluid.h"

/* Adds Gaussian noise to each velocity along the grid, as rs_load_noise does. */
void rs_fluid_noise(const rs_fluid *fluid, double speed, long seed);

/* Lengths are in cm. */
typedef struct {
    double middle, reach; /* the height of the rolls, and half their thickness */
    double wavelength;
    double least_scale; /* of the density, where more than the gas pressure holds it up; or 0 */
    double mach;        /* their vertical speed, by the sound speed of the gas */
    double noise;       /* if above 0, noise of this speed takes their place */
    /* Unless 0, the points in x and y of a wider box of the same cells. Each plane then gets no
     * true flow, but that box's greatest and mean speeds, and so its time step. For one rank only.
     */
    size_t wide[2];
} rs_rolls;

/* Makes the box, which has these rolls, one of a few columns that stands for it in that way. */
void rs_rolls_narrow(rs_rolls *shape, rs_box *box);

/* Adds random rolls to a column that was spread sideways, so that convection need not grow from the
 * grid's scale. */
rs_status rs_fluid_rolls(const rs_fluid *fluid, const rs_rolls *shape, long seed, rs_error *err);

#endif
