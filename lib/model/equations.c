#include "model/equations.h"

#include "base/constants.h"
#include "opacity/scattering.h"
#include "physics/thermal_light.h"

#include <gsl/gsl_pow_int.h>
#include <string.h>

/* A cell that z-heat cuts gets its share. */
static double heating_at(const rs_physics *physics, const rs_zlevel *level,
                         const rs_mixing_gas *gas)
{
    const double reach = physics->z_heat > 0 ? physics->z_heat : INFINITY;
    const double heated =
        fmin(level->above, reach - level->z) + fmin(level->below, reach + level->z);
    return physics->heating * fmax(heated, 0) / level->width +
           rs_physics_viscous_heating(physics, gas->rho, gas->p, gas->t, gas->kappa);
}

bool rs_equations_scatter(const rs_equilibrium *column)
{
    return column->opacity != NULL ? rs_scatters(column->opacity, column->bands)
                                   : column->physics->scattering > 0;
}

void rs_equations_gas(const rs_equations *eq, size_t k, const double *x, rs_eq_gas *out)
{
    const rs_equilibrium *const column = eq->column;
    const double lnrho = x[RS_EQ_DENSITY], rho = exp(lnrho);
    double grey = column->rows[k].kappa, kappa[RS_BANDS_MAX], share[RS_BANDS_MAX] = {1};
    for (int b = 0; b < eq->bands; b++)
        out->epsilon[b] =
            column->opacity != NULL ? 1 : rs_ideal_epsilon(column->physics->scattering);
    if (column->table != NULL) {
        const double e = exp(x[RS_EQ_HEAT]);
        const rs_lookup_place place = rs_lookup_find(column->table, rho, e);
        if (column->opacity != NULL)
            grey = exp2(rs_lookup_value(&place, RS_LOOK_KAPPA));
        for (int b = 0; column->bands != NULL && b < eq->bands; b++) {
            kappa[b] = exp2(rs_lookup_value(&place, (rs_look)(RS_LOOK_BANDS + 2 * b)));
            share[b] = rs_lookup_value(&place, (rs_look)(RS_LOOK_BANDS + 2 * b + 1));
        }
        for (int b = 0; column->table->epsilon > 0 && b < eq->bands; b++)
            out->epsilon[b] = exp2(rs_lookup_value(&place, (rs_look)(column->table->epsilon + b)));
        out->gas =
            rs_mixing_gas_in(column->physics, column->table, rho, e, column->rows[k].boost * grey);
    } else {
        const rs_thermo thermo = rs_eos_at(column->eos, lnrho, x[RS_EQ_HEAT]);
        if (column->opacity != NULL)
            grey = rs_opacity_at(column->opacity, lnrho, x[RS_EQ_HEAT]).kappa;
        if (column->bands != NULL)
            rs_bands_at(column->bands, lnrho, x[RS_EQ_HEAT], kappa, share);
        if (column->opacity != NULL)
            rs_epsilon_at(column->opacity, column->bands, thermo.n_e, lnrho, x[RS_EQ_HEAT],
                          out->epsilon);
        out->gas = rs_mixing_gas_of(&thermo, rho, column->rows[k].boost * grey);
    }
    out->density = rho;
    out->heating = heating_at(column->physics, &eq->levels[k], &out->gas);
    for (int b = 0; b < eq->bands; b++) {
        out->extinction[b] = rho * column->rows[k].boost * (column->bands ? kappa[b] : grey);
        out->planck[b] = share[b] * RS_SIGMA / RS_PI * gsl_pow_4(out->gas.t);
    }
}

double rs_equations_depth(const rs_equations *eq, size_t k, const rs_eq_gas *below,
                          const rs_eq_gas *above, int band)
{
    return eq->levels[k].below * (below->extinction[band] + above->extinction[band]);
}

/* Efficient convection makes the flux far too steep a function of the excess for Newton's method,
 * and inefficient convection does the reverse. So both are taken as functions of their sum, with
 * slopes between 0 and 1. The sum is convex in ln x, so its root is approached from above. */
double rs_equations_carried(const rs_equations *eq, size_t k, const rs_eq_gas *below,
                            const rs_eq_gas *above, double part)
{
    const rs_mixing_face face = rs_mixing_between(eq->mixing, eq->column->physics, &eq->levels[k],
                                                  &below->gas, &above->gas);
    const rs_bubbles *const bubbles = &face.bubbles;
    const double sum = face.excess + part;
    if (!(sum > 0 && bubbles->conductance > 0))
        return 0;
    double x = fmin(rs_bubbles_x(bubbles, sum),
                    pow(sum * eq->flux / bubbles->conductance, 1 / bubbles->power));
    for (double step = 1; step > 1e-8;) {
        const double carried = rs_bubbles_flux(bubbles, x) / eq->flux;
        step = (rs_bubbles_excess(bubbles, x) + carried - sum) /
               (x * (2 * x + bubbles->loss) + bubbles->power * carried);
        x *= exp(-step);
    }
    return rs_bubbles_flux(bubbles, x) / eq->flux;
}

/* The bands share light by their emission, and a flux by their conductivity. */
rs_eq_end rs_equations_end(const rs_equations *eq, int side, double mu, int band)
{
    const rs_physics *const physics = eq->column->physics;
    const rs_eq_gas *const gas = &eq->rows[side == RS_BOTTOM ? 0 : eq->n - 1].here;
    double emitted = 0, conducted = 0;
    for (int b = 0; b < eq->bands; b++) {
        emitted += gas->planck[b];
        conducted += gas->planck[b] / gas->extinction[b];
    }
    const double by_flux =
        3 * mu / (4 * RS_PI) * gas->planck[band] / (gas->extinction[band] * conducted);
    const double inward = side == RS_BOTTOM ? 1 : -1, slope = by_flux * physics->flux;
    const rs_ray_bc kind = physics->ray_bc[side];
    if (kind == RS_RAY_FLUX || (kind == RS_RAY_PLUS_FLUX && side == RS_BOTTOM))
        return (rs_eq_end){.given = slope, .by_flux = side == RS_BOTTOM ? by_flux : 0};
    if (kind == RS_RAY_PLUS_FLUX || kind == RS_RAY_MINUS_FLUX)
        return (rs_eq_end){
            .given = kind == RS_RAY_PLUS_FLUX ? -slope : inward * -slope, .local = 1, .open = 1};
    const double held = kind == RS_RAY_HOLD   ? eq->column->incident[side]
                        : kind == RS_RAY_DARK ? rs_physics_incident(physics)
                                              : 0;
    return (rs_eq_end){.given = inward * held * gas->planck[band] / emitted,
                       .local = kind == RS_RAY_SOURCE,
                       .open = kind != RS_RAY_MIRROR};
}

/* v at an end, less the part that goes with the light there. */
static double given_at(const rs_equations *eq, const rs_eq_end *end)
{
    const rs_eq_row *const row = eq->rows;
    return end->given - end->by_flux * eq->flux * row->upward * row->x[RS_EQ_CONVECTION];
}

static void scatter(const rs_equations *eq, int band)
{
    const rs_slab_problem *const slab = &eq->slab;
    for (size_t k = 0; k < eq->n; k++) {
        const rs_eq_gas *const gas = &eq->rows[k].here;
        slab->rows[k] = (rs_slab_row){.depth = eq->rows[k].depth[band],
                                      .thickness = gas->extinction[band] * eq->levels[k].width,
                                      .epsilon = gas->epsilon[band],
                                      .b = gas->planck[band]};
    }
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        for (int p = 0; p < slab->angles->count; p++) {
            const rs_eq_end end = rs_equations_end(eq, side, slab->angles->pairs[p].mu, band);
            slab->ends[side][p] =
                (rs_slab_end){.given = given_at(eq, &end), .local = end.local, .open = end.open};
        }
    rs_slab_solve(slab);
}

static void find_source(const rs_equations *eq, int band)
{
    const bool scatters = eq->slab.rows != NULL;
    if (scatters)
        scatter(eq, band);
    for (size_t k = 0; k < eq->n; k++)
        eq->rows[k].light[band].source =
            scatters ? eq->slab.rows[k].s : eq->rows[k].here.planck[band];
}

/* Feautrier's elimination for q = u - S, in a form that subtracts nothing however thick or thin the
 * cells are (Rybicki & Hummer 1991). Going down, each row gets q = r v + (its q at v = 0). */
static void trace(const rs_equations *eq, double mu, int band)
{
    const double shut = 1e-15; /* lets a closed top be treated as an open one */
    rs_eq_row *const rows = eq->rows;
    const rs_eq_end top = rs_equations_end(eq, RS_TOP, mu, band);
    double resistance = 1 / fmax(top.open, shut);
    double offset =
        (top.local - top.open) * rows[eq->n - 1].light[band].source - top.given * resistance;
    for (size_t k = eq->n; k-- > 0;) {
        const double cell = rows[k].here.extinction[band] * eq->levels[k].width / mu;
        const double kept = 1 / (1 + cell * resistance);
        rows[k].r = resistance * kept;
        rows[k].q = offset * kept;
        if (k > 0) {
            resistance = rows[k].r + rows[k].depth[band] / mu;
            offset = rows[k].q + (rows[k].light[band].source - rows[k - 1].light[band].source);
        }
    }
    const rs_eq_end bottom = rs_equations_end(eq, RS_BOTTOM, mu, band);
    rows[0].v = (given_at(eq, &bottom) + (bottom.local - bottom.open) * rows[0].light[band].source -
                 bottom.open * rows[0].q) /
                (1 + bottom.open * rows[0].r);
    for (size_t k = 0; k < eq->n; k++) {
        rows[k].q += rows[k].r * rows[k].v;
        rows[k + 1].v =
            rows[k].v - rows[k].here.extinction[band] * eq->levels[k].width / mu * rows[k].q;
    }
}

/* An imposed flux need not be radiation's, so the bottom row then takes that of its upper face. */
static bool fed(const rs_equations *eq)
{
    const rs_ray_bc kind = eq->column->physics->ray_bc[RS_BOTTOM];
    return kind == RS_RAY_FLUX || kind == RS_RAY_PLUS_FLUX;
}

double rs_equations_upper_share(const rs_equations *eq, size_t k)
{
    return k == 0 && fed(eq) ? 1 : eq->levels[k].below / eq->levels[k].width;
}

static void evaluate_faces(const rs_equations *eq)
{
    rs_eq_row *const rows = eq->rows;
    for (size_t k = 1; k < eq->n; k++) {
        const rs_eq_gas *const below = &rows[k - 1].here, *const above = &rows[k].here;
        for (int b = 0; b < eq->bands; b++)
            rows[k].depth[b] = rs_equations_depth(eq, k, below, above, b);
        rows[k].carried = rs_equations_carried(eq, k, below, above, rows[k].x[RS_EQ_CONVECTION]);
        const double gravity =
            rs_physics_gravity(eq->column->physics, eq->levels[k].z - eq->levels[k].below);
        rows[k].upward = rows[k].carried > 0 ? copysign(1, gravity) : 0;
    }
    rows[0].upward = fed(eq) ? rows[1].upward : 0;
    rows[0].carried = rows[0].upward * rows[1].x[RS_EQ_CONVECTION];
}

/* u is kept positive where it is lost in the rounding of S, so that the moments have ratios. */
static void add_to_moments(const rs_angle *ray, double source, double q, rs_eq_moments *moments)
{
    const double u = ray->weight * fmax(source + q, 1e-14 * source + 1e-200);
    moments->j += u;
    moments->edge += ray->mu * u;
    moments->k += ray->mu * ray->mu * u;
    moments->excess += ray->weight * q;
}

static void add_ray(const rs_equations *eq, const rs_angle *ray, int band)
{
    rs_eq_row *const rows = eq->rows;
    const double weight = 4 * RS_PI * ray->weight;
    trace(eq, ray->mu, band);
    for (size_t k = 0; k <= eq->n; k++) {
        rows[k].f_rad += weight * ray->mu * rows[k].v;
        rows[k].light[band].h += ray->weight * ray->mu * rows[k].v;
    }
    for (size_t k = 0; k < eq->n; k++) {
        const double extinction = rows[k].here.extinction[band];
        add_to_moments(ray, rows[k].light[band].source, rows[k].q, &rows[k].light[band]);
        rows[k].gain += weight * extinction * eq->levels[k].width * rows[k].q;
    }
}

void rs_equations_evaluate(const rs_equations *eq, bool accelerate)
{
    const rs_angles *const angles = eq->column->angles;
    accelerate = accelerate && eq->column->physics->radiation_pressure;
    evaluate_faces(eq);
    for (size_t k = 0; k <= eq->n; k++) {
        eq->rows[k].f_rad = eq->rows[k].gain = 0;
        memset(eq->rows[k].light, 0, (size_t)eq->bands * sizeof *eq->rows[k].light);
    }
    for (int b = 0; b < eq->bands; b++)
        find_source(eq, b);
    for (int p = 0; angles != NULL && p < angles->count; p++)
        for (int b = 0; b < eq->bands; b++)
            add_ray(eq, &angles->pairs[p], b);
    for (size_t k = 0; accelerate && k < eq->n; k++) {
        rs_eq_row *const row = &eq->rows[k];
        const double upper = rs_equations_upper_share(eq, k);
        row->acceleration = row->here.gas.kappa *
                            ((1 - upper) * row[0].f_rad + upper * row[1].f_rad) /
                            eq->column->physics->c_light;
    }
}
