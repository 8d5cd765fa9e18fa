#include "opacity/spectral/classes.h"

#include "base/constants.h"

#include <stdlib.h>
#include <string.h>

enum { LAYERS = RS_REFERENCE_LAYERS };

/* The edges of the classes: in -ln of the Rosseland depth at a quantile's own tau = 1, and in
 * h nu / k T at the photosphere. */
static const double DEPTH_EDGES[RS_DEPTH_CLASSES - 1] = {
    -1.2, -0.7, -0.35, 0, 0.35, 0.7, 1.2, 1.8, 2.5, 3.3, 4.2, 5.2, 6.3, 7.5, 9};
static const double COLOUR_EDGES[RS_COLOUR_CLASSES - 1] = {1.3, 2, 2.8, 3.7, 4.8, 6, 7.5, 9.5, 13};

/* How much cooler each trial model is above tau = 0.1, and the weight of its errors. */
static const struct {
    double cooling, weight;
} TRIALS[RS_TRIAL_MODELS] = {{.cooling = 0, .weight = 1}, {.cooling = 0.1, .weight = 0.5}};

/* The two ways to do without coherent scattering. */
enum { LEFT_OUT, ABSORBING, FORMS };

typedef struct {
    double t, tau;
    double mass; /* as the bands' table takes it, from the pressure */
    rs_opacity_means means;
    rs_mean_weights weights[RS_FREQUENCIES_MAX];
    rs_spectrum spectrum;
} trial_layer;

typedef struct {
    rs_frequencies frequencies;
    size_t first, end; /* the intervals that count */
    trial_layer models[RS_TRIAL_MODELS][LAYERS];
} survey;

/* The mass of the cell round a layer. */
static double cell_mass(const double *mass, size_t l)
{
    return ((l + 1 < LAYERS ? mass[l + 1] : mass[l]) - (l > 0 ? mass[l - 1] : -mass[0])) / 2;
}

/* Feautrier's equation on two streams (Rybicki & Hummer 1991), for gas that scatters coherently
 * what it does not absorb. The flux is that through the top of each cell. */
static void transfer(const double *mass, const double *kappa, const double *absorption,
                     const double *source, double *flux, double *heating)
{
    double r[LAYERS], q[LAYERS], resistance = 1, offset = -source[0];
    for (size_t l = 0; l < LAYERS; l++) {
        heating[l] = sqrt(3) * absorption[l] * cell_mass(mass, l);
        const double kept = 1 / (1 + heating[l] * resistance);
        r[l] = resistance * kept;
        q[l] = offset * kept;
        if (l + 1 < LAYERS) {
            resistance = r[l] + sqrt(0.75) * (kappa[l] + kappa[l + 1]) * (mass[l + 1] - mass[l]);
            offset = q[l] + source[l] - source[l + 1];
        }
    }
    double below = -q[LAYERS - 1] / r[LAYERS - 1]; /* J = B at the bottom */
    for (size_t l = LAYERS; l-- > 0;) {
        heating[l] *= q[l] + r[l] * below;
        flux[l] = below -= heating[l];
    }
}

static void take_layer(rs_extinction *gas, const survey *all, double lnrho, double lnt,
                       double gravity, trial_layer *out)
{
    rs_extinction_prepare(gas, lnt, all->first, all->end);
    out->spectrum = *rs_extinction_at(gas, lnrho);
    out->t = exp(lnt);
    out->mass = rs_extinction_pressure(gas) / gravity;
    out->means = rs_extinction_means(gas, &out->spectrum);
    memcpy(out->weights, rs_extinction_weights(gas), sizeof out->weights);
}

/* The optical depth at each layer. */
static void integrate(const double *mass, const double *kappa, double *tau)
{
    tau[0] = kappa[0] * mass[0];
    for (size_t l = 1; l < LAYERS; l++)
        tau[l] = tau[l - 1] + sqrt(kappa[l - 1] * kappa[l]) * (mass[l] - mass[l - 1]);
}

static void take_models(rs_extinction *gas, const rs_reference *reference, const double *mass,
                        survey *all)
{
    double coldest = INFINITY, hottest = 0, lnt[LAYERS], kappa[LAYERS], tau[LAYERS];
    for (size_t l = 0; l < LAYERS; l++) {
        lnt[l] =
            M_LN10 * fmin(fmax(reference->layers[l].t, RS_CONTINUUM_COLDEST), RS_CONTINUUM_HOTTEST);
        coldest = fmin(coldest, lnt[l]);
        hottest = fmax(hottest, lnt[l]);
    }
    all->first = rs_frequencies_below(&all->frequencies, 0.1, coldest);
    all->end = rs_frequencies_below(&all->frequencies, 27, hottest);
    for (size_t l = 0; l < LAYERS; l++) {
        take_layer(gas, all, M_LN10 * reference->layers[l].rho, lnt[l], reference->gravity,
                   &all->models[0][l]);
        kappa[l] = all->models[0][l].means.rosseland;
    }
    integrate(mass, kappa, tau);
    for (size_t m = 0; m < RS_TRIAL_MODELS; m++)
        for (size_t l = 0; l < LAYERS; l++) {
            const double change = log1p(-TRIALS[m].cooling / (1 + 10 * tau[l]));
            if (m > 0)
                take_layer(gas, all, M_LN10 * reference->layers[l].rho - change, lnt[l] + change,
                           reference->gravity, &all->models[m][l]);
            all->models[m][l].tau = tau[l];
        }
}

static double extinction_in(const trial_layer *at, size_t i, size_t q)
{
    return at->spectrum.absorption[i] + at->spectrum.scattering[i] + at->spectrum.lines[i][q];
}

static unsigned char class_of(const double *edges, size_t count, double value)
{
    unsigned char n = 0;
    while (n < count && edges[n] < value)
        n++;
    return n;
}

/* Beyond the model's ends, the quantile's depth is taken to keep its ratio to the Rosseland one. */
static unsigned char depth_class(const trial_layer *model, const double *mass, size_t i, size_t q)
{
    double kappa[LAYERS], tau[LAYERS];
    for (size_t l = 0; l < LAYERS; l++)
        kappa[l] = extinction_in(&model[l], i, q);
    integrate(mass, kappa, tau);
    size_t l = 0;
    while (l + 1 < LAYERS && tau[l] < 1)
        l++;
    const double slope =
        l > 0 && tau[l] >= 1 ? log(model[l].tau / model[l - 1].tau) / log(tau[l] / tau[l - 1]) : 1;
    return class_of(DEPTH_EDGES, RS_LENGTH(DEPTH_EDGES), slope * log(tau[l]) - log(model[l].tau));
}

/* Sums over all the quantiles of a model. */
typedef struct {
    double response[LAYERS]; /* the rise of each layer's cooling with ln T */
    double flux[FORMS][LAYERS], heating[FORMS][LAYERS]; /* errors, against coherent scattering */
} totals;

/* Adds a quantile to its class, and to the totals. */
static void add_quantile(const rs_classes *classes, const trial_layer *model, size_t i, size_t q,
                         rs_layer_sums *sums, totals *total)
{
    double kappa[LAYERS], absorption[LAYERS], source[LAYERS], flux[LAYERS], heating[LAYERS];
    double lessened[LAYERS];
    const double part = rs_quantile_weights[q];
    const rs_band_scattering parts = classes->scattering;
    for (size_t l = 0; l < LAYERS; l++) {
        const trial_layer *const at = &model[l];
        const double scattering = at->spectrum.scattering[i];
        const double planck = part * (at->t * at->t) * (at->t * at->t);
        kappa[l] = extinction_in(at, i, q);
        absorption[l] = kappa[l] - (parts.coherent + parts.left_out) * scattering;
        source[l] = planck * at->weights[i].planck;
        const rs_band_terms terms =
            rs_band_terms_of(kappa[l], parts.left_out * scattering, at->mass, at->weights[i]);
        lessened[l] = terms.escaping > 0 ? terms.emitted / terms.escaping : kappa[l];
        sums[l].source += source[l];
        sums[l].escaping += part * terms.escaping;
        sums[l].emitted += part * terms.emitted;
        sums[l].scattered += part * terms.escaping * parts.coherent * scattering;
        total->response[l] += 4 * planck * at->weights[i].rosseland * absorption[l] /
                              (1 + kappa[l] * classes->mass[l] * (1 / RS_THIN));
    }
    transfer(classes->mass, kappa, absorption, source, flux, heating);
    for (size_t l = 0; l < LAYERS; l++) {
        sums[l].flux += flux[l];
        sums[l].heating += heating[l];
    }
    for (int form = 0; parts.left_out > 0 && form < FORMS; form++) {
        const double *const rough = form == LEFT_OUT ? lessened : kappa;
        double rough_flux[LAYERS], rough_heating[LAYERS];
        transfer(classes->mass, rough, rough, source, rough_flux, rough_heating);
        for (size_t l = 0; l < LAYERS; l++) {
            total->flux[form][l] += rough_flux[l] - flux[l];
            total->heating[form][l] += rough_heating[l] - heating[l];
        }
    }
}

/* T counts from the photosphere up, and less and less above tau = 0.01; the flux counts under that.
 * Each then counts in about half of the layers. Adds the mean square error of each form to
 * `squares`. */
static void add_model(const survey *all, size_t m, rs_classes *classes, double squares[FORMS])
{
    totals total = {0};
    double emergent = 0;
    for (size_t i = all->first; i < all->end; i++)
        for (size_t q = 0; q < RS_QUANTILES; q++)
            add_quantile(classes, all->models[m], i, q,
                         classes->sums[classes->depth[i][q]][classes->colour[i]].in[m], &total);
    for (size_t d = 0; d < RS_DEPTH_CLASSES; d++)
        for (size_t c = 0; c < RS_COLOUR_CLASSES; c++)
            emergent += classes->sums[d][c].in[m][0].flux;
    const double weight = TRIALS[m].weight * sqrt(2.0 / LAYERS);
    for (size_t l = 0; l < LAYERS; l++) {
        const double tau = all->models[m][l].tau;
        const double cooling = sqrt(3) * total.response[l] * cell_mass(classes->mass, l);
        classes->per_flux[m][l] = tau > 0.01 ? weight / emergent : 0;
        classes->per_heating[m][l] =
            tau < 0.4 && cooling > 0 ? weight * fmin(pow(100 * tau, 0.25), 1) / cooling : 0;
        for (int form = 0; form < FORMS; form++)
            squares[form] += pow(total.flux[form][l] * classes->per_flux[m][l], 2) +
                             pow(total.heating[form][l] * classes->per_heating[m][l], 2);
    }
}

static void add_models(const survey *all, rs_band_scattering scattering, rs_classes *classes,
                       double squares[FORMS])
{
    memset(classes->sums, 0, sizeof classes->sums);
    classes->scattering = scattering;
    for (size_t m = 0; m < RS_TRIAL_MODELS; m++)
        add_model(all, m, classes, squares);
}

/* Unless it is asked for, scattering is left out, which costs a run nothing. Where that matters and
 * absorbing would err less, it absorbs if that will do, and is otherwise coherent. The errors are
 * those of the quantiles themselves, so the choice does not depend on the count of bands. */
static void choose_scattering(const survey *all, double asked, rs_classes *classes)
{
    const double allowed = RS_BAND_TOLERANCE * RS_BAND_TOLERANCE;
    double squares[FORMS] = {0};
    if (isnan(asked)) {
        add_models(all, (rs_band_scattering){.left_out = 1}, classes, squares);
        if (squares[LEFT_OUT] <= fmax(squares[ABSORBING], allowed))
            return;
    }
    const double coherent = isnan(asked) ? squares[ABSORBING] > allowed : asked;
    add_models(all, (rs_band_scattering){.coherent = coherent}, classes, squares);
}

/* Intervals that do not count in the model go with the nearest that do. */
static void classify(const survey *all, rs_classes *classes)
{
    const trial_layer *surface = all->models[0];
    while (surface->tau < 0.7 && surface + 1 < all->models[0] + LAYERS)
        surface++;
    for (size_t i = all->first; i < all->end; i++)
        for (size_t q = 0; q < RS_QUANTILES; q++)
            classes->depth[i][q] = depth_class(all->models[0], classes->mass, i, q);
    for (size_t i = 0; i < all->frequencies.count; i++) {
        const size_t nearest = i < all->first ? all->first : i < all->end ? i : all->end - 1;
        memmove(classes->depth[i], classes->depth[nearest], RS_QUANTILES);
        classes->colour[i] = class_of(COLOUR_EDGES, RS_LENGTH(COLOUR_EDGES),
                                      RS_KELVIN_CM * all->frequencies.wavenumber[i] / surface->t);
    }
}

rs_status rs_classes_find(const rs_physics *physics, const rs_reference *reference,
                          rs_classes *classes, rs_error *err)
{
    survey *const all = calloc(1, sizeof *all);
    if (all == NULL)
        return RS_NO_MEMORY(err);
    rs_frequencies_fill(&all->frequencies);
    rs_extinction *gas = NULL;
    const rs_status status = rs_extinction_create(rs_physics_composition(physics), physics->lines,
                                                  &all->frequencies, &gas, err);
    if (status == RS_OK) {
        for (size_t l = 0; l < LAYERS; l++)
            classes->mass[l] = pow(10, reference->layers[l].mass);
        take_models(gas, reference, classes->mass, all);
        classify(all, classes);
        choose_scattering(all, physics->scattering, classes);
    }
    rs_extinction_free(gas);
    free(all);
    return status;
}

void rs_class_sums_add(rs_class_sums *sum, const rs_class_sums *more)
{
    for (size_t m = 0; m < RS_TRIAL_MODELS; m++)
        for (size_t l = 0; l < LAYERS; l++) {
            sum->in[m][l].source += more->in[m][l].source;
            sum->in[m][l].escaping += more->in[m][l].escaping;
            sum->in[m][l].emitted += more->in[m][l].emitted;
            sum->in[m][l].scattered += more->in[m][l].scattered;
            sum->in[m][l].flux += more->in[m][l].flux;
            sum->in[m][l].heating += more->in[m][l].heating;
        }
}

double rs_classes_error(const rs_classes *classes, const rs_class_sums *band)
{
    double squares = 0;
    for (size_t m = 0; m < RS_TRIAL_MODELS; m++) {
        const rs_layer_sums *const exact = band->in[m];
        double kappa[LAYERS], absorption[LAYERS], source[LAYERS], flux[LAYERS], heating[LAYERS];
        for (size_t l = 0; l < LAYERS; l++) {
            const double per = exact[l].escaping > 0 ? 1 / exact[l].escaping : 0;
            kappa[l] = per > 0 ? exact[l].emitted * per : 1;
            absorption[l] = kappa[l] - exact[l].scattered * per;
            source[l] = exact[l].source;
        }
        transfer(classes->mass, kappa, absorption, source, flux, heating);
        for (size_t l = 0; l < LAYERS; l++) {
            const double in_flux = (flux[l] - exact[l].flux) * classes->per_flux[m][l];
            const double in_t = (heating[l] - exact[l].heating) * classes->per_heating[m][l];
            squares += in_flux * in_flux + in_t * in_t;
        }
    }
    return squares;
}
