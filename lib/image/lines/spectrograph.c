#include "image/lines/spectrograph.h"

#include "image/lines/counterpart.h"
#include "image/lines/profile.h"
#include "image/lines/selection.h"
#include "image/lines/survey.h"
#include "image/lines/tables.h"
#include "image/span.h"
#include "table/assumed.h"

#include <stdlib.h>

/* In cm/s: the microturbulence of a column, which is about the Sun's. */
static const double USUAL_VTURB = 1e5;

/* The optical depth at its centre under which a line is not computed. */
static const double WEAKEST = 1e-7;

struct rs_spectrograph {
    const rs_synthesis_request *request;
    rs_writer *writer;
    rs_line_list list;
    bool warned, warned_above, warned_grey;

    /* Since the last table. */
    rs_ensemble snapshots;
    rs_synthesis synthesis, column; /* the second is of the 1-D counterpart of a box */
    rs_measured_lines measured, in_1d;
};

rs_status rs_spectrograph_create(const rs_synthesis_request *request, rs_writer *writer,
                                 rs_spectrograph **spectrograph, rs_error *err)
{
    if ((*spectrograph = calloc(1, sizeof **spectrograph)) == NULL)
        return RS_NO_MEMORY(err);
    (*spectrograph)->request = request;
    (*spectrograph)->writer = writer;
    return rs_lines_select(request, &(*spectrograph)->list, err);
}

static void clear(rs_spectrograph *g)
{
    rs_ensemble_free(&g->snapshots);
    rs_synthesis_free(&g->synthesis);
    rs_synthesis_free(&g->column);
    g->measured = g->in_1d = (rs_measured_lines){0};
}

void rs_spectrograph_free(rs_spectrograph *spectrograph)
{
    if (spectrograph == NULL)
        return;
    clear(spectrograph);
    rs_line_list_free(&spectrograph->list);
    free(spectrograph);
}

static bool is_wanted(const rs_spectrograph *g, const rs_line_extent *line)
{
    return rs_synthesis_wants(g->request, 1 / g->list.lines[line->line].wavenumber);
}

/* The range that was asked for, with all the lines that reach it. Those that are to be measured
 * need their whole wings. Returns how many extents are kept. */
static size_t keep_to_range(const rs_spectrograph *g, rs_line_extent *extents, size_t count,
                            double margin, rs_window *window)
{
    const rs_list *const range = &g->request->wavelengths;
    const bool measuring = g->request->summary || g->request->bisector;
    double low = rs_speed_of_wavelength(range->values[0]);
    double high = rs_speed_of_wavelength(range->values[range->count - 1]);
    for (const rs_line_extent *line = extents; measuring && line < extents + count; line++)
        if (is_wanted(g, line)) {
            low = fmin(low, line->centre - rs_line_reach(line));
            high = fmax(high, line->centre + rs_line_reach(line));
        }
    *window = (rs_window){.lines = extents, .low = low - margin, .high = high + margin};
    for (const rs_line_extent *line = extents; line < extents + count; line++)
        if (line->centre + rs_line_span(line) > window->low &&
            line->centre - rs_line_span(line) < window->high)
            extents[window->line_count++] = *line;
    return window->line_count;
}

static void warn_above(rs_spectrograph *g, const char *name, const rs_line_names *lines,
                       const rs_error *err)
{
    if (lines->count > 0 && !g->warned_above)
        rs_warn(err,
                "%s: a core that forms above the top is wrong, and needs a model that reaches "
                "higher: %s",
                name, lines->text);
    g->warned_above = g->warned_above || lines->count > 0;
}

/* Leaves the lines that show, in order of wavelength, and returns how many. */
static size_t keep_visible(const rs_spectrograph *g, rs_line_extent *extents, rs_line_names *weak)
{
    size_t count = 0;
    for (size_t l = 0; l < g->list.count; l++)
        if (extents[l].strength > WEAKEST)
            extents[count++] = extents[l];
        else if (is_wanted(g, &extents[l]))
            rs_line_names_add(weak, &g->list.lines[l]);
    rs_extents_sort(extents, count);
    return count;
}

/* The margin is as rs_profile_observe needs it. */
static rs_status plan_spectrum(rs_spectrograph *g, const rs_state *state, rs_error *err)
{
    rs_synthesis *const s = &g->synthesis;
    const rs_synthesis_request *const request = g->request;
    const bool ranged = request->wavelengths.count > 0;
    const double blur = rs_blur_of(request);
    rs_line_extent *extents = NULL;
    rs_window *windows = NULL;
    rs_line_names weak = {0}, above = {0};
    RS_TRY(rs_lines_survey(s, &extents, err));
    RS_TRY(RS_TAKE(&s->arena, windows, g->list.count, err));
    size_t lines = keep_visible(g, extents, &weak);
    if (ranged)
        lines = keep_to_range(g, extents, lines, 2 * blur, windows);
    if (lines == 0 && weak.count > 0)
        return RS_FAIL(err, "%s: too weak to show in this gas: %s", state->name, weak.text);
    if (lines == 0)
        return RS_FAIL(err, "%s: no line reaches the wavelengths asked for", state->name);
    if (weak.count > 0)
        rs_warn(err, "%s: leaving out what is too weak to show: %s", state->name, weak.text);
    for (const rs_line_extent *line = extents; line < extents + lines; line++)
        if (rs_forms_above(line, 1) && is_wanted(g, line))
            rs_line_names_add(&above, &g->list.lines[line->line]);
    warn_above(g, state->name, &above, err);
    const size_t count = ranged ? 1 : rs_windows_group(extents, lines, 2 * blur, windows);
    const bool direct = ranged && blur == 0 && !request->summary && !request->bisector;
    for (size_t w = 0; w < count; w++)
        RS_TRY(direct ? rs_window_place(&windows[w], &request->wavelengths, &s->arena, err)
                      : rs_window_lay(&windows[w], 0, &s->arena, err));
    return rs_synthesis_plan(s, windows, count, err);
}

static double column_vturb(const rs_synthesis_request *request)
{
    return isnan(request->vturb) ? USUAL_VTURB : request->vturb;
}

static rs_status measure_counterpart(rs_spectrograph *g, const rs_state *box, rs_state *column,
                                     rs_error *err)
{
    g->column =
        (rs_synthesis){.request = g->request, .list = &g->list, .vturb = column_vturb(g->request)};
    RS_TRY(rs_counterpart_build(box, column, err));
    RS_TRY(rs_synthesis_load(&g->column, column, err));
    RS_TRY(rs_abundances_plan(&g->column, &g->in_1d, err));
    RS_TRY(rs_synthesis_expose(&g->column, false, err));
    return rs_abundances_find(&g->column, &g->in_1d, err);
}

static rs_status plan_abundances(rs_spectrograph *g, const rs_state *state, rs_error *err)
{
    RS_TRY(rs_abundances_plan(&g->synthesis, &g->measured, err));
    rs_line_names above = {0};
    for (size_t m = 0; m < g->measured.count; m++) {
        const rs_measured_line *const line = &g->measured.lines[m];
        if (rs_forms_above(&line->extent, pow(10, line->offset)))
            rs_line_names_add(&above, &g->list.lines[line->extent.line]);
    }
    warn_above(g, state->name, &above, err);
    if (rs_box_dims(state->n) == 1)
        return RS_OK;
    rs_state column = {0};
    rs_error own = {.warn = err->warn};
    if (measure_counterpart(g, state, &column, &own) != RS_OK) {
        rs_warn(err, "%s: there is no correction from 1-D, since %.1500s", state->name, own.text);
        g->in_1d.count = 0;
    }
    rs_state_free(&column);
    return RS_OK;
}

static rs_status record_request(rs_spectrograph *g, rs_error *err)
{
    const rs_synthesis_request *const request = g->request;
    rs_header *const header = &g->snapshots.header;
    const double vturb = g->in_1d.count > 0 ? g->column.vturb : g->synthesis.vturb;
    const struct {
        const char *key;
        double value;
    } speeds[] = {{"vturb", vturb},
                  {"vmacro", request->vmacro},
                  {"vsini", request->vsini},
                  {"resolution", request->resolution}};
    for (size_t i = 0; i < RS_LENGTH(speeds); i++)
        if (speeds[i].value > 0)
            RS_TRY(rs_header_set_number(header, speeds[i].key, speeds[i].value, err));
    if (*request->abundance != '\0')
        RS_TRY(rs_header_set(header, "abundance", request->abundance, err));
    if (isnan(request->vturb) && vturb > 0)
        RS_TRY(rs_assume(header, err, "a microturbulence of %s in 1-D; give --vturb",
                         rs_say(vturb, RS_SPEED).text));
    return RS_OK;
}

static rs_status add(rs_spectrograph *g, const rs_state *state, rs_error *err)
{
    const rs_synthesis_request *const request = g->request;
    rs_synthesis *const s = &g->synthesis;
    const bool first = g->snapshots.count == 0;
    if (first) { /* where a box is set beside a column, the microturbulence is the column's */
        const bool own = !isnan(request->vturb) && !request->find_abundance;
        *s = (rs_synthesis){.request = request,
                            .list = &g->list,
                            .vturb = own || rs_box_dims(state->n) == 1 ? column_vturb(request) : 0};
    }
    RS_TRY(rs_synthesis_load(s, state, err));
    if (first)
        RS_TRY((request->find_abundance ? plan_abundances : plan_spectrum)(g, state, err));
    RS_TRY(rs_scene_check(&s->scene, &g->warned, err));
    if (!s->scene.light.spectral && request->spectrum == RS_SPECTRUM_AUTO && !g->warned_grey) {
        rs_warn(err,
                "%s: real lines are set on its idealised opacity, so their strengths are no real "
                "star's; --spectrum grey or continuum chooses",
                state->name);
        g->warned_grey = true;
    }
    static const rs_channels nothing_assumed = {0}; /* of real lines on the real continuum */
    const rs_channels *const noted = s->scene.light.spectral ? &nothing_assumed : &s->scene.light;
    RS_TRY(rs_ensemble_add(&g->snapshots, state, noted, err));
    return rs_synthesis_expose(s, false, err);
}

rs_status rs_spectrograph_add(rs_spectrograph *spectrograph, const rs_state *state, rs_error *err)
{
    rs_status status = add(spectrograph, state, err);
    rs_scene_unload(&spectrograph->synthesis.scene); /* before the next state is read */
    if (!spectrograph->request->each)
        return status;
    if (status == RS_OK)
        status = rs_spectrograph_flush(spectrograph, err);
    clear(spectrograph);
    return status;
}

rs_status rs_spectrograph_flush(rs_spectrograph *spectrograph, rs_error *err)
{
    rs_spectrograph *const g = spectrograph;
    if (g->snapshots.count == 0)
        return RS_OK;
    RS_TRY(rs_ensemble_finish(&g->snapshots, err));
    RS_TRY(record_request(g, err));
    if (!g->request->find_abundance)
        return rs_spectrum_write(&g->synthesis, &g->snapshots.header, g->writer, err);
    RS_TRY(rs_abundances_find(&g->synthesis, &g->measured, err));
    return rs_abundances_write(&g->synthesis, &g->measured, &g->in_1d, &g->snapshots.header,
                               g->writer, err);
}
