/* A vector of floats, as wide as one of doubles but of no fewer than four, and its integers. */
#ifndef SE2P_SUPPORT_FLOATS_H
#define SE2P_SUPPORT_FLOATS_H

#include "support/vector.h"

#if defined(VEC_AVX512)
#define SE2P_FLOATS 16
#elif defined(VEC_AVX2)
#define SE2P_FLOATS 8
#else
#define SE2P_FLOATS 4
#endif

enum { FLOATS = SE2P_FLOATS };

typedef float floats __attribute__((vector_size(4 * SE2P_FLOATS)));
typedef int32_t ints __attribute__((vector_size(4 * SE2P_FLOATS)));

SE2P_INLINE floats floats_splat(float x)
{
    return x - (floats){0};
}

SE2P_INLINE floats floats_load(const float *p)
{
    floats v;
    memcpy(&v, p, sizeof v);
    return v;
}

SE2P_INLINE ints ints_from_zero(void)
{
    static const int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    ints v;
    memcpy(&v, numbers, sizeof v);
    return v;
}

SE2P_INLINE floats floats_select(ints comparison, floats if_so, floats if_not)
{
    return (floats)((comparison & (ints)if_so) | (~comparison & (ints)if_not));
}

#if SE2P_FLOATS == 16

/* A bit for each of the first `count` lanes. */
SE2P_INLINE __mmask16 floats_first(size_t count)
{
    return (__mmask16)((1U << (count < FLOATS ? count : FLOATS)) - 1);
}

/* Reads no more than `count` numbers, and fills the other lanes. */
SE2P_INLINE floats floats_load_first(const float *p, size_t count, float filling)
{
    return _mm512_mask_loadu_ps(floats_splat(filling), floats_first(count), p);
}

#define floats_min _mm512_min_ps
#define floats_max _mm512_max_ps
#define floats_least _mm512_reduce_min_ps
#define floats_greatest _mm512_reduce_max_ps
#define ints_sum(v) _mm512_reduce_add_epi32((__m512i)(v))

#else

SE2P_INLINE floats floats_load_first(const float *p, size_t count, float filling)
{
    if (count >= FLOATS)
        return floats_load(p);
    floats v;
    UNROLLED (size_t i = 0; i < FLOATS; i++)
        v[i] = i < count ? p[i] : filling;
    return v;
}

#ifdef VEC_AVX2
#define floats_min _mm256_min_ps
#define floats_max _mm256_max_ps
#else
SE2P_INLINE floats floats_min(floats a, floats b)
{
    return floats_select(a < b, a, b);
}

SE2P_INLINE floats floats_max(floats a, floats b)
{
    return floats_select(a > b, a, b);
}
#endif

SE2P_INLINE float floats_least(floats v)
{
    float lane[FLOATS];
    memcpy(lane, &v, sizeof v);
    UNROLLED (int half = FLOATS / 2; half > 0; half /= 2)
        UNROLLED (int i = 0; i < half; i++)
            lane[i] = lane[i] < lane[i + half] ? lane[i] : lane[i + half];
    return lane[0];
}

SE2P_INLINE float floats_greatest(floats v)
{
    return -floats_least(-v);
}

SE2P_INLINE int32_t ints_sum(ints v)
{
    int32_t sum = 0;
    UNROLLED (int i = 0; i < FLOATS; i++)
        sum += v[i];
    return sum;
}

#endif
#endif
