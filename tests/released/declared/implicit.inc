#ifdef implicit_solver_h
#define hydro_flow_h 1
NAMED(rs_solver)
VALUE(RS_SOLVER_FIELDS, 24)
SYMBOL(rs_solver_create, rs_solver *(rs_flow *, double *const *))
SYMBOL(rs_solver_free, void (rs_solver *))
FIRST(rs_problem, known, const double *)
NEXT(rs_problem, known, h, double)
NEXT(rs_problem, h, reduction, double)
NEXT(rs_problem, reduction, refit, bool)
NAMED(rs_problem)
SYMBOL(rs_solver_solve, bool (rs_solver *, const rs_problem *, long *))
SYMBOL(rs_solver_damped, double (rs_solver *, const double *))
#endif

#ifdef implicit_precondition_h
#define hydro_flow_h 1
#define implicit_level_h 1
#define implicit_multigrid_h 1
FIRST(rs_preconditioner, grid, rs_multigrid)
NEXT(rs_preconditioner, grid, moment, double[3])
NEXT(rs_preconditioner, moment, emergent, double)
NEXT(rs_preconditioner, emergent, entering, double *[2][5])
NAMED(rs_preconditioner)
SYMBOL(rs_preconditioner_create, bool (rs_preconditioner *, const rs_flow *, double *, double *))
SYMBOL(rs_preconditioner_free, void (rs_preconditioner *))
SYMBOL(rs_preconditioner_fit, void (rs_preconditioner *, const rs_stage *))
SYMBOL(rs_preconditioner_apply, const double *(const rs_preconditioner *, const rs_stage *))
#endif

#ifdef implicit_multigrid_h
#define implicit_level_h 1
LEAST(RS_LEVELS_MAX, 64)
FIRST(rs_multigrid, mesh, const rs_mesh *)
NEXT(rs_multigrid, mesh, levels, rs_grid_level[RS_LEVELS_MAX])
NEXT(rs_multigrid, levels, count, int)
NEXT(rs_multigrid, count, shift, double)
NEXT(rs_multigrid, shift, buffer, double *)
NAMED(rs_multigrid)
SYMBOL(rs_multigrid_create, bool (rs_multigrid *, const rs_mesh *, bool, double *, double *))
SYMBOL(rs_multigrid_free, void (rs_multigrid *))
SYMBOL(rs_multigrid_prepare, void (const rs_multigrid *))
SYMBOL(rs_multigrid_cycle, void (const rs_multigrid *))
#endif

#ifdef implicit_lines_h
#define implicit_level_h 1
SYMBOL(rs_level_share, void (const rs_mesh *, const rs_grid_level *, ptrdiff_t, rs_task *, const void *))
SYMBOL(rs_lines_factor, void (const rs_mesh *, const rs_grid_level *))
SYMBOL(rs_lines_solve, void (const rs_mesh *, const rs_grid_level *, const double *, double, double))
#endif

#ifdef implicit_level_h
#define grid_ghosts_h 1
VALUE(RS_END_STENCIL, 0)
VALUE(RS_END_MIX, 5)
VALUE(RS_END_VALUE, 7)
LEAST(RS_END_PLANES, 8)
FIRST(rs_grid_level, n, ptrdiff_t[3])
NEXT(rs_grid_level, n, stride, ptrdiff_t[3])
NEXT(rs_grid_level, stride, lead, ptrdiff_t)
NEXT(rs_grid_level, lead, size, size_t)
NEXT(rs_grid_level, size, split_y, bool)
NEXT(rs_grid_level, split_y, halves, int[2])
NEXT(rs_grid_level, halves, reach, ptrdiff_t)
NEXT(rs_grid_level, reach, periodic, bool)
NEXT(rs_grid_level, periodic, face, double *[3])
NEXT(rs_grid_level, face, inverse, double *)
NEXT(rs_grid_level, inverse, response, double *[2])
NEXT(rs_grid_level, response, x, double *)
NEXT(rs_grid_level, x, r, double *)
NEXT(rs_grid_level, r, spare, double *)
NEXT(rs_grid_level, spare, ends, double *[2][8])
NAMED(rs_grid_level)
VALUE(RS_UP, 1)
VALUE(RS_DOWN, 2)
VALUE(RS_BLEND, 4)
VALUE(RS_FACTOR, 8)
NAMED(rs_phase)
FIRST(rs_line_job, level, const rs_grid_level *)
NEXT(rs_line_job, level, phases, unsigned int)
NEXT(rs_line_job, phases, from, const double *)
NEXT(rs_line_job, from, to, double *)
NEXT(rs_line_job, to, keep, double)
NEXT(rs_line_job, keep, gain, double)
NAMED(rs_line_job)
FIRST(rs_level_kernels, lines, rs_task *)
NEXT(rs_level_kernels, lines, gather, void (*)(const rs_grid_level *, double, ptrdiff_t, ptrdiff_t))
NEXT(rs_level_kernels, gather, coarsen, void (*)(const rs_grid_level *, const double *, const rs_grid_level *, double *, ptrdiff_t, ptrdiff_t))
NEXT(rs_level_kernels, coarsen, prolong, void (*)(const rs_grid_level *, const rs_grid_level *, ptrdiff_t, ptrdiff_t))
NAMED(rs_level_kernels)
SYMBOL(rs_levels_base, const rs_level_kernels)
SYMBOL(rs_levels_avx2, const rs_level_kernels)
SYMBOL(rs_levels_avx512, const rs_level_kernels)
#endif
