/* Kurucz's ATLAS9 and ATLAS12: lines of keywords, then READ DECK6 and a row for each depth. */
#include "base/constants.h"
#include "base/number.h"
#include "base/text.h"
#include "foreign/foreign.h"

#include <math.h>
#include <string.h>

enum { RHOX, T, P_GAS, ELECTRONS, KAPPA, COLUMNS };
enum { ELEMENTS = 99 };

typedef struct {
    double scale;
    double fraction[ELEMENTS + 1]; /* of all nuclei, before the scale applies to the metals */
} mixture;

/* Some published grids have lost the first letter of the file. */
static bool starts(const char *const line[3])
{
    return (rs_text_after(line[0], "TEFF") != NULL || rs_text_after(line[0], "EFF") != NULL) &&
           strstr(line[0], "GRAVITY") != NULL &&
           (strstr(line[1], "TITLE") != NULL || strstr(line[2], "OPACITY") != NULL);
}

static void read_after(const char *line, const char *word, double *value)
{
    const char *const at = strstr(line, word);
    if (at != NULL)
        rs_number_fields(at + strlen(word), value, 1, NULL);
}

/* A negative abundance is a logarithm. */
static void read_abundances(const char *line, mixture *mix)
{
    read_after(line, "SCALE", &mix->scale);
    const char *at = strstr(line, "CHANGE");
    if (at == NULL)
        return;
    at += strlen("CHANGE");
    for (double pair[2]; rs_number_fields(at, pair, 2, &at) == 2;)
        if (pair[0] >= 1 && pair[0] <= ELEMENTS)
            mix->fraction[(int)pair[0]] = pair[1] < 0 ? pow(10, pair[1]) : pair[1];
}

static rs_status read_keywords(rs_foreign *model, mixture *mix, size_t *depths, rs_error *err)
{
    char *line = NULL;
    double logg = NAN, count = NAN;
    RS_TRY(rs_foreign_line(model, &line, err));
    read_after(line, "EFF", &model->teff);
    read_after(line, "GRAVITY", &logg);
    model->g = pow(10, logg);
    while (rs_text_after(line, "READ DECK") == NULL) {
        RS_TRY(rs_foreign_line(model, &line, err));
        if (rs_text_after(line, "ABUNDANCE") != NULL)
            read_abundances(line, mix);
    }
    read_after(line, strstr(line, "DECK6") != NULL ? "DECK6" : "DECK", &count);
    return rs_foreign_count(model, count, depths, err);
}

/* In atomic mass units. The weights of the metals follow the valley of stability, to 2% for those
 * that matter. */
static double weigh(const mixture *mix, rs_foreign *model)
{
    const double hydrogen = RS_HYDROGEN_WEIGHT * mix->fraction[1];
    double metals = 0;
    for (int z = 3; z <= ELEMENTS; z++)
        metals += mix->scale * mix->fraction[z] * (2 * z + z * z / 170.0);
    const double weight = hydrogen + RS_HELIUM_WEIGHT * mix->fraction[2] + metals;
    model->hydrogen = hydrogen / weight;
    model->metals = metals / weight;
    return weight;
}

/* n(H2) / n(H)^2 in cm3, for a rigid rotor that vibrates harmonically. */
static double molecule_constant(double t)
{
    const double binding = 51966, rotation = 85.35, vibration = 5987; /* in kelvin */
    const double mass = RS_HYDROGEN_WEIGHT * RS_ATOMIC_MASS;
    const double volume = pow(RS_PLANCK * RS_PLANCK / (RS_PI * mass * RS_BOLTZMANN * t), 1.5);
    return volume / 4 * t / (2 * rotation) / -expm1(-vibration / t) * exp(fmin(binding / t, 300));
}

/* Nuclei per cm3 among `heavy` atoms, ions and molecules of H2. With x of the nuclei free hydrogen
 * atoms and h of them hydrogen, (h - x) / 2 = K n x^2 and n = heavy / (1 - (h - x) / 2). */
static double count_nuclei(double heavy, double t, double h)
{
    const double a = molecule_constant(t) * heavy + 0.25, b = (1 - h) / 2, c = h * (2 - h) / 4;
    const double x = 2 * c / (b + sqrt(b * b + 4 * a * c));
    return c > 0 ? heavy / (1 - (h - x) / 2) : heavy;
}

static rs_status read_model(rs_foreign *model, rs_error *err)
{
    mixture mix = {.scale = 1, .fraction = {[1] = 0.92, [2] = 0.078}};
    size_t depths = 0;
    RS_TRY(read_keywords(model, &mix, &depths, err));
    const double weight = weigh(&mix, model);
    while (model->count < depths) {
        double x[COLUMNS], *v = NULL;
        RS_TRY(rs_foreign_row(model, x, COLUMNS, COLUMNS, err));
        RS_TRY(rs_foreign_add(model, &v, err));
        const double heavy = x[P_GAS] / (RS_BOLTZMANN * x[T]) - x[ELECTRONS];
        v[RS_F_RHO] = weight * RS_ATOMIC_MASS * count_nuclei(heavy, x[T], mix.fraction[1]);
        v[RS_F_COLUMN_MASS] = x[RHOX];
        v[RS_F_T] = x[T];
        v[RS_F_P_GAS] = x[P_GAS];
        v[RS_F_KAPPA] = x[KAPPA];
    }
    return rs_foreign_note(model, err,
                           "rho derived from p, T and the electron density, with %.4g u a nucleus "
                           "and no molecule but H2",
                           weight);
}

const rs_foreign_format rs_atlas_format = {"an ATLAS atmosphere", starts, read_model};
