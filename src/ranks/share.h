/* One rank's share of one sum: its strip of the points, and the ghosts that its pairs need.
 *
 * Both are ordinary problems, which the near and the far sum take as they take any other. Each part
 * of the points is filled up to whole leaves with copies that have no strength, and a rank without
 * points gets one such filler, so no stage meets an empty set. */
#ifndef SE2P_RANKS_SHARE_H
#define SE2P_RANKS_SHARE_H

#include "ranks/cuts.h"
#include "ranks/route.h"
#include "simd/context.h"

/* Points in parts, each in the order of near/cells.h. */
typedef struct {
    se2p_buffer x, rows, starts;
    size_t count;
} se2p_arranged;

/* The rank's rows are those of its own points, their fillers, the ghosts and theirs. */
typedef struct {
    se2p_route own, ghosts;
    size_t own_rows, rows;
    se2p_arranged points;
    se2p_buffer radii; /* by row */
} se2p_side_share;

typedef struct {
    se2p_problem given; /* as the caller's ranks hold it */
    const se2p_kernel *given_kernel;
    se2p_kernel kernel; /* with the radii of this rank's rows */
    se2p_problem with_ghosts;
    se2p_buffer cuts;
    se2p_side_share side[2];
} se2p_share;

/* Collective. Replaces the context's problem and kernel by those of this rank's strip. */
se2p_status se2p_share_out(se2p_share *share, se2p_context *context, se2p_work_hint hint);

/* Collective, once the cut-off is known. Sets share->with_ghosts, and moves the context's points.
 */
se2p_status se2p_add_ghosts(se2p_share *share, se2p_context *context, double cutoff);

void se2p_share_release(se2p_share *share);

#endif
