/* Shared plans keep the promise. */
#include "tests/ranks/scenes.h"

#include <stdlib.h>
#include <string.h>

static const double BOX[3] = {1, 1.3, 0.7};

/* Leaves the plan to the caller. */
static se2p_plan *expect_right_sum(const se2p_network *network, const test_system *system,
                                   test_split split, double tol, const char *options)
{
    test_part part = test_part_of(network, &system->is, split);
    se2p_plan *plan = NULL;
    EXPECT_OK(test_create_shared_plan(&part, tol, options, &plan));
    EXPECT_OK(test_set_part(plan, &part));
    EXPECT_OK(se2p_plan_apply(plan, part.f, part.u));
    test_expect_promise(&part, part.u, tol, system->name);
    EXPECT(test_quantity(plan, "ranks") == network->size &&
               test_quantity(plan, "sources") == (double)system->is.source_count &&
               test_quantity(plan, "targets") == (double)reference_target_count(&system->is) &&
               test_quantity(plan, "rank_sources") == (double)part.is.source_count &&
               test_quantity(plan, "rank_targets") == (double)reference_target_count(&part.is),
           "%s: the counts are wrong", system->name);
    test_part_free(&part);
    return plan;
}

/* Each count of ranks has cases of its own. */
void random_cases(const se2p_network *network)
{
    enum { MOST_POINTS = 300 };
    const unsigned long first = TEST_FIRST_EXTENDED_CASE + 1000 * (unsigned long)network->size;
    for (unsigned long number = first; number < first + (test_quick() ? 8 : 24); number++) {
        test_case drawn = test_draw_small_case(number, MOST_POINTS);
        const test_outcome outcome = test_run_shared_case(network, &drawn, number);
        EXPECT(outcome.verdict != VERDICT_MISSED, "%d ranks: %s", network->size, outcome.row);
        test_system_free(&drawn.system);
    }
}

void any_split(const se2p_network *network)
{
    for (test_flow flow = 0; flow < 2 * SPLIT_COUNT; flow++) {
        test_system system = test_uniform(flow, BOX, 150, flow);
        if (flow % 3 == 0)
            test_add_targets(&system, 70, 1);
        se2p_plan_destroy(
            expect_right_sum(network, &system, (test_split)(flow % SPLIT_COUNT), 1e-7, ""));
        test_system_free(&system);
    }
}

void fewer_points_than_ranks(const se2p_network *network)
{
    for (size_t count = 1; count <= 2; count++) {
        test_system system = test_uniform(FLOW_WALL, BOX, count, count);
        se2p_plan_destroy(expect_right_sum(network, &system, SPLIT_IN_TURN, 1e-10, ""));
        test_system_free(&system);
    }
    se2p_plan *plan = NULL;
    double u[3] = {7, 7, 7};
    EXPECT_OK(se2p_plan_create_on_network(&plan, network, 2, BOX, 1e-6));
    EXPECT_OK(se2p_plan_set_points(plan, 0, NULL));
    EXPECT_OK(se2p_plan_apply(plan, NULL, NULL));
    EXPECT_OK(se2p_plan_set_sources_and_targets(plan, 0, NULL, 1, BOX));
    EXPECT_OK(se2p_plan_apply(plan, NULL, u));
    EXPECT(u[0] == 0 && u[1] == 0 && u[2] == 0, "no sources give a flow");
    se2p_plan_destroy(plan);
}

/* Wider than half the cell, and than the whole. */
void wide_cut_off(const se2p_network *network)
{
    test_system system = test_uniform(FLOW_MIXED, BOX, 120, 1);
    se2p_plan_destroy(expect_right_sum(network, &system, SPLIT_SCATTERED, 1e-8, "rc=0.7"));
    test_add_targets(&system, 50, 2);
    se2p_plan_destroy(expect_right_sum(network, &system, SPLIT_IN_TURN, 1e-8, "rc=1.5"));
    test_system_free(&system);
}

void more_ranks_than_rows(const se2p_network *network)
{
    test_system system = test_uniform(FLOW_PERIODIC, (double[]){1, 1, 1}, 60, 1);
    se2p_plan *plan = expect_right_sum(network, &system, SPLIT_SCATTERED, 1e-3, "rc=3");
    EXPECT(test_quantity(plan, "grid") < 5 && test_quantity(plan, "grid_y") < 5,
           "the grid is %g by %g", test_quantity(plan, "grid"), test_quantity(plan, "grid_y"));
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

void levels(const se2p_network *network)
{
    static const test_flow flows[] = {FLOW_STOKESLET, FLOW_WALL, FLOW_PERIODIC, FLOW_STRESSLET};
    const test_flow flow = flows[network->size % 4];
    test_system system = test_ball(flow, 9000, 0.01);
    if (flow == FLOW_STRESSLET) {
        test_add_targets(&system, 8000, 1);
        for (size_t i = 0; i < 3 * system.is.target_count; i++)
            system.targets[i] = system.x[i] + 1e-4;
    }
    se2p_plan *plan = expect_right_sum(network, &system, SPLIT_SCATTERED, 1e-6, "");
    EXPECT(test_quantity(plan, "levels") >= 2, "%s has one level", system.name);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* They move a little, then far, and change ranks each time. The skew changes with them. */
void moving_points(const se2p_network *network)
{
    test_system system = test_uniform(FLOW_WALL, BOX, 400, 1);
    se2p_plan *plan =
        expect_right_sum(network, &system, SPLIT_IN_TURN, 1e-7, "applies=50 store_near=yes");
    for (test_split split = 0; split < SPLIT_COUNT; split++) {
        for (size_t i = 0; i < 3 * system.is.source_count; i++)
            system.x[i] += i % 3 < 2 ? system.f[i] * (split < 2 ? 1e-3 : 0.4) : 0;
        if (split % 2)
            EXPECT_OK(se2p_plan_set_number(plan, "skew", system.is.skew += 0.2));
        test_part part = test_part_of(network, &system.is, split);
        EXPECT_OK(test_set_part(plan, &part));
        EXPECT_OK(se2p_plan_apply(plan, part.f, part.f));
        test_expect_promise(&part, part.f, 1e-7, "moved points");
        test_part_free(&part);
    }
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* More than go through the stages together. One is so small that it must be rescaled. */
void many_arrays(const se2p_network *network)
{
    enum { ARRAYS = 11, COUNT = 50 };
    test_system system = test_uniform(FLOW_STOKESLET, BOX, COUNT, 1);
    test_system forces = test_uniform(FLOW_STOKESLET, BOX, (size_t)ARRAYS * COUNT, 2);
    se2p_plan *plan = expect_right_sum(network, &system, SPLIT_ODD_RANKS, 1e-9, "");
    test_part part = test_part_of(network, &system.is, SPLIT_ODD_RANKS);
    const size_t size = 3 * part.is.source_count;
    double *f = test_doubles(ARRAYS * size), *u = test_doubles(ARRAYS * size);
    for (size_t i = 0; i < (size_t)3 * ARRAYS * COUNT; i++)
        forces.f[i] *= i / 3 / COUNT == 4 ? 1e-200 : 1;
    for (size_t array = 0; array < ARRAYS; array++) {
        double *own = test_source_rows(&part, 3, forces.f + array * 3 * COUNT);
        memcpy(f + array * size, own, size * sizeof *f);
        free(own);
    }
    EXPECT_OK(se2p_plan_apply_many(plan, ARRAYS, f, u));
    for (size_t array = 0; array < ARRAYS; array++) {
        system.is.strengths = forces.f + array * 3 * COUNT;
        test_expect_promise(&part, u + array * size, 1e-9, "one of many arrays");
    }
    free(f);
    free(u);
    test_part_free(&part);
    se2p_plan_destroy(plan);
    test_system_free(&forces);
    test_system_free(&system);
}
