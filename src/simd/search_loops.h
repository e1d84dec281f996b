/* A probe against eight bounding boxes at a time, and then a leaf of targets against leaves. */
#ifndef SE2P_SIMD_SEARCH_LOOPS_H
#define SE2P_SIMD_SEARCH_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

SE2P_INLINE uint32_t reached_bits(const se2p_boxes *boxes, const se2p_probe *probe)
{
#if defined(__AVX2__)
    __m256 distance2 = _mm256_setzero_ps();
    UNROLLED (int axis = 0; axis < 3; axis++) {
        const __m256 before = _mm256_load_ps(boxes->low[axis]) - probe->high[axis];
        const __m256 after = probe->low[axis] - _mm256_load_ps(boxes->high[axis]);
        /* Integer maxima run on other ports, and order floats rightly against zero. */
        const __m256 gap = (__m256)_mm256_max_epi32(
            _mm256_max_epi32((__m256i)before, (__m256i)after), _mm256_setzero_si256());
        distance2 += gap * gap;
    }
    return (uint32_t)_mm256_movemask_ps(probe->reach2 - distance2) ^ 0xFF;
#else
    float distance2[SE2P_FAN] = {0};
    UNROLLED (int axis = 0; axis < 3; axis++) {
#pragma omp simd
        for (int i = 0; i < SE2P_FAN; i++) {
            const float before = boxes->low[axis][i] - probe->high[axis];
            const float after = probe->low[axis] - boxes->high[axis][i];
            const float side = before > after ? before : after;
            const float gap = 0.5F * (side + fabsf(side));
            distance2[i] += gap * gap;
        }
    }
    static const uint32_t bit[SE2P_FAN] = {1, 2, 4, 8, 16, 32, 64, 128};
    uint32_t bits = 0;
#pragma omp simd reduction(| : bits)
    for (int i = 0; i < SE2P_FAN; i++)
        bits |= -(uint32_t)(distance2[i] <= probe->reach2) & bit[i];
    return bits;
#endif
}

static size_t list_cells(const se2p_boxes *boxes, const se2p_candidate *candidates, size_t count,
                         const se2p_probe *probe, uint32_t *cells)
{
    enum { RUN = 64 };
    const se2p_probe local = *probe;
    size_t found = 0;
    for (size_t first = 0; first < count; first += RUN, candidates += RUN) {
        const size_t run = count - first < RUN ? count - first : RUN;
        uint32_t bits[RUN];
        for (size_t i = 0; i < run; i++)
            bits[i] = candidates[i].bits & reached_bits(&boxes[candidates[i].block], &local);
        for (size_t i = 0; i < run; i++)
            found +=
                list_set_bits(bits[i], SE2P_FAN, candidates[i].block * SE2P_FAN, cells + found);
    }
    return found;
}

/* Copies the leaves that have this bit set. */
SE2P_INLINE size_t keep_marked(const uint32_t *leaves, const uint32_t *marks, size_t count,
                               uint32_t bit, uint32_t *kept)
{
    size_t length = 0;
#if SE2P_LANES == 8 && defined(__AVX512F__)
    for (size_t i = 0; i < count; i += 16) {
        const __mmask16 marked =
            _mm512_test_epi32_mask(_mm512_loadu_si512(marks + i), _mm512_set1_epi32((int)bit));
        _mm512_storeu_si512(
            kept + length,
            _mm512_maskz_compress_epi32(marked, _mm512_maskz_loadu_epi32(marked, leaves + i)));
        length += (size_t)__builtin_popcount(marked);
    }
#elif defined(__AVX2__)
    for (size_t i = 0; i < count; i += 4) {
        const __m128i marked =
            _mm_cmpgt_epi32(_mm_loadu_si128((const void *)(marks + i)) & _mm_set1_epi32((int)bit),
                            _mm_setzero_si128());
        uint32_t places[4];
        const size_t found = list_set_bits((unsigned)_mm_movemask_ps((__m128)marked), 4, 0, places);
        _mm_storeu_ps((float *)(kept + length),
                      _mm_permutevar_ps(_mm_maskload_ps((const float *)(leaves + i), marked),
                                        _mm_loadu_si128((const void *)places)));
        length += found;
    }
#else
    for (size_t i = 0; i < count; i++) {
        kept[length] = leaves[i];
        length += (marks[i] & bit) != 0;
    }
#endif
    return length;
}

/* [begin sift] */
/* The targets lie across the lanes here, so that one comparison serves a whole leaf of sources. */
static void sift_leaves(const se2p_pairs *pairs, const se2p_row *row, const uint32_t *leaves,
                        double reach, se2p_sifted *sifted)
{
    vec x[3], slack = vec_splat(0);
    UNROLLED (int axis = 0; axis < 3; axis++) {
        const vec own = vec_load(pairs->targets + 3 * (size_t)row->target + axis * LANES);
        x[axis] = own + se2p_lattice_shift(&pairs->cell, row->image, axis);
        if (axis == 2 && pairs->interaction->mirrored)
            x[axis] = 2 * pairs->wall - own;
        slack += vec_abs(x[axis]);
    }
    const vec limit = reach + 0x1p-50 * (reach + slack); /* for the rounding of the images */
    uint32_t marks[SE2P_LONGEST_ROW + SE2P_SIFT_SPARE];
    const size_t count = (size_t)row->length;
    for (size_t i = 0; i < count; i++) {
        const double *leaf = pairs->sources + (size_t)leaves[i] * 3 * LANES;
        vec nearest = vec_splat(INFINITY);
        UNROLLED (int lane = 0; lane < LANES; lane++) {
            const vec r[3] = {x[0] - leaf[lane], x[1] - leaf[LANES + lane],
                              x[2] - leaf[2 * LANES + lane]};
            nearest = vec_min(nearest, vec_dot(r, r));
        }
        marks[i] = vec_at_most(nearest, limit * limit);
    }
    memset(marks + count, 0, SE2P_SIFT_SPARE * sizeof *marks);
    for (int lane = 0; lane < LANES; lane++)
        sifted->length[lane] = keep_marked(leaves, marks, count, 1U << lane, sifted->leaves[lane]);
}
/* [end sift] */

#endif
