/* A vector of SE2P_LANES doubles, in the compiler's own vector types. Only what those lack is
 * written per instruction set. */
#ifndef SE2P_SUPPORT_VECTOR_H
#define SE2P_SUPPORT_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef SE2P_LANES
#define SE2P_LANES 2
#endif

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#define SE2P_INLINE static inline __attribute__((always_inline, unused))

/* A loop whose count is a small constant once inlined. Arrays of vectors stay in registers only if
 * it is unrolled, which -O2 would not do unasked. */
#if defined(__clang__)
#define UNROLLED for
#else
#define UNROLLED _Pragma("GCC unroll 16") for
#endif

enum { LANES = SE2P_LANES };

typedef double vec __attribute__((vector_size(8 * SE2P_LANES), may_alias));
typedef int64_t vec_bits __attribute__((vector_size(8 * SE2P_LANES)));

SE2P_INLINE vec vec_splat(double x)
{
    return x - (vec){0};
}

/* p is aligned to the vector's size. */
SE2P_INLINE vec vec_load(const double *p)
{
    return *(const vec *)p;
}

SE2P_INLINE void vec_store(double *p, vec v)
{
    *(vec *)p = v;
}

/* v where the comparison holds, and 0 elsewhere, even if v is not finite there. */
SE2P_INLINE vec vec_keep(vec_bits comparison, vec v)
{
    return (vec)(comparison & (vec_bits)v);
}

SE2P_INLINE vec vec_select(vec_bits comparison, vec if_so, vec if_not)
{
    return (vec)((comparison & (vec_bits)if_so) | (~comparison & (vec_bits)if_not));
}

/* A bit for each lane where v <= limit. */
SE2P_INLINE unsigned vec_at_most(vec v, vec limit)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return _mm512_cmp_pd_mask((__m512d)v, (__m512d)limit, _CMP_LE_OQ);
#elif SE2P_LANES == 4 && defined(__AVX2__)
    return (unsigned)_mm256_movemask_pd((__m256d)(v <= limit));
#else
    unsigned bits = 0;
    UNROLLED (int i = 0; i < LANES; i++)
        bits |= (unsigned)(v[i] <= limit[i]) << i;
    return bits;
#endif
}

SE2P_INLINE bool vec_any_at_most(vec v, double limit)
{
    return vec_at_most(v, vec_splat(limit)) != 0;
}

SE2P_INLINE vec vec_min(vec a, vec b)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return (vec)_mm512_min_pd((__m512d)a, (__m512d)b);
#elif SE2P_LANES == 4 && defined(__AVX2__)
    return (vec)_mm256_min_pd((__m256d)a, (__m256d)b);
#else
    UNROLLED (int i = 0; i < LANES; i++)
        a[i] = a[i] < b[i] ? a[i] : b[i];
    return a;
#endif
}

SE2P_INLINE vec vec_max(vec a, vec b)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return (vec)_mm512_max_pd((__m512d)a, (__m512d)b);
#elif SE2P_LANES == 4 && defined(__AVX2__)
    return (vec)_mm256_max_pd((__m256d)a, (__m256d)b);
#else
    return vec_select(a > b, a, b);
#endif
}

SE2P_INLINE vec vec_abs(vec v)
{
    return (vec)((vec_bits)v & INT64_MAX);
}

/* AVX2 permutes only floats across a whole vector, so this names both halves of double i. */
#define D(i) ((2 * (int64_t)(i) + 1) << 32 | 2 * (int64_t)(i))

/* Stores the lanes that have a bit, one after another. A whole vector is overwritten. */
SE2P_INLINE void vec_pack(double *p, unsigned bits, vec v)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    _mm512_storeu_pd(p, _mm512_maskz_compress_pd((__mmask8)bits, (__m512d)v));
#elif SE2P_LANES == 4 && defined(__AVX2__)
    static const vec_bits from[16] = {{0},
                                      {D(0)},
                                      {D(1)},
                                      {D(0), D(1)},
                                      {D(2)},
                                      {D(0), D(2)},
                                      {D(1), D(2)},
                                      {D(0), D(1), D(2)},
                                      {D(3)},
                                      {D(0), D(3)},
                                      {D(1), D(3)},
                                      {D(0), D(1), D(3)},
                                      {D(2), D(3)},
                                      {D(0), D(2), D(3)},
                                      {D(1), D(2), D(3)},
                                      {D(0), D(1), D(2), D(3)}};
    _mm256_storeu_pd(p, (__m256d)_mm256_permutevar8x32_ps((__m256)v, (__m256i)from[bits]));
#else
    for (int i = 0; i < LANES; i++) {
        *p = v[i];
        p += bits >> i & 1;
    }
#endif
}

/* The reverse, with 0 in the other lanes. A whole vector may be read. */
SE2P_INLINE vec vec_unpack(const double *p, unsigned bits)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return (vec)_mm512_maskz_expand_pd((__mmask8)bits, _mm512_loadu_pd(p));
#elif SE2P_LANES == 4 && defined(__AVX2__)
    static const vec_bits from[16] = {
        {-1, -1, -1, -1},        {D(0), -1, -1, -1},     {-1, D(0), -1, -1},
        {D(0), D(1), -1, -1},    {-1, -1, D(0), -1},     {D(0), -1, D(1), -1},
        {-1, D(0), D(1), -1},    {D(0), D(1), D(2), -1}, {-1, -1, -1, D(0)},
        {D(0), -1, -1, D(1)},    {-1, D(0), -1, D(1)},   {D(0), D(1), -1, D(2)},
        {-1, -1, D(0), D(1)},    {D(0), -1, D(1), D(2)}, {-1, D(0), D(1), D(2)},
        {D(0), D(1), D(2), D(3)}};
    const __m256 spread = _mm256_permutevar8x32_ps((__m256)_mm256_loadu_pd(p), (__m256i)from[bits]);
    return vec_keep(from[bits] >= 0, (vec)spread);
#else
    vec v = {0};
    for (int i = 0; i < LANES; i++)
        v[i] = bits >> i & 1 ? *p++ : 0;
    return v;
#endif
}

#undef D

/* For each lane, the one of LANES numbers that the lowest bits of its index name. */
SE2P_INLINE vec vec_pick(const double *table, vec_bits index)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return (vec)_mm512_permutexvar_pd((__m512i)index, (__m512d)vec_load(table));
#else
    vec v = {0};
    for (int i = 0; i < LANES; i++)
        v[i] = table[index[i] & (LANES - 1)];
    return v;
#endif
}

/* Writes base plus the place of each of the lowest `width` bits that is set, without a branch, and
 * gives their number. Up to four more places are overwritten. */
SE2P_INLINE size_t list_set_bits(unsigned bits, int width, uint32_t base, uint32_t *list)
{
    typedef uint32_t four __attribute__((vector_size(16)));
    static const four places[16] = {{0},    {0},       {1},       {0, 1},      {2},    {0, 2},
                                    {1, 2}, {0, 1, 2}, {3},       {0, 3},      {1, 3}, {0, 1, 3},
                                    {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3}};
    static const uint8_t set_bits[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    size_t count = 0;
    UNROLLED (int first = 0; first < width; first += 4) {
        const unsigned nibble = bits >> first & 15;
        const four numbers = places[nibble] + (base + (uint32_t)first);
        memcpy(list + count, &numbers, sizeof numbers);
        count += set_bits[nibble];
    }
    return count;
}

SE2P_INLINE double vec_sum(vec v)
{
    double lane[LANES];
    memcpy(lane, &v, sizeof v);
    UNROLLED (int half = LANES / 2; half > 0; half /= 2)
        UNROLLED (int i = 0; i < half; i++)
            lane[i] += lane[i + half];
    return lane[0];
}

SE2P_INLINE vec vec_dot(const vec *a, const vec *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* 1 / sqrt(x) to 11 bits or better, for x within the range of a float. */
SE2P_INLINE vec vec_rough_inverse_root(vec x)
{
#if SE2P_LANES == 8 && defined(__AVX512F__)
    return (vec)_mm512_rsqrt14_pd((__m512d)x);
#elif SE2P_LANES == 4 && defined(__AVX2__)
    return (vec)_mm256_cvtps_pd(_mm_rsqrt_ps(_mm256_cvtpd_ps((__m256d)x)));
#else
    vec y = x;
    UNROLLED (int i = 0; i < LANES; i++)
        y[i] = 1 / sqrt(x[i]);
    return y * (LANES > 2 ? 1 + 0x1p-12 : 1); /* wide only in tests, of the step below */
#endif
}

/* Wide dividers are slow, so wide vectors refine an estimate by one step of order five. The steps
 * of several vectors are interleaved, to hide their latency. */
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
        series[i] = 0.3125 + e[i] * 0.2734375;
    UNROLLED (int i = 0; i < count; i++)
        series[i] = 0.375 + e[i] * series[i];
    UNROLLED (int i = 0; i < count; i++)
        series[i] = 0.5 + e[i] * series[i];
    UNROLLED (int i = 0; i < count; i++)
        y[i] += y[i] * e[i] * series[i];
}

typedef struct {
    vec re, im;
} cvec;

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (vec_bits){__VA_ARGS__})
#endif

/* F(i) for each lane i. */
#define LANES_1(F) F(0)
#define LANES_2(F) F(0), F(1)
#define LANES_4(F) LANES_2(F), F(2), F(3)
#define LANES_8(F) LANES_4(F), F(4), F(5), F(6), F(7)
#define LANES_OF(count, F) LANES_##count(F)
#define EXPANDED_LANES_OF(count, F) LANES_OF(count, F)
#define EACH_LANE(F) EXPANDED_LANES_OF(SE2P_LANES, F)

#define EVEN(i) (2 * (i))
#define ODD(i) (2 * (i) + 1)
#define WOVEN_FIRST(i) ((i) / 2 + (i) % 2 * LANES)
#define WOVEN_SECOND(i) WOVEN_FIRST((i) + LANES)

/* p holds LANES complex numbers, each as its real and its imaginary part. */
SE2P_INLINE cvec cvec_load(const double *p)
{
    const vec first = vec_load(p), second = vec_load(p + LANES);
    return (cvec){SHUFFLE(first, second, EACH_LANE(EVEN)), SHUFFLE(first, second, EACH_LANE(ODD))};
}

SE2P_INLINE void cvec_store(double *p, cvec z)
{
    vec_store(p, SHUFFLE(z.re, z.im, EACH_LANE(WOVEN_FIRST)));
    vec_store(p + LANES, SHUFFLE(z.re, z.im, EACH_LANE(WOVEN_SECOND)));
}

SE2P_INLINE cvec cvec_add(cvec a, cvec b)
{
    return (cvec){a.re + b.re, a.im + b.im};
}

SE2P_INLINE cvec cvec_sub(cvec a, cvec b)
{
    return (cvec){a.re - b.re, a.im - b.im};
}

SE2P_INLINE cvec cvec_scale(vec a, cvec b)
{
    return (cvec){a * b.re, a * b.im};
}

SE2P_INLINE cvec cvec_times_i(cvec z)
{
    return (cvec){-z.im, z.re};
}

#endif
