/* A probe against eight bounding boxes at a time. */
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

/* Writes base plus the place of each of eight bits that is set, without a branch, and gives their
 * number. Up to four more places are overwritten. */
SE2P_INLINE size_t list_set_bits(unsigned bits, uint32_t base, uint32_t *list)
{
    typedef uint32_t four __attribute__((vector_size(16)));
    static const four places[16] = {{0},    {0},       {1},       {0, 1},      {2},    {0, 2},
                                    {1, 2}, {0, 1, 2}, {3},       {0, 3},      {1, 3}, {0, 1, 3},
                                    {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    static const uint8_t set_bits[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    size_t count = 0;
    UNROLLED (int first = 0; first < SE2P_FAN; first += 4) {
        const unsigned nibble = bits >> first & 15;
        const four numbers = places[nibble] + (base + (uint32_t)first);
        memcpy(list + count, &numbers, sizeof numbers);
        count += set_bits[nibble];
    }
    return count;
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
                list_set_bits(bits[i], candidates[i].block * SE2P_FAN, cells + found);
    }
    return found;
}

#endif
