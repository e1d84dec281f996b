/* The passes that bring lines to FFTW and take them back.
 *
 * Without measuring, FFTW is twice as fast on the short lengths for which it has straight-line code
 * as on others. So the copy of a batch into the cache also does one Cooley-Tukey step, which leaves
 * it such a length. With N = r m and w(N) = exp(-2 pi i / N), mode q + r k is mode k of
 *
 *   y_q(j) = w(N)^(j q) sum over p of x(j + p m) w(r)^(p q). */
#ifndef SE2P_SIMD_TRANSFORM_LOOPS_H
#define SE2P_SIMD_TRANSFORM_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

/* Whole complex numbers, side by side. */
#if SE2P_LANES == 1
#define EACH_PART LANES_2
enum { PARTS = 2 };
#else
#define EACH_PART EACH_LANE
enum { PARTS = LANES };
#endif
typedef double numbers __attribute__((vector_size(8 * PARTS), aligned(16), may_alias));

#define CONJUGATE_SIGN(i) (1 - (i) % 2 * 2)
#define SWAPPED_PART(i) z[(i) ^ 1]
#define REAL_PHASE(i) phase[(i) & ~1]
#define IMAGINARY_PHASE(i) phase[(i) | 1]
#define REVERSED_PART(i) z[(i) ^ (PARTS - 2)]

SE2P_INLINE numbers conjugated(numbers z)
{
    return z * (numbers){EACH_PART(CONJUGATE_SIGN)};
}

SE2P_INLINE numbers swapped(numbers z)
{
    return (numbers){EACH_PART(SWAPPED_PART)};
}

SE2P_INLINE numbers reversed(numbers z)
{
    return (numbers){EACH_PART(REVERSED_PART)};
}

/* i s z going forward, and its opposite going back, where the roots are conjugated. */
SE2P_INLINE numbers times_imaginary(bool forward, double s, numbers z)
{
    const numbers signs = {EACH_PART(CONJUGATE_SIGN)};
    return s * (forward ? -signs : signs) * swapped(z);
}

/* A transform of length `radix`, in place. Elements p and radix - p share their products. */
SE2P_INLINE void butterfly(int radix, bool forward, const se2p_complex *roots, numbers *x)
{
    const int pairs = (radix - 1) / 2;
    numbers sum[SE2P_MAX_RADIX / 2], difference[SE2P_MAX_RADIX / 2], outer[2] = {x[0], x[0]};
    if (radix % 2 == 0) {
        outer[0] += x[radix / 2];
        outer[1] -= x[radix / 2];
    }
    UNROLLED (int p = 1; p <= pairs; p++) {
        sum[p] = x[p] + x[radix - p];
        difference[p] = times_imaginary(forward, 1, x[p] - x[radix - p]);
    }
    UNROLLED (int q = 0; 2 * q <= radix; q++) {
        numbers even = outer[q % 2], odd = -(numbers){0}; /* adding to -0 costs nothing */
        UNROLLED (int p = 1; p <= pairs; p++) {
            const int k = p * q % radix, mirrored = 2 * k > radix ? radix - k : k;
            const bool quarter = 4 * mirrored == radix; /* the root is -i */
            const double sine = quarter ? -1 : roots[mirrored][1];
            if (!quarter)
                even += (k == 0 ? 1 : 2 * k == radix ? -1 : roots[mirrored][0]) * sum[p];
            if (2 * k % radix != 0)
                odd += (k == mirrored ? sine : -sine) * difference[p];
        }
        x[q] = even;
        if (2 * q % radix != 0) {
            x[q] += odd;
            x[radix - q] = even - odd;
        }
    }
}

SE2P_INLINE void twiddle(int radix, bool forward, const se2p_complex *roots, size_t j, numbers *x)
{
    UNROLLED (int q = 1; q < radix; q++) {
        const double *root = (const double *)(roots + j * q);
        x[q] = root[0] * x[q] + times_imaginary(forward, root[1], x[q]);
    }
}

SE2P_INLINE uintptr_t advanced(uintptr_t address, size_t doubles)
{
    address += doubles * sizeof(double);
    HIDE_ORIGIN(address);
    return address;
}

/* The elements of one butterfly, of which only the first `present` exist among the lines. Addresses
 * are integers, since they may lie past an array. */
typedef struct {
    uintptr_t element, next, packed;
    size_t stride, next_stride, packed_stride, present;
} butterfly_places;

// NOLINTBEGIN(performance-no-int-to-ptr)

/* Going back, everything runs in reverse. */
SE2P_INLINE void take_butterfly(int radix, bool forward, const se2p_complex *roots, size_t j,
                                const se2p_complex *inner_roots, butterfly_places at)
{
    numbers x[SE2P_MAX_RADIX];
    if (!forward) {
        UNROLLED (int q = 0; q < radix; q++, at.packed = advanced(at.packed, at.packed_stride))
            x[q] = *(numbers *)at.packed;
        twiddle(radix, false, roots, j, x);
        butterfly(radix, false, inner_roots, x);
    }
    UNROLLED (int p = 0; p < radix; p++) {
        __builtin_prefetch((void *)at.next, 0, 2);
        if (forward)
            x[p] = (numbers){0};
        if (forward && (size_t)p < at.present)
            x[p] = *(numbers *)at.element;
        else if ((size_t)p < at.present)
            *(numbers *)at.element = x[p];
        at.element = advanced(at.element, at.stride);
        at.next = advanced(at.next, at.next_stride);
    }
    if (forward) {
        butterfly(radix, true, inner_roots, x);
        twiddle(radix, true, roots, j, x);
        UNROLLED (int q = 0; q < radix; q++, at.packed = advanced(at.packed, at.packed_stride))
            *(numbers *)at.packed = x[q];
    }
}

// NOLINTEND(performance-no-int-to-ptr)

SE2P_INLINE void radix_step(int radix, bool forward, const se2p_complex *roots, size_t rest,
                            const se2p_strided *strided, double *work)
{
    const se2p_strided lines = *strided;
    se2p_complex inner_roots[SE2P_MAX_RADIX / 2 + 1];
    UNROLLED (int k = 0; 2 * k <= radix; k++)
        inner_roots[k] = roots[k * rest];
    const size_t whole = lines.count / rest, more = lines.count % rest;
    butterfly_places at = {.stride = rest * lines.stride,
                           .next_stride = rest * lines.next.stride,
                           .packed_stride = 2 * rest * SE2P_BLOCK};
    for (size_t j = 0; j < rest; j++)
        for (size_t part = 0; part < 2 * (size_t)SE2P_BLOCK; part += PARTS) {
            const size_t place = part / SE2P_BLOCK * lines.second_block + part % SE2P_BLOCK;
            at.element = advanced((uintptr_t)lines.data, j * lines.stride + place);
            at.next = advanced((uintptr_t)lines.next.data, j * lines.next.stride + place);
            at.packed = advanced((uintptr_t)work, 2 * j * SE2P_BLOCK + part);
            at.present = whole + (j < more);
            take_butterfly(radix, forward, roots, j, inner_roots, at);
        }
}

#define EACH_RADIX(X) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10)
#define FIRST_STEP(R) first_step_##R,
#define LAST_STEP(R) last_step_##R,
#define DEFINE_STEPS(R)                                                                            \
    static void first_step_##R(const se2p_complex *roots, size_t rest, const se2p_strided *lines,  \
                               double *work)                                                       \
    {                                                                                              \
        radix_step(R, true, roots, rest, lines, work);                                             \
    }                                                                                              \
    static void last_step_##R(const se2p_complex *roots, size_t rest, const se2p_strided *lines,   \
                              double *work)                                                        \
    {                                                                                              \
        radix_step(R, false, roots, rest, lines, work);                                            \
    }
EACH_RADIX(DEFINE_STEPS)

/* [begin plane-transform] */
/* Z = A + iB for real lines a and b, so 2A(k) = Z(k) + conj Z(-k), and 2iB likewise. `both` has
 * room for Z(length), which is Z(0). */
static void separate_lines(se2p_complex *both, size_t length, size_t count, se2p_complex *a,
                           se2p_complex *b)
{
    both[length] = both[0];
    for (size_t k = 0; k < count; k += PARTS / 2) {
        const numbers z = *(numbers *)(both + k);
        const numbers mirrored =
            conjugated(reversed(*(numbers *)(both + length + 1 - k - PARTS / 2)));
        *(numbers *)(a + k) = z + mirrored;
        *(numbers *)(b + k) = conjugated(swapped(z - mirrored));
    }
}
/* [end plane-transform] */

static void widen_rows(const float *restrict block, size_t rows, double *restrict first,
                       double *restrict second)
{
    for (size_t at = 0; at < rows * SE2P_BLOCK; at += SE2P_BLOCK)
#pragma omp simd simdlen(SE2P_BLOCK)
        for (size_t i = 0; i < SE2P_BLOCK; i++) {
            first[at + i] = block[2 * at + i];
            second[at + i] = block[2 * at + SE2P_BLOCK + i];
        }
}

static void narrow_rows(const double *restrict first, const double *restrict second, size_t rows,
                        float *restrict block)
{
    for (size_t at = 0; at < rows * SE2P_BLOCK; at += SE2P_BLOCK)
#pragma omp simd simdlen(SE2P_BLOCK)
        for (size_t i = 0; i < SE2P_BLOCK; i++) {
            block[2 * at + i] = (float)first[at + i];
            block[2 * at + SE2P_BLOCK + i] = (float)second[at + i];
        }
}

static void twist_line(se2p_complex *line, const se2p_complex *phases, size_t count, bool forward)
{
    for (size_t k = 0; k < count; k += PARTS / 2) {
        const numbers z = *(numbers *)(line + k), phase = *(const numbers *)(phases + k);
        *(numbers *)(line + k) =
            (numbers){EACH_PART(REAL_PHASE)} * z +
            (numbers){EACH_PART(IMAGINARY_PHASE)} * times_imaginary(forward, 1, z);
    }
}

/* a and b are zero from `count` to the end of its vector. */
static void combine_lines(se2p_complex *both, size_t length, size_t count, se2p_complex *a,
                          se2p_complex *b)
{
    for (size_t k = count; k + count <= length; k += PARTS / 2)
        *(numbers *)(both + k) = (numbers){0};
    size_t k = 0;
    for (; k < count && 2 * k + PARTS <= length + 1; k += PARTS / 2) {
        const numbers real = *(numbers *)(a + k), turned = swapped(conjugated(*(numbers *)(b + k)));
        *(numbers *)(both + k) = real + turned;
        *(numbers *)(both + length + 1 - k - PARTS / 2) = reversed(conjugated(real - turned));
    }
    for (; k < count; k++) { /* where whole vectors would overlap */
        both[k] = (se2p_complex){a[k][0] - b[k][1], a[k][1] + b[k][0]};
        both[length - k] = (se2p_complex){a[k][0] + b[k][1], b[k][0] - a[k][1]};
    }
    both[0] = (se2p_complex){a[0][0], b[0][0]};
}

#endif
