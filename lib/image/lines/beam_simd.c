#include "image/lines/beam.h"

#define RS_REAL_BYTES 4
#include "base/real_simd.h"

/* These keep every product within the range of a float. */
static const double ETA_LEAST = 1e-15, ETA_MOST = 1e15, DAMPING_MOST = 1e6;
static const float DEPTH_MOST = 30, TRANSMISSION_LEAST = 1e-12F;

static void add(rs_beam *beam, const rs_voigt_table *voigt, rs_line_shape shape, double centre)
{
    if (!(shape.height > ETA_LEAST))
        return;
    const double a = shape.damping < DAMPING_MOST ? shape.damping : DAMPING_MOST;
    const double per_w = 1 / sqrt(1 + a * a), place = a * per_w * RS_VOIGT_ROWS;
    const int row = place < RS_VOIGT_ROWS ? (int)place : RS_VOIGT_ROWS - 1;
    const float(*const cells)[4] = voigt->cells[row];
    const real t = R(place - row), per_width = R(per_w / shape.width), origin = R(centre);
    const real height = R((shape.height < ETA_MOST ? shape.height : ETA_MOST) * per_w);
    for (size_t i = 0; i < beam->count; i += RL) {
        const vr r = R(1) / (R(2) + r_abs(r_load(beam->at + i) - origin) * per_width);
        const vr along = r_max(R(RS_VOIGT_COLUMNS) - R(2 * RS_VOIGT_COLUMNS) * r, r_set(0));
        const vr_bits column = __builtin_convertvector(along, vr_bits);
        const vr s = along - __builtin_convertvector(column, vr);
        const real *records[RL];
        R_UNROLL
        for (int lane = 0; lane < RL; lane++)
            records[lane] = cells[column[lane]];
        vr c[4];
        r_gather4(records, 0, c);
        const vr g = c[0] + c[1] * s + (c[2] + c[3] * s) * t;
        r_store(beam->eta + i, r_load(beam->eta + i) + height * (r * r) * g);
    }
}

/* Returns 1 - exp(-t), and sets the part of it that weighs the source at the near end of a step. */
R_INLINE vr absorb(vr t, vr *near)
{
    const vr edge = r_set(R(0.25)), u = r_min(t, edge);
    const vr high = R(1.0 / 24) - u * R(1.0 / 120) + u * u * R(1.0 / 720);
    *near = u * (R(1.0 / 2) - u * R(1.0 / 6) + u * u * high);
    const vr thin = u - u * *near;
    const vr_mask thick = r_less(edge, t);
    if (!r_any(thick))
        return thin;
    const vr absorbed = R(1) - r_exp2(R(-M_LOG2E) * r_min(t, r_set(DEPTH_MOST)));
    *near = r_select(thick, R(1) - absorbed / r_max(t, edge), *near);
    return r_select(thick, absorbed, thin);
}

/* As in ray.c, the depth t of a step is by Simpson's rule, and the source is linear in it. */
static void advance(rs_beam *beam, rs_beam_step step)
{
    const real above = R(step.above / 6), below = R(step.below / 6), excess = R(step.excess);
    const real between = R(4 * sqrt(step.above * step.below) / 6);
    for (size_t i = 0; i < beam->count; i += RL) {
        const vr eta = r_load(beam->eta + i), total = R(1) + eta;
        const vr root = r_sqrt(total), before = r_load(beam->root + i);
        const vr source = excess * (eta / total);
        const vr t = before * (above * before + between * root) + below * total;
        vr near;
        const vr absorbed = absorb(t, &near);
        const vr transmission = r_load(beam->transmission + i),
                 left = transmission - transmission * absorbed;
        r_store(beam->depression + i,
                r_load(beam->depression + i) +
                    transmission * (near * r_load(beam->source + i) + (absorbed - near) * source));
        r_store(beam->transmission + i,
                r_select(r_less(left, r_set(TRANSMISSION_LEAST)), r_set(0), left));
        r_store(beam->root + i, root);
        r_store(beam->source + i, source);
        r_store(beam->eta + i, r_set(0));
    }
}

const rs_beam_kernels RS_SIMD(rs_beam_kernels) = {.add = add, .advance = advance};
