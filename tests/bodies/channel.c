/* Spheres between a wall and a ceiling. */
#include "experiments/bodies/two_bodies.h"
#include "tests/bodies/helpers.h"

#include <gsl/gsl_integration.h>

static const double no_load[12] = {0};

/* The images act along the channel as dipoles, which add as much with a free flux as they take with
 * none. So the mean of the two is a lone sphere's mobility, and their difference is the Poiseuille
 * flow that cancels the flux, with Faxen's factor at both ends. The series is often quoted with a
 * term 0.21 a^4. That power comes from the reflected rate of strain, which is 0 here by symmetry.
 */
Test(sphere_channel, faxen_series_on_the_mid_plane)
{
    static const double radii[] = {0.05, 0.2}, period = 12;
    for (size_t i = 0; i < 2; i++) {
        const double a = radii[i], force = 6 * M_PI * a;
        const suspension system = {ABOVE_WALL, {period, period}, 1, {{0, 0, 1}}, {a}, {{0}}};
        double motion[2][6];
        for (size_t zero = 0; zero < 2; zero++) {
            se2p_spheres *spheres = open_suspension(
                &system, 1e-7,
                (const char *[]){"ceiling", "2", "flux", zero ? "zero" : "free", NULL});
            ASSERT_OK(se2p_spheres_mobility(spheres, (double[6]){force, 0, force}, motion[zero]));
            se2p_spheres_destroy(spheres);
        }
        const double along = (motion[0][0] + motion[1][0]) / 2;
        const double series = 1 - 1.004 * a + 0.418 * pow(a, 3) - 0.169 * pow(a, 5);
        cr_assert(fabs(along - series) < 1e-4, "%.7f, not %.7f", along, series);
        cr_assert(fabs(motion[0][2] - (1 - 1.45157 * a)) < pow(a, 3), "%.7f", motion[0][2]);
        const double back_flow = 3 * force / (8 * period * period) * pow(1 - a * a / 3, 2);
        cr_assert(fabs((motion[0][0] - motion[1][0]) / back_flow - 1) < 1e-3, "%g, not %g",
                  motion[0][0] - motion[1][0], back_flow);
    }
}

/* Faxen's laws: it lags by a^2/6 times the Laplacian, turns with the fluid, and has Einstein's
 * stresslet. A far sphere at the ceiling brings in the method for narrow gaps. The walls and
 * images add terms in a^3. */
Test(sphere_channel, small_sphere_in_poiseuille_flow)
{
    const double a = 0.002, z = 0.3, speed = 4 * z * (1 - z), slope = 4 - 8 * z;
    for (size_t count = 1; count <= 2; count++) {
        const suspension system = {ABOVE_WALL, {2, 2}, count, {{0, 0, z}, {1, 1, 1 - 1.01 * a}},
                                   {a, a},     {{0}}};
        se2p_spheres *spheres =
            open_suspension(&system, 1e-7, (const char *[]){"ceiling", "1", NULL});
        solution found;
        ASSERT_OK(se2p_spheres_set_background(spheres, "poiseuille", (double[]){1, 0, 0}));
        solve_suspension(spheres, &system, (double[]){1, 0, 0.5}, &found);
        cr_assert(read_quantity(spheres, "contacts") == (double)count - 1);
        const double lag = speed - found.motions[0][0];
        cr_assert(fabs(lag / (8 * a * a / 6) - 1) < 0.05, "%g", lag);
        cr_assert(fabs(found.motions[0][4] / (slope / 2) - 1) < 1e-4);
        cr_assert(fabs(found.stresslets[0][2] / (10 * M_PI / 3 * pow(a, 3) * slope) - 1) < 1e-4);
        cr_assert(relative_difference(3, found.flow, (double[]){1, 0, 0}) < 1e-5);
        se2p_spheres_destroy(spheres);
    }
}

/* A small sphere near the ceiling is in a shear flow, less a part of the order of its height. */
Test(sphere_channel, lubrication_at_the_ceiling)
{
    const wall_table_row *row = &wall_table[WALL_TABLE_ROWS - 1];
    const double a = 1e-4, gap = cosh(row->alpha) - 1, depth = a * (1 + gap);
    const suspension system = {ABOVE_WALL, {1, 1}, 1, {{0, 0, 1 - depth}}, {a}, {{0}}};
    se2p_spheres *spheres = open_suspension(&system, 1e-6, (const char *[]){"ceiling", "1", NULL});
    double found[6];
    ASSERT_OK(se2p_spheres_resistance(spheres, (double[6]){1, 0, 1}, found));
    cr_assert(fabs(found[0] / (6 * M_PI * a) / row->sliding_force - 1) < 3e-3);
    cr_assert(fabs(found[2] / (6 * M_PI * a) * brenner_mobility(1 + gap) - 1) < 3e-3);
    ASSERT_OK(se2p_spheres_set_background(spheres, "poiseuille", (double[]){0.25, 0, 0}));
    ASSERT_OK(se2p_spheres_mobility(spheres, no_load, found));
    cr_assert(fabs(found[0] / depth / row->free_speed - 1) < 3e-3, "%g", found[0] / depth);
    cr_assert(fabs(-2 * found[4] / row->free_spin - 1) < 3e-3, "%g", found[4]);
    se2p_spheres_destroy(spheres);
}

/* Two spheres under a ceiling at z = 3, with narrow gaps to each other and both walls, or none. */
static suspension pair_in_channel(bool narrow)
{
    return (suspension){ABOVE_WALL,
                        {7, 6},
                        2,
                        {{0, 0, 1.002}, {narrow ? 0.3 : 2, 0, narrow ? 2.49 : 2}},
                        {narrow ? 1 : 0.6, 0.5},
                        {{1, 2, 3, -1, 2, 1}, {2, -1, 1, 1, 0, -2}}};
}

/* Inversion in the channel's centre maps the mesh onto itself. It turns round velocities and
 * forces, and keeps spins, torques and stresslets. */
Test(sphere_channel, wall_and_ceiling_are_mirror_images)
{
    for (int narrow = 0; narrow < 2; narrow++) {
        suspension system = pair_in_channel(narrow);
        solution found[2];
        for (size_t turned = 0; turned < 2; turned++) {
            const double sign = turned ? -1 : 1;
            se2p_spheres *spheres = open_suspension(
                &system, 1e-8, (const char *[]){"ceiling", "3", "points", "42", NULL});
            ASSERT_OK(se2p_spheres_set_background(spheres, "poiseuille", (double[]){sign, 0, 0}));
            solve_suspension(spheres, &system, (double[]){sign, 0, 1.5 + sign}, &found[turned]);
            se2p_spheres_destroy(spheres);
            for (size_t d = 0; d < 3; d++) {
                found[turned].flow[d] *= sign;
                for (size_t s = 0; s < 2; s++) {
                    found[turned].motions[s][d] *= sign;
                    system.centres[s][d] = (d == 2 ? 3 : 0) - system.centres[s][d];
                    system.given[s][d] *= -1;
                }
            }
        }
        const double difference = solution_difference(2, &found[1], &found[0]);
        cr_assert(difference < 1e-6, "%g", difference);
    }
}

/* A ceiling at the height H stops the stream above the spheres by a shear, of the order of 1 / H.
 */
Test(sphere_channel, high_ceiling_tends_to_one_wall)
{
    static const char *const ceilings[] = {"auto", "70", "700"};
    const suspension system = pair_in_channel(true);
    solution found[3];
    for (size_t i = 0; i < 3; i++) {
        se2p_spheres *spheres = open_suspension(
            &system, 1e-7, (const char *[]){"ceiling", ceilings[i], "points", "42", NULL});
        solve_suspension(spheres, &system, (double[]){2, 1, 2}, &found[i]);
        se2p_spheres_destroy(spheres);
    }
    const double low = solution_difference(2, &found[1], &found[0]);
    const double high = solution_difference(2, &found[2], &found[0]);
    cr_assert(high < 3e-3 && fabs(low / high - 10) < 0.2, "%g and %g", low, high);
}

/* The mean velocity through the plane x = 4.5, which no sphere cuts. */
static double mean_speed(se2p_spheres *spheres)
{
    enum { ACROSS = 16, UP = 16 };
    double targets[UP * ACROSS][3], u[UP * ACROSS][3], weights[UP], mean = 0;
    gsl_integration_glfixed_table *gauss = gsl_integration_glfixed_table_alloc(UP);
    for (size_t i = 0; i < (size_t)UP * ACROSS; i++) {
        targets[i][0] = 4.5;
        targets[i][1] = 6.0 * (double)(i % ACROSS) / ACROSS;
        gsl_integration_glfixed_point(0, 3, i / ACROSS, &targets[i][2], &weights[i / ACROSS],
                                      gauss);
    }
    gsl_integration_glfixed_table_free(gauss);
    ASSERT_OK(se2p_spheres_flow(spheres, (size_t)UP * ACROSS, targets[0], u[0]));
    for (size_t i = 0; i < (size_t)UP * ACROSS; i++)
        mean += weights[i / ACROSS] * u[i][0] / (3 * ACROSS);
    return mean;
}

/* With the coarse correction, whose plan needs the same walls. */
Test(sphere_channel, zero_flux_leaves_that_of_the_background)
{
    for (int narrow = 0; narrow < 2; narrow++) {
        const suspension system = pair_in_channel(narrow);
        se2p_spheres *spheres =
            open_suspension(&system, 1e-7,
                            (const char *[]){"ceiling", "3", "flux", "zero", "points", "42",
                                             "coarse", "yes", NULL});
        double load[12], u[2][3];
        ASSERT_OK(se2p_spheres_set_background(spheres, "poiseuille", (double[]){-1.5, 1, 0}));
        ASSERT_OK(se2p_spheres_resistance(spheres, system.given[0], load));
        cr_assert(read_quantity(spheres, "coarse_iterations") > 0);
        const double mean = mean_speed(spheres);
        cr_assert(fabs(mean + 1) < 1e-5, "%.8f", mean);
        ASSERT_OK(se2p_spheres_flow(spheres, 2, (double[]){2, 2, 0, -1, 1, 3}, u[0]));
        for (size_t k = 0; k < 6; k++)
            cr_assert(fabs(u[k / 3][k % 3]) < 1e-5, "%g", u[k / 3][k % 3]);
        se2p_spheres_destroy(spheres);
    }
}

Test(sphere_channel, refusals)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT, unsupported = SE2P_ERROR_UNSUPPORTED;
    const suspension system = pair_in_channel(true);
    const double along[3] = {1, 0, 0}, high[3] = {0, 0, 2.6}, radius = 0.5;
    double found[12];
    se2p_spheres *spheres = open_suspension(&system, 1e-4, (const char *[]){"points", "12", NULL});
    ASSERT_OK(se2p_spheres_set_background(spheres, "poiseuille", along));
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, no_load, found), unsupported, "and a ceiling");
    ASSERT_REFUSED(se2p_spheres_set_background(spheres, "poiseuille", high), bad, "z component");
    ASSERT_OK(se2p_spheres_set_number(spheres, "ceiling", 3));
    ASSERT_REFUSED(se2p_spheres_place(spheres, 1, high, &radius), bad,
                   "sphere 0 is not clear below the ceiling");
    ASSERT_OK(se2p_spheres_set_text(spheres, "rule", "punctured"));
    ASSERT_OK(se2p_spheres_place(spheres, 1, system.centres[1], &radius));
    cr_assert(strstr(se2p_spheres_warning(spheres), "from sphere 0 to the ceiling"));
    ASSERT_OK(se2p_spheres_mobility(spheres, no_load, found));
    ASSERT_REFUSED(se2p_spheres_flow(spheres, 1, (double[]){0, 0, 3.1}, found), bad,
                   "target 0 is over the ceiling");
    ASSERT_OK(se2p_spheres_set_background(spheres, "shear", along));
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, no_load, found), unsupported, "a shear flow is");
    ASSERT_OK(se2p_spheres_set_background(spheres, "uniform", along));
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, no_load, found), unsupported, "a uniform");
    ASSERT_OK(se2p_spheres_set_text(spheres, "wall", "auto"));
    ASSERT_REFUSED(se2p_spheres_place(spheres, 1, high, &radius), unsupported, "without a wall");
    se2p_spheres_destroy(spheres);
}
