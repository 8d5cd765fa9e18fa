#include "integrate/accounts.h"

#include <math.h>

const rs_column rs_total_columns[RS_TOTALS] = {
    {"mass", "g/cm2"},        {"energy", "erg/cm2"},  {"luminosity", "erg/cm2/s"},
    {"heating", "erg/cm2/s"}, {"kinetic", "erg/cm2"}, {"u_rms", "cm/s"},
    {"rho_min", "g/cm3"},     {"rho_max", "g/cm3"},   {"T_min", "K"},
    {"T_max", "K"},           {"u_max", "cm/s"}};

const rs_column rs_account_columns[RS_ACCOUNTS] = {
    {"sponge_energy", "erg/cm2"}, {"floor_energy", "erg/cm2"}, {"floor_mass", "g/cm2"}};

static const char *const account_keys[RS_ALL_ACCOUNTS] = {"sponge-energy", "floor-energy",
                                                          "floor-mass", "limiter-energy"};

double rs_sponge_rate(const rs_physics *physics, const double distance[2])
{
    double depth = 0;
    for (int side = RS_BOTTOM; side <= RS_TOP && physics->sponge > 0; side++)
        if (physics->bc[side] != RS_BC_PERIODIC && physics->ray_bc[side] != RS_RAY_MIRROR)
            depth = fmax(depth, 1 - distance[side] / physics->sponge);
    return physics->sponge_rate * depth * depth;
}

rs_status rs_guards_recall(rs_guards *guards, const rs_header *header, rs_error *err)
{
    for (int a = 0; a < RS_ALL_ACCOUNTS; a++)
        RS_TRY(rs_header_get_number(header, account_keys[a], &guards->added[a], err));
    return RS_OK;
}

rs_status rs_guards_record(const rs_guards *guards, rs_header *header, rs_error *err)
{
    for (int a = 0; a < RS_ALL_ACCOUNTS; a++)
        if (guards->added[a] != 0)
            RS_TRY(rs_header_set_number(header, account_keys[a], guards->added[a], err));
    return RS_OK;
}
