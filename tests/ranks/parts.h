/* One rank's part of a system that every rank knows whole, on a network of threads or of MPI. */
#ifndef TESTS_RANKS_PARTS_H
#define TESTS_RANKS_PARTS_H

#include "support/network.h"
#include "tests/library/run_case.h"

typedef enum {
    SPLIT_SCATTERED,
    SPLIT_IN_TURN,
    SPLIT_ODD_RANKS, /* the others hold nothing */
    SPLIT_LAST_RANK, /* it holds all sources, and the first holds all separate targets */
    SPLIT_COUNT
} test_split;

typedef struct {
    const se2p_network *network; /* whose release does nothing, so that it serves many plans */
    const reference_system *whole;
    test_split split;
    reference_system is;
    double *x, *f, *targets, *source_radii, *target_radii;
    double *u; /* room for its results */
} test_part;

test_part test_part_of(const se2p_network *network, const reference_system *whole,
                       test_split split);
void test_part_free(test_part *part);

/* Its rows of an array that has one for each source, in a new array. */
double *test_source_rows(const test_part *part, size_t width, const double *whole);

/* The rest are collective. As test_create_plan. */
se2p_status test_create_shared_plan(const test_part *part, double tol, const char *options,
                                    se2p_plan **plan);

se2p_status test_set_part(se2p_plan *plan, const test_part *part);

/* The results of all ranks, in the order of the whole system and in a new array. */
double *test_collect(const test_part *part, const double *own);

/* As test_run_given_case, but always by the prolate method. Only the first rank judges; the others
 * find that it was kept. */
test_outcome test_run_shared_case(const se2p_network *network, const test_case *drawn,
                                  unsigned long number);

/* That, on so many threads as ranks. */
test_outcome test_run_case_on_ranks(int size, const test_case *given, unsigned long number);

#endif
