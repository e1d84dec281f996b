/* The mean of the drift, against derivatives of the mobility. */
#include "plan/plan.h"
#include "tests/brownian/suspension.h"

#include <stdlib.h>

/* The vectors +-e_j have the first three moments of a normal w, if each has the weight 1/2. */
static void find_mean_drift(const suspension *spheres, double *mean)
{
    const size_t size = spheres->size, width = size / spheres->count;
    memset(mean, 0, size * sizeof *mean);
    for (size_t j = 0; j < 6 * spheres->count; j++) {
        double v[MOST_ENTRIES] = {0};
        v[j / 6 * width + j % 3] = j % 6 < 3 ? 1 : -1;
        MUST(se2p_plan_drift(spheres->plan, v, v));
        for (size_t i = 0; i < size; i++)
            mean[i] += v[i] / 2;
    }
}

/* Of Swan and Brady's normal self-mobility, and of (z / a)^2 times its value at z = a, for a = 1.
 */
static double slope_of_self_mobility(double z)
{
    const double t = 1 / z;
    return z < 1 ? 2 * z / 3 : 4 * t * t * (9.0 / 8 - 1.5 * t * t + 5 * pow(t, 4) / 8) / 3;
}

Test(drift, is_the_slope_of_the_self_mobility_on_both_sides_of_the_kink)
{
    const double heights[] = {1e-6, 0.5, 1 - 1e-9, 1 + 1e-9, 1.5, 3}, tols[] = {1e-3, 1e-8};
    for (int i = 0; i < 12; i++) {
        const double tol = tols[i % 2], z = heights[i / 2];
        suspension sphere = {1, 3, {3, 4, z - 2}, {1}, NULL};
        MUST(se2p_plan_create(&sphere.plan, 2, (double[]){2000, 2000}, tol));
        MUST(test_set_options(sphere.plan, "kernel=rpy wall=-2"));
        place(&sphere);
        double mean[3];
        find_mean_drift(&sphere, mean);
        const double error = hypot(hypot(mean[0], mean[1]), mean[2] - slope_of_self_mobility(z));
        cr_expect(error < tol, "z = %g: error %.2g at tol %g", z, error, tol);
        se2p_plan_destroy(sphere.plan);
    }
}

/* Adds the derivative of M f along `way`, by a central difference of ordinary applies. */
static void add_derivative(se2p_plan *plan, size_t count, size_t size, const double *x,
                           const double *way, const double *f, double *sum)
{
    const double step = 1e-6;
    double *moved = malloc((3 * count + size) * sizeof *moved), *u = moved + 3 * count;
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t i = 0; i < 3 * count; i++)
            moved[i] = x[i] + sign * step * way[i];
        MUST(se2p_plan_set_points(plan, count, moved));
        MUST(se2p_plan_apply(plan, f, u));
        for (size_t i = 0; i < size; i++)
            sum[i] += sign * u[i] / (2 * step);
    }
    free(moved);
}

Test(drift, is_the_divergence_of_the_dense_matrix)
{
    for (int i = 2; i < GEOMETRIES; i++) {
        const size_t count = 3, width = i % 2 ? 6 : 3;
        suspension fine = random_suspension(&GEOMETRY[i], count, width == 6, 1e-12, 40 + i);
        suspension spheres = random_suspension(&GEOMETRY[i], count, width == 6, 1e-5, 40 + i);
        fine.x[2] = spheres.x[2] = 0.05;
        fine.x[5] = spheres.x[5] = 0.75;
        place(&spheres);
        double mean[MOST_ENTRIES], expected[MOST_ENTRIES] = {0};
        for (size_t j = 0; j < 3 * count; j++) {
            double way[MOST_ENTRIES] = {0}, f[MOST_ENTRIES] = {0};
            way[j] = f[j / 3 * width + j % 3] = 1;
            add_derivative(fine.plan, count, fine.size, fine.x, way, f, expected);
        }
        find_mean_drift(&spheres, mean);
        const double error = relative_difference(fine.size, mean, expected);
        cr_expect(error < 1e-4, "%s: error %.2g", GEOMETRY[i].options, error);
        se2p_plan_destroy(fine.plan);
        se2p_plan_destroy(spheres.plan);
    }
}

/* One sample is the derivative along w, but for its term of first order in the step, which -w
 * cancels. The clump gets a level of its own. */
Test(drift, follows_a_plan_whose_points_options_and_levels_change)
{
    enum { COUNT = 3000, SIZE = 3 * COUNT };
    static double x[SIZE], w[2][SIZE], u[2][SIZE], expected[SIZE];
    const char *const options = "radius=2e-4 applies=20";
    se2p_plan *plan = sphere_plan(&GEOMETRY[2], 1e-4, options);
    se2p_plan *fine = sphere_plan(&GEOMETRY[2], 1e-10, "radius=2e-4");
    for (int round = 0; round < 3; round++) {
        const size_t count = round == 1 ? COUNT : 300, size = 3 * count;
        fill_normal(size, 1 + round, x);
        fill_normal(size, 11 + round, w[0]);
        for (size_t i = 0; i < size; i++) {
            x[i] = 0.01 + (round == 1 ? 0.01 : 0.2) * fabs(x[i]);
            w[1][i] = -w[0][i];
            expected[i] = 0;
        }
        MUST(se2p_plan_set_number(plan, "skew", 0.1 * round));
        MUST(se2p_plan_set_number(fine, "skew", 0.1 * round));
        MUST(se2p_plan_set_points(plan, count, x));
        cr_expect((plan->patches.count > 1) == (round == 1));
        MUST(se2p_plan_drift(plan, w[0], u[0]));
        MUST(se2p_plan_drift(plan, w[1], u[1]));
        cr_expect(round == 1 || !plan->twin->sums.sum[0]->new_parameters);
        for (size_t i = 0; i < size; i++)
            u[0][i] = (u[0][i] + u[1][i]) / 2;
        add_derivative(fine, count, size, x, w[0], w[0], expected);
        const double error = relative_difference(size, u[0], expected);
        cr_expect(error < 1e-2, "round %d: error %.2g", round, error);
    }
    se2p_plan_destroy(plan);
    se2p_plan_destroy(fine);
}
