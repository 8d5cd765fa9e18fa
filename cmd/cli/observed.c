/* The states whose light a program computes. */
#include "cli.h"

#include "image/span.h"

typedef struct {
    rs_span span;
    cli_visitor *visit;
    void *context;
} observation;

static rs_status visit_within(rs_state *state, void *context, rs_error *err)
{
    observation *const o = context;
    return rs_span_takes(&o->span, state->time) ? o->visit(state, o->context, err) : RS_OK;
}

rs_status cli_observed_states(const cli_call *call, bool mean, cli_visitor *visit, void *context,
                              rs_error *err)
{
    observation o = {.visit = visit, .context = context};
    RS_TRY(cli_refuse_idle(call, true, CLI_EVOLUTION_SETTINGS " heating z-heat alpha",
                           "on the light of a state; give it to rh-run", err));
    RS_TRY(rs_span_resolve(&call->given, &o.span, err));
    cli_call reading = *call;
    reading.given = (rs_header){0};
    rs_status status = rs_header_copy(&reading.given, &call->given, err);
    rs_header_remove(&reading.given, "lines");
    if (status == RS_OK)
        status = (mean ? cli_all_states : cli_each_state)(&reading, visit_within, &o, err);
    rs_header_free(&reading.given);
    RS_TRY(status);
    return rs_span_check(&o.span, err);
}
