/* What the rounding of doubles may have done to the results of one array. */
#ifndef SE2P_PLAN_ROUNDING_H
#define SE2P_PLAN_ROUNDING_H

#include "plan/results.h"

/* Relative, like tol. Collective. `partial` has the largest sizes that the results had on the way.
 */
double se2p_rounding_error(const se2p_plan *plan, const se2p_strength_sizes *strengths,
                           se2p_closeness closeness, const se2p_output_sizes *partial,
                           const se2p_output_sizes *final);

#endif
