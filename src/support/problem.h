/* The geometry of a sum. Lengths are in the plan's unit, a power of two near the square root of the
 * cell's area, so that scaling is exact and no power of a length overflows. */
#ifndef SE2P_SUPPORT_PROBLEM_H
#define SE2P_SUPPORT_PROBLEM_H

#include "support/cell.h"

#include <stddef.h>

typedef struct {
    size_t count;
    const double *x;     /* [count][3]; periodic coordinates lie in the cell */
    const uint32_t *row; /* of each point in the caller's arrays; null if point n has row n */

    /* Null, or the points are in the order of near/cells.h already, and this has the first point of
     * each inner patch, and then the count. */
    const size_t *patch_starts;
} se2p_points;

/* A no-slip plane. */
typedef struct {
    double z;
    int side; /* of the fluid: 1 above it, -1 below */
} se2p_wall;

enum { SE2P_MAX_WALLS = 2 };

typedef struct {
    se2p_cell cell;
    int wall_count;
    se2p_wall wall[SE2P_MAX_WALLS]; /* ascending */
    bool zero_flux;                 /* along a channel, in place of no mean pressure gradient */
    double coincidence;             /* points no farther apart than this are one point */
    se2p_points sources, targets;
    bool mutual;        /* the targets are the sources */
    size_t patch_count; /* pairs within one of these are left to it: see levels/patches.h */

    /* Null, or how much higher each target really is than its place here: see far/distant.h. */
    const double *excess_height;
} se2p_problem;

typedef struct {
    double low, high;
} se2p_interval;

/* The distances from a wall of the nearest and the farthest of these heights. */
static inline se2p_interval se2p_wall_distances(const se2p_wall *wall, se2p_interval heights)
{
    return wall->side > 0 ? (se2p_interval){heights.low - wall->z, heights.high - wall->z}
                          : (se2p_interval){wall->z - heights.high, wall->z - heights.low};
}

/* Infinite unless there are two walls. */
static inline double se2p_channel_height(const se2p_problem *problem)
{
    return problem->wall_count == 2 ? problem->wall[1].z - problem->wall[0].z : INFINITY;
}

static inline uint32_t se2p_row_of(const se2p_points *points, size_t point)
{
    return points->row ? points->row[point] : (uint32_t)point;
}

/* Sources and targets together, each counted once. */
static inline size_t se2p_point_count(const se2p_problem *problem)
{
    return problem->sources.count + (problem->mutual ? 0 : problem->targets.count);
}

/* Needs at least one point. */
static inline se2p_interval se2p_height_span(const se2p_points *points)
{
    se2p_interval span = {points->x[2], points->x[2]};
    for (size_t n = 1; n < points->count; n++) {
        const double z = points->x[3 * n + 2];
        span.low = z < span.low ? z : span.low;
        span.high = z > span.high ? z : span.high;
    }
    return span;
}

static inline size_t se2p_round_up(size_t value, size_t multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

static inline size_t se2p_smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t se2p_larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

/* a + b, with what its rounding loses added to *lost (Knuth's TwoSum). */
static inline double se2p_two_sum(double a, double b, double *lost)
{
    const double sum = a + b, taken = sum - a;
    *lost += (b - taken) + (a - (sum - taken));
    return sum;
}

static inline double se2p_square(double x)
{
    return x * x;
}

#endif
