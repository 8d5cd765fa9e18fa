#ifdef evolve_stepper_h
#define evolve_control_h 1
#define evolve_guards_h 1
#define evolve_imex_h 1
VALUE(RS_RADIATION_UNSET, -1)
VALUE(RS_RADIATION_AUTO, 0)
VALUE(RS_RADIATION_EXPLICIT, 1)
VALUE(RS_RADIATION_IMPLICIT, 2)
VALUE(RS_RADIATION_OFF, 3)
NAMED(rs_radiation)
FIRST(rs_step_options, radiation, rs_radiation)
NEXT(rs_step_options, radiation, rule, rs_rule)
NEXT(rs_step_options, rule, dt, double)
NEXT(rs_step_options, dt, tolerance, double)
NAMED(rs_step_options)
FIRST(rs_step_report, step, rs_step)
NEXT(rs_step_report, step, implicit, bool)
NEXT(rs_step_report, implicit, iterations, long)
NEXT(rs_step_report, iterations, retries, long)
NEXT(rs_step_report, retries, change, double)
NAMED(rs_step_report)
FIRST(rs_stepper, flow, rs_flow *)
NEXT(rs_stepper, flow, options, rs_step_options)
NEXT(rs_stepper, options, step, long)
NEXT(rs_stepper, step, rates, double *[5])
NEXT(rs_stepper, rates, control, rs_control *)
NEXT(rs_stepper, control, guards, rs_guards)
NEXT(rs_stepper, guards, imex, rs_imex *)
NEXT(rs_stepper, imex, record, __typeof__(AT(rs_stepper, record)))
NAMED(rs_stepper)
SYMBOL(rs_stepper_count, rs_status (const rs_header *, long *, rs_error *))
SYMBOL(rs_stepper_create, rs_status (rs_stepper *, rs_flow *, const rs_step_options *, const rs_header *, rs_error *))
SYMBOL(rs_stepper_free, void (rs_stepper *))
SYMBOL(rs_stepper_plan, rs_step_report (rs_stepper *, double))
SYMBOL(rs_stepper_step, rs_status (rs_stepper *, double, rs_step_report *, rs_error *))
SYMBOL(rs_stepper_record, rs_status (rs_stepper *, rs_header *, rs_error *))
#endif

#ifdef evolve_measure_h
#define hydro_flow_h 1
#define table_column_h 1
VALUE(RS_DT_MEASURED, 0)
VALUE(RS_DT_SHARP, 1)
VALUE(RS_DT_PAPER, 2)
LEAST(RS_MEASURES, 3)
SYMBOL(rs_measure_columns, const rs_column[3])
SYMBOL(rs_measure_step, rs_status (rs_flow *, double *, rs_error *))
#endif

#ifdef evolve_imex_rows_h
#define grid_gas_h 1
VALUE(RS_IMEX_STAGES, 4)
FIRST(rs_imex_sums, start, double *[5])
NEXT(rs_imex_sums, start, reserve, double *[5])
NEXT(rs_imex_sums, reserve, explicit_t, double *)
NEXT(rs_imex_sums, explicit_t, implicit_t, double *)
NEXT(rs_imex_sums, implicit_t, first_t, double *)
NEXT(rs_imex_sums, first_t, known, double *)
NAMED(rs_imex_sums)
FIRST(rs_imex_kernels, next, void (*)(const rs_gas *, const rs_imex_sums *, double *const *, int, double, ptrdiff_t))
NEXT(rs_imex_kernels, next, last, double (*)(const rs_gas *, const rs_imex_sums *, ptrdiff_t))
NAMED(rs_imex_kernels)
SYMBOL(rs_imex_rows_base, const rs_imex_kernels)
SYMBOL(rs_imex_rows_avx2, const rs_imex_kernels)
SYMBOL(rs_imex_rows_avx512, const rs_imex_kernels)
#endif

#ifdef evolve_imex_h
#define hydro_flow_h 1
NAMED(rs_imex)
FIRST(rs_imex_result, solved, bool)
NEXT(rs_imex_result, solved, iterations, long)
NEXT(rs_imex_result, iterations, error, double)
NEXT(rs_imex_result, error, change, double)
NAMED(rs_imex_result)
SYMBOL(rs_imex_create, rs_status (rs_flow *, double *const *, rs_imex **, rs_error *))
SYMBOL(rs_imex_free, void (rs_imex *))
SYMBOL(rs_imex_advance, rs_imex_result (rs_imex *, double, double))
SYMBOL(rs_imex_undo, void (rs_imex *))
#endif

#ifdef evolve_guards_h
#define grid_gas_h 1
#define table_column_h 1
VALUE(RS_SPONGE_ENERGY, 0)
VALUE(RS_FLOOR_ENERGY, 1)
VALUE(RS_FLOOR_MASS, 2)
LEAST(RS_ACCOUNTS, 3)
SYMBOL(rs_account_columns, const rs_column[3])
FIRST(rs_guards, added, double[3])
NEXT(rs_guards, added, rows, double *)
NAMED(rs_guards)
SYMBOL(rs_guards_create, rs_status (rs_guards *, const rs_gas *, const rs_header *, rs_error *))
SYMBOL(rs_guards_free, void (rs_guards *))
SYMBOL(rs_guards_apply, void (rs_guards *, rs_gas *, double))
SYMBOL(rs_guards_record, rs_status (const rs_guards *, rs_header *, rs_error *))
#endif

#ifdef evolve_explicit_h
#define hydro_flow_h 1
SYMBOL(rs_explicit_advance, double (rs_flow *, double, double **))
SYMBOL(rs_explicit_step_held, double (rs_flow *, double, double **, double *const *))
#endif

#ifdef evolve_disturbance_h
#define hydro_flow_h 1
FIRST(rs_disturbance, flow, rs_flow *)
NEXT(rs_disturbance, flow, base, double *[5])
NEXT(rs_disturbance, base, drift, double *[5])
NEXT(rs_disturbance, drift, rates, double *[5])
NEXT(rs_disturbance, rates, shape, double *[5])
NEXT(rs_disturbance, shape, saved, double *[5])
NEXT(rs_disturbance, saved, weight, double *[2])
NEXT(rs_disturbance, weight, series, unsigned int)
NEXT(rs_disturbance, series, impure, bool)
NEXT(rs_disturbance, impure, saved_impure, bool)
NAMED(rs_disturbance)
SYMBOL(rs_disturbance_create, rs_status (rs_disturbance *, rs_flow *, rs_error *))
SYMBOL(rs_disturbance_free, void (rs_disturbance *))
SYMBOL(rs_disturbance_stir, void (rs_disturbance *))
SYMBOL(rs_disturbance_save, void (rs_disturbance *))
SYMBOL(rs_disturbance_recall, void (rs_disturbance *))
SYMBOL(rs_disturbance_advance, double (rs_disturbance *, double))
#endif

#ifdef evolve_control_h
#define hydro_flow_h 1
#define stability_limit_h 1
VALUE(RS_RULE_SHARP, 0)
VALUE(RS_RULE_PAPER, 1)
NAMED(rs_rule)
FIRST(rs_steps, explicit_step, rs_step)
NEXT(rs_steps, explicit_step, implicit_step, rs_step)
NAMED(rs_steps)
NAMED(rs_control)
SYMBOL(rs_control_create, rs_status (const rs_flow *, rs_rule, rs_control **, rs_error *))
SYMBOL(rs_control_free, void (rs_control *))
SYMBOL(rs_control_next, rs_steps (rs_control *, const rs_flow *, long))
SYMBOL(rs_control_save, rs_status (rs_control *, const rs_flow *, rs_header *, rs_error *))
SYMBOL(rs_control_restore, void (rs_control *, const rs_flow *, const rs_header *, long))
SYMBOL(rs_control_breaks, bool (rs_control *, const rs_flow *, double, bool, char *, size_t))
#ifndef RS_CONTROL_KEY
LOST(RS_CONTROL_KEY)
#endif
#endif
