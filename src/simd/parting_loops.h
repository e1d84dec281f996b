/* Copies a run of points, with those whose keys are below a pivot in front. The others fill it from
 * its end. */
#ifndef SE2P_SIMD_PARTING_LOOPS_H
#define SE2P_SIMD_PARTING_LOOPS_H

#include "simd/simd.h"
#include "support/floats.h"

/* The first `count` points, one by one. Gives how many went to the front. */
SE2P_INLINE size_t part_singly(se2p_point_run is, size_t count, const float *keys, float pivot)
{
    size_t front = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t below = keys[i] < pivot, back = is.count - 1 - (i - front);
        const size_t place = back + ((front - back) & -below);
        UNROLLED (size_t field = 0; field < SE2P_RUN_FIELDS; field++)
            memcpy(is.to + field * is.pitch + place, is.from + field * is.pitch + i, sizeof(float));
        front += below;
    }
    return front;
}

#if defined(VEC_AVX512)

SE2P_INLINE void part_points(se2p_point_run is, const float *keys, float pivot)
{
    size_t front = 0;
    for (size_t i = 0; i < is.count; i += FLOATS) {
        const __mmask16 present = floats_first(is.count - i);
        const __mmask16 below = _mm512_mask_cmplt_ps_mask(
            present, _mm512_maskz_loadu_ps(present, keys + i), floats_splat(pivot));
        const size_t found = (size_t)__builtin_popcount(below),
                     rest = (size_t)__builtin_popcount(present) - found;
        UNROLLED (size_t field = 0; field < SE2P_RUN_FIELDS; field++) {
            const __m512 values = _mm512_maskz_loadu_ps(present, is.from + field * is.pitch + i);
            float *to = is.to + field * is.pitch;
            _mm512_mask_storeu_ps(to + front, floats_first(found),
                                  _mm512_mask_compress_ps(values, below, values));
            _mm512_mask_storeu_ps(to + is.count - (i - front) - rest, floats_first(rest),
                                  _mm512_mask_compress_ps(values, (__mmask16)~below, values));
        }
        front += found;
    }
}

#elif defined(VEC_AVX2)

/* For each set of eight lanes, the order that has them first and the others last, in digits of four
 * bits. */
#define PLACE_OF(set, i)                                                                           \
    ((set) >> (i)&1 ? __builtin_popcount((set) % (1 << (i)))                                       \
                    : 7 - (i) + __builtin_popcount((set) % (1 << (i))))
#define DIGIT(set, i) ((uint32_t)(i) << 4 * PLACE_OF(set, i))
#define ORDER(set)                                                                                 \
    (DIGIT(set, 1) | DIGIT(set, 2) | DIGIT(set, 3) | DIGIT(set, 4) | DIGIT(set, 5) |               \
     DIGIT(set, 6) | DIGIT(set, 7))
#define ORDERS_4(set) ORDER(set), ORDER((set) + 1), ORDER((set) + 2), ORDER((set) + 3)
#define ORDERS_16(set) ORDERS_4(set), ORDERS_4((set) + 4), ORDERS_4((set) + 8), ORDERS_4((set) + 12)
#define ORDERS_64(set)                                                                             \
    ORDERS_16(set), ORDERS_16((set) + 16), ORDERS_16((set) + 32), ORDERS_16((set) + 48)
static const uint32_t PARTING_ORDER[256] = {ORDERS_64(0), ORDERS_64(64), ORDERS_64(128),
                                            ORDERS_64(192)};

SE2P_INLINE void part_points(se2p_point_run is, const float *keys, float pivot)
{
    const size_t singly = is.count % FLOATS;
    size_t front = part_singly(is, singly, keys, pivot);
    /* A vector goes to both ends of the gap. That is whole vectors long, so none spoils another. */
    for (size_t i = singly; i < is.count; i += FLOATS) {
        const unsigned below =
            (unsigned)_mm256_movemask_ps((floats)(floats_load(keys + i) < pivot));
        const __m256i order = _mm256_srlv_epi32(_mm256_set1_epi32((int)PARTING_ORDER[below]),
                                                (__m256i)(4 * ints_from_zero()));
        UNROLLED (size_t field = 0; field < SE2P_RUN_FIELDS; field++) {
            const floats parted =
                _mm256_permutevar8x32_ps(floats_load(is.from + field * is.pitch + i), order);
            _mm256_storeu_ps(is.to + field * is.pitch + front, parted);
            _mm256_storeu_ps(is.to + field * is.pitch + is.count - FLOATS - (i - front), parted);
        }
        front += (size_t)__builtin_popcount(below);
    }
}

#else

SE2P_INLINE void part_points(se2p_point_run is, const float *keys, float pivot)
{
    part_singly(is, is.count, keys, pivot);
}

#endif
#endif
