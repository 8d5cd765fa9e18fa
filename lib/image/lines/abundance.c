#include "image/lines/abundance.h"

#include "image/lines/feature.h"
#include "image/lines/selection.h"
#include "image/lines/survey.h"

#include <gsl/gsl_poly.h>

enum { TRIALS = 3, ITERATIONS_MAX = 16 };

/* In dex: between the trials; the step that ends the search, and the longest; and how far the
 * answer may lie from the middle trial. */
static const double SPACING = 0.15, SETTLED = 0.05, STEP_MOST = 1.5, TRUSTED = 0.6;

/* In cm/s: a line without a width of its own is taken to have been measured with one this near. */
static const double BLENDED = 5e5;

/* An area needs only this part of the wing, since the rest follows from its law. */
static const double WING_FOLLOWED = 1.0 / 3;

/* An area needs fewer wavelengths than a shape, where the flow smooths the profile. */
static const double COARSER_IN_BOX = 2;

/* The line with the width that line l is a part of, or the count of the list. */
static size_t owner_of(const rs_line_list *list, const rs_line_extent *extents,
                       const rs_measured_lines *measured, size_t l)
{
    while (l > 0 && list->lines[l].joined)
        l--;
    if (list->lines[l].ew > 0)
        return l;
    size_t owner = list->count;
    double nearest = BLENDED;
    for (size_t m = 0; m < measured->count; m++) {
        const rs_line_extent *const other = &measured->lines[m].extent;
        if (fabs(other->centre - extents[l].centre) < nearest) {
            nearest = fabs(other->centre - extents[l].centre);
            owner = other->line;
        }
    }
    return owner;
}

static rs_status list_measured(rs_synthesis *s, const rs_line_extent *extents,
                               rs_measured_lines *measured, rs_error *err)
{
    const rs_line_list *const list = s->list;
    rs_line_names molecular = {0};
    *measured = (rs_measured_lines){0};
    RS_TRY(RS_TAKE(&s->arena, measured->lines, list->count, err));
    for (size_t l = 0; l < list->count; l++) {
        const rs_spectral_line *const line = &list->lines[l];
        if (line->ew > 0 &&
            (!rs_species_is_atom(line->species) || line->species.formula <= RS_Z_HE))
            rs_line_names_add(&molecular, line);
        else if (line->ew > 0)
            measured->lines[measured->count++] = (rs_measured_line){
                .extent = extents[l], .ew = RS_LIGHT * line->ew * line->wavenumber};
    }
    if (molecular.count > 0)
        return RS_FAIL(err,
                       "only the opacity of a metal's atoms and ions is in proportion to its "
                       "abundance; take the width off %s",
                       molecular.text);
    if (measured->count == 0)
        return RS_FAIL(err, "no line that is left has an observed equivalent width");
    if (s->lines.nuclei[RS_Z_H] == 0)
        return RS_FAIL(err, "abundances are relative to hydrogen, and this gas has none");
    for (size_t m = 0; m < measured->count; m++) {
        const int z = list->lines[measured->lines[m].extent.line].species.formula;
        if (s->lines.nuclei[z] == 0)
            return RS_FAIL(err, "this gas has no %s to start from; give --abundance %s=4",
                           rs_elements[z].symbol, rs_elements[z].symbol);
    }
    return RS_OK;
}

/* Its trials have the same lines and wavelengths. */
static rs_status lay_trials(rs_synthesis *s, const rs_line_extent *extents, const size_t *owners,
                            const rs_measured_line *line, rs_window *trials, rs_error *err)
{
    const bool box = rs_atmosphere_pixels(&s->scene.atmosphere) > 1;
    rs_line_extent *members = NULL;
    rs_window window = {.low = INFINITY,
                        .high = -INFINITY,
                        .element = s->list->lines[line->extent.line].species.formula};
    size_t count = 0;
    for (size_t l = 0; l < s->list->count; l++)
        count += owners[l] == line->extent.line;
    RS_TRY(RS_TAKE(&s->arena, members, count, err));
    for (size_t l = 0; l < s->list->count; l++) {
        if (owners[l] != line->extent.line)
            continue;
        rs_line_extent *const member = &members[window.line_count++];
        *member = extents[l];
        member->wing = rs_line_wing(member, WING_FOLLOWED * WING_FOLLOWED * pow(10, line->offset));
        member->step *= box ? COARSER_IN_BOX : 1;
        window.low = fmin(window.low, member->centre - rs_line_reach(member));
        window.high = fmax(window.high, member->centre + rs_line_reach(member));
    }
    rs_extents_sort(members, count);
    window.lines = members;
    RS_TRY(rs_window_lay(&window, 0, &s->arena, err));
    for (size_t t = 0; t < TRIALS; t++)
        trials[t] = window;
    return RS_OK;
}

static void set_trials(const rs_synthesis *s, const rs_measured_lines *measured)
{
    for (size_t w = 0; w < s->window_count; w++)
        s->windows[w].scale =
            pow(10, measured->lines[w / TRIALS].offset + SPACING * ((double)(w % TRIALS) - 1));
}

static rs_status find_width(const rs_synthesis *s, const rs_window *window, double *width,
                            rs_error *err)
{
    rs_arena arena = {0};
    rs_line_profile profile;
    rs_status status = rs_profile_observe(s, window, 0, &arena, &profile, err);
    gsl_interp *const spline = status == RS_OK ? rs_profile_spline(&profile) : NULL;
    if (spline != NULL) {
        const rs_feature whole = rs_feature_of(&profile, spline, 0, profile.count - 1);
        *width = rs_feature_area(&whole);
        gsl_interp_free(spline);
    } else if (status == RS_OK) {
        status = RS_NO_MEMORY(err);
    }
    rs_arena_free(&arena);
    return status;
}

/* From the middle trial to the observed width, in dex: by the parabola through the curve of growth
 * near it, and by its secant further off. NAN unless the widths are positive and grow. */
static rs_status find_step(const rs_synthesis *s, const rs_measured_lines *measured, size_t m,
                           double *step, rs_error *err)
{
    const double offsets[TRIALS] = {-SPACING, 0, SPACING}, wanted = log(measured->lines[m].ew);
    double ln_width[TRIALS] = {0}, differences[TRIALS];
    for (size_t t = 0; t < TRIALS; t++) {
        RS_TRY(find_width(s, &s->windows[TRIALS * m + t], &ln_width[t], err));
        ln_width[t] = log(ln_width[t]);
    }
    *step = NAN;
    if (!(ln_width[0] < ln_width[1] && ln_width[1] < ln_width[2] && isfinite(ln_width[0])))
        return RS_OK;
    *step = 2 * SPACING * (wanted - ln_width[1]) / (ln_width[2] - ln_width[0]);
    (void)gsl_poly_dd_init(differences, ln_width, offsets, TRIALS);
    if (fabs(*step) < TRUSTED)
        *step = gsl_poly_dd_eval(differences, ln_width, TRIALS, wanted);
    return RS_OK;
}

static rs_status centre_trials(rs_synthesis *s, const rs_measured_lines *measured, rs_error *err)
{
    bool settled = false;
    for (int i = 0; i < ITERATIONS_MAX && !settled; i++) {
        set_trials(s, measured);
        RS_TRY(rs_synthesis_expose(s, true, err));
        settled = true;
        for (size_t m = 0; m < measured->count; m++) {
            double step;
            RS_TRY(find_step(s, measured, m, &step, err));
            if (!isnan(step))
                measured->lines[m].offset += fmin(fmax(step, -STEP_MOST), STEP_MOST);
            settled = settled && !(fabs(step) > SETTLED);
        }
        rs_synthesis_clear(s);
    }
    set_trials(s, measured);
    return RS_OK;
}

rs_status rs_abundances_plan(rs_synthesis *s, rs_measured_lines *measured, rs_error *err)
{
    rs_line_extent *extents = NULL;
    rs_window *windows = NULL;
    size_t *owners = NULL;
    RS_TRY(rs_lines_survey(s, &extents, err));
    RS_TRY(list_measured(s, extents, measured, err));
    RS_TRY(RS_TAKE(&s->arena, owners, s->list->count, err));
    for (size_t l = 0; l < s->list->count; l++)
        owners[l] = owner_of(s->list, extents, measured, l);
    RS_TRY(RS_TAKE(&s->arena, windows, TRIALS * measured->count, err));
    for (int pass = 0; pass < 2; pass++) { /* the second with the wings that the first has found */
        for (size_t m = 0; m < measured->count; m++)
            RS_TRY(lay_trials(s, extents, owners, &measured->lines[m], windows + TRIALS * m, err));
        RS_TRY(rs_synthesis_plan(s, windows, TRIALS * measured->count, err));
        RS_TRY(centre_trials(s, measured, err));
    }
    return RS_OK;
}

rs_status rs_abundances_find(const rs_synthesis *s, const rs_measured_lines *measured,
                             rs_error *err)
{
    for (size_t m = 0; m < measured->count; m++) {
        rs_measured_line *const line = &measured->lines[m];
        double step;
        RS_TRY(find_step(s, measured, m, &step, err));
        const double found =
            rs_lte_abundance(&s->lines, s->windows[TRIALS * m].element) + line->offset + step;
        line->found = fabs(step) < TRUSTED && found < 12 ? found : NAN;
    }
    return RS_OK;
}
