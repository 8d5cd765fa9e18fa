#include "state/export/export.h"

#include "base/constants.h"
#include "gas/elements.h"

#include <math.h>

static const rs_setting settings[] = {
    {"vturb", RS_REAL, offsetof(rs_export_options, vturb), "SPEED",
     "microturbulence; otherwise 1km/s for MOOG, and none for RH", .quantity = RS_SPEED,
     .sign = RS_NOT_NEGATIVE},
};

const rs_group rs_export_group = {"For --format moog and rh", settings, RS_LENGTH(settings)};

rs_status rs_export_open(const rs_state *state, const rs_header *given, rs_export *export,
                         rs_error *err)
{
    const rs_physics *const physics = &state->physics;
    *export = (rs_export){.state = state,
                          .mixture = rs_mixture_of(rs_physics_composition(physics)),
                          .teff = physics->flux > 0 ? pow(physics->flux / RS_SIGMA, 0.25)
                                                    : rs_header_number(&state->header, "teff")};
    const rs_nuclei nuclei = rs_nuclei_of(rs_physics_composition(physics));
    rs_composition *const mix = &export->composition;
    *mix = rs_physics_composition(physics);
    if (isnan(mix->hydrogen))
        mix->hydrogen = nuclei.hydrogen * RS_HYDROGEN_WEIGHT;
    if (isnan(mix->metals))
        mix->metals = fmax(1 - mix->hydrogen - nuclei.helium * RS_HELIUM_WEIGHT, 0);
    RS_TRY(rs_settings_resolve(&rs_export_group, NULL, given, &export->options, err));
    if (physics->eos == RS_EOS_IDEAL)
        rs_warn(err, "the model's gas is ideal and has no electrons; assumed: those of the real "
                     "gas (mixture), at the same rho and T");
    else
        RS_TRY(rs_eos_create(physics, &export->own, err));
    export->eos = export->own != NULL ? export->own : &export->mixture.base;
    return RS_OK;
}

void rs_export_close(rs_export *export)
{
    rs_eos_free(export->own);
}

rs_status rs_export_plane(const rs_export *export, rs_export_quantity quantity, size_t depth,
                          double *values, rs_error *err)
{
    static const rs_field fields[] = {
        [RS_EXPORT_T] = RS_LNT, [RS_EXPORT_RHO] = RS_LNRHO, [RS_EXPORT_ELECTRONS] = RS_LNRHO,
        [RS_EXPORT_UX] = RS_UX, [RS_EXPORT_UY] = RS_UY,     [RS_EXPORT_UZ] = RS_UZ,
        [RS_EXPORT_BX] = RS_BX, [RS_EXPORT_BY] = RS_BY,     [RS_EXPORT_BZ] = RS_BZ};
    const rs_state *const state = export->state;
    const size_t count = state->n[RS_X] * state->n[RS_Y], k = state->n[RS_Z] - 1 - depth;
    double *const lnt = values + count;
    RS_TRY(rs_state_plane(state, fields[quantity], k, values, err));
    if (quantity == RS_EXPORT_ELECTRONS)
        RS_TRY(rs_state_plane(state, RS_LNT, k, lnt, err));
    for (size_t i = 0; i < count && quantity < RS_EXPORT_UX; i++)
        values[i] = quantity == RS_EXPORT_ELECTRONS ? rs_eos_at(export->eos, values[i], lnt[i]).n_e
                                                    : exp(values[i]);
    return RS_OK;
}
