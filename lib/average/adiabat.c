#include "average/adiabat.h"

#include "base/constants.h"
#include "base/root.h"
#include "model/envelope.h"
#include "model/photosphere.h"
#include "physics/thermal_light.h"
#include "table/assumed.h"

#include <math.h>

/* The search starts at the usual mixing length, and goes this factor either way. */
static const double REACH = 8;

/* An envelope is read at this many times the pressure of the box's bottom. Its superadiabatic
 * gradient falls about as p^(-2/3), so that under 0.1% of its jump in entropy lies deeper. */
static const double DEEPER = 1e3;

typedef struct {
    rs_envelope envelope;
    const rs_adiabat *adiabat;
    double teff, g;
    double entropy;  /* the run's, with radiation's */
    const char *why; /* the last envelope had no adiabat */
    rs_error failure;
} calibration;

/* 4 p_rad / (rho T). Only the sum with the gas's is constant along an adiabat. */
static double radiation_entropy(const rs_physics *physics, double rho, double t)
{
    return physics->radiation_energy ? 4 * rs_physics_p_rad(physics, t) / (rho * t) : 0;
}

/* The run's entropy less the envelope's, deep in the convection zone that holds the bottom of the
 * box. Where a trial's zone ends above that, the gas just under the bottom stands in. */
static double entropy_deficit(double ln_length, void *context)
{
    calibration *const s = context;
    rs_medium *const medium = s->envelope.medium;
    medium->convection.length = exp(ln_length);
    s->why = s->failure.text;
    if (rs_envelope_build(&s->envelope, s->teff, s->g, &s->failure) != RS_OK)
        return NAN;
    rs_level level = {0};
    s->why = "the envelope does not convect at the bottom of the box";
    for (size_t k = s->envelope.track.count; k-- > 0;) {
        level = rs_envelope_row(&s->envelope, k);
        if (level.gas.thermo.p < s->adiabat->p)
            continue;
        if (level.transport.convective)
            s->why = NULL;
        if (!level.transport.convective || level.gas.thermo.p > DEEPER * s->adiabat->p)
            break;
    }
    return s->entropy - rs_eos_at(medium->eos, level.gas.lnrho, level.gas.lnt).s -
           radiation_entropy(&medium->physics, level.gas.rho, level.gas.thermo.t);
}

static rs_status search_in(rs_medium *medium, const rs_adiabat *adiabat, rs_header *header,
                           rs_error *err)
{
    const rs_envelope_extent usual = {.p_top = NAN,
                                      .p_bottom = NAN,
                                      .t_top = NAN,
                                      .heights = {.z_min = NAN, .z_max = NAN, .nz = RS_UNSET}};
    const double rho = exp(rs_eos_lnrho(medium->eos, log(adiabat->p), log(adiabat->t)));
    calibration s = {.adiabat = adiabat,
                     .teff = pow(adiabat->flux / RS_SIGMA, 0.25),
                     .g = medium->physics.g,
                     .entropy =
                         adiabat->entropy + radiation_entropy(&medium->physics, rho, adiabat->t)};
    RS_TRY(rs_envelope_create(medium, &usual, &s.envelope, err));
    const double length = exp(rs_root_near(entropy_deficit, &s, log(rs_fitted_length(s.teff, s.g)),
                                           0.1, log(REACH), 2e-4));
    rs_envelope_free(&s.envelope);
    if (isnan(length) || s.why != NULL)
        return rs_note(header, err, "no mixing length gives this adiabat: %.900s",
                       s.why != NULL ? s.why : "it lies too far from any envelope's");
    return rs_header_set_number(header, "mixing-length", round(1e3 * length) / 1e3, err);
}

rs_status rs_adiabat_calibrate(const rs_physics *physics, const rs_adiabat *adiabat,
                               rs_header *header, rs_error *err)
{
    rs_medium medium = {.physics = *physics, .convection = {.kind = RS_CONVECTION_MLT}};
    RS_TRY(rs_header_set_number(header, "adiabat", adiabat->entropy, err));
    RS_TRY(rs_opacity_create(physics, &medium.opacity, err));
    if (medium.opacity == NULL)
        return rs_note(header, err, "a mixing length needs a law of opacity; give --opacity");
    rs_status status = rs_eos_create(physics, &medium.eos, err);
    if (status == RS_OK)
        status = search_in(&medium, adiabat, header, err);
    rs_medium_free(&medium);
    return status;
}
