/* The fields of coupling.h at the index `at`, for a kernel whose `job` has a system. */
#ifndef RS_INTEGRATE_COUPLING_SIMD_H
#define RS_INTEGRATE_COUPLING_SIMD_H

#include "integrate/band_simd.h"
#include "integrate/coupling.h"

#define LOAD(field) r_load((const real *)(field) + at)
#define STORE(field, value) r_store((real *)(field) + at, value)
#define GET(field) LOAD(job->system->coupling[RS_COUPLE_##field])
#define PUT(field, value) STORE(job->system->coupling[RS_COUPLE_##field], value)

#endif
