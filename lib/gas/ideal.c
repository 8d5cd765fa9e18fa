/* The ideal gas of fixed mu and gamma. */
#include "base/constants.h"
#include "gas/eos_family.h"

#include <math.h>
#include <stdlib.h>

/* The entropy is zero at 1 K and 1 g/cm3. */
static rs_thermo ideal_at(const rs_eos *eos, double lnrho, double lnt)
{
    const rs_ideal *const gas = (const rs_ideal *)eos;
    const double t = exp(lnt);
    return (rs_thermo){.p = gas->r * t * exp(lnrho),
                       .e = gas->cv * t,
                       .s = gas->cv * lnt - gas->r * lnrho,
                       .cv = gas->cv,
                       .chi_rho = 1,
                       .chi_t = 1,
                       .mu = gas->mu,
                       .t = t};
}

static double ideal_lnrho(const rs_eos *eos, double lnp, double lnt)
{
    return lnp - lnt - log(((const rs_ideal *)eos)->r);
}

rs_status rs_ideal_create(const rs_physics *physics, rs_eos **eos, rs_error *err)
{
    if (!(physics->mu > 0 && physics->gamma > 1))
        return RS_USAGE(err, "an ideal gas needs mu above 0 and gamma above 1");
    rs_ideal *const gas = malloc(sizeof *gas);
    if (gas == NULL)
        return RS_NO_MEMORY(err);
    const double r = RS_GAS_CONSTANT / physics->mu;
    *gas = (rs_ideal){
        .base = {.at = ideal_at, .lnrho = ideal_lnrho, .row = RS_SIMD_PICK(rs_ideal_row)},
        .mu = physics->mu,
        .cv = r / (physics->gamma - 1),
        .r = r};
    *eos = &gas->base;
    return RS_OK;
}
