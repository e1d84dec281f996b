/* Calls of the library that must succeed, and assertions of the promise. */
#ifndef TESTS_LIBRARY_CHECKS_H
#define TESTS_LIBRARY_CHECKS_H

#include "tests/library/plans.h"
#include "tests/library/settings.h"
#include "tests/support/measure.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ASSERT_OK(call) cr_assert((call) == SE2P_OK, "%s: %s", #call, se2p_last_error())
#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* A flow with a method that offers it. */
typedef struct {
    test_flow flow;
    const char *method; /* as an option */
    bool paper;
} variant;

/* The first VARIANT_COUNT give one kernel's velocities, and the others every output of all. */
enum { VARIANT_COUNT = 7, ALL_VARIANTS = 10 };
extern const variant variants[ALL_VARIANTS];

extern const double CUBE[3];

/* A plan with its points set. The options are a printf format. */
se2p_plan *ready_plan(const test_system *system, double tol, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The result, in a new array. */
double *applied(se2p_plan *plan, const test_system *system);

double quantity(const se2p_plan *plan, const char *name);

/* The error of the plan's result against `expected`, or if that is null against the reference
 * on a sample of the targets. */
double plan_error(se2p_plan *plan, const test_system *system, const double *expected);

/* Asserts the promise, with no warning and no parameter set by hand, at a low, a middle and the
 * highest accuracy, with every method that offers the flow. */
void expect_promise(const test_system *system, const char *what);

/* The same, but the paper's method may refuse the system if it names the way out. */
void expect_promise_or_paper_refusal(const test_system *system, const char *what);

#endif
