/* What the error and cost models know of the actual points. */
#ifndef SE2P_PARAMS_SURVEY_H
#define SE2P_PARAMS_SURVEY_H

#include "near/cells.h"
#include "params/crowding.h"
#include "params/distances.h"
#include "params/order.h"

typedef struct {
    double side, floor_length; /* the two lengths in the floors */
    se2p_crowding sources, targets;

    /* For an average target, the leaves of sources within shortest * 2^(i/4), by nearest image. */
    double shortest, leaves[SE2P_SURVEY_BINS];

    se2p_order order;
} se2p_survey;

/* The floor of a flow that falls faster by one power of r is smaller by this length. */
static inline double se2p_floor_length(const se2p_cell *cell, size_t sources)
{
    return se2p_cell_side(cell) / cbrt((double)sources);
}

/* `given` has the points as the ranks were given them, and `problem` as the cells hold them. */
se2p_status se2p_survey_take(se2p_survey *survey, const se2p_problem *given,
                             const se2p_problem *problem, const se2p_cells *sources,
                             const se2p_cells *targets, int threads);

/* The same number at every distance, for a cut-off that is settled. */
static inline void se2p_survey_fix_leaves(se2p_survey *survey, double leaves)
{
    survey->shortest = 1;
    for (int bin = 0; bin < SE2P_SURVEY_BINS; bin++)
        survey->leaves[bin] = leaves;
}

/* How many images of one point a ball of radius r can hold. */
double se2p_image_count(const se2p_cell *cell, double r);

/* The largest share of the points within r of one place, images counted. */
double se2p_largest_share(const se2p_crowding *crowding, const se2p_cell *cell, double r);

/* The leaves within r of an average target, images counted. */
double se2p_survey_leaves(const se2p_survey *survey, const se2p_cell *cell, double r);

#endif
