/* Every allocation of the library fails in turn. */
#include "tests/library/checks.h"
#include "tests/library/heap.h"

enum { COUNT = 40, MORE = 90 };

/* A plan's life: some points, then more and taller ones with a far target, so that its buffers
 * grow. If the failure leaves a plan, it must work once there is memory again. Returns whether
 * the doomed allocation was reached. */
static bool live_with_failure(const test_system stages[2], const char *options, const double *exact,
                              long doomed)
{
    double u[3 * MORE] = {7};
    se2p_plan *plan;
    test_heap.made = 0;
    test_heap.doomed = doomed;
    se2p_status status = test_create_plan(&stages[0].is, 1e-3, options, &plan);
    const bool created = status == SE2P_OK;
    for (int i = 0; i < 2 && status == SE2P_OK; i++)
        status = test_set_points(plan, &stages[i].is);
    const bool failed = test_heap.made > doomed;
    test_heap.doomed = -1;
    cr_expect_eq(status, failed ? SE2P_ERROR_MEMORY : SE2P_OK, "%s, allocation %ld: status %d",
                 options, doomed, status);
    cr_expect(!failed || strstr(se2p_last_error(), "memory"), "%s", se2p_last_error());
    if (created) {
        if (status != SE2P_OK) {
            cr_expect(se2p_plan_apply(plan, stages[1].f, u) == SE2P_ERROR_STATE && u[0] == 7);
            ASSERT_OK(test_set_points(plan, &stages[1].is));
        }
        const long made = test_heap.made;
        cr_expect(plan_error(plan, &stages[1], exact) <= 1e-3, "%s, after allocation %ld", options,
                  doomed);
        cr_expect(test_heap.made == made, "%s: apply allocates", options);
    }
    se2p_plan_destroy(plan);
    cr_assert(test_heap.live == 0, "%s, allocation %ld: %zu blocks leak", options, doomed,
              test_heap.live);
    return failed;
}

Test(allocations, each_failure_returns_a_status_and_leaks_nothing)
{
    for (int i = 0; i < (test_quick() ? 1 : 2) * VARIANT_COUNT; i++) {
        const variant *run = &variants[i % VARIANT_COUNT];
        test_system stages[2] = {test_uniform(run->flow, CUBE, COUNT, 1),
                                 test_uniform(run->flow, CUBE, MORE, 2)};
        test_add_targets(&stages[1], MORE, 2);
        stages[1].x[2] = 2;
        stages[1].targets[2] = run->paper ? 2 : 100;
        double *exact = test_reference(&stages[1].is, NULL);
        char options[128];
        snprintf(options, sizeof options, "%s %s", run->method,
                 i < VARIANT_COUNT ? "threads=2 store_near=yes store_windows=yes margin=0.01"
                                   : "threads=1 store_near=no store_windows=no");
        long doomed = 0;
        while (live_with_failure(stages, options, exact, doomed))
            doomed++;
        cr_expect(doomed >= 10, "only %ld allocations were seen", doomed);
        free(exact);
        test_system_free(&stages[0]);
        test_system_free(&stages[1]);
    }
}

/* With radii of their own on both sides, a new skew, and several arrays at once. */
static se2p_status shear_and_apply(const test_system *system, const char *options, double *u)
{
    se2p_plan *plan;
    se2p_status status = test_create_plan(&system->is, 1e-3, options, &plan);
    for (int step = 1; step >= 0 && status == SE2P_OK; step--) {
        ASSERT_OK(se2p_plan_set_number(plan, "skew", system->is.skew + 0.2 * step));
        status = test_set_points(plan, &system->is);
    }
    if (status == SE2P_OK)
        status = se2p_plan_apply_many(plan, 2, system->f, u);
    se2p_plan_destroy(plan);
    return status;
}

Test(allocations, spheres_channels_and_skews_leak_nothing)
{
    enum { FEW = 10 };
    for (size_t s = 0; s < SETTING_COUNT; s += test_quick() ? 5 : 1) {
        test_system system = system_in(settings[s], CUBE, 2 * (size_t)FEW, 4);
        system.is.source_count = FEW;
        if (settings[s].are == UNEQUAL_SPHERES) {
            test_add_targets(&system, FEW, 4);
            test_give_target_radii(&system, 0.1);
            system.target_radii[0] = 0;
        }
        const char *options = s % 2 ? "threads=1 store_near=no" : "threads=1 store_near=yes";
        double u[2 * REFERENCE_MAX_COLUMNS * FEW];
        se2p_status status = SE2P_ERROR_MEMORY;
        for (test_heap.doomed = 0; status != SE2P_OK; test_heap.doomed++) {
            test_heap.made = 0;
            status = shear_and_apply(&system, options, u);
            cr_assert(status == (test_heap.made > test_heap.doomed ? SE2P_ERROR_MEMORY : SE2P_OK),
                      "%s, allocation %ld: status %d", system.name, test_heap.doomed, status);
            cr_assert(test_heap.live == 0, "%s, allocation %ld", system.name, test_heap.doomed);
        }
        test_heap.doomed = -1;
        cr_expect(test_reference_error(&system.is, u, FEW) <= 1e-3, "%s", system.name);
        test_system_free(&system);
    }
}

Test(allocations, the_one_call_form_leaks_nothing_either)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 3);
    se2p_status status = SE2P_ERROR_MEMORY;
    for (test_heap.doomed = 0; status != SE2P_OK; test_heap.doomed++) {
        double u[3 * COUNT] = {7};
        test_heap.made = 0;
        status = se2p_stokeslet(CUBE, COUNT, system.x, system.f, 1e-3, u);
        cr_assert(test_heap.made > test_heap.doomed ? status == SE2P_ERROR_MEMORY && u[0] == 7
                                                    : status == SE2P_OK);
        cr_assert(test_heap.live == 0);
    }
    test_system_free(&system);
}
