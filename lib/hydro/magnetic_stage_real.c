/* A stage of gas in a magnetic field. */
#define MAGNETIC 1
#include "hydro/sweep_simd.h"

const rs_stage_kernels RS_REAL_NAME(rs_magnetic_stage) = {
    .scratch_bytes = scratch_bytes, .tile = sweep_tile, .bottom_means = bottom_means};
