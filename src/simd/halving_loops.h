/* Cuts a run of points across its longest side, at a given count. The place of the cut is found
 * from one coordinate alone, so that the points move only once. */
#ifndef SE2P_SIMD_HALVING_LOOPS_H
#define SE2P_SIMD_HALVING_LOOPS_H

#include "simd/parting_loops.h"

#include <float.h>

/* Up to so many points are ranked against each other, which needs no search. A power of two. */
enum { RANKED_POINTS = 4 * FLOATS };

typedef struct {
    float low, high;
} key_range;

SE2P_INLINE key_range range_of(const float *keys, size_t count)
{
    const size_t whole = count / FLOATS * FLOATS;
    floats low = floats_load_first(keys + whole, count - whole, keys[0]), high = low;
    for (size_t i = 0; i < whole; i += FLOATS) {
        const floats key = floats_load(keys + i);
        low = floats_min(low, key);
        high = floats_max(high, key);
    }
    return (key_range){floats_least(low), floats_greatest(high)};
}

/* Counts the keys below the pivot, and keeps the nearest one on either side of it. */
SE2P_INLINE void compare_keys(floats key, float pivot, ints *found, floats *below, floats *above)
{
#ifdef VEC_AVX512
    const __mmask16 is_below = _mm512_cmplt_ps_mask(key, floats_splat(pivot));
    *found = (ints)_mm512_mask_add_epi32((__m512i)*found, is_below, (__m512i)*found,
                                         _mm512_set1_epi32(1));
    *below = _mm512_mask_max_ps(*below, is_below, *below, key);
    *above = _mm512_mask_min_ps(*above, _knot_mask16(is_below), *above, key);
#else
    const ints is_below = key < pivot;
    *found -= is_below;
    *below = floats_max(*below, floats_select(is_below, key, floats_splat(-FLT_MAX)));
    *above = floats_min(*above, floats_select(is_below, floats_splat(FLT_MAX), key));
#endif
}

/* The keys below the pivot, and the nearest one on either side of it. */
SE2P_INLINE size_t count_below(const float *keys, size_t count, float pivot, key_range *nearest)
{
    const floats none = floats_splat(FLT_MAX);
    floats below = -none, above = none;
    ints found = {0};
    size_t i = 0;
    for (; i + FLOATS <= count; i += FLOATS)
        compare_keys(floats_load(keys + i), pivot, &found, &below, &above);
    compare_keys(floats_load_first(keys + i, count - i, FLT_MAX), pivot, &found, &below, &above);
    *nearest = (key_range){floats_greatest(below), floats_least(above)};
    return (size_t)ints_sum(found);
}

/* A pivot with exactly `wanted` keys below it, by false position. Every third step halves the
 * range, for keys that are far from even. Ties are broken by lowering some of the keys. */
static float find_pivot(float *keys, size_t count, size_t wanted, key_range range)
{
    size_t before = 0, through = count; /* the keys under the range, and up to its end */
    for (int step = 1; range.low < range.high; step++) {
        const float share = step % 3 ? (float)(wanted - before) / (float)(through - before) : 0.5F;
        const float guess = range.low + share * (range.high - range.low);
        const float pivot = guess > range.low && guess < range.high ? guess : range.high;
        key_range nearest;
        const size_t below = count_below(keys, count, pivot, &nearest);
        if (below == wanted)
            return pivot;
        *(below < wanted ? &before : &through) = below;
        range = below < wanted ? (key_range){nearest.high, range.high}
                               : (key_range){range.low, nearest.low};
    }
    const float lowered = range.low - (fabsf(range.low) * FLT_EPSILON + FLT_MIN);
    for (size_t i = 0; before < wanted; i++) {
        before += keys[i] == range.low;
        keys[i] = keys[i] == range.low ? lowered : keys[i];
    }
    return range.low;
}

/* For each key, the number that come before it. */
SE2P_INLINE void rank_keys(const float *keys, size_t count, float *ranks)
{
    /* Integers in the floats' order, whose last bits break ties. */
    union {
        ints vector[RANKED_POINTS / FLOATS];
        int32_t one[RANKED_POINTS];
    } unique;
    for (size_t i = 0; i < count; i += FLOATS) {
        const ints bits = (ints)floats_load_first(keys + i, count - i, FLT_MAX);
        unique.vector[i / FLOATS] =
            ((bits ^ (bits >> 31 & INT32_MAX)) & -RANKED_POINTS) | (ints_from_zero() + (int32_t)i);
    }
    for (size_t i = 0; i < count; i += FLOATS) {
        ints before[4] = {{0}};
        for (size_t j = 0; j < count; j += 4)
            UNROLLED (int k = 0; k < 4; k++)
                before[k] -= unique.one[j + k] < unique.vector[i / FLOATS];
        const floats sum =
            __builtin_convertvector(before[0] + before[1] + before[2] + before[3], floats);
        memcpy(ranks + i, &sum, sizeof sum);
    }
}

static void halve_points(const se2p_point_run *run, size_t wanted)
{
    key_range range[3];
    size_t longest = 0;
    UNROLLED (size_t axis = 0; axis < 3; axis++)
        range[axis] = range_of(run->from + axis * run->pitch, run->count);
    UNROLLED (size_t axis = 1; axis < 3; axis++)
        longest += (axis - longest) *
                   (range[axis].high - range[axis].low > range[longest].high - range[longest].low);
    float *keys = run->from + longest * run->pitch, ranks[RANKED_POINTS];
    if (run->count > RANKED_POINTS) {
        part_points(*run, keys, find_pivot(keys, run->count, wanted, range[longest]));
        return;
    }
    rank_keys(keys, run->count, ranks);
    part_points(*run, ranks, (float)wanted);
}

#endif
