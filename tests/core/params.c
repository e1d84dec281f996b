#include "params/order.h"
#include "tests/library/checks.h"

/* A cubic lattice of unit forces along z. */
static void fill_lattice(test_system *system, int side)
{
    for (int n = 0; n < side * side * side; n++)
        for (int axis = 0, rest = n; axis < 3; axis++, rest /= side) {
            system->x[3 * n + axis] = (rest % side + 0.1) / side;
            system->f[3 * n + axis] = axis == 2;
        }
}

static test_system one_response(reference_kernel kernel, test_boundary boundary,
                                reference_output output, const double box[3], size_t count)
{
    return test_uniform_of((test_kind){{1, {kernel}}, boundary, 1U << output}, box, count, 9);
}

static void make_equal(test_system *system)
{
    for (size_t i = system->width; i < system->width * system->is.source_count; i++)
        system->f[i] = system->f[i - system->width];
}

/* At each of several tolerances, since a grid meets ordered points in a new way at each. */
static void expect_kept(test_system *system, const char *options)
{
    double *exact = test_reference(&system->is, NULL);
    for (int digits = 3; digits <= 10; digits++) {
        se2p_plan *plan = ready_plan(system, pow(10, -digits), "threads=1 %s", options);
        const double ratio = plan_error(plan, system, exact) * pow(10, digits);
        cr_expect(ratio < 1, "%s, %d digits: %g", system->name, digits, ratio);
        se2p_plan_destroy(plan);
    }
    free(exact);
    test_system_free(system);
}

/* Measured against the floor alone, which is what the estimates are relative to. */
Test(estimates, bound_the_measured_errors)
{
    for (int i = 0; i < VARIANT_COUNT; i++) {
        test_system system = test_uniform(variants[i].flow, CUBE, 500, 3);
        double *exact = test_reference(&system.is, NULL);
        const double floor = reference_floor(&system.is),
                     scale = fmax(test_rms(500, exact), floor) / floor;
        for (int digits = 3; digits <= 12; digits += 3) {
            se2p_plan *plan = ready_plan(&system, pow(10, -digits), "%s", variants[i].method);
            const double ratio =
                plan_error(plan, &system, exact) * scale / quantity(plan, "estimated_error");
            cr_expect(ratio < 1 && ratio > 0.03, "%s, %s, %d digits: %g",
                      test_flow_names[variants[i].flow], variants[i].method, digits, ratio);
            se2p_plan_destroy(plan);
        }
        free(exact);
        test_system_free(&system);
    }
}

/* Derivatives and a wall's image put most of the band limit's error in a thin shell at rc. */
Test(estimates, follow_the_band_limit_of_every_gradient)
{
    for (int i = 0; i < 2 * REFERENCE_KERNELS; i++) {
        test_system system =
            one_response((reference_kernel)(i / 2), i % 2 ? BOUNDARY_WALL : BOUNDARY_FREE,
                         REFERENCE_GRADIENT, (double[]){1, 1, 0.1}, 300);
        double *exact = test_reference(&system.is, NULL);
        se2p_plan *plan = ready_plan(&system, 1e-13, "rc=0.3 bandwidth=20 support=16 grid=32");
        double *u = applied(plan, &system), error = 0;
        for (size_t j = 0; j < test_result_size(&system.is); j++)
            error = hypot(error, u[j] - exact[j]);
        const double ratio = error / sqrt(300) / quantity(plan, "floor_gradient") /
                             quantity(plan, "estimated_error");
        cr_expect(ratio < 1 && ratio > 0.02, "%s: %g", system.name, ratio);
        se2p_plan_destroy(plan);
        free(u);
        free(exact);
        test_system_free(&system);
    }
}

/* A point's own images lie just beyond rc, in that shell, four at a time. */
Test(estimates, allow_for_images_at_the_cutoff)
{
    test_system system = one_response(REFERENCE_ROTLET, BOUNDARY_FREE, REFERENCE_GRADIENT, CUBE, 1);
    expect_kept(&system, "rc=0.9999");
}

/* All points have one offset from the nodes across the line, where a slope errs most. */
Test(estimates, allow_for_slopes_on_a_line)
{
    enum { COUNT = 200 };
    for (int rotlet = 0; rotlet < 2; rotlet++) {
        test_system system =
            one_response(rotlet ? REFERENCE_ROTLET : REFERENCE_STOKESLET, BOUNDARY_FREE,
                         rotlet ? REFERENCE_VELOCITY : REFERENCE_GRADIENT, CUBE, COUNT);
        for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
            system.x[i] = i % 3 == 0 ? (double)i / (3 * COUNT) : 0;
        make_equal(&system);
        expect_kept(&system, "");
    }
}

/* The sources' own split errs most in velocities, and their images' in gradients. */
Test(estimates, allow_for_two_splits_near_a_wall)
{
    for (int i = 0; i < 2 * REFERENCE_KERNELS; i++) {
        test_system system =
            one_response((reference_kernel)(i / 2), BOUNDARY_WALL,
                         i % 2 ? REFERENCE_GRADIENT : REFERENCE_VELOCITY, CUBE, 300);
        se2p_plan *plan = ready_plan(&system, 1e-8, "threads=1");
        cr_expect(quantity(plan, "direct_rc") < 0.9 * quantity(plan, "rc"), "%s", system.name);
        se2p_plan_destroy(plan);
        plan = ready_plan(&system, 1e-8, "threads=1 bandwidth=40");
        cr_expect(quantity(plan, "direct_rc") == quantity(plan, "rc"));
        se2p_plan_destroy(plan);
        expect_kept(&system, i % 2 ? "store_near=yes margin=0.01" : "");
    }
}

/* Equal normal forces drive no flow on the wall, and a large potential on the grid. */
Test(estimates, allow_for_a_plane_pressed_against_a_wall)
{
    static const double gaps[] = {0.002, 0.15, 0.3};
    for (size_t i = 0; i < LENGTH(gaps); i++) {
        test_system system = test_uniform(FLOW_WALL, (double[]){1, 1, 0}, 200, 10);
        test_add_targets(&system, 30, 11);
        system.is.wall = 0;
        for (size_t n = 0; n < 200; n++) {
            system.x[3 * n + 2] = gaps[i];
            memcpy(system.f + 3 * n, (double[]){0, 0, 1}, 24);
        }
        expect_kept(&system, "rc=0.4");
    }
}

/* The flow of equal forces vanishes in their plane, and its shear does not. */
Test(estimates, allow_for_the_shear_beside_a_film)
{
    test_system system = test_uniform(FLOW_STOKESLET, (double[]){1.3, 1, 1e-4}, 167, 12);
    make_equal(&system);
    expect_kept(&system, "");
}

/* The worst wave lies near the edge of the band, where the window aliases most. */
Test(estimates, allow_for_every_shear_wave_down_to_the_spacing)
{
    enum { COUNT = 130, SHORTEST = 5, STEPS = 60 };
    for (int mode = 2; mode <= SHORTEST; mode++) {
        test_system system = test_uniform(FLOW_PERIODIC, CUBE, COUNT, 21);
        for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
            system.f[i] = i % 3 == 1 ? cos(2 * M_PI * mode * system.x[i - 1]) : 0;
        double *exact = test_reference(&system.is, NULL);
        for (int step = 0; step < STEPS; step++) {
            const double tol = pow(10, -3 - 0.1 * step);
            se2p_plan *plan = ready_plan(&system, tol, "threads=1");
            const double ratio = plan_error(plan, &system, exact) / tol;
            cr_expect(ratio < 1, "mode %d, tol %.1e: %g", mode, tol, ratio);
            se2p_plan_destroy(plan);
        }
        free(exact);
        test_system_free(&system);
    }
}

/* Only modes along z are driven, and the error is the same at every point. */
Test(estimates, allow_for_a_flat_lattice_of_equal_forces)
{
    enum { SIDE = 15, COUNT = SIDE * SIDE };
    test_system system = test_uniform(FLOW_STOKESLET, (double[]){1, 1, 0}, COUNT, 16);
    for (size_t n = 0; n < COUNT; n++)
        for (size_t axis = 0, rest = n; axis < 2; axis++, rest /= SIDE)
            system.x[3 * n + axis] = (double)(rest % SIDE) / SIDE;
    make_equal(&system);
    expect_kept(&system, "");
}

/* Sources on a sphere near a wall, with the normal as the last vector of each strength, and targets
 * on a wider one. Both lie on the corner of the plan's cell. The layer drives no flow outside
 * itself. */
static test_system closed_surface(reference_kernel kernel, size_t count, size_t targets,
                                  double radius)
{
    const double centre[3] = {0.5, 0.5, 1.8 * radius};
    test_system system = one_response(kernel, BOUNDARY_WALL, REFERENCE_VELOCITY, CUBE, count);
    test_add_targets(&system, targets, 18);
    make_equal(&system);
    system.is.wall = 0;
    for (size_t n = 0; n < count; n++) {
        const double z = 1 - (2 * (double)n + 1) / (double)count,
                     angle = (double)n * M_PI * (3 - sqrt(5));
        const double normal[3] = {sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z};
        for (size_t axis = 0; axis < 3; axis++) {
            system.f[system.width * (n + 1) - 3 + axis] = normal[axis];
            system.x[3 * n + axis] = centre[axis] + radius * normal[axis];
            system.targets[3 * (n * targets / count) + axis] =
                centre[axis] + 1.6 * radius * normal[axis];
        }
    }
    return system;
}

/* The errors are in phase, and the sphere lies about rc from its image. */
Test(estimates, allow_for_a_closed_surface_near_a_wall)
{
    test_system system = closed_surface(REFERENCE_STOKESLET, 3000, 60, 0.05);
    expect_kept(&system, "rc=0.2 levels=1");
}

static bool warns_with(const char *options, test_system *system, double tol)
{
    se2p_plan *plan = ready_plan(system, tol, "%s", options);
    free(applied(plan, system));
    const char *warning = se2p_plan_warning(plan);
    const bool warns = warning && strstr(warning, "rounding");
    se2p_plan_destroy(plan);
    return warns;
}

static bool warns_of_rounding(test_system *system, double tol)
{
    return warns_with("threads=1", system, tol);
}

/* Two equal stresslets lie 2^-20 to either side of a target. Their terms are odd and cancel, but
 * each is 1e12 times its strength, so a change in the last digit of one is seen in the fourth of u.
 */
Test(rounding, is_foreseen_where_the_terms_of_a_close_pair_cancel)
{
    static const char *const options[] = {"threads=1", "threads=3", "threads=2 store_near=yes"};
    test_system system = test_uniform(FLOW_STRESSLET, CUBE, 2000, 14);
    test_add_targets(&system, 50, 15);
    memcpy(system.f + system.width, system.f, system.width * sizeof *system.f);
    for (size_t i = 0; i < sizeof options / sizeof *options; i++)
        for (int close = 0; close < 2; close++) {
            const double r = close ? 0x1p-20 : 0x1p-5;
            memcpy(system.x, (double[]){0.5 - r, 0.5, 0.5, 0.5 + r, 0.5, 0.5},
                   6 * sizeof *system.x);
            memcpy(system.targets, (double[]){0.5, 0.5, 0.5}, 3 * sizeof *system.targets);
            cr_expect(warns_with(options[i], &system, 1e-10) == close, "%s", options[i]);
        }
    test_system_free(&system);
}

/* Equal normal forces on a tiny sphere, and targets on the wall under it, where there is no flow.
 */
static test_system crowd_over_wall(double radius)
{
    enum { TARGETS = 64 };
    test_system system = closed_surface(REFERENCE_STOKESLET, 3000, TARGETS, radius);
    memcpy(system.f, (double[]){0, 0, 1}, 3 * sizeof *system.f);
    make_equal(&system);
    for (size_t m = 0; m < TARGETS; m++)
        system.targets[3 * m + 2] = 0;
    return system;
}

/* The plan's cell has its corner where the caller's has its middle. */
Test(estimates, see_a_cluster_whole_across_the_corner_of_the_cell)
{
    test_system system = crowd_over_wall(1e-3);
    double bandwidth[2];
    for (int inside = 0; inside < 2; inside++) {
        for (size_t i = 0; inside && i < 3 * system.is.source_count; i++)
            system.x[i] -= i % 3 < 2 ? 0.25 : 0;
        for (size_t i = 0; inside && i < 3 * system.is.target_count; i++)
            system.targets[i] -= i % 3 < 2 ? 0.25 : 0;
        se2p_plan *plan = ready_plan(&system, 1e-8, "threads=1 rc=0.5 levels=1");
        bandwidth[inside] = quantity(plan, "bandwidth");
        cr_expect(plan_error(plan, &system, NULL) <= 1e-8);
        se2p_plan_destroy(plan);
    }
    cr_expect(fabs(bandwidth[0] - bandwidth[1]) < 0.5, "%g and %g", bandwidth[0], bandwidth[1]);
    test_system_free(&system);
}

Test(rounding, is_foreseen_on_the_wall_under_a_tiny_crowd)
{
    test_system system = crowd_over_wall(1e-6);
    cr_expect(warns_of_rounding(&system, 1e-9) && !warns_of_rounding(&system, 1e-6));
    test_system_free(&system);
}

Test(rounding, is_foreseen_outside_a_constant_double_layer)
{
    test_system system = closed_surface(REFERENCE_STRESSLET, 20000, 8000, 0.02);
    cr_expect(warns_of_rounding(&system, 1e-11) && !warns_of_rounding(&system, 1e-8));
    for (size_t i = 0; i < system.width * system.is.source_count; i += system.width)
        system.f[i] = cos((double)(i * i));
    cr_expect(!warns_of_rounding(&system, 1e-11));
    test_system_free(&system);
}

/* The terms of the closest neighbours are 1e4 times the floor, and cancel. */
Test(rounding, is_foreseen_on_a_dense_line_of_equal_rotlets)
{
    enum { COUNT = 2048 };
    test_system system = test_uniform(FLOW_ROTLET, CUBE, COUNT, 13);
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        system.x[i] = i % 3 == 0 ? (double)i / (3 * COUNT) : 0;
    cr_expect(!warns_of_rounding(&system, 1e-13));
    make_equal(&system);
    cr_expect(warns_of_rounding(&system, 1e-13) && !warns_of_rounding(&system, 1e-9));
    test_system_free(&system);
}

/* The gradient is a difference of velocities that grow with the layer's height. */
Test(rounding, is_foreseen_in_the_gradient_of_a_tall_layer)
{
    for (int gradient = 0; gradient < 2; gradient++) {
        test_system system = one_response(REFERENCE_STOKESLET, BOUNDARY_FREE,
                                          gradient ? REFERENCE_GRADIENT : REFERENCE_VELOCITY,
                                          (double[]){1, 1, 1000}, 8000);
        make_equal(&system);
        cr_expect(warns_of_rounding(&system, 1e-13) == gradient);
        test_system_free(&system);
    }
}

/* 4 pi rc^3 N^2 / 3 pairs, halved; the vectors that hold them are over a third full. */
Test(estimates, count_the_pairs)
{
    test_system system = test_uniform(FLOW_PERIODIC, CUBE, 20000, 4);
    se2p_plan *plan = ready_plan(&system, 1e-6, "rc=0.15 dry_run=yes");
    const double pairs = 2 * M_PI / 3 * pow(0.15, 3) * 4e8,
                 ratio = quantity(plan, "near_pairs") / pairs;
    cr_expect(ratio > 0.8 && ratio < 3, "%g", ratio);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(order, tells_a_lattice_from_a_cloud)
{
    enum { SIDE = 20, COUNT = SIDE * SIDE * SIDE };
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 5);
    const se2p_problem problem = {.cell = {.axes = 2, .period = {1, 1}},
                                  .sources = {.count = COUNT, .x = system.x}};
    const double k = 2 * M_PI * SIDE;
    se2p_order order;
    ASSERT_OK(se2p_measure_order(&problem, 2, &order));
    cr_expect(se2p_order_beyond(&order, 0) == 0, "%g", se2p_order_beyond(&order, 0));
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        system.x[i] = floor(SIDE * system.x[i]) / SIDE;
    ASSERT_OK(se2p_measure_order(&problem, 2, &order));
    cr_expect(se2p_order_beyond(&order, k) > 0.9, "%g", se2p_order_beyond(&order, k));
    test_system_free(&system);
}

/* A cube of side a has the form factor sin(k a / 2) / (k a / 2). */
Test(order, falls_with_the_wave_number_for_a_cluster)
{
    enum { COUNT = 8000 };
    const double a = 0.05;
    test_system system = test_uniform(FLOW_STOKESLET, (double[]){a, a, a}, COUNT, 5);
    const se2p_problem problem = {.cell = {.axes = 2, .period = {1, 1}},
                                  .sources = {.count = COUNT, .x = system.x}};
    se2p_order order;
    ASSERT_OK(se2p_measure_order(&problem, 2, &order));
    cr_expect(se2p_order_beyond(&order, 2 * M_PI) > 0.9);
    const double k = 2 * M_PI * 64, peak = se2p_order_beyond(&order, k);
    cr_expect(peak < 1.5 * se2p_square(2 / (k * a)), "%g", peak);
    test_system_free(&system);
}

/* So few points have no peak above a cloud's, but all of them are in phase. */
Test(order, keeps_the_promise_on_a_tiny_lattice)
{
    for (size_t count = 2; count <= 12; count++)
        for (int step = 0; step < 8; step++) {
            test_system system = test_uniform(FLOW_STOKESLET, (double[]){1.84, 1, 0}, count, 7);
            for (size_t n = 0; n < count; n++) {
                memcpy(system.x + 3 * n, (double[]){0.83 + 1.84 * (double)n / (double)count, 0, 0},
                       24);
                memcpy(system.f + 3 * n, (double[]){0.5, -0.3, 0.2}, 24);
            }
            const double tol = 3e-4 / pow(2, step);
            se2p_plan *plan = ready_plan(&system, tol, "threads=1");
            cr_expect(plan_error(plan, &system, NULL) < tol, "%zu points, tol %g", count, tol);
            se2p_plan_destroy(plan);
            test_system_free(&system);
        }
}

/* Each point's error is that of its own images, and the flow is below the floor. */
Test(order, keeps_the_promise_on_a_chain_along_z)
{
    static const double heights[] = {100, 170, 1e4};
    for (size_t i = 0; i < 2 * LENGTH(heights); i++) {
        test_system system = test_uniform(FLOW_STOKESLET, CUBE, 100, 8);
        for (size_t n = 0; n < 100; n++) {
            memcpy(system.x + 3 * n, (double[]){0.3, 0.4, heights[i / 2] * (double)n / 100}, 24);
            memcpy(system.f + 3 * n, (double[]){0, 0, i % 2 && n % 2 ? -1 : 1}, 24);
        }
        double *exact = test_reference(&system.is, NULL);
        for (int digits = 2; digits <= 11; digits++) {
            se2p_plan *plan = ready_plan(&system, pow(10, -digits), "threads=1");
            cr_expect(plan_error(plan, &system, exact) < pow(10, -digits), "chain %zu, %d digits",
                      i, digits);
            se2p_plan_destroy(plan);
        }
        free(exact);
        test_system_free(&system);
    }
}

/* The worst case would ask for less aliasing than rounding, and a wider window only rounds worse.
 */
Test(order, does_not_widen_the_window_past_rounding)
{
    enum { SIDE = 30, COUNT = SIDE * SIDE * SIDE };
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 6);
    fill_lattice(&system, SIDE);
    test_add_targets(&system, 20, 1);
    se2p_plan *plan = ready_plan(&system, 1e-13, "threads=1");
    const double error = plan_error(plan, &system, NULL);
    cr_expect(quantity(plan, "support") < 20 && error < 1e-13, "P = %g, sigma = %g: %g",
              quantity(plan, "support"), quantity(plan, "upsampling"), error);
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

/* A lattice of n planes beats against a grid of 2n + 1 nodes, and drives the longest mode. */
Test(order, keeps_the_promise_where_a_lattice_beats_against_the_grid)
{
    enum { SIDE = 20, COUNT = SIDE * SIDE * SIDE };
    test_system system = test_uniform(FLOW_STOKESLET, CUBE, COUNT, 6);
    fill_lattice(&system, SIDE);
    for (int grid = 2 * SIDE - 1; grid <= 2 * SIDE + 1; grid++) {
        se2p_plan *plan = ready_plan(&system, 1e-8, "grid=%d", grid);
        cr_expect(plan_error(plan, &system, NULL) < 1e-8, "grid %d", grid);
        se2p_plan_destroy(plan);
    }
    test_system_free(&system);
}
