#include "image/lines/window.h"

/* Beyond the core a step gains this part of the distance. */
static const double GROWTH = 0.2;

/* In cm/s: at the ends; and anywhere, since the continuum needs wavelengths too. */
static const double STEP_LEAST = 1e2, STEP_MOST = 3e7;

enum { STEPS_IN_BLUR = 40 };

size_t rs_windows_group(const rs_line_extent *lines, size_t count, double margin,
                        rs_window *windows)
{
    size_t made = 0;
    for (const rs_line_extent *line = lines; line < lines + count; line++) {
        const double reach = rs_line_reach(line) + margin;
        rs_window joined = {.lines = line,
                            .line_count = 1,
                            .low = line->centre - reach,
                            .high = line->centre + reach};
        while (made > 0 && windows[made - 1].high >= joined.low) {
            const rs_window *const before = &windows[--made];
            joined = (rs_window){.lines = before->lines,
                                 .line_count = before->line_count + joined.line_count,
                                 .low = fmin(before->low, joined.low),
                                 .high = fmax(before->high, joined.high)};
        }
        windows[made++] = joined;
    }
    return made;
}

/* The spacing round a line. A step of 0 marks an end of the window, which asks for none. */
typedef struct {
    double centre, step, core;
} spacing;

static double steps_within(spacing s, double distance)
{
    if (s.step == 0)
        return 0;
    return fmin(distance, s.core) / s.step +
           log1p(GROWTH * fmax(distance - s.core, 0) / s.step) / GROWTH;
}

static double distance_after(spacing s, double steps)
{
    const double even = fmin(steps, s.core / s.step);
    return s.step * (even + expm1(GROWTH * (steps - even)) / GROWTH);
}

/* Only counts, while the window has no array. */
static void append(rs_window *window, double at)
{
    if (window->at != NULL)
        window->at[window->count] = at;
    window->count++;
}

/* The ends are appended apart from the rest. */
static void put(rs_window *window, double at)
{
    if (at > window->low + STEP_LEAST && at < window->high - STEP_LEAST)
        append(window, at);
}

/* From after one centre to the next, inclusive. Each line spaces the half that is nearer to it. */
static void fill_between(rs_window *window, spacing left, spacing right)
{
    const double width = right.centre - left.centre;
    const double share = left.step > 0 && right.step > 0 ? width / 2 : width;
    const double of_left = steps_within(left, share), total = of_left + steps_within(right, share);
    const size_t count = (size_t)ceil(total);
    double last = left.centre;
    for (size_t i = 1; i <= count; i++) {
        const double steps = total * (double)i / (double)count;
        const double at = i == count        ? right.centre
                          : steps < of_left ? left.centre + distance_after(left, steps)
                                            : right.centre - distance_after(right, total - steps);
        const size_t parts = (size_t)ceil((at - last) / STEP_MOST);
        for (size_t part = 1; part < parts; part++)
            put(window, last + (at - last) * (double)part / (double)parts);
        put(window, last = at);
    }
}

static void fill(rs_window *window, double blur)
{
    spacing last = {.centre = fmin(window->low, window->lines->centre - window->lines->core)};
    window->count = 0;
    append(window, window->low);
    for (size_t l = 0; l < window->line_count; l++) {
        const rs_line_extent *const line = &window->lines[l];
        const spacing next = {.centre = line->centre,
                              .step = fmax(line->step, blur / STEPS_IN_BLUR),
                              .core = line->core + blur};
        if (l > 0 && next.centre - last.centre < next.step / 2)
            continue;
        fill_between(window, last, next);
        last = next;
    }
    fill_between(window, last, (spacing){.centre = fmax(window->high, last.centre + last.step)});
    if (window->count == 1) /* a spline needs three */
        append(window, (window->low + window->high) / 2);
    append(window, window->high);
}

rs_status rs_window_lay(rs_window *window, double blur, rs_arena *arena, rs_error *err)
{
    window->at = NULL;
    fill(window, blur);
    if (window->count > RS_LIST_MAX)
        return RS_FAIL(err,
                       "the lines need %zu wavelengths, and the limit is %d; choose a range with "
                       "--air or --wavelength",
                       window->count, RS_LIST_MAX);
    RS_TRY(RS_TAKE(arena, window->at, window->count, err));
    fill(window, blur);
    return RS_OK;
}

rs_status rs_window_place(rs_window *window, const rs_list *wavelengths, rs_arena *arena,
                          rs_error *err)
{
    window->count = wavelengths->count;
    RS_TRY(RS_TAKE(arena, window->at, window->count, err));
    for (size_t i = 0; i < window->count; i++)
        window->at[i] = rs_speed_of_wavelength(wavelengths->values[i]);
    return RS_OK;
}
