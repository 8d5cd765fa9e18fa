#include "api/column.h"
#include "api/state.h"
#include "base/options.h"
#include "gas/eos.h"

#include <math.h>
#include <stdlib.h>

struct radstep_gas {
    rs_eos *eos;
    rs_opacity *law; /* NULL where the opacity is a column */
};

enum { ENTROPY = 2 };
enum { KAPPA = 12, PLANCK = 15 }; /* the first and the last of these that belong to the opacity */
static const char *const names[] = {"p",
                                    "e",
                                    [ENTROPY] = "s",
                                    "cv",
                                    "cp",
                                    "chi_rho",
                                    "chi_T",
                                    "gamma1",
                                    "gamma3",
                                    "nabla_ad",
                                    "c_s",
                                    "mu",
                                    [KAPPA] = "kappa",
                                    "kappa_rho",
                                    "kappa_T",
                                    [PLANCK] = "kappa_planck"};

static rs_status start(radstep_gas *gas, const radstep_state *like, const char *options,
                       rs_error *err)
{
    rs_header given = {0};
    rs_physics physics;
    rs_status status =
        rs_options_parse(options, (const rs_group *[]){&rs_physics_group, NULL}, &given, err);
    if (status == RS_OK)
        status = rs_public_physics(like, &given, &physics, err);
    rs_header_free(&given);
    RS_TRY(status);
    RS_TRY(rs_eos_create(&physics, &gas->eos, err));
    return RS_ALONE(rs_opacity_create(&physics, &gas->law, err));
}

static rs_status create(const radstep_state *like, const char *options, radstep_gas **gas,
                        rs_error *err)
{
    RS_NEED(gas, err);
    *gas = calloc(1, sizeof **gas);
    const rs_status status = *gas != NULL ? start(*gas, like, options, err) : RS_NO_MEMORY(err);
    if (status != RS_OK) {
        radstep_gas_free(*gas);
        *gas = NULL;
    }
    return status;
}

radstep_status radstep_gas_create(const radstep_state *like, const char *options, radstep_gas **gas)
{
    return RS_PUBLIC(create(like, options, gas, rs_call_error()));
}

void radstep_gas_free(radstep_gas *gas)
{
    if (gas == NULL)
        return;
    if (gas->eos != NULL)
        rs_eos_free(gas->eos);
    rs_opacity_free(gas->law);
    free(gas);
}

/* `t` is the gas there, unless the quantity is an opacity. */
static rs_status evaluate_one(const radstep_gas *gas, size_t at, double lnrho, double lnt,
                              const rs_thermo *t, double *value, rs_error *err)
{
    if (at < KAPPA) {
        *value = (double[KAPPA]){t->p,     t->e,      t->s,      t->cv,       t->cp,  t->chi_rho,
                                 t->chi_t, t->gamma1, t->gamma3, t->nabla_ad, t->c_s, t->mu}[at];
    } else if (gas->law != NULL && at == PLANCK) {
        RS_TRY(rs_opacity_check(gas->law, lnrho, lnt, err));
        *value = rs_opacity_planck(gas->law, lnrho, lnt).kappa;
        if (isnan(*value))
            return RS_FAIL(err,
                           "the opacity has no Planck mean there; --opacity continuum has one");
    } else if (gas->law != NULL) {
        RS_TRY(rs_opacity_check(gas->law, lnrho, lnt, err));
        const rs_kappa k = rs_opacity_at(gas->law, lnrho, lnt);
        *value = (double[]){k.kappa, k.by_rho, k.by_t}[at - KAPPA];
    } else {
        return RS_FAIL(err,
                       "the opacity is a column of the state; name a law, as in --opacity stellar");
    }
    return isfinite(*value)
               ? RS_OK
               : RS_FAIL(err, "the result is out of range; check that rho and T are in cgs");
}

/* Of up to RS_EOS_BATCH points from `first` on. */
static rs_status evaluate_batch(const radstep_gas *gas, size_t at, const rs_arrays *points,
                                size_t first, double *values, rs_error *err)
{
    const size_t n = points->n - first < RS_EOS_BATCH ? points->n - first : RS_EOS_BATCH;
    double lnrho[RS_EOS_BATCH] = {0}, lnt[RS_EOS_BATCH] = {0};
    rs_thermo thermo[RS_EOS_BATCH];
    for (size_t i = 0; i < n; i++) {
        lnrho[i] = log(points->rho[first + i]);
        lnt[i] = log(points->temperature[first + i]);
    }
    if (at < KAPPA)
        rs_eos_batch(gas->eos, n, lnrho, lnt, at == ENTROPY, thermo);
    for (size_t i = 0; i < n; i++) {
        if (evaluate_one(gas, at, lnrho[i], lnt[i], &thermo[i], &values[first + i], err) != RS_OK) {
            rs_error_prefix(err, "%s at point %zu of %zu", names[at], first + i + 1, points->n);
            return RS_FAILED;
        }
    }
    return RS_OK;
}

static rs_status evaluate(const radstep_gas *gas, const char *name, const rs_arrays *points,
                          double *values, rs_error *err)
{
    RS_NEED(gas, err);
    RS_NEED(values, err);
    size_t at = 0;
    RS_TRY(RS_FIND_NAME(names, RS_LENGTH(names), name, &at, err));
    RS_TRY(rs_values_check("rho", points->n, points->rho, RS_POSITIVE, err));
    RS_TRY(rs_values_check("T", points->n, points->temperature, RS_POSITIVE, err));
    for (size_t first = 0; first < points->n; first += RS_EOS_BATCH)
        RS_TRY(evaluate_batch(gas, at, points, first, values, err));
    return RS_OK;
}

radstep_status radstep_gas_evaluate(const radstep_gas *gas, const char *name, size_t n,
                                    const double *rho, const double *temperature, double *values)
{
    const rs_arrays points = {.n = n, .rho = rho, .temperature = temperature};
    return RS_PUBLIC(evaluate(gas, name, &points, values, rs_call_error()));
}
