#ifdef physics_tabulated_h
#define base_isa_h 1
#define physics_opacity_family_h 1
#define physics_patches_h 1
VALUE(RS_COOL, 0)
VALUE(RS_HOT, 1)
FIRST(rs_tabulated, base, rs_opacity)
NEXT(rs_tabulated, base, parts, rs_patches[2])
NEXT(rs_tabulated, parts, names, char *[2])
NEXT(rs_tabulated, names, from, double)
NEXT(rs_tabulated, from, to, double)
NAMED(rs_tabulated)
SYMBOL(rs_tabulated_create, rs_status (const rs_kap_grid *, const char *const *, size_t, rs_opacity **, rs_error *))
SYMBOL(rs_tabulated_row_base, rs_opacity_row_function)
SYMBOL(rs_tabulated_row_avx2, rs_opacity_row_function)
SYMBOL(rs_tabulated_row_avx512, rs_opacity_row_function)
SYMBOL(rs_tabulated_gap, int (const rs_tabulated *, double, double))
#endif

#ifdef physics_scatter_h
#define physics_kap_grid_h 1
FIRST(rs_kap_point, log_t, double)
NEXT(rs_kap_point, log_t, log_rho, double)
NEXT(rs_kap_point, log_rho, log_kappa, double)
NAMED(rs_kap_point)
SYMBOL(rs_scatter_grid, rs_status (const rs_kap_point *, size_t, rs_kap_grid *, rs_error *))
#endif

#ifdef physics_saha_h
#define physics_eos_family_h 1
FIRST(rs_saha_mixture, hydrogen, double)
NEXT(rs_saha_mixture, hydrogen, helium, double)
NEXT(rs_saha_mixture, helium, metals, double)
NEXT(rs_saha_mixture, metals, nuclei, double)
NEXT(rs_saha_mixture, nuclei, ln_quantum, double)
NAMED(rs_saha_mixture)
FIRST(rs_saha_point, electrons, double)
NEXT(rs_saha_point, electrons, hydrogen, double[2])
NEXT(rs_saha_point, hydrogen, helium, double[3])
NEXT(rs_saha_point, helium, chi_rho, double)
NEXT(rs_saha_point, chi_rho, chi_t, double)
NEXT(rs_saha_point, chi_t, cv, double)
NAMED(rs_saha_point)
TYPE(rs_saha_point_function, rs_saha_point (const rs_saha_mixture *, double, double))
FIRST(rs_saha, base, rs_eos)
NEXT(rs_saha, base, mix, rs_saha_mixture)
NEXT(rs_saha, mix, point, rs_saha_point_function *)
NAMED(rs_saha)
SYMBOL(rs_saha_create, rs_status (const rs_physics *, rs_eos **, rs_error *))
SYMBOL(rs_saha_row_base, rs_eos_row_function)
SYMBOL(rs_saha_row_avx2, rs_eos_row_function)
SYMBOL(rs_saha_row_avx512, rs_eos_row_function)
SYMBOL(rs_saha_solve_base, rs_saha_point_function)
SYMBOL(rs_saha_solve_avx2, rs_saha_point_function)
SYMBOL(rs_saha_solve_avx512, rs_saha_point_function)
#ifndef RS_KELVIN_PER_EV
LOST(RS_KELVIN_PER_EV)
#endif
#ifndef RS_T_HYDROGEN
LOST(RS_T_HYDROGEN)
#endif
#ifndef RS_T_HELIUM_1
LOST(RS_T_HELIUM_1)
#endif
#ifndef RS_T_HELIUM_2
LOST(RS_T_HELIUM_2)
#endif
#endif

#ifdef physics_published_h
#define physics_kap_file_h 1
#define physics_opacity_h 1
LEAST(RS_KAP_FILES_MAX, 1000)
SYMBOL(rs_published_create, rs_status (const rs_kap_file *, size_t, rs_composition, rs_opacity **, rs_error *))
#endif

#ifdef physics_preset_h
#define physics_formula_h 1
FIRST(rs_preset, terms, rs_formula_terms)
NEXT(rs_preset, terms, tables, char *)
NAMED(rs_preset)
SYMBOL(rs_preset_find, bool (const char *, char *))
SYMBOL(rs_preset_unknown, rs_status (const char *, rs_error *))
SYMBOL(rs_preset_read, rs_status (const char *, rs_preset *, rs_error *))
#endif

#ifdef physics_patches_h
#define physics_kap_grid_h 1
#define physics_opacity_h 1
VALUE(RS_GUIDE_BINS, 512)
FIRST(rs_patch_axis, nodes, double *)
NEXT(rs_patch_axis, nodes, count, size_t)
NEXT(rs_patch_axis, count, low, double)
NEXT(rs_patch_axis, low, high, double)
NEXT(rs_patch_axis, high, scale, double)
NEXT(rs_patch_axis, scale, guide, uint16_t[512])
NAMED(rs_patch_axis)
FIRST(rs_patch, c, double[4][4])
NAMED(rs_patch)
FIRST(rs_patches, t, rs_patch_axis)
NEXT(rs_patches, t, r, rs_patch_axis)
NEXT(rs_patches, r, tilt, double)
NEXT(rs_patches, tilt, shift, double)
NEXT(rs_patches, shift, cells, rs_patch *)
NEXT(rs_patches, cells, holes, bool *)
NAMED(rs_patches)
SYMBOL(rs_patches_make, rs_status (const rs_kap_grid *, rs_patches *, rs_error *))
SYMBOL(rs_patches_free, void (rs_patches *))
SYMBOL(rs_patches_at, rs_kappa (const rs_patches *, double, double))
SYMBOL(rs_patches_cover, bool (const rs_patches *, double, double))
INLINE(rs_patch_cell, size_t (const rs_patch_axis *, double))
#ifndef RS_PATCH_SLACK
LOST(RS_PATCH_SLACK)
#endif
#endif

#ifdef physics_mixing_h
#define physics_kap_file_h 1
SYMBOL(rs_mixing_read, rs_status (const rs_kap_table *, size_t, rs_composition, rs_kap_grid *, rs_error *))
#endif

#ifdef physics_law_h
#define physics_composition_h 1
#define physics_opacity_h 1
SYMBOL(rs_law_create, rs_status (const char *, rs_composition, rs_opacity **, rs_error *))
#endif

#ifdef physics_kap_file_h
#define physics_composition_h 1
#define physics_kap_grid_h 1
LEAST(RS_KAP_BYTES_MAX, 268435456)
LEAST(RS_KAP_TABLES_MAX, 10000)
NAMED(rs_kap_file)
FIRST(rs_kap_table, file, const rs_kap_file *)
NEXT(rs_kap_table, file, first, size_t)
NEXT(rs_kap_table, first, end, size_t)
NEXT(rs_kap_table, end, composition, rs_composition)
NEXT(rs_kap_table, composition, varied, bool)
NAMED(rs_kap_table)
FIRST(rs_kap_format, list, rs_status (*)(rs_kap_file *, rs_error *))
NEXT(rs_kap_format, list, read, rs_status (*)(const rs_kap_table *, rs_kap_grid *, rs_error *))
NAMED(rs_kap_format)
FIRST(struct rs_kap_file, name, char *)
NEXT(struct rs_kap_file, name, text, char *)
NEXT(struct rs_kap_file, text, lines, const char **)
NEXT(struct rs_kap_file, lines, line_count, size_t)
NEXT(struct rs_kap_file, line_count, format, const rs_kap_format *)
NEXT(struct rs_kap_file, format, tables, rs_kap_table *)
NEXT(struct rs_kap_file, tables, table_count, size_t)
SYMBOL(rs_kap_mesa, const rs_kap_format)
SYMBOL(rs_kap_aesopus, const rs_kap_format)
SYMBOL(rs_kap_opal, const rs_kap_format)
SYMBOL(rs_kap_alexander, const rs_kap_format)
SYMBOL(rs_kap_plain, const rs_kap_format)
SYMBOL(rs_kap_open, rs_status (const char *, rs_kap_file *, rs_error *))
SYMBOL(rs_kap_close, void (rs_kap_file *))
SYMBOL(rs_kap_read, rs_status (const rs_kap_table *, rs_kap_grid *, rs_error *))
SYMBOL(rs_kap_add, rs_status (rs_kap_file *, size_t, rs_composition, bool, rs_error *))
SYMBOL(rs_kap_at, rs_status (const rs_kap_file *, size_t, rs_status, rs_error *))
SYMBOL(rs_kap_after, const char *(const char *, const char *))
SYMBOL(rs_kap_number, double (const char *, const char *))
SYMBOL(rs_kap_starts_with_number, bool (const char *))
SYMBOL(rs_kap_numbers, size_t (const char *, double *, size_t, const char **))
SYMBOL(rs_kap_row, rs_status (const char *, bool, rs_kap_grid *, size_t *, rs_error *))
SYMBOL(rs_kap_columns, rs_status (const char *, rs_kap_grid *, rs_error *))
#endif

#ifdef physics_kap_grid_h
#define base_error_h 1
LEAST(RS_KAP_SIDE_MAX, 10000)
LEAST(RS_KAP_NODES_MAX, 1000000)
VALUE(RS_BY_RHO, 0)
VALUE(RS_BY_R, 1)
NAMED(rs_kap_grid_axis)
FIRST(rs_kap_grid, axis, rs_kap_grid_axis)
NEXT(rs_kap_grid, axis, rows, size_t)
NEXT(rs_kap_grid, rows, columns, size_t)
NEXT(rs_kap_grid, columns, room, size_t)
NEXT(rs_kap_grid, room, log_t, double *)
NEXT(rs_kap_grid, log_t, log_r, double *)
NEXT(rs_kap_grid, log_r, log_kappa, double *)
NAMED(rs_kap_grid)
SYMBOL(rs_kap_grid_begin, rs_status (rs_kap_grid *, size_t, const double *, rs_error *))
SYMBOL(rs_kap_grid_begin_even, rs_status (rs_kap_grid *, double, double, double, rs_error *))
SYMBOL(rs_kap_grid_add, rs_status (rs_kap_grid *, double, const double *, size_t, rs_error *))
SYMBOL(rs_kap_grid_is_marker, bool (double))
SYMBOL(rs_kap_grid_finish, rs_status (rs_kap_grid *, rs_error *))
SYMBOL(rs_kap_grid_same_columns, bool (const rs_kap_grid *, const rs_kap_grid *))
SYMBOL(rs_kap_grid_same_rows, bool (const rs_kap_grid *, const rs_kap_grid *))
SYMBOL(rs_kap_grid_free, void (rs_kap_grid *))
#endif

#ifdef physics_formula_h
#define base_isa_h 1
#define physics_opacity_family_h 1
FIRST(rs_power_law, offset, double)
NEXT(rs_power_law, offset, a, double)
NEXT(rs_power_law, a, b, double)
NAMED(rs_power_law)
FIRST(rs_formula_terms, scattering, double)
NEXT(rs_formula_terms, scattering, has_kramers, bool)
NEXT(rs_formula_terms, has_kramers, has_hminus, bool)
NEXT(rs_formula_terms, has_hminus, kramers, rs_power_law)
NEXT(rs_formula_terms, kramers, hminus, rs_power_law)
NAMED(rs_formula_terms)
FIRST(rs_formula, base, rs_opacity)
NEXT(rs_formula, base, terms, rs_formula_terms)
NAMED(rs_formula)
SYMBOL(rs_formula_create, rs_status (const rs_formula_terms *, rs_opacity **, rs_error *))
SYMBOL(rs_constant_row_base, rs_opacity_row_function)
SYMBOL(rs_constant_row_avx2, rs_opacity_row_function)
SYMBOL(rs_constant_row_avx512, rs_opacity_row_function)
SYMBOL(rs_kramers_row_base, rs_opacity_row_function)
SYMBOL(rs_kramers_row_avx2, rs_opacity_row_function)
SYMBOL(rs_kramers_row_avx512, rs_opacity_row_function)
SYMBOL(rs_hminus_row_base, rs_opacity_row_function)
SYMBOL(rs_hminus_row_avx2, rs_opacity_row_function)
SYMBOL(rs_hminus_row_avx512, rs_opacity_row_function)
#endif

#ifdef physics_opacity_family_h
#define physics_opacity_h 1
TYPE(rs_opacity_row_function, ptrdiff_t (const rs_opacity *, ptrdiff_t, const double *, const double *, double *))
FIRST(struct rs_opacity, at, rs_kappa (*)(const rs_opacity *, double, double))
NEXT(struct rs_opacity, at, row, rs_opacity_row_function *)
NEXT(struct rs_opacity, row, check, rs_status (*)(const rs_opacity *, double, double, rs_error *))
NEXT(struct rs_opacity, check, release, void (*)(rs_opacity *))
NEXT(struct rs_opacity, release, name, char *)
NEXT(struct rs_opacity, name, hydrogen, double)
NEXT(struct rs_opacity, hydrogen, metals, double)
#endif

#ifdef physics_eos_family_h
#define base_isa_h 1
#define physics_eos_h 1
TYPE(rs_eos_row_function, void (const rs_eos *, ptrdiff_t, const double *, const double *, const rs_eos_rows *))
FIRST(struct rs_eos, at, rs_thermo (*)(const rs_eos *, double, double))
NEXT(struct rs_eos, at, lnrho, double (*)(const rs_eos *, double, double))
NEXT(struct rs_eos, lnrho, row, rs_eos_row_function *)
FIRST(rs_ideal, base, rs_eos)
NEXT(rs_ideal, base, mu, double)
NEXT(rs_ideal, mu, cv, double)
NEXT(rs_ideal, cv, r, double)
NAMED(rs_ideal)
SYMBOL(rs_ideal_create, rs_status (const rs_physics *, rs_eos **, rs_error *))
SYMBOL(rs_ideal_row_base, rs_eos_row_function)
SYMBOL(rs_ideal_row_avx2, rs_eos_row_function)
SYMBOL(rs_ideal_row_avx512, rs_eos_row_function)
#endif

#ifdef physics_cooling_h
SYMBOL(rs_cooling_speed, double (double, double, double))
SYMBOL(rs_cooling_diffusivity, double (double, double))
SYMBOL(rs_cooling_eddington, double (double, double, double))
SYMBOL(rs_cooling_exact, double (double, double, double))
#endif

#ifdef physics_composition_h
FIRST(rs_composition, hydrogen, double)
NEXT(rs_composition, hydrogen, metals, double)
NAMED(rs_composition)
INLINE(rs_composition_filled, rs_composition (rs_composition))
#endif

#ifdef physics_eos_h
#define physics_physics_h 1
FIRST(rs_thermo, p, double)
NEXT(rs_thermo, p, e, double)
NEXT(rs_thermo, e, s, double)
NEXT(rs_thermo, s, cv, double)
NEXT(rs_thermo, cv, cp, double)
NEXT(rs_thermo, cp, chi_rho, double)
NEXT(rs_thermo, chi_rho, chi_t, double)
NEXT(rs_thermo, chi_t, gamma1, double)
NEXT(rs_thermo, gamma1, gamma3, double)
NEXT(rs_thermo, gamma3, nabla_ad, double)
NEXT(rs_thermo, nabla_ad, c_s, double)
NEXT(rs_thermo, c_s, mu, double)
NEXT(rs_thermo, mu, t, double)
NAMED(rs_thermo)
FIRST(rs_eos_rows, p_rho, double *)
NEXT(rs_eos_rows, p_rho, p_t, double *)
NEXT(rs_eos_rows, p_t, inverse_heat, double *)
NEXT(rs_eos_rows, inverse_heat, p, double *)
NAMED(rs_eos_rows)
NAMED(rs_eos)
SYMBOL(rs_eos_create, rs_status (const rs_physics *, rs_eos **, rs_error *))
SYMBOL(rs_eos_free, void (rs_eos *))
SYMBOL(rs_eos_at, rs_thermo (const rs_eos *, double, double))
SYMBOL(rs_eos_lnrho, double (const rs_eos *, double, double))
SYMBOL(rs_eos_row, void (const rs_eos *, ptrdiff_t, const double *, const double *, const rs_eos_rows *))
#endif

#ifdef physics_opacity_h
#define physics_physics_h 1
NAMED(rs_opacity)
FIRST(rs_kappa, kappa, double)
NEXT(rs_kappa, kappa, by_rho, double)
NEXT(rs_kappa, by_rho, by_t, double)
NAMED(rs_kappa)
SYMBOL(rs_opacity_create, rs_status (const rs_physics *, rs_opacity **, rs_error *))
SYMBOL(rs_opacity_renew, rs_status (const rs_physics *, rs_opacity **, rs_error *))
SYMBOL(rs_opacity_free, void (rs_opacity *))
SYMBOL(rs_opacity_at, rs_kappa (const rs_opacity *, double, double))
SYMBOL(rs_opacity_row, ptrdiff_t (const rs_opacity *, ptrdiff_t, const double *, const double *, double *))
SYMBOL(rs_opacity_check, rs_status (const rs_opacity *, double, double, rs_error *))
#ifndef RS_OPACITY_COLUMN
LOST(RS_OPACITY_COLUMN)
#endif
#endif

#ifdef physics_physics_h
#define base_settings_h 1
VALUE(RS_BOTTOM, 0)
VALUE(RS_TOP, 1)
VALUE(RS_EOS_IDEAL, 0)
VALUE(RS_EOS_SAHA, 1)
NAMED(rs_eos_kind)
VALUE(RS_BC_UNSET, -1)
VALUE(RS_BC_EVEN, 0)
VALUE(RS_BC_ODD, 1)
VALUE(RS_BC_PARABOLA, 2)
VALUE(RS_BC_PERIODIC, 3)
NAMED(rs_bc)
VALUE(RS_RAY_UNSET, -1)
VALUE(RS_RAY_DARK, 0)
VALUE(RS_RAY_SOURCE, 1)
VALUE(RS_RAY_PLUS_FLUX, 2)
VALUE(RS_RAY_MINUS_FLUX, 3)
VALUE(RS_RAY_HOLD, 4)
VALUE(RS_RAY_MIRROR, 5)
VALUE(RS_RAY_PERIODIC, 6)
VALUE(RS_RAY_FLUX, 7)
NAMED(rs_ray_bc)
VALUE(RS_WEIGHTS_MOMENTS, 0)
VALUE(RS_WEIGHTS_EQUAL, 1)
NAMED(rs_weights)
FIRST(rs_physics, eos, rs_eos_kind)
NEXT(rs_physics, eos, mu, double)
NEXT(rs_physics, mu, gamma, double)
NEXT(rs_physics, gamma, hydrogen, double)
NEXT(rs_physics, hydrogen, metals, double)
NEXT(rs_physics, metals, opacity, char[RS_TEXT_MAX])
NEXT(rs_physics, opacity, opacity_boost, double)
NEXT(rs_physics, opacity_boost, boost_tau, double)
NEXT(rs_physics, boost_tau, g, double)
NEXT(rs_physics, g, omega, double)
NEXT(rs_physics, omega, shear, double)
NEXT(rs_physics, shear, coriolis, bool)
NEXT(rs_physics, coriolis, flux, double)
NEXT(rs_physics, flux, heating, double)
NEXT(rs_physics, heating, z_heat, double)
NEXT(rs_physics, z_heat, alpha, double)
NEXT(rs_physics, alpha, radiation_pressure, bool)
NEXT(rs_physics, radiation_pressure, c_light, double)
NEXT(rs_physics, c_light, nu, double)
NEXT(rs_physics, nu, shock, double)
NEXT(rs_physics, shock, upwind, bool)
NEXT(rs_physics, upwind, sponge, double)
NEXT(rs_physics, sponge, sponge_rate, double)
NEXT(rs_physics, sponge_rate, t_floor, double)
NEXT(rs_physics, t_floor, rho_floor, double)
NEXT(rs_physics, rho_floor, bc, rs_bc[2])
NEXT(rs_physics, bc, ray_bc, rs_ray_bc[2])
NEXT(rs_physics, ray_bc, rays, long)
NEXT(rs_physics, rays, weights, rs_weights)
NEXT(rs_physics, weights, angles, long)
NAMED(rs_physics)
SYMBOL(rs_physics_group, const rs_group)
SYMBOL(rs_physics_check, rs_status (const rs_physics *, rs_error *))
SYMBOL(rs_physics_choose_boundaries, rs_status (rs_physics *, double, rs_error *))
SYMBOL(rs_physics_gravity, double (const rs_physics *, double))
SYMBOL(rs_physics_potential, double (const rs_physics *, double))
SYMBOL(rs_physics_heating, double (const rs_physics *, double))
SYMBOL(rs_physics_boost, double (const rs_physics *, double))
#endif
