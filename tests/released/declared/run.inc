#ifdef run_session_h
#define run_backup_h 1
#define run_run_h 1
#define run_series_h 1
FIRST(rs_session, job, const rs_run_job *)
NEXT(rs_session, job, header, rs_header *)
NEXT(rs_session, header, hdf5_result, bool)
NEXT(rs_session, hdf5_result, stepper, rs_stepper)
NEXT(rs_session, stepper, first_step, long)
NEXT(rs_session, first_step, series, rs_series)
NEXT(rs_session, series, row_totals, double *)
NEXT(rs_session, row_totals, backup, rs_backup)
NEXT(rs_session, backup, longest, double)
NEXT(rs_session, longest, suspect_steps, long)
NAMED(rs_session)
SYMBOL(rs_session_march, rs_status (rs_session *, rs_error *))
SYMBOL(rs_session_result, rs_status (rs_session *, rs_error *))
SYMBOL(rs_session_snapshot, rs_status (rs_session *, rs_error *))
SYMBOL(rs_session_blown, bool (rs_session *, const rs_step_report *, bool))
SYMBOL(rs_session_back_up, void (rs_session *, const rs_step_report *))
SYMBOL(rs_session_rescue, rs_status (rs_session *, const rs_step_report *, const char *, rs_error *))
SYMBOL(rs_session_save, rs_status (rs_session *, const char *, bool, rs_error *))
#ifndef RS_FIRST_STEP_KEY
LOST(RS_FIRST_STEP_KEY)
#endif
#endif

#ifdef run_series_h
#define evolve_stepper_h 1
#define run_totals_h 1
FIRST(rs_series, file, FILE *)
NEXT(rs_series, file, path, const char *)
NEXT(rs_series, path, flushed, time_t)
NAMED(rs_series)
SYMBOL(rs_series_start, rs_status (rs_series *, const char *, bool, const char *, rs_error *))
SYMBOL(rs_series_resume, rs_status (rs_series *, const char *, long, const char *, rs_error *))
SYMBOL(rs_series_row, rs_status (rs_series *, const rs_stepper *, const rs_step_report *, const double *, rs_error *))
SYMBOL(rs_series_sync, rs_status (rs_series *, rs_error *))
SYMBOL(rs_series_close, rs_status (rs_series *, rs_status, rs_error *))
#endif

#ifdef run_totals_h
#define hydro_flow_h 1
#define table_column_h 1
VALUE(RS_MASS_TOTAL, 0)
VALUE(RS_ENERGY, 1)
VALUE(RS_LUMINOSITY, 2)
VALUE(RS_POWER, 3)
VALUE(RS_KINETIC, 4)
VALUE(RS_U_RMS, 5)
VALUE(RS_SUMS, 6)
VALUE(RS_RHO_MIN, 6)
LEAST(RS_RHO_MAX, 7)
VALUE(RS_T_MIN, 8)
LEAST(RS_T_MAX, 9)
LEAST(RS_U_MAX, 10)
LEAST(RS_TOTALS, 11)
SYMBOL(rs_total_columns, const rs_column[11])
SYMBOL(rs_totals_find, void (const rs_flow *, double *, double *))
#endif

#ifdef run_save_h
#define run_view_h 1
#define table_writer_h 1
SYMBOL(rs_save_table, rs_status (const rs_view *, const rs_header *, rs_writer *, rs_error *))
SYMBOL(rs_save_hdf5, rs_status (const rs_view *, const rs_header *, const char *, const char *, rs_error *))
#endif

#ifdef run_view_h
#define evolve_stepper_h 1
LEAST(RS_VIEW_COLUMNS_MAX, 19)
FIRST(rs_view, flow, const rs_flow *)
NEXT(rs_view, flow, tau, const double *)
NEXT(rs_view, tau, flux, const double *)
NEXT(rs_view, flux, columns, rs_column[RS_VIEW_COLUMNS_MAX])
NEXT(rs_view, columns, kinds, int[RS_VIEW_COLUMNS_MAX])
NEXT(rs_view, kinds, count, size_t)
NEXT(rs_view, count, coordinates, size_t)
NAMED(rs_view)
SYMBOL(rs_view_prepare, rs_status (rs_view *, const rs_stepper *, rs_error *))
SYMBOL(rs_view_plane, void (const rs_view *, ptrdiff_t, double *))
#endif

#ifdef run_run_h
#define run_options_h 1
#define table_writer_h 1
FIRST(rs_run_job, options, const rs_run_options *)
NEXT(rs_run_job, options, grid, const rs_grid_request *)
NEXT(rs_run_job, grid, command, const char *)
NEXT(rs_run_job, command, writer, rs_writer *)
NEXT(rs_run_job, writer, output, const char *)
NEXT(rs_run_job, output, resumed, bool)
NEXT(rs_run_job, resumed, models_done, long)
NEXT(rs_run_job, models_done, stop, const volatile sig_atomic_t *)
NEXT(rs_run_job, stop, progress, void (*)(const void *, double))
NEXT(rs_run_job, progress, context, const void *)
NAMED(rs_run_job)
SYMBOL(rs_run, rs_status (rs_state *, const rs_run_job *, rs_error *))
SYMBOL(rs_run_dismiss, void (void))
SYMBOL(rs_run_serve, void (const volatile sig_atomic_t *))
#endif

#ifdef run_backup_h
#define evolve_stepper_h 1
FIRST(rs_backup, fields, double *[5])
NEXT(rs_backup, fields, file, FILE *)
NEXT(rs_backup, file, whole, bool)
NEXT(rs_backup, whole, time, double)
NEXT(rs_backup, time, step, long)
NEXT(rs_backup, step, added, double[3])
NAMED(rs_backup)
SYMBOL(rs_backup_interval, long (const rs_mesh *))
SYMBOL(rs_backup_take, void (rs_backup *, const rs_stepper *))
SYMBOL(rs_backup_restore, bool (rs_backup *, rs_stepper *))
SYMBOL(rs_backup_free, void (rs_backup *, const rs_mesh *))
#endif

#ifdef run_archive_h
#define run_options_h 1
FIRST(rs_path_name, text, char[4608])
NAMED(rs_path_name)
SYMBOL(rs_archive_name, rs_path_name (const rs_run_options *, long))
SYMBOL(rs_archive_open, rs_status (const rs_run_options *, rs_path_name *, int *, rs_error *))
SYMBOL(rs_archive_clear, rs_status (const rs_run_options *, rs_error *))
#endif

#ifdef run_options_h
#define evolve_stepper_h 1
VALUE(RS_SNAPSHOT_TEXT, 0)
VALUE(RS_SNAPSHOT_HDF5, 1)
NAMED(rs_snapshot_format)
FIRST(rs_run_options, t_end, double)
NEXT(rs_run_options, t_end, steps, long)
NEXT(rs_run_options, steps, step, rs_step_options)
NEXT(rs_run_options, step, find_dt, bool)
NEXT(rs_run_options, find_dt, noise, double)
NEXT(rs_run_options, noise, seed, long)
NEXT(rs_run_options, seed, series, char[RS_TEXT_MAX])
NEXT(rs_run_options, series, series_every, long)
NEXT(rs_run_options, series_every, snapshots, char[RS_TEXT_MAX])
NEXT(rs_run_options, snapshots, snapshot_every, double)
NEXT(rs_run_options, snapshot_every, snapshot_format, rs_snapshot_format)
NEXT(rs_run_options, snapshot_format, resume, bool)
NEXT(rs_run_options, resume, overwrite, bool)
NEXT(rs_run_options, overwrite, threads, long)
NAMED(rs_run_options)
SYMBOL(rs_run_group, const rs_group)
SYMBOL(rs_run_options_check, rs_status (const rs_run_options *, rs_error *))
SYMBOL(rs_run_options_spare, rs_status (const rs_run_options *, const char *, rs_error *))
#endif
