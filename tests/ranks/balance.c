/* How the work and the memory of a shared plan are divided. */
#include "plan/plan.h"
#include "tests/ranks/scenes.h"
#include "tests/ranks/thread_network.h"

#include <criterion/criterion.h>
#include <math.h>

enum { RANKS = 5 };

typedef struct {
    test_system system;
    const char *options;
    double (*measure)(const se2p_plan *plan, const test_system *system);
    double found[RANKS];
} trial;

static void measure_rank(const se2p_network *network, void *context)
{
    trial *job = context;
    test_part part = test_part_of(network, &job->system.is, SPLIT_IN_TURN);
    se2p_plan *plan = NULL;
    EXPECT_OK(test_create_shared_plan(&part, 1e-6, job->options, &plan));
    EXPECT_OK(test_set_part(plan, &part));
    job->found[network->rank] = job->measure(plan, &job->system);
    se2p_plan_destroy(plan);
    test_part_free(&part);
}

/* The greatest of any rank. */
static double run_trial(trial *job, double *mean)
{
    test_on_ranks(RANKS, measure_rank, job);
    cr_expect_eq(test_failure_count(), 0);
    test_system_free(&job->system);
    double greatest = 0;
    *mean = 0;
    for (int rank = 0; rank < RANKS; rank++) {
        greatest = fmax(greatest, job->found[rank]);
        *mean += job->found[rank] / RANKS;
    }
    return greatest;
}

/* The price of a strip's points and of half their pairs, which are counted directly for one point
 * in STEP. The plan's unit of length is 1 here. */
static double work_of_strip(const se2p_plan *plan, const test_system *system)
{
    enum { STEP = 101 };
    const se2p_context *context = &plan->sums.sum[0]->context;
    const se2p_points *own = &context->problem.sources;
    double pairs = 0;
    for (size_t n = 0; n < own->count; n += STEP) {
        for (size_t m = 0; m < system->is.source_count; m++) {
            double distance2 = 0;
            for (int axis = 0; axis < 3; axis++) {
                const double d = own->x[3 * n + axis] - system->x[3 * m + axis];
                distance2 += se2p_square(axis < 2 ? se2p_wrap_along(d, system->box[axis]) : d);
            }
            pairs += distance2 < se2p_square(context->parameters.rc) ? STEP : 0;
        }
    }
    return (double)own->count + plan->patches.pair_per_point * pairs / 2;
}

/* Half of the points are in a dense band of y. Strips of equal area would put all of the band on
 * one rank, and strips of equal counts would put it on half of them. */
static void expect_equal_work(size_t count, double band_height, const char *options)
{
    trial job = {
        test_uniform(FLOW_STOKESLET, (double[]){1, 1, 1}, count, 1), options, work_of_strip, {0}};
    for (size_t n = 0; n < count / 2; n++) {
        job.system.x[3 * n + 1] *= 0.1;
        job.system.x[3 * n + 2] *= band_height;
    }
    double mean = 0;
    const double greatest = run_trial(&job, &mean);
    cr_expect(greatest <= 1.25 * mean, "a rank has %g times the mean", greatest / mean);
}

Test(balance, strips_of_crowded_points_have_equal_work)
{
    expect_equal_work(100000, 0.2, "levels=1");
    expect_equal_work(100000, 0.2, "levels=1 isa=portable");
}

Test(balance, strips_of_mildly_uneven_points_have_equal_work)
{
    expect_equal_work(20000, 1, "levels=1");
}

/* The most in any sum, ghosts included, as a share of all points. */
static double share_of_points(const se2p_plan *plan, const test_system *system)
{
    size_t rows = 0;
    for (size_t i = 0; i < plan->sums.count; i++)
        rows = se2p_larger(rows, plan->sums.sum[i]->share.side[0].rows);
    return (double)rows / (double)system->is.source_count;
}

Test(balance, no_rank_holds_most_points_of_a_tight_ball)
{
    trial job = {test_ball(FLOW_STOKESLET, 30000, 0.001), "", share_of_points, {0}};
    double mean = 0;
    const double greatest = run_trial(&job, &mean);
    cr_expect(greatest < 0.5, "a rank holds %g of the points", greatest);
}

/* The ghosts of a strip fill a band of rc. A tenth is left for uneven cuts and for fillers. */
Test(balance, a_monolayer_divides_as_a_cube_does)
{
    for (int cube = 0; cube < 2; cube++) {
        trial job = {test_uniform(FLOW_STOKESLET, (double[]){1, 1, cube}, 10000, 1),
                     "rc=0.1",
                     share_of_points,
                     {0}};
        double mean = 0;
        const double greatest = run_trial(&job, &mean);
        cr_expect(greatest <= 1.1 * (1.0 / RANKS + 0.1), "a rank holds %g of the points", greatest);
    }
}
