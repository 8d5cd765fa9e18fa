#include "image/lines/request.h"

#include "base/number.h"
#include "base/text.h"
#include "image/sight.h"
#include "opacity/spectrum.h"

#include <gsl/gsl_sort.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* In cm/s. Beyond it a Doppler shift is no longer of first order. */
static const double SPEED_MOST = 1e8;
static const double RESOLUTION_LEAST = 100;
static const double EW_MOST = 1e-6; /* cm */

#define AT(member) .offset = offsetof(rs_synthesis_request, member)
#define SPEED .quantity = RS_SPEED, .sign = RS_NOT_NEGATIVE
#define WAVELENGTH .quantity = RS_WAVELENGTH, .sign = RS_POSITIVE

static const rs_setting settings[] = {
    {"lines", RS_TEXT, AT(lines), "FILE", .help = "a line list; four lines of iron without one"},
    {"wavelength", RS_LIST, AT(wavelengths), "LIST",
     "in vacuum, such as 617.4nm:617.6nm:1pm; round each line without any", WAVELENGTH},
    {"air", RS_LIST, AT(air), "LIST", "the same in air, such as 6173A:6174A:10mA", WAVELENGTH},
    {"cos", RS_LIST, AT(cos), "LIST", "cosines of the angle from the vertical", .fallback = "1"},
    {"azimuth", RS_REAL, AT(azimuth), "DEGREES",
     .help = "of the observer, from x to y; averaged without one"},
    {"integrate", RS_FLAG, AT(integrate), .help = "the flux of the whole star, not the intensity",
     .fallback = "false"},
    {"summary", RS_FLAG, AT(summary),
     .help = "equivalent width, core, width and shift, instead of profiles", .fallback = "false"},
    {"bisector", RS_FLAG, AT(bisector), .help = "bisectors, instead of profiles",
     .fallback = "false"},
    {"find-abundance", RS_FLAG, AT(find_abundance),
     .help = "the abundances that give the list's equivalent widths", .fallback = "false"},
    {"ew", RS_LIST, AT(ew), "LIST", "the same for these widths, such as 68.7mA, one to each line",
     .quantity = RS_WAVELENGTH, .sign = RS_NOT_NEGATIVE},
    {"each", RS_FLAG, AT(each), .help = "a table for each snapshot, instead of their mean",
     .fallback = "false"},
    {"abundance", RS_TEXT, AT(abundance), "Fe=7.45,...",
     .help = "in the lines, in place of the state's own"},
    {"vturb", RS_REAL, AT(vturb), "SPEED", "microturbulence; 1km/s in a column, and 0 in a box",
     SPEED},
    {"vmacro", RS_REAL, AT(vmacro), "SPEED", "Gaussian macroturbulence", "0", SPEED},
    {"vsini", RS_REAL, AT(vsini), "SPEED", "the star's projected speed of rotation", "0", SPEED},
    {"resolution", RS_REAL, AT(resolution), "R", "the resolving power of a Gaussian instrument",
     .sign = RS_POSITIVE},
    {"spectrum", RS_CHOICE, AT(spectrum), .help = "the opacity between the lines",
     .fallback = "auto", .choices = rs_depth_spectrum_choices},
    {"thin", RS_COUNT, AT(thin), "N",
     "trace one column in N; usually 5 of a large box, and more for its flux", .sign = RS_POSITIVE},
    {"fineness", RS_COUNT, AT(fineness), "N", "take N times as many steps and wavelengths", "1",
     .sign = RS_POSITIVE},
};

const rs_group rs_synthesis_group = {"Spectrum", settings, RS_LENGTH(settings)};

static rs_status read_abundances(const char *text, rs_abundances *abundances, rs_error *err)
{
    static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    for (int z = 0; z < RS_Z_LANES; z++)
        abundances->of[z] = NAN;
    while (*(text += rs_text_span(text, ",")) != '\0') {
        const size_t length = strspn(text, letters);
        int z = RS_Z_MAX;
        while (z > 0 && (strlen(rs_elements[z].symbol) != length ||
                         strncasecmp(rs_elements[z].symbol, text, length) != 0))
            z--;
        const char *const number = text + length + rs_text_span(text + length, "=:");
        const char *const rest = rs_number_parse(number, &abundances->of[z]);
        if (z == 0 || rest == number)
            return RS_USAGE(err,
                            "--abundance: '%.*s' is not an element and a number, as Fe=7.45 is",
                            (int)strcspn(text, ","), text);
        if (z <= RS_Z_HE)
            return RS_USAGE(err, "--abundance: %s is set by --hydrogen and --metals",
                            rs_elements[z].symbol);
        if (!(fabs(abundances->of[z]) <= 12))
            return RS_USAGE(err, "--abundance: %s=%g is not on the scale where hydrogen has 12",
                            rs_elements[z].symbol, abundances->of[z]);
        text = rest;
    }
    return RS_OK;
}

static rs_status settle_wavelengths(rs_synthesis_request *request, rs_error *err)
{
    const bool air = request->air.count > 0;
    if (air && request->wavelengths.count > 0)
        return RS_USAGE(err, "--air and --wavelength both set the wavelengths; give one");
    rs_list *const list = &request->wavelengths;
    if (air) {
        rs_list_free(list);
        *list = request->air;
        request->air = (rs_list){0};
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!(list->values[i] >= RS_SPECTRUM_SHORTEST && list->values[i] <= RS_SPECTRUM_LONGEST))
            return RS_USAGE(err,
                            "--%s: %g cm lies outside %g nm to %g um; give its unit, as in 6173A",
                            air ? "air" : "wavelength", list->values[i], 1e7 * RS_SPECTRUM_SHORTEST,
                            1e4 * RS_SPECTRUM_LONGEST);
        if (air)
            list->values[i] = rs_vacuum_from_air(list->values[i]);
    }
    gsl_sort(list->values, 1, list->count);
    return RS_OK;
}

static rs_status check_sizes(const rs_synthesis_request *request, rs_error *err)
{
    if (fmax(request->vturb, fmax(request->vsini, request->vmacro)) > SPEED_MOST)
        return RS_USAGE(err, "--vturb, --vmacro and --vsini are at most %g km/s",
                        1e-5 * SPEED_MOST);
    const double speeds[] = {request->vturb, request->vsini, request->vmacro};
    for (size_t i = 0; i < RS_LENGTH(speeds); i++)
        if (speeds[i] > 0 && speeds[i] < 1e3)
            return RS_USAGE(err, "a speed of %g cm/s would not show; give its unit, as in %gkm/s",
                            speeds[i], speeds[i]);
    if (request->resolution < RESOLUTION_LEAST)
        return RS_USAGE(err, "--resolution is at least %g; rh-image gives coarser spectra",
                        RESOLUTION_LEAST);
    for (size_t i = 0; i < request->ew.count; i++)
        if (request->ew.values[i] > EW_MOST)
            return RS_USAGE(err, "--ew: no line is %g cm wide; give its unit, as in 68.7mA",
                            request->ew.values[i]);
    return rs_view_check(&request->cos, request->fineness, err);
}

rs_status rs_synthesis_request_resolve(const rs_header *given, rs_synthesis_request *request,
                                       rs_error *err)
{
    RS_TRY(rs_settings_resolve(&rs_synthesis_group, NULL, given, request, err));
    request->find_abundance |= request->ew.count > 0;
    if (request->summary + request->bisector + request->find_abundance > 1)
        return RS_USAGE(err, "--summary, --bisector and --find-abundance or --ew write different "
                             "tables; give one");
    /* Rotation needs the whole star, and observed widths are of that unless an angle is named. */
    request->integrate |=
        request->vsini > 0 || (request->find_abundance && rs_header_find(given, "cos") == NULL);
    if (request->find_abundance && request->cos.count > 1)
        return RS_USAGE(err, "an observed equivalent width belongs to one angle; give --cos one");
    RS_TRY(check_sizes(request, err));
    RS_TRY(read_abundances(request->abundance, &request->abundances, err));
    return settle_wavelengths(request, err);
}

bool rs_synthesis_wants(const rs_synthesis_request *request, double wavelength)
{
    const rs_list *const range = &request->wavelengths;
    const double slack = 1 + 1e-12; /* for rounding */
    return range->count == 0 || (wavelength * slack >= range->values[0] &&
                                 wavelength <= range->values[range->count - 1] * slack);
}
