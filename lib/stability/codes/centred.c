/* Our centred scheme, for which the sharp rule was made. */
#include "stability/codes/code.h"
#include "stability/confine.h"

static rs_status complete_plan(const rs_sample *sample, const rs_plan_request *request,
                               rs_plan *plan, rs_error *err)
{
    (void)sample;
    (void)request;
    (void)plan;
    (void)err;
    return RS_OK;
}

static double add_point(const rs_audit *audit, rs_stratum *stratum, const rs_scheme *scheme,
                        const rs_gas_point *point, double fastest)
{
    (void)audit;
    return rs_stratum_add(stratum, scheme, point, fastest);
}

static rs_status find_limit(rs_audit *audit, const rs_scheme *scheme, rs_error *err)
{
    (void)err;
    audit->sharp = rs_confine(audit->strata, audit->count, scheme);
    return RS_OK;
}

static long count_rays(const rs_plan *plan)
{
    return plan->physics.angles != RS_UNSET ? 2 * plan->physics.angles
           : plan->physics.rays != RS_UNSET ? plan->physics.rays
                                            : 2L * plan->dims;
}

const rs_code rs_centred_code = {.name = "radstep",
                                 .title = "radstep's centred scheme",
                                 .complete_plan = complete_plan,
                                 .add_point = add_point,
                                 .find_limit = find_limit,
                                 .count_rays = count_rays};
