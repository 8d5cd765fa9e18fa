/* Lists of spectral lines, in any format of radstep-lines(5), recognised by content. */
#ifndef RS_OPACITY_LINES_LIST_H
#define RS_OPACITY_LINES_LIST_H

#include "base/error.h"

/* `formula` is MOOG's: the atomic numbers in rising order, two digits each. Iron is 26, CN 607 and
 * water 10108. */
typedef struct {
    int formula;
    int charge; /* 0 for a neutral */
} rs_line_species;

static inline bool rs_species_is_atom(rs_line_species species)
{
    return species.formula < 100;
}

/* From MOOG's code, such as 26.1, 56.1137 or 607.01214; false if it is none. The share is log10 of
 * that of its isotopes. */
bool rs_species_from_code(double code, rs_line_species *species, double *log_share);

enum { RS_SPECIES_NAME_MAX = 24 };

/* "Fe II", "CN" or "H2O". */
void rs_species_name(rs_line_species species, char name[RS_SPECIES_NAME_MAX]);

/* A damping constant that the list does not give is 0. The gammas are full widths, in rad/s. */
typedef struct {
    double wavenumber; /* in vacuum, in 1/cm */
    rs_line_species species;
    float chi;         /* of the lower level, in eV */
    float log_gf;      /* times the shares of its isotope and of its hyperfine component */
    float gamma_rad;   /* natural */
    float gamma_stark; /* for one electron in a cm3, at 1e4 K */
    float gamma_waals; /* for one hydrogen atom in a cm3, at 1e4 K; also set from the next two */
    float sigma;       /* Anstee, Barklem and O'Mara's cross section at 10 km/s, in Bohr radii^2 */
    float alpha;       /* it goes as velocity^-alpha */
    float ew, flux_ew; /* observed equivalent widths in cm, the second of the whole star; or 0 */
    bool joined;       /* to the line before it, as a part of one blend */
} rs_spectral_line;

typedef struct {
    rs_spectral_line *lines; /* in the order of the file */
    size_t count;            /* at least 1 */
} rs_line_list;

/* A failure names the file, the line and the cause, and leaves nothing to free. */
rs_status rs_line_list_read(const char *path, rs_line_list *list, rs_error *err);

/* A few well-known lines of iron. */
rs_status rs_line_list_built_in(rs_line_list *list, rs_error *err);
void rs_line_list_free(rs_line_list *list);

#define RS_ANGSTROM 1e-8

/* Wavelengths in cm. By convention one below 200 nm is in vacuum, and these leave it as it is. */
double rs_vacuum_from_air(double wavelength);
double rs_air_from_vacuum(double wavelength);

#endif
