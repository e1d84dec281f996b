/* Tests of a shared plan that run on any network: on threads in this folder, and on MPI in
 * tests/mpi. Every rank calls them. They need no Criterion, which cannot run under mpirun. */
#ifndef TESTS_RANKS_SCENES_H
#define TESTS_RANKS_SCENES_H

#include "tests/library/plans.h"
#include "tests/ranks/parts.h"

/* Prints and counts a failure, and goes on, so that the other ranks are not left waiting. */
void test_expect(bool holds, const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define EXPECT(condition, ...) test_expect(condition, __FILE__, __LINE__, __VA_ARGS__)
#define EXPECT_OK(call) test_expect_ok(call, __FILE__, __LINE__)
void test_expect_ok(se2p_status status, const char *file, int line);

/* Of all the threads of this process. */
int test_failure_count(void);

/* That this is the status, and that all ranks have one message, which holds the phrase. */
void test_expect_failure(const se2p_network *network, se2p_status status, se2p_status expected,
                         const char *phrase);

/* That the ranks' results u keep the promise, at a sample of the targets. */
void test_expect_promise(const test_part *part, const double *u, double tol, const char *what);

double test_quantity(const se2p_plan *plan, const char *name);

/* Nine tenths of the sources are in a ball of that radius. Its centre is on the edge of the cell in
 * y, and a wall touches it. */
test_system test_ball(test_flow flow, size_t count, double radius);

typedef void test_scene(const se2p_network *network);

/* In sums.c */
test_scene random_cases, any_split, fewer_points_than_ranks, wide_cut_off, more_ranks_than_rows,
    levels, moving_points, many_arrays;

/* In thermal.c */
test_scene root_and_drift;

/* In failures.c */
test_scene bad_numbers, bad_calls, differing_options, memory_limit, cancellation;

#endif
