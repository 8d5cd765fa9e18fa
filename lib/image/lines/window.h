/* The wavelengths at which lines are computed. They are held as c ln(wavelength / cm), in cm/s, so
 * that a Doppler shift is a sum. */
#ifndef RS_IMAGE_LINES_WINDOW_H
#define RS_IMAGE_LINES_WINDOW_H

#include "base/array.h"
#include "base/constants.h"
#include "base/units.h"

#include <math.h>

static inline double rs_speed_of_wavelength(double wavelength)
{
    return RS_LIGHT * log(wavelength);
}

static inline double rs_wavelength_of_speed(double speed)
{
    return exp(speed / RS_LIGHT);
}

/* A line as an atmosphere shows it. */
typedef struct {
    size_t line; /* in the list */
    double centre;
    double strength; /* the optical depth at its centre, down to the photosphere */
    double above;    /* that of the gas above the top */
    double step;     /* that resolves it */
    double core;     /* the half width within which that step is needed */
    double wing;     /* the distance at which it has faded */
} rs_line_extent;

/* How far its own profile is followed. */
static inline double rs_line_reach(const rs_line_extent *line)
{
    return fmax(2 * line->core, line->wing);
}

/* How far its opacity is added to that of others: to a tenth of what it is at `wing`. */
static inline double rs_line_span(const rs_line_extent *line)
{
    return fmax(2 * line->core, 3 * line->wing);
}

/* One unbroken piece of the spectrum. Everything is borrowed, or in an arena. */
typedef struct {
    const rs_line_extent *lines; /* in order of wavelength */
    size_t line_count;
    double low, high;
    double *at; /* rising */
    size_t count;
    int element; /* if not 0, the opacity of its atoms and ions is multiplied by `scale` */
    double scale;
    double *continuum, *depression; /* [view][wavelength], summed over the snapshots */
} rs_window;

/* Joins lines whose wings come within two margins of each other. `windows` has room for one to
 * each line. Sets their lines and bounds, and returns how many there are. */
size_t rs_windows_group(const rs_line_extent *lines, size_t count, double margin,
                        rs_window *windows);

/* Sets the wavelengths from `low` to `high`, for lines that are spread by up to `blur` each way.
 * They are evenly spaced in each core, and geometrically in the wings. */
rs_status rs_window_lay(rs_window *window, double blur, rs_arena *arena, rs_error *err);

/* Sets them to these, which are in cm. */
rs_status rs_window_place(rs_window *window, const rs_list *wavelengths, rs_arena *arena,
                          rs_error *err);

#endif
