#include "base/units.h"
#include "base/spelling.h"
#include "check.h"

#include <string.h>

static rs_error err;

static double value_of(const char *text, rs_quantity quantity)
{
    double value = NAN;
    return rs_quantity_parse(text, quantity, &value, &err) == RS_OK ? value : NAN;
}

static void test_quantities(void)
{
    CHECK(value_of("-24Mm", RS_DISTANCE) == -24e8);
    CHECK(value_of(" 1.1e-1 km ", RS_DISTANCE) == 1.1e4);
    CHECK(value_of("2RSUN", RS_DISTANCE) == 2 * 6.957e10);
    CHECK(value_of("4.7ms", RS_TIME) == 4.7e-3);
    CHECK(value_of("27.5ks", RS_TIME) == 27500);
    CHECK(value_of("2h", RS_TIME) == 7200);
    CHECK(value_of("2d", RS_TIME) == 172800);
    CHECK(value_of("2d3", RS_TIME) == 2000);
    CHECK(value_of("0.02km/s", RS_SPEED) == 2000);
    CHECK(value_of("5/3", RS_PLAIN) == 5.0 / 3);
    CHECK(value_of("1e+12", RS_PLAIN) == 1e12);
    CHECK(value_of("\xe2\x88\x92"
                   "3",
                   RS_PLAIN) == -3);
    CHECK_CLOSE(value_of("1Msun/yr", RS_MASS_RATE), 6.301e25, 1e-4);

    const char *const bad[] = {"",    "km",    "1mm", "1s",  "1,5", "nan",
                               "inf", "1e999", "1/0", "1 2", "1/"};
    for (size_t i = 0; i < RS_LENGTH(bad); i++)
        CHECK(isnan(value_of(bad[i], RS_DISTANCE)));
    CHECK(isnan(value_of("1km", RS_PLAIN)));
}

static bool lists(const char *text, size_t count, size_t at, double value)
{
    rs_list list;
    const bool as_told = rs_list_parse(text, RS_DISTANCE, &list, &err) == RS_OK &&
                         list.count == count && list.values[at] == value;
    rs_list_free(&list);
    return as_told;
}

static void test_lists(void)
{
    CHECK(lists("5000:70000:1000", 66, 65, 70000));
    CHECK(lists("0:1:0.1", 11, 3, 0.3));
    CHECK(lists("-0.3:0.3:0.1", 7, 3, 0));
    CHECK(lists("-0.3:0.3:0.1", 7, 4, 0.1));
    CHECK(lists("3:1:-1", 3, 2, 1));
    CHECK(lists("1:2.5:1", 2, 1, 2));
    CHECK(lists("1km, 2km:4km:1km, 7", 5, 3, 4e5));
    CHECK(lists("1:1000:x10", 4, 3, 1000));
    CHECK(lists("1:1000000:1", RS_LIST_MAX, RS_LIST_MAX - 1, 1e6));

    const char *const bad[] = {"",       "1,,2",        "1,",        "1:2",
                               "1:2:0",  "2:1:1",       "1:2:3:4",   "0:10:x2",
                               "1:9:x1", "0:1000000:1", "1:1e300:1", "1:9:x0"};
    rs_list list;
    for (size_t i = 0; i < RS_LENGTH(bad); i++)
        CHECK(rs_list_parse(bad[i], RS_PLAIN, &list, &err) == RS_FAILED && list.values == NULL);
}

static bool says(double value, rs_quantity quantity, const char *text)
{
    return strcmp(rs_say(value, quantity).text, text) == 0;
}

static void test_phrases(void)
{
    CHECK(says(4.746e-3, RS_TIME, "4.75 ms"));
    CHECK(says(0.9997, RS_TIME, "1 s"));
    CHECK(says(0, RS_TIME, "0 s"));
    CHECK(says(27500, RS_TIME, "27.5 ks"));
    CHECK(says(-24e8, RS_DISTANCE, "-24 Mm"));
    CHECK(says(3.6e5, RS_SPEED, "3.6 km/s"));
    CHECK(says(1234, RS_PLAIN, "1230"));
}

static const char *meant(const char *word)
{
    static const char *const names[] = {"g", "gamma", "teff", "t-end", "radiation-pressure", "mu"};
    rs_guess guess = {.word = word};
    for (size_t i = 0; i < RS_LENGTH(names); i++)
        rs_guess_offer(&guess, names[i]);
    return guess.nearest != NULL ? guess.nearest : "";
}

static void test_spelling(void)
{
    CHECK(strcmp(meant("gama"), "gamma") == 0);
    CHECK(strcmp(meant("tfef"), "teff") == 0);
    CHECK(strcmp(meant("T_END"), "t-end") == 0);
    CHECK(strcmp(meant("radiation-p"), "radiation-pressure") == 0);
    CHECK(strcmp(meant("colour"), "") == 0);
}

int main(void)
{
    test_quantities();
    test_lists();
    test_phrases();
    test_spelling();
    return check_result();
}
