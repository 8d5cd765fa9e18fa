#include "api/state.h"
#include "gas/metallicity.h"

#include "api/column.h"
#include "base/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* After the fields come rho and T, and then the axes. */
enum { RHO = RS_FIELDS, TEMPERATURE, AXES };

static const char *const names[] = {[RS_LNRHO] = "lnrho",
                                    "lnT",
                                    "ux",
                                    "uy",
                                    "uz",
                                    "bx",
                                    "by",
                                    "bz",
                                    "kappa",
                                    [RS_TAU] = "tau",
                                    "F_rad",
                                    [RS_OWN_P] = "p",
                                    "cp",
                                    "gamma1",
                                    [RS_E_RAD] = "E_rad",
                                    [RHO] = "rho",
                                    "T",
                                    "x",
                                    "y",
                                    "z"};

static const rs_setting model_setting = {"model", RS_COUNT, .argument = "N", .sign = RS_POSITIVE};
static const rs_group model_group = {"Streams", &model_setting, 1};

rs_status rs_public_physics(const radstep_state *like, const rs_header *given, rs_physics *physics,
                            rs_error *err)
{
    RS_TRY(rs_physics_resolve(like != NULL ? &like->settings : NULL, given, physics, err));
    if (physics->opacity[0] == '\0')
        (void)snprintf(physics->opacity, sizeof physics->opacity, "stellar");
    RS_TRY(rs_physics_check(physics, err));
    return rs_metallicity_check_fits(physics, err);
}

rs_status rs_public_adopt(const radstep_state *state, const rs_header *given, rs_state *copy,
                          rs_error *err)
{
    RS_TRY(rs_public_physics(state, given, &copy->physics, err));
    copy->chosen_opacity = copy->chosen_opacity || rs_header_find(given, "opacity") != NULL;
    if (strcmp(copy->physics.opacity, RS_OPACITY_COLUMN) == 0 && !copy->has[RS_KAPPA])
        return RS_FAIL(err, "%s: has no kappa; name a law, as in --opacity stellar", copy->name);
    return RS_OK;
}

/* Takes over `state`, and frees it on failure. */
static rs_status publish(rs_state *state, radstep_state **made, rs_error *err)
{
    radstep_state *const s = calloc(1, sizeof *s);
    if (s == NULL) {
        rs_state_free(state);
        return RS_NO_MEMORY(err);
    }
    s->state = *state;
    rs_status status = rs_header_copy(&s->settings, &state->header, err);
    if (status == RS_OK)
        status = rs_settings_record(&rs_physics_group, &state->physics, &s->settings, err);
    if (status == RS_OK)
        *made = s;
    else
        radstep_state_free(s);
    return status;
}

void radstep_state_free(radstep_state *state)
{
    if (state == NULL)
        return;
    rs_state_free(&state->state);
    rs_header_free(&state->settings);
    free(state);
}

static rs_status read_model(rs_reader *reader, const rs_header *given, rs_state *state,
                            rs_error *err)
{
    long model = RS_UNSET;
    RS_TRY(rs_settings_resolve(&model_group, NULL, given, &model, err));
    bool found = false;
    for (long passed = 0; passed == 0 || passed < model; passed++) {
        rs_state_free(state);
        RS_TRY(rs_reader_next(reader, &found, err));
        if (!found)
            return RS_FAIL(err, "%s: there is no model %ld; it holds %ld", rs_reader_name(reader),
                           model, passed);
        RS_TRY(rs_state_read(reader, given, state, err));
    }
    if (model != RS_UNSET)
        return RS_OK;
    RS_TRY(rs_reader_next(reader, &found, err));
    return found ? RS_FAIL(err, "%s: holds more than one model; choose one, as in --model 1",
                           state->name)
                 : RS_OK;
}

static rs_status read_state(const char *path, const char *options, radstep_state **state,
                            rs_error *err)
{
    static const rs_group *const groups[] = {&model_group, &rs_reader_group, &rs_physics_group,
                                             NULL};
    RS_NEED(state, err);
    *state = NULL;
    RS_NEED(path, err);
    rs_header given = {0};
    rs_reader *reader = NULL;
    rs_state read = {0};
    rs_status status = rs_options_parse(options, groups, &given, err);
    if (status == RS_OK)
        status = rs_reader_open(path, &given, &reader, err);
    if (status == RS_OK)
        status = read_model(reader, &given, &read, err);
    rs_reader_close(reader);
    rs_header_free(&given);
    if (status == RS_OK)
        return publish(&read, state, err);
    rs_state_free(&read);
    return status;
}

radstep_status radstep_state_read(const char *path, const char *options, radstep_state **state)
{
    return RS_PUBLIC(RS_ALONE(read_state(path, options, state, rs_call_error())));
}

static rs_status create(const char *options, const rs_arrays *arrays, radstep_state **state,
                        rs_error *err)
{
    RS_NEED(state, err);
    *state = NULL;
    rs_header given = {0};
    rs_state column;
    rs_status status = rs_arrays_to_state(arrays, &column, err);
    if (status == RS_OK)
        status =
            rs_options_parse(options, (const rs_group *[]){&rs_physics_group, NULL}, &given, err);
    if (status == RS_OK)
        status = rs_public_physics(NULL, &given, &column.physics, err);
    if (status == RS_OK && strcmp(column.physics.opacity, RS_OPACITY_COLUMN) == 0)
        status = RS_USAGE(err, "this column has no kappa; name a law, as in --opacity stellar");
    column.chosen_opacity = rs_header_find(&given, "opacity") != NULL;
    rs_header_free(&given);
    if (status == RS_OK)
        return publish(&column, state, err);
    rs_state_free(&column);
    return status;
}

radstep_status radstep_state_create(const char *options, size_t n, const double *z,
                                    const double *rho, const double *temperature,
                                    radstep_state **state)
{
    const rs_arrays arrays = {.n = n, .z = z, .rho = rho, .temperature = temperature};
    return RS_PUBLIC(create(options, &arrays, state, rs_call_error()));
}

/* A velocity that the state lacks is zero. */
static size_t count_of(const rs_state *state, size_t what)
{
    if (what >= AXES)
        return state->n[what - AXES];
    const bool has = what < RS_VARIABLES || what >= RS_FIELDS || state->has[what];
    return has ? state->n[RS_X] * state->n[RS_Y] * state->n[RS_Z] : 0;
}

size_t radstep_state_count(const radstep_state *state, const char *name)
{
    rs_error ignored = {0};
    size_t what = 0;
    const bool known =
        state != NULL && RS_FIND_NAME(names, RS_LENGTH(names), name, &what, &ignored) == RS_OK;
    return known ? count_of(&state->state, what) : 0;
}

static rs_status copy_field(const rs_state *state, size_t what, double *values, rs_error *err)
{
    const size_t plane = state->n[RS_X] * state->n[RS_Y];
    const rs_field field = what == RHO ? RS_LNRHO : what == TEMPERATURE ? RS_LNT : (rs_field)what;
    for (size_t k = 0; k < state->n[RS_Z]; k++)
        RS_TRY(rs_state_plane(state, field, k, values + k * plane, err));
    for (size_t i = 0; what >= RS_FIELDS && i < plane * state->n[RS_Z]; i++)
        values[i] = exp(values[i]);
    return RS_OK;
}

static rs_status get(const radstep_state *state, const char *name, size_t n, double *values,
                     rs_error *err)
{
    RS_NEED(state, err);
    size_t what = 0;
    RS_TRY(RS_FIND_NAME(names, RS_LENGTH(names), name, &what, err));
    const size_t count = count_of(&state->state, what);
    if (count == 0)
        return RS_FAIL(err, "%s: has no %s of its own", state->state.name, name);
    if (n != count)
        return RS_USAGE(err, "%s has %zu values, not %zu; radstep_state_count tells", name, count,
                        n);
    RS_NEED(values, err);
    if (what < AXES)
        return copy_field(&state->state, what, values, err);
    memcpy(values, state->state.axis[what - AXES], n * sizeof *values);
    return RS_OK;
}

radstep_status radstep_state_get(const radstep_state *state, const char *name, size_t n,
                                 double *values)
{
    return RS_PUBLIC(get(state, name, n, values, rs_call_error()));
}

const char *radstep_state_setting(const radstep_state *state, const char *name)
{
    return state != NULL && name != NULL ? rs_header_get(&state->settings, name) : NULL;
}

double radstep_state_time(const radstep_state *state)
{
    return state != NULL ? state->state.time : NAN;
}
