#include "hydro/tally.h"

#include "mesh/sums.h"

_Static_assert((int)RS_TALLIES <= (int)RS_PARTIALS, "a strip has room for its tallies");

const double *rs_fluid_tally(const rs_fluid *fluid)
{
    const rs_cells *const cells = &fluid->cells;
    const size_t count = (size_t)(RS_TALLIES * cells->total);
    rs_mesh_share_planes(&cells->mesh, 0, cells->nz,
                         RS_REAL_PICK(rs_tally, cells->precision)->plane, fluid);
    rs_sums_by_plane(cells, (rs_sums_kind){.count = RS_TALLIES, .added = RS_TALLY_SUMS},
                     fluid->tallies);
    for (size_t n = 0; n < count; n++)
        fluid->tallies[n] /= n % RS_TALLIES < RS_TALLY_SUMS ? rs_cells_area(cells) : 1;
    return fluid->tallies;
}
