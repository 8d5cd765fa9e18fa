#include "rays/column.h"

static rs_stretch whole_column(const rs_column_terms *terms, ptrdiff_t count, int direction)
{
    rs_stretch whole = {0, 0, 0};
    for (ptrdiff_t step = 0; step < count; step++) {
        const ptrdiff_t k = direction == RS_FORWARD ? step : count - 1 - step;
        whole = rs_stretch_join(whole,
                                (rs_stretch){terms->add[direction][k], terms->loss[k + direction],
                                             terms->thin[direction][k]});
    }
    return whole;
}

/* Makes the ray that leaves a mirror start on the wall itself, as the one that arrives there. */
static double reflect(const rs_column_terms *terms, ptrdiff_t count, int side, double far_entry)
{
    const rs_stretch arriving = whole_column(terms, count, 1 - side);
    const ptrdiff_t wall = side == RS_BOTTOM ? 0 : count - 1;
    terms->both[wall] -= terms->add[side][wall];
    terms->add[side][wall] = 0;
    terms->loss[wall + side] = 0;
    return arriving.gain + (1 - arriving.loss) * far_entry;
}

static void find_entries(const double *source, const rs_column_terms *terms, ptrdiff_t count,
                         const rs_entry_rule *entry, double q[2])
{
    for (int d = RS_FORWARD; d <= RS_BACKWARD; d++)
        q[d] = entry == NULL
                   ? rs_stretch_close(whole_column(terms, count, d))
                   : entry[d].constant + entry[d].by_source * source[d == RS_FORWARD ? -1 : count];
    for (int side = RS_BOTTOM; entry != NULL && side <= RS_TOP; side++)
        if (entry[side].mirror)
            q[side] = reflect(terms, count, side, q[1 - side]);
}

void rs_column_sweep(const rs_ray_fields *fields, ptrdiff_t count, const rs_pair *pair,
                     const rs_entry_rule *entry, double *scratch)
{
    const ptrdiff_t room = rs_padded(count) + RS_PAD;
    const rs_column_terms terms = {scratch,
                                   {scratch + room, scratch + 2 * room},
                                   scratch + 3 * room,
                                   {scratch + 4 * room, scratch + 5 * room}};
    double *const behind[2] = {scratch + 6 * room, scratch + 7 * room};
    const rs_sweep_kernels *const kernels = RS_SIMD_PICK(rs_sweep);
    kernels->column_terms(fields, count, pair->length, &terms);
    double q[2];
    find_entries(fields->source, &terms, count, entry, q);
    kernels->column_march(fields, count, pair, &terms, q, behind);
}
