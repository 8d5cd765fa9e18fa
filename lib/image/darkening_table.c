#include "image/darkening_table.h"

#include "base/constants.h"
#include "gas/metallicity.h"
#include "table/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TEFF, LOGG, FEH, WAVELENGTH, FIT, TIME = FIT + RS_DARKENING_COLUMNS, SNAPSHOTS, COLUMNS };

struct rs_darkening_table {
    const rs_image_request *request;
    rs_writer *writer;
    rs_arena arena;
    size_t outputs;
    rs_list cos; /* those that are fitted, and then 1 */
    double *weight, *ratio;
    rs_brightness *seen; /* [cos][output], of the snapshot at hand */
    bool begun;

    /* The star that is waiting. */
    rs_physics physics; /* these two are its last snapshot's */
    double time;
    double row[COLUMNS]; /* with the sums of Teff^4 and of the times */
    double *sums;        /* of the intensities */
};

/* The user's own cosines have equal weights. */
static rs_status lay_out(rs_darkening_table *t, rs_error *err)
{
    const rs_list *const own = &t->request->cos;
    const size_t room = own->count + RS_DARKENING_NODES + 1;
    RS_TRY(RS_TAKE(&t->arena, t->cos.values, room, err));
    RS_TRY(RS_TAKE(&t->arena, t->weight, room, err));
    RS_TRY(RS_TAKE(&t->arena, t->ratio, room, err));
    RS_TRY(RS_TAKE(&t->arena, t->seen, room * t->outputs, err));
    RS_TRY(RS_TAKE(&t->arena, t->sums, room * t->outputs, err));
    for (size_t i = 0; i < own->count; i++) {
        if (own->values[i] == 1)
            continue;
        t->weight[t->cos.count] = 1;
        t->cos.values[t->cos.count++] = own->values[i];
    }
    if (t->cos.count == 0) {
        RS_TRY(rs_darkening_nodes(t->cos.values, t->weight, err));
        t->cos.count = RS_DARKENING_NODES;
    }
    t->cos.values[t->cos.count++] = 1;
    return RS_OK;
}

rs_status rs_darkening_table_create(const rs_image_request *request, rs_writer *writer,
                                    rs_darkening_table **table, rs_error *err)
{
    if ((*table = calloc(1, sizeof **table)) == NULL)
        return RS_NO_MEMORY(err);
    (*table)->request = request;
    (*table)->writer = writer;
    (*table)->outputs = rs_image_outputs(request);
    return lay_out(*table, err);
}

void rs_darkening_table_free(rs_darkening_table *table)
{
    if (table != NULL)
        rs_arena_free(&table->arena);
    free(table);
}

/* The stars differ in their settings, so the header has only the first one's history. */
static rs_status begin(rs_darkening_table *t, const rs_scene *scene, rs_header *header,
                       rs_error *err)
{
    const rs_header *const input = &scene->atmosphere.state->header;
    rs_column columns[COLUMNS] = {[TEFF] = {"teff", "K"}, [LOGG] = {"logg", "1"},
                                  [FEH] = {"feh", "1"},   [WAVELENGTH] = {"wavelength", "cm"},
                                  [TIME] = {"time", "s"}, [SNAPSHOTS] = {"snapshots", "1"}};
    memcpy(columns + FIT, rs_darkening_columns[t->request->fit], sizeof *rs_darkening_columns);
    RS_TRY(rs_header_set(header, "fit", rs_darkening_laws[t->request->fit], err));
    if (t->request->band != NULL)
        RS_TRY(rs_header_copy(header, &t->request->band->about, err));
    RS_TRY(rs_channels_note(&scene->light, header, err));
    for (size_t i = 0; i < input->count; i++)
        if (strcmp(input->entries[i].key, RS_HISTORY) == 0)
            RS_TRY(rs_header_add(header, RS_HISTORY, input->entries[i].value, err));
    RS_TRY(rs_writer_begin(t->writer, header, columns, COLUMNS, err));
    t->begun = true;
    return RS_OK;
}

static rs_status write_star(rs_darkening_table *t, rs_error *err)
{
    const size_t centre = t->cos.count - 1;
    const rs_darkening profile = {
        .count = centre, .cos = t->cos.values, .weight = t->weight, .ratio = t->ratio};
    /* To a millikelvin, so that a grid keeps its round numbers. */
    t->row[TEFF] = round(1e3 * pow(t->row[TEFF] / t->row[SNAPSHOTS], 0.25)) / 1e3;
    t->row[TIME] /= t->row[SNAPSHOTS];
    for (size_t output = 0; output < t->outputs; output++) {
        for (size_t i = 0; i < centre; i++)
            t->ratio[i] = t->sums[i * t->outputs + output] / t->sums[centre * t->outputs + output];
        t->row[WAVELENGTH] = rs_image_wavelength(t->request, output);
        rs_darkening_fit((rs_darkening_law)t->request->fit, &profile, t->row + FIT);
        RS_TRY(rs_writer_row(t->writer, t->row, err));
    }
    memset(t->row, 0, sizeof t->row);
    memset(t->sums, 0, t->cos.count * t->outputs * sizeof *t->sums);
    return RS_OK;
}

/* Two models of one star, as with two mixing lengths, are told from snapshots by their one time. */
static bool continues_star(const rs_darkening_table *t, const rs_state *state)
{
    rs_physics own = state->physics;
    if (rs_header_find(&state->header, RS_MOMENTARY_KEY) != NULL)
        own.flux = t->physics.flux;
    return state->time != t->time && own.g == t->physics.g && own.flux == t->physics.flux &&
           own.heating == t->physics.heating && own.omega == t->physics.omega &&
           rs_composition_same(rs_physics_composition(&t->physics), rs_physics_composition(&own));
}

rs_status rs_darkening_table_add(rs_darkening_table *table, rs_scene *scene, rs_error *err)
{
    rs_darkening_table *const t = table;
    const rs_state *const state = scene->atmosphere.state;
    const rs_photometer photometer = {
        .cos = &t->cos, .azimuth = t->request->azimuth, .band = t->request->band};
    RS_TRY(rs_photometer_read(&photometer, scene, t->seen, err));
    for (size_t output = 0; output < t->outputs; output++)
        if (!(t->seen[(t->cos.count - 1) * t->outputs + output].intensity > 0))
            return RS_FAIL(err, "%s: no light leaves it at %s, so there is nothing to fit",
                           state->name,
                           rs_say(rs_image_wavelength(t->request, output), RS_WAVELENGTH).text);
    if (!t->begun) {
        rs_header header = {0};
        const rs_status status = begin(t, scene, &header, err);
        rs_header_free(&header);
        RS_TRY(status);
    } else if (t->request->each || !continues_star(t, state)) {
        RS_TRY(write_star(t, err));
    }
    t->physics = state->physics;
    t->time = state->time;
    const double stated = fmax(rs_header_number(&state->header, "teff"), 0); /* as of a disc */
    t->row[TEFF] += state->physics.flux > 0 ? state->physics.flux / RS_SIGMA : pow(stated, 4);
    t->row[LOGG] = round(1e9 * log10(state->physics.g)) / 1e9;
    t->row[FEH] = rs_metallicity_of(&state->physics);
    t->row[TIME] += state->time;
    t->row[SNAPSHOTS]++;
    for (size_t i = 0; i < t->cos.count * t->outputs; i++)
        t->sums[i] += t->seen[i].intensity;
    return RS_OK;
}

rs_status rs_darkening_table_end(rs_darkening_table *table, rs_error *err)
{
    if (!table->begun)
        return RS_OK;
    RS_TRY(write_star(table, err));
    return rs_writer_end(table->writer, err);
}
