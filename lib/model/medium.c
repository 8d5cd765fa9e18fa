#include "model/medium.h"

#include "base/constants.h"
#include "base/idle.h"
#include "base/root.h"
#include "opacity/opacity_family.h"
#include "opacity/stamp.h"
#include "physics/cooling.h"

#include <math.h>
#include <stdio.h>

static const char *const KINDS[] = {"none", "adiabatic", "mlt", NULL};

static const rs_setting SETTINGS[] = {
    {"convection", RS_CHOICE, offsetof(rs_convection, kind), .help = "treatment of unstable layers",
     .fallback = "mlt", .choices = KINDS},
    {"iota", RS_REAL, offsetof(rs_convection, iota), "NUMBER",
     "efficiency of mixing-length convection", "1", .sign = RS_POSITIVE},
    {"xi", RS_REAL, offsetof(rs_convection, xi), "NUMBER",
     "power of nabla - nabla_ad in the convective flux", "1.5", .sign = RS_POSITIVE},
    {"mixing-length", RS_REAL, offsetof(rs_convection, length), "ALPHA",
     "in scale heights, with radiative losses; replaces iota and xi", .sign = RS_POSITIVE},
};

const rs_group rs_convection_group = {"Convection", SETTINGS, RS_LENGTH(SETTINGS)};

/* iota and xi pass with their defaults, which then serve only to choose the paper's physics. */
static rs_status check_convection(const rs_header *given, const rs_convection *convection,
                                  rs_error *err)
{
    const bool mlt = convection->kind == RS_CONVECTION_MLT;
    const char *const why =
        mlt ? "here: mixing-length replaces iota and xi; give it or them"
            : "here: it acts only with --convection mlt; give that, or leave it out";
    if (mlt && !(convection->length > 0))
        return RS_OK;
    if (!mlt)
        RS_TRY(rs_setting_idle(given, "mixing-length", why, err));
    if (convection->iota != 1)
        RS_TRY(rs_setting_idle(given, "iota", why, err));
    return convection->xi != 1.5 ? rs_setting_idle(given, "xi", why, err) : RS_OK;
}

rs_status rs_medium_create(const rs_header *given, rs_medium *medium, rs_error *err)
{
    *medium = (rs_medium){0};
    rs_physics *physics = &medium->physics;
    RS_TRY(rs_physics_resolve(NULL, given, physics, err));
    RS_TRY(rs_settings_resolve(&rs_convection_group, NULL, given, &medium->convection, err));
    RS_TRY(check_convection(given, &medium->convection, err));
    medium->calibrated = physics->defaults == RS_PHYSICS_REALISTIC &&
                         isnan(medium->convection.length) && !rs_header_find(given, "iota") &&
                         !rs_header_find(given, "xi");
    if (physics->opacity[0] == '\0') /* or a reader would take the kappa column for the law */
        snprintf(physics->opacity, sizeof physics->opacity, "stellar");
    RS_TRY(rs_physics_check(physics, err));
    RS_TRY(rs_opacity_create(physics, &medium->opacity, err));
    if (!medium->opacity)
        return RS_USAGE(err, "there is no input to take a kappa column from; give --opacity a "
                             "preset, a number or a file");
    if (medium->opacity->tabulated && isnan(physics->hydrogen))
        physics->hydrogen = medium->opacity->composition.hydrogen;
    if (medium->opacity->tabulated && isnan(physics->metals))
        physics->metals = medium->opacity->composition.metals;
    const rs_status status = rs_eos_create(physics, &medium->eos, err);
    if (status != RS_OK)
        rs_opacity_free(medium->opacity);
    return status;
}

void rs_medium_free(rs_medium *medium)
{
    rs_eos_free(medium->eos);
    rs_opacity_free(medium->opacity);
}

rs_status rs_medium_record(const rs_medium *medium, rs_header *header, rs_error *err)
{
    rs_convection convection = medium->convection;
    if (convection.length > 0)
        convection.iota = convection.xi = NAN;
    else
        convection.length = NAN;
    RS_TRY(rs_settings_record(&rs_convection_group, &convection, header, err));
    RS_TRY(rs_opacity_stamp(&medium->physics, header, NULL, err));
    return rs_settings_record(&rs_physics_group, &medium->physics, header, err);
}

rs_parcel rs_medium_at(const rs_medium *medium, double lnp, double lnt, double tau_plain)
{
    double lnrho = NAN;
    const rs_thermo thermo = rs_eos_at_pressure(medium->eos, lnp, lnt, &lnrho);
    const rs_kappa plain = rs_opacity_at(medium->opacity, lnrho, lnt);
    return (rs_parcel){.lnrho = lnrho,
                       .lnt = lnt,
                       .rho = exp(lnrho),
                       .thermo = thermo,
                       .plain = plain,
                       .kappa = plain.kappa * rs_physics_boost(&medium->physics, tau_plain)};
}

rs_status rs_medium_check(const rs_medium *medium, const rs_parcel *gas, double z, rs_error *err)
{
    const rs_status status = rs_opacity_check(medium->opacity, gas->lnrho, gas->lnt, err);
    if (status != RS_OK)
        rs_error_prefix(err, "at z = %s, p = %.3g", rs_say(z, RS_DISTANCE).text, gas->thermo.p);
    return status;
}

/* With f the radiative part of the flux and G = kappa F / (c g), nabla = bare f / (1 - G f).
 * Convection carries 1 - f = efficiency (nabla - nabla_ad)^xi, which is the mixing-length equation
 * (nabla - nabla_rad) + eps (nabla - nabla_ad)^xi = 0 divided by nabla_rad. */
typedef struct {
    double bare; /* nabla_rad without the radiative force */
    double eddington, nabla_ad, efficiency, xi;
} layer;

static double radiative_part(const layer *l, double nabla)
{
    return nabla / (l->bare + l->eddington * nabla);
}

static double flux_surplus(double ln_excess, void *context)
{
    const layer *l = context;
    return radiative_part(l, l->nabla_ad + exp(ln_excess)) +
           l->efficiency * exp(l->xi * ln_excess) - 1;
}

/* ln(nabla - nabla_ad) at which radiation alone, or convection alone, adds `part` of the flux. */
static double least_excess(const layer *l, double part)
{
    const double f = radiative_part(l, l->nabla_ad) + part, rest = 1 - l->eddington * f;
    const double by_radiation = rest > 0 ? log(l->bare * f / rest - l->nabla_ad) : INFINITY;
    return fmin(by_radiation, log(part / l->efficiency) / l->xi);
}

static double mixing_length_gradient(layer *l)
{
    const double missing = 1 - radiative_part(l, l->nabla_ad);
    const double high = least_excess(l, missing), low = least_excess(l, missing / 2);
    const double root = rs_root_between(flux_surplus, l, low, high, 1e-9);
    return l->nabla_ad + exp(isnan(root) ? high : root); /* rounding can put the root on `high` */
}

/* Boehm-Vitense's theory, with the losses of thin and thick bubbles of Henyey, Vardya & Bodenheimer
 * (1965), as Mihalas (1978, section 7-3) has it. With x^2 = nabla - nabla_bubble, the excess over
 * the adiabat is x^2 + loss x, and convection carries the part efficiency x^3 of the flux. */
typedef struct {
    const layer *layer;
    double efficiency, loss;
    double most; /* x lies below this */
} bubbles;

static double bubble_gradient(const bubbles *b, double x)
{
    return b->layer->nabla_ad + x * (x + b->loss);
}

static double bubble_surplus(double part, void *context)
{
    const bubbles *b = context;
    const double x = part * b->most;
    return radiative_part(b->layer, bubble_gradient(b, x)) + b->efficiency * x * x * x - 1;
}

/* How bubbles move and cool in a star, or in a real disc, whose scale height would be endless at
 * the midplane. A disc has the form of Paczynski (1969) and Hameury et al. (1998), to which its
 * usual mixing length belongs: Hp = p / (rho g + omega sqrt(p rho)), and thick bubbles that lose
 * half as much again. */
static bubbles bubbles_in(const rs_medium *medium, const layer *l, const rs_parcel *gas,
                          double flux, double gravity)
{
    const rs_physics *physics = &medium->physics;
    const rs_thermo *thermo = &gas->thermo;
    const bool disc = physics->omega > 0 && physics->defaults == RS_PHYSICS_REALISTIC;
    const double alpha = medium->convection.length, speed2 = thermo->p / gas->rho;
    const double shorter = disc ? gravity / (gravity + physics->omega * sqrt(speed2)) : 1;
    const double t = thermo->t, depth = alpha * shorter * gas->kappa * thermo->p / gravity;
    const double speed = alpha * sqrt(thermo->chi_t / thermo->chi_rho * shorter * speed2 / 8);
    const double carried = gas->rho * thermo->cp * t * speed;
    return (bubbles){.layer = l,
                     .efficiency = carried * alpha * shorter / (2 * flux),
                     .loss = 8 * RS_SIGMA * t * t * t * t /
                             (carried * (1 / depth + depth / (disc ? 3 : 2)))};
}

static double lossy_gradient(bubbles b)
{
    const layer *l = b.layer;
    b.most = cbrt((1 - radiative_part(l, l->nabla_ad)) / b.efficiency);
    if (l->eddington < 1) { /* radiation alone would do */
        const double excess = l->bare / (1 - l->eddington) - l->nabla_ad;
        b.most = fmin(b.most, 2 * excess / (b.loss + sqrt(b.loss * b.loss + 4 * excess)));
    }
    const double part = rs_root_between(bubble_surplus, &b, 0, 1, 1e-11);
    return bubble_gradient(&b, (isnan(part) ? 1 : part) * b.most); /* rounding can put it on 1 */
}

rs_transport rs_medium_transport(const rs_medium *medium, const rs_parcel *gas, double intensity,
                                 double flux, double gravity)
{
    const rs_physics *physics = &medium->physics;
    const rs_convection *convection = &medium->convection;
    const rs_thermo *thermo = &gas->thermo;
    const double push = physics->radiation_pressure ? gas->kappa * flux / physics->c_light : 0;
    layer l = {.bare = 3 * gas->kappa * thermo->p * flux / (16 * RS_PI * intensity * gravity),
               .eddington = push / gravity,
               .nabla_ad = thermo->nabla_ad,
               .xi = convection->xi};
    const bool unstable = radiative_part(&l, l.nabla_ad) < 1;
    if (!unstable || convection->kind == RS_CONVECTION_NONE) {
        const double nabla = l.bare / (1 - l.eddington);
        return (rs_transport){nabla, nabla, 1, gravity - push, unstable};
    }
    double nabla = l.nabla_ad;
    if (convection->kind == RS_CONVECTION_MLT && convection->length > 0) {
        nabla = lossy_gradient(bubbles_in(medium, &l, gas, flux, gravity));
    } else if (convection->kind == RS_CONVECTION_MLT) {
        const double chi = rs_cooling_diffusivity(
            rs_cooling_speed(gas->rho, exp(gas->lnt), thermo->cp), 1 / (gas->kappa * gas->rho));
        const double c_s = thermo->c_s;
        l.efficiency = convection->iota * c_s * c_s * c_s / (chi * gravity * l.bare);
        nabla = mixing_length_gradient(&l);
    }
    const double f = radiative_part(&l, nabla);
    return (rs_transport){nabla, nabla / f, f, gravity * l.bare * f / nabla, true};
}
