/* Finds the samples that have too many neighbours, and draws a box round each connected crowd. */
#ifndef SE2P_LEVELS_CROWDS_H
#define SE2P_LEVELS_CROWDS_H

#include "levels/samples.h"

/* It is periodic as the cell is, and may be wider than the cell. */
typedef struct {
    double centre[3], half[3];
} se2p_box;

/* Gives the point's offset from the centre, by its nearest image. */
static inline bool se2p_box_holds(const se2p_box *box, const se2p_cell *cell, const double *x,
                                  double *offset)
{
    for (int axis = 0; axis < 3; axis++)
        offset[axis] = x[axis] - box->centre[axis];
    se2p_wrap(cell, offset);
    return (fabs(offset[0]) <= box->half[0]) & (fabs(offset[1]) <= box->half[1]) &
           (fabs(offset[2]) <= box->half[2]);
}

/* What makes a crowd, for one cut-off. */
typedef struct {
    int scale; /* of that cut-off, among the samples' */
    double rc;
    double most_neighbours; /* that are cheaper than a level */
} se2p_crowd_rule;

/* Inner samples are told by their neighbours this many scales down. */
enum { SE2P_INNER_SCALES = 3 };

#define SE2P_NO_CROWD UINT32_MAX

/* Labels the samples and sorts them by their label, so those in no crowd come last. The buckets are
 * then out of date. */
void se2p_find_crowds(const se2p_buckets *buckets, const se2p_crowd_rule *rule, int threads);

/* For the samples of one crowd. Those that the box leaves out are better summed pair by pair. */
se2p_box se2p_box_of_crowd(se2p_samples crowd, const se2p_crowd_rule *rule);

static inline double se2p_box_length(const se2p_box *box)
{
    return 2 *
           sqrt(se2p_square(box->half[0]) + se2p_square(box->half[1]) + se2p_square(box->half[2]));
}

/* Parts the crowd across the longest side of its box, and tells whether the halves are long beside
 * rc and need much less grid, as those of a diagonal fibre do. The samples are reordered in any
 * case. */
bool se2p_halve_crowd(se2p_samples crowd, const se2p_box *box, const se2p_crowd_rule *rule,
                      se2p_samples halves[2], se2p_box boxes[2]);

#endif
