/* The shortest decimal of a double, by Giulietti's Schubfach method. */
#include "base/number.h"
#include "base/powers.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { FRACTION_BITS = 52, DIGITS_MAX = 17 };

/* digits 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* The whole part of power factor / 2^128, made odd if there is a fraction. That keeps every
 * comparison with an even number exact. */
static uint64_t scale(rs_wide power, uint64_t factor)
{
    const rs_wide low = (rs_wide)(uint64_t)power * factor;
    const rs_wide high = (power >> 64) * factor + (low >> 64);
    return (uint64_t)(high >> 64) | ((uint64_t)high > 1);
}

/* Takes the bits of a positive, finite double. */
static decimal shortest(uint64_t bits)
{
    const uint64_t hidden = UINT64_C(1) << FRACTION_BITS;
    const int biased = (int)(bits >> FRACTION_BITS);
    const uint64_t c = (bits & (hidden - 1)) | (biased > 0 ? hidden : 0);
    const int q = (biased > 0 ? biased : 1) - 1075;  /* the value is c 2^q */
    const bool lopsided = c == hidden && biased > 1; /* the double below is nearer */

    /* 10^k is the largest power of ten within the width of the interval that rounds to c 2^q. */
    // cppcheck-suppress shiftNegativeLHS ; every compiler that has 128-bit integers rounds down
    const int k = (q * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    const int shift = q + rs_power_exponent(-k) + 1;
    const rs_wide power = rs_powers[-k - RS_POWER_MIN] + (k > 0 || -k > RS_POWER_EXACT_MAX);

    /* The value and that interval, in quarters of 10^k. */
    const uint64_t middle = scale(power, 4 * c << shift);
    const uint64_t low = scale(power, (4 * c - 2 + lopsided) << shift) + (c & 1);
    const uint64_t high = scale(power, (4 * c + 2) << shift) - (c & 1);

    const uint64_t units = middle / 4, tens = units / 10;
    const bool next_ten_fits = 40 * tens + 40 <= high;
    if (tens > 0 && (low <= 40 * tens) != next_ten_fits)
        return (decimal){tens + next_ten_fits, k + 1};
    const bool next_fits = 4 * units + 4 <= high;
    if ((low <= 4 * units) != next_fits)
        return (decimal){units + next_fits, k};
    return (decimal){units + (middle + (units & 1) > 4 * units + 2), k};
}

/* Splits into halves, quarters and digits, all lanes of a 64-bit word at once. */
static void write_eight(uint64_t number, char *text)
{
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x7f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    uint64_t word = (tens | (twos - 10 * tens) << 8) + UINT64_C(0x3030303030303030);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(text, &word, sizeof word);
}

static char *write_exponent(int exponent, char *out)
{
    const int size = exponent < 0 ? -exponent : exponent;
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    if (size >= 100)
        *out++ = (char)('0' + size / 100);
    *out++ = (char)('0' + size / 10 % 10);
    *out++ = (char)('0' + size % 10);
    return out;
}

/* `whole` is how many places stand before the point. Copies of a fixed size are the fast ones, so
 * `digits` goes on with zeros, and `out` has room to spare. */
static char *lay_out(const char *digits, int count, int whole, char *out)
{
    enum { ZEROS_AFTER_POINT = 3, ROUND_PLACES = 11 };
    if (whole < -ZEROS_AFTER_POINT || (whole > count && whole > ROUND_PLACES)) {
        out[0] = digits[0];
        out[1] = '.';
        memcpy(out + 2, digits + 1, DIGITS_MAX - 1);
        return write_exponent(whole - 1, out + (count > 1 ? count + 1 : 1));
    }
    if (whole <= 0) {
        memset(out, '0', 2 + ZEROS_AFTER_POINT);
        out[1] = '.';
        memcpy(out + 2 - whole, digits, DIGITS_MAX);
        return out + 2 - whole + count;
    }
    memcpy(out, digits, DIGITS_MAX);
    if (whole >= count)
        return out + whole;
    out[whole] = '.';
    memcpy(out + whole + 1, digits + whole, (size_t)(count - whole));
    return out + count + 1;
}

static char *write_decimal(decimal number, char *out)
{
    const uint64_t eight = 100000000;
    char digits[2 * DIGITS_MAX];
    memset(digits, '0', sizeof digits);
    digits[0] = (char)('0' + number.digits / eight / eight);
    write_eight(number.digits / eight % eight, digits + 1);
    write_eight(number.digits % eight, digits + 9);
    int first = 0, end = DIGITS_MAX;
    while (first < DIGITS_MAX - 1 && digits[first] == '0')
        first++;
    while (end > first + 1 && digits[end - 1] == '0')
        end--;
    return lay_out(digits + first, end - first, DIGITS_MAX - first + number.exponent, out);
}

size_t rs_number_format(double value, char text[RS_NUMBER_MAX])
{
    char *out = text;
    if (signbit(value) && !isnan(value))
        *out++ = '-';
    if (value == 0) {
        *out++ = '0';
    } else if (isfinite(value)) {
        uint64_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        out = write_decimal(shortest(bits & (UINT64_MAX >> 1)), out);
    } else {
        memcpy(out, isnan(value) ? "nan" : "inf", sizeof "inf");
        out += 3;
    }
    *out = '\0';
    return (size_t)(out - text);
}
