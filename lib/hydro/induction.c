#include "hydro/induction.h"

#include "hydro/shear_field.h"
#include "mesh/exchange.h"

void rs_induction_take(const rs_stage_job *job)
{
    const rs_fluid *const fluid = job->fluid;
    const rs_cells *const cells = &fluid->cells;
    const rs_induction_kernels *const kernels = RS_REAL_PICK(rs_induction, cells->precision);
    const rs_induction_job pass = {
        .fluid = fluid, .stage = job->stage, .in = job->field, .out = fluid->field.staged};
    if (fluid->shear != NULL)
        rs_shear_match_emf(fluid);
    if (fluid->physics.eta > 0)
        rs_mesh_share(&cells->mesh, cells->nz, kernels->resist, &pass);
    rs_cells_exchange(cells, fluid->field.emf, 3);
    if (fluid->shear != NULL) {
        rs_shear_emf_ghosts(fluid);
        rs_mesh_share(&cells->mesh, cells->nz, kernels->seam_work, &pass);
        rs_shear_pass_work(fluid);
    }
    rs_mesh_share(&cells->mesh, cells->nz, kernels->work, &pass);
    rs_mesh_share(&cells->mesh, cells->nz, kernels->induce, &pass);
}

void rs_induction_apply(const rs_fluid *fluid, double dt)
{
    const rs_cells *const cells = &fluid->cells;
    rs_mesh_share(&cells->mesh, cells->nz, RS_REAL_PICK(rs_induction, cells->precision)->induce,
                  &(rs_induction_job){.fluid = fluid,
                                      .stage = &(rs_stage){.part = 1, .dt = dt},
                                      .in = fluid->field.b,
                                      .out = fluid->field.b});
}
