/* Numbers with units, lists of them, and the names and units of columns. */
#include "base/units.h"
#include "fuzz.h"
#include "table/names.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *const text = fuzz_text(data, size);
    const rs_quantity quantity = (rs_quantity)(size % (RS_TEMPERATURE + 1));
    rs_error err = {0};
    double value = 0;
    if (fuzz_ok(rs_quantity_parse(text, quantity, &value, &err), &err))
        REQUIRE(isfinite(value) && rs_say(value, quantity).text[0] != '\0');
    rs_list list;
    if (fuzz_ok(rs_list_parse(text, quantity, &list, &err), &err)) {
        REQUIRE(list.count >= 1 && list.count <= RS_LIST_MAX &&
                isfinite(list.values[list.count - 1]));
        rs_list_free(&list);
    }
    REQUIRE(rs_name_sense(text).unit != NULL);
    if (rs_unit_factor(text, rs_meaning_dimension((rs_meaning)(size % RS_IS_OTHER)), &value))
        REQUIRE(value > 0 && isfinite(value));
    free(text);
    return 0;
}
