/* Small random systems in every geometry, and how their results are compared. */
#ifndef TESTS_REFERENCE_GEOMETRY_H
#define TESTS_REFERENCE_GEOMETRY_H

#include "reference/reference.h"

typedef enum { OPEN, PERIODIC, WALL, CHANNEL, CLOSED_CHANNEL, GEOMETRIES } geometry;

enum { MOST_POINTS = 8, MOST_RESULTS = MOST_POINTS * REFERENCE_MAX_COLUMNS };

typedef struct {
    reference_system is; /* points at the arrays below, so a sample is not copied */
    double x[3 * MOST_POINTS], f[REFERENCE_MAX_STRENGTHS * MOST_POINTS], radii[MOST_POINTS];
} sample;

/* Every kernel and output, in the cell 1 by 1.25 with the skew 0.375, for 0 < z < height. A closed
 * channel has zero flux. */
void sample_points(sample *drawn, geometry kind, double height, size_t count, unsigned long seed);

/* The same with turning spheres, whose radii are up to half the height. */
void sample_spheres(sample *drawn, geometry kind, double height, size_t count, unsigned long seed);

/* The double sum, which must succeed. options may be null. */
void sum_double(const reference_system *system, const reference_options *options, double *u);

/* Asserts that the double sum is `expected`, to that accuracy on the promise's scale. */
void expect_sum(const reference_system *system, const reference_options *options,
                const double *expected, double accuracy);
void expect_mpfr_sum(const reference_system *system, const reference_options *options,
                     double accuracy);

#endif
