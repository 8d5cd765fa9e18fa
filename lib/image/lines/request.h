/* What a user may ask of rh-spectrum. */
#ifndef RS_IMAGE_LINES_REQUEST_H
#define RS_IMAGE_LINES_REQUEST_H

#include "image/light.h"
#include "opacity/lines/lte.h"

/* rs_settings_release frees the lists. */
typedef struct {
    char lines[RS_TEXT_MAX], abundance[RS_TEXT_MAX];
    rs_list wavelengths, air, cos, ew;
    double azimuth; /* NAN: averaged */
    double vturb;   /* NAN: by the state's dimensions */
    double vsini, vmacro, resolution;
    bool integrate, summary, bisector, find_abundance, each;
    rs_spectrum_choice spectrum;
    long fineness, thin;
    rs_abundances abundances; /* from `abundance` */
} rs_synthesis_request;

extern const rs_group rs_synthesis_group;

/* Also checks it, and settles what one option implies of another: `wavelengths` then holds those
 * in air too, converted and rising. Needs releasing even on failure. */
rs_status rs_synthesis_request_resolve(const rs_header *given, rs_synthesis_request *request,
                                       rs_error *err);

/* Whether a line's wavelength in vacuum lies in the range that was asked for, if any was. */
bool rs_synthesis_wants(const rs_synthesis_request *request, double wavelength);

#endif
