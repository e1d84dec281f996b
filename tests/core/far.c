#include "far/fft_size.h"
#include "plan/plan.h"
#include "tests/library/checks.h"

#include <gsl/gsl_integration.h>
#include <stdio.h>
#include <unistd.h>

/* psi on P - 1 steps, and zero beyond. */
static long double narrow_psi(const se2p_window *window, long double x)
{
    const long double half = (window->table.support - 1) / 2.0L;
    return fabsl(x) <= half ? se2p_prolate_value(&window->psi, x / half) : 0;
}

/* Its mean over the step about x. */
static double prolate_window_at(const se2p_window *window, double x)
{
    const double half = (window->table.support - 1) / 2.0, high = fmin(x + 0.5, half);
    const double low = fmin(fmax(x - 0.5, -half), high);
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(16);
    long double sum = 0;
    for (size_t i = 0; i < rule->n; i++) {
        double y = 0, weight = 0;
        gsl_integration_glfixed_point(low, high, i, &y, &weight, rule);
        sum += weight * narrow_psi(window, y);
    }
    gsl_integration_glfixed_table_free(rule);
    return (double)sum;
}

/* The integral of x^power wave(rate x) times the window, step by step. */
static double window_quadrature(const se2p_window *window, int power, double (*wave)(double),
                                double rate)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(16);
    long double sum = 0;
    for (int j = 0; j < window->table.support; j++)
        for (size_t i = 0; i < rule->n; i++) {
            const double start = j - window->table.support / 2.0;
            double x = 0, weight = 0;
            gsl_integration_glfixed_point(start, start + 1, i, &x, &weight, rule);
            sum += weight * prolate_window_at(window, x) * pow(x, power) * wave(rate * x);
        }
    gsl_integration_glfixed_table_free(rule);
    return (double)sum;
}

Test(window, matches_its_definition)
{
    static se2p_window window;
    for (int support = 2; support <= 24; support++)
        for (int paper = 0; paper < 2; paper++) {
            const double shape = paper ? sqrt(M_PI * support) : 2.3 * (support - 1);
            const se2p_parameters parameters = {.support = support, .shape = shape};
            (paper ? &se2p_gaussian_window : &se2p_prolate_window)
                ->init(&window, &parameters, false);
            const se2p_placed point = {.offset = {0, 0.3819, 1}};
            const size_t pitch = se2p_window_numbers(support, 1, false) / 3;
            double values[3 * SE2P_MAX_SUPPORT];
            se2p_simd_scalar.windows(&window.table, &point, 1, false, values);
            for (int axis = 0; axis < 3; axis++)
                for (int j = 0; j < support; j++) {
                    const double x = (j + 1 - point.offset[axis]) / (support / 2.0) - 1;
                    const double exact =
                        paper ? exp(-shape * shape * x * x / 2)
                              : prolate_window_at(&window,
                                                  j + 1 - point.offset[axis] - support / 2.0);
                    cr_expect(fabs(values[(axis < 2 ? 1 - axis : 2) * pitch + j] - exact) <
                                  (paper ? 0 : exp(-shape) / 6) + 2e-15,
                              "P = %d, node %d", support, j);
                }
        }
}

/* The slope of a mean over a step is the difference across it. A uniform flow is gathered without
 * any error, and has no gradient. */
Test(window, slopes_match_differences)
{
    static se2p_window window;
    for (int support = 3; support <= 18; support++) {
        const double shape = 2.3 * (support - 1);
        se2p_prolate_window.init(&window, &(se2p_parameters){.support = support, .shape = shape},
                                 true);
        const se2p_placed point = {.offset = {0.01, 0.3819, 0.99}};
        const size_t pitch = se2p_window_numbers(support, 1, false) / 3;
        double values[6 * SE2P_MAX_SUPPORT];
        se2p_simd_scalar.windows(&window.table, &point, 1, true, values);
        double total = 0, masses[2] = {0};
        for (int j = 0; j < support; j++) {
            total += values[3 * pitch + j];
            masses[0] += values[j];
            masses[1] += values[pitch + j];
        }
        cr_expect(fabs(masses[0] / masses[1] - 1) < 1e-15, "P = %d", support);
        cr_expect(fabs(total) < 1e-15, "P = %d: the slopes add up to %g", support, total);
        static const int order[3] = {1, 0, 2}; /* of the axes among the windows */
        for (int i = 0; i < 3 * support; i++) {
            const long double x =
                i % support + 1.0L - point.offset[order[i / support]] - support / 2.0L;
            const long double rise = narrow_psi(&window, x - 0.5L) - narrow_psi(&window, x + 0.5L);
            cr_expect(fabsl(values[(3 + i / support) * pitch + i % support] - rise) <
                          exp(-shape) + 2e-15,
                      "P = %d, value %d", support, i);
        }
    }
}

Test(window, transform_matches_quadrature)
{
    static se2p_window window;
    const se2p_parameters parameters = {.support = 12, .shape = 27};
    se2p_prolate_window.init(&window, &parameters, false);
    double rate[SE2P_COLUMN_BATCH], growth[SE2P_COLUMN_BATCH], slope[SE2P_COLUMN_BATCH];
    for (int i = 0; i < SE2P_COLUMN_BATCH; i++)
        rate[i] = 0.2 * i;
    se2p_window_growth(&window, rate, growth, slope);
    for (int i = 0; i < SE2P_COLUMN_BATCH; i++) {
        const double transform = window_quadrature(&window, 0, cos, rate[i]);
        cr_expect(
            fabs(se2p_prolate_window.deconvolution(&window, rate[i], 0) * transform * transform -
                 1) < 1e-13);
        cr_expect(fabs(se2p_window_log_slope(&window, rate[i]) +
                       window_quadrature(&window, 1, sin, rate[i]) / transform) < 1e-13);
        const double grown = window_quadrature(&window, 0, cosh, rate[i]);
        cr_expect(fabs(growth[i] / grown - 1) < 1e-13);
        cr_expect(fabs(slope[i] - window_quadrature(&window, 1, sinh, rate[i]) / grown) < 1e-13);
    }
}

/* If the tails remove the false images exactly, the period of the columns cannot matter. */
Test(tails, padding_changes_nothing)
{
    static const test_flow flows[] = {FLOW_STOKESLET, FLOW_ROTLET, FLOW_STRESSLET, FLOW_WALL};
    for (size_t i = 0; i < LENGTH(flows); i++) {
        test_system system = test_uniform(flows[i], (double[]){2, 1.3, 0.05}, 300, 1);
        se2p_plan *plan = ready_plan(&system, 1e-11, "rc=0.3");
        double *tight = applied(plan, &system);
        se2p_sum *sum = plan->sums.sum[0];
        const double before = sum->far.grid.layout.longest;
        sum->context.parameters.z_gap = 12;
        se2p_times times = {0};
        ASSERT_OK(se2p_far_prepare(&sum->far, &sum->context, false, &(se2p_call){.times = &times}));
        se2p_workspace *workspace = plan->pool->idle;
        ASSERT_OK(se2p_workspace_reserve(workspace, 0, se2p_sum_scratch_bytes(sum, 1), 1,
                                         &(se2p_reporter){0}));
        ASSERT_OK(se2p_far_plan_transforms(&sum->far, &(se2p_fft_settings){0}, false,
                                           se2p_workspace_arena(workspace)));
        cr_expect(sum->far.grid.layout.longest > 5 * before);
        cr_expect(plan_error(plan, &system, tight) < 1e-11, "%s", test_flow_names[flows[i]]);
        free(tight);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* Gaps from just enough to part the layers, where every column couples them, to many periods. */
Test(tails, layers_match_the_reference)
{
    static const test_flow flows[] = {FLOW_STOKESLET, FLOW_ROTLET, FLOW_STRESSLET, FLOW_WALL};
    static const double heights[] = {0, 0.5, 1.1, 2.5, 30};
    for (size_t i = 0; i < LENGTH(flows); i++) {
        test_system system = test_uniform(flows[i], (double[]){1, 1.4, 0.03}, 100, 2);
        for (size_t n = 0; n < system.is.source_count; n++)
            system.x[3 * n + 2] += heights[n % LENGTH(heights)];
        se2p_plan *plan = ready_plan(&system, 1e-11, "rc=0.2");
        cr_expect(quantity(plan, "layers") == 5);
        cr_expect(plan_error(plan, &system, NULL) < 1e-11, "%s", test_flow_names[flows[i]]);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* The lowest columns of a long, flat cell are differences of terms 1e4 times their size. */
Test(tails, long_flat_cells_keep_their_digits)
{
    test_system system = test_uniform(FLOW_STOKESLET, (double[]){1, 2000, 0}, 40, 3);
    se2p_plan *plan = ready_plan(&system, 1e-13, "rc=2");
    cr_expect(plan->sums.sum[0]->far.grid.long_transform);
    cr_expect(plan_error(plan, &system, NULL) < 1e-13);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(fft, lengths_are_long_enough_and_waste_little)
{
    for (int wanted = 1; wanted < 20000; wanted += 1 + wanted / 100) {
        const double fast = se2p_fast_length(wanted), smooth = se2p_smooth_length(wanted);
        cr_expect(fast >= wanted && fast <= 1.25 * wanted + 1, "%d", wanted);
        cr_expect(smooth >= wanted && smooth <= 1.25 * wanted + 1, "%d", wanted);
    }
}

Test(fft, wisdom_is_written_and_read_and_junk_is_refused)
{
    char path[] = "/tmp/se2p-wisdom-XXXXXX";
    close(mkstemp(path));
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, 100, 4);
    for (int pass = 0; pass < 2; pass++) {
        fftw_forget_wisdom();
        se2p_plan *plan = ready_plan(&system, 1e-6, "fft_planning=measure wisdom=%s", path);
        cr_expect(plan_error(plan, &system, NULL) < 1e-6);
        se2p_plan_destroy(plan);
        cr_expect(fftw_import_wisdom_from_filename(path));
    }
    FILE *file = fopen(path, "w");
    cr_assert(file);
    fputs("not wisdom\n", file);
    fclose(file);
    char options[64];
    snprintf(options, sizeof options, "wisdom=%s", path);
    double u[300];
    cr_expect(test_solve(&system.is, 1e-6, options, u) == SE2P_ERROR_FILE);
    cr_expect(strstr(se2p_last_error(), path));
    remove(path);
    test_system_free(&system);
}
