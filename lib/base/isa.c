#include "base/isa.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <strings.h>

const char *rs_isa_name(rs_isa isa)
{
    static const char *const names[] = {"base", "avx2", "avx512"};
    return names[isa];
}

static rs_isa widest(void)
{
#if defined(__x86_64__) && !defined(RS_WITHOUT_AVX512)
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return RS_ISA_AVX512;
#endif
#if defined(__x86_64__) && !defined(RS_WITHOUT_AVX2)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return RS_ISA_AVX2;
#endif
    return RS_ISA_BASE;
}

static rs_isa choose(void)
{
    const char *const wanted = getenv("RADSTEP_ISA");
    const rs_isa best = widest();
    for (int isa = RS_ISA_BASE; wanted != NULL && isa < (int)best; isa++)
        if (strcasecmp(wanted, rs_isa_name((rs_isa)isa)) == 0)
            return (rs_isa)isa;
    return best;
}

rs_isa rs_isa_current(void)
{
    static atomic_int chosen = -1;
    int isa = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (isa < 0) {
        isa = (int)choose();
        atomic_store_explicit(&chosen, isa, memory_order_relaxed);
    }
    return (rs_isa)isa;
}
