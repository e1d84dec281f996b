/* The periodic cell. Whatever depends on the shape of the lattice is asked of this type. */
#ifndef SE2P_SUPPORT_CELL_H
#define SE2P_SUPPORT_CELL_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int axes;         /* that are periodic: x and y, or all three */
    double period[3]; /* 0 along a free axis */
    double
        skew; /* the second lattice vector is (skew, period[1], 0), with |skew| <= period[0] / 2 */
    /* The points lie in a box of those periods, which has this y in its middle, and x = z = 0.
     * Crossing a skewed edge rounds x, so the edge is put where the fewest points have to. */
    double middle;
} se2p_cell;

static inline double se2p_cell_area(const se2p_cell *cell)
{
    return cell->period[0] * cell->period[1];
}

/* The side of a square of the same area. */
static inline double se2p_cell_side(const se2p_cell *cell)
{
    return sqrt(se2p_cell_area(cell));
}

/* The longer period in the plane, which is the longest wave of a column. */
static inline double se2p_cell_width(const se2p_cell *cell)
{
    return fmax(cell->period[0], cell->period[1]);
}

static inline int se2p_longest_axis(const se2p_cell *cell)
{
    const int axis = cell->period[1] > cell->period[0];
    return cell->period[2] > cell->period[axis] ? 2 : axis;
}

static inline double se2p_longest_period(const se2p_cell *cell)
{
    return cell->period[se2p_longest_axis(cell)];
}

static inline double se2p_shortest_period(const se2p_cell *cell)
{
    double shortest = INFINITY;
    for (int axis = 0; axis < cell->axes; axis++)
        shortest = fmin(shortest, cell->period[axis]);
    return shortest;
}

static inline se2p_cell se2p_scaled_cell(se2p_cell cell, double scale)
{
    for (int axis = 0; axis < 3; axis++)
        cell.period[axis] *= scale;
    cell.skew *= scale;
    cell.middle *= scale;
    return cell;
}

/* One component of the lattice vector with these indices. */
static inline double se2p_lattice_shift(const se2p_cell *cell, const int16_t *image, int axis)
{
    return image[axis] * cell->period[axis] + (axis == 0 ? image[1] * cell->skew : 0);
}

/* The wave number of a mode along a periodic axis. In y, see se2p_twist. */
static inline double se2p_wave_number(const se2p_cell *cell, int axis, double mode)
{
    return 2 * M_PI * mode / cell->period[axis];
}

/* The waves with this mode in x have the modes n - twist in y, for whole n. It is within 1/2. */
static inline double se2p_twist(const se2p_cell *cell, double mode)
{
    const double shift = mode * cell->skew, lost = fma(mode, cell->skew, -shift);
    return (remainder(shift, cell->period[0]) + lost) / cell->period[0];
}

/* The image nearest to 0. This is exact, since no step adds a period to a small coordinate. */
static inline double se2p_wrap_along(double x, double period)
{
    if (fabs(x) > 1.25 * period)
        return remainder(x, period);
    return x - period * ((2 * x > period) - (2 * x < -period));
}

/* Moves a point by whole lattice vectors, to within half a period of this y. */
static inline void se2p_cross_skewed_edge(const se2p_cell *cell, double middle, double *x)
{
    const double periods = round((x[1] - middle) / cell->period[1]);
    const double shift = periods * cell->skew, lost = fma(periods, cell->skew, -shift);
    x[0] = se2p_wrap_along(x[0], cell->period[0]) - se2p_wrap_along(shift, cell->period[0]) - lost;
    x[1] = fma(-periods, cell->period[1], x[1]);
}

static inline void se2p_wrap_about(const se2p_cell *cell, double middle, double *x)
{
    if (cell->skew == 0)
        x[1] = se2p_wrap_along(x[1], cell->period[1]);
    else if (2 * fabs(x[1] - middle) > cell->period[1])
        se2p_cross_skewed_edge(cell, middle, x);
    x[0] = se2p_wrap_along(x[0], cell->period[0]);
    if (cell->axes == 3)
        x[2] = se2p_wrap_along(x[2], cell->period[2]);
}

/* Replaces a separation by its image within half a period along each axis. */
static inline void se2p_wrap(const se2p_cell *cell, double *x)
{
    se2p_wrap_about(cell, 0, x);
}

/* Brings a point into the cell. */
static inline void se2p_wrap_point(const se2p_cell *cell, double *x)
{
    se2p_wrap_about(cell, cell->middle, x);
}

#endif
