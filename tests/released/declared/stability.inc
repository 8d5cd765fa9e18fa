#ifdef stability_wall_h
#define stability_dispersion_h 1
SYMBOL(rs_wall_rate, double (const rs_medium *, int))
#endif

#ifdef stability_tables_h
#define stability_audit_h 1
#define table_writer_h 1
SYMBOL(rs_audit_write_profile, rs_status (const rs_audit *, rs_writer *, rs_error *))
FIRST(rs_summary, swept, const rs_column *)
NEXT(rs_summary, swept, models, size_t)
NAMED(rs_summary)
SYMBOL(rs_summary_add, rs_status (rs_summary *, const rs_audit *, rs_writer *, rs_error *))
#endif

#ifdef stability_survey_h
#define hydro_flow_h 1
#define stability_screen_h 1
#define stability_sharp_h 1
FIRST(rs_survey, nz, size_t)
NEXT(rs_survey, nz, weights, rs_screen_weights)
NEXT(rs_survey, weights, keys, double *)
NEXT(rs_survey, keys, places, double *)
NEXT(rs_survey, places, points, rs_gas_point *)
NEXT(rs_survey, points, strata, rs_stratum *)
NAMED(rs_survey)
SYMBOL(rs_flow_scheme, rs_status (const rs_flow *, rs_integrator, rs_cooling_mode, rs_scheme *, rs_error *))
SYMBOL(rs_flow_point, rs_gas_point (const rs_flow *, ptrdiff_t, ptrdiff_t, ptrdiff_t))
SYMBOL(rs_survey_create, rs_status (rs_survey *, const rs_flow *, const rs_scheme *, bool, rs_error *))
SYMBOL(rs_survey_free, void (rs_survey *))
SYMBOL(rs_survey_look, void (rs_survey *, const rs_flow *))
SYMBOL(rs_survey_gather, void (rs_survey *, const rs_flow *))
SYMBOL(rs_survey_point, const rs_gas_point *(const rs_survey *, rs_key, size_t))
SYMBOL(rs_survey_largest, double (const rs_survey *, rs_key, size_t, size_t))
SYMBOL(rs_survey_sharp, rs_step (rs_survey *, const rs_scheme *, bool))
SYMBOL(rs_survey_paper, rs_step (const rs_survey *, const rs_scheme *))
#endif

#ifdef stability_screen_h
#define base_isa_h 1
#define physics_eos_h 1
VALUE(RS_KEY_COOLING, 0)
VALUE(RS_KEY_MOTION, 1)
VALUE(RS_KEY_HEATING, 2)
VALUE(RS_KEY_PRESSURE, 3)
LEAST(RS_KEYS, 4)
NAMED(rs_key)
VALUE(RS_SCREEN_RUN, 256)
FIRST(rs_screen_weights, paper, bool)
NEXT(rs_screen_weights, paper, thin, double)
NEXT(rs_screen_weights, thin, thick, double)
NEXT(rs_screen_weights, thick, sound, double)
NEXT(rs_screen_weights, sound, advection, double[3])
NEXT(rs_screen_weights, advection, viscous, double)
NEXT(rs_screen_weights, viscous, shock, double)
NEXT(rs_screen_weights, shock, alpha_heating, double)
NEXT(rs_screen_weights, alpha_heating, per_light, double)
NAMED(rs_screen_weights)
FIRST(rs_screen_run, n, ptrdiff_t)
NEXT(rs_screen_run, n, lnrho, const double *)
NEXT(rs_screen_run, lnrho, lnt, const double *)
NEXT(rs_screen_run, lnt, u, const double *[3])
NEXT(rs_screen_run, u, nu_shock, const double *)
NEXT(rs_screen_run, nu_shock, heating, const double *)
NEXT(rs_screen_run, heating, root_k, const double *)
NEXT(rs_screen_run, root_k, root_k_below, const double *)
NEXT(rs_screen_run, root_k_below, root_k_above, const double *)
NEXT(rs_screen_run, root_k_above, q, const double *)
NEXT(rs_screen_run, q, flux, const double *)
NEXT(rs_screen_run, flux, shear_first, double)
NEXT(rs_screen_run, shear_first, shear_step, double)
NAMED(rs_screen_run)
FIRST(rs_screen_keys, at, double[RS_KEYS][256])
NEXT(rs_screen_keys, at, largest, double[RS_KEYS])
NAMED(rs_screen_keys)
TYPE(rs_screen_function, void (const rs_screen_weights *, const rs_eos *, const rs_screen_run *, rs_screen_keys *))
SYMBOL(rs_screen_base, rs_screen_function)
SYMBOL(rs_screen_avx2, rs_screen_function)
SYMBOL(rs_screen_avx512, rs_screen_function)
#endif

#ifdef stability_report_h
#define base_output_h 1
#define stability_audit_h 1
SYMBOL(rs_report_write, rs_status (const rs_audit *, double, rs_output *, rs_error *))
#endif

#ifdef stability_remedy_h
#define stability_audit_h 1
FIRST(rs_remedy, name, const char *)
NEXT(rs_remedy, name, options, char[192])
NEXT(rs_remedy, options, effect, char[512])
NEXT(rs_remedy, effect, step, rs_step)
NEXT(rs_remedy, step, gain, double)
NAMED(rs_remedy)
LEAST(RS_REMEDIES_MAX, 10)
FIRST(rs_remedies, count, size_t)
NEXT(rs_remedies, count, list, rs_remedy[RS_REMEDIES_MAX])
NAMED(rs_remedies)
SYMBOL(rs_remedies_find, rs_status (const rs_audit *, rs_remedies *, rs_error *))
#ifndef RS_USEFUL_GAIN
LOST(RS_USEFUL_GAIN)
#endif
#endif

#ifdef stability_prose_h
#define base_output_h 1
#define base_units_h 1
SYMBOL(rs_say_roughly, rs_phrase (double, int))
SYMBOL(rs_say_factor, rs_phrase (double))
SYMBOL(rs_say_count, rs_phrase (double))
FIRST(rs_page, output, rs_output *)
NEXT(rs_page, output, err, rs_error *)
NEXT(rs_page, err, status, rs_status)
NAMED(rs_page)
SYMBOL(rs_page_write, void (rs_page *, const char *, int, const char *, ...))
SYMBOL(rs_page_skip, void (rs_page *))
#endif

#ifdef stability_confine_h
#define stability_sharp_h 1
SYMBOL(rs_confine, rs_step (rs_stratum *, size_t, const rs_scheme *))
#endif

#ifdef stability_audit_h
#define stability_paper_h 1
#define stability_plan_h 1
#define stability_sharp_h 1
FIRST(rs_audit_row, level, const rs_height *)
NEXT(rs_audit_row, level, point, rs_gas_point)
NEXT(rs_audit_row, point, dz, double)
NEXT(rs_audit_row, dz, beta_tau, double)
NEXT(rs_audit_row, beta_tau, paper, rs_paper)
NEXT(rs_audit_row, paper, shock_mean, double)
NAMED(rs_audit_row)
VALUE(RS_NO_PROBLEM, 0)
VALUE(RS_PROBLEM_A, 1)
VALUE(RS_PROBLEM_B, 2)
NAMED(rs_problem)
VALUE(RS_SURE, 0)
VALUE(RS_DOUBT_STEEP, 1)
VALUE(RS_DOUBT_PATCHY, 2)
VALUE(RS_DOUBT_PRESSURE, 3)
NAMED(rs_doubt)
FIRST(rs_audit, sample, const rs_sample *)
NEXT(rs_audit, sample, plan, const rs_plan *)
NEXT(rs_audit, plan, count, size_t)
NEXT(rs_audit, count, rows, rs_audit_row *)
NEXT(rs_audit, rows, strata, rs_stratum *)
NEXT(rs_audit, strata, worst, size_t)
NEXT(rs_audit, worst, deep, size_t)
NEXT(rs_audit, deep, sharp, rs_step)
NEXT(rs_audit, sharp, paper, rs_step)
NEXT(rs_audit, paper, dt_sound, double)
NEXT(rs_audit, dt_sound, dt_athena, double)
NEXT(rs_audit, dt_athena, stiffness, double)
NEXT(rs_audit, stiffness, problem, rs_problem)
NEXT(rs_audit, problem, doubt, rs_doubt)
NAMED(rs_audit)
SYMBOL(rs_audit_create, rs_status (const rs_sample *, const rs_plan *, bool, rs_audit *, rs_error *))
SYMBOL(rs_audit_free, void (rs_audit *))
SYMBOL(rs_audit_find_depth, double (const rs_audit *, double))
TYPE(rs_row_value, double (const rs_audit_row *))
SYMBOL(rs_audit_interpolate, double (const rs_audit *, double, rs_row_value *))
SYMBOL(rs_doubt_text, const char *(rs_doubt))
#endif

#ifdef stability_sharp_h
#define stability_dispersion_h 1
FIRST(rs_mode, rate, double)
NEXT(rs_mode, rate, bend, double)
NEXT(rs_mode, bend, smooth, bool)
NEXT(rs_mode, smooth, cause, rs_limit)
NAMED(rs_mode)
FIRST(rs_stratum, z, double)
NEXT(rs_stratum, z, cell, double)
NEXT(rs_stratum, cell, at_end, bool[2])
NEXT(rs_stratum, at_end, modes, rs_mode[RS_BRANCHES])
NEXT(rs_stratum, modes, bound, rs_mode)
NAMED(rs_stratum)
SYMBOL(rs_stratum_add, double (rs_stratum *, const rs_scheme *, const rs_gas_point *, double))
SYMBOL(rs_stratum_step, rs_step (const rs_stratum *))
#ifndef RS_RELEVANT
LOST(RS_RELEVANT)
#endif
#endif

#ifdef stability_dispersion_h
#define stability_limit_h 1
#define stability_point_h 1
#define stability_scheme_h 1
VALUE(RS_THERMAL, 0)
VALUE(RS_ACOUSTIC, 1)
VALUE(RS_VISCOUS, 2)
LEAST(RS_BRANCHES, 3)
NAMED(rs_branch)
FIRST(rs_ray_cell, kept, double)
NEXT(rs_ray_cell, kept, lost, double)
NEXT(rs_ray_cell, lost, slope, double)
NEXT(rs_ray_cell, slope, curve, double)
NAMED(rs_ray_cell)
FIRST(rs_medium, scheme, const rs_scheme *)
NEXT(rs_medium, scheme, point, const rs_gas_point *)
NEXT(rs_medium, point, per_cell, double[3])
NEXT(rs_medium, per_cell, cooling, double)
NEXT(rs_medium, cooling, feedback, double)
NEXT(rs_medium, feedback, uneven, double)
NEXT(rs_medium, uneven, push, double)
NEXT(rs_medium, push, pairs, int)
NEXT(rs_medium, pairs, cells, rs_ray_cell[RS_PAIRS_MAX])
NAMED(rs_medium)
SYMBOL(rs_medium_init, void (rs_medium *, const rs_scheme *, const rs_gas_point *))
SYMBOL(rs_medium_rate, double (const rs_medium *, rs_branch, const int *))
SYMBOL(rs_medium_thermal_rate, double (const rs_medium *, const int *, double))
SYMBOL(rs_medium_cause, rs_limit (const rs_medium *, rs_branch, const int *))
SYMBOL(rs_medium_bound, double (const rs_medium *, rs_branch))
SYMBOL(rs_rays_extremes, void (const rs_directions *, double *, double *))
#endif

#ifdef stability_plan_h
#define stability_sample_h 1
#define stability_scheme_h 1
FIRST(rs_plan_request, dims, long)
NEXT(rs_plan_request, dims, nx, long)
NEXT(rs_plan_request, nx, ny, long)
NEXT(rs_plan_request, ny, dz, double)
NEXT(rs_plan_request, dz, dz_hp, double)
NEXT(rs_plan_request, dz_hp, dz_hp_top, double)
NEXT(rs_plan_request, dz_hp_top, dx, double)
NEXT(rs_plan_request, dx, dy, double)
NEXT(rs_plan_request, dy, z_min, double)
NEXT(rs_plan_request, z_min, z_max, double)
NEXT(rs_plan_request, z_max, tau_max, double)
NEXT(rs_plan_request, tau_max, integrator, rs_integrator)
NEXT(rs_plan_request, integrator, courant, rs_courant)
NEXT(rs_plan_request, courant, rays_given, bool)
NEXT(rs_plan_request, rays_given, opacity_given, bool)
NAMED(rs_plan_request)
SYMBOL(rs_plan_group, const rs_group)
SYMBOL(rs_plan_request_resolve, rs_status (const rs_header *, rs_plan_request *, rs_error *))
VALUE(RS_DZ_OWN, 0)
VALUE(RS_DZ_GIVEN, 1)
VALUE(RS_DZ_HP, 2)
VALUE(RS_DZ_HP_TOP, 3)
VALUE(RS_DZ_DEFAULT, 4)
NAMED(rs_dz_source)
FIRST(rs_plan, physics, rs_physics)
NEXT(rs_plan, physics, integrator, rs_integrator)
NEXT(rs_plan, integrator, cooling, rs_cooling_mode)
NEXT(rs_plan, cooling, courant, rs_courant)
NEXT(rs_plan, courant, dims, int)
NEXT(rs_plan, dims, n, size_t[3])
NEXT(rs_plan, n, first, size_t)
NEXT(rs_plan, first, end, size_t)
NEXT(rs_plan, end, surface_box, bool)
NEXT(rs_plan, surface_box, dz_source, rs_dz_source)
NEXT(rs_plan, dz_source, dz, double)
NEXT(rs_plan, dz, part_of_hp, double)
NEXT(rs_plan, part_of_hp, d, double[2])
NEXT(rs_plan, d, coarsening, double)
NEXT(rs_plan, coarsening, densifying, double)
NAMED(rs_plan)
SYMBOL(rs_plan_create, rs_status (const rs_state *, const rs_plan_request *, rs_sample *, rs_plan *, rs_error *))
SYMBOL(rs_plan_spacing, void (const rs_plan *, const rs_sample *, size_t, double *))
FIRST(rs_spacing_phrase, text, char[128])
NAMED(rs_spacing_phrase)
SYMBOL(rs_plan_say_spacing, rs_spacing_phrase (const rs_plan *))
#endif

#ifdef stability_sample_h
#define model_state_h 1
#define stability_point_h 1
FIRST(rs_height, z, double)
NEXT(rs_height, z, p, double)
NEXT(rs_height, p, rho, double)
NEXT(rs_height, rho, tau, double)
NEXT(rs_height, tau, tau_plain, double)
NEXT(rs_height, tau_plain, boost, double)
NEXT(rs_height, boost, ln_k, double)
NEXT(rs_height, ln_k, hp, double)
NEXT(rs_height, hp, hrho, double)
NEXT(rs_height, hrho, speed, double)
NEXT(rs_height, speed, nu_shock, double)
NEXT(rs_height, nu_shock, contrast, double)
NAMED(rs_height)
FIRST(rs_sample, state, const rs_state *)
NEXT(rs_sample, state, physics, rs_physics)
NEXT(rs_sample, physics, dims, int)
NEXT(rs_sample, dims, d, double[3])
NEXT(rs_sample, d, evaluated, bool)
NEXT(rs_sample, evaluated, two_faced, bool)
NEXT(rs_sample, two_faced, flux, double)
NEXT(rs_sample, flux, count, size_t)
NEXT(rs_sample, count, per_level, size_t)
NEXT(rs_sample, per_level, levels, rs_height *)
NEXT(rs_sample, levels, points, rs_gas_point *)
NAMED(rs_sample)
SYMBOL(rs_sample_create, rs_status (const rs_state *, bool, bool, rs_sample *, rs_error *))
SYMBOL(rs_sample_free, void (rs_sample *))
SYMBOL(rs_sample_solve, rs_status (rs_sample *, rs_error *))
SYMBOL(rs_rays_suit, bool (const rs_physics *, int))
VALUE(RS_POINTS_PER_PLANE, 8)
#endif

#ifdef stability_paper_h
#define stability_limit_h 1
#define stability_point_h 1
#define stability_scheme_h 1
FIRST(rs_paper, thick, double)
NEXT(rs_paper, thick, thin, double)
NEXT(rs_paper, thin, rad, double)
NEXT(rs_paper, rad, sound, double)
NEXT(rs_paper, sound, visc, double)
NEXT(rs_paper, visc, shock, double)
NEXT(rs_paper, shock, pres, double)
NEXT(rs_paper, pres, gamma, double)
NAMED(rs_paper)
SYMBOL(rs_paper_rules, rs_paper (const rs_scheme *, const rs_gas_point *))
SYMBOL(rs_paper_step, rs_step (const rs_paper *, double))
SYMBOL(rs_paper_viscous, double (const rs_scheme *, double))
SYMBOL(rs_paper_pressure, double (const rs_scheme *, double))
#endif

#ifdef stability_scheme_h
#define model_state_h 1
#define rays_directions_h 1
#define stability_region_h 1
VALUE(RS_COOLING_EXPLICIT, 0)
VALUE(RS_COOLING_IMPLICIT, 1)
VALUE(RS_COOLING_OFF, 2)
NAMED(rs_cooling_mode)
FIRST(rs_courant, thick, double)
NEXT(rs_courant, thick, thin, double)
NEXT(rs_courant, thin, cfl, double)
NEXT(rs_courant, cfl, visc, double)
NEXT(rs_courant, visc, pres, double)
NAMED(rs_courant)
SYMBOL(rs_paper_courant, const rs_courant)
FIRST(rs_harmonic, cos, double)
NEXT(rs_harmonic, cos, sin, double)
NEXT(rs_harmonic, sin, first, double)
NEXT(rs_harmonic, first, second, double)
NEXT(rs_harmonic, second, upwind, double)
NAMED(rs_harmonic)
VALUE(RS_HARMONICS, 33)
FIRST(rs_scheme, physics, const rs_physics *)
NEXT(rs_scheme, physics, dims, int)
NEXT(rs_scheme, dims, cooling, rs_cooling_mode)
NEXT(rs_scheme, cooling, courant, rs_courant)
NEXT(rs_scheme, courant, region, rs_region)
NEXT(rs_scheme, region, d, double[3])
NEXT(rs_scheme, d, directions, rs_directions)
NEXT(rs_scheme, directions, last, int[3])
NEXT(rs_scheme, last, harmonics, rs_harmonic[3][33])
NAMED(rs_scheme)
SYMBOL(rs_scheme_init, void (rs_scheme *, const rs_physics *, const size_t *, rs_integrator, rs_cooling_mode))
SYMBOL(rs_scheme_space, rs_status (rs_scheme *, const double *, rs_error *))
SYMBOL(rs_scheme_finest, double (const rs_scheme *))
INLINE(rs_scheme_oblique, bool (const rs_scheme *))
INLINE(rs_second_difference, double (double))
#ifndef RS_FIRST_MAX
LOST(RS_FIRST_MAX)
#endif
#ifndef RS_SECOND_MAX
LOST(RS_SECOND_MAX)
#endif
#endif

#ifdef stability_region_h
VALUE(RS_EULER, 0)
VALUE(RS_RK2, 1)
VALUE(RS_RK3, 2)
VALUE(RS_RK4, 3)
VALUE(RS_ARS443, 4)
NAMED(rs_integrator)
SYMBOL(rs_integrator_names, const char *const[])
VALUE(RS_REGION_NODES, 129)
FIRST(rs_region, radius, double[129])
NEXT(rs_region, radius, least, double)
NAMED(rs_region)
SYMBOL(rs_region_init, void (rs_region *, rs_integrator))
SYMBOL(rs_region_rate, double (const rs_region *, double, double))
#endif

#ifdef stability_point_h
#define physics_eos_h 1
#define physics_opacity_h 1
FIRST(rs_gas_point, z, double)
NEXT(rs_gas_point, z, rho, double)
NEXT(rs_gas_point, rho, t, double)
NEXT(rs_gas_point, t, p, double)
NEXT(rs_gas_point, p, ell, double)
NEXT(rs_gas_point, ell, c_gamma, double)
NEXT(rs_gas_point, c_gamma, c_s, double)
NEXT(rs_gas_point, c_s, gamma, double)
NEXT(rs_gas_point, gamma, compression, double)
NEXT(rs_gas_point, compression, kappa_by_t, double)
NEXT(rs_gas_point, kappa_by_t, by_radiation, double)
NEXT(rs_gas_point, by_radiation, by_heating, double)
NEXT(rs_gas_point, by_heating, g_rad, double)
NEXT(rs_gas_point, g_rad, speed, double[3])
NEXT(rs_gas_point, speed, nu_shock, double)
NEXT(rs_gas_point, nu_shock, below, double)
NEXT(rs_gas_point, below, above, double)
NAMED(rs_gas_point)
SYMBOL(rs_point_at_rest, rs_gas_point (const rs_physics *, double, double, double, const rs_thermo *, rs_kappa, double))
#endif

#ifdef stability_limit_h
#define base_header_h 1
VALUE(RS_LIMIT_NONE, 0)
VALUE(RS_LIMIT_THIN, 1)
VALUE(RS_LIMIT_THICK, 2)
VALUE(RS_LIMIT_SOUND, 3)
VALUE(RS_LIMIT_VISCOSITY, 4)
VALUE(RS_LIMIT_SHOCK, 5)
VALUE(RS_LIMIT_PRESSURE, 6)
VALUE(RS_LIMIT_ACCURACY, 7)
LEAST(RS_LIMITS, 8)
NAMED(rs_limit)
FIRST(rs_step, dt, double)
NEXT(rs_step, dt, limit, rs_limit)
NEXT(rs_step, limit, z, double)
NAMED(rs_step)
SYMBOL(rs_limit_name, const char *(rs_limit))
SYMBOL(rs_limit_legend, rs_status (rs_header *, rs_error *))
INLINE(rs_step_least, rs_step (rs_step, rs_step))
SYMBOL(rs_implicit_cost, double (int, double))
SYMBOL(rs_implicit_gain, double (int, double, double))
#ifndef RS_SAFETY
LOST(RS_SAFETY)
#endif
#endif
