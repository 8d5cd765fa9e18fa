/* From the rows of a table to a checked state. */
#include "base/spelling.h"
#include "opacity/opacity.h"
#include "state/state_columns.h"
#include "state/state_derive.h"
#include "state/store.h"
#include "table/lattice.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = RS_LIMIT(2048, 3) }; /* points that go to the store together */

/* How far, in cells, rounding may have moved a point of an even grid. Uneven heights are merely
 * interpolated, so they get less benefit of the doubt. */
#define EVEN_HEIGHTS 1e-4
#define EVEN_SIDES 1e-2

typedef struct {
    rs_reader *reader;
    rs_state *state;
    rs_state_columns columns;
    rs_eos *eos;
    rs_lattice lattice;
    size_t stored, waiting, edited;
    double (*batch)[BATCH];
} intake;

static rs_status choose_opacity(rs_state *state, rs_origin origin, rs_error *err)
{
    char *const opacity = state->physics.opacity;
    state->chosen_opacity = *opacity != '\0';
    const bool lawless = *opacity == '\0' || strcmp(opacity, RS_OPACITY_COLUMN) == 0;
    if (lawless && origin == RS_FROM_PERSON && !state->has[RS_KAPPA] && state->has[RS_TAU] &&
        state->n[RS_X] * state->n[RS_Y] == 1)
        RS_TRY(rs_state_derive_kappa(state, err));
    if (*opacity == '\0')
        (void)snprintf(opacity, RS_TEXT_MAX, "%s",
                       state->has[RS_KAPPA] ? RS_OPACITY_COLUMN : "stellar");
    if (strcmp(opacity, RS_OPACITY_COLUMN) == 0 && !state->has[RS_KAPPA])
        return RS_FAIL(err,
                       "%s: the opacity is to come from a column, but there is no kappa; name a "
                       "law, as in --opacity stellar",
                       state->name);
    return RS_OK;
}

/* A header may hold anything, so only a near miss is worth a word. */
static void warn_of_slips(const rs_state *state, const rs_error *err)
{
    enum { SHORTEST = 5 };
    for (size_t i = 0; i < state->header.count; i++) {
        const rs_entry *const entry = &state->header.entries[i];
        const size_t length = strlen(entry->key);
        if (entry->line == 0 || length < SHORTEST ||
            rs_settings_find(&rs_physics_group, entry->key) != NULL)
            continue;
        rs_guess guess = {.word = entry->key};
        for (size_t s = 0; s < rs_physics_group.count; s++)
            rs_guess_offer(&guess, rs_physics_group.settings[s].name);
        if (guess.nearest != NULL && guess.distance == 2 /* one slip */)
            rs_warn(err, "%s:%ld: %s is not a setting, and has no effect; did you mean %s?",
                    state->name, entry->line, entry->key, guess.nearest);
    }
}

static rs_status read_physics(rs_state *state, const rs_header *given, rs_error *err)
{
    warn_of_slips(state, err);
    rs_status status =
        rs_settings_resolve(&rs_physics_group, &state->header, given, &state->physics, err);
    if (status == RS_OK)
        status = rs_physics_check(&state->physics, err);
    if (status == RS_OK)
        status = rs_header_get_number(&state->header, "time", &state->time, err);
    if (status == RS_FAILED)
        rs_error_prefix(err, "%s", state->name);
    return status;
}

static rs_status flush(intake *in, rs_error *err)
{
    for (int f = 0; f < RS_FIELDS; f++)
        if (in->state->has[f])
            RS_TRY(rs_spool_write(&in->state->store->fields[f], in->stored, in->batch[f],
                                  in->waiting, err));
    in->stored += in->waiting;
    in->waiting = 0;
    return RS_OK;
}

/* The number of an earlier point at this place: the last one, or any one of a column. */
static bool find_twin(const intake *in, const double at[3], size_t *index)
{
    const rs_lattice *const l = &in->lattice;
    if (l->n[RS_Z] == 0 || at[RS_X] != l->axis[RS_X][l->at[RS_X]] ||
        at[RS_Y] != l->axis[RS_Y][l->at[RS_Y]])
        return false;
    const double *const z = l->axis[RS_Z];
    *index = in->stored + in->waiting - 1;
    if (l->n[RS_X] * l->n[RS_Y] > 1)
        return at[RS_Z] == z[l->at[RS_Z]];
    const double sign = z[*index] < z[0] ? -1 : 1;
    for (size_t low = 0; low < *index && sign * at[RS_Z] < sign * z[*index];) {
        const size_t middle = (low + *index) / 2;
        if (sign * z[middle] < sign * at[RS_Z])
            low = middle + 1;
        else
            *index = middle;
    }
    return at[RS_Z] == z[*index];
}

static rs_status is_repeat(intake *in, const rs_point *point, bool *repeat, rs_error *err)
{
    size_t index = 0;
    *repeat = find_twin(in, point->at, &index);
    for (int f = 0; f < RS_FIELDS && *repeat; f++) {
        if (!in->state->has[f])
            continue;
        double earlier = 0;
        if (index >= in->stored)
            earlier = in->batch[f][index - in->stored];
        else
            RS_TRY(rs_spool_read(&in->state->store->fields[f], index, &earlier, 1, err));
        *repeat = earlier == point->field[f];
    }
    return RS_OK;
}

static rs_status take_row(intake *in, const double *row, rs_error *err)
{
    rs_point point = {0};
    bool repeat = false;
    RS_TRY(rs_state_columns_convert(&in->columns, in->eos, row, &point, &in->edited, err));
    RS_TRY(is_repeat(in, &point, &repeat, err));
    if (repeat)
        return RS_OK;
    /* Without x and y, a second row at the first height is not the start of a plane. */
    in->lattice.closed[RS_X] |= in->columns.axis[RS_X].name == NULL;
    in->lattice.closed[RS_Y] |= in->columns.axis[RS_Y].name == NULL;
    RS_TRY(rs_lattice_add(&in->lattice, point.at, err));
    for (int f = 0; f < RS_FIELDS; f++)
        if (in->state->has[f])
            in->batch[f][in->waiting] = point.field[f];
    return ++in->waiting == BATCH ? flush(in, err) : RS_OK;
}

static rs_status take_rows(intake *in, rs_error *err)
{
    for (;;) {
        const double *row = NULL;
        RS_TRY(rs_reader_row(in->reader, &row, err));
        if (row == NULL)
            break;
        if (take_row(in, row, err) != RS_OK)
            return rs_reader_blame(in->reader, err);
    }
    if (in->lattice.n[RS_Z] < 2)
        return RS_FAIL(err, "%s: a state needs at least two heights, and this has %zu",
                       in->state->name, in->lattice.n[RS_Z]);
    if (rs_lattice_finish(&in->lattice, err) != RS_OK)
        return rs_reader_blame(in->reader, err);
    return flush(in, err);
}

static bool is_even(const double *axis, size_t n, double tolerance)
{
    const double d = n > 1 ? (axis[n - 1] - axis[0]) / (double)(n - 1) : 0;
    for (size_t i = 1; i < n; i++)
        if (!(fabs(axis[i] - axis[0] - (double)i * d) <= tolerance * d))
            return false;
    return true;
}

static void turn_upward(rs_state *state)
{
    double *const z = state->axis[RS_Z];
    state->store->top_down = z[1] < z[0];
    for (size_t i = 0, j = state->n[RS_Z] - 1; state->store->top_down && i < j; i++, j--) {
        const double kept = z[i];
        z[i] = z[j];
        z[j] = kept;
    }
}

static rs_status take_axes(intake *in, rs_error *err)
{
    rs_state *const state = in->state;
    for (int d = RS_X; d <= RS_Z; d++) {
        state->n[d] = in->lattice.n[d];
        if (state->n[d] == 1)
            continue;
        free(state->axis[d]);
        state->axis[d] = in->lattice.axis[d];
        in->lattice.axis[d] = NULL;
        if (d != RS_Z && !is_even(state->axis[d], state->n[d], EVEN_SIDES))
            return RS_FAIL(err, "%s: %c is not evenly spaced; only z may be uneven", state->name,
                           "xy"[d]);
    }
    turn_upward(state);
    state->uniform = is_even(state->axis[RS_Z], state->n[RS_Z], EVEN_HEIGHTS);
    return RS_OK;
}

static rs_status radii_to_heights(const intake *in, rs_error *err)
{
    rs_state *const state = in->state;
    const rs_meaning meaning = in->columns.axis[RS_Z].sense.meaning;
    if (meaning != RS_IS_RADIUS && meaning != RS_IS_RADIUS_FRACTION)
        return RS_OK;
    const double given = rs_reader_options(in->reader)->radius;
    const double radius = isnan(given) ? state->axis[RS_Z][state->n[RS_Z] - 1] : given;
    for (size_t k = 0; k < state->n[RS_Z]; k++)
        state->axis[RS_Z][k] -= radius;
    char note[RS_MESSAGE_MAX];
    (void)snprintf(note, sizeof note, "z = r - %.9g cm%s", radius,
                   isnan(given) ? ", the largest radius; --radius sets another" : "");
    return rs_header_add(&state->header, RS_NOTE, note, err);
}

static rs_status read_state(intake *in, const rs_header *given, rs_error *err)
{
    rs_state *const state = in->state;
    RS_TRY(rs_header_copy(&state->header, rs_reader_header(in->reader), err));
    RS_TRY(rs_state_columns_find(in->reader, given, &in->columns, err));
    for (int f = 0; f < RS_FIELDS; f++)
        state->has[f] = in->columns.field[f].name != NULL;
    RS_TRY(read_physics(state, given, err));
    if (in->columns.from_pressure)
        RS_TRY(rs_eos_create(&state->physics, &in->eos, err));
    RS_TRY(take_rows(in, err));
    RS_TRY(take_axes(in, err));
    RS_TRY(radii_to_heights(in, err));
    RS_TRY(choose_opacity(state, rs_reader_origin(in->reader), err));
    if (rs_reader_origin(in->reader) == RS_FROM_MODEL && !state->has[RS_KAPPA])
        RS_TRY(rs_state_derive_surface(state, given, err));
    state->edited = in->edited > 0;
    if (state->edited)
        rs_warn(err, "%s: rho or T disagrees with lnrho or lnT in %zu cells; using rho and T",
                state->name, in->edited);
    return RS_OK;
}

rs_status rs_state_read(rs_reader *reader, const rs_header *given, rs_state *state, rs_error *err)
{
    RS_TRY(rs_state_create(rs_reader_name(reader), (const size_t[]){1, 1, 1}, state, err));
    intake in = {.reader = reader, .state = state, .batch = malloc(RS_FIELDS * sizeof *in.batch)};
    const rs_status status = in.batch != NULL ? read_state(&in, given, err) : RS_NO_MEMORY(err);
    if (in.eos != NULL)
        rs_eos_free(in.eos);
    rs_lattice_free(&in.lattice);
    free(in.batch);
    if (status != RS_OK)
        rs_state_free(state);
    return status;
}
