/* The field lines of a 2-D state: the contours of A_y, where bx = -dA/dz and bz = dA/dx. */
#include "plot/figure.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { LINES = 24 };

typedef struct {
    rs_values x, z;
    size_t width;
    double *potential;
} flux_map;

/* The trapezoid from point p back to point p - stride. */
static double trapezoid(rs_values field, rs_values along, size_t p, size_t stride)
{
    return (rs_value(field, p) + rs_value(field, p - stride)) / 2 *
           (rs_value(along, p) - rs_value(along, p - stride));
}

/* Along each row from bz, and from row to row by the mean of bx. */
static void integrate(const flux_map *map, rs_values bx, rs_values bz)
{
    double *const a = map->potential, mean = 0;
    for (size_t first = 0; first < map->x.count; first += map->width) {
        for (size_t p = first + 1; p < first + map->width; p++)
            a[p] = a[p - 1] + trapezoid(bz, map->x, p, 1);
        for (size_t p = first; p < first + map->width && first > 0; p++)
            mean -= trapezoid(bx, map->z, p, map->width) / (double)map->width;
        const double shift = mean - gsl_stats_mean(a + first, 1, map->width);
        for (size_t p = first; p < first + map->width; p++)
            a[p] += shift;
    }
}

/* Marching squares, for the cell whose first corner is point p. */
static void cross_cell(FILE *script, const flux_map *map, size_t p, double level)
{
    const size_t corner[4] = {p, p + 1, p + 1 + map->width, p + map->width};
    int crossings = 0;
    for (size_t side = 0; side < 4; side++) {
        const size_t from = corner[side], to = corner[(side + 1) % 4];
        const double low = map->potential[from] - level, high = map->potential[to] - level;
        if ((low < 0) == (high < 0))
            continue;
        const double part = low / (low - high);
        (void)fprintf(script, "%.9g %.9g\n%s",
                      (1 - part) * rs_value(map->x, from) + part * rs_value(map->x, to),
                      (1 - part) * rs_value(map->z, from) + part * rs_value(map->z, to),
                      ++crossings % 2 == 0 ? "\n" : "");
    }
}

rs_status rs_draw_field_lines(rs_canvas *canvas, const rs_sheet *sheet, bool *drawn, rs_error *err)
{
    const rs_values bx = rs_sheet_column(sheet, "bx"), bz = rs_sheet_column(sheet, "bz");
    flux_map map = {.x = rs_sheet_column(sheet, "x"), .z = rs_sheet_column(sheet, "z")};
    const size_t count = map.z.count;
    map.width = rs_values_run(map.z, 0, count);
    *drawn = false;
    if (bx.first == NULL || bz.first == NULL || map.x.first == NULL || sheet->cut != 0 ||
        map.width < 2 || count % map.width != 0 || count == map.width ||
        canvas->page->medium == RS_MEDIUM_TEXT)
        return RS_OK;
    RS_TRY(RS_TAKE(canvas->page->scratch, map.potential, count, err));
    integrate(&map, bx, bz);
    double least = 0, most = 0;
    gsl_stats_minmax(&least, &most, map.potential, 1, count);
    if (!(most > least && isfinite(most - least)))
        return RS_OK;
    rs_canvas_layer(canvas, (rs_pen){.colour = RS_GREY, .stroke = RS_SOLID});
    for (int line = 0; line < LINES; line++)
        for (size_t p = 0; p + map.width < count; p++)
            if ((p + 1) % map.width != 0)
                cross_cell(canvas->page->script, &map, p,
                           least + (most - least) * (line + 0.5) / LINES);
    *drawn = true;
    return RS_OK;
}
