/* Between the caller's system and the problem that is summed: points near the origin, in units that
 * are powers of two. */
#ifndef REFERENCE_DOUBLE_LOAD_H
#define REFERENCE_DOUBLE_LOAD_H

#include "reference/double/problem.h"

/* The exponents of two that bring the lengths, and the largest input, near 1. */
typedef struct {
    int length, input;
} reference_units;

/* Fills in the problem's geometry and its points, which refer to inputs[source][input]. Its layout,
 * its options and the room for its points must be there. */
reference_units reference_load(const reference_system *system, reference_problem *problem,
                               double *inputs);

/* Turns the problem's result into the caller's, u. */
se2p_status reference_store(const reference_system *system, const reference_problem *problem,
                            reference_units unit, double *u);

#endif
