#include "opacity/lines/lte.h"

#include "base/constants.h"
#include "gas/elements.h"
#include "gas/exponentials.h"
#include "physics/physics.h"

#include <stdlib.h>
#include <string.h>

/* The values of rs_lte_gas. The table has the logarithms of those after T. */
enum { TEMPERATURE, STARK, WAALS, FIRST_CARRIER };

/* Keeps the logarithm of what the gas lacks finite. */
static const double TRACE = 1e-80;

typedef struct {
    rs_equilibria equilibria;
    rs_line_carrier carriers[RS_CARRIERS_MAX];
    size_t count;
} lte_recipe;

static void fill(const void *parameters, rs_extinction *unused, double lnt, size_t n,
                 const double *lnrho, double *values)
{
    (void)unused;
    const lte_recipe *const recipe = parameters;
    rs_equilibria equilibria = recipe->equilibria;
    rs_equilibria_prepare(&equilibria, lnt);
    for (size_t j = 0; j < n; j++) {
        rs_populations gas;
        rs_populations_at(&equilibria, lnrho[j], &gas);
        const rs_colliders colliders = rs_colliders_of(&gas);
        *values++ = log(colliders.stark + TRACE);
        *values++ = log(colliders.waals + TRACE);
        for (size_t c = 0; c < recipe->count; c++)
            *values++ = log(rs_carrier_per_state(&recipe->carriers[c], &gas) + TRACE);
    }
}

static bool same_carrier(const rs_line_carrier *one, const rs_line_carrier *other)
{
    return one->is_molecule == other->is_molecule && one->index == other->index &&
           one->charge == other->charge;
}

static void find_carriers(rs_lte_lines *lines)
{
    for (size_t l = 0; l < lines->list->count; l++) {
        rs_line_carrier carrier;
        (void)rs_line_carrier_find(lines->list->lines[l].species, &carrier);
        size_t c = 0;
        while (c < lines->carrier_count && !same_carrier(&lines->carriers[c], &carrier))
            c++;
        if (c == lines->carrier_count)
            lines->carriers[lines->carrier_count++] = carrier;
        lines->carrier_of[l] = c;
    }
}

static rs_status tabulate(rs_lte_lines *lines, const rs_abundances *abundances, lte_recipe *recipe,
                          rs_error *err)
{
    double *const nuclei = recipe->equilibria.nuclei;
    rs_equilibria_init(&recipe->equilibria, lines->composition);
    for (int z = RS_Z_LI; z <= RS_Z_MAX; z++)
        if (!isnan(abundances->of[z]))
            nuclei[z] = nuclei[RS_Z_H] * pow(10, abundances->of[z] - 12);
    rs_condensates_init(&recipe->equilibria.condensates, nuclei);
    memcpy(lines->nuclei, nuclei, sizeof lines->nuclei);
    memcpy(recipe->carriers, lines->carriers, sizeof recipe->carriers);
    recipe->count = lines->carrier_count;
    return rs_lazy_table_take(&(rs_table_recipe){.composition = lines->composition,
                                                 .lines = RS_LINES_NONE,
                                                 .fill = fill,
                                                 .count = FIRST_CARRIER - STARK + recipe->count,
                                                 .parameters = recipe,
                                                 .size = sizeof *recipe},
                              &lines->table, err);
}

rs_status rs_lte_lines_create(const rs_line_list *list, rs_composition composition,
                              const rs_abundances *abundances, double vturb, rs_lte_lines *lines,
                              rs_error *err)
{
    *lines = (rs_lte_lines){.list = list,
                            .composition = composition,
                            .vturb = vturb,
                            .carrier_of = calloc(list->count, sizeof *lines->carrier_of)};
    if (lines->carrier_of == NULL)
        return RS_NO_MEMORY(err);
    find_carriers(lines);
    lte_recipe recipe;
    memset(&recipe, 0, sizeof recipe); /* its bytes are compared */
    return tabulate(lines, abundances, &recipe, err);
}

void rs_lte_lines_free(rs_lte_lines *lines)
{
    rs_lazy_table_return(lines->table);
    free(lines->carrier_of);
    *lines = (rs_lte_lines){0};
}

double rs_lte_abundance(const rs_lte_lines *lines, int z)
{
    return 12 + log10(lines->nuclei[z] / lines->nuclei[RS_Z_H]);
}

void rs_lte_gas_at(const rs_lte_lines *lines, double lnrho, double lnt, rs_lte_gas *gas)
{
    const size_t count = FIRST_CARRIER + lines->carrier_count;
    memset(gas->values + count, 0, RS_PAD * sizeof *gas->values);
    gas->lnt = gas->values[TEMPERATURE] = lnt;
    rs_lazy_table_at(lines->table, lnrho, lnt, gas->values + STARK);
    rs_exponentials(count, 1, gas->values, gas->values);
}

rs_line_shape rs_lte_shape(const rs_lte_lines *lines, size_t line, const rs_lte_gas *gas)
{
    const rs_spectral_line *const own = &lines->list->lines[line];
    const size_t c = lines->carrier_of[line];
    const double mass = lines->carriers[c].mass;
    const rs_line_section section =
        rs_line_section_with(own, mass, gas->values[TEMPERATURE], lines->vturb);
    const rs_colliders colliders = {.stark = gas->values[STARK],
                                    .waals = gas->values[WAALS] *
                                             rs_line_abo_factor(own, mass, gas->lnt)};
    return (rs_line_shape){.height = section.height * gas->values[FIRST_CARRIER + c],
                           .width = section.doppler * RS_LIGHT,
                           .damping = rs_line_damping(&section, colliders)};
}
