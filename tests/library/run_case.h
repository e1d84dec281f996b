/* Holds one case to the promise. */
#ifndef TESTS_LIBRARY_RUN_CASE_H
#define TESTS_LIBRARY_RUN_CASE_H

#include "tests/support/cases.h"
#include "tests/support/measure.h"

/* error and ratio are those of the output `worst`, which has the largest ratio. */
#define TEST_CASE_COLUMNS                                                                          \
    "case kernel method geometry tol ratio forces targets sources outputs worst error "            \
    "estimated_error verdict"

/* From the best to the worst. The two in the middle exceed tol, but not the rounding limit. */
typedef enum {
    VERDICT_KEPT,
    VERDICT_ROUNDING_WARNED,
    VERDICT_ROUNDING_SILENT,
    VERDICT_MISSED,
    VERDICT_COUNT
} test_verdict;

typedef struct {
    test_verdict verdict;
    double ratio;   /* error / max(tol, rounding limit); infinite if the library refused */
    char row[1024]; /* the columns above, then any message of the library after a # */
} test_outcome;

/* The case's method, threads and applies, as test_set_options takes them. */
enum { TEST_OPTIONS_SIZE = 64 };
void test_case_options(const test_case *given, char text[TEST_OPTIONS_SIZE]);

/* Sums the case, with any further options. Destroy the plan whatever the status. */
se2p_status test_solve_case(const test_case *given, const char *options, se2p_plan **plan,
                            double *u);

/* The comparison with the reference by which a case is judged. */
test_comparison test_compare_case(const test_case *given, const double *u);

/* Judges the plan's result u, which is null if the library has just refused. */
test_outcome test_judge_case(const test_case *given, unsigned long number, const se2p_plan *plan,
                             const double *u);

/* The random case of that number. */
test_outcome test_run_case(unsigned long number);

/* Any case; the number only labels its row. */
test_outcome test_run_given_case(const test_case *given, unsigned long number);

#endif
