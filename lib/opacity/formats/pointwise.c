#include "opacity/formats/pointwise.h"

#include <stdlib.h>

rs_status rs_kap_read_points(const rs_kap_table *table, rs_kap_collector *collect,
                             rs_kap_arranger *arrange, rs_kap_grid *grid, rs_error *err)
{
    rs_kap_points points = {0};
    rs_status status = collect(table, &points, err);
    if (status == RS_OK)
        status = rs_kap_at(table->file, table->first, arrange(&points, grid, err), err);
    free(points.at);
    return status;
}

rs_status rs_kap_points_grid(const rs_kap_points *points, rs_kap_grid *grid, rs_error *err)
{
    return rs_scatter_grid(points->at, points->count, grid, err);
}

bool rs_kap_just(const char *line, double *values, size_t count)
{
    const char *rest = NULL;
    return rs_kap_numbers(line, values, count, &rest) == count && *rest == '\0';
}
