#ifdef average_fluxes_h
#define average_average_h 1
#define table_writer_h 1
SYMBOL(rs_fluxes_write, rs_status (const rs_average *, rs_writer *, rs_error *))
#endif

#ifdef average_average_h
#define average_means_h 1
FIRST(rs_average, snapshots, long)
NEXT(rs_average, snapshots, earliest, double)
NEXT(rs_average, earliest, latest, double)
NEXT(rs_average, latest, sums, rs_plane_means *)
NEXT(rs_average, sums, name, char *)
NEXT(rs_average, name, history, rs_header)
NEXT(rs_average, history, physics, rs_physics)
NEXT(rs_average, physics, n, size_t[3])
NEXT(rs_average, n, length, double[2])
NEXT(rs_average, length, z, double *)
NEXT(rs_average, z, warned, bool)
NAMED(rs_average)
SYMBOL(rs_average_add, rs_status (rs_average *, rs_state *, bool, rs_error *))
INLINE(rs_average_of, double (const rs_average *, rs_mean, size_t))
SYMBOL(rs_average_free, void (rs_average *))
#endif

#ifdef average_means_h
#define model_state_h 1
VALUE(RS_MEAN_RHO, 0)
VALUE(RS_MEAN_T, 1)
VALUE(RS_MEAN_P, 2)
VALUE(RS_MEAN_S, 3)
VALUE(RS_MEAN_CP, 4)
VALUE(RS_MEAN_ENERGY, 5)
VALUE(RS_MEAN_SPEED2, 6)
VALUE(RS_MEAN_S_VARIANCE, 7)
VALUE(RS_MEAN_MASS_FLUX, 8)
VALUE(RS_MEAN_ENTHALPY, 9)
VALUE(RS_MEAN_KINETIC, 10)
VALUE(RS_MEAN_RADIATIVE, 11)
LEAST(RS_MEANS, 12)
NAMED(rs_mean)
FIRST(rs_plane_means, of, double[12])
NAMED(rs_plane_means)
SYMBOL(rs_means_take, rs_status (rs_state *, bool, rs_plane_means *, rs_error *))
#endif
