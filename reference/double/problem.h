/* One Ewald sum in double precision: its points sorted by z, and its parameters.
 * Lengths and strengths are scaled by powers of two to be near 1. Displacements and long sums are
 * held in long double. */
#ifndef REFERENCE_DOUBLE_PROBLEM_H
#define REFERENCE_DOUBLE_PROBLEM_H

#include "reference/double/gaussian.h"
#include "reference/terms.h"

#include <math.h>

#define PI_LONG 3.14159265358979323846264338327950288L

/* Terms that have fallen by exp(-DECAY) are dropped. That is 1e-21, which leaves room for the
 * factor of up to 4 DECAY^3 that four derivatives and two heights bring. */
#define DECAY 48.0

typedef struct {
    long double x, z;
    double y;            /* like x within half a period of 0; so is z if it is periodic */
    double radius;       /* 0 for a point */
    double damping;      /* below 1 for a sphere that was moved out of a wall */
    const double *input; /* of a source */
    size_t row;          /* the caller's index */
} reference_point;

typedef struct {
    size_t count;
    reference_point *point;
} reference_points;

typedef struct {
    reference_layout layout; /* of points */
    reference_green green;   /* with GREEN_WALL the sources are images, and the wall is at z = 0 */
    const reference_terms *terms; /* by Green's function */
    bool has_wall, has_ceiling, zero_flux;
    double wall;
    long double ceiling;
    double period[3], skew; /* the skew is within half of Lx */
    double largest_radius;
    double coincidence; /* a source nearer than this to a target is left out there */
    reference_points sources, targets;
    reference_options options; /* with every field filled in */
    double panel_width;
    const reference_gaussian_table *gaussian;
    long double *u; /* [row of the target][column]; every stage adds to it */
} reference_problem;

static inline long double *reference_row(const reference_problem *problem,
                                         const reference_point *target)
{
    return problem->u + target->row * (size_t)problem->layout.outputs;
}

static inline long double reference_area(const reference_problem *problem)
{
    return (long double)problem->period[0] * problem->period[1];
}

/* The wave vector of the mode (m, n). */
static inline void reference_wave_vector(const reference_problem *problem, int m, int n,
                                         long double k[2])
{
    const long double lx = problem->period[0];
    k[0] = 2 * PI_LONG * m / lx;
    k[1] = 2 * PI_LONG * (n * lx - (long double)m * problem->skew) / reference_area(problem);
}

/* The point in units of the lattice vectors, so that k . x = 2 pi (m fraction[0] + n fraction[1]).
 */
static inline void reference_fractions(const reference_problem *problem,
                                       const reference_point *point, long double fraction[2])
{
    fraction[1] = (long double)point->y / problem->period[1];
    fraction[0] = (point->x - fraction[1] * problem->skew) / problem->period[0];
}

void reference_sort_by_height(reference_points *points);

/* The index of the first point at or above z. */
size_t reference_first_from(const reference_points *points, long double z);

#endif
