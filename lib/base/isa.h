/* Choosing the instruction set at start-up.
 *
 * The build compiles each *_simd.c once per set. Such a file defines a function or a table of
 * functions as RS_SIMD(name); its header declares all three with RS_SIMD_DECLARE, and callers
 * take RS_SIMD_PICK(name). */
#ifndef RS_BASE_ISA_H
#define RS_BASE_ISA_H

typedef enum { RS_ISA_BASE, RS_ISA_AVX2, RS_ISA_AVX512 } rs_isa;

/* Doubles in the widest vector. Arrays given to a kernel are padded to a multiple of this. */
enum { RS_PAD = 8 };

/* The widest set that processor and build both have, or a narrower one named by RADSTEP_ISA. */
rs_isa rs_isa_current(void);
const char *rs_isa_name(rs_isa isa);

/* A build may leave out the wider sets (ISAS in mk/config.mk). These are then never current. */
#ifdef RS_WITHOUT_AVX2
#define RS_PICK_AVX2(name) &name##_base
#else
#define RS_PICK_AVX2(name) &name##_avx2
#endif
#ifdef RS_WITHOUT_AVX512
#define RS_PICK_AVX512(name) RS_PICK_AVX2(name)
#else
#define RS_PICK_AVX512(name) &name##_avx512
#endif

#define RS_SIMD_DECLARE(type, name) extern type name##_base, name##_avx2, name##_avx512
#define RS_SIMD_PICK(name)                                                                         \
    (rs_isa_current() == RS_ISA_AVX512 ? RS_PICK_AVX512(name)                                      \
     : rs_isa_current() == RS_ISA_AVX2 ? RS_PICK_AVX2(name)                                        \
                                       : &name##_base)

#endif
