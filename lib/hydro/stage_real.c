/* A stage of gas with no magnetic field, and its predictor. */
#define MAGNETIC 0
#include "hydro/predictor_simd.h"
#include "hydro/sweep_simd.h"

static size_t scratch_bytes_for_both(const rs_cells *cells, ptrdiff_t rows)
{
    return scratch_bytes(cells, rows) + (size_t)changes_size(cells, rows) * sizeof(real);
}

const rs_stage_kernels RS_REAL_NAME(rs_stage) = {.scratch_bytes = scratch_bytes_for_both,
                                                 .tile = sweep_tile,
                                                 .predict = predict_tile,
                                                 .bottom_means = bottom_means};
