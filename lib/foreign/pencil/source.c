/* Serves a snapshot of the Pencil Code as a table in cgs, one plane at a time. */
#include "base/constants.h"
#include "foreign/pencil/describe.h"
#include "foreign/pencil/gas.h"
#include "foreign/pencil/planes.h"

#include <math.h>
#include <string.h>

typedef struct {
    rs_pencil_run run;
    rs_pencil_snapshot snapshot;
    rs_pencil_planes planes;
    rs_pencil_gas gas;
    rs_pencil_opacity opacity;
    rs_pencil_frame frame;
    rs_pencil_variable density;
    bool linear_density, linear_heat, entropy;
    double shock;    /* nu_shock in cgs for a profile of 1 */
    double field[3]; /* B_ext */
    double gauss;    /* the unit of the field */
    bool *shown;     /* the source's */
    double last_t;
} pencil_source;

static rs_status choose_frame(pencil_source *p, rs_error *err)
{
    const size_t *const n = p->snapshot.n;
    const int up = n[2] > 1 ? 2 : n[1] > 1 ? 1 : 0;
    const int lower = up == 0 ? 1 : 0, upper = up == 2 ? 1 : 2;
    const bool swap = n[lower] == 1 && n[upper] > 1;
    p->frame = (rs_pencil_frame){.dims = (n[0] > 1) + (n[1] > 1) + (n[2] > 1),
                                 .of = {swap ? upper : lower, swap ? lower : upper, up}};
    return p->frame.dims > 0 ? RS_OK
                             : RS_FAIL(err, "%s: the grid is one point", p->snapshot.file.text);
}

/* The code keeps rho or T under the name of its logarithm, and ln T under that of the entropy. */
static rs_status choose_variables(pencil_source *p, rs_error *err)
{
    const bool *const has = p->snapshot.has;
    rs_namelist *const list = &p->run.parameters;
    const bool nolog = rs_namelist_flag(list, "density/ldensity_nolog", false);
    const bool by_temperature = rs_namelist_flag(list, "lphysics/ltemperature", false);
    p->density = has[RS_PC_RHO] && (nolog || !has[RS_PC_LNRHO]) ? RS_PC_RHO : RS_PC_LNRHO;
    p->linear_density = nolog || p->density == RS_PC_RHO;
    p->linear_heat = rs_namelist_flag(list, "entropy/ltemperature_nolog", false) ||
                     (has[RS_PC_TT] && !has[RS_PC_LNTT]);
    p->frame.thermal = has[RS_PC_SS] && !by_temperature  ? RS_PC_SS
                       : has[RS_PC_TT] && p->linear_heat ? RS_PC_TT
                                                         : RS_PC_LNTT;
    p->linear_heat = p->linear_heat && p->frame.thermal != RS_PC_SS;
    p->entropy = p->frame.thermal == RS_PC_SS && !rs_namelist_flag(list, "pretend_lntt", false);
    if (has[p->density] && has[p->frame.thermal])
        return RS_OK;
    return RS_FAIL(err, "%s: an unknown set of variables: %s lists no %s", p->snapshot.file.text,
                   p->snapshot.layout == &rs_pencil_hdf5 ? "its group data" : "index.pro",
                   has[p->density] ? "ss, lnTT or TT" : "lnrho or rho");
}

static double least_spacing(const rs_pencil_snapshot *s)
{
    double least = INFINITY;
    for (int a = 0; a < 3; a++)
        for (size_t i = s->ghosts; i < s->ghosts + s->n[a] && s->n[a] > 1; i++)
            least = fmin(least, (s->axis[a][i + 1] - s->axis[a][i - 1]) / 2);
    return least;
}

/* The plain module's profile is worked out afresh, as the next step would. It also stands in for
 * one of shock_highorder that is not stored. */
static void choose_shock(pencil_source *p)
{
    const bool stored = p->snapshot.has[RS_PC_SHOCK] && rs_pencil_has_highorder_shock(&p->run);
    p->shock = rs_pencil_shock_viscosity(&p->run) * p->run.unit.length * p->run.unit.velocity;
    p->shown[RS_CELL_NU_SHOCK] = p->shock > 0;
    p->planes.shock = p->shown[RS_CELL_NU_SHOCK] && !stored;
    p->shock *= p->planes.shock ? pow(least_spacing(&p->snapshot), 2) : 1;
}

static void choose_field(pencil_source *p)
{
    const double usual = 4 * RS_PI * p->run.unit.density * pow(p->run.unit.velocity, 2) /
                         pow(rs_pencil_number(&p->run, "unit_magnetic", sqrt(4 * RS_PI)), 2);
    p->planes.curl = p->snapshot.has[RS_PC_AX];
    p->gauss = p->run.unit.velocity *
               sqrt(4 * RS_PI * p->run.unit.density / rs_pencil_number(&p->run, "mu0", usual));
    for (int a = 0; a < 3; a++) {
        p->field[a] = rs_namelist_element(&p->run.parameters, "magnetic/b_ext", a, 0);
        p->shown[RS_CELL_BX + a] = rs_pencil_has_field(&p->snapshot);
    }
}

static rs_status choose_opacity(pencil_source *p, rs_source *source, rs_error *err)
{
    const rs_pencil_opacity *const o = &p->opacity;
    rs_pencil_opacity_read(&p->run, &p->gas, &p->opacity);
    if (!rs_pencil_radiates(&p->run) || rs_header_find(source->given, "opacity"))
        return RS_OK;
    if (o->formula[0] != '\0')
        return rs_header_set(&source->header, "opacity", o->formula, err);
    if (o->at == NULL && !p->snapshot.has[RS_PC_KAPPARHO])
        return RS_FAIL(err,
                       "%s: opacity_type = '%s' is unknown, and kapparho is not stored; run with "
                       "lwrite_aux=T, or give --opacity",
                       p->run.at_start.text, o->type);
    p->shown[RS_CELL_KAPPA] = true;
    return rs_assume(&source->header, err,
                     "opacity_type = '%s' is known at the snapshot's points only; to "
                     "evolve them, give rh-run a law with --opacity",
                     o->type);
}

static rs_status choose_columns(pencil_source *p, rs_source *source, rs_error *err)
{
    for (int a = 0; a < 3; a++) {
        p->shown[RS_CELL_X + a] = p->snapshot.n[p->frame.of[a]] > 1;
        p->shown[RS_CELL_UX + a] = p->snapshot.has[RS_PC_UX + p->frame.of[a]];
    }
    for (int c = RS_CELL_P; c <= RS_CELL_GAMMA1; c++)
        p->shown[c] = !p->gas.ideal && isnan(p->gas.fixed);
    RS_TRY(choose_opacity(p, source, err));
    choose_shock(p);
    choose_field(p);
    if ((p->planes.curl || p->planes.shock) && p->snapshot.ghosts < RS_PENCIL_GHOSTS)
        return RS_FAIL(err, "%s: has %zu ghost zones, and its differences need %d",
                       p->snapshot.file.text, p->snapshot.ghosts, RS_PENCIL_GHOSTS);
    return rs_run_offer(source, p->snapshot.n[0] * p->snapshot.n[1] * p->snapshot.n[2], err);
}

static rs_status next_table(rs_source *source, void *self, rs_error *err)
{
    pencil_source *const p = self;
    rs_header *const header = &source->header;
    p->shown = source->shown;
    p->planes.snapshot = &p->snapshot;
    RS_TRY(rs_pencil_run_open(rs_lines_name(source->lines), &p->run, err));
    RS_TRY(rs_pencil_snapshot_open(&p->run, &source->arena, &p->snapshot, err));
    RS_TRY(choose_frame(p, err));
    RS_TRY(choose_variables(p, err));
    RS_TRY(rs_pencil_gas_read(&p->run, &p->gas, err));
    RS_TRY(rs_note(header, err, "read from a run of the Pencil Code"));
    RS_TRY(rs_pencil_gas_describe(&p->gas, header, err));
    RS_TRY(rs_pencil_describe_physics(&p->snapshot, &p->frame, header, err));
    RS_TRY(rs_pencil_describe_steps(&p->snapshot, &p->frame, header, err));
    RS_TRY(choose_columns(p, source, err));
    return rs_namelist_check(&p->run.parameters, err);
}

static rs_pencil_point gas_at(pencil_source *p, size_t i, size_t j)
{
    const rs_pencil_units *const u = &p->run.unit;
    const double density = rs_pencil_value(&p->planes, p->density, i, j);
    const double heat = rs_pencil_value(&p->planes, p->frame.thermal, i, j);
    const double rho = (p->linear_density ? density : exp(density)) * u->density;
    const double entropy = heat * u->velocity * u->velocity / u->temperature;
    p->last_t = p->entropy ? rs_pencil_gas_temperature(&p->gas, rho, entropy, p->last_t)
                           : (p->linear_heat ? heat : exp(heat)) * u->temperature;
    return rs_pencil_gas_at(&p->gas, rho, p->last_t);
}

static void fill_cells(pencil_source *p, const size_t at[3], double *cell)
{
    const rs_pencil_planes *const planes = &p->planes;
    const rs_pencil_units *const u = &p->run.unit;
    const size_t i = at[0], j = at[1];
    const rs_pencil_point point = gas_at(p, i, j);
    cell[RS_CELL_RHO] = point.rho;
    cell[RS_CELL_T] = point.t;
    cell[RS_CELL_P] = point.p;
    cell[RS_CELL_CP] = point.cp;
    cell[RS_CELL_CV] = point.cv;
    cell[RS_CELL_GAMMA1] = point.gamma1;
    for (int a = 0; a < 3; a++) {
        const int own = p->frame.of[a];
        cell[RS_CELL_X + a] = p->snapshot.axis[own][at[own]] * u->length;
        cell[RS_CELL_UX + a] = rs_pencil_value(planes, (rs_pencil_variable)own, i, j) * u->velocity;
        const double field =
            planes->curl ? rs_pencil_curl(planes, own, i, j)
                         : rs_pencil_value(planes, (rs_pencil_variable)(RS_PC_BX + own), i, j);
        cell[RS_CELL_BX + a] = (p->field[own] + field) * p->gauss;
    }
    if (p->shown[RS_CELL_KAPPA])
        cell[RS_CELL_KAPPA] =
            p->opacity.at != NULL
                ? rs_pencil_kappa(&p->opacity, &point)
                : rs_pencil_value(planes, RS_PC_KAPPARHO, i, j) / (u->length * point.rho);
    cell[RS_CELL_NU_SHOCK] =
        p->shock * (planes->shock ? rs_pencil_shock(planes, i, j)
                                  : rs_pencil_value(planes, RS_PC_SHOCK, i, j));
}

static rs_status next_row(rs_source *source, void *self, size_t index, double *row, rs_error *err)
{
    pencil_source *const p = self;
    const size_t *const n = p->snapshot.n, ghosts = p->snapshot.ghosts, area = n[0] * n[1];
    const size_t at[3] = {ghosts + index % n[0], ghosts + index / n[0] % n[1],
                          ghosts + index / area};
    if (index % area == 0)
        RS_TRY(rs_pencil_planes_move(&p->planes, at[2], err));
    fill_cells(p, at, row);
    return rs_run_check(source, p->snapshot.file.text, row, err);
}

static void release(void *self)
{
    pencil_source *const p = self;
    rs_hdf5_close(&p->snapshot.hdf5);
    rs_pencil_run_free(&p->run);
}

const rs_source_kind rs_pencil_source = {.size = sizeof(pencil_source),
                                         .single = true,
                                         .next = next_table,
                                         .row = next_row,
                                         .release = release};
