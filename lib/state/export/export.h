/* A state as the model atmosphere of a code for spectra. */
#ifndef RS_STATE_EXPORT_EXPORT_H
#define RS_STATE_EXPORT_EXPORT_H

#include "base/output.h"
#include "gas/mixture.h"
#include "state/state.h"

typedef struct {
    double vturb; /* NAN unless given */
} rs_export_options;

extern const rs_group rs_export_group;

/* What the writers share. Must not move once opened. */
typedef struct {
    const rs_state *state; /* borrowed */
    rs_export_options options;
    const rs_eos *eos; /* one that has electrons: `own`, or `mixture` */
    rs_eos *own;
    rs_mixture mixture;
    rs_composition composition; /* with no fraction left open */
    double teff;                /* NAN where the state has none */
} rs_export;

/* Needs closing even on failure. */
rs_status rs_export_open(const rs_state *state, const rs_header *given, rs_export *export,
                         rs_error *err);
void rs_export_close(rs_export *export);

typedef enum {
    RS_EXPORT_T,
    RS_EXPORT_RHO,
    RS_EXPORT_ELECTRONS,
    RS_EXPORT_UX,
    RS_EXPORT_UY,
    RS_EXPORT_UZ,
    RS_EXPORT_BX,
    RS_EXPORT_BY,
    RS_EXPORT_BZ
} rs_export_quantity;

/* Sets the nx ny values of the plane that lies `depth` planes under the top, in cgs and with x
 * fastest. `values` has room for two planes. */
rs_status rs_export_plane(const rs_export *export, rs_export_quantity quantity, size_t depth,
                          double *values, rs_error *err);

/* The caller commits the outputs. */
rs_status rs_multi3d_write(const rs_export *export, rs_output *atmosphere, rs_output *mesh,
                           rs_error *err);
rs_status rs_rh_write(const rs_export *export, rs_output *output, rs_error *err);

/* The state must be a column. */
rs_status rs_moog_write(const rs_export *export, rs_output *output, rs_error *err);

#endif
