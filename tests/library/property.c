/* The promise on the first random cases, but for the large ones. `make check-long` runs them all.
 */
#include "tests/library/checks.h"
#include "tests/library/run_case.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

/* Takes every second one of `count` cases, so that two tests can share them and run side by side.
 */
static void expect_cases(unsigned long first, unsigned long count)
{
    for (unsigned long number = first; number < first + count - first % 2; number += 2) {
        test_case drawn = test_draw_case(number);
        if (drawn.system.is.source_count < 2000) {
            const test_outcome outcome = test_run_given_case(&drawn, number);
            cr_expect(outcome.verdict <= VERDICT_ROUNDING_WARNED,
                      "%s (rerun it with tests/library/random-cases %lu)", outcome.row, number);
        }
        test_system_free(&drawn.system);
    }
}

Test(property, even_random_cases_keep_the_promise)
{
    expect_cases(0, test_quick() ? 30 : 400);
}

Test(property, odd_random_cases_keep_the_promise)
{
    expect_cases(1, test_quick() ? 30 : 400);
}

Test(property, random_spheres_channels_and_skews_keep_the_promise)
{
    expect_cases(TEST_FIRST_EXTENDED_CASE + 1, test_quick() ? 20 : 100);
}

/* Gives every source that force, asserts the promise, and releases the system. */
static void expect_equal_forces(test_case *hard, const double force[3])
{
    for (size_t n = 0; n < hard->system.is.source_count; n++)
        memcpy(hard->system.f + 3 * n, force, 3 * sizeof *force);
    const test_outcome outcome = test_run_given_case(hard, 0);
    cr_expect(outcome.verdict == VERDICT_KEPT, "%s", outcome.row);
    test_system_free(&hard->system);
}

/* Whether the series of a steep near polynomial ends in noise is a matter of chance for each
 * bandwidth. */
Test(property, wall_gradients_keep_their_digits_at_every_bandwidth)
{
    test_case drawn = test_draw_case(19);
    for (int bandwidth = 48; bandwidth <= 56; bandwidth++) {
        se2p_plan *plan = ready_plan(&drawn.system, 1e-13,
                                     "rc=2.5 bandwidth=%d upsampling=1.5 support=22", bandwidth);
        const double error = plan_error(plan, &drawn.system, NULL);
        cr_expect(error < 1e-13, "bandwidth %d: %.2g", bandwidth, error);
        se2p_plan_destroy(plan);
    }
    test_system_free(&drawn.system);
}

static void expect_case_kept(unsigned long number)
{
    const test_outcome outcome = test_run_case(number);
    cr_expect(outcome.verdict == VERDICT_KEPT, "%s", outcome.row);
}

/* A cluster whose innermost patch is farther from the wall than its own cut-off, but not than its
 * parent's. */
Test(property, a_patch_allows_for_images_beyond_its_own_cut_off)
{
    expect_case_kept(1011043);
}

/* Equal stresslets, seen from where their flow has died away. */
Test(property, a_tight_clump_lies_whole_in_the_shell_at_the_cut_off)
{
    expect_case_kept(2004858);
}

/* With this cut-off, one of fourteen targets lies just in the shell of a heap's image. */
Test(property, one_target_may_lie_in_the_shell_of_a_clump)
{
    test_case drawn = test_draw_case(7005034);
    double *u = test_doubles(test_result_size(&drawn.system.is));
    se2p_plan *plan = NULL;
    ASSERT_OK(test_solve_case(&drawn, "rc=1.45493", &plan, u));
    const test_outcome outcome = test_judge_case(&drawn, 7005034, plan, u);
    cr_expect(outcome.verdict == VERDICT_KEPT, "%s", outcome.row);
    se2p_plan_destroy(plan);
    free(u);
    test_system_free(&drawn.system);
}

/* The wall is 4000 radii from z = 0, and the ceiling three times as far. */
Test(property, a_sphere_that_dips_into_a_distant_wall_keeps_its_digits)
{
    expect_case_kept(7000139);
}

/* Two gradients in a narrow channel, far from the nine sources, at 3e-13. */
Test(property, rounding_on_the_grid_brings_a_warning)
{
    const test_outcome outcome = test_run_case(7003805);
    cr_expect(strstr(outcome.row, "rounding may miss"), "%s", outcome.row);
}

/* Gradients in channels at 1e-13, where the heights multiply that noise. */
Test(property, rounding_of_an_image_on_the_grid_never_misses_silently)
{
    static const unsigned long cases[] = {10016872, 10017128, 10030856};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        const test_outcome outcome = test_run_case(cases[i]);
        cr_expect(outcome.verdict == VERDICT_KEPT || strstr(outcome.row, "rounding may miss"), "%s",
                  outcome.row);
    }
}

/* Targets on copies of sources that lie 1e-4 H from a wall. Crossing the skewed edge moves them by
 * a rounding against those sources' images, whose vorticity cancels only straight above them. */
Test(property, rounding_across_a_skewed_edge_beside_a_wall_brings_a_warning)
{
    const test_outcome outcome = test_run_case(9000035);
    cr_expect(strstr(outcome.row, "rounding may miss"), "%s", outcome.row);
}

/* Their errors are all in phase. */
Test(property, nine_equal_forces_on_a_line)
{
    const double box[3] = {2.5828861675655522e-8, 1.403698778880461e-8, 0};
    test_case hard = {test_uniform(FLOW_STOKESLET, box, 9, 0),
                      "prolate",
                      7.494008115262135e-5,
                      1,
                      1,
                      "line",
                      "equal",
                      "sources",
                      false};
    for (size_t n = 0; n < 9; n++)
        memcpy(hard.system.x + 3 * n,
               (const double[3]){1.1678470127738019e-8 + box[0] * (double)n / 9,
                                 9.5855995723344566e-11, 1.4021771749554441e-8},
               3 * sizeof(double));
    expect_equal_forces(
        &hard, (const double[3]){0.78152998071163893, -0.25070257484912872, -0.24257537769153714});
}

Test(property, a_flat_lattice_on_a_wall_seen_from_far_above)
{
    enum { TARGETS = 41 };
    const double layer = 0.00023539201042811409 / 2;
    test_case hard = {test_uniform(FLOW_WALL, (const double[3]){1, 1, 1}, 48, 0),
                      "prolate",
                      2.2059390161397498e-6,
                      1,
                      100,
                      "lattice",
                      "equal",
                      "far",
                      false};
    hard.system.is.wall = -1e-4;
    for (size_t n = 0; n < 48; n++)
        memcpy(hard.system.x + 3 * n,
               (const double[3]){(double)(n & 3) / 4, (double)(n >> 2 & 3) / 4,
                                 (double)(n >> 4) * layer},
               3 * sizeof(double));
    test_add_targets(&hard.system, TARGETS, 0);
    for (size_t m = 0; m < TARGETS; m++)
        hard.system.targets[3 * m + 2] = pow(1e6, hard.system.targets[3 * m + 2]);
    expect_equal_forces(&hard, (const double[3]){1.1959379240006641e-133, -3.8813252480983854e-133,
                                                 2.0826896718803892e-133});
}
