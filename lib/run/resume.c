#include "run/resume.h"

#include "base/constants.h"
#include "base/number.h"
#include "opacity/stamp.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Another processor may round the same model differently. */
static const double ROUNDING = 1e-9;

enum { PHYSICS, HEIGHTS, DENSITY, TEMPERATURE, MOTION, SUMS };

/* Of the weights of E_rad, which stored fingerprints depend on. */
enum { E_RAD_OFFSET = 20 };

/* From 1 to 2, and different for each place, so that moving a value changes the sum. */
static double weight(size_t place)
{
    const double turns = (double)place * 0.6180339887498949;
    return 1 + turns - floor(turns);
}

static double number_in(const char *text)
{
    double value = NAN;
    return *rs_number_parse(text, &value) == '\0' ? value : NAN;
}

static double sum_text(const char *text)
{
    double sum = 0;
    for (size_t i = 0; text[i] != '\0'; i++)
        sum += weight(i) * (unsigned char)text[i];
    return sum;
}

/* The paper's defaults add nothing, so that a later release may have more settings. A number counts
 * by its logarithm, since their sizes differ widely. */
static rs_status sum_physics(const rs_physics *physics, double *sum, rs_error *err)
{
    rs_header settings = {0}, defaults = {0};
    rs_physics plain;
    RS_TRY(rs_settings_resolve(&rs_physics_group, NULL, NULL, &plain, err));
    plain.eos = RS_EOS_IDEAL;
    plain.scattering = 0;
    rs_status status = rs_settings_record(&rs_physics_group, &plain, &defaults, err);
    if (status == RS_OK)
        status = rs_settings_record(&rs_physics_group, physics, &settings, err);
    for (size_t i = 0; i < settings.count; i++) {
        const rs_entry *const e = &settings.entries[i];
        const char *const usual = rs_header_get(&defaults, e->key);
        const double value = number_in(e->value);
        if (usual == NULL || strcmp(usual, e->value) != 0)
            *sum += weight((size_t)sum_text(e->key)) *
                    (isnan(value) ? sum_text(e->value) / 100 : 1 + asinh(1e30 * value));
    }
    rs_header_free(&settings);
    rs_header_free(&defaults);
    return status;
}

static rs_status sum_fields(const rs_state *state, double *plane, double sums[SUMS], rs_error *err)
{
    const size_t size = state->n[RS_X] * state->n[RS_Y];
    static const rs_field evolved[] = {RS_LNRHO, RS_LNT, RS_UX, RS_UY, RS_UZ,
                                       RS_E_RAD, RS_BX,  RS_BY, RS_BZ};
    for (size_t n = 0; n < RS_LENGTH(evolved); n++) {
        const rs_field f = evolved[n];
        double *const sum = &sums[f < RS_UX ? DENSITY + f : MOTION];
        const size_t offset = f == RS_E_RAD ? E_RAD_OFFSET : f;
        for (size_t k = 0; state->has[f] && k < state->n[RS_Z]; k++) {
            RS_TRY(rs_state_plane(state, f, k, plane, err));
            for (size_t i = 0; i < size; i++)
                *sum += weight((k * size + i) * RS_VARIABLES + offset) * fabs(plane[i]);
        }
    }
    for (int d = RS_X; d <= RS_Z; d++)
        for (size_t i = 0; i < state->n[d]; i++)
            sums[HEIGHTS] += weight(3 * i + (size_t)d) * fabs(state->axis[d][i]);
    return RS_OK;
}

rs_status rs_resume_mark(rs_state *input, rs_error *err)
{
    double sums[SUMS] = {0};
    RS_TRY(sum_physics(&input->physics, &sums[PHYSICS], err));
    double *const plane = malloc(input->n[RS_X] * input->n[RS_Y] * sizeof *plane);
    const rs_status status = plane ? sum_fields(input, plane, sums, err) : RS_NO_MEMORY(err);
    free(plane);
    RS_TRY(status);
    char text[SUMS * RS_NUMBER_MAX] = "";
    for (size_t s = 0, used = 0; s < SUMS; s++)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%.12g", s ? " " : "", sums[s]);
    return rs_header_set(&input->header, RS_RESUME_INPUT_KEY, text, err);
}

static bool agree(double one, double other)
{
    return fabs(one - other) <= ROUNDING * fabs(other);
}

/* The last of the sums that differs, or SUMS. */
static int difference(const char *one, const char *other)
{
    double a[SUMS] = {0}, b[SUMS] = {0};
    (void)rs_number_fields(one, a, SUMS, NULL);
    (void)rs_number_fields(other, b, SUMS, NULL);
    for (int s = SUMS; s-- > 0;)
        if (!agree(a[s], b[s]))
            return s;
    return SUMS;
}

/* Whether the one's history is the start of the other's. */
static bool precedes(const rs_header *earlier, const rs_header *later)
{
    size_t j = 0;
    for (size_t i = 0; i < earlier->count; i++) {
        if (strcmp(earlier->entries[i].key, RS_HISTORY) != 0)
            continue;
        while (j < later->count && strcmp(later->entries[j].key, RS_HISTORY) != 0)
            j++;
        if (j == later->count || strcmp(earlier->entries[i].value, later->entries[j++].value) != 0)
            return false;
    }
    return true;
}

static rs_entry *last_command(const rs_header *header)
{
    for (size_t i = header->count; i-- > 0;)
        if (strcmp(header->entries[i].key, RS_HISTORY) == 0)
            return &header->entries[i];
    return NULL;
}

static rs_status refuse(const rs_state *snapshot, const char *name, const char *had,
                        const char *asked, rs_error *err)
{
    return RS_FAIL(err,
                   "%s came from %s = %s, not %s; to resume, leave that as it was, and to change "
                   "it give this snapshot as the input, with another folder",
                   snapshot->name, name, had != NULL ? had : "none", asked);
}

/* What `given` and the star's options make of the snapshot's physics. */
static rs_status record_asked(const rs_state *snapshot, const rs_header *given, rs_header *asked,
                              rs_error *err)
{
    rs_read_options star;
    rs_physics physics;
    RS_TRY(rs_settings_resolve(&rs_reader_group, NULL, given, &star, err));
    RS_TRY(rs_physics_resolve(&snapshot->header, given, &physics, err));
    if (!isnan(star.logg) && rs_header_find(given, "g") == NULL)
        physics.g = pow(10, star.logg);
    if (!isnan(star.teff) && rs_header_find(given, "flux") == NULL)
        physics.flux = RS_SIGMA * pow(star.teff, 4);
    if (physics.scheme == RS_SCHEME_AUTO)
        physics.scheme = snapshot->physics.scheme;
    physics.inflow_entropy = snapshot->physics.inflow_entropy; /* which steering moves */
    RS_TRY(rs_physics_choose_boundaries(&physics, snapshot->axis[RS_Z][0], err));
    return rs_settings_record(&rs_physics_group, &physics, asked, err);
}

static rs_status compare(const rs_state *snapshot, const rs_header *asked, const rs_header *had,
                         rs_error *err)
{
    for (const rs_entry *e = asked->entries; e < asked->entries + asked->count; e++) {
        const char *const old = rs_header_get(had, e->key);
        if (old == NULL ||
            (strcmp(old, e->value) != 0 && !agree(number_in(old), number_in(e->value))))
            return refuse(snapshot, e->key, old, e->value, err);
    }
    return RS_OK;
}

static rs_status check_grid(const rs_state *snapshot, const rs_header *given, rs_error *err)
{
    static const char *const names[] = {"nx", "ny", "nz"};
    for (int d = RS_X; d <= RS_Z; d++) {
        char had[RS_NUMBER_MAX];
        const char *const asked = rs_header_get(given, names[d]);
        (void)snprintf(had, sizeof had, "%zu", snapshot->n[d]);
        if (asked != NULL && strcmp(asked, had) != 0)
            return refuse(snapshot, names[d], had, asked, err);
    }
    return RS_OK;
}

static rs_status check_settings(const rs_state *snapshot, const rs_header *given, rs_error *err)
{
    rs_header asked = {0}, had = {0};
    rs_status status = record_asked(snapshot, given, &asked, err);
    if (status == RS_OK)
        status = record_asked(snapshot, NULL, &had, err);
    if (status == RS_OK)
        status = compare(snapshot, &asked, &had, err);
    rs_header_free(&asked);
    rs_header_free(&had);
    return status;
}

/* Before 0.3.0 the sum had the physics only if named, and the scheme if named or realistic. A run
 * that does not name radiation-energy began before that and what it implies were defaults. */
static rs_status match_older_sum(const char *expected, const rs_state *snapshot, rs_physics physics,
                                 bool *match, rs_error *err)
{
    if (rs_header_find(&snapshot->header, "radiation-energy") == NULL) {
        physics.radiation_pressure = snapshot->physics.radiation_pressure;
        physics.radiation_energy = false;
        physics.alpha_pressure = RS_ALPHA_GAS;
    }
    const rs_physics_kind kinds[] = {physics.defaults, RS_PHYSICS_UNSET};
    const rs_scheme_kind schemes[] = {physics.scheme, RS_SCHEME_UNSET, RS_SCHEME_CONSERVATIVE};
    double stored = NAN;
    (void)rs_number_fields(expected, &stored, 1, NULL);
    for (size_t i = 0; i < RS_LENGTH(kinds) * RS_LENGTH(schemes) && !*match; i++) {
        double sum = 0;
        physics.defaults = kinds[i % RS_LENGTH(kinds)];
        physics.scheme = schemes[i / RS_LENGTH(kinds)];
        RS_TRY(sum_physics(&physics, &sum, err));
        *match = agree(sum, stored);
    }
    return RS_OK;
}

/* A run may adapt its settings, so they are compared only where the fingerprint cannot vouch for
 * them. Snapshots of release 0.1.0 have none, and only their history tells of the input. */
rs_status rs_resume_check(const rs_state *snapshot, rs_state *input, const rs_header *given,
                          rs_error *err)
{
    const char *const expected = rs_header_get(&snapshot->header, RS_RESUME_INPUT_KEY);
    const char *const inherited = input ? rs_header_get(&input->header, RS_RESUME_INPUT_KEY) : NULL;
    const bool own_snapshot = expected && inherited && strcmp(expected, inherited) == 0;
    RS_TRY(check_grid(snapshot, given, err));
    if (input == NULL || own_snapshot)
        return check_settings(snapshot, given, err);
    RS_TRY(rs_resume_mark(input, err));
    const int differs =
        expected != NULL ? difference(expected, rs_header_get(&input->header, RS_RESUME_INPUT_KEY))
        : precedes(&input->header, &snapshot->header) ? SUMS
                                                      : DENSITY;
    if (expected == NULL || differs == PHYSICS)
        RS_TRY(check_settings(snapshot, given, err));
    bool same = differs == SUMS;
    if (differs == PHYSICS)
        RS_TRY(match_older_sum(expected, snapshot, input->physics, &same, err));
    if (same)
        return RS_OK;
    const rs_entry *const writer = last_command(&snapshot->header);
    return RS_FAIL(err,
                   "%s came from '%.300s', and not from %s %s; to resume, give the same again, and "
                   "for a new run another folder or --overwrite",
                   snapshot->name, writer != NULL ? writer->value : "",
                   differs == PHYSICS ? "these physics settings for" : "the input", input->name);
}

rs_status rs_resume_check_opacity(rs_state *snapshot, rs_error *err)
{
    const rs_opacity_files files = rs_opacity_files_of(&snapshot->physics);
    bool changed = false;
    RS_TRY(rs_opacity_stamp(&snapshot->physics, &snapshot->header, &changed, err));
    if (changed)
        return RS_FAIL(
            err,
            "the %s %s has changed since %s was written; to resume, put it back as "
            "it was, and to change it give this snapshot as the input, with another folder",
            files.kind, files.name, snapshot->name);
    return RS_OK;
}

void rs_resume_drop_command(rs_state *snapshot, const char *command)
{
    rs_entry *const writer = last_command(&snapshot->header);
    if (writer != NULL && strcmp(writer->value, command) == 0) {
        writer->key[0] = '\0';
        rs_header_remove(&snapshot->header, "");
    }
}
