/* The settings of one pass of the MPFR sum, and a source and a target in it. */
#ifndef REFERENCE_MULTI_PAIR_H
#define REFERENCE_MULTI_PAIR_H

#include "reference/modes.h"
#include "reference/multi/exact.h"
#include "reference/multi/number.h"
#include "reference/terms.h"

typedef struct {
    const reference_exact *system;
    reference_options options; /* with every field filled in */
    long goal;                 /* a target's error is below its size times 2^-goal */
    long bits;                 /* the working precision */
    double decay;              /* terms that have fallen by exp(-decay) are dropped */
    reference_modes modes;
    reference_modes remainder_modes; /* of a channel */
} reference_pass;

/* The Ewald parts add to value[d] their shares of terms->derivative[d]. What has no such terms, an
 * overlap or a channel's remainder, goes from the inputs to the row directly. */
typedef struct {
    const reference_pass *pass;
    const reference_terms *terms;
    reference_mirror mirror;
    number xi, period[3], skew, area;
    mpq_srcptr exact_r;
    number r[3];     /* target - source, within half a period */
    number z, h;     /* the heights of the target and the source above the mirror, or the wall */
    mpq_srcptr a, b; /* their radii */
    number input[REFERENCE_MAX_STRENGTHS];
    mpfr_ptr value, row;
} reference_pair;

/* Whether the two are spheres, which may overlap. An image in a wall never does. */
static inline bool reference_may_overlap(const reference_pair *pair)
{
    return pair->mirror == MIRROR_NONE && mpq_sgn(pair->b) > 0;
}

static inline void reference_pair_wave(const reference_pair *pair, const reference_mode *mode,
                                       number k[2])
{
    number turn = times(2, pi());
    number n = sub(constant(mode->n), quo(times(mode->m, pair->skew), pair->period[0]));
    k[0] = quo(times(mode->m, turn), pair->period[0]);
    k[1] = quo(mul(n, turn), pair->period[1]);
}

#endif
