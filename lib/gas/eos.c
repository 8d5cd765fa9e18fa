#include "base/constants.h"
#include "gas/eos_family.h"
#include "gas/mixture.h"
#include "gas/saha.h"

#include <math.h>
#include <stdlib.h>

rs_status rs_eos_create(const rs_physics *physics, rs_eos **eos, rs_error *err)
{
    *eos = NULL;
    if (physics->eos == RS_EOS_SAHA)
        return rs_saha_create(physics, eos, err);
    if (physics->eos == RS_EOS_MIXTURE)
        return rs_mixture_create(physics, eos, err);
    return rs_ideal_create(physics, eos, err);
}

void rs_eos_free(rs_eos *eos)
{
    free(eos);
}

static void add_identities(rs_thermo *gas)
{
    const double r = RS_GAS_CONSTANT / gas->mu; /* p / (rho T) */
    const double heating = gas->chi_t * r / gas->cv;
    gas->gamma3 = 1 + heating;
    gas->gamma1 = gas->chi_rho + gas->chi_t * heating;
    gas->nabla_ad = heating / gas->gamma1;
    gas->cp = gas->cv * gas->gamma1 / gas->chi_rho;
    gas->c_s = sqrt(gas->gamma1 * r * gas->t);
}

rs_thermo rs_eos_at(const rs_eos *eos, double lnrho, double lnt)
{
    rs_thermo gas = eos->at(eos, lnrho, lnt);
    add_identities(&gas);
    return gas;
}

void rs_eos_batch(const rs_eos *eos, size_t n, const double *lnrho, const double *lnt, bool entropy,
                  rs_thermo *gas)
{
    if (eos->batch != NULL)
        eos->batch(eos, n, lnrho, lnt, entropy, gas);
    else
        for (size_t i = 0; i < n; i++)
            gas[i] = eos->at(eos, lnrho[i], lnt[i]);
    for (size_t i = 0; i < n; i++)
        add_identities(&gas[i]);
}

rs_thermo rs_eos_at_pressure(const rs_eos *eos, double lnp, double lnt, double *lnrho)
{
    if (eos->at_pressure == NULL) {
        *lnrho = eos->lnrho(eos, lnp, lnt);
        return rs_eos_at(eos, *lnrho, lnt);
    }
    rs_thermo gas = eos->at_pressure(eos, lnp, lnt, lnrho);
    add_identities(&gas);
    return gas;
}

double rs_eos_lnrho(const rs_eos *eos, double lnp, double lnt)
{
    return eos->lnrho(eos, lnp, lnt);
}

/* Pressure ionises gas from 0.01 g/cm3. Where heat has already done so, what errs instead is the
 * neglect of degeneracy, which goes as rho / T^(3/2). The mixture has both, as far as it is fitted:
 * up to 1 g/cm3 at 50000 K, and the same degeneracy elsewhere. */
double rs_eos_densest(rs_eos_kind kind, double t)
{
    return kind == RS_EOS_MIXTURE ? fmax(0.01, pow(t / 5e4, 1.5))
                                  : 0.01 * pow(fmax(t / RS_T_HYDROGEN, 1), 1.5);
}

void rs_eos_row(const rs_eos *eos, ptrdiff_t n, const double *lnrho, const double *lnt,
                const rs_eos_rows *out)
{
    eos->row(eos, n, lnrho, lnt, out);
}
