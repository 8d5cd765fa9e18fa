#include "hydro/lookup.h"

#include "base/array.h"
#include "base/constants.h"
#include "opacity/scattering.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { RHO_CELLS = (RS_RHO_HIGH - RS_RHO_LOW) << RS_RHO_DIGITS };
enum { LOOKS_MAX = RS_LOOK_BANDS + 3 * RS_BANDS_MAX };
enum { BLOCK = 1 << 17, LINE = 8 }; /* in doubles */

/* Each of the two indexes has a pointer for every node. */
static const size_t INDEX_BYTES = (size_t)(RHO_CELLS + 1) * (RS_E_CELLS + 1) * sizeof(void *);

struct rs_lookup_store {
    int looks;
    const double **nodes;
    rs_arena blocks;
    double *block; /* the newest */
    size_t used;
    double fallback[4 * LOOKS_MAX];
};

double rs_gas_lnt(const rs_eos *eos, double lnrho, double e, double guess)
{
    double low = log(1e-3), high = log(1e12);
    double lnt = fmin(fmax(guess, low), high);
    double before = high - low;
    for (int pass = 0; pass < 200; pass++) {
        const rs_thermo gas = rs_eos_at(eos, lnrho, lnt);
        const double step = log(e / gas.e) * gas.e / (gas.cv * gas.t);
        if (fabs(step) < 1e-9)
            return lnt + step;
        *(step > 0 ? &low : &high) = lnt;
        const bool trusted = lnt + step > low && lnt + step < high && fabs(step) < 0.7 * before;
        before = trusted ? fabs(step) : high - low;
        lnt = trusted ? lnt + step : 0.5 * (low + high);
    }
    return lnt;
}

/* Pages that are never touched cost nothing, but calloc would clear them all when it reuses a
 * block. */
static void *map_index(void)
{
    void *const index =
        mmap(NULL, INDEX_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return index != MAP_FAILED ? index : NULL;
}

static void unmap_index(void *index)
{
    if (index != NULL)
        (void)munmap(index, INDEX_BYTES);
}

rs_status rs_lookup_create(rs_lookup *lookup, const rs_eos *eos, const rs_opacity *opacity,
                           const rs_bands *bands, rs_precision precision, rs_error *err)
{
    *lookup = (rs_lookup){.eos = eos,
                          .opacity = opacity,
                          .bands = bands,
                          .precision = precision,
                          .cells = map_index(),
                          .fit = precision == RS_SINGLE ? rs_gas_fit_create(eos) : NULL,
                          .store = calloc(1, sizeof *lookup->store)};
    if (lookup->cells == NULL || lookup->store == NULL ||
        (precision == RS_SINGLE && lookup->fit == NULL))
        return RS_NO_MEMORY(err);
    lookup->store->looks = RS_LOOK_BANDS + (bands != NULL ? 2 * rs_bands_count(bands) : 0);
    if (rs_scatters(opacity, bands)) {
        lookup->epsilon = lookup->store->looks;
        lookup->store->looks += rs_bands_count(bands);
    }
    lookup->store->used = BLOCK;
    lookup->store->nodes = map_index();
    return lookup->store->nodes != NULL ? RS_OK : RS_NO_MEMORY(err);
}

void rs_lookup_free(rs_lookup *lookup)
{
    if (lookup->store != NULL) {
        rs_arena_free(&lookup->store->blocks);
        unmap_index((void *)lookup->store->nodes);
    }
    free(lookup->store);
    rs_gas_fit_free(lookup->fit);
    unmap_index(lookup->cells);
    *lookup = (rs_lookup){0};
}

static double *room_for(rs_lookup *lookup, size_t doubles)
{
    rs_lookup_store *const store = lookup->store;
    const size_t size = (doubles + LINE - 1) / LINE * LINE;
    if (store->used + size > BLOCK) {
        double *const block = rs_arena_take(&store->blocks, BLOCK, sizeof *block);
        if (block == NULL) {
            lookup->starved = true;
            return store->fallback;
        }
        store->block = block;
        store->used = 0;
    }
    store->used += size;
    return store->block + store->used - size;
}

static double node_value(ptrdiff_t n, int low, int digits)
{
    return ldexp(1 + ldexp((double)(n & ((1 << digits) - 1)), -digits), low + (int)(n >> digits));
}

static double bounded_log2(double kappa)
{
    return fmin(fmax(log2(kappa), -100), 100);
}

static const double *node_at(rs_lookup *lookup, ptrdiff_t i, ptrdiff_t j)
{
    const double **const slot = &lookup->store->nodes[i * (RS_E_CELLS + 1) + j];
    if (*slot != NULL)
        return *slot;
    double *const node = room_for(lookup, (size_t)lookup->store->looks);
    const double rho = node_value(i, RS_RHO_LOW, RS_RHO_DIGITS), lnrho = log(rho);
    const double e = node_value(j, RS_E_LOW, RS_E_DIGITS);
    const double lnt = rs_gas_lnt(lookup->eos, lnrho, e, log(e / (8 * RS_GAS_CONSTANT)));
    const rs_thermo gas = rs_eos_at(lookup->eos, lnrho, lnt);
    node[RS_LOOK_P] = gas.p / rho;
    node[RS_LOOK_GAMMA1] = gas.gamma1;
    node[RS_LOOK_T] = gas.t;
    node[RS_LOOK_CP_T] = gas.cp * gas.t;
    node[RS_LOOK_KAPPA] = node[RS_LOOK_EDGE] = 0;
    if (lookup->opacity != NULL) {
        rs_error ignored = {0};
        node[RS_LOOK_KAPPA] = bounded_log2(rs_opacity_at(lookup->opacity, lnrho, lnt).kappa);
        node[RS_LOOK_EDGE] = rs_opacity_check(lookup->opacity, lnrho, lnt, &ignored) != RS_OK;
    }
    if (lookup->bands != NULL) {
        double kappa[RS_BANDS_MAX], share[RS_BANDS_MAX];
        rs_bands_at(lookup->bands, lnrho, lnt, kappa, share);
        for (int b = 0; b < rs_bands_count(lookup->bands); b++) {
            node[RS_LOOK_BANDS + 2 * b] = bounded_log2(kappa[b]);
            node[RS_LOOK_BANDS + 2 * b + 1] = share[b];
        }
    }
    if (lookup->epsilon > 0) {
        double *const epsilon = node + lookup->epsilon;
        rs_epsilon_at(lookup->opacity, lookup->bands, gas.n_e, lnrho, lnt, epsilon);
        for (int b = 0; b < rs_bands_count(lookup->bands); b++)
            epsilon[b] = log2(epsilon[b]);
    }
    *slot = node;
    return node;
}

static const void *make_cell(rs_lookup *lookup, ptrdiff_t index)
{
    const ptrdiff_t i = index / RS_E_CELLS, j = index % RS_E_CELLS;
    const double *const corners[4] = {node_at(lookup, i, j), node_at(lookup, i + 1, j),
                                      node_at(lookup, i, j + 1), node_at(lookup, i + 1, j + 1)};
    const int looks = lookup->store->looks;
    void *const cell = room_for(lookup, (size_t)looks * (lookup->precision == RS_SINGLE ? 2 : 4));
    bool edge = false;
    for (int corner = 0; corner < 4; corner++)
        edge |= corners[corner][RS_LOOK_EDGE] != 0;
    lookup->near_edge |= edge;
    for (int n = 0; n < looks; n++) {
        const double first = corners[0][n], across = corners[1][n] - first;
        const double c[4] = {first, across, corners[2][n] - first,
                             corners[3][n] - corners[2][n] - across};
        for (int m = 0; m < 4; m++) {
            const double value = n == RS_LOOK_EDGE ? m == 0 && edge : c[m];
            if (lookup->precision == RS_SINGLE)
                ((float *)cell)[4 * n + m] = (float)value;
            else
                ((double *)cell)[4 * n + m] = value;
        }
    }
    return cell;
}

const void *rs_lookup_fill(rs_lookup *lookup, ptrdiff_t index)
{
    const void *cell = atomic_load_explicit(&lookup->cells[index], memory_order_acquire);
    if (cell != NULL)
        return cell;
#pragma omp critical(rs_lookup)
    {
        cell = atomic_load_explicit(&lookup->cells[index], memory_order_relaxed);
        if (cell == NULL)
            cell = make_cell(lookup, index);
        atomic_store_explicit(&lookup->cells[index], cell, memory_order_release);
    }
    return cell;
}
