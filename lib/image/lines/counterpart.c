#include "image/lines/counterpart.h"

#include "base/constants.h"
#include "model/envelope.h"
#include "model/envelope_settings.h"

static rs_status copy_matter(const rs_state *box, rs_header *given, rs_error *err)
{
    static const char *const keys[] = {"physics", "eos",      "hydrogen", "metals",
                                       "feh",     "alpha-fe", "opacity",  "lines"};
    rs_header all = {0};
    rs_status status = rs_settings_record(&rs_physics_group, &box->physics, &all, err);
    for (size_t i = 0; i < RS_LENGTH(keys) && status == RS_OK; i++)
        if (rs_header_get(&all, keys[i]) != NULL)
            status = rs_header_set(given, keys[i], rs_header_get(&all, keys[i]), err);
    rs_header_free(&all);
    RS_TRY(status);
    if (!isnan(box->physics.feh) || box->physics.alpha_fe != 0) /* which set it */
        rs_header_remove(given, "metals");
    return rs_header_set(given, "radiation-pressure", "true", err);
}

static rs_status fill_column(const rs_envelope *envelope, rs_state *column, rs_error *err)
{
    const size_t rows = envelope->track.count;
    RS_TRY(rs_state_create("the 1-D model", (const size_t[]){1, 1, rows}, column, err));
    column->physics = envelope->medium->physics;
    RS_TRY(rs_bands_record(envelope->bands, &column->header, err));
    for (size_t k = 0; k < rows; k++) {
        const rs_level level = rs_envelope_row(envelope, k);
        column->axis[RS_Z][k] = level.z;
        RS_TRY(rs_state_put(column, RS_LNRHO, k, &level.gas.lnrho, err));
        RS_TRY(rs_state_put(column, RS_LNT, k, &level.gas.lnt, err));
        RS_TRY(rs_state_put(column, RS_TAU, k, &level.tau, err));
    }
    return RS_OK;
}

static rs_status build_in(rs_medium *medium, double teff, double g, rs_state *column, rs_error *err)
{
    rs_envelope_extent extent = {.p_top = NAN, .p_bottom = NAN, .t_top = NAN};
    rs_envelope envelope;
    RS_TRY(rs_heights_resolve(&(rs_header){0}, &extent.heights, err));
    RS_TRY(rs_envelope_create(medium, &extent, &envelope, err));
    rs_status status = rs_envelope_build(&envelope, teff, g, err);
    if (status == RS_OK)
        status = fill_column(&envelope, column, err);
    rs_envelope_free(&envelope);
    return status;
}

rs_status rs_counterpart_build(const rs_state *box, rs_state *column, rs_error *err)
{
    const rs_physics *const physics = &box->physics;
    const double named = rs_header_number(&box->header, "teff");
    const double teff = named > 0 ? named : pow(physics->flux / RS_SIGMA, 0.25);
    if (!(teff > 0 && physics->g > 0) || physics->omega > 0)
        return RS_FAIL(err, "it is not a star with a Teff and a gravity");
    rs_header given = {0}, notes = {0};
    rs_medium medium;
    rs_status status = copy_matter(box, &given, err);
    if (status == RS_OK)
        status = rs_envelope_medium(&given, physics->g, &medium, &notes, err);
    if (status == RS_OK) {
        status = build_in(&medium, teff, physics->g, column, err);
        rs_medium_free(&medium);
    }
    rs_header_free(&given);
    rs_header_free(&notes);
    return status;
}
