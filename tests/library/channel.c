/* The flow between two walls. */
#include "tests/library/checks.h"
#include "tests/library/run_case.h"

#include <gsl/gsl_integration.h>

static const double TOL = 1e-11;

static void expect_flow(const test_system *system, double tol, const double *expected)
{
    se2p_plan *plan = ready_plan(system, tol, "threads=1");
    const double error = plan_error(plan, system, expected);
    cr_expect(error <= tol, "%s, height %g: error %.2g at tol %g", system->name,
              system->is.ceiling - system->is.wall, error, tol);
    se2p_plan_destroy(plan);
}

/* The stresslets have q . n = 0, since a net source of fluid would leave through the ceiling. */
Test(channel, no_slip_on_both_walls)
{
    enum { TARGETS = 40, SPHERES = REFERENCE_KERNELS };
    const double box[3] = {1, 1.25, 0.5};
    for (int turn = 0; turn < 2 * (SPHERES + 1); turn++) {
        const setting in = {UNEQUAL_SPHERES, true, turn % 2 ? ZERO_FLUX : CHANNEL, turn % 3 * 0.25};
        const reference_kernels kernel = {1, {(reference_kernel)(turn / 2)}};
        test_system system =
            turn / 2 == SPHERES ? system_in(in, box, 12, 1) : points_in(in, kernel, 0, box, 12, 1);
        for (double *q = system.f; turn / 2 == REFERENCE_STRESSLET && q < system.f + 72; q += 6)
            memcpy(q + 3, (const double[3]){q[2], 0, -q[0]}, 3 * sizeof *q);
        system.x[2] = system.is.wall + 5e-5;
        system.x[5] = system.is.ceiling - 5e-5;
        test_add_targets(&system, TARGETS, 1);
        for (size_t m = 0; m < TARGETS; m++)
            system.targets[3 * m + 2] = m % 2 ? system.is.ceiling : system.is.wall;
        se2p_plan *plan = ready_plan(&system, TOL, "threads=1");
        double *u = applied(plan, &system);
        const double slip =
            test_output_error(&system.is, REFERENCE_VELOCITY, u, (const double[6 * TARGETS]){0});
        cr_expect(slip <= TOL, "%s: the slip is %.2g", system.name, slip);
        free(u);
        se2p_plan_destroy(plan);
        test_system_free(&system);
    }
}

/* All that remains of a high ceiling is the shear that stops the mean flow, and it falls like 1/H.
 */
Test(channel, a_high_ceiling_tends_to_one_wall)
{
    enum { COUNT = 30 };
    test_system system = test_uniform(FLOW_WALL, CUBE, COUNT, 2);
    double *one_wall = test_reference(&system.is, NULL), far_flow[3] = {0};
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        if (i % 3 < 2)
            far_flow[i % 3] += 8 * M_PI * (system.x[i / 3 * 3 + 2] - system.is.wall) * system.f[i];
    const double heights[] = {8, 100, 1e4};
    for (const double *height = heights; height < heights + LENGTH(heights); height++) {
        double expected[3 * COUNT];
        for (size_t i = 0; i < LENGTH(expected); i++)
            expected[i] = one_wall[i] -
                          far_flow[i % 3] * (system.x[i / 3 * 3 + 2] - system.is.wall) / *height;
        test_add_ceiling(&system, system.is.wall + *height, false);
        expect_flow(&system, TOL, expected);
    }
    test_add_ceiling(&system, 1e6, false);
    expect_flow(&system, 1e-4, one_wall);
    free(one_wall);
    test_system_free(&system);
}

/* The body force g drives 4 pi g z (H - z). Layers of forces in the middles of equal slices give
 * just that where the slices meet. They overstate its flux by 1 / (2 slices^2), which is then all
 * that zero flux leaves. */
Test(channel, a_uniform_body_force_gives_poiseuille_flow)
{
    enum { SIDE = 24, SLICES = 4, COUNT = SIDE * SIDE * SLICES, TARGETS = 4 * (SLICES + 1) };
    const double height = 2, g[3] = {1, -0.5, 0.75};
    test_system system = test_uniform(FLOW_WALL, CUBE, COUNT, 3);
    system.is.wall = 0;
    for (size_t n = 0; n < COUNT; n++) {
        const size_t column = n % SIDE, row = n / SIDE % SIDE, slice = n / SIDE / SIDE;
        system.x[3 * n] = (double)column / SIDE;
        system.x[3 * n + 1] = (double)row / SIDE;
        system.x[3 * n + 2] = height * ((double)slice + 0.5) / SLICES;
        for (size_t c = 0; c < 3; c++)
            system.f[3 * n + c] = g[c] * height / COUNT;
    }
    test_add_targets(&system, TARGETS, 3);
    for (int zero_flux = 0; zero_flux < 2; zero_flux++) {
        const double share = zero_flux ? -0.5 / (SLICES * SLICES) : 1;
        double expected[3 * TARGETS] = {0};
        for (size_t m = 0; m < TARGETS; m++) {
            const double z = system.targets[3 * m + 2] =
                height * (double)(m % (SLICES + 1)) / SLICES;
            for (size_t c = 0; c < 2; c++)
                expected[3 * m + c] = share * 4 * M_PI * g[c] * z * (height - z);
        }
        test_add_ceiling(&system, height, zero_flux);
        expect_flow(&system, 1e-10, expected);
    }
    test_system_free(&system);
}

/* The mean of u_x over the cross-section at x, over the promise's scale, less `expected`. */
static double mean_speed_error(test_system *system, double x, double expected)
{
    enum { ACROSS = 12, UP = 16, TARGETS = ACROSS * UP };
    const double wall = system->is.wall, ceiling = system->is.ceiling;
    double weights[TARGETS], mean = 0;
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(UP);
    test_add_targets(system, TARGETS, 0);
    for (size_t m = 0; m < TARGETS; m++) {
        double *target = system->targets + 3 * m;
        target[0] = x;
        target[1] = system->box[1] * (double)(m % ACROSS) / ACROSS;
        gsl_integration_glfixed_point(wall, ceiling, m / ACROSS, target + 2, weights + m, rule);
    }
    gsl_integration_glfixed_table_free(rule);
    se2p_plan *plan = ready_plan(system, TOL, "threads=1");
    double *u = applied(plan, system);
    for (size_t m = 0; m < TARGETS; m++)
        mean += weights[m] * u[reference_result_width(&system->is) * m] / ACROSS / (ceiling - wall);
    const double error = fabs(mean - expected) / test_scale_of(&system->is, REFERENCE_VELOCITY, u);
    free(u);
    se2p_plan_destroy(plan);
    return error;
}

/* By reciprocity, forces and torques carry the flux of their work on a Poiseuille flow. */
static double free_mean_speed(const test_system *system)
{
    const double height = system->is.ceiling - system->is.wall;
    double work = 0;
    for (size_t n = 0; n < system->is.source_count; n++) {
        const double h = system->x[3 * n + 2] - system->is.wall, *f = system->f + 6 * n;
        const double a = system->radii ? system->radii[n] : 0;
        work += f[0] * (h * (height - h) - a * a / 3) + f[4] * (height / 2 - h);
    }
    return 4 * M_PI * work / (system->box[0] * system->box[1] * height);
}

Test(channel, the_flux_of_forces_and_torques_is_free_or_zero)
{
    enum { COUNT = 10 };
    const double box[3] = {2, 1, 0.5};
    const reference_kernels both = {2, {REFERENCE_STOKESLET, REFERENCE_ROTLET}};
    for (int turn = 0; turn < 4; turn++) {
        const setting in = {UNEQUAL_SPHERES, true, turn % 2 ? ZERO_FLUX : CHANNEL, 0};
        test_system system =
            turn < 2 ? points_in(in, both, 0, box, COUNT, 4) : system_in(in, box, COUNT, 4);
        for (double *x = system.x; x < system.x + 3 * (size_t)COUNT; x += 3) {
            x[0] /= 8;                /* far from the cross-section */
            x[2] = 0.05 + 0.8 * x[2]; /* and clear of the walls */
        }
        const double error =
            mean_speed_error(&system, 1.125, turn % 2 ? 0 : free_mean_speed(&system));
        cr_expect(error <= TOL, "%s: the flux errs by %.2g", system.name, error);
        test_system_free(&system);
    }
}

/* Every third source is near each wall. At such a source its image's terms cancel in some outputs,
 * so rounding may take over, with a warning. */
static void expect_promise_near_walls(setting in, double height, double tol)
{
    enum { COUNT = 9 };
    test_system system = system_in(in, (const double[3]){1, 1, height}, COUNT, 5);
    system.is.wall = 0;
    system.is.ceiling = height;
    for (size_t n = 0; n < COUNT; n++) {
        if (n % 3 < 2)
            system.x[3 * n + 2] = height * (n % 3 ? 1 - 1e-4 : 1e-4);
        if (system.radii)
            system.radii[n] *= fmin(1, 6 * height);
    }
    for (int apart = 0; apart < (height < 0.1 ? 1 : 2); apart++) {
        if (apart)
            test_add_targets(&system, COUNT, 5);
        for (size_t m = 0; apart && m < COUNT; m += 2)
            system.targets[3 * m + 2] = system.x[3 * m + 2];
        const test_case given = {system, "prolate", tol, 1, 1, "walls", "random", "either", false};
        const test_outcome outcome = test_run_given_case(&given, 0);
        cr_expect(outcome.verdict <= (tol > 1e-10 ? VERDICT_KEPT : VERDICT_ROUNDING_WARNED),
                  "height %g: %s", height, outcome.row);
    }
    test_system_free(&system);
}

Test(channel, points_near_the_walls_at_any_height)
{
    const double heights[] = {0.15, 1, 100}, tols[] = {1e-4, 1e-9, 1e-12};
    for (const setting *in = settings; in < settings + SETTING_COUNT; in++)
        for (size_t i = 0; in->in >= CHANNEL && i < (test_quick() ? 3 : 9); i++)
            expect_promise_near_walls(*in, heights[i % 3], tols[i / 3]);
    if (!test_quick())
        expect_promise_near_walls(settings[0], 0.03, 1e-4);
}

/* The cut-off lies between the spheres' diameter and the channel's height, with no room to grow. */
Test(channel, a_capped_cut_off_still_fits_its_band_on_the_grid)
{
    const double period[2] = {14, 3},
                 x[][3] = {{5.9, 0.1, 0.4}, {9.4, 1.9, 1.6}, {5.4, 3, 2.6}, {9.6, 2, 1.8}};
    for (size_t count = 1; count <= LENGTH(x); count++)
        for (int digits = 2; digits <= 6; digits++) {
            se2p_plan *plan = NULL;
            ASSERT_OK(se2p_plan_create(&plan, 2, period, pow(10, -digits)));
            ASSERT_OK(test_set_options(
                plan, "kernel=rpy radius=1 rotation=yes wall=0 ceiling=2.7 dry_run=yes"));
            ASSERT_OK(se2p_plan_set_points(plan, count, x[0]));
            cr_expect(quantity(plan, "upsampling") >= 1 && !se2p_plan_warning(plan),
                      "%zu spheres, %d digits", count, digits);
            se2p_plan_destroy(plan);
        }
}
