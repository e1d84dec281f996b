/* A plan that is given new points, or applied many times. */
#include "tests/library/checks.h"
#include "tests/support/random.h"

static const double TOL = 1e-10;

/* Either may use other parameters than the other, so they agree to their two errors. */
static void expect_as_fresh(se2p_plan *plan, const test_system *system, const variant *run,
                            int step)
{
    ASSERT_OK(test_set_points(plan, &system->is));
    double *fresh = test_doubles(test_result_size(&system->is));
    ASSERT_OK(test_solve(&system->is, TOL, run->method, fresh));
    const double difference = plan_error(plan, system, fresh),
                 error = plan_error(plan, system, NULL);
    cr_expect(difference <= 2 * TOL && error <= TOL,
              "%s, %s, step %d: %.2g from a fresh plan, %.2g from the reference", system->name,
              run->method, step, difference, error);
    free(fresh);
}

Test(reuse, new_points_equal_a_fresh_plan)
{
    const struct {
        size_t sources, targets;
        double height;
    } steps[] = {{60, 0, 1}, {200, 0, 1},   {30, 0, 3},   {30, 0, 0},
                 {0, 0, 1},  {60, 90, 0.2}, {60, 0, 0.2}, {60, 0, 1}};
    for (int i = 0; i < ALL_VARIANTS + (test_quick() ? 0 : VARIANT_COUNT); i++) {
        const variant *run = &variants[i % ALL_VARIANTS];
        se2p_plan *plan = NULL;
        for (size_t step = 0; step < LENGTH(steps); step++) {
            test_system system = test_uniform(run->flow, CUBE, steps[step].sources, step);
            for (size_t n = 0; n < steps[step].sources; n++)
                system.x[3 * n + 2] *= steps[step].height;
            if (steps[step].targets > 0)
                test_add_targets(&system, steps[step].targets, step);
            if (!plan)
                plan = ready_plan(&system, TOL, "%s %s", run->method,
                                  i < ALL_VARIANTS ? "store_near=yes store_windows=yes" : "");
            expect_as_fresh(plan, &system, run, (int)step);
            test_system_free(&system);
        }
        se2p_plan_destroy(plan);
    }
}

/* Moves every point by `length`, each in its own fixed direction, some across the cell's sides. */
static void drift(test_system *system, double length)
{
    gsl_rng *random = test_random(1);
    const size_t sources = system->is.source_count;
    for (size_t n = 0; n < sources + (system->targets ? system->is.target_count : 0); n++) {
        double direction[3],
            *x = n < sources ? system->x + 3 * n : system->targets + 3 * (n - sources);
        test_direction(random, direction);
        for (int axis = 0; axis < 3; axis++)
            x[axis] += length * direction[axis];
    }
    gsl_rng_free(random);
}

Test(reuse, the_stored_pattern_is_rebuilt_only_when_a_point_has_moved_too_far)
{
    const double margin = 0.05;
    for (int i = 0; i < ALL_VARIANTS + (test_quick() ? 0 : VARIANT_COUNT); i++) {
        const variant *run = &variants[i % ALL_VARIANTS];
        test_system system = test_uniform(run->flow, CUBE, 120, 2);
        if (i >= ALL_VARIANTS)
            test_add_targets(&system, 70, 2);
        system.is.wall = -0.125;
        for (size_t n = 0; n < 20; n++)
            system.x[3 * n + n % 2] = n % 4 < 2 ? 1e-3 : 1 - 1e-3;
        se2p_plan *plan =
            ready_plan(&system, TOL, "%s store_near=yes rc=0.45 margin=%g", run->method, margin);
        const double builds = quantity(plan, "pattern_builds");
        cr_expect(builds > 0 && quantity(plan, "margin") == margin);
        /* Two points may each go half the margin before a pair can be missing. */
        for (int step = 1; step <= 2; step++) {
            drift(&system, 0.2 * margin);
            expect_as_fresh(plan, &system, run, step);
            cr_expect(quantity(plan, "pattern_builds") == builds, "%s, %s: rebuilt at step %d",
                      test_flow_names[run->flow], run->method, step);
        }
        drift(&system, margin);
        expect_as_fresh(plan, &system, run, 3);
        cr_expect(quantity(plan, "pattern_builds") > builds);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* Some rise out of the wall, and some sink into it. */
Test(reuse, a_stored_matrix_follows_moving_spheres)
{
    for (const setting *in = settings + FIRST_SPHERES; in < settings + SETTING_COUNT; in++) {
        test_system system = system_in(*in, CUBE, 60, 7);
        se2p_plan *plan = ready_plan(&system, TOL, "store_near=yes margin=0.03");
        for (int step = 1; step <= 3; step++) {
            drift(&system, 0.002 * step * step);
            expect_as_fresh(plan, &system, &variants[0], step);
        }
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* The grid still fits, but what was chosen for no height at all may not. */
Test(reuse, a_flat_layer_may_gain_height)
{
    for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
        test_system system = test_uniform(run->flow, CUBE, 4, 6);
        for (size_t n = 0; n < 4; n++)
            system.x[3 * n + 2] = 0.5;
        se2p_plan *plan = ready_plan(&system, TOL, "%s store_near=yes margin=0.03", run->method);
        for (int step = 1; step <= 3; step++) {
            drift(&system, 0.01 * step * step);
            expect_as_fresh(plan, &system, run, step);
        }
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* A solver may wrap its points back into the cell at any step. */
Test(reuse, moving_points_may_be_wrapped)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 200, 3);
    se2p_plan *plan = ready_plan(&system, TOL, "store_near=yes margin=0.04");
    for (int step = 0; step < 8; step++) {
        drift(&system, 0.007);
        for (size_t i = 0; i < 600 && step % 2 == 1; i++)
            system.x[i] -= i % 3 < 2 ? floor(system.x[i]) : 0;
        expect_as_fresh(plan, &system, &variants[0], step);
    }
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

enum { ARRAYS = 11, ROWS = 40, ALL_ROWS = ARRAYS * ROWS };

/* The system has ALL_ROWS sources, whose strengths become the arrays. It is released. */
static void expect_many_as_single(test_system system, const char *method, const char *options)
{
    enum { TARGETS = 25 };
    system.is.source_count = ROWS;
    test_add_targets(&system, TARGETS, 4);
    const size_t strengths = system.width * ROWS, size = test_result_size(&system.is);
    for (size_t i = 0; i < strengths; i++)
        system.f[strengths + i] *= 1e-100; /* each array has a promise of its own */
    se2p_plan *plan = ready_plan(&system, TOL, "%s applies=%d %s", method, ARRAYS, options);
    double *single = test_doubles(ARRAYS * size);
    for (size_t a = 0; a < ARRAYS; a++)
        ASSERT_OK(se2p_plan_apply(plan, system.f + a * strengths, single + a * size));
    for (size_t count = 0; count <= ARRAYS; count += test_quick() ? 5 : 1) {
        double *u = test_doubles(count * size + 1);
        ASSERT_OK(se2p_plan_apply_many(plan, count, system.f, u));
        cr_expect(u[count * size] == 0);
        for (size_t a = 0; a < count; a++) {
            system.is.strengths = system.f + a * strengths;
            const double difference = test_error(&system.is, u + a * size, single + a * size);
            cr_expect(difference <= 1e-14, "%s, %s, array %zu of %zu: %.2g", system.name, options,
                      a, count, difference);
            if (count == 3)
                cr_expect(test_reference_error(&system.is, u + a * size, TARGETS) <= TOL);
        }
        free(u);
    }
    free(single);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

static const char STORED[] = "store_near=yes store_windows=yes";
static const char NOT_STORED[] = "store_near=no store_windows=no";

Test(reuse, apply_many_equals_single_applies)
{
    for (const variant *run = variants; run < variants + ALL_VARIANTS; run++) {
        expect_many_as_single(test_uniform(run->flow, CUBE, ALL_ROWS, 4), run->method, NOT_STORED);
        if (!run->paper)
            expect_many_as_single(test_uniform(run->flow, CUBE, ALL_ROWS, 4), run->method, STORED);
    }
}

Test(reuse, apply_many_equals_single_applies_for_spheres_channels_and_skews)
{
    for (size_t s = 0; s < SETTING_COUNT; s++)
        for (size_t stored = 0; stored < 2; stored++)
            if (stored == s % 2 || (s >= FIRST_SPHERES && !test_quick()))
                expect_many_as_single(system_in(settings[s], CUBE, ALL_ROWS, 4), "",
                                      stored ? STORED : NOT_STORED);
}

Test(reuse, the_plan_keeps_its_own_copy_of_the_points)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 50, 5);
    double *exact = test_reference(&system.is, NULL);
    se2p_plan *plan = ready_plan(&system, TOL, "threads=1");
    memset(system.x, 0, 150 * sizeof *system.x);
    cr_expect(plan_error(plan, &system, exact) <= TOL);
    free(exact);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
