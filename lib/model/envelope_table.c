#include "model/box.h"
#include "model/envelope.h"

#include <math.h>

/* A run moves T by about 1.3% times the square of the largest step in ln(kappa rho). */
static const double RESOLVED_STEP = 0.3;

enum { MOST_DEFAULT_POINTS = 4096 };

typedef struct {
    const rs_envelope *envelope;
    rs_box box;
} grid;

static rs_level own_level(const void *model, size_t k)
{
    return rs_envelope_row(model, k);
}

static rs_level grid_level(const void *model, size_t k)
{
    const grid *g = model;
    return rs_envelope_at(g->envelope, g->box.origin[RS_Z] + (double)k * g->box.d[RS_Z]);
}

/* A model in which convection carries flux does not hold still on any grid, and so passes. */
static bool fine_enough(const grid *g)
{
    double largest = 0, below = NAN;
    for (size_t k = 0; k < g->box.n[RS_Z]; k++) {
        const rs_level level = grid_level(g, k);
        const double here = log(level.gas.kappa) + level.gas.lnrho;
        if (level.transport.radiative < 0.99)
            return true;
        largest = fmax(largest, fabs(here - below));
        below = here;
        if (level.tau < 0.1)
            break;
    }
    return largest <= RESOLVED_STEP;
}

static void refine(grid *g, const rs_error *err)
{
    const size_t usual = g->box.n[RS_Z];
    while (g->box.n[RS_Z] < MOST_DEFAULT_POINTS && !fine_enough(g)) {
        const double length = g->box.d[RS_Z] * (double)(g->box.n[RS_Z] - 1);
        g->box.n[RS_Z] *= 2;
        g->box.d[RS_Z] = length / (double)(g->box.n[RS_Z] - 1);
    }
    if (g->box.n[RS_Z] > usual)
        rs_warn(err,
                "teff = %g, g = %g: the opacity changes too fast for %zu points, so using "
                "%zu; --nz sets it",
                g->envelope->teff, g->envelope->medium->physics.g, usual, g->box.n[RS_Z]);
}

static rs_status write_table(const rs_envelope *envelope, rs_header *header, rs_writer *writer,
                             rs_error *err)
{
    const rs_medium *medium = envelope->medium;
    RS_TRY(rs_header_set_number(header, "teff", envelope->teff, err));
    RS_TRY(rs_medium_record(medium, header, err));
    if (!rs_heights_asked(&envelope->extent.heights))
        return rs_profile_write(writer, header, medium, own_level, envelope, envelope->track.count,
                                err);
    grid g = {envelope, envelope->box};
    if (envelope->extent.heights.nz == RS_UNSET)
        refine(&g, err);
    RS_TRY(rs_box_record(&g.box, header, err));
    return rs_profile_write(writer, header, medium, grid_level, &g, g.box.n[RS_Z], err);
}

rs_status rs_envelope_write(const rs_envelope *envelope, rs_writer *writer, rs_error *err)
{
    rs_header header = {0};
    const rs_status status = write_table(envelope, &header, writer, err);
    rs_header_free(&header);
    return status;
}
