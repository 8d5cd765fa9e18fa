/* Spectral channels: bolometric, or one wavelength. The light of one is a sum over its parts, which
 * are the bands of a state, or the quantiles of the lines at a wavelength. */
#ifndef RS_IMAGE_LIGHT_H
#define RS_IMAGE_LIGHT_H

#include "gas/eos.h"
#include "opacity/bands.h"
#include "opacity/spectrum_table.h"
#include "state/state.h"

/* Where the opacity at a wavelength comes from. Optical depths have only the first three. */
typedef enum {
    RS_SPECTRUM_AUTO,
    RS_SPECTRUM_CONTINUUM,
    RS_SPECTRUM_GREY,
    RS_SPECTRUM_LINES
} rs_spectrum_choice;
extern const char *const rs_spectrum_choices[], *const rs_depth_spectrum_choices[];

typedef struct rs_atmosphere rs_atmosphere;

/* An opacity with its source function. Everything is borrowed. */
typedef struct {
    const rs_opacity *law; /* NULL where the atmosphere's factor is the whole opacity */
    double wavelength;     /* 0 for all wavelengths */
    size_t parts;
    /* One of these, if not NULL, takes the place of the law, which then only says how far it holds.
     */
    const rs_bands *bands;
    const rs_spectrum_table *spectrum;
    size_t index; /* in `spectrum` */
    /* Where the gas scatters: its electrons; epsilon if there is no law; and what scattered.h has
     * found, while the channel is selected. */
    const rs_eos *eos;
    double epsilon;
    const rs_atmosphere *departures;
} rs_channel;

/* Each part of a channel that scatters, at one point. */
typedef struct {
    double kappa, epsilon, planck;
} rs_part_optics;
void rs_channel_at(const rs_channel *channel, double lnrho, double lnt, rs_part_optics *parts);

/* The Planck function per cm of wavelength is this over exp(h nu / k T) - 1. */
double rs_planck_scale(double wavelength);

/* The gas along a ray, and what a channel makes of it. Each array is padded as for rs_eos_row. */
typedef struct {
    double *lnrho, *lnt, *ln_factor, *speed;
    double *density, *planck;    /* rho times the factor; the Planck function */
    double *kappa, *share;       /* [point][part]: the opacity, and a band's part of the source */
    double *extinction, *source; /* of one part: kappa rho, and its source function */
} rs_optics;

/* Sets the extinction of the most transparent part, and the whole source. */
void rs_channel_scout(const rs_channel *channel, const rs_optics *optics, size_t begin,
                      size_t count);

/* Evaluates all the parts at the first `count` points, for rs_channel_select. */
void rs_channel_evaluate(const rs_channel *channel, const rs_optics *optics, size_t count);

/* Sets the extinction and source of a part, and returns the next part that needs a ray of its own.
 * The source holds the weights of those before that. */
size_t rs_channel_select(const rs_channel *channel, const rs_optics *optics, size_t count,
                         size_t part);

/* Fails, giving T and rho, where the channel's opacity does not reach. */
rs_status rs_channel_check(const rs_channel *channel, double lnrho, double lnt, rs_error *err);

/* What is asked for. No wavelengths means one output, which is bolometric. */
typedef struct {
    rs_list wavelengths;
    rs_spectrum_choice spectrum;
    const char *lines; /* borrowed; if not NULL, these take the place of the state's own */
    bool for_depths;   /* one part: the Rosseland mean, or the continuum at a wavelength */
    bool resolved;     /* the continuum, to which the caller adds Doppler-shifted lines */
} rs_light_request;

/* Refuses an implausible wavelength, such as one whose unit was left out. */
rs_status rs_light_request_check(const rs_light_request *request, rs_error *err);

/* Owns its laws, and keeps them from one state of a stream to the next. Starts as {0}. */
typedef struct {
    rs_opacity *grey; /* the state's own; NULL for a column of kappa */
    bool spectral;    /* the wavelengths have opacities of their own, and do not use that */
    bool resolved;    /* as requested */
    bool scatters;    /* coherently */
    rs_eos *eos;      /* if the grey law does */
    bool other_lines; /* than the state's own */
    rs_opacity *reach, *green; /* of the built-in opacity; a band table's own at 500 nm */
    rs_spectrum_table *spectrum;
    rs_bands *bands;      /* NULL if grey */
    rs_channel *channels; /* one for each wavelength, or the bolometric one */
    size_t count;
    size_t parts;       /* the most that a channel has */
    rs_physics physics; /* that they were made for, with the lines of the light */
} rs_channels;

/* The request must be the same at each call. */
rs_status rs_channels_renew(rs_channels *light, const rs_light_request *request,
                            const rs_state *state, rs_error *err);
void rs_channels_free(rs_channels *light);

/* Adds to a result's header what was assumed about the opacity. */
rs_status rs_channels_note(const rs_channels *light, rs_header *header, rs_error *err);

#endif
