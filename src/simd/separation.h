/* The separation of one target from a leaf of LANES sources. The pair sum takes three passes over
 * these: the distances, the radial functions (the elements of the near matrix), and the product. */
#ifndef SE2P_SIMD_SEPARATION_H
#define SE2P_SIMD_SEPARATION_H

#include "simd/simd.h"
#include "support/vector.h"

/* Whether the values of se2p_rows are packed. That pays where it takes one permutation. */
enum { PACKED = LANES >= 4 };

/* The target's image is high + low exactly, so that a close pair across the cell's edge keeps all
 * digits of its separation. A source at height h is mirrored to 2 wall - h; the target takes the
 * first term, and side = -1 the second. */
typedef struct {
    vec high[3], low[3], side, height;
} row_target;

SE2P_INLINE size_t lane_address(uint32_t point, size_t components, int component)
{
    return ((size_t)(point / LANES) * components + component) * LANES + point % LANES;
}

/* False if the row is the target itself against the sources themselves. */
SE2P_INLINE bool row_has_images(const se2p_pairs *pairs, const se2p_row *row)
{
    return (row->image[0] | row->image[1] | row->image[2] | pairs->interaction->mirrored) != 0;
}

SE2P_INLINE row_target place_target(const se2p_pairs *pairs, const se2p_row *row, bool images)
{
    const bool mirrored = images && pairs->interaction->mirrored;
    row_target target = {.side = vec_splat(mirrored ? -1 : 1)};
    UNROLLED (int axis = 0; axis < 3; axis++) {
        const double x = pairs->targets[lane_address(row->target, 3, axis)];
        const double shift =
            axis == 2 && mirrored ? -2 * pairs->wall : row->image[axis] * pairs->cell.period[axis];
        double lost = 0, sum = images ? se2p_two_sum(shift, x, &lost) : x;
        if (images && axis == 0)
            sum = se2p_two_sum(row->image[1] * pairs->cell.skew, sum, &lost);
        target.high[axis] = vec_splat(sum);
        target.low[axis] = vec_splat(lost);
        target.height = vec_splat(x - pairs->wall);
    }
    return target;
}

SE2P_INLINE void separation(const row_target *target, bool images, const double *leaf, vec *r)
{
    UNROLLED (int axis = 0; axis < 3; axis++) {
        vec x = vec_load(leaf + axis * LANES);
        if (images && axis == 2)
            x *= target->side;
        r[axis] = target->high[axis] - x;
        if (images)
            r[axis] += target->low[axis];
    }
}

#endif
