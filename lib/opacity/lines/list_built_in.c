/* Lines of iron that solar telescopes observe. The cross sections are from the tables of Barklem.
 */
#include "opacity/lines/list_format.h"

#include <stdlib.h>

static const struct {
    double air; /* A */
    int charge;
    float chi, log_gf;
    double sigma, alpha, log_gamma_rad;
} iron[] = {
    {5250.2084, 0, 0.121F, -4.90F, 207, 0.253, 3.32},
    {5576.0881, 0, 3.430F, -1.00F, 854, 0.232, 8.06},
    {6149.2460, 1, 3.889F, -2.69F, 186, 0.269, 8.50},
    {6173.3344, 0, 2.223F, -2.88F, 281, 0.266, 8.31},
};

rs_status rs_line_list_built_in(rs_line_list *list, rs_error *err)
{
    *list = (rs_line_list){.lines = calloc(RS_LENGTH(iron), sizeof *list->lines)};
    if (list->lines == NULL)
        return RS_NO_MEMORY(err);
    for (size_t i = 0; i < RS_LENGTH(iron); i++) {
        rs_spectral_line *const line = &list->lines[list->count++];
        *line = (rs_spectral_line){.wavenumber = 1 / rs_vacuum_from_air(iron[i].air * RS_ANGSTROM),
                                   .species = {.formula = 26, .charge = iron[i].charge},
                                   .chi = iron[i].chi,
                                   .log_gf = iron[i].log_gf};
        rs_line_set_damping(line, iron[i].log_gamma_rad, 0, 0);
        rs_line_set_cross_section(line, iron[i].sigma, iron[i].alpha);
    }
    return RS_OK;
}
