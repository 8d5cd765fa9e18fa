/* From the rows of a table to a checked state. */
#include "base/spelling.h"
#include "state/intake.h"
#include "table/assumed.h"
#include "table/lattice.h"

#include <gsl/gsl_vector_double.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    rs_intake *table;
    rs_state *state;
    rs_lattice lattice;
    rs_points *points; /* the rows in hand */
    size_t count;      /* of the points in the lattice */
    size_t edited;
    bool flawed[RS_AUXILIARIES];
} filler;

/* A header may hold anything, so only a near miss is worth a word. */
static void warn_of_misspellings(const rs_state *state, const rs_error *err)
{
    enum { SHORTEST = 5 };
    for (size_t i = 0; i < state->header.count; i++) {
        const rs_entry *const entry = &state->header.entries[i];
        const size_t length = strlen(entry->key);
        if (length < SHORTEST || rs_settings_find(&rs_physics_group, entry->key) != NULL)
            continue;
        rs_guess guess = {.word = entry->key};
        for (size_t s = 0; s < rs_physics_group.count; s++)
            rs_guess_offer(&guess, rs_physics_group.settings[s].name);
        char line[32] = "";
        if (entry->line > 0)
            (void)snprintf(line, sizeof line, ":%ld", entry->line);
        if (guess.nearest != NULL && guess.distance == 2 /* one typing error */)
            rs_warn(err, "%s%s: %s is not a setting, and has no effect; did you mean %s?",
                    state->name, line, entry->key, guess.nearest);
    }
}

static rs_status read_physics(rs_state *state, const rs_header *given, rs_error *err)
{
    warn_of_misspellings(state, err);
    rs_status status = rs_physics_resolve(&state->header, given, &state->physics, err);
    if (status == RS_OK)
        status = rs_physics_check(&state->physics, err);
    if (status == RS_OK)
        status = rs_header_get_number(&state->header, "time", &state->time, err);
    if (status == RS_FAILED)
        rs_error_prefix(err, "%s", state->name);
    return status;
}

/* The number of an earlier point at this place: the last one, or any one of a column. */
static bool find_earlier(const filler *in, const double at[3], size_t *index)
{
    const rs_lattice *const l = &in->lattice;
    if (l->n[RS_Z] == 0 || at[RS_X] != l->axis[RS_X][l->at[RS_X]] ||
        at[RS_Y] != l->axis[RS_Y][l->at[RS_Y]])
        return false;
    const double *const z = l->axis[RS_Z];
    *index = in->count - 1;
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

/* Whether the r-th point in hand has the values of the point `index`, which has been stored. */
static rs_status is_repeat(const filler *in, size_t r, size_t index, bool *repeat, rs_error *err)
{
    *repeat = true;
    for (int f = 0; f < RS_FIELDS && *repeat; f++) {
        if (!in->state->has[f])
            continue;
        double earlier = 0;
        RS_TRY(rs_spool_read(&in->state->fields[f], index, &earlier, 1, err));
        *repeat = earlier == in->points->field[f][r];
    }
    return RS_OK;
}

/* A column Ne with no electron in a cm3 is the abundance of neon, and mu may be a cosine. */
static bool suits(const rs_state_column *column, rs_auxiliary aux, double value)
{
    if (aux == RS_AUX_ELECTRONS)
        return value > (column->sense.meaning == RS_IS_ELECTRON_DENSITY) && isfinite(value);
    return aux == RS_AUX_MU ? value >= 0.4 && value < 1e3 : value >= 0 && value <= 1;
}

/* Appends the points in hand from `first` to `end`. */
static rs_status store(filler *in, size_t first, size_t end, rs_error *err)
{
    for (rs_auxiliary aux = 0; aux < RS_AUXILIARIES; aux++) {
        const rs_state_column *const column = &in->table->columns.aux[aux];
        for (size_t r = first; column->name != NULL && r < end; r++) {
            RS_TRY(rs_spool_append(&in->table->aux[aux], in->points->aux[aux][r], err));
            in->flawed[aux] |= !suits(column, aux, in->points->aux[aux][r]);
        }
    }
    for (int f = 0; f < RS_FIELDS; f++) {
        rs_spool *const spool = &in->state->fields[f];
        if (in->state->has[f])
            RS_TRY(rs_spool_write(spool, spool->count, in->points->field[f] + first, end - first,
                                  err));
    }
    return RS_OK;
}

static rs_status place(filler *in, const double at[3], rs_error *err)
{
    const rs_state_columns *const columns = &in->table->columns;
    /* Without x and y, a second row at the first height is not the start of a plane. */
    in->lattice.closed[RS_X] |= columns->axis[RS_X].name == NULL;
    in->lattice.closed[RS_Y] |= columns->axis[RS_Y].name == NULL;
    in->count++;
    if (rs_lattice_add(&in->lattice, at, err) == RS_OK)
        return RS_OK;
    return rs_state_columns_lack_height(columns)
               ? RS_FAIL(err, "%s is %g, which repeats or is out of order; sort the rows by it",
                         columns->axis[RS_Z].name, -at[RS_Z])
               : RS_FAILED;
}

/* Leaves out a point that repeats another. One that has no place stays the reader's last row. */
static rs_status take_points(filler *in, size_t count, rs_error *err)
{
    const rs_points *const points = in->points;
    size_t stored = 0;
    for (size_t r = 0; r < count; r++) {
        const double at[3] = {points->at[RS_X][r], points->at[RS_Y][r], points->at[RS_Z][r]};
        size_t index = 0;
        bool repeat = false;
        if (find_earlier(in, at, &index)) {
            RS_TRY(store(in, stored, r, err));
            RS_TRY(is_repeat(in, r, index, &repeat, err));
            stored = r + repeat;
        }
        if (!repeat && place(in, at, err) != RS_OK) {
            rs_reader_unread(in->table->reader, count - 1 - r);
            return RS_FAILED;
        }
    }
    return store(in, stored, count, err);
}

/* Rows among which one is bad are taken again one by one, to find it. */
static rs_status take_all(filler *in, rs_error *err)
{
    rs_reader *const reader = in->table->reader;
    RS_TRY(RS_TAKE(&in->table->arena, in->points, 1, err));
    for (size_t most = RS_POINTS_MAX;;) {
        rs_row_block rows;
        RS_TRY(rs_reader_rows(reader, most, &rows, err));
        if (rows.count == 0)
            return RS_OK;
        const rs_status status =
            rs_state_columns_convert(&in->table->columns, &rows, in->points, &in->edited, err);
        if (status != RS_OK && rows.count > 1) {
            rs_reader_unread(reader, rows.count);
            most = 1;
        } else if (status != RS_OK || take_points(in, rows.count, err) != RS_OK) {
            return rs_reader_blame(reader, err);
        }
    }
}

static rs_status take_rows(filler *in, rs_error *err)
{
    RS_TRY(take_all(in, err));
    if (in->lattice.n[RS_Z] < 2)
        return RS_FAIL(err, "%s: a state needs at least two heights, and this has %zu",
                       in->state->name, in->lattice.n[RS_Z]);
    if (rs_lattice_finish(&in->lattice, err) != RS_OK)
        return rs_reader_blame(in->table->reader, err);
    rs_state_columns *const columns = &in->table->columns;
    for (int aux = 0; aux < RS_AUXILIARIES; aux++)
        if (in->flawed[aux] && columns->aux[aux].name != columns->field[RS_LNRHO].name)
            columns->aux[aux].name = NULL;
    return RS_OK;
}

static rs_status take_axes(filler *in, rs_error *err)
{
    rs_state *const state = in->state;
    for (int d = RS_X; d <= RS_Z; d++) {
        state->n[d] = in->lattice.n[d];
        if (state->n[d] == 1)
            continue;
        free(state->axis[d]);
        state->axis[d] = in->lattice.axis[d];
        in->lattice.axis[d] = NULL;
        if (d != RS_Z && !rs_state_is_even(state, d))
            return RS_FAIL(err, "%s: %c is not evenly spaced; only z may be uneven", state->name,
                           "xy"[d]);
    }
    gsl_vector_view z = gsl_vector_view_array(state->axis[RS_Z], state->n[RS_Z]);
    state->top_down = state->axis[RS_Z][1] < state->axis[RS_Z][0];
    if (state->top_down)
        gsl_vector_reverse(&z.vector);
    return RS_OK;
}

/* Moving the origin rounds the heights. */
static rs_status check_parted(const rs_state *state, rs_error *err)
{
    const double *const z = state->axis[RS_Z];
    for (size_t k = 1; k < state->n[RS_Z]; k++)
        if (!(z[k] > z[k - 1] && isfinite(z[k] - z[0])))
            return RS_FAIL(err, "%s: the layers at z = %g cm cannot be told apart; leave one out",
                           state->name, z[k]);
    return RS_OK;
}

/* Assumptions in a table with a history were said by the program that made them. Gives the number
 * of the first entry that is news. */
static rs_status take_header(rs_intake *table, size_t *news, rs_error *err)
{
    rs_header *const header = &table->state->header;
    RS_TRY(rs_header_copy(header, rs_reader_header(table->reader), err));
    *news = 0;
    if (rs_reader_origin(table->reader) != RS_FROM_CODE &&
        rs_header_find(header, RS_HISTORY) != NULL) {
        rs_assumed_withdraw(header, table->given);
        *news = header->count;
    }
    return rs_reader_origin(table->reader) == RS_FROM_PERSON ? rs_intake_facts(table, err) : RS_OK;
}

static rs_status read_state(filler *in, rs_error *err)
{
    rs_state *const state = in->state;
    rs_intake *const table = in->table;
    size_t news = 0;
    RS_TRY(take_header(table, &news, err));
    RS_TRY(rs_state_columns_find(table->reader, table->given, &table->columns, err));
    const rs_state_column *const axis = table->columns.axis;
    for (int f = 0; f < RS_FIELDS; f++) {
        state->has[f] = table->columns.field[f].name != NULL;
        state->fields[f].pinned = axis[RS_X].name == NULL && axis[RS_Y].name == NULL;
    }
    RS_TRY(read_physics(state, table->given, err));
    RS_TRY(take_rows(in, err));
    RS_TRY(take_axes(in, err));
    state->uniform =
        !rs_state_columns_lack_height(&table->columns) && rs_state_is_even(state, RS_Z);
    RS_TRY(rs_intake_complete(table, err));
    RS_TRY(check_parted(state, err));
    rs_assumed_say(&state->header, news, state->name, err);
    state->edited = in->edited > 0;
    if (state->edited)
        rs_warn(err, "%s: rho or T disagrees with lnrho or lnT in %zu cells; using rho and T",
                state->name, in->edited);
    return RS_OK;
}

rs_status rs_state_read(rs_reader *reader, const rs_header *given, rs_state *state, rs_error *err)
{
    RS_TRY(rs_state_create(rs_reader_name(reader), (const size_t[]){1, 1, 1}, state, err));
    const rs_origin origin = rs_reader_origin(reader);
    rs_intake table = {.reader = reader,
                       .given = given,
                       .state = state,
                       .outside = origin == RS_FROM_PERSON || origin == RS_FROM_MODEL};
    filler in = {.table = &table, .state = state};
    const rs_status status = read_state(&in, err);
    for (int aux = 0; aux < RS_AUXILIARIES; aux++)
        rs_spool_free(&table.aux[aux]);
    rs_lattice_free(&in.lattice);
    rs_arena_free(&table.arena);
    if (status != RS_OK)
        rs_state_free(state);
    return status;
}
