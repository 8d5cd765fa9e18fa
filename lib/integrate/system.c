#include "integrate/system.h"

#include "base/constants.h"
#include "hydro/common_lookup.h"
#include "integrate/alfven.h"
#include "integrate/coupling.h"
#include "integrate/courant.h"
#include "integrate/mixing.h"
#include "mesh/comm.h"
#include "mesh/field.h"
#include "opacity/opacity_family.h"

#include <math.h>
#include <stdlib.h>

/* Borrows the law that a stream of states keeps. One that follows the gas is made anew whenever it
 * is asked for, and so cannot be lent. */
static rs_status take_opacity(rs_system *system, rs_opacity **kept, rs_error *err)
{
    if (kept != NULL && *kept != NULL && !(*kept)->follows_gas) {
        RS_TRY(rs_opacity_renew(&system->fluid.physics, kept, err));
        system->matter.opacity = *kept;
        if (*kept == NULL || !(*kept)->follows_gas)
            return RS_OK;
    }
    RS_TRY(rs_opacity_create(&system->fluid.physics, &system->matter.own_opacity, err));
    system->matter.opacity = system->matter.own_opacity;
    return RS_OK;
}

static rs_status make_matter(rs_system *system, const rs_outline *outline, rs_opacity **kept,
                             rs_error *err)
{
    rs_fluid *const fluid = &system->fluid;
    rs_matter *const matter = &system->matter;
    RS_TRY(rs_eos_create(&fluid->physics, &matter->eos, err));
    RS_TRY(take_opacity(system, kept, err));
    if (system->radiation)
        RS_TRY(rs_bands_create(&fluid->physics, &outline->header, outline->box.n[RS_Z], outline->z,
                               outline->lnrho, outline->lnt, &matter->bands, err));
    fluid->eos = matter->eos;
    if (matter->bands == NULL &&
        (fluid->lookup = rs_common_lookup_take(&fluid->physics, fluid->cells.precision)) != NULL)
        return RS_OK;
    fluid->lookup = &matter->own_lookup;
    return rs_lookup_create(fluid->lookup, matter->eos, matter->opacity, matter->bands,
                            fluid->cells.precision, err);
}

static rs_status add_field(const rs_cells *cells, rs_field_spec spec, void **field, rs_error *err)
{
    void **components = NULL;
    RS_TRY(rs_field_add(cells, spec, &components, err));
    for (int c = 0; c == 0 || c < spec.components; c++)
        field[c] = components[c];
    return RS_OK;
}

static rs_status make_radiation(rs_system *system, rs_error *err)
{
    rs_cells *const cells = &system->fluid.cells;
    rs_angles angles;
    RS_TRY(rs_angles_choose(&system->fluid.physics, cells->mesh.dims, &angles, err));
    RS_TRY(rs_transport_init(&system->transport, cells, &angles, err));
    RS_TRY(add_field(cells, (rs_field_spec){.name = "heating"}, &system->fluid.heat, err));
    RS_TRY(add_field(cells, (rs_field_spec){.name = "clearing"}, &system->clearing, err));
    RS_TRY(add_field(cells, (rs_field_spec){.name = "spare"}, &system->spare, err));
    const int bands = rs_bands_count(system->matter.bands);
    const rs_field_spec excess = {.name = "excess of J", .components = bands};
    if (system->fluid.scatters && system->matter.bands != NULL)
        RS_TRY(rs_field_add(cells, excess, &system->excess, err));
    const int passes = (bands + RS_BATCH_MAX - 1) / RS_BATCH_MAX;
    if (rs_fluid_stored(&system->fluid) == RS_VARIABLES)
        system->batch = (bands + passes - 1) / passes;
    if (system->batch > 1)
        RS_TRY(rs_field_add(
            cells, (rs_field_spec){.name = "batched bands", .components = 2 * (system->batch - 1)},
            &system->batched, err));
    if (!system->each_stage)
        return RS_OK;
    return rs_field_add(cells, (rs_field_spec){.name = "work", .components = RS_WORKS},
                        &system->work, err);
}

static rs_status allocate(rs_system *system, rs_error *err)
{
    rs_cells *const cells = &system->fluid.cells;
    const size_t total = (size_t)cells->total;
    RS_TRY(rs_fluid_allocate(&system->fluid, err));
    system->work = system->fluid.registers[1];
    system->boost = rs_arena_take(&cells->arena, total, sizeof(double));
    system->sound_rate = rs_arena_take(&cells->arena, total, sizeof(double));
    system->planes = rs_arena_take(&cells->arena, RS_PLANE_VALUES * total, sizeof(double));
    system->convection = rs_arena_take(&cells->arena, RS_MIXING_ROOM * (total + 1), sizeof(double));
    system->waves = rs_arena_take(&cells->arena, RS_WAVE_VALUES * total, sizeof(double));
    if (cells->arena.exhausted)
        return RS_NO_MEMORY(err);
    for (ptrdiff_t k = 0; k < cells->total; k++)
        system->sound_rate[k] = rs_sound_rate((double[]){
            cells->mesh.box.d[RS_X], cells->mesh.box.d[RS_Y], rs_cells_spacing(cells, k)});
    if (system->matter.opacity == NULL)
        RS_TRY(add_field(cells, (rs_field_spec){.name = RS_KAPPA_FIELD, .persistent = true},
                         &system->kappa, err));
    return system->radiation ? make_radiation(system, err) : RS_OK;
}

static rs_status lay_out(rs_system *system, const rs_outline *outline, rs_opacity **kept,
                         const rs_system_options *options, rs_error *err)
{
    const rs_bc bottom = outline->physics.bc[RS_BOTTOM];
    const rs_end end = bottom == RS_BC_PERIODIC ? RS_END_PERIODIC
                       : bottom == RS_BC_OPEN   ? RS_END_OPEN
                                                : RS_END_WALL;
    *system = (rs_system){.fluid = {.physics = outline->physics, .time = outline->time},
                          .batch = 1,
                          .radiation = options->radiation,
                          .each_stage = options->each_stage && options->radiation};
    system->fluid.magnetic = outline->has[RS_BX];
    system->fluid.physics.scheme = RS_SCHEME_CONSERVATIVE;
    if (end == RS_END_PERIODIC && system->radiation &&
        outline->physics.ray_bc[RS_BOTTOM] != RS_RAY_PERIODIC)
        return RS_USAGE(
            err, "the conservative scheme needs periodic rays in periodic gas; give --ray-bc p");
    RS_TRY(rs_cells_create(&system->fluid.cells, &outline->box, outline->z, (rs_end[]){end, end},
                           options->precision, options->threads, err));
    RS_TRY(make_matter(system, outline, kept, err));
    if (system->matter.opacity == NULL && !outline->has[RS_KAPPA])
        return RS_FAIL(err, "opacity = column, but there is no kappa; give --opacity");
    const rs_opacity *const opacity = system->matter.opacity;
    rs_fluid *const fluid = &system->fluid;
    for (ptrdiff_t k = 0; opacity != NULL && k < fluid->cells.total; k++)
        outline->kappa[k] = rs_opacity_at(opacity, outline->lnrho[k], outline->lnt[k]).kappa;
    RS_TRY(rs_system_weigh_energy(system, outline, err));
    fluid->carries = system->radiation && (options->implicit || options->may_carry) &&
                     system->energetic && fluid->physics.radiation_energy;
    fluid->scatters = system->radiation && (opacity != NULL ? fluid->lookup->epsilon != 0
                                                            : fluid->physics.scattering > 0);
    system->relaxes = fluid->scatters && !options->implicit && !fluid->carries;
    return allocate(system, err);
}

/* The boost follows the optical depth of the mean gas at the start, and then stays put. */
static void find_boost(const rs_system *system, const rs_outline *outline)
{
    const rs_cells *const cells = &system->fluid.cells;
    double total = 0, tau = 0;
    for (ptrdiff_t k = 0; k < cells->total; k++)
        total += outline->kappa[k] * exp(outline->lnrho[k]) * cells->levels[k].width;
    for (ptrdiff_t k = cells->total - 1; k >= 0; k--) {
        const double absorption = outline->kappa[k] * exp(outline->lnrho[k]);
        tau += absorption * cells->levels[k].above;
        const double nearer = rs_system_two_faced(system) ? fmin(tau, fmax(total - tau, 0)) : tau;
        system->boost[k] =
            outline->boosted ? outline->boost[k] : rs_physics_boost(&system->fluid.physics, nearer);
        tau += absorption * cells->levels[k].below;
    }
}

static rs_status take_up(rs_system *system, const rs_outline *outline, rs_error *err)
{
    rs_field_spec force = {.name = "radiative acceleration", .components = 3};
    find_boost(system, outline);
    RS_TRY(rs_system_recall(system, outline, err));
    for (int a = 0; a < 3; a++)
        force.omitted |= (unsigned)(outline->box.n[a] == 1) << a;
    return rs_system_accelerated(system)
               ? add_field(&system->fluid.cells, force, system->fluid.acceleration, err)
               : RS_OK;
}

static rs_status start(rs_system *system, const rs_state *state, const rs_outline *outline,
                       const rs_system_options *options, rs_error *err)
{
    rs_opacity **const kept = state != NULL ? state->kept_law : NULL;
    RS_TRY(rs_comm_agree(lay_out(system, outline, kept, options, err), err));
    RS_TRY(rs_fluid_load(&system->fluid, state, outline, err));
    RS_TRY(rs_comm_agree(take_up(system, outline, err), err));
    if (rs_fluid_stored(&system->fluid) == RS_VARIABLES)
        return RS_OK;
    RS_TRY(rs_comm_agree(rs_coupling_allocate(system, err), err));
    RS_TRY(rs_transport_reserve(&system->transport, &system->fluid.cells, err));
    if (!outline->has[RS_E_RAD])
        rs_system_light(system);
    return RS_OK;
}

rs_status rs_system_create(const rs_state *state, const rs_box *box,
                           const rs_system_options *options, rs_system **system, rs_error *err)
{
    rs_outline outline;
    *system = calloc(1, sizeof **system);
    rs_status status = rs_outline_create(state, box, &outline, err);
    if (status == RS_OK)
        status = rs_comm_agree(*system != NULL ? RS_OK : RS_NO_MEMORY(err), err);
    if (status == RS_OK && *system != NULL)
        status = start(*system, state, &outline, options, err);
    rs_outline_free(&outline);
    if (status != RS_OK) {
        rs_system_free(*system);
        *system = NULL;
    }
    return status;
}

void rs_system_free(rs_system *system)
{
    if (system == NULL)
        return;
    rs_matter *const matter = &system->matter;
    if (system->fluid.lookup != NULL && system->fluid.lookup != &matter->own_lookup)
        rs_common_lookup_return(system->fluid.lookup);
    rs_transport_free(&system->transport);
    rs_fluid_free(&system->fluid);
    rs_lookup_free(&matter->own_lookup);
    rs_bands_free(matter->bands);
    rs_opacity_free(matter->own_opacity);
    rs_eos_free(matter->eos);
    free(system);
}

static double integral(const rs_system *system, int value)
{
    double sum = 0;
    for (ptrdiff_t k = 0; k < system->fluid.cells.total; k++)
        sum += rs_system_plane(system, k)[value] * system->fluid.cells.levels[k].width;
    return sum;
}

double rs_system_mass(const rs_system *system)
{
    return integral(system, RS_PLANE_DENSITY);
}

double rs_system_stress(const rs_system *system)
{
    return integral(system, RS_PLANE_STRESS);
}

double rs_system_trapping(const rs_system *system, ptrdiff_t plane)
{
    const double *const means = rs_system_plane(system, plane);
    return 4 * means[RS_PLANE_ABSORPTION] /
           (3 * means[RS_PLANE_DENSITY] * system->fluid.physics.c_light *
            system->sound_rate[plane]);
}

double rs_system_exchange(const rs_system *system)
{
    const rs_angles *const angles = &system->transport.angles;
    return 4 * RS_PI * (rs_angles_moment(angles, 0) + angles->along_x);
}

double rs_system_kappa(const rs_system *system, ptrdiff_t at, double rho, double e)
{
    return system->kappa != NULL ? rs_cells_get(&system->fluid.cells, system->kappa, at)
                                 : exp2(rs_lookup_at(system->fluid.lookup, RS_LOOK_KAPPA, rho, e));
}
