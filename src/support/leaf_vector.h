/* A leaf has SE2P_LANES points, and a double for each makes one vector. Some of its lanes are
 * packed into an array of vec_number, and unpacked from it again. */
#ifndef SE2P_SUPPORT_LEAF_VECTOR_H
#define SE2P_SUPPORT_LEAF_VECTOR_H

#include "support/vector.h"

enum { LEAF = SE2P_LANES, ALL_LANES = (1 << LEAF) - 1 };

typedef double leaf_vec __attribute__((vector_size(8 * SE2P_LANES), may_alias));
typedef vec_number leaf_numbers
    __attribute__((vector_size(sizeof(vec_number) * SE2P_LANES), may_alias));

SE2P_INLINE leaf_numbers leaf_rounded(leaf_vec v)
{
    return __builtin_convertvector(v, leaf_numbers);
}

SE2P_INLINE leaf_vec leaf_widened(leaf_numbers v)
{
#if defined(VEC_AVX512) && defined(SE2P_IN_FLOATS)
    return _mm512_cvtps_pd(v); /* gcc would convert each half alone */
#elif defined(VEC_AVX2) && defined(SE2P_IN_FLOATS)
    return _mm256_cvtps_pd(v);
#else
    return __builtin_convertvector(v, leaf_vec);
#endif
}

/* Narrow instruction sets have no instruction for it. */
SE2P_INLINE unsigned lane_count(unsigned lanes)
{
    return LEAF > 2 ? (unsigned)__builtin_popcount(lanes) : lanes - lanes / 2;
}

#ifdef VEC_AVX512
/* On AMD's Zen 4 and 5, a compress or expand that zeroes the other lanes still waits for the last
 * value of its register. So they merge, and the compiler must not see that this is into zeros. */
SE2P_INLINE leaf_numbers hidden_zero(void)
{
    leaf_numbers zero = {0};
    __asm__("" : "+v"(zero));
    return zero;
}
#endif

#ifdef VEC_AVX2
/* AVX2 permutes only floats across a whole vector, so for a double this names both its halves. */
#ifdef SE2P_IN_FLOATS
#define D(i) (i)
#define PERMUTE(v, order) _mm_permutevar_ps(v, (__m128i)(order))
#else
#define D(i) ((2 * (int64_t)(i) + 1) << 32 | 2 * (int64_t)(i))
#define PERMUTE(v, order) (leaf_numbers) _mm256_permutevar8x32_ps((__m256)(v), (__m256i)(order))
#endif
typedef vec_integer leaf_order __attribute__((vector_size(sizeof(vec_integer) * SE2P_LANES)));
#endif

/* Stores the lanes that have a bit, one after another. LEAF numbers are overwritten. */
SE2P_INLINE void leaf_pack(vec_number *p, unsigned lanes, leaf_vec given)
{
    const leaf_numbers v = leaf_rounded(given);
#if defined(VEC_AVX512) && defined(SE2P_IN_FLOATS)
    _mm256_storeu_ps(p, _mm256_mask_compress_ps(v, (__mmask8)lanes, v));
#elif defined(VEC_AVX512)
    _mm512_storeu_pd(p, _mm512_mask_compress_pd(v, (__mmask8)lanes, v));
#elif defined(VEC_AVX2)
    static const leaf_order from[16] = {{0},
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
    const leaf_numbers packed = PERMUTE(v, from[lanes]);
    memcpy(p, &packed, sizeof packed);
#else
    UNROLLED (int i = 0; i < LEAF; i++) {
        *p = v[i];
        p += lanes >> i & 1;
    }
#endif
}

/* The reverse, with 0 in the other lanes. LEAF numbers may be read. */
SE2P_INLINE leaf_vec leaf_unpack(const vec_number *p, unsigned lanes)
{
    leaf_numbers v;
    memcpy(&v, p, sizeof v);
#if defined(VEC_AVX512) && defined(SE2P_IN_FLOATS)
    v = _mm256_mask_expand_ps(hidden_zero(), (__mmask8)lanes, v);
#elif defined(VEC_AVX512)
    v = _mm512_mask_expand_pd(hidden_zero(), (__mmask8)lanes, v);
#elif defined(VEC_AVX2)
    static const leaf_order from[16] = {
        {-1, -1, -1, -1},        {D(0), -1, -1, -1},     {-1, D(0), -1, -1},
        {D(0), D(1), -1, -1},    {-1, -1, D(0), -1},     {D(0), -1, D(1), -1},
        {-1, D(0), D(1), -1},    {D(0), D(1), D(2), -1}, {-1, -1, -1, D(0)},
        {D(0), -1, -1, D(1)},    {-1, D(0), -1, D(1)},   {D(0), D(1), -1, D(2)},
        {-1, -1, D(0), D(1)},    {D(0), -1, D(1), D(2)}, {-1, D(0), D(1), D(2)},
        {D(0), D(1), D(2), D(3)}};
    v = (leaf_numbers)((from[lanes] >= 0) & (leaf_order)PERMUTE(v, from[lanes]));
#else
    UNROLLED (int i = 0; i < LEAF; i++) {
        const vec_number choices[2] = {0, *p};
        v[i] = choices[lanes >> i & 1];
        p += lanes >> i & 1;
    }
#endif
    return leaf_widened(v);
}

#undef D
#undef PERMUTE

/* Lane i is the sum of the lanes of sums[i], which are overwritten. Each step adds neighbouring
 * lanes, and puts two vectors into one. */
SE2P_INLINE leaf_vec leaf_of_sums(vec *sums)
{
    UNROLLED (int step = 0; step < __builtin_ctz(LANES); step++) {
        const int pairs = LEAF >> (step + 1); /* none in the last step for floats */
        UNROLLED (int i = 0; i < pairs + (pairs == 0); i++) {
            const vec a = sums[2 * i], b = sums[2 * i + (pairs > 0)];
            sums[i] = SHUFFLE(a, b, EACH_LANE(EVEN)) + SHUFFLE(a, b, EACH_LANE(ODD));
        }
    }
    return leaf_widened(*(const leaf_numbers *)sums);
}

#endif
