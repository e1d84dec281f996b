/* A vector of SE2P_LANES doubles, in the compiler's own vector types. Only what those lack is
 * written per instruction set. With SE2P_IN_FLOATS it holds as many floats as fit instead, so that
 * one text gives a loop in both precisions. */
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

/* Hides how an address was found. gcc would otherwise keep a sum of offsets for each step of an
 * unrolled loop, and run out of registers for them. */
#define HIDE_ORIGIN(address) __asm__("" : "+r"(address))

#ifdef SE2P_IN_FLOATS
typedef float vec_number;
typedef int32_t vec_integer;
#define PRECISION_SUFFIX(name) name##_ps
#else
typedef double vec_number;
typedef int64_t vec_integer;
#define PRECISION_SUFFIX(name) name##_pd
#endif

#if !defined(SE2P_IN_FLOATS) || SE2P_LANES == 1
#define VEC_LANES SE2P_LANES
#elif SE2P_LANES == 2
#define VEC_LANES 4
#elif SE2P_LANES == 4
#define VEC_LANES 8
#else
#define VEC_LANES 16
#endif

#if SE2P_LANES == 8 && defined(__AVX512F__)
#define VEC_AVX512
#define INTRINSIC(name) PRECISION_SUFFIX(_mm512_##name)
#elif SE2P_LANES == 4 && defined(__AVX2__)
#define VEC_AVX2
#define INTRINSIC(name) PRECISION_SUFFIX(_mm256_##name)
#endif

enum { LANES = VEC_LANES, IN_FLOATS = sizeof(vec_number) == sizeof(float) };

typedef vec_number vec __attribute__((vector_size(sizeof(vec_number) * VEC_LANES), may_alias));
typedef vec_integer vec_bits __attribute__((vector_size(sizeof(vec_number) * VEC_LANES)));

/* The axes, or the fields at one node. With three, the last lane overlaps whatever follows. */
typedef double quad __attribute__((vector_size(32), aligned(8), may_alias));
typedef vec_number four_numbers
    __attribute__((vector_size(4 * sizeof(vec_number)), aligned(sizeof(vec_number)), may_alias));
typedef int32_t four_ints __attribute__((vector_size(16), aligned(4), may_alias));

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
#define LANES_16(F) LANES_8(F), F(8), F(9), F(10), F(11), F(12), F(13), F(14), F(15)
#define LANES_OF(count, F) LANES_##count(F)
#define EXPANDED_LANES_OF(count, F) LANES_OF(count, F)
#define EACH_LANE(F) EXPANDED_LANES_OF(VEC_LANES, F)

#define OWN_BIT(i) (1 << (i))
#define EVEN(i) (2 * (i))
#define ODD(i) (2 * (i) + 1)

SE2P_INLINE vec vec_splat(vec_number x)
{
    return x - (vec){0};
}

/* p is aligned to the vector's size. */
SE2P_INLINE vec vec_load(const vec_number *p)
{
    return *(const vec *)p;
}

SE2P_INLINE void vec_store(vec_number *p, vec v)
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
#if defined(VEC_AVX512) && defined(SE2P_IN_FLOATS)
    return _mm512_cmp_ps_mask(v, limit, _CMP_LE_OQ);
#elif defined(VEC_AVX512)
    return _mm512_cmp_pd_mask(v, limit, _CMP_LE_OQ);
#elif defined(VEC_AVX2)
    return (unsigned)INTRINSIC(movemask)((vec)(v <= limit));
#else
    const vec_bits each = (v <= limit) & (vec_bits){EACH_LANE(OWN_BIT)};
    unsigned bits = 0;
    UNROLLED (int i = 0; i < LANES; i++)
        bits |= (unsigned)each[i];
    return bits;
#endif
}

SE2P_INLINE bool vec_any_at_most(vec v, vec_number limit)
{
    return vec_at_most(v, vec_splat(limit)) != 0;
}

SE2P_INLINE vec vec_min(vec a, vec b)
{
#ifdef INTRINSIC
    return INTRINSIC(min)(a, b);
#else
    UNROLLED (int i = 0; i < LANES; i++)
        a[i] = a[i] < b[i] ? a[i] : b[i];
    return a;
#endif
}

SE2P_INLINE vec vec_max(vec a, vec b)
{
#ifdef INTRINSIC
    return INTRINSIC(max)(a, b);
#else
    return vec_select(a > b, a, b);
#endif
}

SE2P_INLINE vec_number vec_greatest(vec v)
{
#ifdef VEC_AVX512
    return INTRINSIC(reduce_max)(v);
#else
    vec_number greatest = v[0];
    UNROLLED (int i = 1; i < LANES; i++)
        greatest = v[i] > greatest ? v[i] : greatest;
    return greatest;
#endif
}

/* A permutation picks from one vector, or with AVX-512 a little more slowly from two. Narrow
 * vectors pick lane by lane, and so from as many. */
enum { PICKED = LANES >= 8 ? LANES : 32, MOST_PICKED = SE2P_LANES == 8 ? 2 * PICKED : PICKED };

/* For each lane, the one of `count` numbers that the lowest bits of its index name. The count is
 * one of those two. */
SE2P_INLINE vec vec_pick(const vec_number *table, int count, vec_bits index)
{
#if defined(VEC_AVX512)
    if (count > PICKED)
        return INTRINSIC(permutex2var)(vec_load(table), (__m512i)index, vec_load(table + LANES));
    return INTRINSIC(permutexvar)((__m512i)index, vec_load(table));
#elif defined(VEC_AVX2) && defined(SE2P_IN_FLOATS)
    (void)count;
    return _mm256_permutevar8x32_ps(vec_load(table), (__m256i)index);
#else
    vec v = {0};
    UNROLLED (int i = 0; i < LANES; i++)
        v[i] = table[index[i] & (count - 1)];
    return v;
#endif
}

SE2P_INLINE vec vec_dot(const vec *a, const vec *b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

#endif
