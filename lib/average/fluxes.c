/* The table of mean fluxes, and the Kelvin-Helmholtz time. */
#include "average/average.h"
#include "base/constants.h"

#include "average/adiabat.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>

enum {
    Z,
    RHO,
    T,
    S,
    U_RMS,
    F_RAD,
    F_ENTH,
    F_KIN,
    F_CONV,
    F_TOT,
    F_HEAT,
    F_G,
    F_D,
    P,
    S_RMS,
    MASS_FLUX,
    TAU,
    UZ_RMS,
    TAU_TYPICAL,
    F_ADV,
    P_TURB,
    GAS_COLUMNS, /* the rest only with a field */
    F_POYNTING = GAS_COLUMNS,
    BX,
    BY,
    BZ,
    B_RMS,
    MAXWELL,
    REYNOLDS,
    ALPHA,
    COLUMNS
};

#define FLUX "erg/cm2/s"

static const rs_column columns[COLUMNS] = {{"z", "cm"},
                                           {"rho", "g/cm3"},
                                           {"T", "K"},
                                           {"s", "erg/g/K"},
                                           {"u_rms", "cm/s"},
                                           {"F_rad", FLUX},
                                           {"F_enth", FLUX},
                                           {"F_kin", FLUX},
                                           {"F_conv", FLUX},
                                           {"F_tot", FLUX},
                                           {"F_heat", FLUX},
                                           {"F_G", FLUX},
                                           {"F_D", FLUX},
                                           {"p", "dyn/cm2"},
                                           {"s_rms", "erg/g/K"},
                                           {"mass_flux", "g/cm2/s"},
                                           {"tau", "1"},
                                           {"uz_rms", "cm/s"},
                                           {"tau_typical", "1"},
                                           {"F_adv", FLUX},
                                           {"p_turb", "dyn/cm2"},
                                           {"F_poynting", FLUX},
                                           {"bx_mean", "G"},
                                           {"by_mean", "G"},
                                           {"bz_mean", "G"},
                                           {"b_rms", "G"},
                                           {"maxwell", "dyn/cm2"},
                                           {"reynolds", "dyn/cm2"},
                                           {"alpha", "1"}};

/* Sums over `count` snapshots, on the average's heights. */
typedef struct {
    const rs_physics *physics;
    size_t nz;
    const double *z, *sums;
    double count;
} mean_profiles;

static mean_profiles profiles_of(const rs_average *average, const double *sums, long count)
{
    return (mean_profiles){.physics = &average->record.snapshots.physics,
                           .nz = average->n[RS_Z],
                           .z = average->z,
                           .sums = sums,
                           .count = (double)count};
}

static double mean(const mean_profiles *a, rs_mean quantity, size_t k)
{
    return a->sums[k * RS_MEANS + quantity] / a->count;
}

/* The trapezoid of a mean from height k - 1 up to `z`, or to height k if that is lower. */
static double slice(const mean_profiles *a, rs_mean quantity, size_t k, double z)
{
    const double dz = a->z[k] - a->z[k - 1], part = fmin(fmax(z - a->z[k - 1], 0), dz);
    const double below = mean(a, quantity, k - 1), above = mean(a, quantity, k);
    return part * (below + 0.5 * (above - below) * part / dz);
}

/* An open end lies half a cell beyond its row. */
static double wall(const mean_profiles *a, int side)
{
    const size_t end = side == RS_TOP ? a->nz - 1 : 0, next = side == RS_TOP ? end - 1 : 1;
    return a->z[end] + (a->physics->bc[side] == RS_BC_OPEN ? 0.5 * (a->z[end] - a->z[next]) : 0);
}

/* From the bottom wall. */
static double integral_to(const mean_profiles *a, rs_mean quantity, double z)
{
    const size_t top = a->nz - 1;
    double sum = mean(a, quantity, 0) * fmax(fmin(z, a->z[0]) - wall(a, RS_BOTTOM), 0);
    for (size_t k = 1; k <= top; k++)
        sum += slice(a, quantity, k, z);
    return sum + mean(a, quantity, top) * fmax(fmin(z, wall(a, RS_TOP)) - a->z[top], 0);
}

/* The heat released below z, up to a constant; `viscous` is alpha's, from the bottom. */
static double released(const rs_physics *physics, double z, double viscous)
{
    const double reach = physics->z_heat > 0 ? physics->z_heat : INFINITY;
    return physics->heating * fmin(fmax(z, -reach), reach) + viscous;
}

/* The constant that makes this F_heat: a star's flux enters at the bottom, and none crosses a
 * disc's midplane. */
static double heat_offset(const mean_profiles *a)
{
    const double z = a->physics->flux > 0 ? wall(a, RS_BOTTOM) : 0;
    return a->physics->flux - released(a->physics, z, integral_to(a, RS_MEAN_VISCOUS, z));
}

/* Of the parabola through the three nearest heights. */
static double slope(const mean_profiles *a, rs_mean quantity, size_t k)
{
    const size_t nz = a->nz, count = nz < 3 ? nz : 3;
    const size_t first = k == 0 ? 0 : k + 1 < nz ? k - 1 : nz - count;
    double s[3] = {0}, differences[3], taylor[3] = {0}, work[3];
    for (size_t i = 0; i < count; i++)
        s[i] = mean(a, quantity, first + i);
    (void)gsl_poly_dd_init(differences, a->z + first, s, count);
    (void)gsl_poly_dd_taylor(taylor, a->z[k], differences, a->z + first, count, work);
    return taylor[1];
}

/* The gradient and Deardorff terms, which model F_enth (Brandenburg 2016, ApJ 832, 6). Both need Hp
 * = p / (rho |g|), and so are zero without gravity, as in a midplane that rounding has put just off
 * z = 0. */
static void add_models(const mean_profiles *a, size_t k, double row[COLUMNS])
{
    const bool midplane = fabs(row[Z]) < 1e-10 * (a->z[a->nz - 1] - a->z[0]);
    const double g_z = -rs_physics_gravity(a->physics, midplane ? 0 : row[Z]);
    if (g_z == 0 || row[U_RMS] == 0)
        return;
    const double hp = row[P] / (row[RHO] * fabs(g_z)), rho_t = row[RHO] * row[T];
    row[F_G] = -row[U_RMS] * hp / 3 * rho_t * slope(a, RS_MEAN_S, k);
    row[F_D] =
        -hp / row[U_RMS] * rho_t * mean(a, RS_MEAN_S_VARIANCE, k) * g_z / mean(a, RS_MEAN_CP, k);
}

/* As div B = 0, the resistive part of the Poynting flux is eta d(B_z^2 - B^2 / 2)/dz / 4 pi. */
static void add_field(const mean_profiles *a, size_t k, double row[COLUMNS])
{
    const double tension = slope(a, RS_MEAN_BZ2, k) - slope(a, RS_MEAN_B2, k) / 2;
    row[F_POYNTING] = mean(a, RS_MEAN_POYNTING, k) + a->physics->eta * tension / (4 * RS_PI);
    row[F_TOT] += row[F_POYNTING];
    for (int axis = RS_X; axis <= RS_Z; axis++)
        row[BX + axis] = mean(a, (rs_mean)(RS_MEAN_BX + axis), k);
    row[B_RMS] = sqrt(mean(a, RS_MEAN_B2, k));
    row[MAXWELL] = mean(a, RS_MEAN_MAXWELL, k);
    row[REYNOLDS] = mean(a, RS_MEAN_REYNOLDS, k);
    const double pressure = mean(a, RS_MEAN_ALPHA_P, k);
    row[ALPHA] = pressure > 0 ? (row[MAXWELL] + row[REYNOLDS]) / pressure : 0;
}

static size_t width_of(const rs_average *average)
{
    return average->magnetic ? COLUMNS : GAS_COLUMNS;
}

static void fill(const void *context, const double *means, double *cells)
{
    const mean_profiles profiles = profiles_of(context, means, 1), *const a = &profiles;
    const size_t width = width_of(context);
    const double offset = heat_offset(a);
    double viscous = integral_to(a, RS_MEAN_VISCOUS, a->z[0]);
    for (size_t k = 0; k < a->nz; k++) {
        viscous += k > 0 ? slice(a, RS_MEAN_VISCOUS, k, INFINITY) : 0;
        double row[COLUMNS] = {[Z] = a->z[k],
                               [RHO] = mean(a, RS_MEAN_RHO, k),
                               [T] = mean(a, RS_MEAN_T, k),
                               [S] = mean(a, RS_MEAN_S, k),
                               [U_RMS] = sqrt(mean(a, RS_MEAN_SPEED2, k)),
                               [F_RAD] = mean(a, RS_MEAN_RADIATIVE, k),
                               [F_ENTH] = mean(a, RS_MEAN_ENTHALPY, k),
                               [F_KIN] = mean(a, RS_MEAN_KINETIC, k),
                               [F_ADV] = mean(a, RS_MEAN_ADVECTED, k),
                               [F_HEAT] = offset + released(a->physics, a->z[k], viscous),
                               [P] = mean(a, RS_MEAN_P, k),
                               [P_TURB] = mean(a, RS_MEAN_MOMENTUM_FLUX, k),
                               [S_RMS] = sqrt(mean(a, RS_MEAN_S_VARIANCE, k)),
                               [MASS_FLUX] = mean(a, RS_MEAN_MASS_FLUX, k),
                               [TAU_TYPICAL] = mean(a, RS_MEAN_TAU_TYPICAL, k),
                               [TAU] = mean(a, RS_MEAN_TAU, k),
                               [UZ_RMS] = sqrt(mean(a, RS_MEAN_UZ2, k))};
        row[F_CONV] = row[F_ENTH] + row[F_KIN] + mean(a, RS_MEAN_MIXING, k);
        row[F_TOT] = row[F_RAD] + row[F_CONV] + row[F_ADV];
        add_models(a, k, row);
        if (width > GAS_COLUMNS)
            add_field(a, k, row);
        memcpy(cells + k * width, row, width * sizeof *row);
    }
}

static double leaving(double at_bottom, double at_top)
{
    return fmax(at_top, 0) + fmax(-at_bottom, 0);
}

/* Per unit area: what radiates from the faces or, in a run without radiation, what ought to. */
static double luminosity(const mean_profiles *a)
{
    const size_t top = a->nz - 1;
    const double radiated = leaving(mean(a, RS_MEAN_RADIATIVE, 0), mean(a, RS_MEAN_RADIATIVE, top));
    if (radiated > 0)
        return radiated;
    const double offset = heat_offset(a);
    return leaving(
        offset + released(a->physics, wall(a, RS_BOTTOM), 0),
        offset + released(a->physics, wall(a, RS_TOP), integral_to(a, RS_MEAN_VISCOUS, INFINITY)));
}

/* Gas that rises through the open bottom of a star's box has the entropy of the deep envelope. */
static rs_status add_adiabat(const mean_profiles *a, size_t columns_of_gas, rs_header *header,
                             rs_error *err)
{
    const rs_physics *const physics = a->physics;
    const double upflow = mean(a, RS_MEAN_UPFLOW, 0), flux = mean(a, RS_MEAN_RADIATIVE, a->nz - 1);
    if (columns_of_gas == 1 || physics->bc[RS_BOTTOM] != RS_BC_OPEN || physics->omega > 0 ||
        !(physics->g > 0 && upflow > 0 && flux > 0))
        return RS_OK;
    const rs_adiabat adiabat = {.flux = flux,
                                .p = mean(a, RS_MEAN_P, 0),
                                .t = mean(a, RS_MEAN_T, 0),
                                .entropy = mean(a, RS_MEAN_UPFLOW_S, 0) / upflow};
    return rs_adiabat_calibrate(physics, &adiabat, header, err);
}

rs_status rs_fluxes_write(rs_average *average, rs_writer *writer, rs_error *err)
{
    rs_record *const record = &average->record;
    rs_header *const header = &record->snapshots.header;
    const mean_profiles all = profiles_of(average, record->sums, record->snapshots.count);
    const double energy = integral_to(&all, RS_MEAN_ENERGY, INFINITY), loss = luminosity(&all);
    RS_TRY(rs_header_set_number(header, "thermal-energy", energy, err));
    RS_TRY(rs_header_set_number(header, "luminosity", loss, err));
    RS_TRY(rs_header_set_number(header, "tau-kh", loss > 0 ? energy / loss : INFINITY, err));
    RS_TRY(add_adiabat(&all, average->n[RS_X] * average->n[RS_Y], header, err));
    if (average->magnetic && all.physics->omega > 0) {
        const double stress = integral_to(&all, RS_MEAN_MAXWELL, INFINITY) +
                              integral_to(&all, RS_MEAN_REYNOLDS, INFINITY);
        RS_TRY(rs_header_set_number(header, "stress-alpha",
                                    stress / integral_to(&all, RS_MEAN_ALPHA_P, INFINITY), err));
    }
    const rs_mean_table table = {.columns = columns,
                                 .width = width_of(average),
                                 .rows = average->n[RS_Z],
                                 .telling = T,
                                 .fill = fill,
                                 .context = average};
    return rs_mean_table_write(&table, record, writer, err);
}
