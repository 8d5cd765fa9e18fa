/* rs_canvas_map: an image for a full even grid, boxes for any other, and letters for text. */
#include "plot/canvas.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

/* The distinct coordinates along one side, rising; their logarithms on a logarithmic axis. */
typedef struct {
    double *at;
    size_t count;
    bool log;
} side;

/* The greatest gap over the least. */
static double unevenness(const side *s, bool logarithmic)
{
    double least = INFINITY, most = 0;
    for (size_t i = 1; i < s->count; i++) {
        const double gap = logarithmic ? log(s->at[i] / s->at[i - 1]) : s->at[i] - s->at[i - 1];
        least = fmin(least, gap);
        most = fmax(most, gap);
    }
    return most / least;
}

/* Copies the values but for those that repeat with the period of the first, as on a grid. */
static size_t drop_repeats(rs_values values, double *kept)
{
    size_t count = 0, period = 0;
    for (size_t i = 0; i < values.count; i++) {
        const double value = rs_value(values, i);
        if (period == 0 && value == rs_value(values, 0))
            period = i;
        if (period == 0 || value != rs_value(values, i - period))
            kept[count++] = value;
    }
    return count;
}

/* An axis left to choose takes the scale on which the cells are most alike. */
static side find_side(rs_values values, rs_axis *axis, double *room)
{
    const size_t count = drop_repeats(values, room);
    gsl_sort(room, 1, count);
    side s = {room, 1, false};
    for (size_t i = 1; i < count; i++)
        if (room[i] != room[s.count - 1])
            room[s.count++] = room[i];
    s.log = room[0] > 0 &&
            (axis->scale == RS_SCALE_LOG ||
             (axis->scale == RS_SCALE_AUTO && unevenness(&s, true) < unevenness(&s, false)));
    axis->scale = s.log ? RS_SCALE_LOG : RS_SCALE_LINEAR;
    for (size_t i = 0; s.log && i < s.count; i++)
        room[i] = log(room[i]);
    return s;
}

/* Edge i is below cell i, and edge `count` above the last. */
static double edge(const side *s, size_t i)
{
    const double *const at = s->at;
    const size_t n = s->count;
    const double value = i == 0   ? 1.5 * at[0] - 0.5 * at[1]
                         : i == n ? 1.5 * at[n - 1] - 0.5 * at[n - 2]
                                  : 0.5 * (at[i - 1] + at[i]);
    return s->log ? exp(value) : value;
}

static size_t cell_of(const side *s, double value)
{
    const size_t i = gsl_interp_bsearch(s->at, s->log ? log(value) : value, 0, s->count - 1);
    return value < edge(s, i + 1) ? i : i + 1;
}

static double centre(const side *s, size_t i)
{
    return s->log ? exp(s->at[i]) : s->at[i];
}

/* The place `fraction` of the way from the first edge to the last. */
static double along(const side *s, double fraction)
{
    const double low = edge(s, 0), high = edge(s, s->count);
    return s->log ? low * pow(high / low, fraction) : low + (high - low) * fraction;
}

static rs_status put_letters(rs_canvas *canvas, const side *x, const side *y, const double *grid,
                             rs_error *err)
{
    static const char ramp[] = ".:-=+*%@";
    rs_axis c = canvas->colour;
    canvas->page->uses->colour_range = true;
    RS_TRY(rs_axis_settle_map(&c, canvas->request->colour_range, err));
    char title[RS_LABEL_MAX];
    memcpy(title, canvas->title, sizeof title);
    (void)snprintf(canvas->title, sizeof canvas->title, "%.40s from %.3g %s %.3g %.20s  %.50s",
                   c.label, c.min / c.divisor, ramp, c.max / c.divisor, c.unit, title);
    rs_canvas_layer(canvas, (rs_pen){.stroke = RS_LETTERS});
    const long width = canvas->page->width, height = canvas->page->height;
    for (long j = 0; j < height; j++) {
        for (long i = 0; i < width; i++) {
            const double at_x = along(x, ((double)i + 0.5) / (double)width);
            const double at_y = along(y, ((double)j + 0.5) / (double)height);
            const double v = grid[cell_of(y, at_y) * x->count + cell_of(x, at_x)];
            const double level = c.scale == RS_SCALE_LOG ? log(v / c.min) / log(c.max / c.min)
                                                         : (v - c.min) / (c.max - c.min);
            if (isfinite(level))
                (void)fprintf(canvas->page->script, "%.7g %.7g %c\n", at_x, at_y,
                              ramp[(int)fmax(0, fmin(8 * level, 7))]);
        }
    }
    return RS_OK;
}

/* A cell's place along one side, as text that all the cells in line with it share. */
typedef struct {
    char centre[20], edges[40];
} cell_place;

static cell_place place_of(const side *s, size_t i, bool edges)
{
    cell_place place = {.edges = ""};
    (void)snprintf(place.centre, sizeof place.centre, "%.9g ", centre(s, i));
    if (edges)
        (void)snprintf(place.edges, sizeof place.edges, " %.9g %.9g", edge(s, i), edge(s, i + 1));
    return place;
}

static rs_status put_cells(rs_canvas *canvas, const side *x, const side *y, const double *grid,
                           bool full, rs_error *err)
{
    const bool image = full && x->count * y->count > 400 && !x->log && !y->log &&
                       unevenness(x, false) < 1.001 && unevenness(y, false) < 1.001;
    rs_canvas_layer(canvas, (rs_pen){.stroke = image ? RS_IMAGE : RS_BOXES});
    if (canvas->film != NULL && canvas->film->dry_run)
        return RS_OK;
    cell_place *across = NULL;
    RS_TRY(RS_TAKE(canvas->page->scratch, across, x->count, err));
    for (size_t i = 0; i < x->count; i++)
        across[i] = place_of(x, i, !image);
    for (size_t j = 0; j < y->count; j++) {
        const cell_place up = place_of(y, j, !image);
        for (size_t i = 0; i < x->count; i++)
            if (isfinite(grid[j * x->count + i]))
                (void)fprintf(canvas->page->script, "%s%s%.9g%s%s\n", across[i].centre, up.centre,
                              grid[j * x->count + i], across[i].edges, up.edges);
    }
    return RS_OK;
}

static rs_status paint(rs_canvas *canvas, const side *across, const side *up,
                       const rs_values points[3], rs_error *err)
{
    const size_t cells = across->count * up->count;
    if (across->count < 2 || up->count < 2 || cells > 100 * points[0].count)
        return RS_FAIL(err,
                       "%s and %s do not span a grid, so there is no map to draw; choose curves "
                       "with --x and --y",
                       points[0].column.name, points[1].column.name);
    double *grid = NULL;
    RS_TRY(RS_TAKE(canvas->page->scratch, grid, cells, err));
    for (size_t i = 0; i < cells; i++)
        grid[i] = NAN;
    size_t filled = 0;
    for (size_t i = 0; i < points[0].count; i++) {
        const double value = rs_value(points[2], i);
        double *const cell = &grid[cell_of(up, rs_value(points[1], i)) * across->count +
                                   cell_of(across, rs_value(points[0], i))];
        if (isfinite(value)) {
            filled += isnan(*cell) != 0;
            *cell = value;
            rs_axis_include(&canvas->colour, value);
        }
    }
    if (filled == 0)
        return RS_FAIL(err, "%s has no finite value to draw", canvas->colour.label);
    if (canvas->page->medium == RS_MEDIUM_TEXT)
        return put_letters(canvas, across, up, grid, err);
    return put_cells(canvas, across, up, grid, filled == cells, err);
}

rs_status rs_canvas_map(rs_canvas *canvas, rs_values x, rs_values y, rs_values value, rs_error *err)
{
    for (size_t i = 0; i < x.count; i++)
        if (!isfinite(rs_value(x, i)) || !isfinite(rs_value(y, i)))
            return RS_FAIL(err, "%s or %s is not finite, so there is no map to draw", x.column.name,
                           y.column.name);
    double *room = NULL;
    RS_TRY(RS_TAKE(canvas->page->scratch, room, 2 * x.count + 2, err));
    canvas->colour = rs_axis_of(value.column);
    const side across = find_side(x, &canvas->x, room),
               up = find_side(y, &canvas->y, room + x.count);
    RS_TRY(paint(canvas, &across, &up, (rs_values[]){x, y, value}, err));
    for (int end = 0; end < 2; end++) {
        rs_axis_include(&canvas->x, along(&across, end));
        rs_axis_include(&canvas->y, along(&up, end));
    }
    return RS_OK;
}
