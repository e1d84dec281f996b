/* The identities, for the double sum. */
#include "tests/support/identities.h"

#include "tests/support/known.h"
#include "tests/support/measure.h"

#include <criterion/criterion.h>

static double *solve(const test_solver *solver, const reference_system *system)
{
    (void)solver;
    return test_reference(system, NULL);
}

static const test_solver direct = {solve, "reference", 2e-15};

Test(identities, symmetries)
{
    for (test_flow flow = FLOW_MIXED; flow < FLOW_COUNT; flow++)
        test_symmetries(&direct, flow);
}

Test(identities, mean_flows)
{
    for (test_flow flow = 0; flow < FLOW_COUNT; flow++)
        test_mean_flow(&direct, flow);
    test_jump_across_layer(&direct);
}

Test(identities, unscreened_sum)
{
    test_unscreened_sum(&direct);
}

Test(identities, divergence_and_curl)
{
    for (test_flow flow = FLOW_MIXED; flow < FLOW_COUNT; flow++)
        test_divergence_and_curl(&direct, flow);
}

Test(identities, known_pressures_and_gradients)
{
    test_known_derivatives(&direct);
}

Test(identities, known_spheres_channels_and_skews)
{
    test_known_spheres(&direct);
    test_known_channels(&direct);
    test_known_skews(&direct);
}

Test(identities, wall)
{
    for (reference_kernel kernel = 0; kernel <= REFERENCE_STRESSLET; kernel++)
        test_no_slip(&direct, kernel);
    test_lone_force_near_wall(&direct);
}

Test(identities, double_layer)
{
    test_double_layer(&direct);
}
