/* A state ready for rays, with the light that they carry. */
#ifndef RS_IMAGE_SCENE_H
#define RS_IMAGE_SCENE_H

#include "image/trace.h"

/* Set the first two members, zero the rest, and load one state after another. */
typedef struct {
    rs_light_request request; /* borrowed */
    long fineness;            /* multiplies the number of steps along a ray */
    rs_channels light;
    rs_atmosphere atmosphere;
    size_t first, end; /* the channels that are selected */
    rs_atmosphere departures[RS_BANDS_MAX];
} rs_scene;

/* The scene borrows the state until the next is loaded. Messages name it. */
rs_status rs_scene_load(rs_scene *scene, const rs_state *state, rs_error *err);

/* Lets go of the state, and keeps the light for the next. */
void rs_scene_unload(rs_scene *scene);

/* Changes the wavelengths, which it borrows, under the state that is loaded. */
rs_status rs_scene_retune(rs_scene *scene, rs_list wavelengths, rs_error *err);

/* Selects as many channels as it can, from `first` on, for the images and fluxes below. That is all
 * of them, unless the gas scatters: its light is then found for one at a time. */
rs_status rs_scene_select(rs_scene *scene, size_t first, rs_error *err);

void rs_scene_free(rs_scene *scene);

/* Fails where there is no surface, or the photosphere lies mostly outside what the opacity covers.
 * Warns, unless *warned, where a part of it does or where the light comes from beyond either end.
 */
rs_status rs_scene_check(const rs_scene *scene, bool *warned, rs_error *err);

/* The emergent intensity, as one horizontal map for each wavelength. Only those that are
 * selected are set. */
rs_status rs_scene_image(const rs_scene *scene, rs_view_angle angle, double *maps, rs_error *err);

/* Gauss points in cos of the flux that leaves the top. */
enum { RS_EMERGENT_ANGLES = 5 };

/* The mean flux that leaves the top, at each wavelength that is selected. */
rs_status rs_scene_emergent_flux(const rs_scene *scene, double *fluxes, rs_error *err);

/* Whether a run takes the state's flux from the vertical rays alone, which carry another than all
 * angles do. The centred scheme's usual rays do, and the conservative scheme's in a disc's column.
 */
bool rs_scene_has_two_streams(const rs_scene *scene);

/* The mean upward flux at the first wavelength through each plane of the state. With `two_stream`
 * it is 2 pi / 3 times the net vertical intensity. */
rs_status rs_scene_flux_profile(rs_scene *scene, bool two_stream, double *flux, rs_error *err);

#endif
