#include "plot/canvas.h"

#include <math.h>
#include <string.h>

/* A longer curve keeps the extremes of this many stretches, which looks the same. */
enum { STRETCHES = 4000 };

void rs_canvas_begin(rs_canvas *canvas, size_t panels, size_t columns, long width, long height)
{
    const rs_page *const page = canvas->page;
    const char *const title = canvas->request->title;
    const size_t rows = (panels + columns - 1) / columns;
    rs_script_preamble(page, width * (long)columns,
                       height * (long)rows + (*title != '\0' ? 30 : 0));
    if (page->medium == RS_MEDIUM_TEXT) /* one plot after another, as a terminal scrolls */
        return;
    canvas->several = panels > 1;
    (void)fprintf(page->script, "set multiplot layout %zu,%zu", rows, columns);
    if (*title != '\0') {
        (void)fputs(" title ", page->script);
        rs_script_text(page, title);
        (void)fputs(".\"\\n \" noenhanced", page->script); /* a blank line, clear of the key */
    }
    (void)fputc('\n', page->script);
}

void rs_canvas_end(const rs_canvas *canvas)
{
    if (canvas->page->medium != RS_MEDIUM_TEXT)
        (void)fputs("unset multiplot\n", canvas->page->script);
}

void rs_canvas_panel(rs_canvas *canvas, const char *title, rs_axis x, rs_axis y)
{
    const bool text = canvas->page->medium == RS_MEDIUM_TEXT;
    if (text && canvas->blocks == 0 && *canvas->request->title != '\0')
        title = canvas->request->title;
    (void)snprintf(canvas->title, sizeof canvas->title, "%.150s", title);
    const rs_log_axes log = canvas->request->log;
    if (log != RS_LOG_AUTO) {
        x.scale = log == RS_LOG_X || log == RS_LOG_XY ? RS_SCALE_LOG : RS_SCALE_LINEAR;
        y.scale = log == RS_LOG_Y || log == RS_LOG_XY ? RS_SCALE_LOG : RS_SCALE_LINEAR;
    }
    canvas->x = x;
    canvas->y = y;
    canvas->colour = rs_axis_of((rs_column){"", ""});
    canvas->to_scale = false;
    canvas->layer_count = 0;
}

static void close_block(rs_canvas *canvas)
{
    if (canvas->block_open)
        (void)fputs("END\n", canvas->page->script);
    canvas->block_open = false;
}

void rs_canvas_layer(rs_canvas *canvas, rs_pen pen)
{
    close_block(canvas);
    canvas->block_open = true;
    (void)fprintf(canvas->page->script, "\n$data%zu << END\n", ++canvas->blocks);
    if (canvas->layer_count++ >= RS_LAYERS_MAX) /* rs_canvas_draw refuses the panel */
        return;
    rs_layer *const layer = &canvas->layers[canvas->layer_count - 1];
    *layer = (rs_layer){.pen = pen, .block = canvas->blocks};
    (void)snprintf(layer->title, sizeof layer->title, "%s", pen.title != NULL ? pen.title : "");
}

static bool finite_at(rs_values x, rs_values y, size_t i)
{
    return isfinite(rs_value(x, i)) && isfinite(rs_value(y, i));
}

static void put_point(rs_canvas *canvas, rs_values x, rs_values y, size_t i, double shade)
{
    FILE *const out = canvas->page->script;
    if (!finite_at(x, y, i)) {
        if (i > 0 && finite_at(x, y, i - 1))
            (void)fputc('\n', out);
        return;
    }
    rs_axis_include(&canvas->x, rs_value(x, i));
    rs_axis_include(&canvas->y, rs_value(y, i));
    (void)fprintf(out, "%.12g %.12g", rs_value(x, i), rs_value(y, i));
    if (!isnan(shade))
        (void)fprintf(out, " %.7g", shade);
    (void)fputc('\n', out);
}

static void put_points(rs_canvas *canvas, rs_values x, rs_values y, bool all, double shade)
{
    const size_t stretch = all ? 1 : x.count / STRETCHES + 1;
    for (size_t start = 0; start < x.count; start += stretch) {
        const size_t end = start + stretch < x.count ? start + stretch : x.count;
        size_t low = start, high = start;
        for (size_t i = start; i < end; i++) {
            low = rs_value(y, i) < rs_value(y, low) ? i : low;
            high = rs_value(y, i) > rs_value(y, high) ? i : high;
        }
        for (size_t i = start; i < end; i++)
            if (i == low || i == high || i == 0 || i + 1 == x.count)
                put_point(canvas, x, y, i, shade);
    }
}

void rs_canvas_curve(rs_canvas *canvas, rs_values x, rs_values y, rs_pen pen)
{
    size_t finite = 0;
    for (size_t i = 0; i < y.count; i++)
        finite += finite_at(x, y, i);
    if (finite == 0)
        return;
    if (finite == 1 && pen.stroke != RS_RING)
        pen.stroke = RS_DOTS;
    rs_canvas_layer(canvas, pen);
    put_points(canvas, x, y, pen.stroke == RS_DOTS, NAN);
}

void rs_canvas_point(rs_canvas *canvas, double x, double y, rs_pen pen)
{
    rs_canvas_curve(canvas, (rs_values){.first = &x, .count = 1},
                    (rs_values){.first = &y, .count = 1}, pen);
}

void rs_canvas_shaded(rs_canvas *canvas, rs_values x, rs_values y, double shade)
{
    if (!isfinite(canvas->colour.least))
        rs_canvas_layer(canvas, (rs_pen){.stroke = RS_SHADED});
    rs_axis_include(&canvas->colour, shade);
    put_points(canvas, x, y, false, shade);
    (void)fputc('\n', canvas->page->script);
}

void rs_canvas_band(rs_canvas *canvas, rs_values x, rs_values level, double threshold,
                    const char *title)
{
    bool begun = false;
    for (size_t i = 0; i < level.count && canvas->page->medium != RS_MEDIUM_TEXT; i++) {
        const size_t start = i;
        while (i < level.count && rs_value(level, i) > threshold)
            i++;
        if (i <= start + 1)
            continue;
        if (!begun)
            rs_canvas_layer(canvas, (rs_pen){title, RS_GREY, RS_BAND});
        begun = true;
        (void)fprintf(canvas->page->script, "%.12g %.12g\n", rs_value(x, start),
                      rs_value(x, i - 1));
    }
}

static void put_layer(const rs_canvas *canvas, const rs_layer *layer)
{
    static const char *const styles[] = {
        [RS_SOLID] = "lines linewidth 2",
        [RS_THICK] = "lines linewidth 3.5",
        [RS_DASHED] = "lines linewidth 2 dashtype (8,5)",
        [RS_DOTTED] = "lines linewidth 2 dashtype (2,4)",
        [RS_BEADED] = "linespoints linewidth 2 pointtype 7 pointsize 0.6",
        [RS_DOTS] = "points pointtype 7 pointsize 1",
        [RS_RING] = "points pointtype 6 pointsize 2.6 linewidth 2.5",
        [RS_HALO] = "lines linewidth 1.8 linecolor 'white'",
        [RS_SHADED] = "lines linewidth 1.5 linecolor palette",
        [RS_BAND] = "boxxyerror fillstyle solid noborder fillcolor '#e8e8e8'",
        [RS_IMAGE] = "image",
        [RS_BOXES] = "boxxyerror linecolor palette fillstyle solid",
        [RS_LETTERS] = "labels"};
    FILE *const out = canvas->page->script;
    const rs_stroke stroke = layer->pen.stroke;
    if (stroke == RS_HALO && canvas->page->medium != RS_MEDIUM_TEXT)
        (void)fprintf(
            out, "$data%zu using ($1/X):($2/Y) with lines linewidth 4 linecolor 'black' notitle, ",
            layer->block);
    (void)fprintf(out, "$data%zu using ", layer->block);
    if (stroke == RS_BAND)
        (void)fprintf(out, "($1/X):(%.12g):($1/X):($2/X):(%.12g):(%.12g)",
                      canvas->y.min / canvas->y.divisor, canvas->y.min / canvas->y.divisor,
                      canvas->y.max / canvas->y.divisor);
    else
        (void)fprintf(out, "($1/X):($2/Y)%s",
                      stroke == RS_BOXES     ? ":($4/X):($5/X):($6/Y):($7/Y):($3/C)"
                      : stroke == RS_LETTERS ? ":3"
                      : stroke == RS_SHADED || stroke == RS_IMAGE ? ":($3/C)"
                                                                  : "");
    if (canvas->page->medium == RS_MEDIUM_TEXT && stroke != RS_LETTERS)
        (void)fprintf(out, " with %s",
                      stroke == RS_RING   ? "points pointtype 'O'"
                      : stroke == RS_DOTS ? "points pointtype 'o'"
                                          : "lines");
    else if (stroke < RS_HALO)
        (void)fprintf(out, " with %s linecolor %d", styles[stroke], (int)layer->pen.colour + 1);
    else
        (void)fprintf(out, " with %s", styles[stroke]);
    (void)fputs(" title ", out);
    rs_script_text(canvas->page, layer->title);
}

static rs_status settle(rs_canvas *canvas, bool map, rs_error *err)
{
    if (canvas->layer_count > RS_LAYERS_MAX)
        return RS_FAIL(err, "a panel holds at most %d curves; choose fewer columns", RS_LAYERS_MAX);
    RS_TRY(rs_axis_limit(&canvas->x, canvas->request->x_range, err));
    RS_TRY(rs_axis_limit(&canvas->y, canvas->request->y_range, err));
    RS_TRY(rs_axis_settle(&canvas->y, map ? 0 : 0.04, err));
    RS_TRY(rs_axis_settle(&canvas->x, map ? 0 : 0.02, err));
    return isfinite(canvas->colour.least) ? rs_axis_settle(&canvas->colour, 0, err) : RS_OK;
}

static void put_frame(const rs_canvas *canvas, bool map)
{
    const rs_page *const page = canvas->page;
    const bool text = page->medium == RS_MEDIUM_TEXT;
    const rs_axis *const x = &canvas->x, *const y = &canvas->y, *const colour = &canvas->colour;
    (void)fprintf(page->script, "X = %.12e; Y = %.12e; C = %.12e\nset title ", x->divisor,
                  y->divisor, colour->divisor);
    rs_script_text(page, canvas->title);
    (void)fprintf(page->script, " noenhanced\nset key noenhanced Left reverse samplen 2.5 %s\n",
                  text || canvas->layer_count > 4 ? "outside right top"
                                                  : "tmargin right horizontal");
    rs_script_axis(page, "x", x);
    rs_script_axis(page, "y", y);
    if (text)
        return;
    if (isfinite(colour->least)) {
        rs_script_axis(page, "cb", colour);
        rs_script_palette(page, map && colour->min == -colour->max);
    }
    if (canvas->several && !map)
        (void)fputs("set lmargin 11\nset tmargin 2.5\n", page->script);
    const double shape = (y->max - y->min) / (x->max - x->min);
    if (canvas->to_scale && shape > 0.2 && shape < 3)
        (void)fprintf(page->script, "set size ratio %.4g\n", shape);
}

rs_status rs_canvas_draw(rs_canvas *canvas, rs_error *err)
{
    close_block(canvas);
    const bool map = canvas->layer_count > 0 && canvas->layers[0].pen.stroke >= RS_IMAGE;
    RS_TRY(settle(canvas, map, err));
    put_frame(canvas, map);
    for (size_t i = 0; i < canvas->layer_count; i++) {
        (void)fputs(i == 0 ? "plot " : ", \\\n     ", canvas->page->script);
        put_layer(canvas, &canvas->layers[i]);
    }
    (void)fputc('\n', canvas->page->script);
    return RS_OK;
}
