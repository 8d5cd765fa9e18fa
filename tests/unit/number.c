/* The number formatter and parser against the C library's. An argument sets the sample size. */
#include "base/number.h"
#include "base/error.h"
#include "check.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static uint64_t next_random(uint64_t *seed)
{
    *seed = *seed * UINT64_C(6364136223846793005) + 1;
    return (*seed ^ *seed >> 32) * UINT64_C(0x9e3779b97f4a7c15);
}

static bool same(double a, double b)
{
    return a == b && signbit(a) == signbit(b);
}

static bool parses_like_strtod(const char *text)
{
    char *expected_end = NULL;
    const double expected = strtod(text, &expected_end);
    double got = 0;
    if (rs_number_parse(text, &got) == expected_end && same(got, expected))
        return true;
    printf("misread %s\n", text);
    return false;
}

static int significant_digits(const char *text)
{
    int count = 0, kept = 0;
    for (text += strspn(text, "-0."); *text != '\0' && *text != 'e'; text++) {
        count += *text != '.';
        kept = *text > '0' ? count : kept;
    }
    return kept;
}

/* The text reads back, and with one digit fewer it would not. */
static bool formats_well(double value)
{
    char text[RS_NUMBER_MAX], shorter[2 * RS_NUMBER_MAX] = "nan";
    const size_t length = rs_number_format(value, text);
    const int digits = significant_digits(text);
    if (digits > 1 && digits <= DBL_DECIMAL_DIG)
        (void)snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (length == strlen(text) && same(strtod(text, NULL), value) && strtod(shorter, NULL) != value)
        return parses_like_strtod(text);
    printf("%.17g became %s\n", value, text);
    return false;
}

static void check_random(long count)
{
    uint64_t seed = 1;
    bool good = true;
    for (long i = 0; i < count && good; i++) {
        const uint64_t bits = next_random(&seed);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        char text[64];
        (void)snprintf(text, sizeof text, "%llue%d", (unsigned long long)(bits >> i % 64),
                       (int)(next_random(&seed) % (i % 2 ? 700 : 40)) - (i % 2 ? 360 : 20));
        const double typed = strtod(text, NULL);
        good = parses_like_strtod(text) && (isinf(typed) || formats_well(typed)) &&
               (!isfinite(value) || formats_well(value));
    }
    CHECK(good);
}

static void check_powers_of_two(void)
{
    for (int e = -1074; e <= 1023; e++) {
        const double value = ldexp(1, e);
        CHECK(formats_well(value) && formats_well(nextafter(value, 0)) &&
              formats_well(-nextafter(value, INFINITY)));
        char tie[1200];
        (void)snprintf(tie, sizeof tie, "%.900Le",
                       ((long double)value + nextafter(value, INFINITY)) / 2);
        CHECK(parses_like_strtod(tie));
        strchr(tie, 'e')[-1] = '1';
        CHECK(parses_like_strtod(tie));
    }
}

static void check_spelling(void)
{
    static const char *const kept[] = {
        "0",      "-0",    "100000000", "-3000000000", "0.34",  "1.6035e-08",         "1e+12",
        "0.0001", "1e-05", "5e-324",    "inf",         "1e+23", "1117224500299.4749", "-inf"};
    for (size_t i = 0; i < RS_LENGTH(kept); i++) {
        char text[RS_NUMBER_MAX];
        rs_number_format(strtod(kept[i], NULL), text);
        CHECK(strcmp(text, kept[i]) == 0);
    }
    static const char *const odd[] = {"9007199254740993",
                                      "1e999",
                                      "-1e-999",
                                      ".5",
                                      "5.",
                                      ".",
                                      "-",
                                      "1e",
                                      "1e+",
                                      "+0.000e5x",
                                      "Infinity",
                                      "1e99999999999999999999",
                                      "1.7976931348623159e308",
                                      "2.2250738585072011e-308"};
    for (size_t i = 0; i < RS_LENGTH(odd); i++)
        CHECK(parses_like_strtod(odd[i]));
}

static void check_fortran_fields(void)
{
    const double expected[] = {150, -2e-3, 3e10, 1.25e-100, -4, -120.5, 7};
    double got[8];
    const char *rest = NULL;
    CHECK(rs_number_fields(" 1.5D+02-2.0E-033.0E+10 1.25-100-4.0-120.5\t7 8cm", got, 8, &rest) ==
          7);
    CHECK(strcmp(rest, "8cm") == 0);
    for (size_t i = 0; i < RS_LENGTH(expected); i++)
        CHECK(got[i] == expected[i]);
    CHECK(rs_number_fields("1.2.3", got, 8, NULL) == 0);
}

int main(int argc, char **argv)
{
    check_random(argc > 1 ? strtol(argv[1], NULL, 10) : 400000);
    check_powers_of_two();
    check_spelling();
    check_fortran_fields();
    return check_result();
}
