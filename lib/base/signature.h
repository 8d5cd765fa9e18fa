/* Names a file that is no text table by its first bytes. */
#ifndef RS_BASE_SIGNATURE_H
#define RS_BASE_SIGNATURE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define RS_HDF5_SIGNATURE "\x89HDF\r\n\x1a\n"
#define RS_FITS_SIGNATURE "SIMPLE  ="

/* What the file is and what to do about it, as in "is ...; save it as ...", or NULL. */
const char *rs_signature_describe(const char *bytes, size_t count);

/* The unsigned number in `size` bytes, at most 8. */
uint64_t rs_signature_number(const char *bytes, size_t size, bool big_endian);

#endif
