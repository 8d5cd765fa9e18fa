/* What an equation of state provides. For the files that implement one. */
#ifndef RS_GAS_EOS_FAMILY_H
#define RS_GAS_EOS_FAMILY_H

#include "base/isa.h"
#include "gas/eos.h"

typedef void rs_eos_row_function(const rs_eos *eos, ptrdiff_t n, const double *lnrho,
                                 const double *lnt, const rs_eos_rows *out);

/* Fills the same members as `at`, below. */
typedef void rs_eos_batch_function(const rs_eos *eos, size_t n, const double *lnrho,
                                   const double *lnt, bool entropy, rs_thermo *gas);

/* The first member of each family's own struct, which is one block from malloc. */
struct rs_eos {
    /* Fills p, e, s, cv, chi_rho, chi_t, mu, t and n_e; identities give the rest. */
    rs_thermo (*at)(const rs_eos *eos, double lnrho, double lnt);
    double (*lnrho)(const rs_eos *eos, double lnp, double lnt);
    rs_eos_row_function *row;
    /* `lnrho` and `at` in one; NULL where that saves nothing. */
    rs_thermo (*at_pressure)(const rs_eos *eos, double lnp, double lnt, double *lnrho);
    rs_eos_batch_function *batch; /* NULL where `at` is as fast */
};

typedef struct {
    rs_eos base;
    double mu, cv;
    double r; /* R / mu */
} rs_ideal;

rs_status rs_ideal_create(const rs_physics *physics, rs_eos **eos, rs_error *err);
RS_SIMD_DECLARE(rs_eos_row_function, rs_ideal_row);

#endif
