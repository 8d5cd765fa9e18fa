/* The Voigt function H(a, x), whose area is sqrt(pi). */
#ifndef RS_OPACITY_LINES_VOIGT_H
#define RS_OPACITY_LINES_VOIGT_H

#define RS_SQRT_PI 1.7724538509055160

double rs_voigt(double a, double x);

enum { RS_VOIGT_ROWS = 64, RS_VOIGT_COLUMNS = 512 };

/* With w = sqrt(1 + a^2) and r = 1 / (2 + |x| / w), the function G = H w / r^2 is smooth and
 * bounded on the unit square of a / w, for the rows, and 1 - 2 r, for the columns. So one table
 * holds every damping and the wings to infinity. A cell has the coefficients of G = c0 + c1 s + (c2
 * + c3 s) t, for the fractions s along the row and t across it. */
typedef struct {
    float cells[RS_VOIGT_ROWS][RS_VOIGT_COLUMNS + 1][4];
} rs_voigt_table;

/* Fills it at the first call. Thread-safe. */
const rs_voigt_table *rs_voigt_tabulated(void);

#endif
