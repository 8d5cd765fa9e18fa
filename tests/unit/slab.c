/* Scattering in the slab of a static model, against exact solutions. */
#include "model/slab.h"
#include "check.h"

#include <math.h>

enum { ROWS = 400 };

/* A deep isothermal slab with B = 1 has S = sqrt(epsilon) at its surface, on any rays (Mihalas
 * 1978, section 6-1), and S = B deep down. */
static void surface_law(long rays, double epsilon)
{
    const rs_physics physics = {.rays = rays, .angles = RS_UNSET};
    rs_angles angles;
    rs_arena arena = {0};
    rs_slab_problem slab;
    rs_error err = {0};
    if (!CHECK(rs_angles_choose(&physics, 1, &angles, &err) == RS_OK) ||
        !CHECK(rs_slab_create(ROWS, &angles, &arena, &slab)))
        return;
    double tau[ROWS];
    for (int k = 0; k < ROWS; k++)
        tau[k] = 1e-3 * expm1(log(2e4 / sqrt(epsilon)) * (ROWS - 1 - k) / (ROWS - 1));
    for (int k = 0; k < ROWS; k++) {
        const double below = k > 0 ? tau[k - 1] - tau[k] : 0;
        const double above = k + 1 < ROWS ? tau[k] - tau[k + 1] : 0;
        slab.rows[k] = (rs_slab_row){
            .depth = below, .thickness = (below + above) / 2, .epsilon = epsilon, .b = 1};
    }
    for (int p = 0; p < angles.count; p++)
        slab.ends[RS_TOP][p].open = 1;
    rs_slab_solve(&slab);
    CHECK(fabs(slab.rows[ROWS - 1].s / sqrt(epsilon) - 1) < 1e-3);
    CHECK(fabs(slab.rows[0].s - 1) < 1e-6);
    rs_arena_free(&arena);
}

int main(void)
{
    for (int power = 0; power <= 8; power += 2)
        for (long rays = 2; rays <= 14; rays += 4)
            surface_law(rays, pow(10, -power));
    return check_result();
}
