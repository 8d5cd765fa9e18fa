/* A stage of gas with no magnetic field. */
#define MAGNETIC 0
#include "hydro/sweep_simd.h"

const rs_stage_kernels RS_REAL_NAME(rs_stage) = {
    .scratch_bytes = scratch_bytes, .tile = sweep_tile, .bottom_means = bottom_means};
