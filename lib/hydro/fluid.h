/* The gas of the conservative scheme, on its mesh. Of radiation it knows only the energy that it
 * carries along. Every rank makes each call. */
#ifndef RS_HYDRO_FLUID_H
#define RS_HYDRO_FLUID_H

#include "hydro/lookup.h"
#include "mesh/workload.h"

/* Per volume. The momenta have the places of RS_UX, RS_UY and RS_UZ. The energy is thermal and
 * kinetic; in a shearing box, momentum and energy leave out the shear flow. After the gas's own
 * comes radiation's E = 4 pi J / c, in the frame of the gas, which is NULL unless it is needed. */
enum { RS_RHO, RS_HEAT_AND_MOTION, RS_MOMENTUM, RS_RADIATION = RS_VARIABLES, RS_CARRIED };

/* The gas beyond the open ends, which a run remembers beside its fields. */
typedef struct {
    double pressure[2];
    double overhead[2]; /* rho / p and rho e / p over the top */
} rs_surroundings;

/* Gas at an open bottom's pressure and entropy. */
typedef struct {
    double rho, heat, gamma1; /* heat is rho e */
    double cp, t, radiation;  /* the last is a T^4 */
} rs_inflow;

/* The magnetic field, in gauss. Its energy is no part of the gas's, which gains J . E in each
 * stage; so nothing else needs the field to find the heat, and no digits are lost where beta is
 * small. */
typedef struct {
    void **b;            /* on faces */
    void **staged;       /* the same, after a stage */
    void **emf;          /* on edges: dB/dt = -curl E */
    double beyond[2][3]; /* the uniform field outside the RS_BOTTOM and the RS_TOP */
    double limit;        /* of the Alfven speed, or INFINITY */
    double *rows;        /* room for one for each thread */
} rs_magnetic_field;

typedef struct rs_stager rs_stager;
typedef struct rs_shear rs_shear;

/* Its fields belong to its cells. It must stay where it was made. */
typedef struct {
    rs_cells cells;
    rs_physics physics; /* with its boundaries chosen */
    const rs_eos *eos;  /* borrowed, as is its table */
    rs_lookup *lookup;

    double time;
    bool scatters; /* so that E is needed, as the light to be scattered */
    bool carries;  /* E counts as energy, moves with the gas and does work on it */
    bool magnetic;
    void **u;            /* RS_CARRIED */
    void **registers[2]; /* the same, for the stages of a step; scratch between steps */
    rs_magnetic_field field;
    rs_surroundings surroundings;
    rs_inflow inflow;

    /* Sources that are given to it, each NULL where there is none. */
    void *heat; /* per volume */
    void *acceleration[3];
    double *trapping; /* (4/3) kappa dx / c by plane of the box, for gas_sound_with_radiation */

    rs_stager *stager;
    rs_workload *workload; /* of the stages */
    rs_shear *shear;       /* NULL unless the sides slide */
    double *tallies;       /* room for RS_PARTIALS for each plane of the box */
} rs_fluid;

/* Makes the fields of a fluid whose cells, physics, gas, time and three flags are set. Needs
 * freeing either way, which frees the cells too. */
rs_status rs_fluid_allocate(rs_fluid *fluid, rs_error *err);
void rs_fluid_free(rs_fluid *fluid);

/* Between steps, moves the gas to other ranks if that would balance their work. No result depends
 * on that. The sources are lost. */
void rs_fluid_balance(rs_fluid *fluid);

/* The header's keys for what a run remembers, and for its precision. */
#define RS_WALL_KEY "wall-state"
#define RS_MIXING_KEY "column-model"
#define RS_PRECISION_KEY "precision"

/* Finds `inflow` again, after a change of its pressure or entropy. */
void rs_fluid_renew_inflow(rs_fluid *fluid);

/* How many of `u` the stages evolve, and how many there are. */
static inline int rs_fluid_evolved(const rs_fluid *fluid)
{
    return fluid->carries ? RS_CARRIED : RS_VARIABLES;
}

static inline int rs_fluid_stored(const rs_fluid *fluid)
{
    return fluid->carries || fluid->scatters ? RS_CARRIED : RS_VARIABLES;
}

static inline bool rs_fluid_open(const rs_fluid *fluid)
{
    return fluid->cells.ends[RS_BOTTOM] == RS_END_OPEN;
}

/* The rows by which the sides of a shearing box have slid, from 0 to ny. */
double rs_fluid_slide(const rs_fluid *fluid);

/* The prescribed heating of this rank's plane k. A cell that z-heat cuts gets its share. */
double rs_fluid_heating(const rs_fluid *fluid, ptrdiff_t k);

/* The least energy per gram in that plane: gas so cold has a scale height far below a cell. */
double rs_fluid_coldest(const rs_fluid *fluid, ptrdiff_t k);

/* The spacing in z that a stencil sees at a plane of the box, on a wall too. */
static inline double rs_cells_spacing(const rs_cells *cells, ptrdiff_t plane)
{
    const rs_zlevel *const level = &cells->levels[plane];
    return level->below > 0 && level->above > 0 ? level->width : 2 * level->width;
}

#define EACH_CELL_OF_STRIP(cells, k, strip, at)                                                    \
    for (ptrdiff_t row_ = RS_STRIP * (strip); row_ < rs_cells_strip_end(cells, strip); row_++)     \
        for (ptrdiff_t at = rs_cells_at(cells, 0, row_, k), end_ = at + (cells)->nx; at < end_;    \
             at++)
#define EACH_CELL(cells, k, at)                                                                    \
    for (ptrdiff_t row_ = 0; row_ < (cells)->ny; row_++)                                           \
        for (ptrdiff_t at = rs_cells_at(cells, 0, row_, k), end_ = at + (cells)->nx; at < end_;    \
             at++)

#endif
