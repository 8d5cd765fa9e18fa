#include "image/request.h"

#include "image/sight.h"

#include <math.h>

#define AT(member) .offset = offsetof(rs_image_request, member)

static const rs_setting settings[] = {
    {"wavelength", RS_LIST, AT(light.wavelengths), "LIST",
     "in vacuum, such as 500nm; bolometric without any", .quantity = RS_WAVELENGTH,
     .sign = RS_POSITIVE},
    {"passband", RS_TEXT, AT(passband), "FILE",
     .help = "count photons through a filter, with the columns wavelength and response"},
    {"response", RS_TEXT, AT(response), "NAME", .help = "its column, where the file has several"},
    {"cos", RS_LIST, AT(cos), "LIST", "cosines of the angle from the vertical", .fallback = "1"},
    {"azimuth", RS_REAL, AT(azimuth), "DEGREES",
     .help = "of the observer, from x to y; 0 for a map, and averaged for a summary"},
    {"summary", RS_FLAG, AT(summary), .help = "mean intensity and contrast, instead of maps",
     .fallback = "false"},
    {"integrate", RS_FLAG, AT(integrate), .help = "the flux over all angles, instead of maps",
     .fallback = "false"},
    {"fit", RS_CHOICE, AT(fit), .help = "each star's coefficients of this law of limb darkening",
     .choices = rs_darkening_laws},
    {"each", RS_FLAG, AT(each), .help = "a summary, flux or fit for each snapshot",
     .fallback = "false"},
    {"spectrum", RS_CHOICE, AT(light.spectrum), .help = "the opacity at a wavelength",
     .fallback = "auto", .choices = rs_spectrum_choices},
    {"fineness", RS_COUNT, AT(fineness), "N", "take N times as many steps along each ray", "1",
     .sign = RS_POSITIVE},
};

const rs_group rs_image_group = {"Image", settings, RS_LENGTH(settings)};

size_t rs_image_outputs(const rs_image_request *request)
{
    return request->light.wavelengths.count > 0 ? request->light.wavelengths.count : 1;
}

double rs_image_wavelength(const rs_image_request *request, size_t output)
{
    const rs_list *const wavelengths = &request->light.wavelengths;
    return request->band != NULL    ? request->band->pivot
           : wavelengths->count > 0 ? wavelengths->values[output]
                                    : 0;
}

/* Without any cosine under 1, the fit chooses its own. */
static rs_status check_fit(const rs_image_request *request, rs_error *err)
{
    double least = 1, most = 0;
    for (size_t i = 0; i < request->cos.count; i++) {
        const double cos = request->cos.values[i];
        least = fmin(least, cos);
        most = cos < 1 ? fmax(most, cos) : most;
    }
    if (least == most)
        return RS_USAGE(err, "--fit needs two cosines under 1; give more, or leave out --cos");
    return request->integrate
               ? RS_USAGE(err, "--fit and --integrate write different tables; give one")
               : RS_OK;
}

rs_status rs_image_request_check(const rs_image_request *request, rs_error *err)
{
    RS_TRY(rs_view_check(&request->cos, request->fineness, err));
    const double views = (double)request->cos.count * (double)request->light.wavelengths.count;
    if (views > RS_LIST_MAX)
        return RS_USAGE(err,
                        "--cos and --wavelength make %.0f views, and the limit is %d; give fewer",
                        views, RS_LIST_MAX);
    if (request->summary && request->integrate)
        return RS_USAGE(err, "--summary and --integrate write different tables; give one");
    if (request->passband[0] != '\0' && request->light.wavelengths.count > 0)
        return RS_USAGE(err, "a passband has its own wavelengths; give --passband or --wavelength");
    if (request->fit != RS_UNSET)
        RS_TRY(check_fit(request, err));
    return rs_light_request_check(&request->light, err);
}
