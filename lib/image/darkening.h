/* The laws of limb darkening that transit fitters use, and their least-squares fits. */
#ifndef RS_IMAGE_DARKENING_H
#define RS_IMAGE_DARKENING_H

#include "base/error.h"
#include "table/column.h"

typedef enum { RS_LAW_QUADRATIC, RS_LAW_POWER2 } rs_darkening_law;
extern const char *const rs_darkening_laws[];

/* The two coefficients, the same in the form in which they are sampled, and the rms residual. */
enum { RS_DARKENING_COLUMNS = 5 };
extern const rs_column rs_darkening_columns[][RS_DARKENING_COLUMNS];

/* Everything is borrowed. */
typedef struct {
    size_t count;
    const double *cos, *weight;
    const double *ratio; /* I(cos) / I(1) */
} rs_darkening;

/* A quadrature for the mean over the radius of the disc, which a central transit crosses evenly. */
enum { RS_DARKENING_NODES = 5 };
rs_status rs_darkening_nodes(double cos[RS_DARKENING_NODES], double weight[RS_DARKENING_NODES],
                             rs_error *err);

/* Needs two different cosines under 1. */
void rs_darkening_fit(rs_darkening_law law, const rs_darkening *profile,
                      double cells[RS_DARKENING_COLUMNS]);

#endif
