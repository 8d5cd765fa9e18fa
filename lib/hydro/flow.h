/* Gas and radiation together, and their rates of change. Every rank makes each call. */
#ifndef RS_HYDRO_FLOW_H
#define RS_HYDRO_FLOW_H

#include "grid/gas.h"
#include "rays/directions.h"

typedef struct rs_transfer rs_transfer;
typedef struct rs_forces rs_forces;

/* Owns everything that it points to. rs_flow_evaluate brings the fields up to date. */
typedef struct {
    rs_gas gas;
    bool radiation;
    rs_directions directions;
    double *root_k;  /* sqrt(kappa rho), also one point beyond each end in z */
    double *q;       /* sum(w Q); Q_rad is root_k^2 q */
    double *flux[3]; /* F_rad; NULL where it is not kept */
    double *work;    /* the source function while rays run, then the density */
    rs_transfer *transfer;
    rs_forces *forces;
} rs_flow;

typedef struct {
    bool radiation;
    bool keep_flux; /* keep flux[RS_Z] even without radiation pressure */
    long threads;   /* as for rs_mesh_init */
} rs_flow_options;

/* `state` and `box` are as for rs_gas_create. The flow comes back evaluated. */
rs_status rs_flow_create(const rs_state *state, const rs_box *box, const rs_flow_options *options,
                         rs_flow **flow, rs_error *err);
void rs_flow_free(rs_flow *flow);

/* Call after changing the inner points of gas.f: fills the ghost zones, solves the transfer and,
 * with `shock`, renews the shock viscosity. */
void rs_flow_evaluate(rs_flow *flow, bool shock);

/* rates = keep rates + df/dt for an evaluated flow; `rates` has a field wherever gas.f has one.
 * With keep = 0 their old values are not read. `heat` = false leaves out Q_rad. */
void rs_flow_rates(rs_flow *flow, double keep, bool heat, double *const rates[RS_VARIABLES]);

#endif
