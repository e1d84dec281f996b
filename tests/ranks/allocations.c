/* Every allocation of one rank fails in turn. */
#include "support/error.h" /* for SE2P_TRY */
#include "tests/library/heap.h"
#include "tests/ranks/scenes.h"
#include "tests/ranks/thread_network.h"

#include <criterion/criterion.h>

enum { RANKS = 3, SPHERES = 6, UNTOUCHED = 7 };
static const double TOL = 1e-3;

typedef struct {
    test_system system;
    const char *options;
    int unlucky;
    long doomed;
    bool check_recovery;
    se2p_status status;
} trial;

/* Only the last call writes u. */
static se2p_status live(const test_part *part, const char *options, se2p_plan **plan)
{
    SE2P_TRY(test_create_shared_plan(part, TOL, options, plan));
    SE2P_TRY(test_set_part(*plan, part));
    double unused[3 * SPHERES];
    if (part->source_radii) {
        SE2P_TRY(se2p_plan_apply_sqrt(*plan, part->f, unused));
        SE2P_TRY(se2p_plan_drift(*plan, part->f, unused));
    }
    return se2p_plan_apply(*plan, part->f, part->u);
}

static void live_on_rank(const se2p_network *network, void *context)
{
    trial *job = context;
    test_part part = test_part_of(network, &job->system.is, SPLIT_IN_TURN);
    se2p_plan *plan = NULL;
    part.u[0] = UNTOUCHED;
    test_heap_spared = network->rank != job->unlucky;
    const se2p_status status = live(&part, job->options, &plan);
    test_heap_spared = true;
    if (network->rank == 0)
        job->status = status;
    if (status != SE2P_OK) {
        test_expect_failure(network, status, SE2P_ERROR_MEMORY, "out of memory");
        EXPECT(part.u[0] == UNTOUCHED, "allocation %ld: u is written", job->doomed);
    }
    if (plan && job->check_recovery) {
        if (status != SE2P_OK) {
            EXPECT_OK(test_set_part(plan, &part));
            EXPECT_OK(se2p_plan_apply(plan, part.f, part.u));
        }
        test_expect_promise(&part, part.u, TOL, "after a failed allocation");
    }
    se2p_plan_destroy(plan);
    test_part_free(&part);
}

/* A plan with levels may get round a failure, with fewer of them. */
static void fail_in_turn(trial job, long step, bool may_get_round)
{
    for (bool reached = true; reached; job.doomed += step) {
        test_heap.made = 0;
        test_heap.doomed = job.doomed;
        job.unlucky = (int)(job.doomed / step % RANKS);
        job.check_recovery = job.doomed / step % 16 == 0;
        test_on_ranks(RANKS, live_on_rank, &job);
        reached = test_heap.made > job.doomed;
        cr_assert((job.status == SE2P_OK) == !reached || (reached && may_get_round),
                  "allocation %ld: status %d", job.doomed, job.status);
        cr_assert(test_heap.live == 0, "allocation %ld: %zu blocks leak", job.doomed,
                  test_heap.live);
        cr_assert(test_failure_count() == 0, "allocation %ld", job.doomed);
    }
    cr_expect(job.doomed >= 40, "only %ld allocations were seen", job.doomed);
    test_system_free(&job.system);
}

/* With a far target, a stored matrix, and strengths that must be rescaled. */
Test(shared_allocations, each_failure_reaches_all_ranks_and_leaks_nothing)
{
    test_system system = test_uniform(FLOW_WALL, (double[]){1, 1, 1}, 40, 1);
    test_add_targets(&system, 30, 2);
    system.targets[2] = 100;
    test_scale(&system, 1, 1e-200);
    fail_in_turn((trial){system, .options = "threads=1 store_near=yes store_windows=yes"}, 1,
                 false);
}

Test(shared_allocations, so_it_is_for_the_root_and_the_drift_in_a_channel)
{
    test_system system = test_uniform(FLOW_WALL, (double[]){1, 1, 0.9}, SPHERES, 1);
    test_make_spheres(&system, 0.02);
    for (int n = 0; n < SPHERES; n++)
        system.radii[n] += 0.02 * n;
    test_add_ceiling(&system, 0.91, true);
    fail_in_turn((trial){system, .options = "threads=1"}, 1, false);
}

Test(shared_allocations, so_it_is_with_levels)
{
    fail_in_turn((trial){test_ball(FLOW_STOKESLET, 6000, 0.01), .options = "threads=1"},
                 test_quick() ? 17 : 1, true);
}
