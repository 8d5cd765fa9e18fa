/* The light of lines in some windows, from a stream of states: rh-image's rays, with the lines
 * added to their continuum. */
#ifndef RS_IMAGE_LINES_SYNTHESIS_H
#define RS_IMAGE_LINES_SYNTHESIS_H

#include "image/lines/request.h"
#include "image/lines/window.h"
#include "image/scene.h"

typedef struct rs_beam_stretch rs_beam_stretch;

/* Set the first three members, and zero the rest. It must not move once it has loaded a state. */
typedef struct {
    const rs_synthesis_request *request; /* borrowed */
    const rs_line_list *list;            /* borrowed */
    double vturb;

    rs_scene scene;
    rs_lte_lines lines;
    rs_arena arena;       /* for what follows, and for the caller's windows */
    double probe;         /* the scene's wavelength until there is a plan */
    rs_list cos;          /* of the views: the request's, or Gauss's for the flux */
    double *flux_weights; /* 2 pi cos dcos of each of those, or NULL */
    rs_window *windows;
    size_t window_count;
    rs_beam_stretch *stretches;
    size_t stretch_count;
    long exposures; /* that the windows hold */
} rs_synthesis;

/* The state is borrowed until the next is loaded. */
rs_status rs_synthesis_load(rs_synthesis *s, const rs_state *state, rs_error *err);

/* Takes windows that have their wavelengths, and gives them their sums. Needs a state, and
 * replaces any earlier plan. */
rs_status rs_synthesis_plan(rs_synthesis *s, rs_window *windows, size_t count, rs_error *err);

/* Adds the light of the state to the windows. A `rough` exposure has few rays, and one azimuth. */
rs_status rs_synthesis_expose(rs_synthesis *s, bool rough, rs_error *err);

/* Empties the windows. */
void rs_synthesis_clear(rs_synthesis *s);

void rs_synthesis_free(rs_synthesis *s);

/* What turns the height of a line into its extinction at a point of a ray: the density with any
 * boost, and the factor for stimulated emission. */
double rs_line_weight(const rs_ray *ray, const rs_channel *channel, size_t point);

#endif
