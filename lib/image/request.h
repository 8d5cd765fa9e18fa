/* What a user may ask of an image. */
#ifndef RS_IMAGE_REQUEST_H
#define RS_IMAGE_REQUEST_H

#include "image/darkening.h"
#include "image/light.h"
#include "image/passband.h"

/* rs_settings_release frees the lists. */
typedef struct {
    rs_light_request light;
    rs_list cos;
    double azimuth; /* NAN: 0 for a map, and averaged for a summary */
    bool summary, integrate, each;
    long fineness;
    char passband[RS_TEXT_MAX], response[RS_TEXT_MAX];
    int fit;                 /* an rs_darkening_law, or RS_UNSET */
    const rs_passband *band; /* borrowed: that file, once it is read; otherwise NULL */
} rs_image_request;

extern const rs_group rs_image_group;

rs_status rs_image_request_check(const rs_image_request *request, rs_error *err);

/* A result is of the passband, of each wavelength, or else bolometric, with the wavelength 0. */
size_t rs_image_outputs(const rs_image_request *request);
double rs_image_wavelength(const rs_image_request *request, size_t output);

#endif
