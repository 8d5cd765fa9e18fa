/* The gas of a static model, and how it shares a flux between radiation and convection. */
#ifndef RS_MODEL_MEDIUM_H
#define RS_MODEL_MEDIUM_H

#include "gas/eos.h"
#include "hydro/mixing_length.h"
#include "opacity/opacity.h"
#include "state/defaults.h"
#include "state/state.h"

/* In K. Dust forms in a cooler photosphere; in a star it settles into clouds, which ours cannot. */
#define RS_COOLEST_PHOTOSPHERE 2500.0

/* The part of a star's radius that a plane-parallel layer may span. */
#define RS_THICKEST_FLAT 0.25

typedef enum { RS_CONVECTION_NONE, RS_CONVECTION_ADIABATIC, RS_CONVECTION_MLT } rs_convection_kind;

typedef struct {
    rs_convection_kind kind;
    double iota, xi;
    double length; /* the mixing length over Hp; unless it is positive, iota and xi hold */
} rs_convection;

extern const rs_group rs_convection_group;

/* A model's own. A star that names none gets the usual one, and a disc none. */
rs_status rs_convection_of(const rs_state *state, rs_convection *convection, rs_error *err);

/* Between rows the adiabatic gradient is that of a very efficient law, with this iota. */
rs_mixing_law rs_convection_law(const rs_convection *convection, double adiabatic_iota);

/* Owns the equation of state and the opacity. */
typedef struct {
    rs_physics physics;
    rs_convection convection;
    rs_eos *eos;
    rs_opacity *opacity;
    bool calibrated; /* the model is to choose the mixing length */
} rs_medium;

/* Takes the physics and convection settings from `given`. Needs freeing only on success. */
rs_status rs_medium_create(const rs_header *given, rs_medium *medium, rs_error *err);
void rs_medium_free(rs_medium *medium);

/* Sets those settings in a table's header. */
rs_status rs_medium_record(const rs_medium *medium, rs_header *header, rs_error *err);

typedef struct {
    double lnrho, lnt, rho;
    rs_thermo thermo; /* but for its entropy */
    rs_kappa plain;   /* the law's own opacity */
    double kappa;     /* with the boost */
} rs_parcel;

rs_parcel rs_medium_at(const rs_medium *medium, double lnp, double lnt, double tau_plain);

/* Fails, with the place, where the parcel lies outside the opacity table. */
rs_status rs_medium_check(const rs_medium *medium, const rs_parcel *gas, double z, rs_error *err);

/* Gradients are d ln T / d ln P. P includes a T^4 / 3 if the physics has radiation's energy. */
double rs_parcel_nabla_ad(const rs_physics *physics, const rs_parcel *gas);

/* That gradient, from the one against the gas pressure. */
double rs_parcel_nabla(const rs_physics *physics, const rs_parcel *gas, double nabla_gas);

typedef struct {
    double nabla, nabla_rad;
    double nabla_gas; /* against the gas pressure; negative where that falls inward */
    double radiative; /* the part of the flux that radiation carries */
    double g_eff;     /* gravity less the force of that part */
    bool convective;
} rs_transport;

/* `intensity` is the mean intensity J, which is sigma T^4 / pi where nothing heats the gas. */
rs_transport rs_medium_transport(const rs_medium *medium, const rs_parcel *gas, double intensity,
                                 double flux, double gravity);

#endif
