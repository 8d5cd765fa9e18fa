/* The gas and the opacity of a run of the Pencil Code. */
#ifndef RS_FOREIGN_PENCIL_GAS_H
#define RS_FOREIGN_PENCIL_GAS_H

#include "foreign/pencil/run.h"

/* A point, in cgs. */
typedef struct {
    double rho, t, p, cp, cv, gamma1;
    double ionised; /* the part of the hydrogen */
} rs_pencil_point;

/* An ideal gas, or hydrogen that ionises beside helium that does not. In cgs. */
typedef struct {
    bool ideal;
    double gamma, cp, t0, rho0; /* of the ideal gas, whose entropy is 0 at t0 and rho0 */
    double helium, metals;      /* atoms, and their free electrons, for each of hydrogen */
    double mass;                /* for each atom of hydrogen */
    double t_ion, t_minus;      /* binding energies of H and H-, as temperatures */
    double hminus;              /* a factor on Saha's number of H- */
    double fixed;               /* the ionised part; NAN where it follows Saha's equation */
} rs_pencil_gas;

rs_status rs_pencil_gas_read(rs_pencil_run *run, rs_pencil_gas *gas, rs_error *err);
rs_status rs_pencil_gas_describe(const rs_pencil_gas *gas, rs_header *header, rs_error *err);

rs_pencil_point rs_pencil_gas_at(const rs_pencil_gas *gas, double rho, double t);

/* The temperature at an entropy in erg/g/K. `near` is a guess, or 0. */
double rs_pencil_gas_temperature(const rs_pencil_gas *gas, double rho, double entropy, double near);

/* kappa of H-, in cm2/g. */
double rs_pencil_gas_hminus(const rs_pencil_gas *gas, const rs_pencil_point *point);

typedef struct rs_pencil_opacity rs_pencil_opacity;

/* Borrows the gas. Its numbers are in code units. */
struct rs_pencil_opacity {
    const char *type;
    /* kappa in cm2/g, without the floor; NULL for a type that is not known. */
    double (*at)(const rs_pencil_opacity *opacity, const rs_pencil_point *point);
    const rs_pencil_gas *gas;
    rs_pencil_units unit;
    double kappa0, rho0, t0, a, b; /* kappa0 (rho / rho0)^a (T / t0)^b */
    double a2, b2, kappa2;         /* the other branch of a double power law */
    double knee, knee_width, b_hot, bump, bump_t, bump_width;
    double floor, factor, ceiling;
    bool corrected;            /* lHminus_opacity_correction */
    char formula[RS_TEXT_MAX]; /* the same law as radstep's `opacity`; "" if it has none */
};

void rs_pencil_opacity_read(rs_pencil_run *run, const rs_pencil_gas *gas,
                            rs_pencil_opacity *opacity);

/* In cm2/g. */
double rs_pencil_kappa(const rs_pencil_opacity *opacity, const rs_pencil_point *point);

#endif
