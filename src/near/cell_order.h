/* A call's strengths into the cells' order, and the near flows back into its results. */
#ifndef SE2P_NEAR_CELL_ORDER_H
#define SE2P_NEAR_CELL_ORDER_H

#include "near/near.h"

/* Components and flows have one block per array. Threads that take turns over the same targets each
 * have flows of their own. */
typedef struct {
    const se2p_near *near;
    const se2p_call *call;
    double *components, *flows;
    size_t arrays, component_doubles, flow_doubles, turns;
} se2p_ordered;

/* Both take so many points, from the first that they are given. */
enum { SE2P_ORDERED_RUN = 32 };

/* For the pass's interaction, out to that cut-off. */
void se2p_load_sources(const se2p_ordered *ordered, const se2p_near_pass *pass, double cutoff,
                       size_t first);

/* Adds the flows times the sign. */
void se2p_unload_targets(const se2p_ordered *ordered, double sign, size_t first);

#endif
