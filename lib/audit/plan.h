/* The run that an audit is for. */
#ifndef RS_AUDIT_PLAN_H
#define RS_AUDIT_PLAN_H

#include "audit/sample.h"
#include "audit/seams.h"
#include "centred/stability/discretisation.h"
#include "model/start.h"

struct rs_code;

/* What a user asked for; RS_UNSET and NAN where nothing. */
typedef struct {
    long dims, nx, ny;
    double dz, dz_hp, dz_hp_top, dx, dy;
    double z_min, z_max, tau_max;
    rs_integrator integrator;
    rs_courant courant;
    bool rays_given, opacity_given; /* rather than taken from the state's header */
    bool own_cells;                 /* unless a spacing is asked for, keep uneven heights */
    bool whole;                     /* choose no surface box */
    const struct rs_code *code;     /* rs_code_choose sets it */
    void *settings;                 /* that code's, which planning completes; borrowed */
    const rs_start *start;          /* borrowed, if the state is the very start of a run */
} rs_plan_request;

extern const rs_group rs_plan_group;

rs_status rs_plan_request_resolve(const rs_header *given, rs_plan_request *request, rs_error *err);

/* Those that it names, or else the fewest that it and a state of `own` dimensions need. */
int rs_plan_dims(const rs_plan_request *request, const rs_physics *physics, int own);

/* Warns if its bounds reach beyond the state. */
void rs_plan_warn_of_bounds(const rs_state *state, const rs_plan_request *request, rs_error *err);

typedef enum {
    RS_DZ_OWN,
    RS_DZ_GIVEN,
    RS_DZ_HP,
    RS_DZ_HP_TOP,
    RS_DZ_DEFAULT,
    RS_DZ_CELLS
} rs_dz_source;

/* Remedies are tried on changed copies. */
typedef struct {
    rs_physics physics;
    rs_integrator integrator;
    rs_cooling_mode cooling;
    rs_courant courant;
    int dims;
    size_t n[3];       /* as for rs_discretisation_init */
    size_t first, end; /* the sample's levels that are in the box */
    bool surface_box;  /* chosen, for want of a request, from a much deeper model */
    rs_dz_source dz_source;
    double dz, part_of_hp;      /* dz is unused with RS_DZ_HP; the least with RS_DZ_CELLS */
    double d[2];                /* dx and dy; 0 for "as dz" */
    double coarsening;          /* on every spacing */
    double densifying;          /* on the density, with kappa and c-light lowered as much */
    const struct rs_code *code; /* these three are the request's */
    const void *settings;
    const rs_start *start;
    const rs_opacity *planck; /* if not NULL, a local analysis heats the gas by its Planck mean */
    bool trial;               /* of a remedy, for which a large box's limit is only estimated */
    rs_seams seams;           /* if the state is a mosaic, which counts as large */
} rs_plan;

/* Samples the state, and plans its run. `sample` needs freeing either way. */
rs_status rs_plan_create(const rs_state *state, const rs_plan_request *request, rs_sample *sample,
                         rs_plan *plan, rs_error *err);

/* Hp at level k. At a disc's midplane it is infinite, and the disc's thickness takes its place. */
double rs_plan_scale_height(const rs_sample *sample, size_t k);

/* The size of the cells at the sample's level k. */
void rs_plan_spacing(const rs_plan *plan, const rs_sample *sample, size_t k, double d[3]);

/* Such as "20 km (the table's own)". */
typedef struct {
    char text[128];
} rs_spacing_phrase;
rs_spacing_phrase rs_plan_say_spacing(const rs_plan *plan);

#endif
