/* From a user's state and wishes to the state that a conservative run starts from. These calls are
 * for one rank alone. */
#ifndef RS_MODEL_START_H
#define RS_MODEL_START_H

#include "hydro/seed.h"

typedef enum {
    RS_HEIGHTS_UNSET = RS_UNSET,
    RS_HEIGHTS_UNIFORM,
    RS_HEIGHTS_STRETCHED
} rs_heights_kind;

/* RS_UNSET leaves a choice to the model. */
typedef struct {
    long dims;
    rs_heights_kind heights;
    int precision;           /* an rs_precision */
    bool keep;               /* the model's own rho and T, not a column that holds still */
    bool radiation, stirred; /* the run has radiation; it gets noise */
    bool unsteered;          /* the user wants no steering */
    double field[3];         /* the uniform one that the run is to get */
} rs_start_request;

typedef struct {
    rs_box box; /* for uneven heights, d[RS_Z] is their mean spacing */
    rs_precision precision;
    bool moved;     /* the heights or the stratification changed */
    bool chosen;    /* a column was spread over a box of our own choice, which needs a seed flow */
    bool steers;    /* and whose inflow is steered */
    double scale;   /* the pressure scale height at the photosphere */
    rs_rolls rolls; /* the seed flow */
    double coarsest, z_coarsest; /* the most scale heights between two rows, and where */
} rs_start;

/* Replaces the state, chooses its boundaries, and notes in its header what was done. */
rs_status rs_start_prepare(rs_state *state, const rs_grid_request *grid,
                           const rs_start_request *request, rs_start *start, rs_error *err);

/* What a state's header says that it is a model of. */
typedef enum { RS_MODEL_NONE, RS_MODEL_STAR, RS_MODEL_DISC } rs_model_kind;
rs_model_kind rs_model_of(const rs_state *state);

/* Whether this scheme has taken steps with the state. */
bool rs_start_is_ours(const rs_state *state);

/* The precision of such a state, or else RS_UNSET. */
int rs_start_precision(const rs_state *state);

#endif
