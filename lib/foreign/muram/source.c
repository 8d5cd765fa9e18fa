/* Serves a snapshot of MURaM as a table. Its axes x, y and z become our z, x and y. */
#include "base/constants.h"
#include "base/limit.h"
#include "base/spool.h"
#include "foreign/muram/gas.h"
#include "foreign/muram/run.h"
#include "table/keys.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The evolved variables, in the order of their files, and then three that the code derives. Its
 * field is in units that make B^2 / 2 an energy density. */
enum { DENSITY, VELOCITY, ENERGY = 4, FIELD, EVOLVED = 8, TEMPERATURE = 8, PRESSURE, HEAT, CUBES };

static const char *const derived[CUBES - EVOLVED] = {"eosT", "eosP", "Qtot"};

enum { BLOCK = RS_LIMIT(1 << 20, 40) }; /* values that are transposed at a time */

typedef struct {
    rs_muram_run run;
    rs_run_path file; /* of the density, for messages */
    rs_muram_gas gas;
    rs_spool cubes[CUBES]; /* transposed, so that each plane is in one piece */
    double *planes;        /* one of each */
    double sum[CUBES];
    bool has[CUBES], magnetic;
    size_t area;
} muram_source;

static rs_run_path cube_path(const muram_source *m, int cube)
{
    return cube < EVOLVED ? rs_muram_variable(&m->run, cube)
                          : rs_muram_cube(&m->run, derived[cube - EVOLVED]);
}

/* Moves `count` vertical columns, from `first` on, into the planes of the spool. */
static rs_status transpose(muram_source *m, int cube, size_t first, size_t count, float *block,
                           rs_error *err)
{
    const size_t height = m->run.n[0], column = height * sizeof *block;
    const rs_run_path path = cube_path(m, cube);
    RS_TRY(rs_run_file_read(path.text, first * column, block, count * column, err));
    for (size_t k = 0; k < height; k++) {
        for (size_t c = 0; c < count; c++) {
            const double value = m->planes[c] = block[c * height + k];
            if (!isfinite(value))
                return RS_FAIL(err, "%s: holds %g; if the run blew up, read an earlier snapshot",
                               path.text, value);
            m->sum[cube] += value;
            m->magnetic = m->magnetic || (cube >= FIELD && cube < EVOLVED && value != 0);
        }
        RS_TRY(rs_spool_write(&m->cubes[cube], k * m->area + first, m->planes, count, err));
    }
    return RS_OK;
}

static rs_status find_cube(muram_source *m, int cube, rs_error *err)
{
    const rs_run_path path = cube_path(m, cube);
    const size_t *const n = m->run.n, expected = n[0] * m->area * sizeof(float);
    size_t size = 0;
    m->has[cube] = rs_run_has_file(".", path.text);
    if (!m->has[cube])
        return cube < EVOLVED
                   ? RS_FAIL(err, "%s: missing; a snapshot needs all %d of its variables",
                             path.text, EVOLVED)
                   : RS_OK;
    RS_TRY(rs_run_file_size(path.text, &size, err));
    if (size != expected)
        return RS_FAIL(err, "%s: %s: it has %zu bytes, and %zu x %zu x %zu cells take %zu",
                       path.text, size < expected ? "cut short" : "from another grid", size, n[0],
                       n[1], n[2], expected);
    return RS_OK;
}

static rs_status load(muram_source *m, rs_arena *arena, rs_error *err)
{
    const rs_run_path table = rs_muram_file(&m->run, "eos_name", "eos.dat");
    m->file = cube_path(m, DENSITY);
    m->area = m->run.n[1] * m->run.n[2];
    for (int cube = 0; cube < CUBES; cube++)
        RS_TRY(find_cube(m, cube, err));
    if (!m->has[TEMPERATURE] || !m->has[PRESSURE]) {
        if (!rs_run_has_file(".", table.text))
            return RS_FAIL(err, "%s: missing, and so is the table %s; T and p need one of them",
                           cube_path(m, m->has[TEMPERATURE] ? PRESSURE : TEMPERATURE).text,
                           table.text);
        RS_TRY(rs_muram_gas_read(table.text, arena, &m->gas, err));
    }
    float *block = NULL;
    const size_t most = BLOCK / m->run.n[0];
    RS_TRY(RS_TAKE(arena, m->planes, CUBES * m->area, err));
    RS_TRY(RS_TAKE(arena, block, (most < m->area ? most : m->area) * m->run.n[0], err));
    for (int cube = 0; cube < CUBES; cube++)
        for (size_t first = 0; first < m->area && m->has[cube]; first += most)
            RS_TRY(transpose(m, cube, first, m->area - first < most ? m->area - first : most, block,
                             err));
    return RS_OK;
}

/* The path goes down a pipeline, and so must hold anywhere. */
static rs_status describe_opacity(const muram_source *m, rs_source *source, rs_error *err)
{
    const rs_run_path table = rs_muram_file(&m->run, "kap_name", "kappa.dat");
    if (rs_header_find(source->given, "opacity") != NULL)
        return RS_OK;
    char *const whole = realpath(table.text, NULL);
    const int cause = errno;
    rs_status status =
        rs_header_set(&source->header, "opacity", whole != NULL ? whole : "continuum", err);
    if (status == RS_OK && whole == NULL)
        status = rs_assume(&source->header, err,
                           "opacity = continuum, in place of the run's table %s (%s); "
                           "give its path with --opacity",
                           table.text, strerror(cause));
    free(whole);
    return status;
}

static rs_status describe_star(const muram_source *m, rs_header *header, rs_error *err)
{
    const double flux =
        m->has[HEAT] ? -m->sum[HEAT] * m->run.spacing[0] / (double)m->area : m->run.flux;
    const double g = rs_muram_real(&m->run.parameters, "param_gravity", 0);
    RS_TRY(rs_header_set_number(header, "time", m->run.time, err));
    RS_TRY(rs_header_set_number(header, "g", g, err));
    if (flux > 0 && isfinite(flux)) {
        RS_TRY(rs_header_set_number(header, "teff", pow(flux / RS_SIGMA, 0.25), err));
        RS_TRY(rs_header_set_number(header, "flux", flux, err));
        RS_TRY(rs_header_set(header, RS_MOMENTARY_KEY, "true", err));
        RS_TRY(rs_header_set(header, "bc", "open:e2", err));
        RS_TRY(rs_header_set(header, "ray-bc", "S+F:0", err));
    }
    RS_TRY(rs_header_set(header, "eos", "mixture", err));
    return rs_assume(header, err, "the heat capacity of eos = mixture, at the run's own T and p");
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    muram_source *const m = self;
    RS_TRY(rs_muram_run_open(rs_lines_name(source->lines), &m->run, err));
    RS_TRY(load(m, &source->arena, err));
    RS_TRY(rs_note(&source->header, err, "read from iteration %ld of a run of MURaM",
                   m->run.iteration));
    RS_TRY(describe_star(m, &source->header, err));
    RS_TRY(describe_opacity(m, source, err));
    if (m->magnetic)
        RS_TRY(rs_header_set_number(&source->header, "eta",
                                    fmax(rs_muram_real(&m->run.parameters, "param_eta", 0), 0),
                                    err));
    RS_TRY(rs_muram_describe_steps(&m->run, &source->header, err));
    for (int a = 0; a < 3; a++) {
        source->shown[RS_CELL_X + a] = m->run.n[(a + 1) % 3] > 1;
        source->shown[RS_CELL_UX + a] = true;
        source->shown[RS_CELL_BX + a] = m->magnetic;
    }
    source->shown[RS_CELL_P] = true;
    source->shown[RS_CELL_RATE] = m->has[HEAT];
    return rs_run_offer(source, m->run.n[0] * m->area, err);
}

static void fill_cells(const muram_source *m, size_t k, size_t point, double *cell)
{
    const size_t at[3] = {k, point % m->run.n[1], point / m->run.n[1]};
    double v[CUBES];
    for (size_t cube = 0; cube < CUBES; cube++)
        v[cube] = m->planes[cube * m->area + point];
    if (m->gas.values != NULL)
        rs_muram_gas_at(&m->gas, v[DENSITY], v[ENERGY] / v[DENSITY], &v[PRESSURE], &v[TEMPERATURE]);
    for (int a = 0; a < 3; a++) {
        const int own = (a + 1) % 3;
        cell[RS_CELL_X + a] = m->run.origin[own] + ((double)at[own] + 0.5) * m->run.spacing[own];
        cell[RS_CELL_UX + a] = v[VELOCITY + own];
        cell[RS_CELL_BX + a] = v[FIELD + own] * sqrt(4 * RS_PI);
    }
    cell[RS_CELL_RHO] = v[DENSITY];
    cell[RS_CELL_T] = v[TEMPERATURE];
    cell[RS_CELL_P] = v[PRESSURE];
    cell[RS_CELL_RATE] = v[HEAT] / v[ENERGY];
}

static rs_status next_row(rs_source *source, void *self, size_t index, double *row, rs_error *err)
{
    const muram_source *const m = self;
    const size_t k = index / m->area, point = index % m->area;
    for (size_t cube = 0; cube < CUBES && point == 0; cube++)
        if (m->has[cube])
            RS_TRY(rs_spool_read(&m->cubes[cube], index, m->planes + cube * m->area, m->area, err));
    fill_cells(m, k, point, row);
    return rs_run_check(source, m->file.text, row, err);
}

static void release(void *self)
{
    muram_source *const m = self;
    for (int cube = 0; cube < CUBES; cube++)
        rs_spool_free(&m->cubes[cube]);
    rs_header_free(&m->run.parameters);
}

const rs_source_kind rs_muram_source = {.size = sizeof(muram_source),
                                        .single = true,
                                        .next = next_table,
                                        .row = next_row,
                                        .release = release};
