#include "foreign/pencil/describe.h"

#include "foreign/pencil/parameters.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One of the code's boundaries, and ours that is the same or else nearest. */
typedef struct {
    const char *theirs, *ours;
    bool same;
} boundary;

/* A fixed value pins a wave at the wall, as a2 does; a fixed slope leaves it free, as s does. The
 * last of each list serves for all others. */
static const boundary gas_boundaries[] = {
    {"s", "s", true},     {"a2", "a2", true},   {"e2", "e2", true},   {"p", "p", true},
    {"e1", "e2", false},  {"e3", "e2", false},  {"1s", "e2", false},  {"a", "a2", false},
    {"cT", "a2", false},  {"c2", "a2", false},  {"ce", "a2", false},  {"set", "a2", false},
    {"cT2", "a2", false}, {"a2v", "a2", false}, {"a2r", "a2", false}, {NULL, "s", false}};

static const boundary ray_boundaries[] = {
    {"0", "0", true}, {"S", "S", true},       {"S+F", "S+F", true}, {"S-F", "S-F", true},
    {"p", "p", true}, {"R", "mirror", false}, {"R+F", "F", false},  {NULL, "hold", false}};

bool rs_pencil_radiates(const rs_pencil_run *run)
{
    return rs_namelist_find(&run->parameters, "radiation/opacity_type", 0) != NULL;
}

/* Without the makefile, the module shows by a name that the plain one lacks. */
bool rs_pencil_has_highorder_shock(const rs_pencil_run *run)
{
    return rs_pencil_built_with(run, "SHOCK", "shock_highorder") ||
           rs_namelist_find(&run->record, "shock/ishock_max", 0) != NULL ||
           rs_namelist_find(&run->parameters, "shock/ishock_max", 0) != NULL;
}

bool rs_pencil_has_field(const rs_pencil_snapshot *snapshot)
{
    return snapshot->has[RS_PC_AX] || snapshot->has[RS_PC_BX] || snapshot->slot[RS_PC_BX] >= 0;
}

/* Two groups set the one variable. */
double rs_pencil_rotation(rs_pencil_run *run)
{
    const rs_assignment *const own = rs_namelist_find(&run->parameters, "hydro/omega", 0);
    const rs_assignment *const other = rs_namelist_find(&run->parameters, "shear/omega", 0);
    const bool overruled = own == NULL || (other != NULL && other > own);
    return rs_pencil_number(run, overruled ? "shear/omega" : "hydro/omega", 0);
}

int rs_pencil_ray_step(rs_pencil_run *run, int axis)
{
    return rs_pencil_number(run, rs_run_path_in("radiation", "rad%c", "xyz"[axis]).text,
                            axis == 2) > 0;
}

/* Whether rays are periodic along the code's axis. */
static bool rays_wrap(const rs_pencil_run *run, int axis)
{
    return *rs_namelist_text(&run->parameters, "radiation/bc_rad", axis, "0:0") == 'p';
}

static rs_status set_positive(rs_header *header, const char *key, double value, rs_error *err)
{
    return value > 0 ? rs_header_set_number(header, key, value, err) : RS_OK;
}

/* `pair` is "bottom:top", or one word for both. */
static rs_status set_boundaries(rs_header *header, const char *key, const char *source,
                                const char *pair, const boundary *list, rs_error *err)
{
    const char *const colon = strchr(pair, ':');
    const char *const sides[2] = {pair, colon != NULL ? colon + 1 : pair};
    char ours[32] = "";
    bool same = true;
    for (int side = 0; side < 2; side++) {
        const size_t length = strcspn(sides[side], ":");
        const boundary *b = list;
        while (b->theirs != NULL &&
               (strlen(b->theirs) != length || strncmp(b->theirs, sides[side], length) != 0))
            b++;
        rs_text_append(ours, sizeof ours, ":", "%s", b->ours);
        same = same && b->same;
    }
    RS_TRY(rs_header_set(header, key, ours, err));
    return same ? RS_OK
                : rs_assume(header, err, "%s = %s, the nearest to the run's %s = '%s'", key, ours,
                            source, pair);
}

static rs_status describe_walls(const rs_pencil_snapshot *s, const rs_pencil_frame *frame,
                                rs_header *header, rs_error *err)
{
    const rs_namelist *const list = &s->run->parameters;
    const int up = frame->of[2];
    const char name[] = {'b', 'c', "xyz"[up], '\0'};
    const long slot = s->slot[frame->thermal] >= 0 ? s->slot[frame->thermal] : 4;
    const char *const gas = rs_namelist_text(list, name, slot, "p");
    const char *const rays = rs_namelist_text(list, "radiation/bc_rad", up, "S:0");
    RS_TRY(set_boundaries(header, "bc", name, gas, gas_boundaries, err));
    if (rs_pencil_radiates(s->run) && (*rays != 'p' || *gas == 'p'))
        RS_TRY(set_boundaries(header, "ray-bc", "bc_rad", rays, ray_boundaries, err));
    for (int a = 0; a < frame->dims - 1; a++)
        if (rs_namelist_logical(rs_namelist_text(list, "lperi", frame->of[a], "T")) == 0 ||
            (rs_pencil_ray_step(s->run, frame->of[a]) && !rays_wrap(s->run, frame->of[a])))
            RS_TRY(rs_assume(header, err, "periodic sides, where the run's gas or rays end in %c",
                             "xyz"[frame->of[a]]));
    return RS_OK;
}

static rs_status describe_rays(rs_pencil_run *run, const rs_pencil_frame *frame, rs_header *header,
                               rs_error *err)
{
    const rs_pencil_units *const u = &run->unit;
    const double flux = rs_pencil_number(run, "radiation/frad_boundary_ref", 0);
    const double longest = rs_pencil_number(run, "radiation/rad2max", 1);
    const bool pressure = rs_namelist_flag(&run->parameters, "radiation/lradpressure", false);
    bool same = rs_pencil_chooses(run, "radiation/angle_weight", "corrected") &&
                (frame->dims == 1 || longest < 2 ||
                 (frame->dims == 3 && rays_wrap(run, 0) && rays_wrap(run, 1)));
    for (int a = 0; a < 3; a++)
        same = same && rs_pencil_ray_step(run, frame->of[a]) == (a == 2 || a + 1 < frame->dims);
    RS_TRY(set_positive(header, "flux", flux * u->density * pow(u->velocity, 3), err));
    RS_TRY(rs_header_set(header, "radiation-pressure", pressure ? "true" : "false", err));
    if (!same)
        return rs_assume(header, err,
                         "radstep's own rays outside dt-audit, since it lacks the run's "
                         "set or weights");
    RS_TRY(rs_header_set(header, "weights", "equal", err));
    return rs_header_set_number(header, "rays",
                                frame->dims < 3 || longest < 2 ? 2 * frame->dims
                                : longest < 3                  ? 14
                                                               : 22,
                                err);
}

/* Our omega is both a disc's gravity and its rotation. */
static rs_status describe_rotation(rs_pencil_run *run, double omega, rs_header *header,
                                   rs_error *err)
{
    const double turning = rs_pencil_rotation(run);
    const double shear = rs_pencil_number(run, "shear/qshear", 0);
    const double per_time = run->unit.velocity / run->unit.length;
    RS_TRY(set_positive(header, "omega", omega * per_time, err));
    if (turning == 0)
        return RS_OK;
    if (fabs(turning - omega) > 1e-4 * omega)
        return rs_assume(header, err, "no rotation, where the run has Omega = %g", turning);
    RS_TRY(rs_header_set(header, "coriolis", "true", err));
    return rs_header_set_number(header, "shear", shear, err);
}

static rs_status describe_gravity(rs_pencil_run *run, int up, rs_header *header, rs_error *err)
{
    const rs_run_path name = rs_run_path_in("grav", "grav%c", "xyz"[up]);
    const rs_run_path key = rs_run_path_in(".", "%s_profile", name.text);
    const char *const profile = rs_namelist_text(&run->parameters, key.text, 0, "zero");
    const bool linear = up == 2 && strcmp(profile, "linear") == 0;
    const double g =
        linear || strcmp(profile, "zero") == 0
            ? 0
            : -rs_pencil_number(run, name.text, 0) * pow(run->unit.velocity, 2) / run->unit.length;
    RS_TRY(set_positive(header, "g", g, err));
    if (g < 0 || !(linear || strcmp(profile, "zero") == 0 || strcmp(profile, "const") == 0))
        RS_TRY(rs_assume(header, err, "a uniform g = %.4g cm/s2 for the run's %s = '%s'",
                         fmax(g, 0), rs_run_path_name(key.text), profile));
    const bool periodic =
        rs_namelist_logical(rs_namelist_text(&run->parameters, "lperi", up, "F")) > 0;
    const double omega = linear     ? fabs(rs_pencil_number(run, "grav/nu_epicycle", 0))
                         : periodic ? fmax(rs_pencil_rotation(run), 0)
                                    : 0;
    return describe_rotation(run, omega, header, err);
}

static rs_status describe_friction(rs_pencil_run *run, rs_header *header, rs_error *err)
{
    const rs_pencil_units *const u = &run->unit;
    rs_namelist *const list = &run->parameters;
    const double heating = rs_pencil_number(run, "entropy/heat_uniform", 0);
    const double reach = rs_pencil_number(run, "entropy/zheat_uniform_range", 0);
    const bool upwind = rs_namelist_flag(list, "density/lupw_lnrho", false) ||
                        rs_namelist_flag(list, "density/lupw_rho", false) ||
                        rs_namelist_flag(list, "entropy/lupw_ss", false) ||
                        rs_namelist_flag(list, "entropy/lupw_lntt", false);
    RS_TRY(set_positive(header, "heating", heating * u->density * pow(u->velocity, 3) / u->length,
                        err));
    RS_TRY(set_positive(header, "z-heat", reach * u->length, err));
    RS_TRY(set_positive(header, "nu", rs_pencil_viscosity(run) * u->length * u->velocity, err));
    RS_TRY(set_positive(header, "eta", rs_pencil_resistivity(run) * u->length * u->velocity, err));
    RS_TRY(set_positive(header, "shock", rs_pencil_shock_viscosity(run), err));
    return upwind ? rs_header_set(header, "upwind", "true", err) : RS_OK;
}

/* Other compilers need none, and gfortran's refusal is loud, so the verdict stands. */
static rs_status note_last_line(const rs_pencil_run *run, rs_header *header, rs_error *err)
{
    size_t size = 0;
    char last = '\n';
    if (rs_run_has_file(".", run->for_next.text))
        RS_TRY(rs_run_file_size(run->for_next.text, &size, err));
    if (size > 0)
        RS_TRY(rs_run_file_read(run->for_next.text, size - 1, &last, 1, err));
    return last == '\n' ? RS_OK
                        : rs_assume(header, err,
                                    "a newline at the end of run.in, which gfortran "
                                    "needs after a group's /");
}

rs_status rs_pencil_describe_physics(const rs_pencil_snapshot *snapshot,
                                     const rs_pencil_frame *frame, rs_header *header, rs_error *err)
{
    rs_pencil_run *const run = snapshot->run;
    RS_TRY(rs_header_set_number(header, "time",
                                snapshot->time * run->unit.length / run->unit.velocity, err));
    if (frame->of[2] != 2 || (frame->dims == 2 && frame->of[0] != 0))
        RS_TRY(rs_note(header, err, "x, y and z are the run's %c, %c and %c", "xyz"[frame->of[0]],
                       "xyz"[frame->of[1]], "xyz"[frame->of[2]]));
    RS_TRY(note_last_line(run, header, err));
    RS_TRY(describe_gravity(run, frame->of[2], header, err));
    RS_TRY(describe_friction(run, header, err));
    RS_TRY(describe_walls(snapshot, frame, header, err));
    return rs_pencil_radiates(run) ? describe_rays(run, frame, header, err) : RS_OK;
}
