#include "opacity/spectral/lazy_table.h"

#include <omp.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

/* The rows are even in asinh((ln T - CENTRE) / SPREAD). That puts them 1/80 of a decade apart where
 * hydrogen dissociates and ionises, and three times as far at the iron bump. */
static const double CENTRE = 3.75 * M_LN10, SPREAD = 0.6 * M_LN10, ROWS_PER_UNIT = 48;
static const double COLUMN_STEP = 0.5 * M_LN10;
enum { ROW_AT_CENTRE = 110, ROWS = 252, COLUMNS = 132, STENCIL = 4 };

enum { KEPT = 6 };

struct rs_lazy_table {
    rs_table_recipe recipe; /* its pointers lead into this block */
    size_t users;
    rs_frequencies frequencies;
    rs_extinction *gas;
    omp_lock_t lock; /* on `gas` and `filled` */
    bool filled[ROWS][COLUMNS];
    atomic_bool ready[ROWS][COLUMNS]; /* the stencil that starts there is filled */
    double *values;                   /* [row][column][count] */
};

/* The newest first. Each counts as a user of its table. */
static rs_lazy_table *kept[KEPT];

static void leave(rs_lazy_table *table)
{
    if (table == NULL || --table->users > 0)
        return;
    omp_destroy_lock(&table->lock);
    rs_extinction_free(table->gas);
    free(table->values);
    free(table);
}

static rs_status create(const rs_table_recipe *recipe, rs_lazy_table **made, rs_error *err)
{
    const size_t name = strlen(recipe->lines) + 1;
    rs_lazy_table *const table = calloc(1, sizeof *table + recipe->size + name);
    if (table == NULL)
        return RS_NO_MEMORY(err);
    char *const copies = (char *)(table + 1);
    table->recipe = *recipe;
    table->recipe.lines = memcpy(copies + recipe->size, recipe->lines, name);
    if (recipe->size > 0)
        table->recipe.parameters = memcpy(copies, recipe->parameters, recipe->size);
    table->users = 1;
    omp_init_lock(&table->lock);
    rs_frequencies *const frequencies = &table->frequencies;
    if (recipe->frequencies != NULL)
        table->recipe.frequencies = memcpy(frequencies, recipe->frequencies, sizeof *frequencies);
    else
        rs_frequencies_fill(frequencies);
    table->values = calloc((size_t)ROWS * COLUMNS * recipe->count, sizeof *table->values);
    const rs_status status = table->values != NULL
                                 ? rs_extinction_create(recipe->composition, recipe->lines,
                                                        frequencies, &table->gas, err)
                                 : RS_NO_MEMORY(err);
    if (status == RS_OK)
        *made = table;
    else
        leave(table);
    return status;
}

static bool same_frequencies(const rs_frequencies *a, const rs_frequencies *b)
{
    bool same = a != NULL && b != NULL && a->count == b->count;
    for (size_t i = 0; same && i < a->count; i++)
        same = a->wavenumber[i] == b->wavenumber[i];
    return same || a == b;
}

static bool same_recipe(const rs_table_recipe *a, const rs_table_recipe *b)
{
    return a->fill == b->fill && a->count == b->count &&
           same_frequencies(a->frequencies, b->frequencies) &&
           rs_composition_same(a->composition, b->composition) && strcmp(a->lines, b->lines) == 0 &&
           a->size == b->size &&
           (a->size == 0 || memcmp(a->parameters, b->parameters, a->size) == 0);
}

static rs_status take(const rs_table_recipe *recipe, rs_lazy_table **table, rs_error *err)
{
    size_t k = 0;
    while (k < KEPT && (kept[k] == NULL || !same_recipe(&kept[k]->recipe, recipe)))
        k++;
    if (k < KEPT) {
        *table = kept[k];
    } else {
        RS_TRY(create(recipe, table, err));
        leave(kept[--k]);
    }
    for (; k > 0; k--)
        kept[k] = kept[k - 1];
    kept[0] = *table;
    kept[0]->users++;
    return RS_OK;
}

rs_status rs_lazy_table_take(const rs_table_recipe *recipe, rs_lazy_table **table, rs_error *err)
{
    rs_status status = RS_OK;
    *table = NULL;
#pragma omp critical(rs_lazy_table)
    status = take(recipe, table, err);
    return status;
}

void rs_lazy_table_return(rs_lazy_table *table)
{
#pragma omp critical(rs_lazy_table)
    leave(table);
}

static double *node(const rs_lazy_table *table, int row, int column)
{
    return table->values + ((size_t)row * COLUMNS + (size_t)column) * table->recipe.count;
}

/* Filled nodes come in runs at least a stencil long, so those that it lacks lie side by side. */
static void fill_row(rs_lazy_table *table, int row, int column)
{
    bool *const filled = table->filled[row];
    int first = column, end = column + STENCIL;
    while (first < end && filled[first])
        first++;
    while (first < end && filled[end - 1])
        end--;
    if (first == end)
        return;
    double lnrho[STENCIL];
    for (int j = first; j < end; j++) {
        lnrho[j - first] = M_LN10 * RS_CONTINUUM_THINNEST + COLUMN_STEP * (j - 1);
        filled[j] = true;
    }
    table->recipe.fill(table->recipe.parameters, table->gas,
                       CENTRE + SPREAD * sinh((row - ROW_AT_CENTRE) / ROWS_PER_UNIT),
                       (size_t)(end - first), lnrho, node(table, row, first));
}

typedef struct {
    int first;
    double weights[STENCIL], slopes[STENCIL];
} spline;

/* At `place`, counted in nodes, which changes by `rate` for each unit of the coordinate. */
static inline spline spline_at(double place, double rate)
{
    const double x = place - (int)place, y = 1 - x;
    return (spline){.first = (int)place - 1,
                    .weights = {-0.5 * x * y * y, 1 + x * x * (1.5 * x - 2.5),
                                1 + y * y * (1.5 * y - 2.5), -0.5 * x * x * y},
                    .slopes = {rate * y * (1.5 * x - 0.5), rate * x * (4.5 * x - 5),
                               -rate * y * (4.5 * y - 5), -rate * x * (1.5 * y - 0.5)}};
}

/* Between two logarithms to base 10. A NaN counts as the lower. */
static inline double held(double ln_x, double low, double high)
{
    return ln_x > M_LN10 * low ? (ln_x < M_LN10 * high ? ln_x : M_LN10 * high) : M_LN10 * low;
}

static void fill_stencil(rs_lazy_table *table, int row, int column)
{
    omp_set_lock(&table->lock);
    for (int i = 0; i < STENCIL; i++)
        fill_row(table, row + i, column);
    atomic_store_explicit(&table->ready[row][column], true, memory_order_release);
    omp_unset_lock(&table->lock);
}

/* Inlined, so that a caller pays for the slopes only if it uses them. */
static inline __attribute__((always_inline)) void locate(rs_lazy_table *table, double lnrho,
                                                         double lnt, spline *rows, spline *columns)
{
    const double t = held(lnt, RS_CONTINUUM_COLDEST, RS_CONTINUUM_HOTTEST);
    const double rho = held(lnrho, RS_CONTINUUM_THINNEST, RS_CONTINUUM_DENSEST);
    const double sine = (t - CENTRE) / SPREAD, cosine = sqrt(1 + sine * sine);
    *rows = spline_at(ROW_AT_CENTRE + ROWS_PER_UNIT * log(sine + cosine),
                      t == lnt ? ROWS_PER_UNIT / (SPREAD * cosine) : 0);
    *columns = spline_at(1 + (rho - M_LN10 * RS_CONTINUUM_THINNEST) / COLUMN_STEP,
                         rho == lnrho ? 1 / COLUMN_STEP : 0);
    if (!atomic_load_explicit(&table->ready[rows->first][columns->first], memory_order_acquire))
        fill_stencil(table, rows->first, columns->first);
}

static inline double blend(const double weights[STENCIL], const double *values, size_t stride)
{
    return weights[0] * values[0] + weights[1] * values[stride] + weights[2] * values[2 * stride] +
           weights[3] * values[3 * stride];
}

void rs_lazy_table_part(rs_lazy_table *table, double lnrho, double lnt, size_t first, size_t count,
                        double *restrict values)
{
    const size_t stride = table->recipe.count;
    spline rows, columns;
    locate(table, lnrho, lnt, &rows, &columns);
    const double *const corner = node(table, rows.first, columns.first) + first;
    const size_t row = COLUMNS * stride;
#pragma omp simd
    for (size_t v = 0; v < count; v++) {
        const double *const at = corner + v;
        values[v] = rows.weights[0] * blend(columns.weights, at, stride) +
                    rows.weights[1] * blend(columns.weights, at + row, stride) +
                    rows.weights[2] * blend(columns.weights, at + 2 * row, stride) +
                    rows.weights[3] * blend(columns.weights, at + 3 * row, stride);
    }
}

void rs_lazy_table_at(rs_lazy_table *table, double lnrho, double lnt, double *values)
{
    rs_lazy_table_part(table, lnrho, lnt, 0, table->recipe.count, values);
}

rs_table_value rs_lazy_table_slopes(rs_lazy_table *table, double lnrho, double lnt, size_t which)
{
    spline rows, columns;
    locate(table, lnrho, lnt, &rows, &columns);
    double values[STENCIL], slopes[STENCIL];
    for (int i = 0; i < STENCIL; i++) {
        const double *const row = node(table, rows.first + i, columns.first) + which;
        values[i] = blend(columns.weights, row, table->recipe.count);
        slopes[i] = blend(columns.slopes, row, table->recipe.count);
    }
    return (rs_table_value){.value = blend(rows.weights, values, 1),
                            .by_rho = blend(rows.weights, slopes, 1),
                            .by_t = blend(rows.slopes, values, 1)};
}
