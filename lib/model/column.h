/* The heights of the column that a run starts from. For one rank alone. */
#ifndef RS_MODEL_COLUMN_H
#define RS_MODEL_COLUMN_H

#include "model/zone.h"
#include "state/heights.h"
#include "state/layers.h"

/* The mean stratification of a state. Owns its arrays, so the state may move to other heights. */
typedef struct {
    rs_layers layers;
    rs_strata strata;
    double *hp;
    double *lnsupport; /* ln of the pressure that bears the gas, whose scale height that is */
} rs_model_column;

/* Needs freeing only on success. */
rs_status rs_model_column_create(const rs_state *state, rs_model_column *model, rs_error *err);
void rs_model_column_free(rs_model_column *model);

/* Makes that pressure the weight above, as far as radiation with energy can add to the gas's. A
 * column in which that matters much has it from the start. */
void rs_model_column_add_radiation(rs_model_column *model);

/* That of convection which carries this flux through gas, and through the photosphere. */
double rs_convective_mach(double flux, double p, double rho);
double rs_model_column_mach(const rs_model_column *model, double flux);

extern const rs_fineness rs_column_fineness, rs_box_fineness;

/* The height at which the rows of a static star end. */
double rs_column_top(const rs_strata *strata, const rs_physics *physics);

typedef struct {
    size_t n;
    double *z;
} rs_rows;

typedef struct {
    const rs_fineness *fineness; /* NULL for evenly spaced heights */
    size_t count;                /* 0 for as many as the fineness asks */
    double z_min, z_max;         /* NAN to choose */
    bool boxed;                  /* the gas will convect, and swell */
    bool steered;     /* over an open bottom, the photosphere will be held in its place */
    double convected; /* the greatest flux that convection carries */
    rs_zone zone;     /* that the box is to hold, if one is found */
    rs_rows rows;     /* of a box with headroom, once they are chosen; owned */
} rs_rows_wanted;

/* Moves a model to such heights: round the photosphere of a star, or over the whole of a disc. */
rs_status rs_column_place(rs_state *state, const rs_rows_wanted *wanted, rs_error *err);

/* Chooses the heights of a star again, above the same bottom. Where they reach over its top, the
 * gas goes on isothermally. */
rs_status rs_column_refit(rs_state *state, const rs_rows_wanted *wanted, rs_error *err);

/* Moves a settled star to the wanted rows, which have headroom. No static atmosphere reaches
 * their top, so they start at a floor of the density, which this sets unless there is one. */
rs_status rs_column_take_rows(rs_state *state, const rs_rows_wanted *wanted, rs_error *err);

#endif
