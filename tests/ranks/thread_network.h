/* Ranks that are threads of this process. They run the shared plan without MPI, so it can be tested
 * on thousands of cases and under the sanitizers. A collective call that the ranks do not all make
 * alike ends the program, where MPI might hang. */
#ifndef TESTS_RANKS_THREAD_NETWORK_H
#define TESTS_RANKS_THREAD_NETWORK_H

#include "support/network.h"

enum { TEST_MOST_RANKS = 16 };

typedef void test_rank_job(const se2p_network *network, void *context);

/* Runs the job once for each rank, and waits for all. */
void test_on_ranks(int size, test_rank_job *job, void *context);

#endif
