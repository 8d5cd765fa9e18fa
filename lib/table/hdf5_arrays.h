/* An HDF5 file of arrays of any shape, as another code wants them. */
#ifndef RS_TABLE_HDF5_ARRAYS_H
#define RS_TABLE_HDF5_ARRAYS_H

#include "table/hdf5.h"

enum { RS_HDF5_RANK_MAX = 5 };

/* Of doubles, with the last index fastest. */
typedef struct {
    rs_column column;
    int rank; /* 0 leaves the array out */
    size_t shape[RS_HDF5_RANK_MAX];
    uint64_t offset; /* in the file, once that is made */
} rs_hdf5_array;

typedef struct {
    int fd;
    const char *name; /* for messages */
} rs_hdf5_draft;

/* Everything is borrowed. */
typedef struct {
    const rs_header *header; /* becomes the attributes */
    rs_hdf5_array *arrays;
    size_t count;
    rs_status (*fill)(const rs_hdf5_draft *draft, const void *context, rs_error *err);
    const void *context;
} rs_hdf5_contents;

/* Makes the file without its values, and sets the offsets. */
rs_status rs_hdf5_create_arrays(const char *path, const rs_hdf5_contents *contents, rs_error *err);

/* Makes the file, and has it filled. The caller commits the output. */
rs_status rs_hdf5_write_arrays(const rs_hdf5_contents *contents, rs_output *output, rs_error *err);

/* Sets `count` values of an array, from `first` on. */
rs_status rs_hdf5_draft_put(const rs_hdf5_draft *draft, const rs_hdf5_array *array, size_t first,
                            const double *values, size_t count, rs_error *err);

#endif
