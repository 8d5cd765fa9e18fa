/* The mean and the contrast of a scene's light, at each wavelength or through a passband. */
#ifndef RS_IMAGE_PHOTOMETRY_H
#define RS_IMAGE_PHOTOMETRY_H

#include "image/passband.h"
#include "image/scene.h"

typedef struct {
    double intensity, contrast;
} rs_brightness;

rs_brightness rs_brightness_of(const double *map, size_t pixels);

/* Everything is borrowed. */
typedef struct {
    const rs_list *cos;
    double azimuth;          /* NAN for the mean round the vertical */
    const rs_passband *band; /* NULL, or that whose wavelengths the scene has */
} rs_photometer;

/* Sets `seen`, [cos][output]. The outputs are the scene's channels, or else the one passband. */
rs_status rs_photometer_read(const rs_photometer *photometer, rs_scene *scene, rs_brightness *seen,
                             rs_error *err);

/* Replaces the first of the arrays, one of `length` for each wavelength, by their mean over the
 * band. */
void rs_passband_blend(const rs_passband *band, size_t length, double *values);

#endif
