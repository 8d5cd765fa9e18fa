/* The physics and scheme settings, which travel in table headers. */
#ifndef RS_PHYSICS_PHYSICS_H
#define RS_PHYSICS_PHYSICS_H

#include "base/settings.h"
#include "physics/composition.h"

enum { RS_BOTTOM, RS_TOP };

typedef enum { RS_EOS_UNSET = RS_UNSET, RS_EOS_IDEAL, RS_EOS_SAHA, RS_EOS_MIXTURE } rs_eos_kind;

typedef enum {
    RS_PHYSICS_UNSET = RS_UNSET, /* until rs_physics_resolve has chosen */
    RS_PHYSICS_PAPER,
    RS_PHYSICS_REALISTIC
} rs_physics_kind;

/* The `opacity` setting that is computed from the gas's absorbers. */
#define RS_OPACITY_CONTINUUM "continuum"

/* The `lines` setting that leaves it without lines. */
#define RS_LINES_NONE "none"

typedef enum {
    RS_BC_UNSET = RS_UNSET,
    RS_BC_EVEN,     /* s */
    RS_BC_ODD,      /* a2 */
    RS_BC_PARABOLA, /* e2 */
    RS_BC_PERIODIC, /* p */
    RS_BC_OPEN
} rs_bc;

typedef enum {
    RS_RAY_UNSET = RS_UNSET,
    RS_RAY_DARK,       /* 0 */
    RS_RAY_SOURCE,     /* S */
    RS_RAY_PLUS_FLUX,  /* S+F */
    RS_RAY_MINUS_FLUX, /* S-F */
    RS_RAY_HOLD,
    RS_RAY_MIRROR,
    RS_RAY_PERIODIC,
    RS_RAY_FLUX /* F */
} rs_ray_bc;

typedef enum { RS_ALPHA_GAS, RS_ALPHA_TOTAL } rs_alpha_pressure;

typedef enum { RS_WEIGHTS_MOMENTS, RS_WEIGHTS_EQUAL } rs_weights;

typedef enum {
    RS_SCHEME_UNSET = RS_UNSET, /* as auto */
    RS_SCHEME_AUTO,
    RS_SCHEME_CENTRED,
    RS_SCHEME_CONSERVATIVE
} rs_scheme_kind;

typedef struct {
    rs_physics_kind defaults; /* the setting `physics` */
    rs_eos_kind eos;
    double mu, gamma;        /* of the ideal gas */
    double hydrogen, metals; /* mass fractions; NAN unless given */
    double feh;              /* [Fe/H]; NAN unless given. rs_physics_resolve sets `metals` by it */
    double alpha_fe;         /* [alpha/Fe] */
    char opacity[RS_TEXT_MAX];
    char
        lines[RS_TEXT_MAX]; /* of the continuum: "" for the built-in ones, none, or a list's path */
    double scattering;      /* the part of an idealised opacity that scatters */
    double opacity_boost, boost_tau;
    double g, omega, shear;
    bool coriolis; /* also without shear */
    double flux, heating;
    double z_heat;                    /* 0 heats every height */
    double alpha;                     /* heats by (3/2) alpha omega p */
    rs_alpha_pressure alpha_pressure; /* which p that is */
    double irradiation;               /* K, of the light that falls on a disc */
    bool radiation_pressure;
    bool radiation_energy; /* its energy, pressure and advection; implies radiation_pressure */
    double c_light;
    double nu, shock;
    double eta;          /* magnetic diffusivity */
    double alfven_limit; /* NAN: chosen by the run */
    bool upwind;
    double sponge;      /* depth of the layer at each outer wall */
    double sponge_rate; /* of damping, on the wall */
    double t_floor, rho_floor;
    rs_bc bc[2];
    rs_ray_bc ray_bc[2];
    long rays; /* RS_UNSET: two per dimension */
    rs_weights weights;
    long angles; /* RS_UNSET: the ray set */
    rs_scheme_kind scheme;
    long bands;            /* RS_UNSET: grey, or those of a band table */
    double inflow_entropy; /* of gas that enters an open bottom; NAN: the model's */
    double ray_turn;       /* of oblique rays about the vertical, in degrees; NAN: none */
} rs_physics;

extern const rs_group rs_physics_group;

static inline rs_composition rs_physics_composition(const rs_physics *physics)
{
    return (rs_composition){
        .hydrogen = physics->hydrogen, .metals = physics->metals, .alpha_fe = physics->alpha_fe};
}

/* The remedy for a request that the centred scheme cannot meet. */
#define RS_LEAVE_CENTRED "give --scheme conservative, and none of --shock, --upwind and --weights"

/* Whether the centred scheme has a set of that many rays. */
bool rs_physics_lattice_rays(const rs_physics *physics);

/* Refuses values that contradict each other. */
rs_status rs_physics_check(const rs_physics *physics, rs_error *err);

/* Chooses the boundaries that are unset, for a box whose bottom is at z_min, and checks them. */
rs_status rs_physics_choose_boundaries(rs_physics *physics, double z_min, rs_error *err);

/* Downward acceleration. A box that is periodic in z has no tidal part. */
double rs_physics_gravity(const rs_physics *physics, double z);

/* Its potential, which is zero at z = 0. */
double rs_physics_potential(const rs_physics *physics, double z);

/* The prescribed heating in erg/cm3/s, without alpha's. */
double rs_physics_heating(const rs_physics *physics, double z);

/* The pressure that alpha multiplies. */
static inline double rs_physics_alpha_pressure(const rs_physics *physics, double p_gas,
                                               double p_rad)
{
    return physics->alpha_pressure == RS_ALPHA_TOTAL ? p_gas + p_rad : p_gas;
}

/* The heating of Shakura & Sunyaev (1973) in a Keplerian disc, (3/2) alpha Omega p. */
static inline double rs_physics_alpha_heating(const rs_physics *physics, double p)
{
    return 1.5 * physics->alpha * physics->omega * p;
}

/* The factor on the opacity where the optical depth, without the boost, is tau. */
double rs_physics_boost(const rs_physics *physics, double tau);

/* Whether the boost's settings are those that `header` records, so that a stored profile holds. */
bool rs_physics_same_boost(const rs_physics *physics, const rs_header *header);

#endif
