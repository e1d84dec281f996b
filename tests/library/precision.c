/* Floats inside a sum: that they are used, that they stay within their share of the tolerance, and
 * that they keep away from what they cannot hold. */
#include "tests/library/checks.h"
#include "tests/library/settings.h"

static const char *const ISAS[] = {"auto", "portable", "scalar"};

static bool has_floats(const se2p_plan *plan)
{
    return quantity(plan, "float_distance") < quantity(plan, "rc");
}

/* The same parameters in both precisions leave only what floats change. */
static double effect_of_floats(const test_system *system, double tol, const char *isa,
                               double *distance, double *gridding)
{
    se2p_plan *chosen = ready_plan(system, tol, "threads=1 precision=double isa=%s", isa);
    se2p_plan *plan =
        ready_plan(system, tol,
                   "threads=1 precision=double isa=%s rc=%.17g grid=%g support=%g bandwidth=%.17g",
                   isa, quantity(chosen, "rc"), quantity(chosen, "grid"),
                   quantity(chosen, "support"), quantity(chosen, "bandwidth"));
    cr_expect(!has_floats(plan) && quantity(plan, "float_gridding") == 0);
    double *in_doubles = applied(plan, system);
    ASSERT_OK(se2p_plan_set_text(plan, "precision", "mixed"));
    const double difference = plan_error(plan, system, in_doubles);
    *distance = quantity(plan, "float_distance") / quantity(plan, "rc");
    *gridding = quantity(plan, "float_gridding");
    free(in_doubles);
    se2p_plan_destroy(plan);
    se2p_plan_destroy(chosen);
    return difference;
}

/* Each way may spend 0.2 tol on its radial functions, and their errors are independent. */
Test(precision, floats_change_a_sum_by_a_small_share_of_the_tolerance)
{
    static const double tolerances[] = {1e-3, 1e-6, 1e-9, 1e-12};
    double gridded = 0;
    for (size_t run = 0; run < 4 * ENCLOSURES * (test_quick() ? 1 : 3); run++) {
        const setting in = {run % 4 < 2 ? POINTS : EQUAL_SPHERES, run % 2,
                            (enclosure)(run / 4 % ENCLOSURES), run % 3 ? 0 : 0.3};
        const double tol = tolerances[(run + run / 4) % LENGTH(tolerances)];
        test_system system = system_in(in, (double[]){1, 1.2, 0.8}, 400, run);
        double distance = 0, gridding = 0;
        const double effect =
            effect_of_floats(&system, tol, ISAS[run % LENGTH(ISAS)], &distance, &gridding);
        cr_expect(effect < 0.3 * tol, "%s at %g: %.2g", system.name, tol, effect);
        if (in.are == POINTS && !in.whole)
            cr_expect(effect > 0 && distance < 1, "%s at %g", system.name, tol);
        cr_expect(gridding == 0 || (tol == 1e-3 && !in.whole), "%s at %g", system.name, tol);
        gridded += gridding;
        test_system_free(&system);
    }
    cr_expect(gridded > 0);
}

/* The flow of f + g, against the sum of the two flows. */
static double nonlinearity(const test_system *f, const char *options)
{
    const size_t count = f->is.source_count;
    test_system g = test_uniform(FLOW_STOKESLET, CUBE, count, 99);
    se2p_plan *plan = ready_plan(f, 1e-3, "%s", options);
    double *sum = applied(plan, f), *second = applied(plan, &g);
    for (size_t i = 0; i < 3 * count; i++) {
        sum[i] += second[i];
        g.f[i] += f->f[i];
    }
    ASSERT_OK(se2p_plan_apply(plan, g.f, second));
    const double error = test_error(&f->is, second, sum);
    free(sum);
    free(second);
    se2p_plan_destroy(plan);
    test_system_free(&g);
    return error;
}

Test(precision, an_apply_is_linear_to_the_rounding_of_its_numbers)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 1000, 1);
    const double by_default = nonlinearity(&system, "threads=1");
    cr_expect(by_default > 1e-10 && by_default < 1e-6, "%g", by_default);
    cr_expect(nonlinearity(&system, "precision=double") < 1e-14);
    cr_expect(nonlinearity(&system, "linear=yes") < 1e-14);
    cr_expect(nonlinearity(&system, "linear=yes precision=mixed") > 1e-10);
    test_make_spheres(&system, 0.01);
    cr_expect(nonlinearity(&system, "threads=1") < 1e-14);
    cr_expect(nonlinearity(&system, "precision=mixed") > 1e-10);
    test_system_free(&system);
}

/* A float could not tell these points apart, nor hold the cube of their inverse distance. */
Test(precision, close_pairs_stay_in_doubles)
{
    for (int digits = 3; digits <= 15; digits += 3) {
        test_system system = test_uniform(FLOW_STOKESLET, CUBE, 400, (unsigned long)digits);
        memcpy(system.x + 3, system.x, 3 * sizeof *system.x);
        system.x[3] += pow(10, -digits);
        se2p_plan *plan = ready_plan(&system, 1e-3, "threads=1");
        double *exact = test_reference(&system.is, NULL), *u = applied(plan, &system);
        cr_expect(has_floats(plan));
        /* The pair's own flow would hide any error in a norm. */
        for (size_t i = 0; i < 6; i++)
            cr_expect(fabs(u[i] - exact[i]) <
                          1e-2 * quantity(plan, "floor") + 1e-14 * fabs(exact[i]),
                      "1e-%d, number %zu", digits, i);
        free(exact);
        free(u);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* From sizes that are summed as they are, to sizes that are first rescaled. */
Test(precision, floats_hold_strengths_of_any_size)
{
    test_system system = test_uniform(FLOW_MIXED_WALL, CUBE, 300, 3);
    se2p_plan *plan = ready_plan(&system, 1e-4, "threads=1");
    cr_assert(has_floats(plan));
    double *u = applied(plan, &system), *f = test_doubles(300 * system.width);
    double *scaled = test_doubles(test_result_size(&system.is));
    for (int power = -150; power <= 150; power += abs(power) <= 30 ? 3 : 30) {
        for (size_t i = 0; i < 300 * system.width; i++)
            f[i] = test_is_normal(&system.is, i % system.width) ? system.f[i]
                                                                : ldexp(system.f[i], power);
        ASSERT_OK(se2p_plan_apply(plan, f, scaled));
        for (size_t i = 0; i < test_result_size(&system.is); i++)
            scaled[i] = ldexp(scaled[i], -power);
        cr_expect(test_error(&system.is, scaled, u) < 1e-14, "2^%d", power);
    }
    free(u);
    free(f);
    free(scaled);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* Only the product q n counts, so all of these are the same stresslets. One source has no n. */
Test(precision, stresslets_may_share_their_size_between_q_and_n_in_any_way)
{
    test_system system = test_uniform(FLOW_STRESSLET, CUBE, 200, 8);
    memset(system.f + 15, 0, 3 * sizeof *system.f);
    double *exact = test_reference(&system.is, NULL), given[18];
    memcpy(given, system.f, sizeof given);
    se2p_plan *plan = ready_plan(&system, 1e-9, "threads=1");
    for (int power = 1; power <= 1000; power *= power < 100 ? 2 : 3) {
        const int powers[] = {power, -power, -power, power, power, 0};
        for (size_t i = 0; i < LENGTH(given); i++)
            system.f[i] = ldexp(given[i], powers[i / 3]);
        cr_expect(plan_error(plan, &system, exact) < 1e-9, "2^%d", power);
    }
    free(exact);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* Equal terms round alike, so a node's sum of so many would lose a thousandth. */
Test(precision, a_tight_crowd_is_spread_in_doubles)
{
    enum { COUNT = 50000 };
    test_system crowd = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 4);
    test_system one = test_uniform(FLOW_STOKESLET, CUBE, 1, 4);
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++) {
        crowd.x[i] = one.x[i % 3];
        crowd.f[i] = one.f[i % 3] / COUNT;
    }
    test_add_targets(&crowd, 64, 5);
    test_add_targets(&one, 64, 5);
    double *exact = test_reference(&one.is, NULL);
    se2p_plan *plan = ready_plan(&crowd, 1e-4, "threads=1");
    cr_expect(quantity(plan, "float_gridding") == 0);
    cr_expect(plan_error(plan, &crowd, exact) < 1e-4);
    free(exact);
    se2p_plan_destroy(plan);
    test_system_free(&crowd);
    test_system_free(&one);
}

/* Pairs that were listed for floats come closer by up to the margin, which is here most of the
 * distance at which floats start. */
Test(precision, a_stored_pattern_allows_for_points_that_approach)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 1000, 6);
    se2p_plan *plan = ready_plan(&system, 1e-4, "threads=1 rc=0.4 store_near=yes margin=0.04");
    cr_assert(quantity(plan, "float_distance") < 0.06);
    for (size_t i = 0; i < 3000; i++)
        system.x[i] += i % 3 == 2 ? 0 : 0.014 * system.f[i];
    ASSERT_OK(test_set_points(plan, &system.is));
    cr_expect(quantity(plan, "pattern_builds") == 1);
    double *exact = test_reference(&system.is, NULL);
    cr_expect(plan_error(plan, &system, exact) < 1e-4);
    free(exact);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* Lanczos's method and the finite difference must stand the floats' noise. */
Test(precision, the_root_and_the_drift_agree_with_those_in_doubles)
{
    enum { COUNT = 300 };
    test_system system =
        system_in((setting){EQUAL_SPHERES, false, WALL, 0}, (double[]){1, 1, 0.5}, COUNT, 7);
    test_make_spheres(&system, 0.02);
    double root[2][3 * COUNT], drift[2][3 * COUNT];
    se2p_plan *plan = ready_plan(&system, 1e-3, "threads=1 rc=0.3 grid=20 support=6 bandwidth=12");
    for (int mixed = 0; mixed < 2; mixed++) {
        ASSERT_OK(se2p_plan_set_text(plan, "precision", mixed ? "mixed" : "double"));
        cr_expect(quantity(plan, "float_gridding") == mixed);
        ASSERT_OK(se2p_plan_apply_sqrt(plan, system.f, root[mixed]));
        ASSERT_OK(se2p_plan_drift(plan, system.f, drift[mixed]));
    }
    cr_expect(test_error(&system.is, root[1], root[0]) < 1e-3);
    cr_expect(test_error(&system.is, drift[1], drift[0]) < 1e-2);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
