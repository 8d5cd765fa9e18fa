#include "plot/script.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* gnuplot passes "&#x" and "]]>" into SVG as they are, and libgd reads every entity. NULL for a
 * character that needs none. */
static const char *entity(rs_plot_medium medium, const char *text, const char *c)
{
    if (medium == RS_MEDIUM_GIF)
        return *c == '&' && strchr(c, ';') != NULL ? "&#38;" : NULL;
    if (medium == RS_MEDIUM_SVG && strncmp(c, "&#x", 3) == 0)
        return "&#x26;";
    return medium == RS_MEDIUM_SVG && *c == '>' && c > text && c[-1] == ']' ? "&#x3e;" : NULL;
}

/* A quote would end the string, and gnuplot's passes disagree about backslashes, so both are joined
 * on from outside it, as octal escapes. */
void rs_script_text(const rs_plot_page *page, const char *text)
{
    (void)fputs(strpbrk(text, "'\\`") != NULL ? "('" : "'", page->script);
    for (const char *c = text; *c != '\0';) {
        const size_t length = *c != '\t' ? rs_text_printable_length(c) : 0;
        if (length == 0)
            (void)fputc('?', page->script);
        else if (entity(page->medium, text, c) != NULL)
            (void)fputs(entity(page->medium, text, c), page->script);
        else if (strchr("'\\`", *c) != NULL)
            (void)fprintf(page->script, "'.\"\\%03o\".'", (unsigned)*c);
        else
            (void)fwrite(c, 1, length, page->script);
        c += length > 0 ? length : 1;
    }
    (void)fputs(strpbrk(text, "'\\`") != NULL ? "')" : "'", page->script);
}

static void set_terminal(const rs_plot_page *page, long width, long height)
{
    FILE *const out = page->script;
    if (page->width > 0) {
        width = page->width;
        height = page->height;
    }
    if (page->medium == RS_MEDIUM_TEXT)
        (void)fprintf(out, "set terminal dumb nofeed noenhanced size %ld,%ld %s\n", width, height,
                      page->ansi ? "ansi" : "mono");
    else if (page->medium == RS_MEDIUM_PDF)
        (void)fprintf(out, "set terminal pdfcairo size %gin,%gin font 'sans,11' linewidth 0.7\n",
                      (double)width / 110, (double)height / 110);
    else if (page->medium == RS_MEDIUM_GIF)
        (void)fprintf(out, "set terminal gif animate delay %ld size %ld,%ld font 'sans,11'\n",
                      page->frame_rate > 0 ? lround(100 / (double)page->frame_rate) : 10, width,
                      height);
    else
        (void)fprintf(out, "set terminal %s size %ld,%ld font 'sans,%d' background 'white'\n",
                      page->medium == RS_MEDIUM_SVG ? "svg" : "pngcairo", width, height,
                      page->medium == RS_MEDIUM_SVG ? 15 : 11);
    if (page->picture == NULL)
        return;
    /* gnuplot would run a name that starts with '|', and expand one that starts with '~'. */
    (void)fputs(strchr("|~", *page->picture) != NULL ? "set output './'." : "set output ", out);
    rs_script_text(&(rs_plot_page){.script = out, .medium = RS_MEDIUM_TEXT}, page->picture);
    (void)fputc('\n', out);
}

void rs_script_preamble(const rs_plot_page *page, long width, long height)
{
    /* Okabe and Ito's colours, which colour-blind readers can tell apart, with grey for yellow. */
    static const char *const colours[] = {"0072b2", "d55e00", "009e73", "cc79a7",
                                          "e69f00", "56b4e9", "888888", "000000"};
    (void)fputs("# Drawn by rh-plot. Edit it, and run it with gnuplot.\nset encoding utf8\n",
                page->script);
    /* The trap costs three system calls for each number, and the script divides by no zero. */
    (void)fputs("set datafile nofpe_trap\n", page->script);
    set_terminal(page, width, height);
    if (page->medium == RS_MEDIUM_TEXT) {
        (void)fputs("set tics scale 0,0\n", page->script);
        return;
    }
    for (size_t i = 0; i < RS_LENGTH(colours); i++)
        (void)fprintf(page->script, "set linetype %zu linecolor rgb '#%s'\n", i + 1, colours[i]);
    if (page->medium == RS_MEDIUM_GIF) /* the rest of its 256 are for lines and letters */
        (void)fputs("set palette maxcolors 128\n", page->script);
    (void)fputs("set tics front\nset cblabel offset 1\n", page->script);
}

/* Raises the powers in "g/cm3" and "10^-3". */
static void typeset(const char *unit, char *text)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"};
    static const char digits[] = "0123456789-";
    bool power = false;
    for (const char *c = unit; *c != '\0'; c++) {
        const char *const digit = strchr(digits, *c);
        if (power && digit != NULL) {
            text = stpcpy(text, raised[digit - digits]);
            continue;
        }
        power = isalpha((unsigned char)*c) || *c == '^';
        if (*c != '^')
            *text++ = *c;
    }
    *text = '\0';
}

/* gnuplot's own marks leave a short logarithmic axis bare, and crowd a long one. */
static void set_log_tics(FILE *out, const char *name, double low, double high, int room)
{
    static const char *const marks[] = {"123456789", "12357", "125", "1"};
    const double decades = log10(high) - log10(low);
    const char *const major = marks[(decades > 0.6) + (decades > 1.2) + (decades > 2.5)];
    const int every = (int)ceil(decades / room);
    const char *separator = "";
    (void)fprintf(out, "set %stics (", name);
    for (int power = (int)floor(log10(low)); power <= (int)floor(log10(high)); power++) {
        for (int digit = 1; digit <= (decades > 8 ? 1 : 9); digit++) {
            const bool labelled = strchr(major, '0' + digit) != NULL && power % every == 0;
            (void)fprintf(out, labelled ? "%s%de%d" : "%s'' %de%d 1", separator, digit, power);
            separator = ", ";
        }
    }
    (void)fputs(")\n", out);
}

static void set_tics(const rs_plot_page *page, const char *name, bool log, double low, double high)
{
    FILE *const out = page->script;
    const bool text = page->medium == RS_MEDIUM_TEXT;
    const bool powers = !text && log10(high) - log10(low) > 2.5 && (low < 1e-3 || high > 1e5);
    const char *const format = !log ? "%.10g" : text ? "%g" : powers ? "10^{%L}" : "%h";
    (void)fprintf(out, "%sset logscale %s\nset format %s '%s'\n", log ? "" : "un", name, name,
                  format);
    if (log)
        set_log_tics(out, name, low, high, text ? 6 : 8);
    else
        (void)fprintf(out, "set %stics autofreq\n", name);
}

void rs_script_axis(const rs_plot_page *page, const char *name, const rs_axis *axis)
{
    char unit[3 * RS_LABEL_MAX], label[4 * RS_LABEL_MAX + 3];
    if (page->medium == RS_MEDIUM_TEXT)
        memcpy(unit, axis->unit, sizeof axis->unit);
    else
        typeset(axis->unit, unit);
    (void)snprintf(label, sizeof label, *unit != '\0' ? "%s [%s]" : "%s%s", axis->label, unit);
    /* Text cannot be turned on its side, so it goes above the plot. */
    const bool above = page->medium == RS_MEDIUM_TEXT && strcmp(name, "y") == 0;
    (void)fprintf(page->script, "set %slabel ", above ? "x2" : name);
    rs_script_text(page, label);
    const double low = axis->min / axis->divisor, high = axis->max / axis->divisor;
    (void)fprintf(page->script, " noenhanced\nset %srange [%.12g:%.12g]\n", name,
                  axis->reversed ? high : low, axis->reversed ? low : high);
    set_tics(page, name, axis->scale == RS_SCALE_LOG, low, high);
}
