/* The error as the promise measures it: RMS error / max(RMS, floor) of each output, to compare with
 * tol. A result that is not finite has an infinite error. */
#ifndef TESTS_SUPPORT_MEASURE_H
#define TESTS_SUPPORT_MEASURE_H

#include "reference/reference.h"

/* The RMS length of count vectors. */
double test_rms(size_t count, const double *u);

/* The promise's scale for one output of the system's result u: max(RMS, floor). */
double test_scale_of(const reference_system *system, reference_output output, const double *u);

/* Of u against exact, at all the system's targets: for one output, and the largest of all. */
double test_output_error(const reference_system *system, reference_output output, const double *u,
                         const double *exact);
double test_error(const reference_system *system, const double *u, const double *exact);

/* By output; 0 for those that are not asked for. */
typedef struct {
    double error[REFERENCE_OUTPUT_KINDS];
    /* The error that rounding of the strengths alone can cause, found only where the error is above
     * tol. It is 2^-51 times the RMS over the targets of sqrt(sum of term^2), where a term is the
     * most that a source's nearest copy, or the image of that in a wall, can give at that
     * distance. Spheres count as no nearer than the larger of their radii. */
    double rounding_limit[REFERENCE_OUTPUT_KINDS];
} test_comparison;

/* Compares u with the double reference, at no more than `most` evenly spaced targets. */
test_comparison test_compare(const reference_system *system, const double *u, size_t most,
                             double tol);

/* The largest error of that comparison. */
double test_reference_error(const reference_system *system, const double *u, size_t most);

/* The double reference, in a new array. The program ends if it fails. */
double *test_reference(const reference_system *system, const reference_options *options);

#endif
