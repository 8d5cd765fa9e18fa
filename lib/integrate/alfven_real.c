#include "integrate/alfven.h"

#include "hydro/faces_simd.h"
#include "integrate/signal_simd.h"

static void survey_plane(const rs_system *system, ptrdiff_t k)
{
    const rs_fluid *const fluid = &system->fluid;
    const rs_cells *const cells = &fluid->cells;
    const gas_laws laws = gas_laws_of(fluid);
    const signal_rates rates = signal_rates_of(system, k);
    const real coldest = (real)rs_fluid_coldest(fluid, k),
               trapping = (real)fluid->trapping[cells->first + k];
    const component b[3] = {field_component(fluid, fluid->field.b, RS_X),
                            field_component(fluid, fluid->field.b, RS_Y),
                            field_component(fluid, fluid->field.b, RS_Z)};
    for (ptrdiff_t strip = 0; strip < cells->strips; strip++) {
        vr found[RS_WAVE_VALUES] = {{0}};
        for (ptrdiff_t j = RS_STRIP * strip; j < rs_cells_strip_end(cells, strip); j++) {
            for (face_stencil s = stencil_of(cells, j, k); s.i < s.nx; s.i += RL) {
                const ptrdiff_t at = stencil_at(&s, HERE);
                const vr_mask live = r_first(s.nx - s.i);
                const gas_vector gas = gas_load(fluid->u, at, coldest);
                vr gamma1;
                vr sound2 = gas_pressure(&laws, &gas, &gamma1) * gas.inverse_rho;
                sound2 *= gamma1;
                if (fluid->carries) {
                    const vr sound = gas_sound_with_radiation(
                        sound2, gas.rho, r_load((const real *)fluid->u[RS_RADIATION] + at),
                        trapping);
                    sound2 = sound * sound;
                }
                const vr square = field_square(&s, b),
                         alfven2 = VACUUM_RELUCTIVITY * square * gas.inverse_rho;
                const vr values[RS_WAVE_VALUES] = {
                    [RS_WAVE_DENSITY] = gas.rho,
                    [RS_WAVE_FIELD] = square,
                    [RS_WAVE_ALFVEN] = alfven2,
                    [RS_WAVE_SOUND] = sound2,
                    [RS_WAVE_FLOW] = flow_rate(&gas, &rates),
                    [RS_WAVE_SIGNAL] = signal_of(&gas, r_sqrt(sound2 + alfven2), &rates, live)};
                R_UNROLL
                for (int n = 0; n < RS_WAVE_VALUES; n++) {
                    const vr value = r_select(live, values[n], r_set(0));
                    found[n] = n < RS_WAVE_ALFVEN ? found[n] + value : r_max(found[n], value);
                }
            }
        }
        for (int n = 0; n < RS_WAVE_VALUES; n++)
            rs_sums_of(cells, k, strip)[n] =
                n < RS_WAVE_ALFVEN ? r_sum(found[n]) : r_largest(found[n]);
    }
}

static void survey_planes(const void *context, ptrdiff_t begin, ptrdiff_t end, int thread)
{
    (void)thread;
    const unsigned mode = r_flush_begin();
    for (ptrdiff_t k = begin; k < end; k++)
        survey_plane(context, k);
    r_flush_end(mode);
}

const rs_alfven_kernels RS_REAL_NAME(rs_alfven) = {.planes = survey_planes};
