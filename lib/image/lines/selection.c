#include "image/lines/selection.h"

#include "base/text.h"
#include "opacity/spectrum.h"

#include <stdio.h>
#include <string.h>

/* No wing is followed further than this part of its wavelength. */
static const double FURTHEST = 0.03;

enum { NAMED = 4, SPECIES_NAMED = 12 };

void rs_line_names_add(rs_line_names *names, const rs_spectral_line *line)
{
    const double vacuum = 1 / line->wavenumber, air = rs_air_from_vacuum(vacuum);
    char species[RS_SPECIES_NAME_MAX], *const more = strstr(names->text, " and ");
    rs_species_name(line->species, species);
    if (more != NULL)
        *more = '\0';
    if (++names->count > NAMED)
        rs_text_append(names->text, sizeof names->text, " ", "and %zu more", names->count - NAMED);
    else
        rs_text_append(names->text, sizeof names->text, ", ", "%s %.3f A in %s", species,
                       air / RS_ANGSTROM, air < vacuum ? "air" : "vacuum");
}

static const char *name_of(const rs_synthesis_request *request)
{
    return *request->lines != '\0' ? request->lines : "the built-in list";
}

static bool is_near(const rs_synthesis_request *request, double wavelength)
{
    const rs_list *const range = &request->wavelengths;
    return range->count == 0 || (wavelength > range->values[0] * (1 - FURTHEST) &&
                                 wavelength < range->values[range->count - 1] * (1 + FURTHEST));
}

/* Hydrogen's lines have the linear Stark effect, and so no Voigt profile. An element without a
 * stable isotope needs an abundance to be given. */
static bool is_known(const rs_synthesis_request *request, rs_line_species species)
{
    rs_line_carrier carrier;
    const int z = species.formula;
    return z != RS_Z_H && rs_line_carrier_find(species, &carrier) &&
           (carrier.is_molecule || isfinite(rs_elements[z].abundance) ||
            !isnan(request->abundances.of[z]));
}

typedef struct {
    rs_line_species seen[SPECIES_NAMED];
    size_t count;
    char text[(SPECIES_NAMED + 1) * (RS_SPECIES_NAME_MAX + 2)];
} unknown_species;

static void add_unknown(unknown_species *unknown, rs_line_species species)
{
    for (size_t i = 0; i < unknown->count; i++)
        if (i == SPECIES_NAMED || (unknown->seen[i].formula == species.formula &&
                                   unknown->seen[i].charge == species.charge))
            return;
    char name[RS_SPECIES_NAME_MAX] = "and others";
    if (unknown->count < SPECIES_NAMED)
        rs_species_name(unknown->seen[unknown->count] = species, name);
    unknown->count++;
    rs_text_append(unknown->text, sizeof unknown->text, ", ", "%s", name);
}

static rs_status keep_known(const rs_synthesis_request *request, rs_line_list *list, rs_error *err)
{
    static const char known[] = "only the atoms and first two ions of stable elements from helium "
                                "on, and the gas's diatomic molecules, are computed";
    unknown_species unknown = {0};
    rs_line_names outside = {0};
    size_t kept = 0;
    bool broken = false; /* the start of the blend at hand has been left out */
    for (size_t l = 0; l < list->count; l++) {
        rs_spectral_line line = list->lines[l];
        const double wavelength = 1 / line.wavenumber;
        line.joined = line.joined && !broken;
        broken = !line.joined;
        if (!is_near(request, wavelength))
            continue;
        if (!is_known(request, line.species)) {
            add_unknown(&unknown, line.species);
        } else if (wavelength < RS_SPECTRUM_SHORTEST * (1 + FURTHEST) ||
                   wavelength > RS_SPECTRUM_LONGEST * (1 - FURTHEST)) {
            rs_line_names_add(&outside, &line);
        } else {
            rs_line_complete_damping(&line);
            list->lines[kept++] = line;
            broken = false;
        }
    }
    list->count = kept;
    char why[RS_MESSAGE_MAX] = "";
    if (unknown.count > 0)
        rs_text_append(why, sizeof why, "", "the lines of %s, since %s", unknown.text, known);
    if (outside.count > 0)
        rs_text_append(why, sizeof why, "; and ", "%s, beyond the continuum's %g nm to %g um",
                       outside.text, 1e7 * RS_SPECTRUM_SHORTEST, 1e4 * RS_SPECTRUM_LONGEST);
    if (kept == 0 && *why == '\0')
        return RS_FAIL(err, "%s: no line lies near the wavelengths asked for", name_of(request));
    if (kept == 0)
        return RS_FAIL(err, "%s: nothing is left without %s", name_of(request), why);
    if (*why != '\0')
        rs_warn(err, "%s: leaving out %s", name_of(request), why);
    return RS_OK;
}

/* Those of --ew go to the lines in the range, in the order of the file. */
static rs_status choose_widths(const rs_synthesis_request *request, rs_line_list *list,
                               rs_error *err)
{
    const rs_list *const given = &request->ew;
    size_t wanted = 0, measured = 0, of_flux = 0;
    for (rs_spectral_line *line = list->lines; line < list->lines + list->count; line++) {
        if (line->joined || !rs_synthesis_wants(request, 1 / line->wavenumber)) {
            line->ew = 0;
            continue;
        }
        if (given->count > 0)
            line->ew = wanted < given->count ? (float)given->values[wanted] : 0;
        else if (request->integrate && line->flux_ew > 0)
            line->ew = line->flux_ew;
        wanted++;
        measured += line->ew > 0;
        of_flux += line->flux_ew > 0;
    }
    if (given->count > 0 && given->count != wanted)
        return RS_USAGE(err,
                        "--ew needs a width for each line of %s, which makes %zu and not %zu; "
                        "0 passes over a line",
                        name_of(request), wanted, given->count);
    if (measured == 0 && of_flux > 0 && given->count == 0)
        return RS_USAGE(err, "%s: flux_ew is the width in the whole star's light; drop --cos",
                        name_of(request));
    if (measured == 0)
        return RS_FAIL(err,
                       "%s: no line has an observed equivalent width; give --ew, or a column ew in "
                       "mA",
                       name_of(request));
    return RS_OK;
}

rs_status rs_lines_select(const rs_synthesis_request *request, rs_line_list *list, rs_error *err)
{
    *list = (rs_line_list){0};
    RS_TRY(*request->lines != '\0' ? rs_line_list_read(request->lines, list, err)
                                   : rs_line_list_built_in(list, err));
    if (request->find_abundance)
        RS_TRY(choose_widths(request, list, err));
    RS_TRY(keep_known(request, list, err));
    bool any = !request->summary && !request->bisector;
    for (size_t l = 0; l < list->count && !any; l++)
        any = rs_synthesis_wants(request, 1 / list->lines[l].wavenumber);
    return any ? RS_OK
               : RS_FAIL(err,
                         "%s: no line to measure lies between the least and the greatest "
                         "wavelength asked for",
                         name_of(request));
}
