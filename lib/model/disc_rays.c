/* The last shot of a real disc as the first guess at its equilibrium with true rays. */
#include "base/constants.h"
#include "base/root.h"
#include "model/atmosphere.h"
#include "model/disc.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double mass, heating;
} integrals;

static integrals integrate(const rs_equilibrium *column)
{
    integrals sum = {.mass = 0, .heating = 0};
    for (const rs_equilibrium_row *row = column->rows; row + 1 < column->rows + column->n; row++) {
        sum.mass += (row[1].z - row->z) * (exp(row->lnrho) + exp(row[1].lnrho)) / 2;
        sum.heating += (row[1].z - row->z) * (row->heating + row[1].heating) / 2;
    }
    return sum;
}

/* Puts the solved rows, which run from the midplane up, in place of the knots. */
static void take_rows(rs_disc *disc, const rs_equilibrium *column)
{
    rs_track *const track = &disc->track;
    const rs_equilibrium_row *const top = &column->rows[column->n - 1];
    const double tau_top = exp(track->knots[0].y[DISC_LNTAU]), whole = integrate(column).heating;
    const double released = rs_track_last(track)->y[DISC_RELEASED] / disc->released;
    for (size_t k = 0; k < track->count; k++) {
        rs_knot *const knot = &track->knots[k];
        const rs_equilibrium_row *const row = top - k;
        const double lntau = log(row->tau - top->tau + tau_top);
        knot->x = row->z;
        knot->y[DISC_LNP] = log(row->p);
        knot->y[DISC_LNJ] = log(RS_SIGMA / RS_PI) + 4 * row->lnt;
        knot->y[DISC_LNTAU_PLAIN] += lntau - knot->y[DISC_LNTAU];
        knot->y[DISC_LNTAU] = lntau;
        knot->y[DISC_STEEPENING] = row->steepening;
        if (k > 0)
            knot->y[DISC_RELEASED] =
                knot[-1].y[DISC_RELEASED] +
                released * (row[1].z - row->z) * (row->heating + row[1].heating) / (2 * whole);
    }
    for (size_t variable = 0; variable < DISC_VARIABLES; variable++)
        rs_track_differentiate(track, variable);
    rs_knot *const midplane = &track->knots[track->count - 1];
    midplane->slope[DISC_LNP] = midplane->slope[DISC_LNJ] = 0;
    disc->solved = true;
}

static rs_status solve_at(const rs_disc *disc, rs_equilibrium *column, rs_anchor anchor,
                          double value, bool *found, rs_error *err)
{
    const rs_physics *const physics = &disc->medium->physics;
    /* The rows can move where neither the heating nor a wall is tied to a height. */
    const bool moves = physics->alpha > 0 && isnan(disc->top.wall);
    const rs_equilibrium_goal goal = {
        .anchor = anchor, .value = value, .lagrangian = moves, .row = moves ? column->n - 1 : 0};
    const rs_ray_bc rays[2] = {
        physics->ray_bc[RS_BOTTOM] == RS_RAY_SOURCE ? RS_RAY_SOURCE : RS_RAY_MIRROR, RS_RAY_DARK};
    return rs_atmosphere_solve(disc->medium, rays, column, goal, found, err);
}

/* How much the gas changes from a row to the next. The constant keeps rows where it does not. */
static double change_after(const rs_equilibrium_row *row)
{
    return fabs(row[1].lnrho - row->lnrho) + 4 * fabs(row[1].lnt - row->lnt) + 0.03;
}

/* Spaces the rows evenly in that change. The column has room for twice its rows. */
static void respace(rs_equilibrium *column)
{
    const size_t n = column->n;
    const rs_equilibrium_row *row = memcpy(column->rows + n, column->rows, n * sizeof *row);
    double whole = 0, passed = 0;
    for (size_t k = 0; k + 1 < n; k++)
        whole += change_after(row + k);
    for (size_t k = 1; k + 1 < n; k++) {
        const double wanted = whole * (double)k / (double)(n - 1);
        while (passed + change_after(row) < wanted)
            passed += change_after(row++);
        const double part = (wanted - passed) / change_after(row);
        column->rows[k] =
            (rs_equilibrium_row){.z = row->z + part * (row[1].z - row->z),
                                 .lnrho = row->lnrho + part * (row[1].lnrho - row->lnrho),
                                 .lnt = row->lnt + part * (row[1].lnt - row->lnt),
                                 .boost = row->boost};
    }
}

/* Raises the heating by the factor exp(rise) in short steps, each from the last solution. The rows
 * follow the dense shell that the iron bump lifts off a bright ring. */
static rs_status continue_to(const rs_disc *disc, rs_equilibrium *column, double heating,
                             double rise, bool *found, rs_error *err)
{
    const double longest = 0.07;
    for (int left = (int)fmax(rise / longest, 0);; left--) {
        RS_TRY(
            solve_at(disc, column, RS_ANCHOR_HEATING, heating * exp(-left * longest), found, err));
        if (!*found || left == 0)
            return RS_OK;
        respace(column);
    }
}

/* Near a bend of the S-curve a search at fixed mass can end on another branch. So an alpha disc is
 * solved at its Teff first, and then gets the exact mass only if that changes it little. */
static rs_status trim_mass(const rs_disc *disc, rs_equilibrium *column, double mass, rs_error *err)
{
    const double same_branch = 0.1; /* in ln F; two solutions 0.3% from a bend are 0.14 apart */
    rs_equilibrium trial = {
        .bands = column->bands, .n = column->n, .rows = column->rows + column->n};
    memcpy(trial.rows, column->rows, column->n * sizeof *trial.rows);
    bool found = false;
    RS_TRY(solve_at(disc, &trial, RS_ANCHOR_MASS, mass, &found, err));
    if (found && fabs(log(integrate(&trial).heating / integrate(column).heating)) < same_branch)
        memcpy(column->rows, trial.rows, column->n * sizeof *trial.rows);
    return RS_OK;
}

/* The anchors' values are scaled from the guess's own, so that the error of the trapezoid rule
 * cancels. The column has room for twice its rows. */
static rs_status solve_in(rs_disc *disc, rs_equilibrium *column, double sigma, rs_disc_shot *shot,
                          rs_error *err)
{
    const rs_physics *const physics = &disc->medium->physics;
    for (size_t k = 0; k < column->n; k++) {
        const rs_parcel gas = rs_disc_gas(disc, column->n - 1 - k);
        column->rows[k] = rs_atmosphere_row(disc->track.knots[column->n - 1 - k].x, &gas);
        column->rows[k].heating = rs_disc_viscous_heating(disc, &gas);
    }
    RS_TRY(rs_atmosphere_sort(disc->medium, column, &disc->bands, err));
    column->bands = disc->bands;
    disc->solved = false;
    const integrals before = integrate(column);
    const double mass = before.mass * sigma / shot->sigma;
    const double heating = before.heating / exp(shot->imbalance);
    bool found = false;
    RS_TRY(physics->alpha > 0 ? continue_to(disc, column, heating, -shot->imbalance, &found, err)
                              : solve_at(disc, column, RS_ANCHOR_MASS, mass, &found, err));
    if (!found)
        return RS_OK;
    if (physics->alpha > 0 && sigma > 0)
        RS_TRY(trim_mass(disc, column, mass, err));
    const integrals after = integrate(column);
    take_rows(disc, column);
    if (physics->alpha > 0)
        disc->flux = sigma > 0 ? disc->flux * disc->released * after.heating / before.heating
                               : RS_SIGMA * pow(shot->teff, 4);
    disc->released = 1;
    shot->teff = sigma > 0 ? pow(disc->flux / RS_SIGMA, 0.25) : shot->teff;
    shot->z_phot = rs_disc_photosphere(disc);
    shot->correction = log(after.mass / before.mass);
    shot->imbalance = 0;
    shot->sigma *= after.mass / before.mass;
    shot->t_mid = exp(column->rows->lnt);
    shot->rho_mid = exp(column->rows->lnrho);
    shot->tau_mid = column->rows->tau;
    return RS_OK;
}

static rs_status solve(rs_disc *disc, double sigma, rs_disc_shot *shot, rs_error *err)
{
    rs_equilibrium column = {.n = disc->track.count,
                             .rows = calloc(2 * disc->track.count, sizeof *column.rows)};
    const rs_status status =
        column.rows != NULL ? solve_in(disc, &column, sigma, shot, err) : RS_NO_MEMORY(err);
    free(column.rows);
    return status;
}

bool rs_disc_needs_rays(const rs_disc *disc)
{
    return disc->medium->physics.defaults == RS_PHYSICS_REALISTIC && isnan(disc->lnt_fixed) &&
           !disc->top.diffusion;
}

typedef struct {
    rs_disc *disc;
    double lnteff;
} fine_aim;

static double fine_imbalance(double lnheight, void *context)
{
    const fine_aim *const aim = context;
    const double imbalance = rs_disc_shoot(aim->disc, aim->lnteff, lnheight, true).imbalance;
    return fabs(imbalance) < 1e-3 ? 0 : imbalance;
}

/* A shell that the iron bump lifts off a disc makes the balance hang on the seventh digit of the
 * height, so that finer steps upset it. The height is then sought again. */
static rs_disc_shot shoot_finely(rs_disc *disc, const rs_disc_shot *rough)
{
    const rs_disc_shot shot = rs_disc_shoot(disc, rough->lnteff, rough->lnheight, true);
    if (!isnan(disc->lnt_fixed) || !(fabs(shot.imbalance) > 1e-2))
        return shot;
    fine_aim aim = {.disc = disc, .lnteff = rough->lnteff};
    const double lnheight = rs_root_near(fine_imbalance, &aim, rough->lnheight, 1e-6, 0.01, 1e-13);
    return rs_disc_shoot(disc, rough->lnteff, isnan(lnheight) ? rough->lnheight : lnheight, true);
}

rs_status rs_disc_solve(rs_disc *disc, double sigma, rs_disc_shot *shot, rs_error *err)
{
    const double teff = shot->teff;
    *shot = shoot_finely(disc, shot);
    if (sigma == 0) {
        shot->imbalance += 4 * log(shot->teff / teff);
        shot->teff = teff;
    }
    if (!rs_disc_needs_rays(disc) || isnan(shot->sigma))
        return RS_OK;
    rs_track *const track = &disc->track;
    size_t kept = 1;
    for (size_t k = 1; k < track->count; k++) /* steps crowd at a jump, but rows need not */
        if (k + 1 == track->count ||
            track->knots[k].x < track->knots[kept - 1].x - 1e-5 * track->knots->x)
            track->knots[kept++] = track->knots[k];
    track->count = kept;
    return solve(disc, sigma, shot, err);
}

rs_status rs_disc_continue(rs_disc *disc, const rs_disc_shot *last, rs_disc_shot *shot,
                           rs_error *err)
{
    const double shot_sigma = shot->sigma;
    shot->sigma = last->sigma;
    shot->imbalance = 4 * log(last->teff / shot->teff);
    RS_TRY(solve(disc, 0, shot, err));
    shot->correction = log(shot->sigma / shot_sigma);
    return RS_OK;
}
