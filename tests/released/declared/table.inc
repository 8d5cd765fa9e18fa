#ifdef table_preamble_h
#define table_cells_h 1
#define table_source_h 1
LEAST(RS_PREAMBLE_LINES_MAX, 10000)
LEAST(RS_PREAMBLE_BYTES_MAX, 16777216)
VALUE(RS_NO_TABLE, 0)
VALUE(RS_NO_ROWS, 1)
VALUE(RS_EMPTY_TABLE, 2)
LEAST(RS_ROWS, 3)
NAMED(rs_preamble_end)
SYMBOL(rs_preamble_read, rs_status (rs_source *, rs_cells *, rs_preamble_end *, char *, rs_error *))
SYMBOL(rs_comment_text, char *(char *))
#endif

#ifdef table_lattice_h
#define base_error_h 1
LEAST(RS_AXIS_MAX, 10000000)
FIRST(rs_lattice, axis, double *[3])
NEXT(rs_lattice, axis, n, size_t[3])
NEXT(rs_lattice, n, capacity, size_t[3])
NEXT(rs_lattice, capacity, at, size_t[3])
NEXT(rs_lattice, at, closed, bool[3])
NAMED(rs_lattice)
SYMBOL(rs_lattice_add, rs_status (rs_lattice *, const double *, rs_error *))
SYMBOL(rs_lattice_finish, rs_status (const rs_lattice *, rs_error *))
SYMBOL(rs_lattice_free, void (rs_lattice *))
#endif

#ifdef table_heading_h
#define base_header_h 1
#define table_cells_h 1
SYMBOL(rs_heading_names, rs_status (const char *, size_t, size_t, rs_cells *, rs_header *, rs_error *))
SYMBOL(rs_heading_weigh, rs_status (const char *, rs_cells *, size_t *, size_t *, rs_error *))
SYMBOL(rs_heading_known, size_t (const rs_header *))
SYMBOL(rs_heading_is_units, bool (const char *, size_t, bool, rs_cells *))
SYMBOL(rs_heading_give_unit, rs_status (rs_header *, size_t, char *, rs_error *))
SYMBOL(rs_heading_mentions, rs_status (const char *, rs_cells *, rs_header *, rs_error *))
SYMBOL(rs_heading_option, rs_status (const char *, rs_cells *, rs_header *, rs_error *))
#endif

#ifdef table_hdf5_sink_h
#define base_header_h 1
#define base_output_h 1
NAMED(rs_hdf5_sink)
SYMBOL(rs_hdf5_sink_open, rs_status (const rs_header *, const rs_header *, rs_hdf5_sink **, rs_error *))
SYMBOL(rs_hdf5_sink_row, rs_status (rs_hdf5_sink *, const double *, rs_error *))
SYMBOL(rs_hdf5_sink_write, rs_status (rs_hdf5_sink *, rs_output *, rs_error *))
SYMBOL(rs_hdf5_sink_free, void (rs_hdf5_sink *))
#endif

#ifdef table_hdf5_h
#define base_header_h 1
#define table_column_h 1
FIRST(rs_hdf5_layout, header, const rs_header *)
NEXT(rs_hdf5_layout, header, n, size_t[3])
NEXT(rs_hdf5_layout, n, axes, const double *[3])
NEXT(rs_hdf5_layout, axes, columns, const rs_column *)
NEXT(rs_hdf5_layout, columns, count, size_t)
NAMED(rs_hdf5_layout)
SYMBOL(rs_hdf5_available, rs_status (rs_error *))
SYMBOL(rs_hdf5_create, rs_status (const char *, const rs_hdf5_layout *, uint64_t *, rs_error *))
SYMBOL(rs_hdf5_describe, rs_status (const char *, const rs_hdf5_layout *, rs_error *))
#endif

#ifdef table_foreign_h
#define base_header_h 1
#define base_lines_h 1
LEAST(RS_LAYERS_MAX, 1000000)
VALUE(RS_F_Z, 0)
VALUE(RS_F_RHO, 1)
VALUE(RS_F_T, 2)
VALUE(RS_F_P_GAS, 3)
VALUE(RS_F_KAPPA, 4)
VALUE(RS_F_TAU, 5)
VALUE(RS_F_CP, 6)
VALUE(RS_F_GAMMA1, 7)
VALUE(RS_F_SHOWN, 8)
VALUE(RS_F_P_TOTAL, 8)
VALUE(RS_F_NABLA_AD, 9)
VALUE(RS_F_DELTA, 10)
VALUE(RS_F_COLUMN_MASS, 11)
LEAST(RS_F_QUANTITIES, 12)
NAMED(rs_foreign_quantity)
FIRST(rs_foreign_layer, v, double[RS_F_QUANTITIES])
NEXT(rs_foreign_layer, v, line, long)
NAMED(rs_foreign_layer)
FIRST(rs_foreign, lines, rs_lines *)
NEXT(rs_foreign, lines, header, rs_header *)
NEXT(rs_foreign, header, given, const rs_header *)
NEXT(rs_foreign, given, layers, rs_foreign_layer *)
NEXT(rs_foreign, layers, count, size_t)
NEXT(rs_foreign, count, capacity, size_t)
NEXT(rs_foreign, capacity, teff, double)
NEXT(rs_foreign, teff, g, double)
NEXT(rs_foreign, g, mass, double)
NEXT(rs_foreign, mass, radius, double)
NEXT(rs_foreign, radius, luminosity, double)
NEXT(rs_foreign, luminosity, hydrogen, double)
NEXT(rs_foreign, hydrogen, metals, double)
NAMED(rs_foreign)
FIRST(rs_foreign_format, name, const char *)
NEXT(rs_foreign_format, name, starts, bool (*)(const char *const *))
NEXT(rs_foreign_format, starts, read, rs_status (*)(rs_foreign *, rs_error *))
NAMED(rs_foreign_format)
SYMBOL(rs_mesa_format, const rs_foreign_format)
SYMBOL(rs_fgong_format, const rs_foreign_format)
SYMBOL(rs_gyre_format, const rs_foreign_format)
SYMBOL(rs_atlas_format, const rs_foreign_format)
SYMBOL(rs_marcs_format, const rs_foreign_format)
SYMBOL(rs_tlusty_format, const rs_foreign_format)
SYMBOL(rs_foreign_derive, rs_status (rs_foreign *, rs_error *))
SYMBOL(rs_foreign_remove_radiation, rs_status (rs_foreign *, rs_error *))
SYMBOL(rs_foreign_add, rs_status (rs_foreign *, double **, rs_error *))
SYMBOL(rs_foreign_note, rs_status (rs_foreign *, rs_error *, const char *, ...))
SYMBOL(rs_foreign_has, bool (const rs_foreign *, rs_foreign_quantity))
SYMBOL(rs_foreign_line, rs_status (rs_foreign *, char **, rs_error *))
SYMBOL(rs_foreign_row, rs_status (rs_foreign *, double *, size_t, size_t, rs_error *))
SYMBOL(rs_foreign_split, size_t (const char *, double *, size_t))
SYMBOL(rs_foreign_number, rs_status (rs_foreign *, const char **, double *, rs_error *))
SYMBOL(rs_foreign_count, rs_status (const rs_foreign *, double, size_t *, rs_error *))
SYMBOL(rs_foreign_integers, bool (const char *, double *, size_t, size_t))
#ifndef RS_LIGHTEST_STAR
LOST(RS_LIGHTEST_STAR)
#endif
#endif

#ifdef table_ecsv_h
#define table_source_h 1
SYMBOL(rs_ecsv_starts, bool (const char *))
SYMBOL(rs_ecsv_read, rs_status (const rs_header *, rs_source *, rs_error *))
SYMBOL(rs_ecsv_print, void (FILE *, const rs_header *, const rs_column *, size_t))
#endif

#ifdef table_source_h
#define base_lines_h 1
#define table_reader_h 1
FIRST(rs_source, lines, rs_lines *)
NEXT(rs_source, lines, options, const rs_read_options *)
NEXT(rs_source, options, given, const rs_header *)
NEXT(rs_source, given, header, rs_header)
NEXT(rs_source, header, columns, rs_header)
NEXT(rs_source, columns, origin, rs_origin)
NEXT(rs_source, origin, line, long)
NEXT(rs_source, line, ignored, bool[RS_COLUMNS_MAX])
NAMED(rs_source)
FIRST(rs_source_kind, size, size_t)
NEXT(rs_source_kind, size, recognise, rs_status (*)(rs_source *, void *, bool *, rs_error *))
NEXT(rs_source_kind, recognise, next, rs_status (*)(rs_source *, void *, bool *, rs_error *))
NEXT(rs_source_kind, next, row, rs_status (*)(rs_source *, void *, double *, bool *, rs_error *))
NEXT(rs_source_kind, row, release, void (*)(void *))
NAMED(rs_source_kind)
SYMBOL(rs_hdf5_source, const rs_source_kind)
SYMBOL(rs_foreign_source, const rs_source_kind)
SYMBOL(rs_text_source, const rs_source_kind)
#endif

#ifdef table_cells_h
#define base_lines_h 1
#define table_column_h 1
FIRST(rs_cells, separator, char)
NEXT(rs_cells, separator, count, size_t)
NEXT(rs_cells, count, filled, size_t)
NEXT(rs_cells, filled, numbers, size_t)
NEXT(rs_cells, numbers, point, bool)
NEXT(rs_cells, point, comma, bool)
NEXT(rs_cells, comma, doubtful, bool)
NEXT(rs_cells, doubtful, sure_comma, bool)
NEXT(rs_cells, sure_comma, text, char *[10001])
NEXT(rs_cells, text, value, double[10001])
NEXT(rs_cells, value, copy, char[1048577])
NAMED(rs_cells)
SYMBOL(rs_cells_split, void (rs_cells *, const char *, char))
SYMBOL(rs_cells_detect, void (rs_cells *, const char *))
SYMBOL(rs_cells_comment, bool (const char *))
SYMBOL(rs_cells_quick, bool (const char *, char, double *, size_t))
#ifndef RS_SEPARATORS
LOST(RS_SEPARATORS)
#endif
#endif

#ifdef table_names_h
#define table_unit_h 1
VALUE(RS_IS_X, 0)
VALUE(RS_IS_Y, 1)
VALUE(RS_IS_HEIGHT, 2)
VALUE(RS_IS_DEPTH, 3)
VALUE(RS_IS_RADIUS, 4)
VALUE(RS_IS_RADIUS_FRACTION, 5)
VALUE(RS_IS_DENSITY, 6)
VALUE(RS_IS_TEMPERATURE, 7)
VALUE(RS_IS_PRESSURE, 8)
VALUE(RS_IS_UX, 9)
VALUE(RS_IS_UY, 10)
VALUE(RS_IS_UZ, 11)
VALUE(RS_IS_KAPPA, 12)
VALUE(RS_IS_KAPPA_PLAIN, 13)
VALUE(RS_IS_BOOST, 14)
VALUE(RS_IS_TAU, 15)
VALUE(RS_IS_FLUX, 16)
VALUE(RS_IS_NU_SHOCK, 17)
VALUE(RS_IS_CP, 18)
VALUE(RS_IS_GAMMA1, 19)
VALUE(RS_IS_OTHER, 20)
NAMED(rs_meaning)
VALUE(RS_LINEAR, 0)
VALUE(RS_LN, 1)
VALUE(RS_LOG10, 2)
NAMED(rs_scale)
VALUE(RS_EXACT, 0)
VALUE(RS_USUAL, 1)
VALUE(RS_DOUBTFUL, 2)
NAMED(rs_spelling)
FIRST(rs_name, meaning, rs_meaning)
NEXT(rs_name, meaning, scale, rs_scale)
NEXT(rs_name, scale, spelling, rs_spelling)
NEXT(rs_name, spelling, unit, const char *)
NAMED(rs_name)
SYMBOL(rs_name_understand, rs_name (const char *))
SYMBOL(rs_meaning_dimension, rs_dimension (rs_meaning))
SYMBOL(rs_meaning_unit, const char *(rs_meaning))
#endif

#ifdef table_unit_h
FIRST(rs_dimension, length, int)
NEXT(rs_dimension, length, mass, int)
NEXT(rs_dimension, mass, time, int)
NEXT(rs_dimension, time, temperature, int)
NAMED(rs_dimension)
SYMBOL(rs_unit_factor, bool (const char *, rs_dimension, double *))
SYMBOL(rs_unit_size, double (const char *))
#endif

#ifdef table_writer_h
#define base_header_h 1
#define table_column_h 1
VALUE(RS_FORMAT_TEXT, 0)
VALUE(RS_FORMAT_CSV, 1)
VALUE(RS_FORMAT_ECSV, 2)
VALUE(RS_FORMAT_HDF5, 3)
NAMED(rs_format)
NAMED(rs_writer)
SYMBOL(rs_writer_open, rs_status (const char *, rs_format, const char *, rs_writer **, rs_error *))
SYMBOL(rs_writer_begin, rs_status (rs_writer *, const rs_header *, const rs_column *, size_t, rs_error *))
SYMBOL(rs_writer_row, rs_status (rs_writer *, const double *, rs_error *))
SYMBOL(rs_writer_end, rs_status (rs_writer *, rs_error *))
SYMBOL(rs_writer_close, rs_status (rs_writer *, rs_status, rs_error *))
#endif

#ifdef table_reader_h
#define base_settings_h 1
#define table_column_h 1
NAMED(rs_reader)
FIRST(rs_read_options, columns, char[RS_TEXT_MAX])
NEXT(rs_read_options, columns, teff, double)
NEXT(rs_read_options, teff, logg, double)
NEXT(rs_read_options, logg, radius, double)
NAMED(rs_read_options)
SYMBOL(rs_reader_group, const rs_group)
SYMBOL(rs_reader_open, rs_status (const char *, const rs_header *, rs_reader **, rs_error *))
SYMBOL(rs_reader_next, rs_status (rs_reader *, bool *, rs_error *))
SYMBOL(rs_reader_name, const char *(const rs_reader *))
SYMBOL(rs_reader_header, const rs_header *(const rs_reader *))
SYMBOL(rs_reader_columns, const rs_column *(const rs_reader *, size_t *))
SYMBOL(rs_reader_options, const rs_read_options *(const rs_reader *))
VALUE(RS_FROM_PERSON, 0)
VALUE(RS_FROM_RADSTEP, 1)
VALUE(RS_FROM_MODEL, 2)
NAMED(rs_origin)
SYMBOL(rs_reader_origin, rs_origin (const rs_reader *))
SYMBOL(rs_reader_ignore, void (rs_reader *, size_t))
SYMBOL(rs_reader_row, rs_status (rs_reader *, const double **, rs_error *))
SYMBOL(rs_reader_blame, rs_status (const rs_reader *, rs_error *))
SYMBOL(rs_reader_close, void (rs_reader *))
#endif

#ifdef table_column_h
#define base_limit_h 1
LEAST(RS_COLUMNS_MAX, 10000)
FIRST(rs_column, name, const char *)
NEXT(rs_column, name, unit, const char *)
NAMED(rs_column)
#endif
