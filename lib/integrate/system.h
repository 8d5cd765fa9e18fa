/* Gas and radiation together: the opacity and the emission that couple them, and in a column the
 * mixing length. Every rank makes each call. */
#ifndef RS_INTEGRATE_SYSTEM_H
#define RS_INTEGRATE_SYSTEM_H

#include "hydro/load.h"
#include "hydro/mixing_length.h"
#include "radiation/transport.h"

#include <math.h>

/* Fields that an evaluation uses and leaves. */
enum { RS_WORK_K, RS_WORK_KS, RS_WORK_WARMING, RS_WORK_SCRATCH, RS_WORKS = RS_WORK_SCRATCH + 2 };

/* The most bands whose fields are kept at once, which bounds the memory that bands add. */
enum { RS_BATCH_MAX = 3 };

/* What an evaluation finds of each plane: two means, and then maxima. Rates are per second. */
enum {
    RS_PLANE_DENSITY,
    RS_PLANE_ABSORPTION,   /* kappa rho, in the band where that is least */
    RS_PLANE_SIGNAL,       /* one over the step that sound and flow allow */
    RS_PLANE_GAMMA1,       /* a number */
    RS_PLANE_COOLING,      /* the decay of the shortest waves of T, as a cell's own part... */
    RS_PLANE_COUPLING,     /* ...and the part that each neighbour in z adds */
    RS_PLANE_SIDEWAYS,     /* the decay of the fastest waves that are long in z */
    RS_PLANE_HOTTEST,      /* the energy per gram */
    RS_PLANE_BARRIER,      /* one over that, in opaque cells whose opacity falls with T */
    RS_PLANE_STEEP,        /* d ln kappa / d ln T, as far as the cell is thin; a number */
    RS_PLANE_CHANGE,       /* of ln T, by radiation and heating */
    RS_PLANE_ACCELERATION, /* by radiation, in cm/s2; with gravity's, if the gas carries E */
    RS_PLANE_STRESS,       /* the mean heating by alpha on radiation's pressure */
    RS_PLANE_VALUES
};

/* The decay of the shortest waves of T in a plane. */
static inline double rs_plane_cooling(const double plane[RS_PLANE_VALUES])
{
    return plane[RS_PLANE_COOLING] + 2 * plane[RS_PLANE_COUPLING];
}

/* The faster of that and the rate at which S changes. */
static inline double rs_plane_stiffness(const double plane[RS_PLANE_VALUES])
{
    return fmax(rs_plane_cooling(plane), 4 * plane[RS_PLANE_CHANGE]);
}

/* A cell's own part of the decay: from 1/2 in thick gas, by 3/4 where half a cell has a depth of 1,
 * to 1 in thin gas. */
static inline double rs_plane_thinness(const double plane[RS_PLANE_VALUES])
{
    return plane[RS_PLANE_COOLING] > 0 ? plane[RS_PLANE_COOLING] / rs_plane_cooling(plane) : 1;
}

/* The gas's laws, and one table of them all. Owns them, unless stated. */
typedef struct {
    rs_eos *eos;
    const rs_opacity *opacity; /* NULL when the field `kappa` takes its place */
    rs_opacity *own_opacity;   /* that, unless it is the state's kept_law, which is borrowed */
    rs_bands *bands;           /* NULL when grey */
    rs_lookup own_lookup;      /* unless the common one serves */
} rs_matter;

/* Owns everything that it points to. */
typedef struct {
    rs_fluid fluid;
    rs_matter matter;
    rs_radiation_operator transport;
    bool radiation;
    bool each_stage; /* the rays run at every stage, not once a step */
    bool relaxes;    /* each evaluation makes the scattered light steady, for explicit heating */
    bool revisits;   /* the gas hardly changes, so that search starts from its last result */

    void *kappa;        /* a field fixed in place, for opacity = column */
    double *boost;      /* on the opacity, by plane of the box */
    double *sound_rate; /* that of courant.h, likewise */
    void **work;        /* RS_WORKS; the second register, where that can serve */
    void *spare;        /* for the rays */
    void **batched;     /* RS_WORK_K and RS_WORK_KS again, for all but the first of a batch */
    int batch;          /* of bands, that one pass over the gas serves */
    void **coupling;    /* the fields of coupling.h, if the fluid stores E; otherwise NULL */
    void **excess;      /* that of scattering.h for each band, if bands scatter; otherwise NULL */

    /* A run remembers these. */
    double held[2];       /* the intensity that enters at a `hold` boundary */
    double bottom_part;   /* of the flux, that enters an open bottom as radiation */
    bool accelerates;     /* the force of radiation is not negligible */
    bool energetic;       /* nor is its energy */
    rs_mixing_law mixing; /* in a column */

    /* rs_system_evaluate brings these up to date, and the fluid's sources. */
    double crossing[2];                    /* the mean upward flux of radiation through each end */
    double *planes;                        /* RS_PLANE_VALUES for each plane of the box */
    double band_parts[2][2][RS_BANDS_MAX]; /* at each end, of its light and of its flux */
    ptrdiff_t diffusive[RS_BANDS_MAX];     /* that of the rays, in each band */
    double *convection; /* in a column, the flux through each of its nz + 1 faces */
    double *waves;      /* with a magnetic field, those of alfven.h for each plane */
    bool fronts;        /* the opacity is multiplied by the next; see fronts.h */
    void *clearing;
} rs_system;

typedef struct {
    bool radiation, each_stage;
    bool implicit;  /* its steps are, as they must be for the gas to carry radiation's energy */
    bool may_carry; /* they will be if that energy matters */
    rs_precision precision;
    long threads; /* as for rs_mesh_init */
} rs_system_options;

/* Loads rank 0's `state`, which is on `box` or is a column to spread over it, and has its
 * boundaries chosen. The system is not yet evaluated. */
rs_status rs_system_create(const rs_state *state, const rs_box *box,
                           const rs_system_options *options, rs_system **system, rs_error *err);

/* Accepts NULL. */
void rs_system_free(rs_system *system);

/* Whether radiation's energy matters: as the header remembers, or as the outline's mean gas has it,
 * with its kappa. */
rs_status rs_system_weigh_energy(rs_system *system, const rs_outline *outline, rs_error *err);

/* Takes up what a run remembers from the outline's header, and derives from its mean gas what that
 * lacks; and sets the keys from which rs_system_create goes on to the same bits. */
rs_status rs_system_recall(rs_system *system, const rs_outline *outline, rs_error *err);
rs_status rs_system_record(const rs_system *system, rs_header *header, rs_error *err);

/* Solves the transfer for the variables `u`, and sums up each plane. `flux` is a field that
 * receives F_rad, or NULL. */
void rs_system_evaluate(rs_system *system, void *const u[RS_VARIABLES], void *flux);

/* Gives gas that has no E its steady light. */
void rs_system_light(rs_system *system);

/* Midway through a step of coupling.h: the same but for the force, and with the old colour of the
 * light and the old convective flux. Gas with a new density and an old T has no true entropy. */
void rs_system_reheat(rs_system *system, void *const u[RS_VARIABLES]);

/* Evaluates the force alone, for the half kick that ends a step of coupling.h. What the radiation
 * stored in that step is missing from the source function, which is radiation's drag on the gas. It
 * is counted twice here, since the next step's first half will not know of it. */
void rs_system_drag(rs_system *system, double dt);

/* Per area, of an evaluated system: its mass, and its heating by alpha on radiation's pressure. */
double rs_system_mass(const rs_system *system);
double rs_system_stress(const rs_system *system);

/* The fluid's `trapping`, in a plane whose means are found. */
double rs_system_trapping(const rs_system *system, ptrdiff_t plane);

/* The heating of gas over kappa rho (J - S): 4 pi, but for the paper's rays. */
double rs_system_exchange(const rs_system *system);

/* A job for the rays, with the work fields and the boundaries filled in. */
rs_ray_job rs_system_ray_job(const rs_system *system);

/* The grey opacity at index `at`, without its boost, as the kernels have it. */
double rs_system_kappa(const rs_system *system, ptrdiff_t at, double rho, double e);

static inline double *rs_system_plane(const rs_system *system, ptrdiff_t plane)
{
    return system->planes + RS_PLANE_VALUES * plane;
}

/* What an imposed flux lets in at the bottom. */
static inline double rs_system_bottom_flux(const rs_system *system)
{
    return system->fluid.physics.flux * (rs_fluid_open(&system->fluid) ? system->bottom_part : 1);
}

/* Whether a step solves the transfer at every stage. The mixing length is too stiff for that. */
static inline bool rs_system_stagewise(const rs_system *system)
{
    return system->each_stage && system->mixing.coefficient == 0;
}

static inline bool rs_system_accelerated(const rs_system *system)
{
    return system->fluid.carries ||
           (system->radiation && system->fluid.physics.radiation_pressure && system->accelerates);
}

/* Whether radiation leaves through the bottom too, as from a whole disc. */
static inline bool rs_system_two_faced(const rs_system *system)
{
    return system->fluid.physics.ray_bc[RS_BOTTOM] == RS_RAY_DARK;
}

#endif
