/* The table of a static model, which is the same for stars and discs. */
#ifndef RS_MODEL_PROFILE_H
#define RS_MODEL_PROFILE_H

#include "model/medium.h"
#include "state/regrid.h"
#include "table/writer.h"

typedef struct {
    double z, tau;
    double flux; /* upward, of all kinds */
    double scale_height;
    rs_parcel gas;
    rs_transport transport;
} rs_level;

/* Gives row k of a model, counted from the bottom. */
typedef rs_level rs_level_source(const void *model, size_t k);

/* Writes one whole table. */
rs_status rs_profile_write(rs_writer *writer, const rs_header *header, const rs_medium *medium,
                           rs_level_source *source, const void *model, size_t rows, rs_error *err);

/* Doubles the points of `box`, from which `source` must take its heights, until a run would move T
 * by less than the part `drift`. Warns when it does. */
void rs_profile_refine(rs_box *box, rs_level_source *source, const void *model, double drift,
                       const rs_error *err);

/* A user's wish for a uniform grid: any of z-min, z-max and nz. */
typedef struct {
    double z_min, z_max;
    long nz;
} rs_heights;

extern const rs_group rs_heights_group;

/* Reads and checks those three settings. */
rs_status rs_heights_resolve(const rs_header *given, rs_heights *heights, rs_error *err);
bool rs_heights_asked(const rs_heights *heights);

/* The column with its end points on z_min and z_max. */
rs_box rs_heights_box(const rs_heights *heights, double z_min, double z_max);

#endif
