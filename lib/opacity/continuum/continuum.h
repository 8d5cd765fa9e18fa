/* The continuum as opacity laws, which are tables made on the spot. */
#ifndef RS_OPACITY_CONTINUUM_CONTINUUM_H
#define RS_OPACITY_CONTINUUM_CONTINUUM_H

#include "opacity/opacity.h"
#include "physics/composition.h"

/* The Rosseland mean. */
rs_status rs_continuum_create(rs_composition composition, rs_opacity **opacity, rs_error *err);

/* The opacity at one wavelength, in cm. */
rs_status rs_continuum_create_at(rs_composition composition, double wavelength,
                                 rs_opacity **opacity, rs_error *err);

/* Whether the `opacity` setting names it, in any letter case. */
bool rs_continuum_named(const char *name);

#endif
