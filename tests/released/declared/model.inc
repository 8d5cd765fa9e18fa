#ifdef model_surface_h
#define model_state_h 1
VALUE(RS_SURFACE_BELOW, 5)
VALUE(RS_SURFACE_ABOVE, 4)
SYMBOL(rs_surface_for_run, rs_status (const rs_state *, double *, double *, bool *, rs_error *))
SYMBOL(rs_surface_points, rs_status (const rs_state *, double, double, size_t *, rs_error *))
#endif

#ifdef model_store_h
#define base_spool_h 1
#define model_state_h 1
FIRST(struct rs_store, fields, rs_spool[RS_FIELDS])
NEXT(struct rs_store, fields, top_down, bool)
#endif

#ifdef model_state_derive_h
#define model_state_h 1
SYMBOL(rs_state_derive_kappa, rs_status (rs_state *, rs_error *))
SYMBOL(rs_state_derive_surface, rs_status (rs_state *, const rs_header *, rs_error *))
#endif

#ifdef model_state_columns_h
#define model_state_h 1
#define physics_eos_h 1
#define table_names_h 1
FIRST(rs_state_column, name, const char *)
NEXT(rs_state_column, name, index, size_t)
NEXT(rs_state_column, index, sense, rs_name)
NEXT(rs_state_column, sense, factor, double)
NEXT(rs_state_column, factor, ln_factor, double)
NAMED(rs_state_column)
FIRST(rs_state_columns, axis, rs_state_column[3])
NEXT(rs_state_columns, axis, field, rs_state_column[RS_FIELDS])
NEXT(rs_state_columns, field, exact, rs_state_column[2])
NEXT(rs_state_columns, exact, from_pressure, bool)
NAMED(rs_state_columns)
FIRST(rs_point, at, double[3])
NEXT(rs_point, at, field, double[RS_FIELDS])
NAMED(rs_point)
SYMBOL(rs_state_columns_find, rs_status (rs_reader *, const rs_header *, rs_state_columns *, rs_error *))
SYMBOL(rs_state_columns_convert, rs_status (const rs_state_columns *, const rs_eos *, const double *, rs_point *, size_t *, rs_error *))
#endif

#ifdef model_root_h
TYPE(rs_function, double (double, void *))
SYMBOL(rs_root_between, double (rs_function *, void *, double, double, double))
SYMBOL(rs_root_near, double (rs_function *, void *, double, double, double, double))
SYMBOL(rs_minimum_between, double (rs_function *, void *, double, double, double, double))
#endif

#ifdef model_resample_h
#define model_state_h 1
FIRST(rs_sampling, origin, double)
NEXT(rs_sampling, origin, d, double)
NEXT(rs_sampling, d, periodic, bool)
NAMED(rs_sampling)
SYMBOL(rs_resample, rs_status (const rs_state *, const rs_sampling *, rs_state *, rs_error *))
#endif

#ifdef model_layers_h
#define model_state_h 1
#define physics_eos_h 1
#define physics_opacity_h 1
FIRST(rs_layers, n, size_t)
NEXT(rs_layers, n, z, const double *)
NEXT(rs_layers, z, physics, const rs_physics *)
NEXT(rs_layers, physics, eos, rs_eos *)
NEXT(rs_layers, eos, law, rs_opacity *)
NEXT(rs_layers, law, law_borrowed, bool)
NEXT(rs_layers, law_borrowed, lnrho, double *)
NEXT(rs_layers, lnrho, lnt, double *)
NEXT(rs_layers, lnt, lnp, double *)
NEXT(rs_layers, lnp, kappa, double *)
NEXT(rs_layers, kappa, tau, double *)
NAMED(rs_layers)
SYMBOL(rs_layers_create, rs_status (const rs_state *, rs_layers *, rs_error *))
SYMBOL(rs_layers_free, void (rs_layers *))
SYMBOL(rs_layers_photosphere, size_t (const rs_layers *))
#endif

#ifdef model_envelope_h
#define model_profile_h 1
#define model_track_h 1
FIRST(rs_envelope_extent, p_top, double)
NEXT(rs_envelope_extent, p_top, p_bottom, double)
NEXT(rs_envelope_extent, p_bottom, t_top, double)
NEXT(rs_envelope_extent, t_top, heights, rs_heights)
NEXT(rs_envelope_extent, heights, own_scheme, bool)
NAMED(rs_envelope_extent)
FIRST(rs_envelope, medium, rs_medium *)
NEXT(rs_envelope, medium, extent, rs_envelope_extent)
NEXT(rs_envelope, extent, teff, double)
NEXT(rs_envelope, teff, above_eddington, bool)
NEXT(rs_envelope, above_eddington, length, double)
NEXT(rs_envelope, length, z_photosphere, double)
NEXT(rs_envelope, z_photosphere, track, rs_track)
NEXT(rs_envelope, track, box, rs_box)
NAMED(rs_envelope)
SYMBOL(rs_envelope_create, rs_status (rs_medium *, const rs_envelope_extent *, rs_envelope *, rs_error *))
SYMBOL(rs_envelope_free, void (rs_envelope *))
SYMBOL(rs_envelope_build, rs_status (rs_envelope *, double, double, rs_error *))
SYMBOL(rs_envelope_row, rs_level (const rs_envelope *, size_t))
SYMBOL(rs_envelope_at, rs_level (const rs_envelope *, double))
SYMBOL(rs_envelope_write, rs_status (const rs_envelope *, rs_writer *, rs_error *))
#endif

#ifdef model_disc_sweep_h
#define model_disc_table_h 1
FIRST(rs_disc_request, sigma, rs_list)
NEXT(rs_disc_request, sigma, heating, rs_list)
NEXT(rs_disc_request, heating, mdot, rs_list)
NEXT(rs_disc_request, mdot, teff, rs_list)
NEXT(rs_disc_request, teff, isothermal, double)
NEXT(rs_disc_request, isothermal, p_top, double)
NEXT(rs_disc_request, p_top, s_curve, bool)
NEXT(rs_disc_request, s_curve, own_floor, bool)
NEXT(rs_disc_request, own_floor, own_upwind, bool)
NEXT(rs_disc_request, own_upwind, branch, rs_branch)
NEXT(rs_disc_request, branch, solution, long)
NEXT(rs_disc_request, solution, extent, rs_disc_extent)
NAMED(rs_disc_request)
FIRST(rs_progress, report, void (*)(const void *, double))
NEXT(rs_progress, report, context, const void *)
NAMED(rs_progress)
SYMBOL(rs_disc_request_check, rs_status (const rs_disc_request *, const rs_physics *, rs_error *))
SYMBOL(rs_disc_sweep, rs_status (const rs_disc_request *, rs_medium *, rs_writer *, const rs_progress *, rs_error *))
#endif

#ifdef model_disc_table_h
#define model_disc_curve_h 1
FIRST(rs_disc_extent, heights, rs_heights)
NEXT(rs_disc_extent, heights, whole, bool)
NAMED(rs_disc_extent)
SYMBOL(rs_disc_wall, double (const rs_disc_extent *))
SYMBOL(rs_disc_write, rs_status (rs_disc *, const rs_equilibrium *, double, const rs_disc_extent *, rs_writer *, rs_error *))
SYMBOL(rs_curve_write, rs_status (rs_disc *, rs_equilibria *, rs_writer *, rs_error *))
#endif

#ifdef model_disc_curve_h
#define model_disc_h 1
VALUE(RS_BRANCH_COLD, 0)
VALUE(RS_BRANCH_UNSTABLE, 1)
VALUE(RS_BRANCH_HOT, 2)
VALUE(RS_BRANCH_ALL, 3)
NAMED(rs_branch)
SYMBOL(rs_branch_names, const char *const[])
FIRST(rs_equilibrium, shot, rs_disc_shot)
NEXT(rs_equilibrium, shot, place, double)
NEXT(rs_equilibrium, place, branch, rs_branch)
NEXT(rs_equilibrium, branch, turning, bool)
NAMED(rs_equilibrium)
FIRST(rs_equilibria, points, rs_equilibrium *)
NEXT(rs_equilibria, points, count, size_t)
NEXT(rs_equilibria, count, capacity, size_t)
NAMED(rs_equilibria)
SYMBOL(rs_equilibria_add, rs_status (rs_equilibria *, const rs_equilibrium *, rs_error *))
SYMBOL(rs_equilibria_free, void (rs_equilibria *))
VALUE(RS_BY_SIGMA, 0)
VALUE(RS_BY_TEFF, 1)
NAMED(rs_disc_measure)
SYMBOL(rs_disc_measure_of, double (const rs_disc_shot *, rs_disc_measure))
SYMBOL(rs_curve_trace, rs_status (rs_disc *, rs_disc_measure, double, double, rs_equilibria *, rs_error *))
SYMBOL(rs_curve_solve, rs_status (rs_disc *, const rs_equilibria *, rs_disc_measure, double, rs_equilibria *, rs_error *))
#endif

#ifdef model_disc_h
#define model_profile_h 1
#define model_track_h 1
FIRST(rs_disc_shot, lnteff, double)
NEXT(rs_disc_shot, lnteff, lnheight, double)
NEXT(rs_disc_shot, lnheight, imbalance, double)
NEXT(rs_disc_shot, imbalance, sigma, double)
NEXT(rs_disc_shot, sigma, t_mid, double)
NEXT(rs_disc_shot, t_mid, rho_mid, double)
NEXT(rs_disc_shot, rho_mid, tau_mid, double)
NAMED(rs_disc_shot)
FIRST(rs_disc_top, wall, double)
NEXT(rs_disc_top, wall, p_top, double)
NEXT(rs_disc_top, p_top, column, double)
NAMED(rs_disc_top)
FIRST(rs_disc, medium, rs_medium *)
NEXT(rs_disc, medium, top, rs_disc_top)
NEXT(rs_disc, top, lnt_fixed, double)
NEXT(rs_disc, lnt_fixed, flux, double)
NEXT(rs_disc, flux, heating, double)
NEXT(rs_disc, heating, inflow, double)
NEXT(rs_disc, inflow, released, double)
NEXT(rs_disc, released, unseen, double[3])
NEXT(rs_disc, unseen, track, rs_track)
NAMED(rs_disc)
SYMBOL(rs_disc_create, rs_status (rs_medium *, const rs_disc_top *, rs_disc *, rs_error *))
SYMBOL(rs_disc_free, void (rs_disc *))
SYMBOL(rs_disc_shoot, rs_disc_shot (rs_disc *, double, double, bool))
SYMBOL(rs_disc_isothermal, rs_status (rs_disc *, double, double, rs_disc_shot *, rs_error *))
SYMBOL(rs_disc_height_guess, double (const rs_disc *, double))
SYMBOL(rs_disc_heated_height, double (const rs_disc *))
SYMBOL(rs_disc_level, rs_level (const rs_disc *, double, double))
SYMBOL(rs_disc_photosphere, double (const rs_disc *))
SYMBOL(rs_disc_check, rs_status (const rs_disc *, double, rs_error *))
SYMBOL(rs_disc_mdot, double (double, double))
#endif

#ifdef model_track_h
#define base_error_h 1
VALUE(RS_TRACK_WIDTH, 6)
FIRST(rs_knot, x, double)
NEXT(rs_knot, x, y, double[6])
NEXT(rs_knot, y, slope, double[6])
NAMED(rs_knot)
FIRST(rs_track, knots, rs_knot *)
NEXT(rs_track, knots, count, size_t)
NEXT(rs_track, count, capacity, size_t)
NEXT(rs_track, capacity, step_size, double)
NEXT(rs_track, step_size, system, gsl_odeiv2_system)
NEXT(rs_track, system, stepper, gsl_odeiv2_step *)
NEXT(rs_track, stepper, control, gsl_odeiv2_control *)
NEXT(rs_track, control, evolve, gsl_odeiv2_evolve *)
NAMED(rs_track)
SYMBOL(rs_track_create, rs_status (const gsl_odeiv2_system *, double, rs_track *, rs_error *))
SYMBOL(rs_track_free, void (rs_track *))
SYMBOL(rs_track_start, bool (rs_track *, double, const double *))
SYMBOL(rs_track_step, bool (rs_track *, double, double))
INLINE(rs_track_last, const rs_knot *(const rs_track *))
SYMBOL(rs_track_at, rs_knot (const rs_track *, double))
SYMBOL(rs_track_where, rs_knot (const rs_track *, size_t, double))
#endif

#ifdef model_profile_h
#define model_medium_h 1
#define model_regrid_h 1
#define table_writer_h 1
FIRST(rs_level, z, double)
NEXT(rs_level, z, tau, double)
NEXT(rs_level, tau, flux, double)
NEXT(rs_level, flux, scale_height, double)
NEXT(rs_level, scale_height, gas, rs_parcel)
NEXT(rs_level, gas, transport, rs_transport)
NAMED(rs_level)
TYPE(rs_level_source, rs_level (const void *, size_t))
SYMBOL(rs_profile_write, rs_status (rs_writer *, const rs_header *, const rs_medium *, rs_level_source *, const void *, size_t, rs_error *))
SYMBOL(rs_profile_refine, void (rs_box *, rs_level_source *, const void *, double, const rs_error *))
FIRST(rs_heights, z_min, double)
NEXT(rs_heights, z_min, z_max, double)
NEXT(rs_heights, z_max, nz, long)
NAMED(rs_heights)
SYMBOL(rs_heights_group, const rs_group)
SYMBOL(rs_heights_resolve, rs_status (const rs_header *, rs_heights *, rs_error *))
SYMBOL(rs_heights_asked, bool (const rs_heights *))
SYMBOL(rs_heights_box, rs_box (const rs_heights *, double, double))
#endif

#ifdef model_medium_h
#define physics_eos_h 1
#define physics_opacity_h 1
VALUE(RS_CONVECTION_NONE, 0)
VALUE(RS_CONVECTION_ADIABATIC, 1)
VALUE(RS_CONVECTION_MLT, 2)
NAMED(rs_convection_kind)
FIRST(rs_convection, kind, rs_convection_kind)
NEXT(rs_convection, kind, iota, double)
NEXT(rs_convection, iota, xi, double)
NAMED(rs_convection)
SYMBOL(rs_convection_group, const rs_group)
FIRST(rs_medium, physics, rs_physics)
NEXT(rs_medium, physics, convection, rs_convection)
NEXT(rs_medium, convection, eos, rs_eos *)
NEXT(rs_medium, eos, opacity, rs_opacity *)
NAMED(rs_medium)
SYMBOL(rs_medium_create, rs_status (const rs_header *, rs_medium *, rs_error *))
SYMBOL(rs_medium_free, void (rs_medium *))
SYMBOL(rs_medium_record, rs_status (const rs_medium *, rs_header *, rs_error *))
FIRST(rs_parcel, lnrho, double)
NEXT(rs_parcel, lnrho, lnt, double)
NEXT(rs_parcel, lnt, rho, double)
NEXT(rs_parcel, rho, thermo, rs_thermo)
NEXT(rs_parcel, thermo, plain, rs_kappa)
NEXT(rs_parcel, plain, kappa, double)
NAMED(rs_parcel)
SYMBOL(rs_medium_at, rs_parcel (const rs_medium *, double, double, double))
SYMBOL(rs_medium_check, rs_status (const rs_medium *, const rs_parcel *, double, rs_error *))
FIRST(rs_transport, nabla, double)
NEXT(rs_transport, nabla, nabla_rad, double)
NEXT(rs_transport, nabla_rad, radiative, double)
NEXT(rs_transport, radiative, g_eff, double)
NEXT(rs_transport, g_eff, convective, bool)
NAMED(rs_transport)
SYMBOL(rs_medium_transport, rs_transport (const rs_medium *, const rs_parcel *, double, double, double))
#endif

#ifdef model_box_h
#define model_regrid_h 1
SYMBOL(rs_box_choose, rs_status (const rs_state *, const rs_grid_request *, rs_box *, rs_error *))
SYMBOL(rs_box_wraps, bool (const rs_state *, const rs_box *))
SYMBOL(rs_box_record, rs_status (const rs_box *, rs_header *, rs_error *))
SYMBOL(rs_box_check_count, rs_status (const char *, long, long, rs_error *))
SYMBOL(rs_box_check_heights, rs_status (double, double, rs_error *))
#endif

#ifdef model_balance_h
#define model_state_h 1
SYMBOL(rs_balance_check, rs_status (const rs_state *, rs_error *))
SYMBOL(rs_balance_restore, rs_status (rs_state *, rs_error *))
#endif

#ifdef model_regrid_h
#define model_state_h 1
FIRST(rs_grid_request, nx, long)
NEXT(rs_grid_request, nx, ny, long)
NEXT(rs_grid_request, ny, nz, long)
NEXT(rs_grid_request, nz, lx, double)
NEXT(rs_grid_request, lx, ly, double)
NEXT(rs_grid_request, ly, z_min, double)
NEXT(rs_grid_request, z_min, z_max, double)
NEXT(rs_grid_request, z_max, balance, bool)
NAMED(rs_grid_request)
SYMBOL(rs_grid_group, const rs_group)
FIRST(rs_box, n, size_t[3])
NEXT(rs_box, n, origin, double[3])
NEXT(rs_box, origin, d, double[3])
NAMED(rs_box)
SYMBOL(rs_regrid, rs_status (rs_state *, const rs_grid_request *, rs_box *, bool *, rs_error *))
SYMBOL(rs_state_box, rs_box (const rs_state *))
SYMBOL(rs_surface_box, bool (const rs_state *, double *, double *))
#endif

#ifdef model_state_h
#define physics_opacity_h 1
#define table_reader_h 1
VALUE(RS_X, 0)
VALUE(RS_Y, 1)
VALUE(RS_Z, 2)
VALUE(RS_LNRHO, 0)
VALUE(RS_LNT, 1)
VALUE(RS_UX, 2)
VALUE(RS_UY, 3)
VALUE(RS_UZ, 4)
VALUE(RS_VARIABLES, 5)
VALUE(RS_KAPPA, 5)
VALUE(RS_BOOST, 6)
VALUE(RS_TAU, 7)
VALUE(RS_F_RAD, 8)
VALUE(RS_NU_SHOCK, 9)
VALUE(RS_OWN_P, 10)
VALUE(RS_OWN_CP, 11)
VALUE(RS_OWN_GAMMA1, 12)
LEAST(RS_FIELDS, 13)
NAMED(rs_field)
NAMED(rs_store)
FIRST(rs_state, name, char *)
NEXT(rs_state, name, header, rs_header)
NEXT(rs_state, header, physics, rs_physics)
NEXT(rs_state, physics, time, double)
NEXT(rs_state, time, n, size_t[3])
NEXT(rs_state, n, axis, double *[3])
NEXT(rs_state, axis, uniform, bool)
NEXT(rs_state, uniform, edited, bool)
NEXT(rs_state, edited, has, bool[RS_FIELDS])
NEXT(rs_state, has, store, rs_store *)
NEXT(rs_state, store, kept_law, rs_opacity **)
NAMED(rs_state)
SYMBOL(rs_state_read, rs_status (rs_reader *, const rs_header *, rs_state *, rs_error *))
SYMBOL(rs_state_plane, rs_status (const rs_state *, rs_field, size_t, double *, rs_error *))
SYMBOL(rs_state_profile, rs_status (const rs_state *, rs_field, double *, rs_error *))
SYMBOL(rs_state_create, rs_status (const char *, const size_t *, rs_state *, rs_error *))
SYMBOL(rs_state_put, rs_status (rs_state *, rs_field, size_t, const double *, rs_error *))
SYMBOL(rs_state_free, void (rs_state *))
#endif
