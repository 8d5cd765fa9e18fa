/* Kernels that exist in two precisions.
 *
 * The build compiles each *_real.c once for each instruction set and precision. Such a file
 * defines a table of functions as RS_REAL_NAME(name); its header declares all six with
 * RS_REAL_DECLARE, and callers take RS_REAL_PICK(name, precision). */
#ifndef RS_BASE_REAL_H
#define RS_BASE_REAL_H

#include "base/isa.h"

typedef enum { RS_SINGLE, RS_DOUBLE } rs_precision;

/* Bytes in the widest vector. Rows are padded to whole ones. */
enum { RS_VECTOR_BYTES = 64 };

#define RS_REAL_DECLARE(type, name)                                                                \
    RS_SIMD_DECLARE(type, name##_single);                                                          \
    RS_SIMD_DECLARE(type, name##_double)
#define RS_REAL_PICK(name, precision)                                                              \
    ((precision) == RS_SINGLE ? RS_SIMD_PICK(name##_single) : RS_SIMD_PICK(name##_double))

#endif
