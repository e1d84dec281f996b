/* Cuts the points of one sum into strips across y, one for each rank and of equal work. */
#ifndef SE2P_RANKS_CUTS_H
#define SE2P_RANKS_CUTS_H

#include "support/problem.h"

/* What the levels found out about the work. */
typedef struct {
    double rc;             /* that the sum is likely to get; 0 if the points are few */
    double pair_per_point; /* the price of one over that of the other */
    bool crowded;          /* if not, a rough count of the neighbours will do */
} se2p_work_hint;

/* The first point of each rank's strip but the first, [ranks - 1][3]. Points are ordered by y, then
 * x, then z, so that even a row of a lattice can be cut. Collective. */
se2p_status se2p_find_cuts(const se2p_problem *problem, se2p_work_hint hint, int threads,
                           se2p_buffer *cuts);

static inline bool se2p_comes_before(const double *a, const double *b)
{
    if (__builtin_expect(a[1] == b[1], 0))
        return a[0] != b[0] ? a[0] < b[0] : a[2] < b[2];
    return a[1] < b[1];
}

static inline uint32_t se2p_owner(const double *cuts, size_t ranks, const double *x)
{
    size_t low = 0;
    for (size_t left = ranks; left > 1; left -= left / 2)
        low += !se2p_comes_before(x, cuts + 3 * (low + left / 2 - 1)) * (left / 2);
    return (uint32_t)low;
}

#endif
