/* What must be refused at once, naming the cause, with the outputs untouched. */
#include "tests/library/checks.h"

enum { COUNT = 20 };
static const double UNTOUCHED = 7;

static void expect_failure(se2p_status found, se2p_status status, const char *cause)
{
    cr_expect_eq(found, status, "status %d, not %d, for \"%s\": %s", found, status, cause,
                 se2p_last_error());
    cr_expect(found == SE2P_OK || strstr(se2p_last_error(), cause), "\"%s\" lacks \"%s\"",
              se2p_last_error(), cause);
}

static void expect_refusal(const test_system *system, double tol, const char *options,
                           se2p_status status, const char *cause)
{
    double u[REFERENCE_MAX_COLUMNS * COUNT];
    for (size_t i = 0; i < LENGTH(u); i++)
        u[i] = UNTOUCHED;
    expect_failure(test_solve(&system->is, tol, options, u), status, cause);
    for (size_t i = 0; i < LENGTH(u); i++)
        cr_assert(u[i] == UNTOUCHED, "%s", cause);
}

/* Puts a bad value in the system for one call. */
static void expect_bad_value(test_system *system, double *place, double value, const char *method,
                             const char *cause)
{
    const double kept = *place;
    *place = value;
    expect_refusal(system, 1e-3, method, SE2P_ERROR_ARGUMENT, cause);
    *place = kept;
}

Test(refusals, values_that_are_not_finite)
{
    const double values[] = {NAN, INFINITY, -INFINITY};
    for (const variant *run = variants; run < variants + ALL_VARIANTS; run++) {
        test_system system = test_uniform(run->flow, CUBE, COUNT, 1);
        test_add_targets(&system, COUNT, 1);
        for (size_t c = 0; c < 9; c++) {
            const double value = values[c / 3];
            expect_bad_value(&system, &system.x[3 * 17 + c % 3], value, run->method, "source 17");
            expect_bad_value(&system, &system.targets[3 * 13 + c % 3], value, run->method,
                             "target 13");
            expect_bad_value(&system, &system.f[system.width * 20 - 1 - c % system.width], value,
                             run->method, " 19");
            expect_bad_value(&system, &system.is.period[c % 3], value, run->method, "period");
        }
        if (system.is.has_wall)
            expect_bad_value(&system, &system.is.wall, NAN, run->method, "wall");
        test_system_free(&system);
    }
}

Test(refusals, tolerances_out_of_range)
{
    const double tols[] = {1e-18, 0, -1, 10, NAN, INFINITY};
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 2);
    se2p_plan *plan = ready_plan(&system, 1e-3, "threads=1");
    for (size_t i = 0; i < LENGTH(tols); i++) {
        double u[3 * COUNT] = {UNTOUCHED};
        expect_refusal(&system, tols[i], "", SE2P_ERROR_ARGUMENT, "1e-13");
        expect_failure(se2p_stokeslet(CUBE, COUNT, system.x, system.f, tols[i], u),
                       SE2P_ERROR_ARGUMENT, "1e-13");
        expect_failure(se2p_plan_set_number(plan, "tol", tols[i]), SE2P_ERROR_ARGUMENT, "tol");
        cr_expect(u[0] == UNTOUCHED && u[1] == 0);
    }
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(refusals, impossible_geometry)
{
    test_system system = test_uniform(FLOW_WALL, CUBE, COUNT, 3);
    expect_bad_value(&system, &system.is.period[0], 0, "", "period");
    expect_bad_value(&system, &system.is.period[1], -1, "", "period");
    expect_bad_value(&system, &system.x[3 * 5 + 2], system.is.wall, "", "wall");
    expect_bad_value(&system, &system.x[3 * 5 + 2], -1, "", " 5");
    expect_bad_value(&system, &system.x[3 * 6 + 0], 1e300, "", " 6");
    expect_bad_value(&system, &system.x[3 * 6 + 1], -0x1p41, "", " 6");
    test_add_targets(&system, COUNT, 3);
    expect_bad_value(&system, &system.targets[3 * 7 + 2], -1, "", "target 7");
    expect_bad_value(&system, &system.targets[3 * 7 + 0], 1e300, "", "target 7");
    test_system_free(&system);

    system = test_uniform(FLOW_PERIODIC, CUBE, COUNT, 3);
    expect_bad_value(&system, &system.is.period[2], -1, "", "period");
    expect_bad_value(&system, &system.x[3 * 8 + 2], 1e300, "", " 8");
    se2p_plan *plan = NULL;
    expect_failure(se2p_plan_create(&plan, 1, CUBE, 1e-9), SE2P_ERROR_ARGUMENT, "period");
    expect_failure(se2p_plan_create(&plan, 4, CUBE, 1e-9), SE2P_ERROR_ARGUMENT, "period");
    cr_expect(!plan);
    test_system_free(&system);
}

Test(refusals, points_outside_the_channel_and_spheres_that_do_not_fit)
{
    test_system system = system_in((setting){UNEQUAL_SPHERES, true, CHANNEL, 0}, CUBE, COUNT, 9);
    test_add_targets(&system, COUNT, 9);
    test_give_target_radii(&system, 0.1);
    expect_bad_value(&system, &system.x[3 * 5 + 2], system.is.ceiling, "", "on the ceiling");
    expect_bad_value(&system, &system.x[3 * 5 + 2], 2, "", "source 5");
    expect_bad_value(&system, &system.x[3 * 5 + 2], -1, "", "under the wall");
    expect_bad_value(&system, &system.targets[3 * 7 + 2], 2, "", "target 7");
    expect_bad_value(&system, &system.radii[3], 0.6, "", "does not fit");
    expect_bad_value(&system, &system.target_radii[3], 0.6, "", "does not fit");
    expect_bad_value(&system, &system.radii[3], 0, "", "source 3");
    const double radii[] = {-1, NAN, INFINITY};
    for (size_t i = 0; i < LENGTH(radii); i++) {
        expect_bad_value(&system, &system.radii[3], radii[i], "", "source 3");
        expect_bad_value(&system, &system.target_radii[4], radii[i], "", "target 4");
    }
    expect_bad_value(&system, &system.f[6 * 11 + 4], NAN, "", " 11");
    test_system_free(&system);
}

Test(refusals, radii_that_are_missing_or_do_not_match)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    test_system system = system_in((setting){UNEQUAL_SPHERES, false, OPEN, 0}, CUBE, COUNT, 10);
    se2p_plan *plan = ready_plan(&system, 1e-6, "threads=1");
    expect_failure(se2p_plan_set_radii(NULL, COUNT, system.radii, 0, NULL), bad, "null");
    expect_failure(se2p_plan_set_radii(plan, COUNT, NULL, 0, NULL), bad, "null");
    expect_failure(se2p_plan_set_radii(plan, 1, CUBE, 1, (const double[1]){-1}), bad, "target 0");
    expect_failure(se2p_plan_set_points(plan, COUNT - 1, system.x), bad, "radii");
    cr_expect(plan_error(plan, &system, NULL) <= 1e-6, "a refusal has changed the plan");
    ASSERT_OK(se2p_plan_set_text(plan, "kernel", "stokeslet"));
    expect_failure(test_set_points(plan, &system.is), SE2P_ERROR_UNSUPPORTED, "rpy");
    ASSERT_OK(se2p_plan_set_text(plan, "kernel", "rpy"));
    ASSERT_OK(se2p_plan_set_radii(plan, 0, NULL, 0, NULL));
    expect_failure(test_set_points(plan, &system.is), SE2P_ERROR_STATE, "radius");
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(refusals, jobs_that_are_too_large)
{
    for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
        test_system system = test_uniform(run->flow, CUBE, COUNT, 4);
        char options[128];
        /* The limit is set so that this is too much on any machine. */
        snprintf(options, sizeof options, "%s grid=2048 memory_limit=4e9 %s", run->method,
                 run->flow == FLOW_STOKESLET && run->paper ? "chebyshev=64" : "");
        expect_refusal(&system, 1e-9, options, SE2P_ERROR_MEMORY, "iB");
        snprintf(options, sizeof options, "%s memory_limit=1000", run->method);
        expect_refusal(&system, 1e-9, options, SE2P_ERROR_MEMORY, "limit");
        const char *const overflows[] = {"grid=65536", "grid=2097152", "grid=4294967297",
                                         "grid=1e300", "rc=1e-12",     "rc=1e12"};
        for (size_t i = 0; i < LENGTH(overflows); i++) {
            double u[3 * COUNT] = {UNTOUCHED};
            snprintf(options, sizeof options, "%s %s", run->method, overflows[i]);
            cr_expect(test_solve(&system.is, 1e-9, options, u) != SE2P_OK && u[0] == UNTOUCHED,
                      "%s", options);
        }
        se2p_plan *plan = ready_plan(&system, 1e-3, "%s", run->method);
        cr_expect(se2p_plan_set_points(plan, (size_t)-1 / 3 + 1, system.x) != SE2P_OK);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

Test(refusals, calls_out_of_order_and_null_pointers)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 5);
    const double *x = system.x, *f = system.f;
    double u[3 * COUNT] = {UNTOUCHED}, value = 0;
    se2p_plan *plan;
    ASSERT_OK(se2p_plan_create(&plan, 2, CUBE, 1e-6));
    expect_failure(se2p_plan_apply(plan, f, u), SE2P_ERROR_STATE, "points");
    expect_failure(se2p_plan_set_points(plan, COUNT, NULL), bad, "null");
    expect_failure(se2p_plan_set_sources_and_targets(plan, COUNT, x, COUNT, NULL), bad, "null");
    ASSERT_OK(se2p_plan_set_points(plan, COUNT, x));
    expect_failure(se2p_plan_apply(plan, NULL, u), bad, "null");
    expect_failure(se2p_plan_apply(plan, f, NULL), bad, "null");
    expect_failure(se2p_plan_get_number(plan, NULL, &value), bad, "null");
    expect_failure(se2p_plan_get_number(plan, "rc", NULL), bad, "null");
    expect_failure(se2p_plan_get_text(plan, "rc", NULL), bad, "null");
    expect_failure(se2p_plan_set_text(plan, "rc", NULL), bad, "null");
    expect_failure(se2p_plan_set_number(plan, NULL, 1), bad, "null");
    ASSERT_OK(se2p_plan_set_number(plan, "rc", 0.4));
    expect_failure(se2p_plan_apply(plan, f, u), SE2P_ERROR_STATE, "points");
    se2p_plan_destroy(plan);

    expect_failure(se2p_plan_create(NULL, 2, CUBE, 1e-6), bad, "null");
    expect_failure(se2p_plan_create(&plan, 2, NULL, 1e-6), bad, "null");
    expect_failure(se2p_plan_set_points(NULL, COUNT, x), bad, "null");
    expect_failure(se2p_plan_apply(NULL, f, u), bad, "null");
    expect_failure(se2p_plan_set_text(NULL, "rc", "1"), bad, "null");
    expect_failure(se2p_plan_set_progress(NULL, NULL, NULL), bad, "null");
    expect_failure(se2p_plan_get_number(NULL, "rc", &value), bad, "null");
    expect_failure(se2p_stokeslet(CUBE, COUNT, x, NULL, 1e-6, u), bad, "null");
    se2p_plan_destroy(NULL);
    cr_expect(u[0] == UNTOUCHED && u[1] == 0 && value == 0);
    test_system_free(&system);
}

Test(refusals, combinations_that_are_not_offered)
{
    const struct {
        test_flow flow;
        const char *options, *cause;
    } cases[] = {{FLOW_ROTLET, "method=paper", "rotlet"},
                 {FLOW_STRESSLET, "method=paper", "stresslet"},
                 {FLOW_WALL, "method=paper", "wall"},
                 {FLOW_PERIODIC, "wall=-1", "wall"},
                 {FLOW_MIXED_PERIODIC, "wall=-1", "wall"},
                 {FLOW_STOKESLET, "method=paper outputs=gradient", "gradient"},
                 {FLOW_PERIODIC, "method=paper outputs=vorticity", "vorticity"},
                 {FLOW_STOKESLET, "method=paper outputs=velocity,pressure", "pressure"},
                 {FLOW_STOKESLET, "method=paper kernel=stokeslet,rotlet", "rotlet"},
                 {FLOW_STOKESLET, "method=paper kernel=rpy radius=0.1", "rpy"},
                 {FLOW_STOKESLET, "method=paper skew=0.3", "skew"},
                 {FLOW_WALL, "method=paper ceiling=2", "wall"},
                 {FLOW_STOKESLET, "kernel=rpy,rotlet radius=0.1", "rpy"},
                 {FLOW_STOKESLET, "kernel=rpy radius=0.1 outputs=pressure", "pressure"},
                 {FLOW_STOKESLET, "kernel=rpy radius=0.1 outputs=velocity,gradient", "gradient"},
                 {FLOW_STOKESLET, "radius=0.1", "radius"},
                 {FLOW_STOKESLET, "target_radius=0", "target_radius"},
                 {FLOW_ROTLET, "rotation=yes", "rotation"},
                 {FLOW_STOKESLET, "ceiling=2", "ceiling"},
                 {FLOW_PERIODIC, "wall=-1 ceiling=2", "three periods"},
                 {FLOW_WALL, "flux=zero", "flux"}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        test_system system = test_uniform(cases[i].flow, CUBE, COUNT, 6);
        expect_refusal(&system, 1e-6, cases[i].options, SE2P_ERROR_UNSUPPORTED, cases[i].cause);
        test_system_free(&system);
    }
}

Test(refusals, bad_options)
{
    const char *const cases[][2] = {{"colour=red", "colour"},
                                    {"method=fmm", "fmm"},
                                    {"kernel=oseen", "oseen"},
                                    {"kernel=stokeslet,oseen", "oseen"},
                                    {"kernel=rotlet,rotlet", "twice"},
                                    {"kernel=stokeslet,", "kernel"},
                                    {"outputs=velocity,stress", "stress"},
                                    {"rc=-1", "rc"},
                                    {"rc=0.3x", "rc"},
                                    {"rc=nan", "rc"},
                                    {"grid=12.5", "grid"},
                                    {"support=0", "support"},
                                    {"threads=-2", "threads"},
                                    {"parts=most", "most"},
                                    {"store_near=maybe", "maybe"},
                                    {"radius=0", "radius"},
                                    {"radius=nan", "radius"},
                                    {"kernel=rpy radius=4", "radius"},
                                    {"kernel=rpy radius=1e-20", "radius"},
                                    {"target_radius=-1", "target_radius"},
                                    {"rotation=maybe", "maybe"},
                                    {"ceiling=inf", "ceiling"},
                                    {"wall=-1 ceiling=-1", "ceiling"},
                                    {"flux=some", "some"},
                                    {"skew=nan", "skew"}};
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 7);
    for (size_t i = 0; i < LENGTH(cases); i++)
        expect_refusal(&system, 1e-6, cases[i][0], SE2P_ERROR_ARGUMENT, cases[i][1]);
    test_system_free(&system);
}

Test(refusals, a_plan_works_again_after_one)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 8);
    se2p_plan *plan = ready_plan(&system, 1e-9, "threads=1");
    double strengths[2][3 * COUNT], u[2][3 * COUNT] = {{UNTOUCHED}};
    for (size_t i = 0; i < 2; i++)
        memcpy(strengths[i], system.f, sizeof strengths[i]);
    strengths[1][4] = NAN;
    cr_expect(se2p_plan_apply_many(plan, 2, strengths[0], u[0]) == SE2P_ERROR_ARGUMENT);
    cr_expect(u[0][0] == UNTOUCHED && u[0][1] == 0,
              "the first array was written though the second is bad");
    cr_expect(plan_error(plan, &system, NULL) <= 1e-9);

    cr_expect(se2p_plan_set_points(plan, COUNT, strengths[1]) == SE2P_ERROR_ARGUMENT);
    ASSERT_OK(test_set_points(plan, &system.is));
    cr_expect(plan_error(plan, &system, NULL) <= 1e-9);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
