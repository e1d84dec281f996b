/* Error estimates for the prolate method, relative to the floor of the promise. */
#ifndef SE2P_PARAMS_PROLATE_ERRORS_H
#define SE2P_PARAMS_PROLATE_ERRORS_H

#include "params/aliasing.h"

/* The range of the option "bandwidth". The split's series holds no more, and the bump's step is
 * then far below a long double's rounding. */
enum { SE2P_LEAST_BANDWIDTH = 2, SE2P_MOST_BANDWIDTH = 56 };

/* The estimates are those for large c, and hold down to this. */
enum { SE2P_LEAST_CHOSEN_BANDWIDTH = 4 };

extern const se2p_aliasing_model se2p_prolate_aliasing;

/* The error of the split's band limit; and a step from a guess towards the c that has `error`. */
double se2p_prolate_error(const se2p_goal *goal, const se2p_parameters *parameters);
double se2p_bandwidth_for_error(const se2p_goal *goal, double rc, double error, double guess);

/* An image in a wall errs up to a thousand times as much as its source, but has fewer pairs. So the
 * sources get the shortest split of the same band that keeps the whole within `error`, if any. */
void se2p_shorten_direct_split(const se2p_goal *goal, double error, se2p_parameters *parameters);

/* Whether floats can spread and gather with that window, on a grid of spacing h. */
bool se2p_floats_suffice(const se2p_goal *goal, const se2p_sensitivity *sensitivity, int support,
                         double shape, double h);

void se2p_estimate_prolate(const se2p_goal *goal, const se2p_parameters *parameters,
                           const se2p_layout *layout, se2p_errors *errors);

#endif
