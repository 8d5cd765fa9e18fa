/* The tally of a sweep, in which one failed model costs only that model. */
#include "parts.h"

static struct {
    size_t done, failed;
} tally;

rs_status cli_limit_models(double count, rs_error *err)
{
    if (count > CLI_MODELS_MAX)
        return RS_USAGE(err, "the lists make %.0f models, and the limit is %d; split the sweep",
                        count, CLI_MODELS_MAX);
    return RS_OK;
}

rs_status cli_count_model(rs_status status, rs_error *err)
{
    if (status == RS_OK) {
        tally.done++;
        return RS_OK;
    }
    if (err->fatal || (status == RS_MISUSE && tally.done == 0))
        return status;
    tally.failed++;
    cli_say(err->text);
    err->text[0] = '\0';
    return RS_OK;
}

rs_status cli_end_models(rs_error *err)
{
    if (tally.done > 0 || tally.failed == 0)
        return RS_OK;
    err->text[0] = '\0';
    return RS_FAILED;
}

rs_status cli_models_verdict(rs_status status, rs_error *err)
{
    if (status != RS_OK || tally.failed == 0)
        return status;
    err->text[0] = '\0';
    if (tally.failed == 1)
        return RS_FAILED;
    return RS_FAIL(err, "%zu of %zu models failed; the output holds the rest", tally.failed,
                   tally.failed + tally.done);
}
