/* Skewed cells, and a skew that changes as the points move. */
#include "tests/library/checks.h"

static const double TOL = 1e-10, BOX[3] = {1, 1.25, 0.75};
enum { COUNT = 50 };

static double *solved(const test_system *system)
{
    double *u = test_doubles(test_result_size(&system->is));
    ASSERT_OK(test_solve(&system->is, TOL, "threads=1", u));
    return u;
}

Test(skew, whole_periods_of_it_change_nothing)
{
    const double periods[] = {1, -3, 0x1p30};
    for (size_t s = 0; s < SETTING_COUNT; s++) {
        test_system system = system_in(settings[s], BOX, COUNT, 1);
        double *u = solved(&system);
        for (size_t i = 0; i < (test_quick() ? 1 : LENGTH(periods)); i++) {
            test_add_skew(&system, settings[s].skew + periods[i]);
            double *v = solved(&system);
            const double difference = test_error(&system.is, v, u);
            cr_expect(difference <= 2 * TOL, "%s, %g periods: %.2g", system.name, periods[i],
                      difference);
            free(v);
        }
        free(u);
        test_system_free(&system);
    }
}

/* The grid has a single mode in y, which the twist takes far out of the band for every other row.
 */
Test(skew, a_long_cell_between_walls)
{
    for (int in = 0; in < 2; in++) {
        test_system system = test_uniform(FLOW_WALL, (const double[3]){200, 1, 200}, 2, 6);
        memcpy(system.x, (double[]){0, 0, 20, 7, 0, 180}, 6 * sizeof *system.x);
        system.is.wall = 0;
        system.is.has_ceiling = in;
        system.is.ceiling = 200;
        system.is.skew = 100;
        se2p_plan *plan = ready_plan(&system, 1e-9, "threads=1");
        cr_expect(plan_error(plan, &system, NULL) <= 1e-9, "%d walls", 1 + in);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* Lees and Edwards: the points follow the shear, and those that leave through the side y = Ly come
 * back displaced by the skew. */
static void shear(test_system *system, double change, bool wrap)
{
    test_add_skew(system, system->is.skew + change);
    for (double *x = system->x; x < system->x + 3 * system->is.source_count; x += 3) {
        x[0] += change * x[1] / BOX[1];
        x[1] += 0.004;
        const double rows = wrap ? floor(x[1] / BOX[1]) : 0;
        x[0] -= rows * system->is.skew;
        x[1] -= rows * BOX[1];
    }
}

/* The skew passes 0 and half a period, in steps within the margin and beyond it. */
static void expect_steps_as_fresh(setting in, const char *options)
{
    const double changes[] = {0.005, 0.005, 0.485, 0.006, 0.006, -2.3};
    in.skew = -0.005;
    test_system system = system_in(in, BOX, COUNT, 2);
    for (size_t n = 0; n < 10; n++)
        system.x[3 * n + 1] = BOX[1] - 0.002 * (double)n;
    se2p_plan *plan = ready_plan(&system, TOL, "threads=1 %s", options);
    for (size_t step = 0; step < LENGTH(changes); step++) {
        shear(&system, changes[step], step % 2);
        ASSERT_OK(se2p_plan_set_number(plan, "skew", system.is.skew));
        ASSERT_OK(test_set_points(plan, &system.is));
        double *fresh = solved(&system);
        const double difference = plan_error(plan, &system, fresh);
        cr_expect(difference <= 2 * TOL, "%s, %s, step %zu: %.2g from a fresh plan", system.name,
                  options, step, difference);
        free(fresh);
    }
    cr_expect(plan_error(plan, &system, NULL) <= TOL, "%s, %s", system.name, options);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(skew, lees_edwards_steps_equal_a_fresh_plan)
{
    const char *const options[] = {"store_near=yes store_windows=yes margin=0.05",
                                   "store_near=no store_windows=no", "store_near=yes margin=0"};
    for (size_t s = 0; s < SETTING_COUNT; s++)
        for (size_t i = 0; i < LENGTH(options); i++)
            if (!test_quick() || i == s % LENGTH(options))
                expect_steps_as_fresh(settings[s], options[i]);
}

/* The images move though no point does, so a stored pattern must notice. */
Test(skew, it_may_change_under_points_that_stay)
{
    test_system system = system_in((setting){POINTS, false, OPEN, 0.1}, BOX, COUNT, 3);
    se2p_plan *plan = ready_plan(&system, TOL, "store_near=yes rc=0.4 margin=0.05");
    const double builds = quantity(plan, "pattern_builds"), skews[] = {0.101, 0.4};
    for (size_t i = 0; i < LENGTH(skews); i++) {
        double u[3 * COUNT];
        test_add_skew(&system, skews[i]);
        ASSERT_OK(se2p_plan_set_number(plan, "skew", skews[i]));
        cr_expect(se2p_plan_apply(plan, system.f, u) == SE2P_ERROR_STATE &&
                  strstr(se2p_last_error(), "skew"));
        ASSERT_OK(test_set_points(plan, &system.is));
        cr_expect(plan_error(plan, &system, NULL) <= TOL, "skew %g", skews[i]);
        cr_expect(quantity(plan, "pattern_builds") == builds + (double)i, "skew %g", skews[i]);
    }
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(skew, long_cells)
{
    for (size_t s = 0; s < SETTING_COUNT; s += test_quick() ? 5 : 1) {
        const double box[3] = {s % 2 ? 20 : 1, s % 2 ? 1 : 20, 2};
        test_system system = system_in(settings[s], box, 20, 4);
        test_add_skew(&system, 0.43 * box[0]);
        expect_promise(&system, s % 2 ? "20 x 1" : "1 x 20");
        test_system_free(&system);
    }
}

/* Points that span over two periods in y cannot all stay where they are. A force of 1 gives its
 * neighbour the velocity 1 / r, so a rounding of x by 1e-17 changes that by 1e-9 of itself. */
Test(skew, warns_if_the_edge_rounds_a_close_pair)
{
    for (int close = 0; close < 2; close++) {
        const double x[] = {1e-3, 3.1, 0, 1e-3 + (close ? 1e-8 : 0.1), 3.1, 0, 0.3, 0, 0.2};
        const double f[] = {0, 0, 1, 0, 0, 1, 0, 0, 1};
        double u[9];
        se2p_plan *plan = NULL;
        ASSERT_OK(se2p_plan_create(&plan, 2, (double[]){1, 1}, 1e-12));
        ASSERT_OK(se2p_plan_set_number(plan, "skew", 0.13));
        ASSERT_OK(se2p_plan_set_points(plan, 3, x));
        ASSERT_OK(se2p_plan_apply(plan, f, u));
        cr_expect_eq(se2p_plan_warning(plan) != NULL, close);
        se2p_plan_destroy(plan);
    }
}
