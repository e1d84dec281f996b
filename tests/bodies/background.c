/* Background flows and stresslets. */
#include "experiments/bodies/two_bodies.h"
#include "tests/bodies/helpers.h"

static const double no_load[12] = {0};

/* The stresslets add (n S) to the stress 2 mu E, which is then 1 + (5/2) (volume fraction) times as
 * large. The centre lies outside the cell, where the shear is faster. */
Test(sphere_background, einstein)
{
    const suspension system = {PERIODIC_Z, {300, 300, 300}, 1, {{1, 2, 1000}}, {0.5}, {{0}}};
    se2p_spheres *spheres =
        open_suspension(&system, 1e-8, (const char *[]){"viscosity", "3", NULL});
    const double shear[3] = {2, -1, 0}, volume = 4 * M_PI / 3 * pow(0.5, 3);
    double motion[6], stresslet[9], u[2][3];
    ASSERT_OK(se2p_spheres_set_background(spheres, "shear", shear));
    ASSERT_OK(se2p_spheres_mobility(spheres, no_load, motion));
    cr_assert(relative_difference(3, motion, (double[]){2000, -1000, 0}) < 1e-10);
    cr_assert(relative_difference(3, motion + 3, (double[]){0.5, 1, 0}) < 1e-7);
    ASSERT_OK(se2p_spheres_stresslets(spheres, stresslet));
    for (size_t k = 0; k < 9; k++)
        stresslet[k] /= 3 * volume * 2.5;
    cr_assert(relative_difference(9, stresslet, (double[]){0, 0, 2, 0, 0, -1, 2, -1, 0}) < 1e-6);
    /* Inside an image; and two radii above the centre, where the disturbance is -(a/r)^5 E x. */
    ASSERT_OK(se2p_spheres_flow(spheres, 2, (double[]){1, 2, 700.25, 1, 2, 1001}, u[0]));
    cr_assert(fabs(u[0][0] - 1400.25) < 1e-6 && fabs(u[1][0] - (2002 - 1.0 / 32)) < 1e-5,
              "%.9g %.9g", u[0][0], u[1][0]);
    se2p_spheres_destroy(spheres);
}

Test(sphere_background, free_and_fixed_sphere_in_shear_at_a_wall)
{
    for (const wall_table_row *row = wall_table; row < wall_table + WALL_TABLE_ROWS; row++) {
        const double height = cosh(row->alpha);
        const suspension system = {ABOVE_WALL, {1000, 1000}, 1, {{0, 0, height}}, {1}, {{0}}};
        se2p_spheres *spheres = open_suspension(&system, 1e-6, NULL);
        double found[6];
        ASSERT_OK(se2p_spheres_set_background(spheres, "shear", (double[]){0, 1, 0}));
        ASSERT_OK(se2p_spheres_mobility(spheres, no_load, found));
        cr_assert(fabs(found[1] / height / row->free_speed - 1) < 3e-3 &&
                      fabs(-2 * found[3] / row->free_spin - 1) < 3e-3,
                  "at %g: %g and %g", height, found[1] / height, -2 * found[3]);
        /* O'Neill's force on a fixed sphere in contact, which the last row nearly is. */
        ASSERT_OK(se2p_spheres_resistance(spheres, no_load, found));
        cr_assert(row->alpha > 0.09 || fabs(-found[1] / (6 * M_PI * height) / 1.7009 - 1) < 3e-3,
                  "%g", found[1]);
        se2p_spheres_destroy(spheres);
    }
}

/* A uniform flow carries everything along, and changes neither the loads nor the stresslets. */
Test(sphere_background, uniform_flow_is_a_change_of_frame)
{
    for (int narrow = 0; narrow < 2; narrow++) {
        const suspension system = {PERIODIC_Z, {7, 7, 7},
                                   2,          {{0}, {narrow ? 1.21 : 2.5}},
                                   {1, 0.2},   {{1, 2, 3, 1}, {0, 1, 1}}};
        const double flow[3] = {100, -50, 20};
        se2p_spheres *spheres =
            open_suspension(&system, 1e-9, (const char *[]){"points", "42", NULL});
        double motion[2][12], load[12], stresslets[2][18];
        for (size_t frame = 0; frame < 2; frame++) {
            ASSERT_OK(se2p_spheres_mobility(spheres, system.given[0], motion[frame]));
            ASSERT_OK(se2p_spheres_stresslets(spheres, stresslets[frame]));
            ASSERT_OK(se2p_spheres_set_background(spheres, "uniform", flow));
        }
        ASSERT_OK(se2p_spheres_resistance(spheres, motion[1], load));
        for (size_t i = 0; i < 12; i++)
            motion[1][i] -= i % 6 < 3 ? flow[i % 6] : 0;
        cr_assert(relative_difference(12, motion[1], motion[0]) < 1e-7);
        cr_assert(relative_difference(18, stresslets[1], stresslets[0]) < 1e-7);
        cr_assert(relative_difference(12, load, system.given[0]) < 1e-6);
        se2p_spheres_destroy(spheres);
    }
}

/* Two spheres that nearly touch across the top of the cell behave as they do in its middle. */
Test(sphere_background, shear_carries_the_images)
{
    double motion[2][12], stresslets[2][18];
    for (size_t moved = 0; moved < 2; moved++) {
        const double z = moved ? 3.5 : 0, wrap = moved ? -8 : 0;
        const suspension system = {
            PERIODIC_Z, {8, 8, 8}, 2, {{0, 0, z}, {0.906, 0, z + 1.208 + wrap}}, {1, 0.5}, {{0}}};
        se2p_spheres *spheres =
            open_suspension(&system, 1e-8, (const char *[]){"points", "42", NULL});
        ASSERT_OK(se2p_spheres_set_background(spheres, "shear", (double[]){1, 0, 0}));
        ASSERT_OK(se2p_spheres_mobility(spheres, no_load, motion[moved]));
        ASSERT_OK(se2p_spheres_stresslets(spheres, stresslets[moved]));
        motion[moved][0] -= z;
        motion[moved][6] -= z + wrap;
        se2p_spheres_destroy(spheres);
    }
    cr_assert(relative_difference(12, motion[1], motion[0]) < 1e-5);
    cr_assert(relative_difference(18, stresslets[1], stresslets[0]) < 1e-5);
}

Test(sphere_background, refusals)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    const suspension system = random_suspension(1, ABOVE_WALL, 1, 1, 1);
    se2p_spheres *spheres = open_suspension(&system, 1e-4, (const char *[]){"points", "12", NULL});
    const double up[3] = {0, 0, 1};
    double found[9];
    ASSERT_REFUSED(se2p_spheres_set_background(spheres, "swirl", up), bad, "shear or poiseuille");
    ASSERT_REFUSED(se2p_spheres_set_background(spheres, "shear", up), bad, "z component");
    ASSERT_REFUSED(se2p_spheres_set_background(spheres, "shear", (double[3]){NAN}), bad, "finite");
    ASSERT_REFUSED(se2p_spheres_set_background(spheres, "shear", NULL), bad, "null");
    ASSERT_OK(se2p_spheres_mobility(spheres, no_load, found));
    ASSERT_OK(se2p_spheres_set_background(spheres, "uniform", up));
    ASSERT_REFUSED(se2p_spheres_stresslets(spheres, found), SE2P_ERROR_STATE, "solved");
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, no_load, found), SE2P_ERROR_UNSUPPORTED, "wall");
    se2p_spheres_destroy(spheres);
}
