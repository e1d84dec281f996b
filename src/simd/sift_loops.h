/* Which sources of some leaves a leaf of targets needs, and in which precision. */
#ifndef SE2P_SIMD_SIFT_LOOPS_H
#define SE2P_SIMD_SIFT_LOOPS_H

#include "simd/packing_loops.h"

enum { LEAVES_AT_ONCE = LANES / LEAF };

#define SAME(i) (i)

SE2P_INLINE vec join_leaves(leaf_vec first, leaf_vec second)
{
#if defined(VEC_AVX512)
    return _mm512_insertf32x8(_mm512_castps256_ps512(leaf_rounded(first)), leaf_rounded(second), 1);
#elif defined(VEC_AVX2)
    return _mm256_set_m128(leaf_rounded(second), leaf_rounded(first));
#else
    typedef double both_leaves __attribute__((vector_size(sizeof(double) * VEC_LANES)));
#define OF_BOTH(i) ((i) < LEAF ? first[(i) % LEAF] : second[(i) % LEAF])
    return __builtin_convertvector(((both_leaves){EACH_LANE(OF_BOTH)}), vec);
#endif
}

/* Lists the leaves that have a lane. Eight zeros follow the lanes. */
SE2P_INLINE void list_entries(const uint32_t *leaves, const uint8_t *lanes, size_t count,
                              se2p_precision precision, se2p_sifted *sifted)
{
    se2p_entry *end = sifted->entries[precision];
    size_t sources = 0;
#ifdef VEC_AVX512
    for (size_t i = 0; i < count; i += 8) {
        uint64_t eight = 0;
        memcpy(&eight, lanes + i, sizeof eight);
        const __m512i bits = _mm512_cvtepu8_epi64(_mm_cvtsi64_si128((int64_t)eight));
        const __mmask8 kept = _mm512_test_epi64_mask(bits, bits);
        const __m512i entries = _mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(kept, leaves + i)) |
                                _mm512_slli_epi64(bits, 32);
        _mm512_storeu_si512(end, _mm512_mask_compress_epi64(entries, kept, entries));
        end += __builtin_popcount(kept);
        sources += (size_t)__builtin_popcountll(eight);
    }
#else
    for (size_t i = 0; i < count; i++) {
        *end = (se2p_entry){leaves[i], lanes[i]};
        end += lanes[i] != 0;
        sources += lane_count(lanes[i]);
    }
#endif
    sifted->count[precision] = (size_t)(end - sifted->entries[precision]);
    sifted->sources[precision] = sources;
}

SE2P_INLINE void store_lanes(uint8_t *lanes, unsigned bits)
{
    UNROLLED (int j = 0; j < LEAVES_AT_ONCE; j++)
        lanes[j] = (uint8_t)(bits >> j * LEAF & ALL_LANES);
}

/* A leaf of targets in floats. */
typedef struct {
    leaf_numbers twice[3], square;
} sifting_targets;

/* [begin sift] */
/* |s - t|^2 = |s|^2 + (|t|^2 - 2 t.s) takes three operations for each target t. With `skip_own`,
 * lane t leaves out target t. */
SE2P_INLINE vec least_distance2(const sifting_targets *targets, const vec *s, bool skip_own)
{
    vec rest[LEAF];
    UNROLLED (int t = 0; t < LEAF; t++) {
        rest[t] = targets->square[t] - targets->twice[0][t] * s[0] - targets->twice[1][t] * s[1] -
                  targets->twice[2][t] * s[2];
        if (skip_own)
            rest[t] = vec_select((vec_bits){EACH_LANE(SAME)} == t, vec_splat(INFINITY), rest[t]);
    }
    UNROLLED (int half = LEAF / 2; half > 0; half /= 2)
        UNROLLED (int t = 0; t < half; t++)
            rest[t] = vec_min(rest[t], rest[t + half]);
    return rest[0] + vec_dot(s, s);
}
/* [end sift] */

/* Whether the first of these leaves holds the targets themselves, and floats can take each one's
 * term with itself. */
SE2P_INLINE bool floats_take_self(const se2p_pairs *pairs, const se2p_row *row, uint32_t first,
                                  const float *limit2)
{
    return first == row->leaf && pairs->floats->has_self && pairs->mutual &&
           (row->image[0] | row->image[1] | row->image[2] | pairs->interaction->mirrored) == 0 &&
           limit2[SE2P_DOUBLE] < limit2[SE2P_SINGLE];
}

/* The sources are converted in a loop of their own: one long chain of steps would wait on itself.
 */
static void sift_leaves(const se2p_pairs *pairs, const se2p_row *row, const uint32_t *leaves,
                        size_t count, const float *limit2, se2p_sifted *sifted)
{
    const double origin[3] = {row->origin[0], row->origin[1], row->origin[2]};
    const size_t vectors = (count + LEAVES_AT_ONCE - 1) / LEAVES_AT_ONCE;
    const leaf_vec *sources = (const leaf_vec *)pairs->sources;
    vec s[SE2P_SIFTED_LEAVES / LEAVES_AT_ONCE][3];
    for (size_t v = 0, i = 0; v < vectors; v++, i += LEAVES_AT_ONCE) {
        const leaf_vec *first = sources + 3 * (size_t)leaves[i];
        const leaf_vec *second = sources + 3 * (size_t)leaves[i + (i + 1 < count)];
        UNROLLED (int axis = 0; axis < 3; axis++)
            s[v][axis] = join_leaves(first[axis] - origin[axis], second[axis] - origin[axis]);
    }
    sifting_targets targets = {.square = {0}};
    UNROLLED (int axis = 0; axis < 3; axis++) {
        leaf_vec low;
        const leaf_numbers t = leaf_rounded(target_image(pairs, row, axis, &low));
        targets.twice[axis] = 2 * t;
        targets.square += t * t;
    }
    const vec close2 = vec_splat(limit2[SE2P_DOUBLE]), reach2 = vec_splat(limit2[SE2P_SINGLE]);
    uint8_t lanes[SE2P_PRECISIONS][SE2P_SIFTED_LEAVES + 8];
    for (size_t v = 0; v < vectors; v++) {
        const vec nearest = least_distance2(&targets, s[v], false);
        const unsigned close = vec_at_most(nearest, close2);
        store_lanes(lanes[SE2P_DOUBLE] + v * LEAVES_AT_ONCE, close);
        store_lanes(lanes[SE2P_SINGLE] + v * LEAVES_AT_ONCE, vec_at_most(nearest, reach2) ^ close);
    }
    if (count > 0 && floats_take_self(pairs, row, leaves[0], limit2)) {
        const unsigned close = vec_at_most(least_distance2(&targets, s[0], true), close2);
        lanes[SE2P_DOUBLE][0] = (uint8_t)(close & ALL_LANES);
        lanes[SE2P_SINGLE][0] = (uint8_t)(~close & ALL_LANES);
    }
    for (se2p_precision precision = 0; precision < SE2P_PRECISIONS; precision++) {
        memset(lanes[precision] + count, 0, 8);
        list_entries(leaves, lanes[precision], count, precision, sifted);
    }
}

#endif
