/* How far the leaves of the cell lists lie from one place, by their nearest periodic images. */
#ifndef SE2P_PARAMS_DISTANCES_H
#define SE2P_PARAMS_DISTANCES_H

#include "near/cells.h"

enum { SE2P_SURVEY_BINS = 128, SE2P_BINS_PER_OCTAVE = 4 };

/* The distance at which a bin ends. */
static inline double se2p_bin_distance(const se2p_cell *cell, int bin)
{
    return 0x1p-18 * se2p_cell_side(cell) * exp2((double)bin / SE2P_BINS_PER_OCTAVE);
}

/* Adds each leaf to its bin. The place has its z from the cells' z_origin. */
void se2p_bin_leaves(const se2p_cell *cell, const se2p_cells *cells, const float place[3],
                     double histogram[SE2P_SURVEY_BINS]);

#endif
