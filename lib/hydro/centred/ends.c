#include "hydro/centred/ends.h"

#include "base/constants.h"
#include "grid/comm.h"

#include <math.h>

/* S+F acts through what is left of the entering ray after one cell. In cells thicker than this the
 * extrapolated ghost takes over, and the temperature of the wall runs away. */
#define THICKEST_FOR_ENTRY 1.0

static const char *const held_keys[2] = {"held-bottom", "held-top"};

rs_status rs_flow_record(const rs_flow *flow, rs_header *header, rs_error *err)
{
    rs_flow_forget(header);
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        if (flow->radiation && flow->gas.physics.ray_bc[side] == RS_RAY_HOLD)
            RS_TRY(rs_header_set_number(header, held_keys[side], flow->held[side], err));
    return RS_OK;
}

void rs_flow_forget(rs_header *header)
{
    rs_header_remove(header, held_keys[RS_BOTTOM]);
    rs_header_remove(header, held_keys[RS_TOP]);
}

/* The mean source function in the ghost planes, unless an earlier run has recorded it. */
static rs_status start_holding(rs_flow *flow, const rs_state *state, rs_error *err)
{
    const rs_mesh *const mesh = &flow->gas.mesh;
    const double share = 1 / (double)(mesh->box.n[RS_X] * mesh->box.n[RS_Y]);
    for (int side = RS_BOTTOM; side <= RS_TOP; side++) {
        const bool own = rs_mesh_end(mesh, side);
        const ptrdiff_t k = side == RS_BOTTOM ? -1 : mesh->n[RS_Z];
        for (ptrdiff_t j = 0; own && j < mesh->n[RS_Y]; j++) {
            double row = 0;
            for (ptrdiff_t i = 0; i < mesh->n[RS_X]; i++)
                row += flow->work[rs_mesh_at(mesh, i, j, k)];
            flow->held[side] += share * row;
        }
    }
    rs_comm_sum(flow->held, 2);
    rs_status status = RS_OK;
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        if (rs_comm_rank() == 0 && !state->edited && status == RS_OK)
            status = rs_header_get_number(&state->header, held_keys[side], &flow->held[side], err);
    rs_comm_broadcast(flow->held, sizeof flow->held, 0);
    rs_transfer_hold(flow->transfer, flow->held);
    return rs_comm_agree(status, err);
}

/* Minus the slope of S in optical depth that carries the flux upwards. */
static double carrying_slope(const rs_flow *flow)
{
    return 3 * flow->gas.physics.flux / (4 * RS_PI);
}

static void impose_flux(const rs_flow *flow, int side)
{
    const rs_mesh *const mesh = &flow->gas.mesh;
    const ptrdiff_t in = side == RS_BOTTOM ? mesh->stride[RS_Z] : -mesh->stride[RS_Z];
    const ptrdiff_t k = side == RS_BOTTOM ? -1 : mesh->n[RS_Z];
    const ptrdiff_t extra = mesh->ranks[RS_Y] > 1;
    const double rise = (side == RS_BOTTOM ? 1 : -1) * carrying_slope(flow) * mesh->box.d[RS_Z];
    for (ptrdiff_t j = -extra; j < mesh->n[RS_Y] + extra; j++) {
        double *const ghost = flow->work + rs_mesh_at(mesh, 0, j, k);
        const double *const root = flow->root_k + rs_mesh_at(mesh, 0, j, k);
        for (ptrdiff_t i = 0; i < mesh->n[RS_X]; i++) {
            const double ratio = root[i] / root[i + 2 * in]; /* of the two cells' depths */
            ghost[i] = ghost[i + in] + ratio * ratio * (ghost[i + 2 * in] - ghost[i + in]) +
                       rise * ratio * root[i + in] * (root[i] + root[i + 2 * in]);
        }
    }
    rs_transfer_pad(flow->transfer, flow->work, k, k + 1);
}

void rs_ends_impose(const rs_flow *flow)
{
    for (int side = RS_BOTTOM; side <= RS_TOP; side++)
        if (flow->gas.physics.ray_bc[side] == RS_RAY_FLUX && rs_mesh_end(&flow->gas.mesh, side))
            impose_flux(flow, side);
}

/* Whether the lowest cells are thick, and radiation carries most of the flux through them. */
static bool needs_imposed_flux(const rs_flow *flow, double *depth)
{
    const rs_mesh *const mesh = &flow->gas.mesh;
    const ptrdiff_t up = mesh->stride[RS_Z];
    const double share = 1 / (double)(mesh->box.n[RS_X] * mesh->box.n[RS_Y]);
    double mean[2] = {0, 0};
    for (ptrdiff_t p = 0; rs_mesh_end(mesh, RS_BOTTOM) && p < mesh->n[RS_X] * mesh->n[RS_Y]; p++) {
        const ptrdiff_t at = rs_mesh_at(mesh, p % mesh->n[RS_X], p / mesh->n[RS_X], 0);
        mean[0] += share * flow->root_k[at] * flow->root_k[at + up] * mesh->box.d[RS_Z];
        mean[1] += share * (flow->work[at] - flow->work[at + up]);
    }
    rs_comm_sum(mean, RS_LENGTH(mean));
    *depth = mean[0];
    return mean[0] > THICKEST_FOR_ENTRY && mean[1] > 0.5 * carrying_slope(flow) * mean[0];
}

rs_status rs_ends_start(rs_flow *flow, const rs_state *state, rs_error *err)
{
    rs_ray_bc *const ends = flow->gas.physics.ray_bc;
    const bool holds = ends[RS_BOTTOM] == RS_RAY_HOLD || ends[RS_TOP] == RS_RAY_HOLD;
    const bool star = ends[RS_BOTTOM] == RS_RAY_PLUS_FLUX && flow->gas.physics.flux > 0;
    if (!flow->radiation || !(holds || star))
        return RS_OK;
    rs_flow_emit(flow);
    bool chosen = rs_comm_rank() == 0 && state->physics.ray_bc[RS_BOTTOM] != RS_RAY_UNSET;
    rs_comm_broadcast(&chosen, sizeof chosen, 0);
    double depth = 0;
    const bool thick = star && needs_imposed_flux(flow, &depth);
    if (thick && !chosen)
        ends[RS_BOTTOM] = RS_RAY_FLUX;
    else if (thick)
        rs_warn(err,
                "the lowest cells have optical depth %.2g, too thick for S+F to hold the flux; "
                "give ray-bc F at the bottom",
                depth);
    return holds ? start_holding(flow, state, err) : RS_OK;
}
