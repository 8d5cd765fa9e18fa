#ifdef base_version_h
#ifndef RS_VERSION
LOST(RS_VERSION)
#endif
#endif

#ifdef base_text_h
SYMBOL(rs_text_trim, char *(char *))
SYMBOL(rs_text_plain, void (char *))
SYMBOL(rs_text_after, const char *(const char *, const char *))
#endif

#ifdef base_spool_h
#define base_error_h 1
VALUE(RS_SPOOL_MEMORY, 4194304)
FIRST(rs_spool, memory, double *)
NEXT(rs_spool, memory, count, size_t)
NEXT(rs_spool, count, capacity, size_t)
NEXT(rs_spool, capacity, on_disk, bool)
NEXT(rs_spool, on_disk, fd, int)
NAMED(rs_spool)
SYMBOL(rs_spool_write, rs_status (rs_spool *, size_t, const double *, size_t, rs_error *))
SYMBOL(rs_spool_read, rs_status (const rs_spool *, size_t, double *, size_t, rs_error *))
SYMBOL(rs_spool_free, void (rs_spool *))
LEAST(RS_SCRATCH_PATH_MAX, 4096)
SYMBOL(rs_scratch_create, rs_status (char *, int *, rs_error *))
SYMBOL(rs_scratch_write, rs_status (int, size_t, const void *, size_t, rs_error *))
SYMBOL(rs_write_at, bool (int, size_t, const void *, size_t))
#endif

#ifdef base_spelling_h
FIRST(rs_guess, word, const char *)
NEXT(rs_guess, word, nearest, const char *)
NEXT(rs_guess, nearest, distance, size_t)
NAMED(rs_guess)
SYMBOL(rs_guess_offer, void (rs_guess *, const char *))
#endif

#ifdef base_powers_h
TYPE(rs_wide, __uint128_t)
VALUE(RS_POWER_MIN, -342)
LEAST(RS_POWER_MAX, 324)
LEAST(RS_POWER_EXACT_MAX, 55)
SYMBOL(rs_powers, const rs_wide *const)
INLINE(rs_power_exponent, int (int))
#endif

#ifdef base_output_h
#define base_error_h 1
FIRST(rs_output, file, FILE *)
NEXT(rs_output, file, path, char *)
NEXT(rs_output, path, draft, char *)
NEXT(rs_output, draft, target, char *)
NAMED(rs_output)
SYMBOL(rs_output_open, rs_status (rs_output *, const char *, rs_error *))
SYMBOL(rs_output_probe, rs_status (const char *, rs_error *))
SYMBOL(rs_output_write, rs_status (rs_output *, const void *, size_t, rs_error *))
SYMBOL(rs_output_commit, rs_status (rs_output *, rs_error *))
SYMBOL(rs_output_discard, void (rs_output *))
SYMBOL(rs_output_remove_drafts, void (void))
#endif

#ifdef base_number_h
LEAST(RS_NUMBER_MAX, 32)
SYMBOL(rs_number_format, size_t (double, char *))
SYMBOL(rs_number_parse, const char *(const char *, double *))
SYMBOL(rs_number_field, const char *(const char *, double *))
SYMBOL(rs_number_fields, size_t (const char *, double *, size_t, const char **))
#endif

#ifdef base_lines_h
#define base_error_h 1
#define base_limit_h 1
LEAST(RS_LINE_MAX, 1048576)
NAMED(rs_lines)
SYMBOL(rs_lines_open, rs_status (const char *, rs_lines **, rs_error *))
SYMBOL(rs_lines_next, rs_status (rs_lines *, char **, rs_error *))
SYMBOL(rs_lines_name, const char *(const rs_lines *))
SYMBOL(rs_lines_number, long (const rs_lines *))
SYMBOL(rs_lines_error, void (const rs_lines *, rs_error *, const char *, ...))
SYMBOL(rs_lines_mark, void (rs_lines *))
SYMBOL(rs_lines_rewind, void (rs_lines *))
SYMBOL(rs_lines_start_with, bool (const rs_lines *, const char *, size_t))
SYMBOL(rs_lines_block, rs_status (rs_lines *, const char **, size_t *, rs_error *))
SYMBOL(rs_lines_is_file, bool (const rs_lines *))
SYMBOL(rs_lines_close, void (rs_lines *))
#ifndef RS_FAIL_AT
LOST(RS_FAIL_AT)
#endif
#endif

#ifdef base_isa_h
VALUE(RS_ISA_BASE, 0)
VALUE(RS_ISA_AVX2, 1)
VALUE(RS_ISA_AVX512, 2)
NAMED(rs_isa)
VALUE(RS_PAD, 8)
SYMBOL(rs_isa_current, rs_isa (void))
SYMBOL(rs_isa_name, const char *(rs_isa))
#ifndef RS_SIMD_DECLARE
LOST(RS_SIMD_DECLARE)
#endif
#ifndef RS_SIMD_PICK
LOST(RS_SIMD_PICK)
#endif
#endif

#ifdef base_fetch_h
INLINE(rs_fetch, void (const double *))
INLINE(rs_fetch_near, void (const double *))
INLINE(rs_touch_rows, void (const double *, ptrdiff_t, ptrdiff_t))
#endif

#ifdef base_constants_h
#ifndef RS_PI
LOST(RS_PI)
#endif
#ifndef RS_SIGMA
LOST(RS_SIGMA)
#endif
#ifndef RS_GAS_CONSTANT
LOST(RS_GAS_CONSTANT)
#endif
#ifndef RS_LIGHT
LOST(RS_LIGHT)
#endif
#ifndef RS_BOLTZMANN
LOST(RS_BOLTZMANN)
#endif
#ifndef RS_PLANCK
LOST(RS_PLANCK)
#endif
#ifndef RS_ATOMIC_MASS
LOST(RS_ATOMIC_MASS)
#endif
#ifndef RS_GRAVITATION
LOST(RS_GRAVITATION)
#endif
#ifndef RS_RADIATION_CONSTANT
LOST(RS_RADIATION_CONSTANT)
#endif
#ifndef RS_HYDROGEN_WEIGHT
LOST(RS_HYDROGEN_WEIGHT)
#endif
#ifndef RS_HELIUM_WEIGHT
LOST(RS_HELIUM_WEIGHT)
#endif
#ifndef RS_SOLAR_MASS
LOST(RS_SOLAR_MASS)
#endif
#ifndef RS_SOLAR_RADIUS
LOST(RS_SOLAR_RADIUS)
#endif
#ifndef RS_SOLAR_LUMINOSITY
LOST(RS_SOLAR_LUMINOSITY)
#endif
#endif

#ifdef base_config_h
#define base_header_h 1
LEAST(RS_CONFIG_BYTES_MAX, 4194304)
LEAST(RS_CONFIG_ENTRIES_MAX, 10000)
SYMBOL(rs_config_read, rs_status (const char *, rs_header *, rs_error *))
SYMBOL(rs_config_parse, rs_status (const char *, const char *, rs_header *, rs_error *))
#endif

#ifdef base_limit_h
#ifndef RS_LIMIT
LOST(RS_LIMIT)
#endif
#ifndef RS_LIMIT
LOST(RS_LIMIT)
#endif
#endif

#ifdef base_settings_h
#define base_header_h 1
#define base_units_h 1
LEAST(RS_TEXT_MAX, 4096)
VALUE(RS_UNSET, -1)
VALUE(RS_REAL, 0)
VALUE(RS_COUNT, 1)
VALUE(RS_FLAG, 2)
VALUE(RS_CHOICE, 3)
VALUE(RS_PAIR, 4)
VALUE(RS_TEXT, 5)
VALUE(RS_LIST, 6)
NAMED(rs_setting_type)
VALUE(RS_ANY, 0)
VALUE(RS_NOT_NEGATIVE, 1)
VALUE(RS_POSITIVE, 2)
NAMED(rs_sign)
FIRST(rs_setting, name, const char *)
NEXT(rs_setting, name, type, rs_setting_type)
NEXT(rs_setting, type, offset, size_t)
NEXT(rs_setting, offset, argument, const char *)
NEXT(rs_setting, argument, help, const char *)
NEXT(rs_setting, help, fallback, const char *)
NEXT(rs_setting, fallback, quantity, rs_quantity)
NEXT(rs_setting, quantity, sign, rs_sign)
NEXT(rs_setting, sign, choices, const char *const *)
NEXT(rs_setting, choices, letter, char)
NAMED(rs_setting)
FIRST(rs_group, title, const char *)
NEXT(rs_group, title, settings, const rs_setting *)
NEXT(rs_group, settings, count, size_t)
NAMED(rs_group)
SYMBOL(rs_settings_resolve, rs_status (const rs_group *, const rs_header *, const rs_header *, void *, rs_error *))
SYMBOL(rs_settings_record, rs_status (const rs_group *, const void *, rs_header *, rs_error *))
SYMBOL(rs_settings_release, void (const rs_group *, void *))
SYMBOL(rs_settings_find, const rs_setting *(const rs_group *, const char *))
SYMBOL(rs_setting_put, rs_status (const rs_setting *, const char *, rs_header *, rs_error *))
SYMBOL(rs_setting_choices, void (const rs_setting *, const char *, char *, size_t))
#endif

#ifdef base_units_h
#define base_error_h 1
VALUE(RS_PLAIN, 0)
VALUE(RS_DISTANCE, 1)
VALUE(RS_TIME, 2)
VALUE(RS_SPEED, 3)
VALUE(RS_MASS, 4)
VALUE(RS_MASS_RATE, 5)
VALUE(RS_TEMPERATURE, 6)
NAMED(rs_quantity)
LEAST(RS_LIST_MAX, 1000000)
FIRST(rs_list, values, double *)
NEXT(rs_list, values, count, size_t)
NAMED(rs_list)
SYMBOL(rs_quantity_parse, rs_status (const char *, rs_quantity, double *, rs_error *))
SYMBOL(rs_list_parse, rs_status (const char *, rs_quantity, rs_list *, rs_error *))
SYMBOL(rs_list_free, void (rs_list *))
FIRST(rs_phrase, text, char[40])
NAMED(rs_phrase)
SYMBOL(rs_say, rs_phrase (double, rs_quantity))
#endif

#ifdef base_header_h
#define base_error_h 1
FIRST(rs_entry, key, char *)
NEXT(rs_entry, key, value, char *)
NEXT(rs_entry, value, line, long)
NAMED(rs_entry)
FIRST(rs_header, entries, rs_entry *)
NEXT(rs_header, entries, count, size_t)
NEXT(rs_header, count, capacity, size_t)
NAMED(rs_header)
SYMBOL(rs_header_find, const rs_entry *(const rs_header *, const char *))
SYMBOL(rs_header_get, const char *(const rs_header *, const char *))
SYMBOL(rs_header_get_number, rs_status (const rs_header *, const char *, double *, rs_error *))
SYMBOL(rs_header_set, rs_status (rs_header *, const char *, const char *, rs_error *))
SYMBOL(rs_header_add, rs_status (rs_header *, const char *, const char *, rs_error *))
SYMBOL(rs_header_set_number, rs_status (rs_header *, const char *, double, rs_error *))
SYMBOL(rs_header_remove, void (rs_header *, const char *))
SYMBOL(rs_header_copy, rs_status (rs_header *, const rs_header *, rs_error *))
SYMBOL(rs_header_free, void (rs_header *))
#ifndef RS_HISTORY
LOST(RS_HISTORY)
#endif
#ifndef RS_NOTE
LOST(RS_NOTE)
#endif
#endif

#ifdef base_error_h
VALUE(RS_OK, 0)
VALUE(RS_FAILED, 1)
VALUE(RS_MISUSE, 2)
NAMED(rs_status)
LEAST(RS_MESSAGE_MAX, 2048)
FIRST(rs_error, text, char[RS_MESSAGE_MAX])
NEXT(rs_error, text, warn, void (*)(const char *))
NAMED(rs_error)
SYMBOL(rs_error_set, void (rs_error *, const char *, ...))
SYMBOL(rs_error_prefix, void (rs_error *, const char *, ...))
SYMBOL(rs_warn, void (const rs_error *, const char *, ...))
#ifndef RS_PRINTF
LOST(RS_PRINTF)
#endif
#ifndef RS_FAIL
LOST(RS_FAIL)
#endif
#ifndef RS_USAGE
LOST(RS_USAGE)
#endif
#ifndef RS_NO_MEMORY
LOST(RS_NO_MEMORY)
#endif
#ifndef RS_TRY
LOST(RS_TRY)
#endif
#ifndef RS_LENGTH
LOST(RS_LENGTH)
#endif
#endif
