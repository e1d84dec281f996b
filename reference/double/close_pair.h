/* Close pairs have large terms, which may cancel: at a target on the wall under a source, or
 * beside two opposite forces. So they are summed in long double, as are spheres that overlap. */
#ifndef REFERENCE_DOUBLE_CLOSE_PAIR_H
#define REFERENCE_DOUBLE_CLOSE_PAIR_H

#include "reference/double/problem.h"

/* A pair is close if xi r is below this. */
#define CLOSE_PAIR 1.0

/* Adds to the target's row the real part, or the self part, of a close source. */
void reference_add_close_pair(const reference_problem *problem, const reference_point *target,
                              const reference_point *source, const long double displacement[3],
                              double rc);

#endif
