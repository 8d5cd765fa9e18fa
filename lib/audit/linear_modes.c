/* A disturbance is measured by its energy (Chu 1965), the sum over the cells of
 *
 *     [p'^2 / (Gamma1 p) + (rho u)'^2 / rho + q'^2 / (rho cp T)] dz,    with q' = rho T s',
 *
 * and B'^2 / 4 pi where there is a field. Sound keeps that, and cooling lowers it, so the step is
 * nearly a normal operator. Its Ritz values then stay within the unit circle, converged or not,
 * unless a mode truly grows. */
#include "audit/linear_modes.h"

#include "hydro/cell.h"
#include "mesh/comm.h"
#include "mesh/deviate.h"

#include <math.h>
#include <stdlib.h>

/* A mode with less excess, or none, is trusted to lead only after THOROUGH steps. */
#define CLEAR_EXCESS 0.02

/* The residual at which a Ritz value will do is the first plus the second times its excess. */
#define LEAST_RESIDUAL 0.02
#define RESIDUAL_PART 0.3

/* The norm of the noise that joins the last mode, of norm 1, to bring out any other. */
#define NOISE 0.3

enum { STEPS_BETWEEN_LOOKS = 6, THOROUGH = 24 };

/* The coordinates of a cell, whose squares are the terms of the energy. Those after a column's own
 * are for a box or a magnetic field. */
enum {
    PRESSURE,
    MOTION,
    HEAT,
    OF_GAS,
    SIDEWAYS = OF_GAS,
    FIELD = SIDEWAYS + 2,
    COORDINATES = FIELD + 2
};

static const int variables[COORDINATES] = {RS_RHO,
                                           RS_MOMENTUM + RS_Z,
                                           RS_HEAT_AND_MOTION,
                                           RS_MOMENTUM + RS_X,
                                           RS_MOMENTUM + RS_Y,
                                           RS_PROBE_FIELD + RS_X,
                                           RS_PROBE_FIELD + RS_Y};

struct rs_cell_metric {
    ptrdiff_t at;   /* in the fields */
    uint64_t index; /* in the box */
    double z;
    double sound_squared, enthalpy; /* per gram */
    double gruneisen;               /* p' / q' at fixed density */
    double weights[COORDINATES];
    double scales[COORDINATES]; /* the probe's, of those variables; 0 for one that is held */
};

static const rs_cells *cells_of(const rs_linear_modes *modes)
{
    return &modes->probe->system->fluid.cells;
}

static size_t width_of(const rs_probe *probe)
{
    const rs_fluid *const fluid = &probe->system->fluid;
    return fluid->magnetic ? COORDINATES : OF_GAS + (size_t)fluid->cells.mesh.dims - 1;
}

static const rs_cell_metric *end_of(const rs_linear_modes *modes)
{
    return modes->metric + modes->arnoldi.length / width_of(modes->probe);
}

static double *value_of(const rs_linear_modes *modes, int set, int variable, ptrdiff_t at)
{
    return (double *)modes->probe->sets[set][variable] + at;
}

static rs_cell_metric metric_at(const rs_linear_modes *modes, ptrdiff_t k, ptrdiff_t at,
                                uint64_t index)
{
    const rs_fluid *const fluid = &modes->probe->system->fluid;
    const rs_cell gas = rs_fluid_cell(fluid, fluid->u, at);
    const double nudge = 1e-3 * gas.e, p = rs_fluid_look(fluid, RS_LOOK_P, gas.rho, gas.e);
    const double sound_squared = p * rs_fluid_look(fluid, RS_LOOK_GAMMA1, gas.rho, gas.e);
    const double per_mass = rs_cells_level(&fluid->cells, k)->width / gas.rho;
    rs_cell_metric metric = {
        .at = at,
        .index = index,
        .z = rs_cells_level(&fluid->cells, k)->z,
        .sound_squared = sound_squared,
        .enthalpy = gas.e + p,
        .gruneisen = (rs_fluid_look(fluid, RS_LOOK_P, gas.rho, gas.e + nudge) - p) / nudge,
        .weights = {[PRESSURE] = sqrt(per_mass / sound_squared),
                    [MOTION] = sqrt(per_mass),
                    [HEAT] = sqrt(per_mass / rs_fluid_look(fluid, RS_LOOK_CP_T, gas.rho, gas.e))}};
    for (int c = SIDEWAYS; c < COORDINATES; c++)
        metric.weights[c] = sqrt(c < FIELD ? per_mass : per_mass * gas.rho / (4 * RS_PI));
    for (size_t c = 0; c < width_of(modes->probe); c++)
        metric.scales[c] = *value_of(modes, RS_PROBE_SCALE, variables[c], at);
    return metric;
}

static void add_noise(const rs_linear_modes *modes)
{
    const size_t width = width_of(modes->probe);
    const rs_cells *const cells = cells_of(modes);
    const double size = NOISE / sqrt((double)width * rs_cells_area(cells) * (double)cells->total);
    for (size_t i = 0; i < modes->arnoldi.length; i++)
        if (modes->metric[i / width].scales[i % width] > 0)
            modes->arnoldi.basis[i] +=
                size * rs_deviate(1, width * modes->metric[i / width].index + i % width);
}

rs_status rs_linear_modes_create(rs_linear_modes *modes, rs_probe *probe, rs_error *err)
{
    const rs_cells *const cells = &probe->system->fluid.cells;
    const size_t count = (size_t)(cells->nx * cells->ny * cells->nz),
                 length = width_of(probe) * count;
    *modes = (rs_linear_modes){
        .probe = probe,
        .metric = calloc(count, sizeof *modes->metric),
        .arnoldi = {.length = length,
                    .basis = calloc((RS_ARNOLDI_MAX + 1) * length, sizeof(double))}};
    if (modes->metric == NULL || modes->arnoldi.basis == NULL)
        return RS_NO_MEMORY(err);
    rs_cell_metric *metric = modes->metric;
    for (ptrdiff_t k = 0; k < cells->nz; k++) {
        uint64_t index = rs_cells_index(cells, k);
        EACH_CELL (cells, k, at)
            *metric++ = metric_at(modes, k, at, index++);
    }
    return RS_OK;
}

void rs_linear_modes_free(rs_linear_modes *modes)
{
    free(modes->metric);
    free(modes->arnoldi.basis);
}

/* Makes the probe's shape `vector` over a factor that gives it a peak of 1, and returns that. */
static double put_shape(const rs_linear_modes *modes, const double *vector)
{
    const size_t width = width_of(modes->probe);
    const rs_cell_metric *const end = end_of(modes);
    double peak = 0;
    for (const rs_cell_metric *m = modes->metric; m < end; m++, vector += width) {
        const double heat = vector[HEAT] / m->weights[HEAT];
        const double rho =
            (vector[PRESSURE] / m->weights[PRESSURE] - m->gruneisen * heat) / m->sound_squared;
        double change[COORDINATES] = {rho, vector[MOTION] / m->weights[MOTION],
                                      heat + m->enthalpy * rho};
        for (size_t c = OF_GAS; c < width; c++)
            change[c] = vector[c] / m->weights[c];
        for (size_t c = 0; c < width; c++) {
            double *const shape = value_of(modes, RS_PROBE_SHAPE, variables[c], m->at);
            *shape = m->scales[c] > 0 ? change[c] / m->scales[c] : 0;
            peak = fmax(peak, fabs(*shape));
        }
    }
    rs_comm_max(&peak, 1);
    for (const rs_cell_metric *m = modes->metric; m < end; m++)
        for (size_t c = 0; c < width; c++)
            *value_of(modes, RS_PROBE_SHAPE, variables[c], m->at) /= peak;
    return peak;
}

static void take_shape(const rs_linear_modes *modes, double factor, double *vector)
{
    const size_t width = width_of(modes->probe);
    const rs_cell_metric *const end = end_of(modes);
    for (const rs_cell_metric *m = modes->metric; m < end; m++, vector += width) {
        double change[COORDINATES] = {0};
        for (size_t c = 0; c < width; c++)
            change[c] =
                factor * m->scales[c] * *value_of(modes, RS_PROBE_SHAPE, variables[c], m->at);
        const double rho = change[0], heat = change[2] - m->enthalpy * rho;
        vector[PRESSURE] = m->weights[PRESSURE] * (m->sound_squared * rho + m->gruneisen * heat);
        vector[MOTION] = m->weights[MOTION] * change[1];
        vector[HEAT] = m->weights[HEAT] * heat;
        for (size_t c = OF_GAS; c < width; c++)
            vector[c] = m->weights[c] * change[c];
    }
}

static double excess_of(double complex factor, const void *probe)
{
    const double gain = cabs(factor);
    if (creal(factor) <= RS_PROBE_SLOW * gain)
        return gain - 1;
    return rs_probe_lags(probe) ? gain - exp(RS_PROBE_DRIFT) : -1;
}

/* Replaces the first vector by the mode, and returns its height. */
static double keep_mode(const rs_linear_modes *modes, const rs_ritz_pair *pair)
{
    const size_t width = width_of(modes->probe);
    struct {
        double energy, z;
    } peak = {.energy = 0};
    for (size_t first = 0; first < modes->arnoldi.length; first += width) {
        double energy = 0;
        for (size_t i = first; i < first + width; i++) {
            const double complex element = rs_ritz_element(&modes->arnoldi, pair, i);
            energy += creal(element * conj(element));
            modes->arnoldi.basis[i] = creal(element) + cimag(element);
        }
        if (energy > peak.energy) {
            peak.energy = energy;
            peak.z = modes->metric[first / width].z;
        }
    }
    rs_comm_best(peak.energy, &peak, sizeof peak);
    return peak.z;
}

rs_leading_mode rs_linear_modes_lead(rs_linear_modes *modes, double dt)
{
    rs_arnoldi *const arnoldi = &modes->arnoldi;
    const rs_leading_mode broken = {.dt = dt, .excess = INFINITY};
    if (!rs_probe_set_step(modes->probe, dt))
        return broken;
    add_noise(modes);
    rs_arnoldi_restart(arnoldi);
    for (;;) {
        const double factor = put_shape(modes, rs_arnoldi_vector(arnoldi, arnoldi->count));
        if (!rs_probe_apply(modes->probe))
            return broken;
        take_shape(modes, factor, rs_arnoldi_vector(arnoldi, arnoldi->count + 1));
        const bool more = rs_arnoldi_extend(arnoldi);
        if (more && arnoldi->count % STEPS_BETWEEN_LOOKS != 0)
            continue;
        rs_ritz_pair pair;
        if (!rs_arnoldi_best(arnoldi, excess_of, modes->probe, &pair))
            return broken;
        const double excess = excess_of(pair.value, modes->probe);
        const bool thorough = !more || arnoldi->count >= THOROUGH;
        const bool known = excess < 0 || pair.residual < LEAST_RESIDUAL + RESIDUAL_PART * excess;
        if (!more || (known && (thorough || excess > CLEAR_EXCESS)))
            return (rs_leading_mode){.dt = dt,
                                     .excess = excess,
                                     .factor = pair.value,
                                     .z = keep_mode(modes, &pair),
                                     .thorough = thorough};
    }
}
