#include "opacity/band_law.h"
#include "opacity/law.h"
#include "opacity/opacity_family.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *law_name(const rs_physics *physics)
{
    return physics->opacity[0] != '\0' ? physics->opacity : "stellar";
}

rs_status rs_opacity_create(const rs_physics *physics, rs_opacity **opacity, rs_error *err)
{
    *opacity = NULL;
    const char *const name = law_name(physics);
    if (strcmp(name, RS_OPACITY_COLUMN) == 0)
        return RS_OK;
    rs_opacity *law = NULL;
    const rs_composition wanted = rs_physics_composition(physics);
    RS_TRY(rs_band_law_named(name) ? rs_band_law_mean(physics, &law, err)
                                   : rs_law_create(name, wanted, physics->lines, &law, err));
    law->wanted = wanted;
    law->scattering = physics->scattering;
    memcpy(law->lines, physics->lines, sizeof law->lines);
    law->name = strdup(name);
    if (law->name == NULL) {
        rs_opacity_free(law);
        return RS_NO_MEMORY(err);
    }
    *opacity = law;
    return RS_OK;
}

rs_status rs_opacity_renew(const rs_physics *physics, rs_opacity **opacity, rs_error *err)
{
    rs_opacity *const old = *opacity;
    if (old != NULL && old->name != NULL && !old->follows_gas &&
        strcmp(old->name, law_name(physics)) == 0 && strcmp(old->lines, physics->lines) == 0 &&
        rs_composition_same(old->wanted, rs_physics_composition(physics))) {
        old->scattering = physics->scattering;
        return RS_OK;
    }
    rs_opacity_free(*opacity);
    return rs_opacity_create(physics, opacity, err);
}

void rs_opacity_free(rs_opacity *opacity)
{
    if (opacity == NULL)
        return;
    if (opacity->release != NULL)
        opacity->release(opacity);
    free(opacity->name);
    free(opacity);
}

rs_kappa rs_opacity_at(const rs_opacity *opacity, double lnrho, double lnt)
{
    return opacity->at(opacity, lnrho, lnt);
}

rs_kappa rs_opacity_planck(const rs_opacity *opacity, double lnrho, double lnt)
{
    return opacity->planck != NULL ? opacity->planck(opacity, lnrho, lnt)
                                   : (rs_kappa){.kappa = NAN};
}

bool rs_opacity_has_planck(const rs_opacity *opacity)
{
    return opacity != NULL && opacity->planck != NULL;
}

ptrdiff_t rs_opacity_row(const rs_opacity *opacity, ptrdiff_t n, const double *lnrho,
                         const double *lnt, double *kappa)
{
    return opacity->row(opacity, n, lnrho, lnt, kappa);
}

rs_status rs_opacity_check(const rs_opacity *opacity, double lnrho, double lnt, rs_error *err)
{
    return opacity->check != NULL ? opacity->check(opacity, lnrho, lnt, err) : RS_OK;
}
