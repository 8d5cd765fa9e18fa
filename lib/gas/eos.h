/* Equations of state. */
#ifndef RS_GAS_EOS_H
#define RS_GAS_EOS_H

#include "physics/physics.h"

typedef struct {
    double p, e, s; /* gas pressure; energy and entropy per gram */
    double cv, cp;
    double chi_rho, chi_t; /* d ln p / d ln rho and d ln p / d ln T */
    double gamma1, gamma3, nabla_ad;
    double c_s;   /* adiabatic */
    double mu, t; /* mu is R rho T / p */
    double n_e;   /* free electrons in a cm3; 0 for the ideal gas */
} rs_thermo;

/* What the solver needs along a row. Gamma3 - 1 is p_t times inverse_heat. */
typedef struct {
    double *p_rho;        /* chi_rho p / rho */
    double *p_t;          /* chi_t p / rho */
    double *inverse_heat; /* 1 / (cv T) */
    double *p;            /* p / rho */
} rs_eos_rows;

typedef struct rs_eos rs_eos;

rs_status rs_eos_create(const rs_physics *physics, rs_eos **eos, rs_error *err);
void rs_eos_free(rs_eos *eos);

rs_thermo rs_eos_at(const rs_eos *eos, double lnrho, double lnt);

/* The same to round-off for up to RS_EOS_BATCH points, and several times faster for the mixture. A
 * point's result depends on that point alone. Without `entropy`, s may be left out. */
enum { RS_EOS_BATCH = 32 };
void rs_eos_batch(const rs_eos *eos, size_t n, const double *lnrho, const double *lnt, bool entropy,
                  rs_thermo *gas);

/* ln rho at gas pressure exp(lnp). */
double rs_eos_lnrho(const rs_eos *eos, double lnp, double lnt);

/* Both that and the gas there, for the cost of one. Its entropy may be left out. */
rs_thermo rs_eos_at_pressure(const rs_eos *eos, double lnp, double lnt, double *lnrho);

/* The density in g/cm3 up to which a gas of this kind holds at t kelvin. */
double rs_eos_densest(rs_eos_kind kind, double t);

/* Vectorised and thread-safe. Every array has room for n rounded up to RS_PAD; what lies beyond
 * n may hold anything and may be overwritten. A point's result depends on that point alone. */
void rs_eos_row(const rs_eos *eos, ptrdiff_t n, const double *lnrho, const double *lnt,
                const rs_eos_rows *out);

#endif
