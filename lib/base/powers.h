/* Powers of ten to 128 bits, for converting between binary and decimal. */
#ifndef RS_BASE_POWERS_H
#define RS_BASE_POWERS_H

__extension__ typedef unsigned __int128 rs_wide;

enum { RS_POWER_MIN = -342, RS_POWER_MAX = 324, RS_POWER_EXACT_MAX = 55 };

/* Entry k - RS_POWER_MIN holds the leading 128 bits of 10^k, rounded down. From k = 0 to
 * RS_POWER_EXACT_MAX no bit is lost. Filled before main() starts, and constant from then on. */
extern const rs_wide *const rs_powers;

/* floor(log2(10^k)) */
static inline int rs_power_exponent(int k)
{
    return (k * 1741647) >> 19;
}

#endif
