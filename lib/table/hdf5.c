#include "table/hdf5.h"

rs_status rs_hdf5_available(rs_error *err)
{
    return RS_FAIL(err, "this build has no HDF5; install libhdf5-dev and build again");
}

rs_status rs_hdf5_create(const char *path, const rs_hdf5_layout *layout, uint64_t *offsets,
                         rs_error *err)
{
    (void)path, (void)layout, (void)offsets;
    return rs_hdf5_available(err);
}

rs_status rs_hdf5_describe(const char *path, const rs_hdf5_layout *layout, rs_error *err)
{
    (void)path, (void)layout;
    return rs_hdf5_available(err);
}
