/* Making audits. findings.c answers questions about them. */
#include "api/audit.h"

#include "api/column.h"
#include "audit/codes/code.h"
#include "base/array.h"
#include "base/options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const givable[RS_FIELDS] = {
    [RS_UX] = "ux", "uy", "uz", "bx", "by", "bz", "kappa", [RS_OWN_P] = "p", "cp", "gamma1"};

static rs_status start(radstep_audit *audit, const radstep_state *like, const char *options,
                       rs_error *err)
{
    static const rs_group *const groups[] = {&rs_code_group, &rs_plan_group, &rs_physics_group,
                                             NULL};
    if ((audit->study = calloc(1, sizeof *audit->study)) == NULL)
        return RS_NO_MEMORY(err);
    RS_TRY(rs_options_parse(options, groups, &audit->given, err));
    RS_TRY(rs_plan_request_resolve(&audit->given, &audit->request, err));
    RS_TRY(rs_public_physics(like, &audit->given, &audit->physics, err));
    return RS_ALONE(rs_opacity_create(&audit->physics, &audit->law, err));
}

static rs_status create(const radstep_state *like, const char *options, radstep_audit **audit,
                        rs_error *err)
{
    RS_NEED(audit, err);
    radstep_audit *const made = calloc(1, sizeof *made);
    const rs_status status = made != NULL ? start(made, like, options, err) : RS_NO_MEMORY(err);
    *audit = status == RS_OK ? made : NULL;
    if (status != RS_OK)
        radstep_audit_free(made);
    return status;
}

radstep_status radstep_audit_create(const radstep_state *like, const char *options,
                                    radstep_audit **audit)
{
    return RS_PUBLIC(create(like, options, audit, rs_call_error()));
}

static void forget(radstep_audit *audit)
{
    if (audit->study != NULL)
        rs_study_free(audit->study);
    rs_state_free(&audit->column);
    free(audit->report);
    audit->report = NULL;
    audit->done = audit->falling = false;
}

void radstep_audit_free(radstep_audit *audit)
{
    if (audit == NULL)
        return;
    forget(audit);
    for (int field = 0; field < RS_FIELDS; field++)
        free(audit->fields[field].values);
    rs_opacity_free(audit->law);
    rs_opacity_free(audit->state_law);
    rs_header_free(&audit->given);
    free(audit->study);
    free(audit);
}

static rs_status give(radstep_audit *audit, const char *name, size_t n, const double *values,
                      rs_error *err)
{
    RS_NEED(audit, err);
    size_t field = 0;
    RS_TRY(RS_FIND_NAME(givable, RS_FIELDS, name, &field, err));
    rs_given_field *const given = &audit->fields[field];
    given->n = 0;
    if (n == 0)
        return RS_USAGE(err, "%s has no values", name);
    RS_TRY(rs_values_check(name, n, values, field < RS_KAPPA ? RS_ANY : RS_POSITIVE, err));
    RS_TRY(RS_GROW(given->values, given->capacity, n, err));
    memcpy(given->values, values, n * sizeof *values);
    given->n = n;
    return RS_OK;
}

radstep_status radstep_audit_give(radstep_audit *audit, const char *name, size_t n,
                                  const double *values)
{
    return RS_PUBLIC(give(audit, name, n, values, rs_call_error()));
}

/* Audits audit->state, whose law is kept already. A caller's own cells are not a model to plan a
 * run from: all of them count, each with its own size. */
static rs_status examine(radstep_audit *audit, bool own_cells, double *dt, rs_error *err)
{
    rs_plan_request request = audit->request;
    request.own_cells = request.whole = own_cells;
    RS_TRY(rs_study_create(&audit->state, &audit->given, &request, false, audit->study, err));
    audit->done = true;
    *dt = audit->study->audit.sharp.dt;
    return RS_OK;
}

static rs_status build_column(radstep_audit *audit, const rs_arrays *arrays, rs_error *err)
{
    rs_state *const column = &audit->column;
    RS_TRY(rs_arrays_to_state(arrays, column, err));
    for (rs_field field = 0; field < RS_FIELDS; field++) {
        const rs_given_field *const given = &audit->fields[field];
        if (given->n != 0 && given->n != arrays->n)
            return RS_USAGE(err, "%s was given %zu values, but the column has %zu heights",
                            givable[field], given->n, arrays->n);
        if (given->n != 0)
            RS_TRY(rs_arrays_put(arrays, field, given->values, column, err));
    }
    column->physics = audit->physics;
    column->chosen_opacity = true;
    column->kept_law = column->has[RS_KAPPA] ? NULL : &audit->law;
    if (column->has[RS_KAPPA])
        (void)snprintf(column->physics.opacity, RS_TEXT_MAX, RS_OPACITY_COLUMN);
    else if (strcmp(column->physics.opacity, RS_OPACITY_COLUMN) == 0)
        return RS_USAGE(err, "the column has no kappa; pass it to radstep_audit_give before each "
                             "audit, or name a law, as in --opacity stellar");
    return RS_OK;
}

static rs_status begin(radstep_audit *audit, double *dt, rs_error *err)
{
    RS_NEED(dt, err);
    *dt = 0;
    RS_NEED(audit, err);
    forget(audit);
    return RS_OK;
}

static rs_status audit_column(radstep_audit *audit, const rs_arrays *arrays, double *dt,
                              rs_error *err)
{
    RS_TRY(begin(audit, dt, err));
    const rs_status status = build_column(audit, arrays, err);
    for (int field = 0; field < RS_FIELDS; field++)
        audit->fields[field].n = 0;
    RS_TRY(status);
    audit->state = audit->column;
    /* This is no run of rh-run's, and is asked about at every step. The centred scheme's local
     * analysis takes microseconds, and can use the caller's own gas. */
    if (audit->state.physics.scheme != RS_SCHEME_CONSERVATIVE) {
        audit->state.physics.scheme = RS_SCHEME_CENTRED;
        if (rs_header_find(&audit->given, "code") == NULL) /* another may have bands */
            audit->state.physics.bands = 1;
    }
    audit->falling = rs_arrays_fall(arrays);
    return examine(audit, true, dt, err);
}

radstep_status radstep_audit_column(radstep_audit *audit, size_t n, const double *z,
                                    const double *rho, const double *temperature, double *dt)
{
    const rs_arrays arrays = {.n = n, .z = z, .rho = rho, .temperature = temperature};
    return RS_PUBLIC(audit_column(audit, &arrays, dt, rs_call_error()));
}

static rs_status audit_state(radstep_audit *audit, const radstep_state *state, double *dt,
                             rs_error *err)
{
    RS_TRY(begin(audit, dt, err));
    RS_NEED(state, err);
    audit->state = state->state;
    RS_TRY(rs_public_adopt(state, &audit->given, &audit->state, err));
    audit->state.kept_law = &audit->state_law;
    RS_TRY(RS_ALONE(rs_opacity_renew(&audit->state.physics, &audit->state_law, err)));
    return RS_ALONE(examine(audit, false, dt, err));
}

radstep_status radstep_audit_state(radstep_audit *audit, const radstep_state *state, double *dt)
{
    return RS_PUBLIC(audit_state(audit, state, dt, rs_call_error()));
}
