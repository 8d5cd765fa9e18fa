#include "average/magnetic.h"

#include "base/constants.h"
#include "physics/thermal_light.h"

#include <math.h>

void rs_magnetic_means(const rs_physics *physics, double *const f[RS_BZ + 1], size_t count,
                       rs_plane_means *means)
{
    rs_plane_means sum = {0};
    for (size_t i = 0; i < count; i++) {
        const double bx = f[RS_BX][i], by = f[RS_BY][i], bz = f[RS_BZ][i];
        const double ux = f[RS_UX][i], uy = f[RS_UY][i], uz = f[RS_UZ][i];
        sum.of[RS_MEAN_BX] += bx;
        sum.of[RS_MEAN_BY] += by;
        sum.of[RS_MEAN_BZ] += bz;
        sum.of[RS_MEAN_B2] += bx * bx + by * by + bz * bz;
        sum.of[RS_MEAN_BZ2] += bz * bz;
        sum.of[RS_MEAN_POYNTING] +=
            (uz * (bx * bx + by * by) - bz * (ux * bx + uy * by)) / (4 * RS_PI);
        sum.of[RS_MEAN_MAXWELL] -= bx * by / (4 * RS_PI);
        sum.of[RS_MEAN_REYNOLDS] += exp(f[RS_LNRHO][i]) * ux * uy;
        sum.of[RS_MEAN_ALPHA_P] +=
            rs_physics_alpha_pressure(physics, 0, rs_physics_p_rad(physics, exp(f[RS_LNT][i])));
    }
    for (int q = 0; q < RS_MEANS; q++)
        means->of[q] += sum.of[q] / (double)count;
    means->of[RS_MEAN_ALPHA_P] += means->of[RS_MEAN_P];
    means->of[RS_MEAN_VISCOUS] += physics->shear * physics->omega *
                                  (means->of[RS_MEAN_MAXWELL] + means->of[RS_MEAN_REYNOLDS]);
}
