/* The square root and the drift of a shared plan. tests/brownian holds those of one process to
 * dense matrices, so here they give the expected values. */
#include "tests/ranks/scenes.h"

#include <math.h>
#include <stdlib.h>

typedef se2p_status thermal_call(se2p_plan *plan, const double *w, double *u);

static void expect_as_alone(const test_part *part, thermal_call *call, double tol,
                            const char *options, double within)
{
    se2p_plan *alone = NULL;
    const size_t size = test_result_size(part->whole);
    double *found = test_collect(part, part->u), *expected = test_doubles(size), error = 0,
           norm = 0;
    if (part->network->rank == 0) {
        EXPECT_OK(test_create_plan(part->whole, tol, "threads=1", &alone));
        EXPECT_OK(test_set_options(alone, options));
        EXPECT_OK(test_set_points(alone, part->whole));
        EXPECT_OK(call(alone, part->whole->strengths, expected));
        for (size_t i = 0; i < size; i++) {
            error = hypot(error, found[i] - expected[i]);
            norm = hypot(norm, expected[i]);
        }
        EXPECT(error <= within * norm, "%d ranks differ from one by %g", part->network->size,
               error / norm);
    }
    se2p_plan_destroy(alone);
    free(found);
    free(expected);
}

/* Without a wall the mean is projected out; in the channel some spheres dip into the walls. */
void root_and_drift(const se2p_network *network)
{
    const double tol = 1e-8;
    for (int walls = 0; walls < 2; walls++) {
        test_system system =
            test_uniform(walls ? FLOW_WALL : FLOW_STOKESLET, (double[]){1, 1.3, 0.8}, 24, 3);
        test_make_spheres(&system, 0.05);
        for (size_t n = 0; n < system.is.source_count; n++)
            system.radii[n] += 0.002 * (double)n;
        if (walls)
            test_add_ceiling(&system, 0.81, false);
        test_part part = test_part_of(network, &system.is, walls ? SPLIT_ODD_RANKS : SPLIT_IN_TURN);
        se2p_plan *plan = NULL;
        EXPECT_OK(test_create_shared_plan(&part, tol, "", &plan));
        EXPECT_OK(test_set_part(plan, &part));
        const double first = part.f[0];
        part.f[0] = network->rank == (network->size > 1) ? NAN : first;
        test_expect_failure(network, se2p_plan_apply_sqrt(plan, part.f, part.u),
                            SE2P_ERROR_ARGUMENT, "not finite");
        part.f[0] = first;
        EXPECT_OK(se2p_plan_apply_sqrt(plan, part.f, part.u));
        expect_as_alone(&part, se2p_plan_apply_sqrt, tol / 100, "", 2 * tol);
        /* The second drift finds its twin made. A sample depends on its step, and so on tol. It is
         * a derivative of the sum, whose error is larger by the grid's wave number, so both plans
         * get a finer grid than tol asks for. */
        const char *const finer = "bandwidth=30 support=16 upsampling=1.5";
        EXPECT_OK(test_set_options(plan, finer));
        EXPECT_OK(test_set_part(plan, &part));
        for (int again = 0; again < 2; again++)
            EXPECT_OK(se2p_plan_drift(plan, part.f, part.u));
        expect_as_alone(&part, se2p_plan_drift, tol, finer, 100 * tol);
        se2p_plan_destroy(plan);
        test_part_free(&part);
        test_system_free(&system);
    }
}
