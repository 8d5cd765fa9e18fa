/* What a run holds now. The names are those of rh-run's tables and series. */
#include "api/run.h"

static rs_status find_value(radstep_run *run, const char *name, double *value, rs_error *err)
{
    enum { EXTRAS = RS_TOTALS, STEP = EXTRAS + RS_SERIES_EXTRAS, DT, LIMIT, VALUES };
    RS_TRY(rs_public_run_check(run, err));
    RS_NEED(value, err);
    const char *names[VALUES] = {[STEP] = "step", "dt", "limit"};
    for (size_t i = 0; i < STEP; i++)
        names[i] = i < EXTRAS ? rs_total_columns[i].name : rs_extra_columns[i - EXTRAS].name;
    size_t at = 0;
    RS_TRY(RS_FIND_NAME(names, VALUES, name, &at, err));
    double values[VALUES] = {[STEP] = (double)rs_session_status(&run->session).step,
                             [DT] = run->last.step.dt,
                             [LIMIT] = run->last.step.limit};
    if (at < STEP) {
        run->view.count = 0;
        rs_session_totals(&run->session, values, values + EXTRAS);
    }
    *value = values[at];
    return RS_OK;
}

radstep_status radstep_run_value(radstep_run *run, const char *name, double *value)
{
    return RS_PUBLIC(find_value(run, name, value, rs_call_error()));
}

/* RS_X, RS_Y or RS_Z, or -1 for a field. */
static int axis_named(const char *name)
{
    return name[0] >= 'x' && name[0] <= 'z' && name[1] == '\0' ? name[0] - 'x' : -1;
}

size_t radstep_run_count(const radstep_run *run, const char *name)
{
    if (run == NULL || name == NULL)
        return 0;
    const size_t *const n = rs_session_status(&run->session).mesh->box.n;
    const int axis = axis_named(name);
    return axis >= 0 ? n[axis] : n[RS_X] * n[RS_Y] * n[RS_Z];
}

/* `view` has one column. */
static void copy_axis(const rs_view *view, int axis, size_t n, double *values)
{
    const ptrdiff_t stride = axis == RS_X ? 1 : axis == RS_Y ? view->mesh->n[RS_X] : 0;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)n; i++)
        rs_view_part(view, axis == RS_Z ? i : 0, i * stride, i * stride + 1,
                     (rs_view_room){.cells = &values[i]});
}

static void copy_field(const rs_view *view, double *values)
{
    const ptrdiff_t *const n = view->mesh->n;
    for (ptrdiff_t k = 0; k < n[RS_Z]; k++)
        rs_view_plane(view, k, values + k * n[RS_X] * n[RS_Y]);
}

static rs_status get(radstep_run *run, const char *name, size_t n, double *values, rs_error *err)
{
    RS_TRY(rs_public_run_check(run, err));
    RS_NEED(name, err);
    RS_NEED(values, err);
    if (n != radstep_run_count(run, name))
        return RS_USAGE(err, "%.80s has %zu values, not %zu; radstep_run_count tells", name,
                        radstep_run_count(run, name), n);
    const int axis = axis_named(name);
    if (axis >= 0 && n == 1) { /* an unused direction, as in a state */
        *values = 0;
        return RS_OK;
    }
    rs_view view = run->view;
    if (view.count == 0)
        RS_TRY(rs_session_view(&run->session, &view, err));
    run->view = view;
    size_t column = 0;
    RS_TRY(RS_FIND_NAME(view.columns, view.count, name, &column, err));
    view = rs_view_narrow(&view, column);
    if (axis >= 0)
        copy_axis(&view, axis, n, values);
    else
        copy_field(&view, values);
    return RS_OK;
}

radstep_status radstep_run_get(radstep_run *run, const char *name, size_t n, double *values)
{
    return RS_PUBLIC(get(run, name, n, values, rs_call_error()));
}

static rs_status write_state(radstep_run *run, const char *path, rs_error *err)
{
    RS_TRY(rs_public_run_check(run, err));
    RS_NEED(path, err);
    run->view.count = 0;
    RS_TRY(rs_verdict_note(&run->session, err));
    return rs_session_save(&run->session, path, rs_format_of_name(path), err);
}

radstep_status radstep_run_write(radstep_run *run, const char *path)
{
    return RS_PUBLIC(RS_ALONE(write_state(run, path, rs_call_error())));
}
