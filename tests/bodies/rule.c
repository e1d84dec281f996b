/* The mesh, its weights, and the two rules on one sphere. */
#include "bodies/vectors.h"
#include "bodies/weights.h"
#include "tests/bodies/helpers.h"

/* The solid angles of outward triangles that tile the sphere are positive and add up to 4 pi. */
Test(sphere_rule, triangles_tile_the_sphere)
{
    for (size_t points = 12; points <= 10242; points = 4 * points - 6) {
        se2p_icosphere mesh;
        ASSERT_OK(se2p_icosphere_create(&mesh, points));
        cr_assert(mesh.point_count == points && mesh.triangle_count == 2 * points - 4);
        double total = 0, smallest = INFINITY;
        for (size_t t = 0; t < mesh.triangle_count; t++) {
            const size_t *corner = mesh.triangles[t];
            const double *a = mesh.points[corner[0]], *b = mesh.points[corner[1]];
            const double *c = mesh.points[corner[2]];
            double normal[3];
            cross3(b, c, normal);
            const double angle =
                2 * atan2(dot3(a, normal), 1 + dot3(a, b) + dot3(b, c) + dot3(c, a));
            total += angle;
            smallest = fmin(smallest, angle);
        }
        cr_assert(fabs(total - 4 * M_PI) < 1e-11 && smallest > 5 / (double)points);
        se2p_icosphere_release(&mesh);
    }
    se2p_icosphere mesh;
    ASSERT_REFUSED(se2p_icosphere_create(&mesh, 100), SE2P_ERROR_ARGUMENT, "not 100");
}

/* The integral of (e . x)^n is 4 pi / (n + 1) for even n, and 0 for odd n. */
Test(sphere_rule, weights_integrate_polynomials)
{
    static const double directions[3][3] = {
        {0, 0, 1}, {0.36, 0.48, 0.8}, {2 / 7., -3 / 7., 6 / 7.}};
    for (size_t points = 12; points <= SE2P_MAX_SPHERE_POINTS; points = 4 * points - 6) {
        se2p_icosphere mesh;
        double weights[SE2P_MAX_SPHERE_POINTS];
        ASSERT_OK(se2p_icosphere_create(&mesh, points));
        se2p_sphere_weights(&mesh, weights);
        for (int n = 0; n <= se2p_exact_degree(points); n++)
            for (size_t e = 0; e < 3; e++) {
                double sum = 0;
                for (size_t j = 0; j < points; j++)
                    sum += weights[j] * pow(dot3(directions[e], mesh.points[j]), n);
                cr_assert(fabs(sum - (n % 2 ? 0 : 4 * M_PI / (n + 1))) < 1e-12,
                          "%zu points, degree %d", points, n);
            }
        for (size_t j = 0; j < points; j++)
            cr_assert(fabs(weights[j] * (double)points / (4 * M_PI) - 1) < 0.25);
        se2p_icosphere_release(&mesh);
    }
}

static int polynomial_degree;

/* Each component mixes all degrees up to the limit. It has no part along the normal density. */
static void polynomial_density(const double y[3], double f[3])
{
    f[0] = pow(0.3 + 0.6 * y[1] - 0.8 * y[2], polynomial_degree);
    f[1] = pow(0.2 - 0.9 * y[0] + 0.4 * y[2], polynomial_degree);
    f[2] = pow(0.5 + 0.7 * y[0] + 0.5 * y[1], polynomial_degree);
}

Test(sphere_rule, corrected_rule_is_exact_on_harmonics)
{
    static const int degrees[] = {2, 4, 7, 13};
    for (size_t level = 0, points = 12; level < (quick_run() ? 3 : 4); points = 4 * points - 6) {
        se2p_rule rule;
        ASSERT_OK(se2p_rule_create(&rule, points, true, 1, &(se2p_reporter){0}));
        polynomial_degree = degrees[level++];
        const double error = single_layer_error(&rule, polynomial_density);
        cr_assert(error < 1e-12, "%zu points: %g", points, error);
        se2p_rule_release(&rule);
    }
}

Test(sphere_rule, punctured_rule_is_of_first_order)
{
    double errors[3];
    polynomial_degree = 0;
    for (size_t level = 0, points = 12; level < 3; points = 4 * points - 6) {
        se2p_rule rule;
        ASSERT_OK(se2p_rule_create(&rule, points, false, 1, &(se2p_reporter){0}));
        errors[level++] = single_layer_error(&rule, polynomial_density);
        se2p_rule_release(&rule);
    }
    const double order = log(errors[0] / errors[2]) / log(sqrt(162 / 12.0));
    cr_assert(fabs(order - 1) < 0.15, "%g", order);
}

/* 6 pi and 8 pi, over the 8 pi of the single layer. */
Test(sphere_rule, one_sphere_has_the_drag_and_torque_of_stokes)
{
    for (size_t points = 12; points <= 162; points = 4 * points - 6) {
        se2p_rule rule;
        ASSERT_OK(se2p_rule_create(&rule, points, true, 1, &(se2p_reporter){0}));
        cr_assert(relative_difference(6, rule.resistance, (double[]){0.75, 0.75, 0.75, 1, 1, 1}) <
                  1e-13);
        se2p_rule_release(&rule);
    }
}

Test(sphere_rule, preconditioner_inverts_one_sphere)
{
    enum { POINTS = 42, UNKNOWNS = 3 * POINTS };
    for (int corrected = 0; corrected <= 1; corrected++) {
        se2p_rule rule;
        double given[UNKNOWNS], forces[UNKNOWNS], found[UNKNOWNS] = {0};
        ASSERT_OK(se2p_rule_create(&rule, POINTS, corrected, 1, &(se2p_reporter){0}));
        for (int i = 0; i < UNKNOWNS; i++)
            given[i] = sin(i * i);
        se2p_rule_solve(&rule, 1, given, forces);
        se2p_rule_correct(&rule, 1, forces, found);
        for (size_t i = 0; i < POINTS; i++)
            for (size_t j = 0; j < POINTS; j++) {
                double block[3][3];
                se2p_stokeslet_block(rule.mesh.points[i], rule.mesh.points[j], block);
                for (size_t d = 0; d < 3; d++)
                    found[3 * i + d] += dot3(block[d], forces + 3 * j);
            }
        cr_assert(relative_difference(UNKNOWNS, found, given) < 1e-12);
        se2p_rule_release(&rule);
    }
}
