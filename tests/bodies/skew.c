/* Spheres in skewed cells. */
#include "tests/bodies/helpers.h"

/* With the skew 2, three rows make a rectangular cell. The second sphere nearly touches the first
 * one's image across the skewed edge, or keeps clear of it. */
static suspension skewed_pair(boundary kind, bool narrow)
{
    return (suspension){kind,     {6, 4, 5},
                        2,        {{0, -1.2, 1.7}, {narrow ? 1.093 : -0.3, 1.595, 1.7}},
                        {1, 0.5}, {{1, 2, 3, -1, 2, 1}, {-1, -2, 1, 1, 0, -2}}};
}

static suspension supercell(suspension system)
{
    for (size_t s = 2; s < 6; s++) {
        memcpy(system.centres[s], system.centres[s - 2], sizeof system.centres[s]);
        memcpy(system.given[s], system.given[s - 2], sizeof system.given[s]);
        system.radii[s] = system.radii[s - 2];
        system.centres[s][0] += 2;
        system.centres[s][1] += system.period[1];
    }
    system.count = 6;
    system.period[1] *= 3;
    return system;
}

/* The last kind is a channel. The target is just outside a far image of the first sphere. A narrow
 * gap magnifies the error of the sums, so they are made fine. */
Test(sphere_skew, equals_the_rectangular_supercell)
{
    for (int round = quick_run() ? 2 * BOUNDARIES : 0; round < 2 * (BOUNDARIES + 1); round++) {
        const bool channel = round / 2 == BOUNDARIES, narrow = round % 2;
        const suspension skewed = skewed_pair(channel ? ABOVE_WALL : (boundary)(round / 2), narrow);
        const suspension systems[2] = {supercell(skewed), skewed};
        solution found[2];
        double contacts[2];
        for (size_t i = 0; i < 2; i++) {
            se2p_spheres *spheres =
                open_suspension(&systems[i], 1e-8,
                                (const char *[]){"points", "42", "skew", i ? "2" : "0", "ceiling",
                                                 channel ? "3.4" : "auto", "coarse", "yes",
                                                 "threads", "1", "sum_tol", "1e-11", NULL});
            solve_suspension(spheres, &systems[i], (double[]){9.05, 14.8, 1.8}, &found[i]);
            contacts[i] = read_quantity(spheres, "contacts");
            se2p_spheres_destroy(spheres);
        }
        cr_assert(contacts[0] == 3 * contacts[1] && (contacts[1] > 0) == narrow);
        const double difference = solution_difference(2, &found[1], &found[0]);
        cr_assert(difference < 1e-6, "round %d: %g", round, difference);
    }
}

/* One handle is sheared on, as under Lees-Edwards conditions. */
Test(sphere_skew, is_periodic_in_the_skew)
{
    static const double skews[] = {2, 2.5, 8, -5998};
    const suspension system = skewed_pair(PERIODIC_Z, true);
    se2p_spheres *spheres = open_suspension(
        &system, 1e-8, (const char *[]){"points", "42", "skew", "3", "threads", "1", NULL});
    solution found[4];
    for (size_t i = 0; i < 4; i++) {
        ASSERT_OK(se2p_spheres_set_number(spheres, "skew", skews[i]));
        ASSERT_OK(se2p_spheres_place(spheres, 2, system.centres[0], system.radii));
        solve_suspension(spheres, &system, (double[]){3, 3, 2}, &found[i]);
        const double difference = solution_difference(2, &found[i], &found[0]);
        cr_assert(i == 1 ? difference > 1e-2 : difference < 1e-6, "%zu: %g", i, difference);
    }
    se2p_spheres_destroy(spheres);
}

/* The diameter exceeds Ly. A sphere has three pairs of near images, and moves alike along x and y,
 * up to the error of its mesh, which has no sixfold axis. */
Test(sphere_skew, tight_hexagonal_layer)
{
    const suspension system = {ABOVE_WALL, {1, sqrt(3) / 2}, 1, {{0.3, 0.1, 2}}, {0.499}, {{0}}};
    se2p_spheres *spheres = open_suspension(&system, 1e-7, (const char *[]){"skew", "0.5", NULL});
    double load[6];
    cr_assert(read_quantity(spheres, "contacts") == 3);
    ASSERT_OK(se2p_spheres_resistance(spheres, (double[6]){1, 1, 0, 1, -1}, load));
    cr_assert(fabs(load[0] / load[1] - 1) < 3e-3 && fabs(load[3] / load[4] + 1) < 3e-3,
              "%g %g %g %g", load[0], load[1], load[3], load[4]);
    ASSERT_OK(se2p_spheres_set_number(spheres, "skew", 0.4));
    ASSERT_REFUSED(se2p_spheres_place(spheres, 1, system.centres[0], system.radii),
                   SE2P_ERROR_ARGUMENT, "its own periodic image");
    se2p_spheres_destroy(spheres);
}
