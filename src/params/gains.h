/* How much the kernel and the arrangement of the points magnify an error, relative to the floor of
 * the promise. paper/choice.tex derives each of these.
 *
 * Parameters are chosen before the strengths are known. So the gains suppose that the strengths lie
 * where the targets crowd most, and are in phase where the sources are close or ordered. */
#ifndef SE2P_PARAMS_GAINS_H
#define SE2P_PARAMS_GAINS_H

#include "params/model.h"

/* From the square of an error in a Stokeslet's velocity after each number of derivatives: that of
 * the worst source and output, each relative to its floor. The promise holds for a kernel if it
 * holds for each of these, since floors add in quadrature as errors do. The second squares hold
 * the Faxen terms of spheres already. */
double se2p_worst_response(const se2p_goal *goal, const double square[SE2P_ORDERS],
                           const double of_image[SE2P_ORDERS]);

/* The same for a wave. The second form counts a response once for each window slope it takes. */
double se2p_kernel_weight(const se2p_goal *goal, double k);
double se2p_slope_weight(const se2p_goal *goal, double k);

/* Within r of one place: the largest share of the targets, and the most sources besides one. */
double se2p_target_share(const se2p_goal *goal, double r);
double se2p_neighbours(const se2p_goal *goal, double r);

/* Those beyond an even density, which drives no wave. They are what equal strengths add up. */
double se2p_clumped_neighbours(const se2p_goal *goal, double r);

/* The distance within which waves of that number are in phase. */
static inline double se2p_wave_range(double k)
{
    return 2 / k;
}

/* An RMS over few points may lie above its expectation by this factor. */
double se2p_small_sample(const se2p_goal *goal);

/* The height of the points whose images in a wall err most; 0 if none do. */
double se2p_wall_height(const se2p_goal *goal, double rc);

/* The product of a source's and a target's such height, which multiplies the image's potential. At
 * the wave number k, Faxen's operator acts as a^2 k / 3 more height. */
double se2p_wall_heights(const se2p_goal *goal, double rc, double k);

/* How many mirrored sources err as the source does, and maybe in phase with it. */
int se2p_mirrors(const se2p_goal *goal, double rc);

/* The factor on the square of an error at the wave number k, from the whole images. */
double se2p_wall_weight(const se2p_goal *goal, double rc, double k);

/* The gain of an error of 1 per unit strength, which oscillates with the wave number k and reaches
 * out to `range`. */
double se2p_local_gain(const se2p_goal *goal, double range, double k);

/* No parameter lowers an error below `hidden`, where rounding takes over. So that much of it counts
 * as no more than `allowed`, and is left to the estimate of rounding after an apply. */
static inline double se2p_beyond_rounding(double error, double hidden, double allowed)
{
    return fmax(error - hidden, error * fmin(1, allowed / hidden));
}

/* The error per unit of relative error: in the near polynomials, and in the columns' tails. */
double se2p_polynomial_gain(const se2p_goal *goal, const se2p_parameters *parameters);
double se2p_tail_gain(const se2p_goal *goal, double rc);

#endif
