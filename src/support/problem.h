/* The geometry of a sum. Lengths are in the plan's unit, a power of two near the square root of the
 * cell's area, so that scaling is exact and no power of a length overflows. */
#ifndef SE2P_SUPPORT_PROBLEM_H
#define SE2P_SUPPORT_PROBLEM_H

#include "support/cell.h"
#include "support/ranks.h"

#include <stddef.h>

typedef struct {
    size_t count;
    const double *x;     /* [count][3]; periodic coordinates lie in the cell */
    const uint32_t *row; /* of each point in the caller's arrays; null if point n has row n */

    /* Null, or the points are in the order of near/cells.h already, and this has the first point of
     * each part, and then the count. The parts are the points that lie in no inner patch, and then
     * those of each patch. With ghosts, as many parts of those come first: see ranks/ghosts.h. */
    const size_t *part_starts;
    size_t elsewhere; /* the points that other ranks have */
    size_t fillers;   /* of the count, copies without strength: see ranks/share.h */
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
    bool mutual;       /* the targets are the sources */
    se2p_ranks *ranks; /* null for one process */
    bool has_ghosts;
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

/* On all ranks. */
static inline size_t se2p_total(const se2p_points *points)
{
    return points->count - points->fillers + points->elsewhere;
}

static inline size_t se2p_total_point_count(const se2p_problem *problem)
{
    return se2p_total(&problem->sources) + (problem->mutual ? 0 : se2p_total(&problem->targets));
}

/* The part that a point lies in, of so many. Empty parts are passed over. */
static inline size_t se2p_part_of(const se2p_points *points, size_t parts, size_t point)
{
    size_t low = 0, high = points->part_starts ? parts - 1 : 0;
    while (low < high) {
        const size_t middle = (low + high + 1) / 2;
        if (points->part_starts[middle] <= point)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static inline se2p_interval se2p_joint_span(se2p_ranks *ranks, se2p_interval own)
{
    double ends[2] = {-own.low, own.high};
    se2p_reduce(ranks, ends, 2, SE2P_MAX);
    return (se2p_interval){-ends[0], ends[1]};
}

/* A point may lie across two cache lines. */
static inline void se2p_prefetch_point(const double *x, size_t point)
{
    __builtin_prefetch(x + 3 * point);
    __builtin_prefetch(x + 3 * point + 2);
}

/* Of the points on these ranks, along an axis. It is inside out if there are none. */
static inline se2p_interval se2p_extent(se2p_ranks *ranks, const se2p_points *points, int axis)
{
    enum { RUNS = 4 }; /* side by side, since each step waits for the last */
    se2p_interval spans[RUNS], span = {INFINITY, -INFINITY};
    for (size_t i = 0; i < RUNS; i++)
        spans[i] = span;
    for (size_t first = 0; first < points->count; first += RUNS)
#pragma GCC unroll 4
        for (size_t i = 0; i < RUNS; i++) {
            const double x = points->x[3 * (first + i < points->count ? first + i : first) + axis];
            spans[i].low = x < spans[i].low ? x : spans[i].low;
            spans[i].high = x > spans[i].high ? x : spans[i].high;
        }
    for (size_t i = 0; i < RUNS; i++)
        span = (se2p_interval){fmin(span.low, spans[i].low), fmax(span.high, spans[i].high)};
    return se2p_joint_span(ranks, span);
}

static inline se2p_interval se2p_union(se2p_interval a, se2p_interval b)
{
    return (se2p_interval){fmin(a.low, b.low), fmax(a.high, b.high)};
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
