/* The points of each patch, and the problem that they make. */
#ifndef SE2P_LEVELS_MEMBERS_H
#define SE2P_LEVELS_MEMBERS_H

#include "levels/patches.h"

/* The rows of the sources and of the targets, in an order where every patch is one run: first the
 * points that it keeps for itself, and then the patches inside it. Each such part starts on a leaf,
 * and is in the order of near/bisection.h, so no point is sorted twice. Several ranks do that only
 * once they have shared a patch out. */
typedef struct {
    se2p_buffer rows[2];
} se2p_members;

/* Also sets the patches' spans. A patch may be left without sources or targets. */
se2p_status se2p_members_assign(se2p_members *members, const se2p_patches *patches,
                                const se2p_problem *whole, const se2p_simd *simd, int threads);

/* The patch's points in a cell of their own, where they are at least `gap` from their images,
 * unless they reach round the whole cell. The arrays go to `storage`. */
se2p_status se2p_patch_problem(const se2p_members *members, const se2p_patches *patches,
                               size_t index, const se2p_problem *whole, double gap,
                               se2p_buffer *storage, se2p_problem *problem);

#endif
