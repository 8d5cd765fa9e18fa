/* The vertical structure of a disc, integrated on two streams from its top down to the midplane.
 *
 * Two numbers fix such a shot: the effective temperature, and the height at which the gas fades
 * out, which with alpha and radiation's energy counts from where radiation would bear that gas.
 * Under a wall that height is the one that the gas would reach without it, and so it stands
 * for the pressure at the wall. */
#ifndef RS_MODEL_DISC_H
#define RS_MODEL_DISC_H

#include "model/profile.h"
#include "model/track.h"

/* The track's variables, against z. The mass and the optical depths count from the top. Once the
 * disc is solved with rays, J gives way to S, and the steepening of equilibrium.h is no longer 1.
 */
enum {
    DISC_LNP,
    DISC_LNJ,
    DISC_RELEASED,
    DISC_LNMASS,
    DISC_LNTAU,
    DISC_LNTAU_PLAIN,
    DISC_STEEPENING,
    DISC_VARIABLES
};

typedef struct {
    double lnteff, lnheight;
    double imbalance; /* ln of the heat released over the flux at the top; NAN for a failed shot */
    double sigma;     /* of both halves */
    double t_mid, rho_mid, tau_mid;
    double teff, z_phot;
    double correction; /* ln of sigma over that of the two streams, where rays have corrected it */
} rs_disc_shot;

typedef struct {
    double wall;    /* height of the top; NAN lets the gas fade out */
    double p_top;   /* where it has faded out; NAN for the pressure of `column` */
    double column;  /* g/cm2 above that height */
    bool diffusion; /* in place of those: T = Teff at kappa p = 2 g / 3, and diffusion below */
} rs_disc_top;

/* One of these makes any number of shots, and holds the last. It must not move once created. */
typedef struct {
    rs_medium *medium; /* borrowed; its alpha, or else its heating, heats the disc */
    rs_disc_top top;
    double radius;    /* of the ring; NAN where only omega is known */
    double lnt_fixed; /* NAN unless the disc is isothermal */
    double flux;      /* at the top */
    double heating;   /* prescribed, in the piece being integrated */
    double inflow;    /* through the midplane, with prescribed heating and the ray boundary S */
    double released;  /* by alpha, as a part of `flux` */
    double unseen[3]; /* column mass and optical depths that the track has at a wall */
    bool solved;      /* by rs_disc_solve, since the last shot */
    rs_bands *bands;  /* which that sorted; NULL when grey */
    rs_track track;
} rs_disc;

/* Needs freeing only on success. */
rs_status rs_disc_create(rs_medium *medium, const rs_disc_top *top, double radius, rs_disc *disc,
                         rs_error *err);
void rs_disc_free(rs_disc *disc);

/* `fine` takes steps short enough to be the rows of a table. */
rs_disc_shot rs_disc_shoot(rs_disc *disc, double lnteff, double lnheight, bool fine);

/* Whether its shots are only first guesses for rs_disc_solve. */
bool rs_disc_needs_rays(const rs_disc *disc);

/* Makes the shot again with fine steps. A real disc is then brought into equilibrium with true
 * rays, at this surface density or for 0 at its `teff`, and is `solved` if that is found. */
rs_status rs_disc_solve(rs_disc *disc, double sigma, rs_disc_shot *shot, rs_error *err);

/* The same at the shot's `teff` for an alpha disc, but from the equilibrium `last`, which the disc
 * holds. */
rs_status rs_disc_continue(rs_disc *disc, const rs_disc_shot *last, rs_disc_shot *shot,
                           rs_error *err);

/* Makes the disc isothermal, with p / rho = speed^2 at the midplane, and finds its height. */
rs_status rs_disc_isothermal(rs_disc *disc, double sigma, double speed, rs_disc_shot *shot,
                             rs_error *err);

/* A height of the right order for a disc with this temperature at its surface. */
double rs_disc_height_guess(const rs_disc *disc, double lnt);

/* The height up to which the prescribed heating acts; infinite without z-heat or a wall. */
double rs_disc_heated_height(const rs_disc *disc);

/* The last shot at height z >= 0, where `heated` is the part of the prescribed heating to apply. */
rs_level rs_disc_level(const rs_disc *disc, double z, double heated);

/* Alpha's, in erg/cm3/s. */
double rs_disc_viscous_heating(const rs_disc *disc, const rs_parcel *gas);

/* The gas at knot k of the last shot's track. */
rs_parcel rs_disc_gas(const rs_disc *disc, size_t k);

/* The height of tau = 1 in the last shot; 0 when the disc is transparent. */
double rs_disc_photosphere(const rs_disc *disc);

/* Fails where the last shot leaves the opacity table at an optical depth of `tau` or more. */
rs_status rs_disc_check_opacity(const rs_disc *disc, double tau, rs_error *err);

/* The standard thin disc has the flux 3 mdot omega^2 / 8 pi through each face. */
double rs_disc_mdot(double teff, double omega);

#endif
