/* Tables, other codes' models, and the states that come of them. An input that starts with @ has
 * the value of --columns on its first line. */
#include "state/state.h"
#include "fuzz.h"

#include <math.h>

static void inspect(const rs_state *state, rs_error *err)
{
    const size_t n = state->n[RS_Z];
    double *const profile = calloc(n, sizeof *profile);
    REQUIRE(n >= 2 && profile != NULL);
    for (size_t k = 0; k < n; k++)
        REQUIRE(isfinite(state->axis[RS_Z][k]) &&
                (k == 0 || state->axis[RS_Z][k] > state->axis[RS_Z][k - 1]));
    for (int f = 0; f < RS_FIELDS; f++) {
        REQUIRE(rs_state_profile(state, (rs_field)f, profile, err) == RS_OK);
        for (size_t k = 0; k < n; k++)
            REQUIRE(!isnan(profile[k]));
    }
    free(profile);
}

static void read_states(rs_reader *reader, const rs_header *given, rs_error *err)
{
    for (bool found = false; fuzz_ok(rs_reader_next(reader, &found, err), err) && found;) {
        rs_state state;
        if (!fuzz_ok(rs_state_read(reader, given, &state, err), err))
            return;
        inspect(&state, err);
        rs_state_free(&state);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *const text = fuzz_text(data, size);
    const size_t option = *text == '@' ? strcspn(text, "\n") : 0;
    rs_error err = {0};
    rs_header given = {0};
    text[option] = '\0';
    REQUIRE(rs_header_set(&given, "opacity", size % 8 ? "0.34" : "", &err) == RS_OK);
    REQUIRE(option == 0 || rs_header_set(&given, "columns", text + 1, &err) == RS_OK);
    rs_reader *reader = NULL;
    if (fuzz_ok(rs_reader_open(fuzz_file(data + option, size - option), &given, &reader, &err),
                &err))
        read_states(reader, &given, &err);
    rs_reader_close(reader);
    rs_header_free(&given);
    free(text);
    return 0;
}
