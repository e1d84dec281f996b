/* A probe against eight bounding boxes at a time. */
#ifndef SE2P_SIMD_SEARCH_LOOPS_H
#define SE2P_SIMD_SEARCH_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

#ifdef VEC_AVX512

/* The six sides of eight boxes fill three vectors. A box lies beyond the probe on at most one side
 * along each axis, so the squares of all six gaps add up to that of its distance. */
static size_t list_cells(const se2p_boxes *boxes, const se2p_candidate *candidates, size_t count,
                         const se2p_probe *probe, uint32_t *cells)
{
    const float opposite[6] = {probe->high[0], probe->high[1], probe->high[2],
                               -probe->low[0], -probe->low[1], -probe->low[2]};
    __m512 sign[3], limit[3];
    UNROLLED (int i = 0; i < 3; i++) {
        sign[i] = _mm512_mask_mov_ps(_mm512_set1_ps(i < 2 ? 1 : -1), 0xFF00,
                                     _mm512_set1_ps(i < 1 ? 1 : -1));
        limit[i] = _mm512_mask_mov_ps(_mm512_set1_ps(opposite[2 * i]), 0xFF00,
                                      _mm512_set1_ps(opposite[2 * i + 1]));
    }
    const __m256 reach2 = _mm256_set1_ps(probe->reach2);
    const __m256i places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    uint32_t *end = cells;
    for (size_t j = 0; j < count; j++) {
        const se2p_candidate candidate = candidates[j];
        __m512 squares = _mm512_setzero_ps();
        UNROLLED (int i = 0; i < 3; i++) {
            const __m512 side = _mm512_loadu_ps((const __m512 *)&boxes[candidate.block] + i);
            const __m512 gap = _mm512_max_ps(sign[i] * side - limit[i], _mm512_setzero_ps());
            squares += gap * gap;
        }
        const __m256 distance2 =
            _mm512_castps512_ps256(squares) + _mm512_extractf32x8_ps(squares, 1);
        const __mmask8 reached =
            _mm256_mask_cmp_ps_mask((__mmask8)candidate.bits, distance2, reach2, _CMP_LE_OQ);
        const __m256i all =
            _mm256_add_epi32(places, _mm256_set1_epi32((int)(candidate.block * SE2P_FAN)));
        _mm256_storeu_si256((void *)end, _mm256_mask_compress_epi32(all, reached, all));
        end += __builtin_popcount(reached);
    }
    return (size_t)(end - cells);
}

#else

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
            found += list_set_bits(bits[i], candidates[i].block * SE2P_FAN, cells + found);
    }
    return found;
}

#endif
#endif
