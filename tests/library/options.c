/* Parameters set by hand, stored operators and the paper's parts. */
#include "tests/library/checks.h"

typedef struct {
    const char *method, *name;
    double enough, too_little; /* for 1e-9 */
    const char *others;        /* which stop the plan from making up for it */
} hand_setting;

static const hand_setting hand_settings[] = {{"prolate", "rc", 0.35, 0.1, "grid=32"},
                                             {"prolate", "grid", 48, 8, "rc=0.35"},
                                             {"prolate", "support", 18, 5, ""},
                                             {"prolate", "bandwidth", 34, 10, ""},
                                             {"prolate", "upsampling", 1.5, 1, "support=8"},
                                             {"paper", "xi", 10, 4, "rc=0.6"},
                                             {"paper", "rc", 0.6, 0.3, "xi=9"},
                                             {"paper", "grid", 40, 12, "xi=9"},
                                             {"paper", "support", 22, 8, ""},
                                             {"paper", "shape", 7.5, 3.5, "support=22"},
                                             {"paper", "oversampling", 6.5, 2, ""},
                                             {"paper", "chebyshev", 120, 12, ""}};

Test(options, each_parameter_is_obeyed_and_too_little_brings_a_warning)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 200, 1);
    double *exact = test_reference(&system.is, NULL);
    for (const hand_setting *set = hand_settings; set < hand_settings + LENGTH(hand_settings);
         set++) {
        se2p_plan *plan =
            ready_plan(&system, 1e-9, "method=%s %s=%g", set->method, set->name, set->enough);
        /* A grid is rounded up to a size that FFTW likes, which may raise the ratios. */
        const bool ratio = strstr(set->name, "sampling");
        const double used = quantity(plan, set->name);
        cr_expect(used >= set->enough && used <= set->enough * (ratio ? 1.2 : 1),
                  "%s is %g, not %g", set->name, used, set->enough);
        cr_expect(plan_error(plan, &system, exact) <= 1e-9 && !se2p_plan_warning(plan), "%s %s=%g",
                  set->method, set->name, set->enough);
        se2p_plan_destroy(plan);

        plan = ready_plan(&system, 1e-9, "method=%s %s=%g %s", set->method, set->name,
                          set->too_little, set->others);
        const double error = plan_error(plan, &system, exact),
                     estimate = quantity(plan, "estimated_error");
        const char *warning = se2p_plan_warning(plan);
        cr_expect(error > 1e-9 && estimate >= fmin(error, 0.1),
                  "%s %s=%g: error %.2g, estimate %.2g", set->method, set->name, set->too_little,
                  error, estimate);
        cr_expect(warning && strstr(warning, "estimated"), "%s %s=%g", set->method, set->name,
                  set->too_little);
        se2p_plan_destroy(plan);
    }
    free(exact);
    test_system_free(&system);
}

Test(options, auto_restores_the_choice)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 100, 2);
    se2p_plan *plan = ready_plan(&system, 1e-9, "support=4");
    cr_expect(se2p_plan_warning(plan));
    ASSERT_OK(se2p_plan_set_text(plan, "support", "auto"));
    ASSERT_OK(test_set_points(plan, &system.is));
    cr_expect(!se2p_plan_warning(plan) && plan_error(plan, &system, NULL) <= 1e-9);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* With the parameters fixed, storing changes only the order of the sums. */
Test(options, stored_operators_equal_unstored_ones)
{
    for (int i = 0; i < 2 * VARIANT_COUNT; i++) {
        const variant *run = &variants[i / 2];
        const char *fixed = run->paper ? "xi=9 rc=0.45 grid=24 support=14"
                                       : "bandwidth=20 rc=0.3 grid=24 support=11";
        test_system system =
            test_uniform(run->flow, (const double[3]){1, 1.25, 0.5}, test_quick() ? 100 : 300, 3);
        if (i % 2 == 1)
            test_add_targets(&system, 111, 3);
        double *unstored = NULL;
        for (int stored = 0; stored <= 3; stored++) {
            se2p_plan *plan =
                ready_plan(&system, 1e-6, "%s %s store_near=%s store_windows=%s", run->method,
                           fixed, stored & 1 ? "yes" : "no", stored & 2 ? "yes" : "no");
            cr_expect(quantity(plan, "store_near") + 2 * quantity(plan, "store_windows") == stored);
            if (stored == 0)
                unstored = applied(plan, &system);
            const double difference = plan_error(plan, &system, unstored);
            cr_expect(difference <= 1e-13, "%s, %s, stored %d: %.2g", test_flow_names[run->flow],
                      run->method, stored, difference);
            se2p_plan_destroy(plan);
        }
        free(unstored);
        test_system_free(&system);
    }
}

/* `se2p params` prints the chosen parameters for a user to paste. */
Test(options, the_chosen_parameters_keep_the_promise_when_set_by_hand)
{
    const double tol = 1e-10;
    for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
        test_system system = test_uniform(run->flow, (const double[3]){1, 1.25, 0.5}, 200, 8);
        se2p_plan *chosen = ready_plan(&system, tol, "%s", run->method);
        const char *split = run->paper ? "xi" : "bandwidth";
        se2p_plan *pasted =
            ready_plan(&system, tol, "%s rc=%.17g grid=%g support=%g %s=%.17g", run->method,
                       quantity(chosen, "rc"), quantity(chosen, "grid"),
                       quantity(chosen, "support"), split, quantity(chosen, split));
        const double error = plan_error(pasted, &system, NULL);
        cr_expect(error <= tol && !se2p_plan_warning(pasted), "%s, %s: error %.2g, estimate %.2g",
                  test_flow_names[run->flow], run->method, error,
                  quantity(pasted, "estimated_error"));
        se2p_plan_destroy(chosen);
        se2p_plan_destroy(pasted);
        test_system_free(&system);
    }
}

Test(options, storing_stays_within_the_memory_limit)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 3000, 4);
    se2p_plan *plan = ready_plan(&system, 1e-6, "store_near=no store_windows=no threads=1");
    const double limit = 1.2 * quantity(plan, "memory_bytes");
    se2p_plan_destroy(plan);
    plan = ready_plan(&system, 1e-6, "applies=1000 memory_limit=%.0f threads=1", limit);
    cr_expect(quantity(plan, "memory_bytes") <= limit);
    cr_expect(plan_error(plan, &system, NULL) <= 1e-6);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(options, each_part_of_the_papers_method_equals_the_references)
{
    const char *const names[] = {"real", "fourier", "zero", "self"};
    for (test_flow flow = FLOW_STOKESLET; flow <= FLOW_PERIODIC; flow++) {
        test_system system = test_uniform(flow, (const double[3]){1, 1.25, 0.75}, 100, 5);
        se2p_plan *plan = ready_plan(&system, 1e-11, "method=paper xi=7");
        for (unsigned part = 0; part < LENGTH(names); part++) {
            double *exact =
                test_reference(&system.is, &(reference_options){.parts = 1U << part, .xi = 7});
            ASSERT_OK(se2p_plan_set_text(plan, "parts", names[part]));
            const double error = plan_error(plan, &system, exact);
            cr_expect(error <= 1e-11, "%s, %s: %.2g", test_flow_names[flow], names[part], error);
            free(exact);
        }
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

Test(options, every_instruction_set_keeps_the_promise)
{
    const char *const sets[] = {"scalar", "portable", "avx2", "avx512"};
    for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
        test_system system = test_uniform(run->flow, CUBE, 100, 6);
        double *exact = test_reference(&system.is, NULL), u[300];
        for (size_t i = 0; i < LENGTH(sets); i++) {
            char options[64];
            snprintf(options, sizeof options, "%s isa=%s", run->method, sets[i]);
            if (test_solve(&system.is, 1e-12, options, u) == SE2P_OK)
                cr_expect(test_error(&system.is, u, exact) <= 1e-12, "%s, %s",
                          test_flow_names[run->flow], options);
            else /* this processor lacks it */
                cr_expect(i >= 2 && strstr(se2p_last_error(), sets[i]), "%s", se2p_last_error());
        }
        free(exact);
        test_system_free(&system);
    }
}

Test(options, every_quantity_can_be_read)
{
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 50, 7);
    se2p_plan *plan = ready_plan(&system, 1e-6, "threads=1");
    free(applied(plan, &system));
    for (size_t i = 0; se2p_quantity_name(i); i++) {
        const char *text = NULL;
        double value;
        ASSERT_OK(se2p_plan_get_text(plan, se2p_quantity_name(i), &text));
        const double written = strtod(text, NULL);
        if (se2p_plan_get_number(plan, se2p_quantity_name(i), &value) == SE2P_OK)
            cr_expect(isfinite(value) && fabs(written - value) <= 1e-2 * value, "%s",
                      se2p_quantity_name(i));
    }
    cr_expect(quantity(plan, "sources") == 50 && quantity(plan, "targets") == 50 &&
              quantity(plan, "tol") == 1e-6);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}
