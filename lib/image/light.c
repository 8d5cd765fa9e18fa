#include "image/light.h"

#include "base/constants.h"
#include "gas/exponentials.h"
#include "opacity/scattering.h"
#include "opacity/spectral/continuum.h"
#include "opacity/spectral/frequencies.h"
#include "opacity/spectrum.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

const char *const rs_spectrum_choices[] = {"auto", "continuum", "grey", "lines", NULL};
const char *const rs_depth_spectrum_choices[] = {"auto", "continuum", "grey", NULL};

/* Quantiles share a ray if their opacities are this close all along it. The intensity changes by
 * about a third as much. */
static const double ALIKE = 3e-3;

double rs_planck_scale(double wavelength)
{
    const double square = wavelength * wavelength;
    return 2 * RS_PLANCK * RS_LIGHT * RS_LIGHT / (square * square * wavelength);
}

/* Per steradian, and at a wavelength per cm of it. */
static void planck(double wavelength, size_t n, const double *lnt, double *source)
{
    if (wavelength == 0) {
        rs_exponentials(n, 4, lnt, source);
        for (size_t i = 0; i < n; i++)
            source[i] *= RS_SIGMA / RS_PI;
        return;
    }
    const double scale = rs_planck_scale(wavelength);
    rs_exponentials(n, -1, lnt, source);
    rs_exponentials(n, RS_PLANCK * RS_LIGHT / (RS_BOLTZMANN * wavelength), source, source);
    for (size_t i = 0; i < n; i++)
        source[i] = scale / (source[i] - 1);
}

static void find_density(const rs_optics *optics, size_t begin, size_t count, double *density)
{
    for (size_t i = 0; i < count; i++)
        density[i] = optics->lnrho[begin + i] + optics->ln_factor[begin + i];
    rs_exponentials(count, 1, density, density);
}

/* Of the first `parts` quantiles, or of the law. */
static void find_kappa(const rs_channel *channel, size_t parts, size_t count, const double *lnrho,
                       const double *lnt, double *kappa)
{
    if (channel->spectrum != NULL) {
        for (size_t i = 0; i < count; i++)
            rs_spectrum_table_at(channel->spectrum, channel->index, lnrho[i], lnt[i], parts,
                                 kappa + parts * i);
        rs_exponentials(parts * count, 1, kappa, kappa);
    } else if (channel->law != NULL) {
        (void)rs_opacity_row(channel->law, (ptrdiff_t)count, lnrho, lnt, kappa);
    } else {
        for (size_t i = 0; i < count; i++)
            kappa[i] = 1;
    }
}

void rs_channel_scout(const rs_channel *channel, const rs_optics *optics, size_t begin,
                      size_t count)
{
    const double *const lnrho = optics->lnrho + begin, *const lnt = optics->lnt + begin;
    double *const extinction = optics->extinction + begin, *const least = optics->source + begin;
    if (channel->bands == NULL)
        find_kappa(channel, 1, count, lnrho, lnt, least);
    for (size_t i = 0; channel->bands != NULL && i < count; i++) {
        double kappa[RS_BANDS_MAX], share[RS_BANDS_MAX];
        rs_bands_at(channel->bands, lnrho[i], lnt[i], kappa, share);
        least[i] = gsl_stats_min(kappa, 1, channel->parts);
    }
    find_density(optics, begin, count, extinction);
    for (size_t i = 0; i < count; i++)
        extinction[i] *= least[i];
    planck(channel->wavelength, count, lnt, optics->source + begin);
}

void rs_channel_evaluate(const rs_channel *channel, const rs_optics *optics, size_t count)
{
    const size_t parts = channel->parts;
    find_density(optics, 0, count, optics->density);
    planck(channel->wavelength, count, optics->lnt, optics->planck);
    if (channel->bands == NULL)
        find_kappa(channel, parts, count, optics->lnrho, optics->lnt, optics->kappa);
    for (size_t i = 0; channel->bands != NULL && i < count; i++)
        rs_bands_at(channel->bands, optics->lnrho[i], optics->lnt[i], optics->kappa + parts * i,
                    optics->share + parts * i);
}

static bool alike(const double *one, const double *other, size_t stride, size_t count)
{
    for (size_t i = 0; i < stride * count; i += stride)
        if (!(fabs(other[i] - one[i]) <= ALIKE * one[i]))
            return false;
    return true;
}

size_t rs_channel_select(const rs_channel *channel, const rs_optics *optics, size_t count,
                         size_t part)
{
    const size_t parts = channel->parts;
    const double *const kappa = optics->kappa + part, *const share = optics->share + part;
    const bool quantiles = channel->bands == NULL && parts > 1;
    double weight = quantiles ? rs_quantile_weights[part] : 1;
    size_t next = part + 1;
    while (quantiles && next < parts && alike(kappa, optics->kappa + next, parts, count))
        weight += rs_quantile_weights[next++];
    for (size_t i = 0; i < count; i++) {
        optics->extinction[i] = optics->density[i] * kappa[parts * i];
        optics->source[i] =
            optics->planck[i] * (channel->bands != NULL ? share[parts * i] : weight);
    }
    return next;
}

/* Wien's tail is held at a value that still has a logarithm. */
void rs_channel_at(const rs_channel *channel, double lnrho, double lnt, rs_part_optics *parts)
{
    double kappa[RS_BANDS_MAX] = {1}, share[RS_BANDS_MAX] = {0},
           epsilon[RS_BANDS_MAX] = {channel->epsilon};
    double source[RS_PAD] = {lnt};
    planck(channel->wavelength, 1, source, source);
    if (channel->spectrum != NULL) {
        const double scattering =
            rs_spectrum_table_scattering(channel->spectrum, channel->index, lnrho, lnt);
        find_kappa(channel, channel->parts, 1, &lnrho, &lnt, kappa);
        for (size_t p = 0; p < channel->parts; p++)
            epsilon[p] = rs_ideal_epsilon(scattering / kappa[p]);
    } else if (channel->bands != NULL) {
        rs_bands_at(channel->bands, lnrho, lnt, kappa, share);
        rs_epsilon_at(channel->law, channel->bands, 0, lnrho, lnt, epsilon);
    } else if (channel->law != NULL) {
        const double n_e = channel->eos != NULL ? rs_eos_at(channel->eos, lnrho, lnt).n_e : 0;
        kappa[0] = rs_opacity_at(channel->law, lnrho, lnt).kappa;
        rs_epsilon_at(channel->law, NULL, n_e, lnrho, lnt, epsilon);
    }
    for (size_t p = 0; p < channel->parts; p++) {
        const double emitted = source[0] * (channel->bands != NULL ? share[p] : 1);
        parts[p] = (rs_part_optics){.kappa = kappa[p],
                                    .epsilon = epsilon[p],
                                    .planck = emitted > 1e-100 ? emitted : 1e-100};
    }
}

rs_status rs_channel_check(const rs_channel *channel, double lnrho, double lnt, rs_error *err)
{
    return channel->law != NULL ? rs_opacity_check(channel->law, lnrho, lnt, err) : RS_OK;
}

rs_status rs_light_request_check(const rs_light_request *request, rs_error *err)
{
    for (size_t i = 0; i < request->wavelengths.count; i++) {
        const double wavelength = request->wavelengths.values[i];
        if (!(wavelength >= 1e-9 && wavelength < 10))
            return RS_USAGE(err,
                            "--wavelength: %g cm lies outside 0.01 nm to 10 cm; give its unit, as "
                            "in 500nm",
                            wavelength);
    }
    return RS_OK;
}

/* A model that was built on a formula has its photosphere where that formula puts it, which real
 * opacities would miss. Tables and other codes' models stand for real gas. */
static bool is_real_gas(const rs_state *state)
{
    const char *const name = state->physics.opacity, *const dot = strrchr(name, '.');
    if (strcmp(name, RS_OPACITY_COLUMN) == 0)
        return state->has[RS_OWN_P];
    return rs_continuum_named(name) ||
           (access(name, F_OK) == 0 && (dot == NULL || strcmp(dot, ".conf") != 0));
}

static bool same_matter(const rs_physics *one, const rs_physics *other)
{
    return strcmp(one->opacity, other->opacity) == 0 && one->bands == other->bands &&
           fmax(one->scattering, -1) == fmax(other->scattering, -1) &&
           strcmp(one->lines, other->lines) == 0 &&
           rs_composition_same(rs_physics_composition(one), rs_physics_composition(other));
}

/* A state that does not record how its bands were sorted gets them from its mean column. */
static rs_status sort_bands(const rs_physics *physics, const rs_state *state, rs_bands **bands,
                            rs_error *err)
{
    const size_t nz = state->n[RS_Z];
    double *const lnrho = calloc(2 * nz, sizeof *lnrho);
    if (lnrho == NULL)
        return RS_NO_MEMORY(err);
    rs_status status = rs_state_profile(state, RS_LNRHO, lnrho, err);
    if (status == RS_OK)
        status = rs_state_profile(state, RS_LNT, lnrho + nz, err);
    if (status == RS_OK)
        status = rs_bands_create(physics, &state->header, nz, state->axis[RS_Z], lnrho, lnrho + nz,
                                 bands, err);
    free(lnrho);
    return status;
}

/* A state without a count of bands is another code's. Where scattering cannot be left out, that
 * will have had it, and not absorption in its place. */
static rs_status create_bands(const rs_physics *physics, const rs_state *state, rs_bands **bands,
                              rs_error *err)
{
    RS_TRY(sort_bands(physics, state, bands, err));
    if (*bands == NULL || physics->bands != RS_UNSET || !isnan(physics->scattering) ||
        !rs_continuum_named(physics->opacity) || rs_bands_scattering(*bands).left_out > 0)
        return RS_OK;
    rs_physics coherent = *physics;
    coherent.scattering = 1;
    rs_bands_free(*bands);
    *bands = NULL;
    return sort_bands(&coherent, state, bands, err);
}

static bool lacks_lines(const rs_physics *physics)
{
    return strcasecmp(physics->lines, RS_LINES_NONE) == 0;
}

/* The spectrum treats scattering as the state's own opacity does, and so sums to its flux. */
static rs_status find_scattering(const rs_state *state, rs_band_scattering *scattering,
                                 rs_error *err)
{
    rs_bands *bands = NULL;
    if (rs_continuum_named(state->physics.opacity))
        RS_TRY(create_bands(&state->physics, state, &bands, err));
    *scattering = bands != NULL ? rs_bands_scattering(bands)
                                : (rs_band_scattering){.coherent = state->physics.scattering > 0};
    rs_bands_free(bands);
    return RS_OK;
}

static rs_status create_spectrum(rs_channels *light, const rs_light_request *request,
                                 const rs_state *state, rs_error *err)
{
    const rs_list *const wavelengths = &request->wavelengths;
    const rs_physics *const physics = &light->physics;
    const rs_composition composition = rs_physics_composition(physics);
    for (size_t c = 0; c < wavelengths->count; c++)
        RS_TRY(rs_spectrum_check(wavelengths->values[c], err));
    rs_band_scattering scattering = {0};
    if (!request->for_depths)
        RS_TRY(find_scattering(state, &scattering, err));
    light->scatters = scattering.coherent > 0;
    RS_TRY(rs_continuum_create(composition, RS_LINES_NONE, &light->reach, err));
    RS_TRY(rs_spectrum_table_create(composition, physics->lines, scattering, wavelengths,
                                    &light->spectrum, err));
    light->parts = rs_spectrum_table_quantiles(light->spectrum);
    for (size_t c = 0; c < wavelengths->count; c++) {
        const double wavelength = wavelengths->values[c];
        const bool green = lacks_lines(physics) && rs_spectrum_is_own(physics, wavelength);
        if (green && light->green == NULL)
            RS_TRY(rs_spectrum_law(physics, wavelength, &light->green, err));
        light->channels[c] = (rs_channel){.law = green ? light->green : light->reach,
                                          .wavelength = wavelength,
                                          .parts = light->parts,
                                          .spectrum = green ? NULL : light->spectrum,
                                          .index = c};
    }
    return RS_OK;
}

static rs_status create(rs_channels *light, const rs_light_request *request, const rs_state *state,
                        rs_error *err)
{
    const rs_list *const wavelengths = &request->wavelengths;
    const size_t count = wavelengths->count > 0 ? wavelengths->count : 1;
    if ((light->channels = calloc(count, sizeof *light->channels)) == NULL)
        return RS_NO_MEMORY(err);
    RS_TRY(
        rs_opacity_create(light->spectral ? &state->physics : &light->physics, &light->grey, err));
    if (light->spectral) {
        RS_TRY(create_spectrum(light, request, state, err));
    } else {
        if (wavelengths->count == 0 && !request->for_depths)
            RS_TRY(create_bands(&light->physics, state, &light->bands, err));
        light->parts = (size_t)rs_bands_count(light->bands);
        const double asked = light->physics.scattering;
        light->scatters =
            !request->for_depths &&
            (light->grey != NULL ? rs_scatters(light->grey, light->bands) : asked > 0);
        if (light->scatters && light->bands == NULL)
            RS_TRY(rs_eos_create(&light->physics, &light->eos, err));
        for (size_t c = 0; c < count; c++)
            light->channels[c] =
                (rs_channel){.law = light->grey,
                             .wavelength = wavelengths->count > 0 ? wavelengths->values[c] : 0,
                             .parts = light->parts,
                             .bands = light->bands,
                             .eos = light->eos,
                             .epsilon = rs_ideal_epsilon(asked)};
    }
    light->count = count;
    return RS_OK;
}

static const char *lines_of_light(const rs_light_request *request, const rs_physics *own,
                                  bool spectral)
{
    if (spectral &&
        (request->for_depths || request->resolved || request->spectrum == RS_SPECTRUM_CONTINUUM))
        return RS_LINES_NONE;
    if (request->lines != NULL)
        return request->lines;
    return request->spectrum == RS_SPECTRUM_LINES && lacks_lines(own) ? "" : own->lines;
}

rs_status rs_channels_renew(rs_channels *light, const rs_light_request *request,
                            const rs_state *state, rs_error *err)
{
    const bool spectral = request->wavelengths.count > 0 && request->spectrum != RS_SPECTRUM_GREY &&
                          (request->spectrum != RS_SPECTRUM_AUTO || is_real_gas(state));
    rs_physics physics = state->physics;
    (void)snprintf(physics.lines, sizeof physics.lines, "%s",
                   lines_of_light(request, &state->physics, spectral));
    if (request->lines != NULL && !spectral && !rs_continuum_named(physics.opacity))
        return RS_USAGE(err,
                        "--lines has no effect on the opacity %s; drop it, or give --wavelength "
                        "and --spectrum %s",
                        physics.opacity, lacks_lines(&physics) ? "continuum" : "lines");
    const bool sorted = light->bands != NULL || (spectral && rs_continuum_named(physics.opacity));
    const bool same_star = light->physics.g == physics.g && light->physics.flux == physics.flux;
    if (light->count > 0 && light->spectral == spectral && (same_star || !sorted) &&
        same_matter(&light->physics, &physics))
        return RS_OK;
    rs_channels_free(light);
    light->spectral = spectral;
    light->resolved = request->resolved;
    light->other_lines = strcmp(physics.lines, state->physics.lines) != 0;
    light->physics = physics;
    return create(light, request, state, err);
}

void rs_channels_free(rs_channels *light)
{
    rs_opacity_free(light->grey);
    rs_opacity_free(light->reach);
    rs_opacity_free(light->green);
    rs_spectrum_table_free(light->spectrum);
    rs_bands_free(light->bands);
    rs_eos_free(light->eos);
    free(light->channels);
    *light = (rs_channels){0};
}

rs_status rs_channels_note(const rs_channels *light, rs_header *header, rs_error *err)
{
    const rs_physics *const physics = &light->physics;
    if (light->count == 0 || (light->channels[0].wavelength == 0 && !light->other_lines))
        return RS_OK;
    char note[RS_MESSAGE_MAX];
    if (light->channels[0].wavelength == 0)
        (void)snprintf(note, sizeof note,
                       "assumed: lines = %.200s in the light, but not in the gas's temperatures",
                       physics->lines);
    else if (!light->spectral)
        (void)snprintf(note, sizeof note,
                       "assumed: the opacity (%.200s) is the same at every wavelength; "
                       "--spectrum continuum computes that of real gas",
                       physics->opacity);
    else if (lacks_lines(physics))
        (void)snprintf(note, sizeof note,
                       "assumed: the continuum's opacity at each wavelength, without lines; "
                       "--spectrum grey takes the mean (%.200s)",
                       physics->opacity);
    else
        (void)snprintf(note, sizeof note,
                       "assumed: the mean over the lines (%.200s) near each wavelength; --lines "
                       "none gives the continuum between them",
                       *physics->lines != '\0' ? physics->lines : "built in");
    return rs_header_add(header, RS_NOTE, note, err);
}
