#include "base/powers.h"

#include <stdint.h>

/* 10^k has the bits of 5^k. 1024 bits hold 5^324, and leave over 128 after division by 5^342. */
enum { LIMBS = 32, LIMB_BITS = 32 };

static rs_wide table[RS_POWER_MAX - RS_POWER_MIN + 1];
const rs_wide *const rs_powers = table;

/* The number has its lowest limb first, and more than 128 bits. */
static rs_wide leading_bits(const uint32_t number[LIMBS])
{
    int top = LIMBS - 1;
    while (top > 4 && number[top] == 0)
        top--;
    rs_wide bits = 0;
    for (int i = 0; i < 4; i++)
        bits = bits << LIMB_BITS | number[top - i];
    const int spare = __builtin_clz(number[top]);
    return bits << spare | (uint64_t)number[top - 4] >> (LIMB_BITS - spare);
}

static void multiply_by_five(uint32_t number[LIMBS])
{
    uint64_t carry = 0;
    for (int i = 0; i < LIMBS; i++) {
        carry += 5 * (uint64_t)number[i];
        number[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

static void divide_by_five(uint32_t number[LIMBS])
{
    uint64_t rest = 0;
    for (int i = LIMBS - 1; i >= 0; i--) {
        rest = rest << LIMB_BITS | number[i];
        number[i] = (uint32_t)(rest / 5);
        rest %= 5;
    }
}

/* Filling the table here, in some 20,000 small operations, spares each conversion a test. */
__attribute__((constructor)) static void fill_table(void)
{
    uint32_t rising[LIMBS] = {[4] = 1};
    for (int k = 0; k <= RS_POWER_MAX; k++) {
        table[k - RS_POWER_MIN] = leading_bits(rising);
        multiply_by_five(rising);
    }
    uint32_t falling[LIMBS] = {[LIMBS - 1] = UINT32_C(1) << (LIMB_BITS - 1)};
    for (int k = -1; k >= RS_POWER_MIN; k--) {
        divide_by_five(falling);
        table[k - RS_POWER_MIN] = leading_bits(falling);
    }
}
