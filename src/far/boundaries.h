/* The boundaries that there are. */
#ifndef SE2P_FAR_BOUNDARIES_H
#define SE2P_FAR_BOUNDARIES_H

#include "far/boundary.h"

extern const se2p_boundary se2p_periodic_boundary; /* a third period */
extern const se2p_boundary se2p_free_boundary;     /* unbounded fluid */
extern const se2p_boundary se2p_padded_boundary;   /* the same by the paper's method */
extern const se2p_boundary se2p_wall_boundary;     /* fluid above a no-slip plane */
extern const se2p_boundary se2p_channel_boundary;  /* and between two */

/* For a patch: in unbounded fluid, at walls, or round a third period. Its kernel ends at z_gap, so
 * it has no tails and no mean flow. */
extern const se2p_boundary se2p_patch_boundary, se2p_wall_patch_boundary,
    se2p_periodic_patch_boundary;

#endif
