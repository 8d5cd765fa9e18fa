/* How a run is controlled. None of this travels in headers. */
#ifndef RS_RUN_OPTIONS_H
#define RS_RUN_OPTIONS_H

#include "integrate/rules.h"
#include "state/regrid.h"

/* Of one run. The name of a snapshot has ten digits for the step. */
#define RS_STEPS_MAX 1e10
#define RS_SNAPSHOTS_MAX 1e5

typedef enum { RS_SNAPSHOT_TEXT, RS_SNAPSHOT_HDF5 } rs_snapshot_format;

/* How often the conservative scheme solves the transfer in an explicit step. */
typedef enum { RS_TRANSFER_AUTO, RS_TRANSFER_STEP, RS_TRANSFER_STAGE } rs_transfer_rate;

typedef struct {
    double t_end;
    long steps;
    rs_step_options step;
    bool find_dt;
    double field[3]; /* uniform, in gauss, to be added to the state's */
    double noise;
    long seed;
    char series[RS_TEXT_MAX];
    long series_every;
    char snapshots[RS_TEXT_MAX];
    double snapshot_every;
    rs_snapshot_format snapshot_format;
    bool resume, overwrite;
    long threads;
    double crossings;      /* none unless positive */
    long dims;             /* likewise */
    int z_grid, precision; /* 0 for auto, and then the choices in turn */
    rs_transfer_rate transfer;
    bool keep_model, steer;
    bool steer_given; /* by the user */
    rs_grid_request grid;
} rs_run_options;

/* Those of run control, of the grid and of the physics; it ends with NULL. */
extern const rs_group *const rs_run_groups[];

/* Refuses options that contradict each other. `given` may be NULL. */
rs_status rs_run_options_resolve(const rs_header *given, rs_run_options *options, rs_error *err);

#endif
