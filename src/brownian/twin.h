/* A plan's twin sums the same spheres at slightly different places, with the same parameters, so
 * that the errors of the two sums cancel in their difference. It borrows the radii and the ranks.
 */
#ifndef SE2P_BROWNIAN_TWIN_H
#define SE2P_BROWNIAN_TWIN_H

#include "brownian/request.h"

/* Gives the caller the plan's twin, or a new one while another thread has that, with room for its
 * positions and damping. Return it whatever the status. */
se2p_status se2p_twin_take(se2p_plan *plan, se2p_plan **twin);

/* Makes it ready to apply, once its positions and damping are filled in. */
se2p_status se2p_twin_set_up(se2p_plan *twin, const se2p_brownian_request *request);

/* The plan keeps it for the next call, with its tables and transforms. Null is allowed. */
void se2p_twin_return(se2p_plan *plan, se2p_plan *twin);

#endif
