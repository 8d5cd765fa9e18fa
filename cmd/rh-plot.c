/* rh-plot: draws a table with gnuplot. */
#include "cli/cli.h"
#include "plot/figure.h"
#include "plot/gnuplot.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool picture_medium(const char *path, rs_plot_medium *medium)
{
    static const char *const endings[] = {[RS_MEDIUM_TEXT] = ".txt",
                                          [RS_MEDIUM_PNG] = ".png",
                                          [RS_MEDIUM_SVG] = ".svg",
                                          [RS_MEDIUM_PDF] = ".pdf",
                                          [RS_MEDIUM_GIF] = ".gif"};
    const char *const dot = strrchr(path, '.');
    for (size_t i = 0; dot != NULL && i < RS_LENGTH(endings); i++) {
        if (strcasecmp(dot, endings[i]) == 0) {
            *medium = (rs_plot_medium)i;
            return true;
        }
    }
    return false;
}

static rs_status choose_size(const char *size, rs_plot_page *page, rs_error *err)
{
    const bool text = page->medium == RS_MEDIUM_TEXT;
    if (*size == '\0') {
        struct winsize window = {0};
        const bool known =
            page->ansi && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col >= 60;
        page->width = !text ? 0 : !known ? 79 : window.ws_col > 140 ? 140 : window.ws_col - 1;
        page->height = text ? 24 : 0;
        return RS_OK;
    }
    char *end = NULL;
    page->width = strtol(size, &end, 10);
    page->height = *end == 'x' ? strtol(end + 1, &end, 10) : 0;
    const long least = text ? 15 : 200, most = text ? 500 : 10000;
    if (*end != '\0' || page->width < least || page->height < least || page->width > most ||
        page->height > most)
        return RS_USAGE(err, "--size: write WIDTHxHEIGHT, each from %ld to %ld", least, most);
    return RS_OK;
}

/* With --script, a picture's name goes into the script and any other name receives it. */
static rs_status choose_page(const cli_call *call, const rs_plot_request *request,
                             rs_plot_page *page, rs_error *err)
{
    const char *const path = call->output;
    const bool standard = *path == '\0' || strcmp(path, "-") == 0 || strncmp(path, "/dev/", 5) == 0;
    const bool picture = picture_medium(path, &page->medium);
    if (!picture && !standard && !request->script)
        return RS_USAGE(
            err, "cannot tell the format of '%s'; end it in .png, .svg, .pdf, .gif or .txt", path);
    if (request->script && page->medium != RS_MEDIUM_TEXT)
        page->picture = path;
    if (request->frame_rate > 50)
        return RS_USAGE(err, "--frame-rate: a GIF shows at most 50 frames a second");
    page->frame_rate = request->frame_rate;
    page->ansi =
        *path == '\0' && !request->script && isatty(STDOUT_FILENO) && getenv("NO_COLOR") == NULL;
    return choose_size(request->size, page, err);
}

static rs_status read_file(const cli_call *call, const char *path, rs_plane plane,
                           rs_sheets *sheets, rs_error *err)
{
    rs_reader *reader = NULL;
    RS_TRY(rs_reader_open(path, &call->given, &reader, err));
    const rs_status status = rs_sheets_read(sheets, reader, plane, err);
    rs_reader_close(reader);
    return status;
}

static rs_status read_tables(const cli_call *call, const rs_plot_request *request, bool film,
                             rs_sheets *sheets, rs_error *err)
{
    enum { USUAL = 11 };
    const char *shown[USUAL + 2 * RS_LAYERS_MAX + 1] = {"x",  "y",  "z",  "tau", "T",       "rho",
                                                        "uz", "bx", "by", "bz",  request->x};
    rs_plane plane;
    rs_names fields, curves;
    RS_TRY(rs_slice_parse(request->slice, &plane, &fields, err));
    RS_TRY(rs_names_parse(request->y, &curves, err));
    for (size_t i = 0; i < fields.count + curves.count; i++)
        shown[USUAL + i] = i < fields.count ? fields.names[i] : curves.names[i - fields.count];
    sheets->filmed = film ? shown : NULL;
    rs_status status = RS_OK;
    for (size_t i = 0; i < call->file_count && status == RS_OK; i++)
        status = read_file(call, call->files[i], plane, sheets, err);
    sheets->filmed = NULL;
    return status;
}

static rs_status refuse_idle(const cli_call *call, const rs_plot_page *page, rs_error *err)
{
    const rs_plot_uses *const uses = page->uses;
    RS_TRY(cli_refuse_idle(call, !uses->map, "map",
                           "on this table, which is no sweep; use --y or --slice", err));
    RS_TRY(cli_refuse_idle(call, !uses->x, "x", "on a slice; drop it or --slice", err));
    RS_TRY(cli_refuse_idle(call, !uses->y, "y", "where --slice names the fields; drop one of them",
                           err));
    RS_TRY(cli_refuse_idle(call, !uses->mark, "mark-dt",
                           "on this figure; it marks the limits of dt-audit's table, without --y",
                           err));
    RS_TRY(cli_refuse_idle(call, !uses->colour_range, "colour-range",
                           "on this figure, which is no map; use --y-range", err));
    return cli_refuse_idle(call, page->medium != RS_MEDIUM_GIF, "frame-rate",
                           "on a still figure; -o NAME.gif makes a film", err);
}

static rs_status deliver(const cli_call *call, const rs_plot_page *page, bool as_script,
                         rs_error *err)
{
    rs_output output;
    RS_TRY(rs_output_open(&output, page->picture != NULL ? NULL : call->output, err));
    const rs_status status =
        (as_script ? rs_gnuplot_copy : rs_gnuplot_run)(page->script, &output, err);
    if (status == RS_OK)
        return rs_output_commit(&output, err);
    rs_output_discard(&output);
    return status;
}

static rs_status run(const cli_call *call, rs_error *err)
{
    rs_plot_request request;
    rs_plot_uses uses = {0};
    rs_arena scratch = {0};
    rs_plot_page page = {.uses = &uses, .scratch = &scratch};
    RS_TRY(rs_settings_resolve(&rs_plot_group, NULL, &call->given, &request, err));
    RS_TRY(choose_page(call, &request, &page, err));
    page.script = tmpfile();
    if (page.script == NULL)
        return RS_FAIL(err, "cannot make a temporary file: %s", strerror(errno));
    rs_sheets sheets = {0};
    rs_status status = read_tables(call, &request, page.medium == RS_MEDIUM_GIF, &sheets, err);
    if (status == RS_OK)
        status = rs_figure_draw(&page, &request, &sheets, err);
    if (status == RS_OK)
        status = refuse_idle(call, &page, err);
    if (status == RS_OK)
        status = deliver(call, &page, request.script, err);
    rs_sheets_free(&sheets);
    rs_arena_free(&scratch);
    (void)fclose(page.script);
    return status;
}

int main(int argc, char **argv)
{
    static const rs_group *const groups[] = {&rs_plot_group, NULL};
    static const cli_program program = {
        .name = "rh-plot",
        .summary =
            "draw a table as PNG, SVG, PDF or a GIF film, by the name of -o, or else as text",
        .example = "mlt-atmos --teff 10000 --logg 4.4 | dt-audit | rh-plot -o limits.png",
        .reads = true,
        .no_tables = true,
        .groups = groups,
        .run = run,
    };
    return cli_main(&program, argc, argv);
}
