/* How tightly the points crowd where they crowd most, on every scale. */
#ifndef SE2P_PARAMS_CROWDING_H
#define SE2P_PARAMS_CROWDING_H

#include "near/cells.h"

/* The tightest cell of each size: share[i] of the points lie within radius[i] of one place. */
typedef struct {
    int sizes;
    double radius[SE2P_MAX_LEVELS + 1], share[SE2P_MAX_LEVELS + 1];
    double dimension[SE2P_MAX_LEVELS + 1]; /* the power of r by which the share grows to share[i] */
    double least_share;                    /* that of one point */
} se2p_crowding;

static inline double se2p_diagonal2(const se2p_probe *box)
{
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double side = (double)box->high[axis] - box->low[axis];
        sum += side * side;
    }
    return sum;
}

/* Of the points on all ranks, of which the cells hold this rank's strip. */
se2p_status se2p_measure_crowding(se2p_crowding *crowding, const se2p_problem *problem,
                                  const se2p_points *points, const se2p_cells *cells);

/* The largest share of the points in a box of that half diagonal. */
double se2p_share_within(const se2p_crowding *crowding, double radius);

/* The distance between neighbours where they crowd most; infinite if those few stand alone. */
double se2p_even_spacing(const se2p_crowding *crowding);

#endif
