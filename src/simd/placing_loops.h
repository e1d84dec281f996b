/* The nodes and offsets of points, with the three axes side by side in one vector. */
#ifndef SE2P_SIMD_PLACING_LOOPS_H
#define SE2P_SIMD_PLACING_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

#define OF_AXES(FIELD)                                                                             \
    {                                                                                              \
        axes[0].FIELD, axes[1].FIELD, axes[2].FIELD, 0                                             \
    }

SE2P_INLINE void widen_ints(four_ints whole, quad *wide)
{
#ifdef __AVX2__
    *wide = _mm256_cvtepi32_pd((__m128i)whole); /* gcc would convert each half alone */
#else
    *wide = __builtin_convertvector(whole, quad);
#endif
}

SE2P_INLINE void place_each(bool layered, bool offsets, const se2p_axis *axes,
                            se2p_point_list points, se2p_placed *placed)
{
    const quad density = OF_AXES(density), coarse = OF_AXES(coarse), fine = OF_AXES(fine);
    quad anchor = OF_AXES(steps.anchor), anchor_step = OF_AXES(steps.anchor_step);
    four_ints first = OF_AXES(steps.first), count = OF_AXES(steps.count);
    for (size_t i = 0; i < points.count; i++) {
        if (layered) {
            anchor[2] = points.in_z[i].anchor;
            anchor_step[2] = points.in_z[i].anchor_step;
            first[2] = points.in_z[i].first;
            count[2] = points.in_z[i].count;
        }
        const double *at = points.x + 3 * (size_t)points.index[i];
        const quad x = {at[0], at[1], at[2], 0}, along = x - anchor, taken = along - x;
        four_ints below = __builtin_convertvector(along * density + anchor_step, four_ints);
        below -= (below - count + 1) & (below >= count);
        /* The last lane of each store is overwritten by what follows it. */
        if (offsets) {
            const quad lost = (x - (along - taken)) - (anchor + taken); /* see se2p_two_sum */
            quad whole;
            widen_ints(below, &whole);
            whole -= anchor_step;
            *(quad *)placed[i].offset = (along - whole * coarse - whole * fine + lost) * density;
        }
        *(four_ints *)placed[i].node = first + below;
        if (offsets)
            placed[i].row = points.row ? points.row[points.index[i]] : points.index[i];
    }
}

static void place_points(const se2p_axis *axes, const se2p_point_list *list, bool offsets,
                         se2p_placed *placed)
{
    if (list->in_z)
        place_each(true, offsets, axes, *list, placed);
    else
        place_each(false, offsets, axes, *list, placed);
}

#endif
