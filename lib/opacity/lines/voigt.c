#include "opacity/lines/voigt.h"

#include <cerf.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

static rs_voigt_table table;

double rs_voigt(double a, double x)
{
    return re_w_of_z(x, a);
}

/* The last row and column stand for infinity. A Gaussian's far tail is cut before it would be a
 * subnormal float. */
static void fill_nodes(int row, double nodes[RS_VOIGT_COLUMNS + 1])
{
    const double sine = fmin((double)row / RS_VOIGT_ROWS, 1 - 1e-9), w = 1 / sqrt(1 - sine * sine);
    for (int column = 0; column <= RS_VOIGT_COLUMNS; column++) {
        const double r = fmax(1 - (double)column / RS_VOIGT_COLUMNS, 1e-6) / 2;
        const double g = rs_voigt(sine * w, (1 / r - 2) * w) * w / (r * r);
        nodes[column] = g > 1e-25 ? g : 0;
    }
}

static void fill(void)
{
    double low[RS_VOIGT_COLUMNS + 1], high[RS_VOIGT_COLUMNS + 1];
    fill_nodes(0, high);
    for (int row = 0; row < RS_VOIGT_ROWS; row++) {
        memcpy(low, high, sizeof low);
        fill_nodes(row + 1, high);
        for (int i = 0; i <= RS_VOIGT_COLUMNS; i++) {
            const int next = i < RS_VOIGT_COLUMNS ? i + 1 : i;
            float *const cell = table.cells[row][i];
            cell[0] = (float)low[i];
            cell[1] = (float)(low[next] - low[i]);
            cell[2] = (float)(high[i] - low[i]);
            cell[3] = (float)(high[next] - high[i] - low[next] + low[i]);
        }
    }
}

const rs_voigt_table *rs_voigt_tabulated(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, fill);
    return &table;
}
