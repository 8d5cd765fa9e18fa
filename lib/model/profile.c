#include "model/profile.h"

#include "state/box.h"

#include <math.h>

enum { DEFAULT_POINTS = 256, MOST_DEFAULT_POINTS = 4096 };

static const rs_column COLUMNS[] = {
    {"z", "cm"},
    {"rho", "g/cm3"},
    {"T", "K"},
    {"p", "dyn/cm2"},
    {"kappa", "cm2/g"},
    {"tau", "1"},
    {"s", "erg/g/K"},
    {"nabla", "1"},
    {"nabla_rad", "1"},
    {"nabla_ad", "1"},
    {"Hp", "cm"},
    {"Hrho", "cm"},
    {"convective", "1"},
    {"F_rad", "erg/cm2/s"},
    {"F_conv", "erg/cm2/s"},
    {"g_eff", "cm/s2"},
    {"kappa_plain", "cm2/g"},
    {"boost", "1"},
    {"n_e", "1/cm3"},
};

/* The last columns, which a table may lack. */
enum { N_E = RS_LENGTH(COLUMNS) - 1, BOOST = N_E - 1, KAPPA_PLAIN = BOOST - 1 };

static bool is_shown(const rs_physics *physics, size_t column)
{
    return column == N_E ? physics->eos != RS_EOS_IDEAL
                         : column < KAPPA_PLAIN || physics->opacity_boost != 1;
}

static rs_status write_level(rs_writer *writer, const rs_medium *medium, const rs_level *level,
                             rs_error *err)
{
    const rs_physics *const physics = &medium->physics;
    const rs_parcel *gas = &level->gas;
    const rs_transport *transport = &level->transport;
    const double density_slope =
        (1 - gas->thermo.chi_t * transport->nabla_gas) / gas->thermo.chi_rho;
    double row[RS_LENGTH(COLUMNS)] = {level->z,
                                      gas->rho,
                                      exp(gas->lnt),
                                      gas->thermo.p,
                                      gas->kappa,
                                      level->tau,
                                      rs_eos_at(medium->eos, gas->lnrho, gas->lnt).s,
                                      transport->nabla,
                                      transport->nabla_rad,
                                      rs_parcel_nabla_ad(physics, gas),
                                      level->scale_height,
                                      level->scale_height / density_slope,
                                      transport->convective,
                                      level->flux * transport->radiative,
                                      level->flux - level->flux * transport->radiative,
                                      transport->g_eff,
                                      gas->plain.kappa,
                                      gas->kappa / gas->plain.kappa,
                                      gas->thermo.n_e};
    for (size_t c = 0, count = 0; c < RS_LENGTH(COLUMNS); c++)
        if (is_shown(physics, c))
            row[count++] = row[c];
    return rs_writer_row(writer, row, err);
}

rs_status rs_profile_write(rs_writer *writer, const rs_header *header, const rs_medium *medium,
                           rs_level_source *source, const void *model, size_t rows, rs_error *err)
{
    rs_column shown[RS_LENGTH(COLUMNS)];
    size_t count = 0;
    for (size_t c = 0; c < RS_LENGTH(COLUMNS); c++)
        if (is_shown(&medium->physics, c))
            shown[count++] = COLUMNS[c];
    RS_TRY(rs_writer_begin(writer, header, shown, count, err));
    for (size_t k = 0; k < rows; k++) {
        const rs_level level = source(model, k);
        RS_TRY(write_level(writer, medium, &level, err));
    }
    return rs_writer_end(writer, err);
}

/* A run moves T by about this part times the square of the largest step in ln(kappa rho). */
static const double DRIFT = 0.013;

/* A model in which convection carries flux does not hold still on any grid, and so gives 0. */
static double expected_drift(rs_level_source *source, const void *model, size_t rows)
{
    double largest = 0, below = NAN, tau_below = 0;
    for (size_t k = 0; k < rows; k++) {
        const rs_level level = source(model, k);
        const double here = log(level.gas.kappa) + level.gas.lnrho;
        if (level.transport.radiative < 0.99)
            return 0;
        if (fmax(level.tau, tau_below) > 0.1)
            largest = fmax(largest, fabs(here - below));
        below = here;
        tau_below = level.tau;
    }
    return DRIFT * largest * largest;
}

void rs_profile_refine(rs_box *box, rs_level_source *source, const void *model, double drift,
                       const rs_error *err)
{
    const size_t usual = box->n[RS_Z];
    const double length = box->d[RS_Z] * (double)(usual - 1);
    while (box->n[RS_Z] < MOST_DEFAULT_POINTS &&
           expected_drift(source, model, box->n[RS_Z]) > drift) {
        box->n[RS_Z] *= 2;
        box->d[RS_Z] = length / (double)(box->n[RS_Z] - 1);
    }
    if (box->n[RS_Z] > usual)
        rs_warn(err, "the opacity changes too fast for %zu points, so using %zu; --nz sets it",
                usual, box->n[RS_Z]);
}

static const rs_setting SETTINGS[] = {
    {"z-min", RS_REAL, offsetof(rs_heights, z_min), "LENGTH", "height of the bottom",
     .quantity = RS_DISTANCE},
    {"z-max", RS_REAL, offsetof(rs_heights, z_max), "LENGTH", "height of the top",
     .quantity = RS_DISTANCE},
    {"nz", RS_COUNT, offsetof(rs_heights, nz), "N", "number of points; usually 256",
     .sign = RS_POSITIVE},
};

const rs_group rs_heights_group = {"Uniform grid", SETTINGS, RS_LENGTH(SETTINGS)};

rs_status rs_heights_resolve(const rs_header *given, rs_heights *heights, rs_error *err)
{
    RS_TRY(rs_settings_resolve(&rs_heights_group, NULL, given, heights, err));
    RS_TRY(rs_box_check_heights(heights->z_min, heights->z_max, err));
    return rs_box_check_count("nz", heights->nz, 2, err);
}

bool rs_heights_asked(const rs_heights *heights)
{
    return !isnan(heights->z_min) || !isnan(heights->z_max) || heights->nz != RS_UNSET;
}

rs_box rs_heights_box(const rs_heights *heights, double z_min, double z_max)
{
    const size_t nz = heights->nz == RS_UNSET ? DEFAULT_POINTS : (size_t)heights->nz;
    return (rs_box){{1, 1, nz}, {0, 0, z_min}, {0, 0, (z_max - z_min) / (double)(nz - 1)}};
}
