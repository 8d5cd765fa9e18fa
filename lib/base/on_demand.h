/* Libraries that are loaded when first needed. Linked in, HDF5 or CFITSIO would bring some thirty
 * others with it, and slow the start of every program in every pipeline. */
#ifndef RS_BASE_ON_DEMAND_H
#define RS_BASE_ON_DEMAND_H

#include <stddef.h>

typedef struct {
    const char *name;
    size_t offset; /* of its pointer in the caller's struct */
} rs_symbol;

/* Looks for the library where the system does, and then at `path`. Fills the struct at `pointers`,
 * and returns NULL or the loader's complaint. A second call only looks the names up. */
const char *rs_load_library(const char *name, const char *path, const rs_symbol *symbols,
                            size_t count, void *pointers);

#endif
