/* The mean flow that each layer drives in the others, and that of the walls. It grows with
 * distance, and would magnify the grid's error, so it is summed from the points themselves. */
#ifndef SE2P_FAR_MEAN_FLOW_H
#define SE2P_FAR_MEAN_FLOW_H

#include "far/grid.h"

size_t se2p_mean_flow_scratch_bytes(const se2p_grid *grid);

void se2p_add_mean_flow(const se2p_grid *grid, const se2p_call *call, size_t array);

#endif
