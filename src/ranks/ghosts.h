/* Ghosts: the copies of points that another rank needs for its pairs.
 *
 * A pair of points on two ranks is summed on one of them, both ways, and the ghost's result goes
 * back. If the points are in different parts, the one in the earlier part travels. So a lone point
 * goes to a crowd, and never the crowd to it. Pairs within a patch are left to that. Of two points
 * in no patch, the one travels whose rank comes later, going the short way round.
 *
 * Ghosts have parts of their own, and those in part g meet the rank's own parts from g on. */
#ifndef SE2P_RANKS_GHOSTS_H
#define SE2P_RANKS_GHOSTS_H

#include "ranks/route.h"

/* The box round one part of one side of a rank's own points; inside out if there are none. */
typedef struct {
    se2p_interval along[3];
} se2p_part_box;

/* What is known of all ranks. */
typedef struct {
    const se2p_problem *problem;
    const double *cuts;
    const se2p_part_box *boxes; /* [rank][part], of the side that the travellers are to meet */
    double reach;
} se2p_strip_map;

/* Lists the ghosts that these points give, in `travellers`. */
se2p_status se2p_list_ghosts(const se2p_strip_map *map, const se2p_points *points,
                             se2p_buffer *travellers, size_t *count);

#endif
