/* Small systems of spheres, and their dense matrices. */
#ifndef TESTS_BROWNIAN_SUSPENSION_H
#define TESTS_BROWNIAN_SUSPENSION_H

#include "tests/library/plans.h"

#include <criterion/criterion.h>
#include <gsl/gsl_matrix.h>
#include <math.h>
#include <string.h>

#define MUST(call) cr_assert((call) == SE2P_OK, "%s", se2p_last_error())

enum { MOST_SPHERES = 12, MOST_ENTRIES = 6 * MOST_SPHERES, GEOMETRIES = 6 };

typedef struct {
    size_t periods;
    const char *options;
} geometry;

/* All have the periods 1, 1.3 and perhaps 0.9, and fluid at 0 < z < 0.8. The first has neither a
 * wall nor a third period. */
extern const geometry GEOMETRY[GEOMETRIES];

typedef struct {
    size_t count, size; /* of spheres; of a vector */
    double x[3 * MOST_SPHERES], radii[MOST_SPHERES];
    se2p_plan *plan;
} suspension;

/* Has kernel rpy, and no points yet. */
se2p_plan *sphere_plan(const geometry *in, double tol, const char *options);

/* Unequal spheres, so large that they overlap each other and the walls. */
suspension random_suspension(const geometry *in, size_t count, bool rotation, double tol,
                             unsigned long seed);

/* Sets the radii and the points. */
void place(suspension *spheres);

void fill_normal(size_t size, unsigned long seed, double *w);
double relative_difference(size_t size, const double *found, const double *expected);

/* Row j is the apply to the unit vector j. */
gsl_matrix *dense_mobility(const suspension *spheres);

#endif
