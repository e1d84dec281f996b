/* The identities, for the library. */
#include "tests/support/identities.h"

#include "tests/library/checks.h"
#include "tests/support/known.h"

static double *solve(const test_solver *solver, const reference_system *system)
{
    double *u = test_doubles(test_result_size(system));
    ASSERT_OK(test_solve(system, solver->tol, solver->name, u));
    return u;
}

static const test_solver prolate = {solve, "method=prolate", 1e-12};
static const test_solver paper = {solve, "method=paper", 1e-11};

Test(identities, symmetries)
{
    for (test_flow flow = 0; flow < FLOW_COUNT; flow++)
        test_symmetries(&prolate, flow);
    test_symmetries(&paper, FLOW_STOKESLET);
    test_symmetries(&paper, FLOW_PERIODIC);
}

Test(identities, mean_flows)
{
    for (test_flow flow = 0; flow < FLOW_COUNT; flow++)
        test_mean_flow(&prolate, flow);
    test_mean_flow(&paper, FLOW_STOKESLET);
    test_mean_flow(&paper, FLOW_PERIODIC);
}

Test(identities, divergence_and_curl)
{
    for (test_flow flow = FLOW_MIXED; flow < FLOW_COUNT; flow++)
        test_divergence_and_curl(&prolate, flow);
}

Test(identities, known_pressures_and_gradients)
{
    test_known_derivatives(&prolate);
}

Test(identities, known_spheres)
{
    test_known_spheres(&prolate);
}

Test(identities, known_channels)
{
    test_known_channels(&prolate);
}

Test(identities, known_skews)
{
    test_known_skews(&prolate);
}

Test(identities, outside_a_layer)
{
    for (int i = 0; i < 2; i++) {
        test_jump_across_layer(i == 0 ? &prolate : &paper);
        test_unscreened_sum(i == 0 ? &prolate : &paper);
    }
}

Test(identities, no_slip_on_the_wall)
{
    for (reference_kernel kernel = 0; kernel <= REFERENCE_STRESSLET; kernel++)
        test_no_slip(&prolate, kernel);
    test_lone_force_near_wall(&prolate);
}

Test(identities, double_layer_inside_and_outside_a_sphere)
{
    test_double_layer(&prolate);
}
