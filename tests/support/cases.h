/* Random problems of every kind that the promise covers. A case's number is its seed. */
#ifndef TESTS_SUPPORT_CASES_H
#define TESTS_SUPPORT_CASES_H

#include "tests/support/systems.h"

typedef struct {
    test_system system;
    const char *method;
    double tol;
    int threads, applies;                    /* these options enter the choice of parameters */
    const char *geometry, *forces, *targets; /* what was drawn, in a word each */
    bool mixed;                              /* asks for floats, which spheres do not get unasked */
} test_case;

/* From this number on, about a third of the cases have spheres, a channel or a skew, each drawn by
 * itself. The earlier ones stay without, since tests name some of them. */
enum { TEST_FIRST_EXTENDED_CASE = 4000000 };

/* Three in a hundred have 5,000 to 30,000 crowded sources, and one in 500 has 100,000. Release it
 * with test_system_free. */
test_case test_draw_case(unsigned long number);

/* The same kinds of problem, with no more than `most` sources and as many targets. */
test_case test_draw_small_case(unsigned long number, size_t most);

#endif
