#include "table/hdf5_arrays.h"

#include "base/spool.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

rs_status rs_hdf5_draft_put(const rs_hdf5_draft *draft, const rs_hdf5_array *array, size_t first,
                            const double *values, size_t count, rs_error *err)
{
    if (!rs_write_at(draft->fd, array->offset + first * sizeof *values, values,
                     count * sizeof *values))
        return RS_FAIL(err, "%s: cannot write: %s", draft->name, strerror(errno));
    return RS_OK;
}

/* HDF5 seeks, so the output, which may be a pipe, gets a copy of a temporary file. */
rs_status rs_hdf5_write_arrays(const rs_hdf5_contents *contents, rs_output *output, rs_error *err)
{
    char path[RS_SCRATCH_PATH_MAX];
    rs_hdf5_draft draft = {.name = path};
    RS_TRY(rs_scratch_create(path, &draft.fd, err));
    rs_status status = rs_hdf5_create_arrays(path, contents, err);
    (void)unlink(path);
    if (status == RS_OK)
        status = contents->fill(&draft, contents->context, err);
    if (status == RS_OK)
        status = rs_output_copy(output, draft.fd, err);
    (void)close(draft.fd);
    return status;
}
