/* How the rows of a table become points of a state. */
#include "state/state_columns.h"

#include <float.h>
#include <math.h>

/* Beyond the rounding of exp and log, and so a real edit. */
#define EDIT_TOLERANCE 1e-13

typedef enum { ANY_SIGN, NOT_NEGATIVE, POSITIVE } sign_rule;

static const sign_rule signs[RS_FIELDS] = {
    [RS_LNRHO] = POSITIVE,     [RS_LNT] = POSITIVE,        [RS_KAPPA] = POSITIVE,
    [RS_BOOST] = POSITIVE,     [RS_TAU] = NOT_NEGATIVE,    [RS_OWN_P] = POSITIVE,
    [RS_OWN_CP] = POSITIVE,    [RS_OWN_GAMMA1] = POSITIVE, [RS_OWN_CV] = POSITIVE,
    [RS_E_RAD] = NOT_NEGATIVE,
};

static double cell_of(const rs_state_column *c, const rs_row_block *rows, size_t r)
{
    return rows->cells[r * rows->along + c->index * rows->across];
}

static inline double in_cgs(const rs_state_column *c, double cell)
{
    const rs_scale scale = c->sense.scale;
    return c->factor * (scale == RS_LINEAR ? cell : scale == RS_LN ? exp(cell) : pow(10, cell));
}

static rs_status refuse_value(const rs_state_column *c, double cell, rs_error *err)
{
    if (!isfinite(in_cgs(c, cell)))
        return RS_FAIL(err, "%s is %g, which is out of range; mend it, or check the column's name",
                       c->name, cell);
    return RS_FAIL(err,
                   "%s is %g, but must be positive; mend it, or name a column of logarithms "
                   "ln%s or log%s",
                   c->name, cell, c->name, c->name);
}

static rs_status read_values(const rs_state_column *c, const rs_row_block *rows, sign_rule sign,
                             double *restrict values, rs_error *err)
{
    const double below = sign == POSITIVE ? 0 : -INFINITY;
    const double least = sign == NOT_NEGATIVE ? 0 : -INFINITY;
    for (size_t r = 0; r < rows->count; r++) {
        values[r] = in_cgs(c, cell_of(c, rows, r));
        if (!(values[r] > below && values[r] >= least && values[r] <= DBL_MAX))
            return refuse_value(c, cell_of(c, rows, r), err);
    }
    return RS_OK;
}

static rs_status read_logarithms(const rs_state_column *c, const rs_row_block *rows,
                                 double *restrict values, rs_error *err)
{
    const rs_scale scale = c->sense.scale;
    if (scale == RS_LINEAR)
        RS_TRY(read_values(c, rows, POSITIVE, values, err));
    for (size_t r = 0; r < rows->count; r++) {
        const double cell = cell_of(c, rows, r);
        values[r] = scale == RS_LINEAR ? log(values[r])
                                       : (scale == RS_LN ? cell : cell * M_LN10) + c->ln_factor;
        if (!(fabs(values[r]) < RS_LN_MAX))
            return RS_FAIL(err, "%s is %g, which no gas has; mend it, or check the column's name",
                           c->name, cell);
    }
    return RS_OK;
}

static rs_status prefer_exact(const rs_state_column *c, const rs_row_block *rows, double *values,
                              size_t *edited, rs_error *err)
{
    double exact[RS_POINTS_MAX];
    RS_TRY(read_logarithms(c, rows, exact, err));
    for (size_t r = 0; r < rows->count; r++) {
        if (fabs(exact[r] - values[r]) <= EDIT_TOLERANCE)
            values[r] = exact[r];
        else
            ++*edited;
    }
    return RS_OK;
}

rs_status rs_state_columns_convert(const rs_state_columns *columns, const rs_row_block *rows,
                                   rs_points *points, size_t *edited, rs_error *err)
{
    for (int d = RS_X; d <= RS_Z; d++)
        if (columns->axis[d].name != NULL)
            RS_TRY(read_values(&columns->axis[d], rows, ANY_SIGN, points->at[d], err));
    for (int f = RS_LNRHO; f <= RS_LNT; f++) {
        RS_TRY(read_logarithms(&columns->field[f], rows, points->field[f], err));
        if (columns->exact[f].name != NULL)
            RS_TRY(prefer_exact(&columns->exact[f], rows, points->field[f], edited, err));
    }
    for (int aux = 0; aux < RS_AUXILIARIES; aux++) {
        const rs_state_column *const c = &columns->aux[aux];
        for (size_t r = 0; c->name != NULL && r < rows->count; r++)
            points->aux[aux][r] = in_cgs(c, cell_of(c, rows, r));
    }
    for (int f = RS_UX; f < RS_FIELDS; f++)
        if (columns->field[f].name != NULL)
            RS_TRY(read_values(&columns->field[f], rows, signs[f], points->field[f], err));
    return RS_OK;
}
