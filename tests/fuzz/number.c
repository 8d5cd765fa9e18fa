/* Numbers: the parser agrees with strtod, and what is written reads back. */
#include "base/number.h"
#include "fuzz.h"

#include <math.h>

static void round_trip(double value)
{
    char text[RS_NUMBER_MAX];
    double back = 0;
    const size_t length = rs_number_format(value, text);
    REQUIRE(rs_number_parse(text, &back) == text + length);
    REQUIRE(isnan(value) ? isnan(back) : back == value && strtod(text, NULL) == value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *const text = fuzz_text(data, size);
    double values[8] = {0};
    rs_number_fields(text, values, RS_LENGTH(values), NULL);
    text[rs_number_parse(text, values) - text] = '\0';
    text[strcspn(text, "dD")] = strpbrk(text, "dD") != NULL ? 'e' : '\0';
    REQUIRE(*text == '\0' || isnan(*values) || strtod(text, NULL) == *values);
    round_trip(*values);
    memcpy(values, data, size < sizeof *values ? size : sizeof *values);
    round_trip(*values);
    free(text);
    return 0;
}
