#ifdef hydro_ends_h
#define hydro_flow_h 1
SYMBOL(rs_ends_start, rs_status (rs_flow *, const rs_state *, rs_error *))
SYMBOL(rs_ends_impose, void (const rs_flow *))
#endif

#ifdef hydro_flow_h
#define hydro_forces_h 1
#define rays_transfer_h 1
FIRST(rs_flow, gas, rs_gas)
NEXT(rs_flow, gas, radiation, bool)
NEXT(rs_flow, radiation, directions, rs_directions)
NEXT(rs_flow, directions, root_k, double *)
NEXT(rs_flow, root_k, q, double *)
NEXT(rs_flow, q, flux, double *[3])
NEXT(rs_flow, flux, work, double *)
NEXT(rs_flow, work, held, double[2])
NEXT(rs_flow, held, outside, bool *)
NEXT(rs_flow, outside, transfer, rs_transfer *)
NEXT(rs_flow, transfer, forces, rs_forces *)
NAMED(rs_flow)
FIRST(rs_flow_options, radiation, bool)
NEXT(rs_flow_options, radiation, keep_flux, bool)
NEXT(rs_flow_options, keep_flux, threads, long)
NAMED(rs_flow_options)
SYMBOL(rs_flow_create, rs_status (const rs_state *, const rs_box *, const rs_flow_options *, rs_flow **, rs_error *))
SYMBOL(rs_flow_free, void (rs_flow *))
SYMBOL(rs_flow_evaluate, void (rs_flow *, bool))
SYMBOL(rs_flow_emit, void (rs_flow *))
SYMBOL(rs_flow_radiate, void (rs_flow *, bool))
SYMBOL(rs_flow_check, rs_status (const rs_flow *, rs_error *))
SYMBOL(rs_flow_record, rs_status (const rs_flow *, rs_header *, rs_error *))
SYMBOL(rs_flow_forget, void (rs_header *))
SYMBOL(rs_flow_rates, void (rs_flow *, bool, double *const *))
SYMBOL(rs_flow_advance, double (rs_flow *, double, double, double **))
#endif

#ifdef hydro_forces_h
#define grid_gas_h 1
#define hydro_tile_h 1
NAMED(rs_forces)
SYMBOL(rs_forces_create, rs_forces *(const rs_gas *))
SYMBOL(rs_forces_free, void (rs_forces *))
SYMBOL(rs_forces_heating, const double *(const rs_forces *))
SYMBOL(rs_forces_thermo, rs_eos_rows (const rs_forces *, ptrdiff_t, int))
SYMBOL(rs_forces_shock, void (const rs_forces *, double *))
SYMBOL(rs_forces_rates, double (const rs_forces *, rs_rhs))
#endif

#ifdef hydro_tile_h
#define grid_mesh_h 1
#define model_state_h 1
FIRST(rs_tile, i, ptrdiff_t)
NEXT(rs_tile, i, i_end, ptrdiff_t)
NEXT(rs_tile, i_end, j, ptrdiff_t)
NEXT(rs_tile, j, j_end, ptrdiff_t)
NEXT(rs_tile, j_end, k, ptrdiff_t)
NEXT(rs_tile, k, k_end, ptrdiff_t)
NAMED(rs_tile)
TYPE(rs_tile_task, void (const void *, const rs_tile *, int))
SYMBOL(rs_tiles_share, void (const rs_mesh *, rs_tile_task *, const void *))
VALUE(RS_WINDOW_SHOCK, 5)
VALUE(RS_WINDOW_DENSITY, 6)
LEAST(RS_WINDOW_FIELDS, 7)
VALUE(RS_WINDOW_PLANES, 7)
VALUE(RS_WINDOW_BUFFERS, 18)
VALUE(RS_TILE_ROWS, 12)
VALUE(RS_TILE_PLANES, 32)
INLINE(rs_tile_width, ptrdiff_t (int))
INLINE(rs_window_buffer, ptrdiff_t (int))
INLINE(rs_window_piece, ptrdiff_t (int))
INLINE(rs_window_row, ptrdiff_t (int))
INLINE(rs_window_plane, ptrdiff_t (int))
INLINE(rs_tile_scratch, ptrdiff_t (int))
#endif
