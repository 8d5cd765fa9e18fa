#ifdef rays_link_plan_h
#define rays_link_h 1
VALUE(RS_LINK_ROWS, 6)
VALUE(RS_LATTICE_PAIRS, 11)
FIRST(rs_mailbox, start, size_t *)
NEXT(rs_mailbox, start, stretches, double *)
NEXT(rs_mailbox, stretches, entering, double *)
NAMED(rs_mailbox)
FIRST(rs_chain, slab, ptrdiff_t)
NEXT(rs_chain, slab, first, size_t)
NEXT(rs_chain, first, count, size_t)
NAMED(rs_chain)
FIRST(rs_link_pair, linked, bool)
NEXT(rs_link_pair, linked, own, rs_own_piece *)
NEXT(rs_link_pair, own, own_count, ptrdiff_t)
NEXT(rs_link_pair, own_count, chains, rs_chain *)
NEXT(rs_link_pair, chains, slots, size_t *)
NEXT(rs_link_pair, slots, chain_count, size_t)
NEXT(rs_link_pair, chain_count, slot_count, size_t)
NEXT(rs_link_pair, slot_count, ends, double *)
NAMED(rs_link_pair)
FIRST(struct rs_link, mesh, const rs_mesh *)
NEXT(struct rs_link, mesh, directions, const rs_directions *)
NEXT(struct rs_link, directions, periodic, bool)
NEXT(struct rs_link, periodic, mirror, int)
NEXT(struct rs_link, mirror, width, size_t)
NEXT(struct rs_link, width, pairs, rs_link_pair[11])
NEXT(struct rs_link, pairs, held, rs_mailbox)
NEXT(struct rs_link, held, joined, rs_mailbox)
NEXT(struct rs_link, joined, laps, rs_stretch *)
NEXT(struct rs_link, laps, next, ptrdiff_t *)
INLINE(rs_link_tangled, bool (const rs_link *, const rs_pair *))
#endif

#ifdef rays_link_h
#define rays_path_h 1
FIRST(rs_own_piece, piece, rs_piece)
NEXT(rs_own_piece, piece, stretches, double *)
NEXT(rs_own_piece, stretches, entering, const double *)
NAMED(rs_own_piece)
NAMED(rs_link)
SYMBOL(rs_link_create, rs_link *(const rs_mesh *, const rs_directions *, const rs_ray_bc *))
SYMBOL(rs_link_free, void (rs_link *))
SYMBOL(rs_link_pieces, const rs_own_piece *(const rs_link *, int, ptrdiff_t *))
SYMBOL(rs_link_solve, void (rs_link *, ptrdiff_t))
#endif

#ifdef rays_path_h
#define rays_sweep_h 1
FIRST(rs_path, mesh, const rs_mesh *)
NEXT(rs_path, mesh, pair, const rs_pair *)
NEXT(rs_path, pair, shift, ptrdiff_t)
NAMED(rs_path)
FIRST(rs_piece, slab, ptrdiff_t)
NEXT(rs_piece, slab, level, ptrdiff_t)
NEXT(rs_piece, level, count, ptrdiff_t)
NEXT(rs_piece, count, rank, int)
NAMED(rs_piece)
SYMBOL(rs_path_slabs, ptrdiff_t (const rs_path *))
SYMBOL(rs_path_levels, ptrdiff_t (const rs_path *))
SYMBOL(rs_path_piece, rs_piece (const rs_path *, ptrdiff_t, ptrdiff_t))
SYMBOL(rs_path_trace, void (const rs_path *, const rs_piece *, rs_level *))
SYMBOL(rs_path_meet, ptrdiff_t (const rs_path *, ptrdiff_t, ptrdiff_t, const rs_path *, ptrdiff_t))
SYMBOL(rs_close_loops, void (ptrdiff_t, const rs_stretch *, ptrdiff_t *, double *))
#endif

#ifdef rays_column_h
#define rays_sweep_h 1
INLINE(rs_column_scratch, size_t (ptrdiff_t))
TYPE(rs_column_kernel, void (const rs_ray_fields *, ptrdiff_t, const rs_pair *, const rs_entry_rule *, double *))
SYMBOL(rs_column_sweep_base, rs_column_kernel)
SYMBOL(rs_column_sweep_avx2, rs_column_kernel)
SYMBOL(rs_column_sweep_avx512, rs_column_kernel)
#endif

#ifdef rays_transfer_h
#define grid_gas_h 1
#define rays_sweep_h 1
NAMED(rs_transfer)
SYMBOL(rs_transfer_create, rs_transfer *(const rs_gas *, const rs_directions *))
SYMBOL(rs_transfer_free, void (rs_transfer *))
SYMBOL(rs_transfer_hold, void (rs_transfer *, const double *))
SYMBOL(rs_transfer_entry, rs_entry_rule (const rs_transfer *, const rs_pair *, int))
SYMBOL(rs_transfer_pad, void (const rs_transfer *, double *, ptrdiff_t, ptrdiff_t))
SYMBOL(rs_transfer_by_planes, bool (const rs_transfer *))
SYMBOL(rs_transfer_plane, void (const rs_transfer *, const rs_ray_fields *, ptrdiff_t, int))
SYMBOL(rs_transfer_solve, void (const rs_transfer *, const rs_ray_fields *, bool))
#endif

#ifdef rays_sweep_h
#define grid_mesh_h 1
#define rays_directions_h 1
VALUE(RS_FORWARD, 0)
VALUE(RS_BACKWARD, 1)
FIRST(rs_ray_fields, source, const double *)
NEXT(rs_ray_fields, source, root_k, const double *)
NEXT(rs_ray_fields, root_k, q, double *)
NEXT(rs_ray_fields, q, flux, double *[3])
NAMED(rs_ray_fields)
FIRST(rs_entry_rule, constant, double)
NEXT(rs_entry_rule, constant, by_source, double)
NEXT(rs_entry_rule, by_source, mirror, bool)
NAMED(rs_entry_rule)
FIRST(rs_stretch, gain, double)
NEXT(rs_stretch, gain, loss, double)
NEXT(rs_stretch, loss, thin, double)
NAMED(rs_stretch)
VALUE(RS_GAIN, 0)
VALUE(RS_LOSS, 1)
VALUE(RS_THIN, 2)
LEAST(RS_STRETCH_ROWS, 3)
FIRST(rs_level, start, ptrdiff_t)
NEXT(rs_level, start, wrapped, ptrdiff_t)
NEXT(rs_level, wrapped, turn, ptrdiff_t)
NAMED(rs_level)
FIRST(rs_bundle, pair, const rs_pair *)
NEXT(rs_bundle, pair, levels, const rs_level *)
NEXT(rs_bundle, levels, count, ptrdiff_t)
NEXT(rs_bundle, count, rays, ptrdiff_t)
NEXT(rs_bundle, rays, width, ptrdiff_t)
NEXT(rs_bundle, width, loop, bool)
NEXT(rs_bundle, loop, entry, rs_entry_rule[2])
NEXT(rs_bundle, entry, stretches, double *)
NAMED(rs_bundle)
INLINE(rs_sweep_scratch, size_t (ptrdiff_t))
FIRST(rs_sweep_kernels, lanes, int)
NEXT(rs_sweep_kernels, lanes, sweep, void (*)(const rs_ray_fields *, const rs_bundle *, ptrdiff_t, ptrdiff_t, double *))
NEXT(rs_sweep_kernels, sweep, relay, void (*)(const rs_ray_fields *, const rs_bundle *, ptrdiff_t, ptrdiff_t, int, const double *))
NEXT(rs_sweep_kernels, relay, across, void (*)(const rs_ray_fields *, const rs_mesh *, const rs_pair *, ptrdiff_t, rs_stretch *, const double *, double *))
NAMED(rs_sweep_kernels)
SYMBOL(rs_sweep_base, const rs_sweep_kernels)
SYMBOL(rs_sweep_avx2, const rs_sweep_kernels)
SYMBOL(rs_sweep_avx512, const rs_sweep_kernels)
INLINE(rs_stretch_join, rs_stretch (rs_stretch, rs_stretch))
INLINE(rs_stretch_close, double (rs_stretch))
#ifndef RS_THIN_LOOP
LOST(RS_THIN_LOOP)
#endif
#endif

#ifdef rays_directions_h
#define physics_physics_h 1
LEAST(RS_PAIRS_MAX, 64)
FIRST(rs_pair, step, int[3])
NEXT(rs_pair, step, length, double)
NEXT(rs_pair, length, n, double[3])
NEXT(rs_pair, n, weight, double)
NAMED(rs_pair)
FIRST(rs_directions, count, int)
NEXT(rs_directions, count, pairs, rs_pair[RS_PAIRS_MAX])
NAMED(rs_directions)
SYMBOL(rs_directions_choose, rs_status (const rs_physics *, int, const double *, rs_directions *, rs_error *))
#endif
