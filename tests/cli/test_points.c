#include "cli/problem/points.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* To the nearest image. */
static double distance(const cli_recipe *recipe, const double *a, const double *b)
{
    double square = 0;
    for (int d = 0; d < 3; d++)
        square += pow(
            d < 2 || recipe->periodic_z ? remainder(a[d] - b[d], recipe->box[d]) : a[d] - b[d], 2);
    return sqrt(square);
}

Test(points, uniform_points_have_the_moments_of_their_box_and_no_net_force)
{
    enum { COUNT = 20000 };
    const cli_recipe recipe = {.count = COUNT, .box = {2, 3, 0.5}, .bottom = -1, .seed = 7};
    double *x = NULL;
    double *f = NULL;
    cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_OK);
    for (size_t d = 0; d < 3; d++) {
        double sums[4] = {0};
        for (size_t i = 0; i < COUNT; i++) {
            const double share = (x[3 * i + d] - (d == 2 ? recipe.bottom : 0)) / recipe.box[d];
            if (share < 0 || share > 1)
                cr_assert_fail("point %zu lies outside", i);
            sums[0] += share / COUNT;
            sums[1] += share * share / COUNT;
            sums[2] += f[3 * i + d];
            sums[3] += f[3 * i + d] * f[3 * i + d] / COUNT;
        }
        /* 0.01 is five standard errors. */
        cr_assert_float_eq(sums[0], 1.0 / 2, 0.01);
        cr_assert_float_eq(sums[1], 1.0 / 3, 0.01);
        cr_assert_float_eq(sums[2], 0, 1e-10);
        cr_assert_float_eq(sums[3], 1.0 / 3, 0.01);
    }
    free(x);
    free(f);
}

Test(points, spheres_keep_three_radii_apart_and_have_outward_normals)
{
    enum { COUNT = 120, EACH = 42 };
    for (int periodic = 0; periodic < 2; periodic++) {
        const cli_recipe recipe = {.count = COUNT,
                                   .sphere_points = EACH,
                                   .radius = 0.05,
                                   .box = {1, 1.3, 0.8},
                                   .periodic_z = periodic,
                                   .kernels = {1, {REFERENCE_STRESSLET}},
                                   .seed = 3};
        double *x = NULL;
        double *f = NULL;
        cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_OK);
        double centres[COUNT][3];
        for (size_t i = 0; i < (size_t)COUNT * EACH; i++) {
            double centre[3];
            for (size_t d = 0; d < 3; d++)
                centre[d] = x[3 * i + d] - recipe.radius * f[6 * i + 3 + d];
            if (i % EACH == 0)
                memcpy(centres[i / EACH], centre, sizeof centre);
            if (distance(&recipe, centre, centres[i / EACH]) > 1e-14 || x[3 * i + 2] < 0 ||
                x[3 * i + 2] > 0.8)
                cr_assert_fail("point %zu is off its sphere, or outside", i);
        }
        double least = INFINITY;
        for (size_t i = 0; i < COUNT; i++)
            for (size_t k = 0; k < i; k++)
                least = fmin(least, distance(&recipe, centres[i], centres[k]));
        cr_assert(least >= 0.15 && least < 0.155, "%g", least);
        free(x);
        free(f);
    }
}

Test(points, spheres_that_cannot_fit_are_refused)
{
    const cli_recipe recipe = {.count = 1000, .sphere_points = 12, .radius = 0.1, .box = {1, 1, 1}};
    double *x = NULL;
    double *f = NULL;
    cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_ERROR_ARGUMENT);
    cr_assert(strstr(se2p_last_error(), "of 1000 spheres") && !x && !f);
}

static double *generate_positions(const char *name, size_t count)
{
    cli_recipe recipe;
    cr_assert(cli_workload(name, &recipe));
    recipe.count = count;
    double *x = NULL;
    double *f = NULL;
    cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_OK);
    free(f);
    return x;
}

static double from_middle(const double *x)
{
    return hypot(hypot(x[0] - 0.5, x[1] - 0.5), x[2] - 0.5);
}

static double height(const double *x)
{
    return x[2];
}

Test(points, uneven_workloads_follow_their_distributions)
{
    enum { COUNT = 10000 };
    const struct {
        const char *name;
        double (*measure)(const double *x);
        double limit, share; /* of the points whose measure is below the limit */
    } rows[] = {{"ball100k", from_middle, 0.01, 0.9},
                {"ball100k", from_middle, 0.005, 0.9 / 8},
                {"plummer100k", from_middle, 0.01, pow(2, -1.5)},
                {"plummer100k", from_middle, 0.03, pow(10.0 / 9, -1.5)},
                {"tuft100k", height, 0.0251, 0.5},
                {"sediment100k", height, 0.011, 0.95 * (1 - exp(-1)) + 0.05 * (1 - exp(-0.01))},
                {"sediment100k", height, 0.201, 0.95 + 0.05 * (1 - exp(-0.2))},
                {"monolayer100k", height, 0.002, 1.0 / 3}};
    for (size_t r = 0; r < sizeof rows / sizeof *rows; r++) {
        double *x = generate_positions(rows[r].name, COUNT);
        double share = 0;
        for (size_t i = 0; i < COUNT; i++)
            share += rows[r].measure(x + 3 * i) < rows[r].limit ? 1.0 / COUNT : 0;
        const double standard_error = sqrt(rows[r].share * (1 - rows[r].share) / COUNT);
        cr_expect_float_eq(share, rows[r].share, 5 * standard_error, "%s: %g", rows[r].name, share);
        free(x);
    }
}

Test(points, vesicles_have_outward_normals_among_other_strengths)
{
    enum { COUNT = 200, EACH = 20, WIDTH = 12, NORMAL = 6 };
    cli_recipe recipe;
    cr_assert(cli_workload("vesicles100k", &recipe));
    recipe.count = COUNT;
    recipe.kernels =
        (reference_kernels){3, {REFERENCE_ROTLET, REFERENCE_STRESSLET, REFERENCE_STOKESLET}};
    double *x = NULL;
    double *f = NULL;
    cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_OK);
    double centres[COUNT][3];
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t d = 0; d < 3; d++)
            centres[i][d] = x[3 * i + d] - 0.02 * f[WIDTH * i + NORMAL + d];
        const bool moved = i == 0 || distance(&recipe, centres[i], centres[i - 1]) > 1e-14;
        cr_assert_eq(moved, i % EACH == 0, "point %zu", i);
    }
    free(x);
    free(f);
}

Test(points, workloads_have_their_published_sizes)
{
    static const size_t sizes[] = {10224,  100000,  1000000, 100000, 162000, 100000, 1000000,
                                   100000, 1000000, 100000,  100000, 100000, 100000};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        cli_recipe recipe;
        cr_assert(cli_workload(cli_workload_name(i), &recipe));
        cr_assert_eq(cli_recipe_size(&recipe), sizes[i]);
    }
}

Test(points, shares_hold_the_rows_of_the_whole)
{
    static const char *const names[] = {"cube100k", "paper", "vesicles100k"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        cli_recipe recipe;
        cr_assert(cli_workload(names[i], &recipe));
        recipe.count = 50;
        recipe.kernels = (reference_kernels){2, {REFERENCE_STRESSLET, REFERENCE_ROTLET}};
        const size_t size = cli_recipe_size(&recipe), width = cli_recipe_width(&recipe);
        double *x = NULL, *f = NULL;
        cr_assert_eq(cli_generate(&recipe, &x, &f), SE2P_OK);
        size_t first = 0;
        for (cli_share share = {0, 7}; share.index < share.count; share.index++) {
            recipe.others = cli_rows_outside(share, size);
            const size_t rows = size - recipe.others.after - first;
            double *own_x = NULL, *own_f = NULL;
            cr_assert_eq(cli_generate(&recipe, &own_x, &own_f), SE2P_OK);
            cr_assert_arr_eq(own_x, x + 3 * first, 3 * rows * sizeof *x);
            cr_assert_arr_eq(own_f, f + width * first, width * rows * sizeof *f);
            first += rows;
            free(own_x);
            free(own_f);
        }
        cr_assert_eq(first, size);
        free(x);
        free(f);
    }
}
