/* A checked state of the gas: a column, or a 2-D or 3-D box. Heights may have any spacing. */
#ifndef RS_STATE_STATE_H
#define RS_STATE_STATE_H

#include "base/spool.h"
#include "opacity/opacity.h"
#include "state/defaults.h"
#include "table/reader.h"

enum { RS_X, RS_Y, RS_Z };

/* The first RS_VARIABLES are the gas that a run evolves. Only the first two are always present. */
typedef enum {
    RS_LNRHO,
    RS_LNT,
    RS_UX,
    RS_UY,
    RS_UZ,
    RS_VARIABLES,
    RS_BX = RS_VARIABLES, /* in gauss; see state/magnetic.h */
    RS_BY,
    RS_BZ,
    RS_KAPPA, /* without the boost: the column kappa_plain, or else kappa */
    RS_BOOST,
    RS_TAU,
    RS_F_RAD,
    RS_NU_SHOCK,
    RS_OWN_P, /* these three are a foreign model's own, for the gas without its radiation */
    RS_OWN_CP,
    RS_OWN_GAMMA1,
    RS_F_CONV,
    RS_OWN_CV,
    RS_OWN_RATE, /* that code's radiative heating over its energy density */
    RS_ULPS,     /* the last bits of the conserved variables, for an exact restart */
    RS_E_RAD,    /* erg/cm3, in the frame of the gas, over all bands */
    RS_BX_FACE,  /* these three are on the cell's lower faces */
    RS_BY_FACE,
    RS_BZ_FACE,
    RS_BX_END, /* on the upper faces of the last cells in x, between sliding sides */
    RS_BZ_END, /* and of the top plane, unless z is periodic */
    RS_FIELDS
} rs_field;

/* Owns everything that it points to. The fields of a large grid are in
 * temporary files, so that a state costs little memory whatever its size. */
typedef struct {
    char *name;       /* of its file, for messages */
    rs_header header; /* as read */
    rs_physics
        physics; /* defaults < header < given; `opacity` is chosen, the boundaries may not be */
    double time;
    size_t n[3];
    double *axis[3]; /* rising coordinates; a single 0 for an unused direction */
    bool uniform;    /* z is evenly spaced; x and y always are */
    bool edited;     /* rho or T disagreed with the logarithms beside them */
    bool resampled;  /* it has been moved to another grid since it was read */
    bool has[RS_FIELDS];
    rs_spool *fields; /* RS_FIELDS of them */
    bool top_down;    /* their planes are in that order, as they were read */
    /* Borrowed, or NULL: where a stream of states keeps its law, for rs_opacity_renew. */
    rs_opacity **kept_law;
    bool chosen_opacity; /* the user or the header named it; otherwise it is a default */
} rs_state;

/* Reads the table that `reader` has just moved to. `state` needs freeing only on success. */
rs_status rs_state_read(rs_reader *reader, const rs_header *given, rs_state *state, rs_error *err);

/* Where plane k starts in each field. */
static inline size_t rs_state_offset(const rs_state *state, size_t k)
{
    return (state->top_down ? state->n[RS_Z] - 1 - k : k) * state->n[RS_X] * state->n[RS_Y];
}

/* Copies the nx ny values of plane k, x fastest; zeros for a field that the state lacks. */
rs_status rs_state_plane(const rs_state *state, rs_field field, size_t k, double *values,
                         rs_error *err);

/* Copies the horizontal mean of each of the nz planes. */
rs_status rs_state_profile(const rs_state *state, rs_field field, double *values, rs_error *err);

/* Whether a field is anywhere other than zero. */
rs_status rs_state_any(const rs_state *state, rs_field field, bool *any, rs_error *err);

/* To build a state: create it with zeroed axes and default physics, then put the planes of each
 * field, in any order. A plane may be put again. */
rs_status rs_state_create(const char *name, const size_t n[3], rs_state *state, rs_error *err);
rs_status rs_state_put(rs_state *state, rs_field field, size_t k, const double *values,
                       rs_error *err);

/* Whether a direction is evenly spaced, but for rounding. */
bool rs_state_is_even(const rs_state *state, int direction);

/* Of a state's or a box's points along x, y and z. */
static inline int rs_box_dims(const size_t n[3])
{
    return 1 + (n[RS_X] > 1) + (n[RS_Y] > 1);
}

/* The scheme of a run from this state: the one that is named, or else the one that evolved it, or
 * else the conservative one. */
rs_scheme_kind rs_state_scheme(const rs_state *state);

/* Accepts a zeroed state. */
void rs_state_free(rs_state *state);

#endif
