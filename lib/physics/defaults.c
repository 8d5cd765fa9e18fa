/* The two sets of defaults that the setting `physics` chooses between. */
#include "physics/physics.h"

#include <strings.h>

/* What a header holds when nobody named the setting, for each value of `physics`. */
static const struct {
    const char *name;
    const char *usual[2][4]; /* each ends with NULL */
} chosen[] = {
    {"eos", {{"ideal"}, {"mixture"}}},
    {"opacity", {{"stellar", "disc", "column"}, {RS_OPACITY_CONTINUUM}}},
    {"scheme", {{"auto", "centred"}, {"conservative"}}},
};

static bool is_among(const char *value, const char *const *list)
{
    while (value != NULL && *list != NULL && strcasecmp(value, *list) != 0)
        list++;
    return value != NULL && *list != NULL;
}

/* When `given` changes the set, the defaults that the header took from the other one go. */
static void drop_other_defaults(rs_header *header, const rs_header *given)
{
    static const char *const realistic[] = {"realistic", NULL};
    const char *const wanted = rs_header_get(given, "physics");
    const bool was_realistic = is_among(rs_header_get(header, "physics"), realistic);
    if (wanted == NULL || is_among(wanted, realistic) == was_realistic)
        return;
    for (size_t i = 0; i < RS_LENGTH(chosen); i++)
        if (is_among(rs_header_get(header, chosen[i].name), chosen[i].usual[was_realistic]))
            rs_header_remove(header, chosen[i].name);
}

static rs_status resolve(rs_header *header, const rs_header *given, rs_physics *physics,
                         rs_error *err)
{
    drop_other_defaults(header, given);
    RS_TRY(rs_settings_resolve(&rs_physics_group, header, given, physics, err));
    if (physics->defaults != RS_PHYSICS_REALISTIC)
        return RS_OK;
    for (size_t i = 0; i < RS_LENGTH(chosen); i++)
        if (rs_header_find(header, chosen[i].name) == NULL)
            RS_TRY(rs_header_set(header, chosen[i].name, chosen[i].usual[RS_PHYSICS_REALISTIC][0],
                                 err));
    return rs_settings_resolve(&rs_physics_group, header, given, physics, err);
}

rs_status rs_physics_resolve(const rs_header *header, const rs_header *given, rs_physics *physics,
                             rs_error *err)
{
    rs_header own = {0};
    rs_status status = header != NULL ? rs_header_copy(&own, header, err) : RS_OK;
    if (status == RS_OK)
        status = resolve(&own, given, physics, err);
    rs_header_free(&own);
    return status;
}
