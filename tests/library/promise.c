/* The promise at every decade of the tolerance, and the known values. */
#include "tests/library/checks.h"
#include "tests/support/known.h"

/* Unasked digits cost time, so the error should also be typically no less than tol / 100. A plan
 * does not know the strengths, so it has to aim at the floor. The flow of a rotlet or stresslet is
 * many times its floor at close neighbours, so for those the floor is the scale of this test. */
static void expect_every_decade(const double box[3])
{
    for (const variant *run = variants; run < variants + VARIANT_COUNT; run++) {
        test_system system = test_uniform(run->flow, box, test_quick() ? 100 : 400, 1);
        double *exact = test_reference(&system.is, NULL);
        const double excess =
            system.is.kernel == REFERENCE_STOKESLET
                ? 1
                : fmax(1, test_rms(system.is.source_count, exact) / reference_floor(&system.is));
        int runs = 0, wasteful = 0;
        for (int decade = 2; decade <= 13; decade += test_quick() ? 5 : 1) {
            const double tol = fmax(pow(10, -decade), 1e-13);
            se2p_plan *plan = ready_plan(&system, tol, "%s", run->method);
            const double error = plan_error(plan, &system, exact);
            cr_expect(error <= tol, "%s, %s: error %.2g at tol %g", test_flow_names[run->flow],
                      run->method, error, tol);
            cr_expect(!se2p_plan_warning(plan) && quantity(plan, "estimated_error") <= tol);
            cr_expect_float_eq(quantity(plan, "floor") / reference_floor(&system.is), 1, 1e-13);
            runs++;
            wasteful += error * excess < tol / 100;
            se2p_plan_destroy(plan);
        }
        cr_expect(test_quick() || 2 * wasteful <= runs,
                  "%s, %s: %d of %d errors are below tol / 100", test_flow_names[run->flow],
                  run->method, wasteful, runs);
        free(exact);
        test_system_free(&system);
    }
}

Test(promise, every_decade_in_a_cube)
{
    expect_every_decade(CUBE);
}

Test(promise, every_decade_in_a_slab)
{
    expect_every_decade((const double[3]){1, 1, 0.1});
}

Test(promise, every_decade_in_a_rectangular_cell)
{
    expect_every_decade((const double[3]){2, 1.3, 0.7});
}

static void expect_quantities(const se2p_plan *plan, const test_system *system)
{
    static const char *const floors[] = {"floor", "floor_pressure", "floor_gradient",
                                         "floor_vorticity", "floor_spin"};
    cr_expect(quantity(plan, "strength_width") == (double)system->width);
    cr_expect(quantity(plan, "output_width") == (double)reference_result_width(&system->is));
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++)
        if (reference_output_column(&system->is, output) >= 0)
            cr_expect_float_eq(quantity(plan, floors[output]) /
                                   reference_output_floor(&system->is, output),
                               1, 1e-13, "%s, %s", system->name, floors[output]);
}

static const double SWEPT_BOX[3] = {1, 1.3, 0.7};

/* Takes every `step`-th decade, from one that depends on `turn`, and releases the system. */
static void sweep(test_system system, int turn, int step)
{
    char names[TEST_LIST_SIZE];
    test_list_outputs(&system.is, names);
    double *exact = test_reference(&system.is, NULL);
    for (int decade = 2 + turn % step; decade <= 13; decade += step) {
        const double tol = fmax(pow(10, -decade), 1e-13);
        se2p_plan *plan = ready_plan(&system, tol, "threads=1");
        const double error = plan_error(plan, &system, exact);
        cr_expect(error <= tol, "%s, %s: error %.2g at tol %g", system.name, names, error, tol);
        cr_expect(!se2p_plan_warning(plan) && quantity(plan, "estimated_error") <= tol,
                  "%s, %s, tol %g: a warning or too high an estimate", system.name, names, tol);
        expect_quantities(plan, &system);
        se2p_plan_destroy(plan);
    }
    free(exact);
    test_system_free(&system);
}

static void expect_decades(test_flow flow, unsigned outputs, int step)
{
    test_system system = test_uniform(flow, SWEPT_BOX, 100, outputs);
    system.is.outputs = outputs;
    sweep(system, (int)(flow + outputs), step);
}

/* A plan serves its hardest output, so only an output that is alone tests its own error model. */
Test(promise, each_output_alone_of_each_kernel_and_boundary)
{
    for (test_flow flow = FLOW_EACH_KERNEL; flow < FLOW_COUNT; flow++)
        for (int output = 0; output < REFERENCE_OUTPUTS; output++)
            expect_decades(flow, 1U << output, test_quick() ? 12 : 2);
}

Test(promise, every_set_of_outputs_of_all_kernels)
{
    for (test_flow flow = FLOW_MIXED; flow < FLOW_EACH_KERNEL; flow++)
        for (unsigned outputs = test_quick() ? ALL_OUTPUTS : 1; outputs <= ALL_OUTPUTS; outputs++)
            expect_decades(flow, outputs, outputs == ALL_OUTPUTS && !test_quick() ? 1 : 12);
}

static void sweep_kernels_and_outputs(enclosure in, double skew, int step)
{
    for (int turn = 0; turn < REFERENCE_KERNELS * REFERENCE_OUTPUTS; turn++) {
        const reference_kernels kernel = {1, {(reference_kernel)(turn % REFERENCE_KERNELS)}};
        sweep(points_in((setting){POINTS, false, in, skew}, kernel, 1U << turn / REFERENCE_KERNELS,
                        SWEPT_BOX, 60, (unsigned long)turn),
              turn + (int)in, test_quick() ? 12 : step);
    }
}

Test(promise, each_output_alone_of_each_kernel_in_a_channel)
{
    sweep_kernels_and_outputs(CHANNEL, 0, 2);
    sweep_kernels_and_outputs(ZERO_FLUX, 0, 2);
}

Test(promise, each_output_alone_of_each_kernel_in_a_skewed_cell)
{
    for (enclosure in = 0; in < (test_quick() ? WALL : ZERO_FLUX); in++)
        sweep_kernels_and_outputs(in, in % 2 ? 0.5 : -1.3, 4);
}

Test(promise, spheres_with_each_boundary)
{
    for (int turn = 0; turn < 4 * ENCLOSURES; turn++) {
        const setting spheres = {turn % 2 ? UNEQUAL_SPHERES : EQUAL_SPHERES, turn / 2 % 2,
                                 (enclosure)(turn / 4), turn % 3 == 0 ? 0.3 : 0};
        sweep(system_in(spheres, SWEPT_BOX, 60, (unsigned long)turn), turn / 2,
              test_quick() ? 12 : 2);
    }
}

Test(promise, known_values)
{
    const double tol = 1e-13;
    for (int index = 0; index < TEST_KNOWN_COUNT; index++) {
        test_known known = test_known_system(index);
        for (int paper = 0; paper <= test_paper_offers(&known.system.is); paper++) {
            const char *method = paper ? "paper" : "prolate";
            se2p_plan *plan = ready_plan(&known.system, tol, "method=%s", method);
            const double error = plan_error(plan, &known.system, known.u);
            cr_expect(error <= tol + known.accuracy, "%s, %s: %.2g", known.name, method, error);
            se2p_plan_destroy(plan);
        }
        test_system_free(&known.system);
    }
}

Test(promise, one_call_leaves_its_inputs_alone)
{
    enum { COUNT = 100 };
    test_system system = test_uniform(FLOW_STOKESLET, (const double[3]){1, 1.5, 1}, COUNT, 2);
    test_system copy = test_uniform(FLOW_STOKESLET, system.box, COUNT, 2);
    double u[3 * COUNT];
    ASSERT_OK(se2p_stokeslet(system.is.period, COUNT, system.x, system.f, 1e-9, u));
    cr_expect(test_reference_error(&copy.is, u, COUNT) <= 1e-9);
    for (size_t i = 0; i < LENGTH(u); i++)
        cr_assert(system.x[i] == copy.x[i] && system.f[i] == copy.f[i]);
    test_system_free(&system);
    test_system_free(&copy);
}

Test(promise, thirty_thousand_points)
{
    for (test_flow flow = 0; flow <= FLOW_MIXED && !(test_quick() && flow > 0); flow++) {
        test_system system = test_uniform(flow, CUBE, 30000, 3);
        se2p_plan *plan = ready_plan(&system, 1e-9, "threads=2");
        double *u = applied(plan, &system);
        const double error = test_reference_error(&system.is, u, 16);
        cr_expect(error <= 1e-9, "%s: %.2g", test_flow_names[flow], error);
        free(u);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}
