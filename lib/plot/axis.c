#include "plot/axis.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The unit serves tables that state none, and settings in headers. */
static const struct term {
    const char *name, *label, *unit;
    rs_axis_scale scale;
} glossary[] = {
    {"x", "x", "cm", RS_SCALE_LINEAR},
    {"y", "y", "cm", RS_SCALE_LINEAR},
    {"z", "height z", "cm", RS_SCALE_LINEAR},
    {"time", "time", "s", RS_SCALE_LINEAR},
    {"step", "step", "", RS_SCALE_LINEAR},
    {"rho", "density", "g/cm3", RS_SCALE_AUTO},
    {"T", "temperature", "K", RS_SCALE_AUTO},
    {"p", "pressure", "dyn/cm2", RS_SCALE_AUTO},
    {"kappa", "opacity", "cm2/g", RS_SCALE_AUTO},
    {"E_rad", "radiation energy", "erg/cm3", RS_SCALE_AUTO},
    {"tau", "optical depth", "", RS_SCALE_LOG},
    {"s", "entropy", "erg/g/K", RS_SCALE_LINEAR},
    {"ux", "ux", "cm/s", RS_SCALE_LINEAR},
    {"uy", "uy", "cm/s", RS_SCALE_LINEAR},
    {"uz", "uz", "cm/s", RS_SCALE_LINEAR},
    {"bx", "bx", "G", RS_SCALE_LINEAR},
    {"by", "by", "G", RS_SCALE_LINEAR},
    {"bz", "bz", "G", RS_SCALE_LINEAR},
    {"magnetic", "magnetic energy", "erg/cm2", RS_SCALE_AUTO},
    {"u_rms", "u_rms", "cm/s", RS_SCALE_LINEAR},
    {"dt", "time step", "s", RS_SCALE_AUTO},
    {"teff", "Teff", "K", RS_SCALE_AUTO},
    {"g", "g", "cm/s2", RS_SCALE_AUTO},
    {"sigma", "Sigma", "g/cm2", RS_SCALE_AUTO},
    {"heating", "heating", "erg/cm3/s", RS_SCALE_AUTO},
    {"wavelength", "wavelength", "cm", RS_SCALE_AUTO},
    {"air", "wavelength in air", "cm", RS_SCALE_LINEAR},
    {"line", "wavelength of the line in vacuum", "cm", RS_SCALE_LINEAR},
    {"ew", "equivalent width", "cm", RS_SCALE_AUTO},
    {"fwhm", "full width at half depth", "cm", RS_SCALE_AUTO},
    {"core", "core over the continuum", "", RS_SCALE_LINEAR},
    {"cos", "cos", "", RS_SCALE_LINEAR},
    {"I", "intensity", "", RS_SCALE_AUTO},
    {"I_rel", "intensity over that at the centre", "", RS_SCALE_LINEAR},
    {"contrast", "rms contrast", "", RS_SCALE_LINEAR},
    {"uz_rms", "uz_rms", "cm/s", RS_SCALE_LINEAR},
    {"T_rms", "T_rms", "K", RS_SCALE_LINEAR},
    {"energy_error", "energy error", "erg/cm2", RS_SCALE_LINEAR},
    {"mdot", "Mdot", "g/s", RS_SCALE_AUTO},
};

static struct term look_up(rs_column column)
{
    struct term term = {column.name, column.name, "", RS_SCALE_AUTO};
    for (size_t i = 0; i < RS_LENGTH(glossary); i++)
        if (strcmp(glossary[i].name, column.name) == 0)
            term = glossary[i];
    if (*column.unit != '\0')
        term.unit = strcmp(column.unit, "1") == 0 ? "" : column.unit;
    return term;
}

static bool is_spectral(const char *name)
{
    static const char *const names[] = {"wavelength", "air", "line", "ew", "fwhm"};
    for (size_t i = 0; i < RS_LENGTH(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

static rs_quantity quantity_of(struct term term)
{
    static const char *const units[] = {[RS_DISTANCE] = "cm", [RS_TIME] = "s", [RS_SPEED] = "cm/s"};
    for (size_t i = RS_DISTANCE; i < RS_LENGTH(units); i++)
        if (strcmp(term.unit, units[i]) == 0)
            return i == RS_DISTANCE && is_spectral(term.name) ? RS_WAVELENGTH : (rs_quantity)i;
    return RS_PLAIN;
}

rs_axis rs_axis_named(const char *label, rs_column column)
{
    const struct term term = look_up(column);
    rs_axis axis = {.quantity = quantity_of(term),
                    .scale = term.scale,
                    .min = NAN,
                    .max = NAN,
                    .least = INFINITY,
                    .least_positive = INFINITY,
                    .most = -INFINITY,
                    .divisor = 1};
    (void)snprintf(axis.label, sizeof axis.label, "%s", label);
    (void)snprintf(axis.unit, sizeof axis.unit, "%s", term.unit);
    return axis;
}

rs_axis rs_axis_of(rs_column column)
{
    return rs_axis_named(look_up(column).label, column);
}

void rs_axis_say(rs_column column, double value, char text[RS_LABEL_MAX])
{
    const struct term term = look_up(column);
    const char *const name = strchr(term.label, ' ') == NULL ? term.label : term.name;
    const rs_quantity quantity = quantity_of(term);
    if (quantity != RS_PLAIN)
        (void)snprintf(text, RS_LABEL_MAX, "%s = %s", name, rs_say(value, quantity).text);
    else
        (void)snprintf(text, RS_LABEL_MAX, "%s = %.6g%s%s", name, value,
                       *term.unit != '\0' ? " " : "", term.unit);
}

rs_phrase rs_wavelength_say(double wavelength)
{
    rs_phrase phrase = {"bolometric"};
    if (wavelength != 0)
        (void)snprintf(phrase.text, sizeof phrase.text, "%.6g nm", wavelength * 1e7);
    return phrase;
}

void rs_axis_include(rs_axis *axis, double value)
{
    axis->least = fmin(axis->least, value);
    axis->most = fmax(axis->most, value);
    if (value > 0)
        axis->least_positive = fmin(axis->least_positive, value);
}

rs_status rs_axis_limit(rs_axis *axis, const char *range, rs_error *err)
{
    if (*range == '\0')
        return RS_OK;
    const char *const colon = strchr(range, ':');
    if (colon == NULL)
        return RS_USAGE(err, "the range '%.80s' has no colon; write MIN:MAX", range);
    char low[RS_LABEL_MAX];
    (void)snprintf(low, sizeof low, "%.*s", (int)(colon - range), range);
    if ((*low != '\0' && rs_quantity_parse(low, axis->quantity, &axis->min, err) != RS_OK) ||
        (colon[1] != '\0' &&
         rs_quantity_parse(colon + 1, axis->quantity, &axis->max, err) != RS_OK))
        return RS_USAGE(err, "the range of %s: %s", axis->label, err->text);
    if (*low != '\0' && colon[1] != '\0') {
        axis->reversed = axis->min > axis->max;
        const double min = fmin(axis->min, axis->max);
        axis->max = fmax(axis->min, axis->max);
        axis->min = min;
    }
    return RS_OK;
}

/* The unit of rs_say where it has one, and otherwise a power of ten that keeps the numbers short.
 */
static void choose_unit(rs_axis *axis)
{
    const bool log = axis->scale == RS_SCALE_LOG;
    const double size =
        log ? sqrt(axis->min) * sqrt(axis->max) : fmax(fabs(axis->min), fabs(axis->max));
    if (axis->quantity != RS_PLAIN) {
        const bool wide_time = log && axis->quantity == RS_TIME && axis->max > 1e3 * axis->min;
        const rs_phrase phrase = rs_say(wide_time ? 1 : size, axis->quantity);
        (void)snprintf(axis->unit, sizeof axis->unit, "%s", strchr(phrase.text, ' ') + 1);
        char one[RS_LABEL_MAX + 1];
        (void)snprintf(one, sizeof one, "1%s", axis->unit);
        rs_error ignored = {0};
        (void)rs_quantity_parse(one, axis->quantity, &axis->divisor, &ignored);
    }
    const double shown = size / axis->divisor;
    if (log || (shown >= 1e-2 && shown < 1e6) || shown < 1e-300)
        return;
    const int power = (int)floor(log10(shown));
    char unit[RS_LABEL_MAX];
    memcpy(unit, axis->unit, sizeof unit);
    (void)snprintf(axis->unit, sizeof axis->unit, "10^%d%s%.100s", power, *unit != '\0' ? " " : "",
                   unit);
    axis->divisor *= pow(10, power);
}

rs_status rs_axis_settle(rs_axis *axis, double margin, rs_error *err)
{
    if (axis->least > axis->most)
        return RS_FAIL(err, "%s has no finite value to draw", axis->label);
    if (axis->scale == RS_SCALE_AUTO)
        axis->scale = axis->least > 0 && axis->most > 30 * axis->least && !(axis->min <= 0)
                          ? RS_SCALE_LOG
                          : RS_SCALE_LINEAR;
    bool logarithmic = axis->scale == RS_SCALE_LOG;
    if (logarithmic && (axis->most <= 0 || axis->min <= 0 || axis->max <= 0))
        return RS_FAIL(err, "%s is not positive, so its axis cannot be logarithmic; use --log none",
                       axis->label);
    double low = isnan(axis->min) ? (logarithmic ? axis->least_positive : axis->least) : axis->min;
    double high = isnan(axis->max) ? axis->most : axis->max;
    if (high < low || high < axis->least || low > axis->most || (axis->min == axis->max))
        return RS_FAIL(err, "the range of %s leaves out its values, which run from %g to %g",
                       axis->label, axis->least, axis->most);
    if (logarithmic && high < 2.5 * low) { /* it would look linear, with hardly a mark */
        axis->scale = RS_SCALE_LINEAR;
        logarithmic = false;
    }
    if (logarithmic) {
        low = log(low);
        high = log(high);
    }
    /* A constant, or one that round-off alone disturbs, gets room round it. */
    const double size = logarithmic ? 1 : fmax(fabs(low), fabs(high));
    const double spare = high - low > 1e-9 * size ? margin * (high - low)
                         : size > 0               ? 0.05 * size
                                                  : 1;
    if (isnan(axis->min))
        axis->min = logarithmic ? exp(low - spare) : low - spare;
    if (isnan(axis->max))
        axis->max = logarithmic ? exp(high + spare) : high + spare;
    choose_unit(axis);
    return RS_OK;
}

rs_status rs_axis_settle_map(rs_axis *axis, const char *range, rs_error *err)
{
    if (axis->least < 0 && axis->most > 0 && fabs(log(-axis->least / axis->most)) < 2.5) {
        axis->max = fmax(axis->most, -axis->least);
        axis->min = -axis->max;
    }
    RS_TRY(rs_axis_limit(axis, range, err));
    return rs_axis_settle(axis, 0, err);
}
