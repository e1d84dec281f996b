/* Identities that hold for any spheres with narrow gaps, and the iteration for them. */
#include "experiments/bodies/layer.h"
#include "tests/bodies/helpers.h"
#include "tests/support/random.h"

#include <gsl/gsl_eigen.h>

/* A large sphere near its own image and the wall, a second one against it, and a small one in the
 * crevice between the two. */
static suspension tight_cluster(unsigned long seed, boundary kind)
{
    gsl_rng *random = test_random(seed);
    suspension system = random_suspension(seed, kind, 3, 1, 1);
    double gaps[5];
    for (size_t i = 0; i < 5; i++)
        gaps[i] = pow(10, test_between(random, -4, -1));
    const double b = test_between(random, 0.4, 1), c = test_between(random, 0.1, 0.3);
    const double apart = 1 + b + gaps[0], first = 1 + c + gaps[1], second = b + c + gaps[2];
    const double x = (apart * apart + first * first - second * second) / (2 * apart);
    const double height = 1 + gaps[3];
    const double centres[3][3] = {
        {0, 0, height}, {apart, 0, height}, {x, 0, height + sqrt(first * first - x * x)}};
    memcpy(system.centres, centres, sizeof centres);
    memcpy(system.radii, (double[]){1, b, c}, sizeof(double[3]));
    memcpy(system.period, (double[]){5, 2 + gaps[4], 3}, sizeof system.period);
    gsl_rng_free(random);
    return system;
}

enum { SIZE = 18 };

static double least_eigenvalue(double matrix[SIZE][SIZE])
{
    double values[SIZE];
    gsl_matrix_view view = gsl_matrix_view_array(matrix[0], SIZE, SIZE);
    gsl_vector_view spectrum = gsl_vector_view_array(values, SIZE);
    gsl_eigen_symm_workspace *work = gsl_eigen_symm_alloc(SIZE);
    gsl_eigen_symm(&view.matrix, &spectrum.vector, work);
    gsl_eigen_symm_free(work);
    return gsl_vector_min(&spectrum.vector);
}

static void assert_symmetric_and_definite(se2p_spheres *spheres, unsigned long seed)
{
    double mobility[SIZE][SIZE];
    for (size_t j = 0; j < SIZE; j++) {
        double load[SIZE] = {0};
        load[j] = 1;
        ASSERT_OK(se2p_spheres_mobility(spheres, load, mobility[j]));
    }
    for (size_t i = 0; i < SIZE; i++)
        for (size_t j = 0; j < i; j++)
            cr_assert(fabs(mobility[i][j] - mobility[j][i]) <
                          1e-6 * sqrt(mobility[i][i] * mobility[j][j]),
                      "seed %lu: %g and %g", seed, mobility[i][j], mobility[j][i]);
    cr_assert(least_eigenvalue(mobility) > 0, "seed %lu", seed);
}

Test(close_spheres, mobility_is_symmetric_and_positive_definite)
{
    static const char *const meshes[] = {"12", "12", "42", "42", "12", "42", "162"};
    for (unsigned long seed = 0; seed < (quick_run() ? 2 : 7); seed++) {
        const suspension system = tight_cluster(seed, seed % 2 ? PERIODIC_Z : ABOVE_WALL);
        se2p_spheres *spheres = open_suspension(
            &system, 1e-8, (const char *[]){"points", meshes[seed], "threads", "1", NULL});
        assert_symmetric_and_definite(spheres, seed);
        se2p_spheres_destroy(spheres);
    }
}

/* The large sphere nearly touches both walls, and each of the others one wall and the large one. */
Test(close_spheres, mobility_is_symmetric_and_positive_definite_in_a_channel)
{
    const suspension system = {
        ABOVE_WALL,    {4.5, 3.5}, 3, {{0, 0, 1.001}, {1.416, 0, 0.502}, {0, 1.27, 1.602}},
        {1, 0.5, 0.4}, {{0}}};
    for (unsigned long round = 0; round < (quick_run() ? 1 : 2); round++) {
        se2p_spheres *spheres = open_suspension(
            &system, 1e-8,
            (const char *[]){"points", round ? "42" : "12", "ceiling", "2.003", "skew", "1.3",
                             "flux", round ? "zero" : "free", "threads", "1", NULL});
        assert_symmetric_and_definite(spheres, round);
        se2p_spheres_destroy(spheres);
    }
}

/* Also in a shear, at other scales, and with the coarse correction. */
Test(close_spheres, resistance_inverts_mobility)
{
    for (boundary kind = FREE_Z; kind < BOUNDARIES; kind++) {
        const double length = (double[]){1e-9, 1, 1e6}[kind],
                     force = (double[]){1e-150, 1, 1e150}[kind];
        suspension system = tight_cluster(10 + kind, kind);
        double motion[SIZE], load[3][6];
        for (size_t i = 0; i < 3; i++) {
            system.period[i] *= length;
            system.radii[i] *= length;
            for (size_t d = 0; d < 3; d++) {
                system.centres[i][d] *= length;
                system.given[i][d] *= force;
                system.given[i][3 + d] *= force * length;
            }
        }
        se2p_spheres *spheres = open_suspension(
            &system, 1e-9, (const char *[]){"points", "42", "coarse", kind ? "yes" : "no", NULL});
        ASSERT_OK(se2p_spheres_set_background(spheres, "shear",
                                              (double[]){0.01 * force / length / length, 0, 0}));
        ASSERT_OK(se2p_spheres_mobility(spheres, system.given[0], motion));
        ASSERT_OK(se2p_spheres_resistance(spheres, motion, load[0]));
        const double error = relative_difference(SIZE, load[0], system.given[0]);
        cr_assert(error < 1e-6, "boundary %d: %g", kind, error);
        se2p_spheres_destroy(spheres);
    }
}

static double count_iterations(size_t count, bool mobility)
{
    suspension system = {ABOVE_WALL, .count = count};
    double found[MAX_SPHERES * 6];
    system.period[0] = system.period[1] = make_dense_layer(count, system.centres[0]);
    for (size_t s = 0; s < count; s++)
        system.radii[s] = system.given[s][4] = 1;
    se2p_spheres *spheres = open_suspension(&system, 1e-4, NULL);
    ASSERT_OK((mobility ? se2p_spheres_mobility : se2p_spheres_resistance)(spheres, system.given[0],
                                                                           found));
    const double iterations = read_quantity(spheres, "iterations");
    se2p_spheres_destroy(spheres);
    return iterations;
}

Test(close_spheres, dense_layer_takes_few_iterations)
{
    const size_t count = quick_run() ? 8 : 32;
    const double mobility = count_iterations(count, true),
                 resistance = count_iterations(count, false);
    cr_assert(mobility <= 13 && resistance <= 15, "%g and %g", mobility, resistance);
}

/* The flow has only the modes of the mesh, so on the surface it slips, less so on a finer mesh. */
Test(close_spheres, flow_converges_and_sticks_to_the_wall)
{
    const suspension system = {ABOVE_WALL, {6, 7}, 1, {{0, 0, 1.01}}, {1}, {{1, 0, 0, 0, 1, 0}}};
    const double targets[4][3] = {{0, 0, 2.0102}, {1.3, 0.7, 1.3}, {0.1, 0, 0}, {0, 0, 1.51}};
    double load[6], u[2][4][3], slip[2];
    for (size_t fine = 0; fine < 2; fine++) {
        se2p_spheres *spheres =
            open_suspension(&system, 1e-6, (const char *[]){"points", fine ? "642" : "162", NULL});
        ASSERT_OK(se2p_spheres_resistance(spheres, system.given[0], load));
        ASSERT_OK(se2p_spheres_flow(spheres, 4, targets[0], u[fine][0]));
        slip[fine] = relative_difference(3, u[fine][0], (double[]){2, 0, 0});
        cr_assert(relative_difference(6, u[fine][2], (double[]){0, 0, 0, 1.5, 0, 0}) < 1e-5);
        se2p_spheres_destroy(spheres);
    }
    const double away = relative_difference(3, u[0][1], u[1][1]);
    cr_assert(slip[0] < 0.05 && slip[1] < slip[0] / 2 && away < 0.01, "%g, %g, %g", slip[0],
              slip[1], away);
}

static void cancel(size_t iteration, double residual, void *spheres)
{
    (void)residual;
    if (iteration == 2)
        se2p_spheres_cancel(spheres);
}

Test(close_spheres, cancelled_solve_leaves_the_spheres_usable)
{
    const suspension system = tight_cluster(20, ABOVE_WALL);
    se2p_spheres *spheres = open_suspension(&system, 1e-6, (const char *[]){"points", "42", NULL});
    double expected[SIZE], found[SIZE] = {7};
    ASSERT_OK(se2p_spheres_mobility(spheres, system.given[0], expected));
    ASSERT_OK(se2p_spheres_set_monitor(spheres, cancel, spheres));
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, system.given[0], found), SE2P_ERROR_CANCELLED,
                   "cancelled");
    cr_assert(found[0] == 7);
    ASSERT_OK(se2p_spheres_set_monitor(spheres, NULL, NULL));
    ASSERT_OK(se2p_spheres_mobility(spheres, system.given[0], found));
    cr_assert(relative_difference(SIZE, found, expected) < 1e-6);
    se2p_spheres_destroy(spheres);
}
