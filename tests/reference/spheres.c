/* Spheres, against what defines their mobility. */
#include "tests/reference/digits.h"
#include "tests/reference/geometry.h"
#include "tests/support/measure.h"
#include "tests/support/sphere.h"
#include "tests/support/systems.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>
#include <string.h>

static const double ACCURACY = 4e-15;

/* Adds the share of a point of the sphere, with the normal n and the flow v, to the sphere's
 * velocity, the mean of v, and to its spin, the mean of 3 n x v / 2a. */
static void add_to_means(double share, double a, const double n[3], const double v[3],
                         double row[6])
{
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        row[i] += share * v[i];
        row[3 + i] += share * 1.5 / a * (n[j] * v[k] - n[k] * v[j]);
    }
}

/* The flow at the points, whose radius is 0, and half its vorticity. */
static double *flow_at(reference_system system, size_t count, const double *points)
{
    system.targets = points;
    system.target_count = count;
    system.target_radii = NULL;
    return test_reference(&system, NULL);
}

/* In the channel the sphere is far from the walls, where the flow is smooth. */
Test(spheres, move_with_the_mean_flow_on_their_surface)
{
    const double a = 0.05, centre[3] = {0.5, 0.6, 0.4};
    test_sphere rule = test_sphere_rule(8);
    double *points = test_doubles(3 * rule.count);
    for (size_t i = 0; i < 3 * rule.count; i++)
        points[i] = centre[i % 3] + a * rule.normal[i];
    for (geometry kind = OPEN; kind < GEOMETRIES; kind++) {
        sample drawn;
        sample_spheres(&drawn, kind, 0.75, 1, kind);
        memcpy(drawn.x, (const double[3]){0, 0, 0.3}, 3 * sizeof *drawn.x);
        double *v = flow_at(drawn.is, rule.count, points), mean[6] = {0};
        for (size_t i = 0; i < rule.count; i++)
            add_to_means(rule.weight[i] / (4 * M_PI), a, rule.normal + 3 * i, v + 6 * i, mean);
        drawn.is.targets = centre;
        drawn.is.target_radii = &a;
        drawn.is.target_count = 1;
        expect_sum(&drawn.is, NULL, mean, 1e-13);
        free(v);
    }
    free(points);
    test_sphere_free(&rule);
}

/* The source is at the origin and the target above it. The flow has a kink on the source's surface,
 * so the rule in the cosine of the polar angle is split there. */
static void expect_overlap(double a, double b, double r)
{
    enum { NODES = 32, STEPS = 8, COUNT = 2 * NODES * STEPS };
    const double origin[3] = {0, 0, 0}, strengths[6] = {1, -2, 3, 0.5, 1, -1},
                 centre[3] = {0, 0, r};
    reference_system system = {.kernel = REFERENCE_RPY,
                               .period = {32, 32},
                               .source_count = 1,
                               .sources = origin,
                               .strengths = strengths,
                               .rotation = true,
                               .source_radii = &b};
    const double kink = fmax(-1, fmin(1, (b * b - a * a - r * r) / (2 * a * r)));
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(NODES);
    double normal[COUNT][3], points[3 * COUNT], weight[COUNT], mean[6] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        const bool inside = i < COUNT / 2;
        double z;
        gsl_integration_glfixed_point(inside ? -1 : kink, inside ? kink : 1, i / STEPS % NODES, &z,
                                      &weight[i], table);
        const double angle = 2 * M_PI * (double)i / STEPS, ring = sqrt(1 - z * z);
        memcpy(normal[i], (const double[3]){ring * cos(angle), ring * sin(angle), z},
               sizeof *normal);
        for (size_t c = 0; c < 3; c++)
            points[3 * i + c] = centre[c] + a * normal[i][c];
    }
    gsl_integration_glfixed_table_free(table);
    double *v = flow_at(system, COUNT, points);
    for (size_t i = 0; i < COUNT; i++)
        add_to_means(weight[i] / (2 * STEPS), a, normal[i], v + 6 * i, mean);
    free(v);
    system.targets = centre;
    system.target_radii = &a;
    system.target_count = 1;
    expect_sum(&system, NULL, mean, 1e-12);
}

Test(spheres, overlap_is_the_mean_flow_on_the_surface_too)
{
    expect_overlap(1, 1, 1.2);
    expect_overlap(0.5, 1, 0.9);
    expect_overlap(1, 0.7, 0.8);
    expect_overlap(0.3, 1, 0.4);
    expect_overlap(1, 0.2, 0.3);
}

Test(spheres, spin_is_half_the_curl)
{
    const double step = 0x1p-17, centre[3] = {0.5, 0.6, 0.4};
    double points[7 * 3];
    for (int i = 0; i < 7 * 3; i++)
        points[i] = centre[i % 3] + (i / 6 == i % 3 ? (i % 6 < 3 ? step : -step) : 0);
    for (geometry kind = OPEN; kind < GEOMETRIES; kind++) {
        sample drawn;
        sample_spheres(&drawn, kind, 0.75, 3, kind);
        double *v = flow_at(drawn.is, 7, points);
        const double *spin = v + 6 * 6 + 3;
        for (int i = 0; i < 3; i++) {
            const int j = (i + 1) % 3, k = (i + 2) % 3;
            const double curl =
                (v[12 * j + k] - v[12 * j + 6 + k] - v[12 * k + j] + v[12 * k + 6 + j]) /
                (2 * step);
            cr_expect_float_eq(spin[i], curl / 2, 1e-7 * test_rms(1, spin), "geometry %d", kind);
        }
        free(v);
    }
}

/* The spheres overlap each other, their own images and the walls. */
Test(spheres, mobility_is_symmetric)
{
    enum { COUNT = 4, SIZE = 6 * COUNT };
    for (geometry kind = OPEN; kind < GEOMETRIES; kind++) {
        sample drawn;
        sample_spheres(&drawn, kind, 1.5, COUNT, kind);
        double u[2][SIZE], work[2] = {0, 0};
        for (int i = 0; i < 2; i++) {
            drawn.is.strengths = drawn.f + i * SIZE;
            sum_double(&drawn.is, NULL, u[i]);
            for (int c = 0; c < SIZE; c++)
                work[i] += u[i][c] * drawn.f[(1 - i) * SIZE + c];
        }
        cr_expect_float_eq(work[0], work[1], COUNT * ACCURACY * test_rms(SIZE / 3, u[0]),
                           "geometry %d: %.17g and %.17g", kind, work[0], work[1]);
    }
}

Test(spheres, very_unequal_and_very_close_ones_match_mpfr)
{
    const double small = 0x1p-30, x[3] = {0, 0, 0};
    const double cases[][3] = {/* the two radii, and the distance */
                               {0.25, small, 0.25 + small / 3},
                               {small, 0.25, 0.25 - small / 3},
                               {0.25, 0.25, 1e-13},
                               {0, 0.25, 0.25}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        sample drawn;
        sample_spheres(&drawn, OPEN, 1, 1, i);
        drawn.is.sources = x;
        drawn.is.source_radii = &cases[i][1];
        drawn.is.targets = (const double[3]){0, cases[i][2], 0};
        drawn.is.target_radii = &cases[i][0];
        drawn.is.target_count = 1;
        expect_mpfr_sum(&drawn.is, NULL, ACCURACY);
    }
}

/* Every length is read as a decimal: 0.3 - 0.1 is twice the radius, and the skews are a period
 * apart. */
Test(spheres, digits_in_a_channel_are_independent_of_xi)
{
    const reference_system system = {.kernel = REFERENCE_RPY,
                                     .has_wall = true,
                                     .has_ceiling = true,
                                     .source_count = 1,
                                     .rotation = true};
    reference_decimals decimals = {.period = {"0.1", "0.13"},
                                   .wall = "0.1",
                                   .ceiling = "0.3",
                                   .skew = "0.03",
                                   .xi = "15",
                                   .sources = (const char *const[]){"0", "0", "0.17"},
                                   .strengths = (const char *const[]){"1", "2", "3", "4", "5", "6"},
                                   .source_radii = (const char *const[]){"0.1"}};
    reference_result one = sum_digits(&system, &decimals, NULL, 30);
    decimals.skew = "0.13";
    decimals.xi = "22";
    reference_result other = sum_digits(&system, &decimals, NULL, 30);
    open_stack();
    for (int c = 0; c < 6; c++)
        expect_digits(one.u[c], other.u[c], 30, "sphere");
    close_stack();
    reference_result_free(&one);
    reference_result_free(&other);
}
