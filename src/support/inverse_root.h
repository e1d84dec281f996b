/* 1 / sqrt(x) for vectors of doubles. */
#ifndef SE2P_SUPPORT_INVERSE_ROOT_H
#define SE2P_SUPPORT_INVERSE_ROOT_H

#include "support/vector.h"

/* 1 / sqrt(x) to 11 bits or better, for x within the range of a float. */
SE2P_INLINE vec vec_rough_inverse_root(vec x)
{
#if defined(VEC_AVX512)
    return (vec)_mm512_rsqrt14_pd((__m512d)x);
#elif defined(VEC_AVX2)
    return (vec)_mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps((__m256d)x)));
#else
    vec y = x;
    UNROLLED (int i = 0; i < LANES; i++)
        y[i] = 1 / sqrt(x[i]);
    return y * (LANES > 2 ? 1 + 0x1p-12 : 1); /* wide only in tests, of the step below */
#endif
}

/* Wide dividers are slow, so wide vectors refine an estimate by one step of order five, or of
 * four from AVX-512's 14 bits. The steps of several vectors are interleaved, to hide their latency.
 */
SE2P_INLINE void vec_inverse_roots(int count, const vec *x, vec *y)
{
    vec e[8], series[8];
    UNROLLED (int i = 0; i < count; i++)
        y[i] = vec_rough_inverse_root(x[i]);
    if (LANES <= 2)
        return;
    UNROLLED (int i = 0; i < count; i++)
        e[i] = 1 - x[i] * (y[i] * y[i]);
    UNROLLED (int i = 0; i < count; i++)
        series[i] = vec_splat(0.3125);
#ifndef VEC_AVX512
    UNROLLED (int i = 0; i < count; i++)
        series[i] += e[i] * 0.2734375;
#endif
    UNROLLED (int i = 0; i < count; i++)
        series[i] = 0.375 + e[i] * series[i];
    UNROLLED (int i = 0; i < count; i++)
        series[i] = 0.5 + e[i] * series[i];
    UNROLLED (int i = 0; i < count; i++)
        y[i] += y[i] * e[i] * series[i];
}

#endif
