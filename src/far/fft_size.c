#include "far/fft_size.h"

#include "simd/simd.h"

#include <math.h>

/* FFTW has good straight-line code for the lengths up to 16 but 11 and 13, and for 20, 32 and 64. A
 * fast length is one of these, or a higher power of two, times a radix of ours. Other lengths take
 * it two to four times as long per pass. */
enum { ALL_STRAIGHT = 16, ODD_STRAIGHT = 20, LONGEST_STRAIGHT = 64 };
static const double POWER_OF_TWO_PENALTY = 2, OTHER_PENALTY = 3;

/* The straight-line code for 7, 9, 14, 15 and 20 takes so much longer than its length suggests. */
static const double UNEVEN_PENALTY = 1.25;

/* Our step's work: a copy, and multiply-adds in proportion to the radix. */
static const double COPY_WORK = 1, WORK_PER_RADIX = 0.25;

/* A call of the straight-line code, in points' worth of one pass. */
static const double CALL_WORK = 8;

static double fast_rest(double wanted)
{
    if (wanted <= ALL_STRAIGHT) {
        const double length = wanted > 1 ? ceil(wanted) : 1;
        return length == 11 || length == 13 ? length + 1 : length;
    }
    double length = wanted <= ODD_STRAIGHT ? ODD_STRAIGHT : 2 * ALL_STRAIGHT;
    while (length < wanted)
        length *= 2;
    return length;
}

double se2p_fast_length(double wanted)
{
    double least = INFINITY;
    for (int radix = SE2P_MAX_RADIX; radix > 0; radix--) {
        const double length = radix * fast_rest(wanted / radix);
        least = length < least ? length : least;
    }
    return least;
}

static bool is_uneven(double rest)
{
    return rest == 7 || rest == 9 || rest == 14 || rest == 15 || rest == ODD_STRAIGHT;
}

static double work_with_radix(double length, int radix)
{
    const double rest = length / radix;
    if (rest != floor(rest))
        return INFINITY;
    const double penalty = rest != fast_rest(rest)   ? OTHER_PENALTY
                           : rest > LONGEST_STRAIGHT ? POWER_OF_TWO_PENALTY
                           : is_uneven(rest)         ? UNEVEN_PENALTY
                                                     : 1;
    return COPY_WORK + WORK_PER_RADIX * radix + penalty * log2(rest) + CALL_WORK / rest;
}

int se2p_fft_radix(double length)
{
    int best = 1;
    double least = INFINITY;
    for (int radix = 1; radix <= SE2P_MAX_RADIX; radix++) {
        const double work = work_with_radix(length, radix);
        best = work < least ? radix : best;
        least = work < least ? work : least;
    }
    return best;
}

double se2p_fft_work(double length)
{
    return length > 0 ? work_with_radix(length, se2p_fft_radix(length)) : 0;
}

static bool is_smooth(uint32_t length)
{
    for (uint32_t prime = 2; prime <= 7; prime++)
        while (length % prime == 0)
            length /= prime;
    return length == 1;
}

double se2p_smooth_length(double wanted)
{
    if (wanted > 4096)
        return se2p_fast_length(wanted);
    uint32_t length = wanted > 1 ? (uint32_t)ceil(wanted) : 1;
    while (!is_smooth(length))
        length++;
    return length;
}
