/* Bad input, narrow gaps, and iterations that stop short. */
#include "bodies/layout.h"
#include "tests/bodies/helpers.h"
#include "tests/support/random.h"

#include <stdio.h>

static se2p_status place_pair(se2p_spheres *spheres, double x, double y, double z, double radius)
{
    return se2p_spheres_place(spheres, 2, (double[]){0.125, 0.125, 0.25, x, y, z},
                              (double[]){0.125, radius});
}

Test(sphere_refusals, bad_spheres_are_named)
{
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    const char *const pair = "sphere 0 overlaps or touches sphere 1";
    se2p_spheres *spheres = NULL;
    ASSERT_OK(open_unit_cell(&spheres, 2, 1e-6, 12, "corrected"));
    ASSERT_REFUSED(place_pair(spheres, 0.3, 0.125, 0.25, 0.1), bad, pair);
    cr_assert(strstr(se2p_last_error(), "kernel rpy"));
    ASSERT_REFUSED(place_pair(spheres, 0.375, 0.125, 0.25, 0.125), bad, pair);
    ASSERT_REFUSED(place_pair(spheres, 0.125, 0.125, 0.25, 0.01), bad, pair);
    ASSERT_REFUSED(place_pair(spheres, 0.99, -7.01, 0.25, 0.1), bad, pair);
    ASSERT_REFUSED(place_pair(spheres, 0, 0, 5, 0.5), bad, "sphere 1 overlaps or touches its own");
    ASSERT_REFUSED(place_pair(spheres, 0, 0, 5, 0), bad, "sphere 1 has the radius 0");
    ASSERT_REFUSED(place_pair(spheres, 0, 0, 5, NAN), bad, "sphere 1 has the radius");
    ASSERT_REFUSED(place_pair(spheres, 0, 0, 5, 1e-12), bad, "sphere 1 is too small");
    ASSERT_REFUSED(place_pair(spheres, 0, 0, INFINITY, 0.1), bad, "sphere 1 has z = inf");
    ASSERT_REFUSED(place_pair(spheres, 1e300, 0, 0, 0.1), bad, "place in the cell is lost");
    ASSERT_OK(place_pair(spheres, 0.125, 0.125, 1.25, 0.1));
    ASSERT_OK(se2p_spheres_set_number(spheres, "wall", 0.1));
    ASSERT_REFUSED(place_pair(spheres, 0.6, 0.6, 0.15, 0.1), bad, "sphere 1 is not clear above");
    ASSERT_REFUSED(place_pair(spheres, 0.6, 0.6, -5, 0.1), bad, "sphere 1 is not clear above");
    se2p_spheres_destroy(spheres);
    ASSERT_OK(open_unit_cell(&spheres, 3, 1e-6, 12, "corrected"));
    ASSERT_REFUSED(place_pair(spheres, 0.125, 0.125, 1.25, 0.1), bad, pair);
    se2p_spheres_destroy(spheres);
}

static double gap_by_all_pairs(const se2p_cell *cell, const suspension *system, size_t i)
{
    enum { ROWS = 16 }; /* of images in y, on each side: more than the test's spheres can reach */
    const double *own = system->centres[i], radius = system->radii[i];
    double gap = fmin(SE2P_WIDE_GAP * radius, cell->period[0] - 2 * radius);
    if (cell->axes == 3)
        gap = fmin(gap, cell->period[2] - 2 * radius);
    for (size_t j = 0; j < system->count; j++)
        for (int row = -ROWS; row <= ROWS; row++) {
            const double *other = system->centres[j], z = own[2] - other[2];
            const double distance =
                hypot(hypot(remainder(own[0] - other[0] - row * cell->skew, cell->period[0]),
                            own[1] - other[1] - row * cell->period[1]),
                      cell->axes == 3 ? remainder(z, cell->period[2]) : z);
            if (j != i || row != 0)
                gap = fmin(gap, distance - radius - system->radii[j]);
        }
    return gap;
}

Test(sphere_refusals, gaps_equal_those_of_all_pairs)
{
    gsl_rng *random = test_random(1);
    int refused = 0;
    for (size_t round = 0; round < 1000; round++) {
        se2p_layout layout = {.cell.axes = 2 + (int)(round % 2)};
        suspension system = {.count = 1 + round % 9};
        for (int d = 0; d < layout.cell.axes; d++)
            layout.cell.period[d] = test_between(random, 0.6, 4);
        if (round % 4 >= 2)
            layout.cell.skew = test_between(random, -0.5, 0.5) * layout.cell.period[0];
        for (size_t s = 0; s < system.count; s++) {
            system.radii[s] = test_between(random, 0.01, 0.49);
            for (size_t d = 0; d < 3; d++)
                system.centres[s][d] = test_between(random, -3, 3);
        }
        const se2p_status status =
            se2p_layout_place(&layout, system.count, system.centres[0], system.radii);
        bool overlap = false;
        for (size_t s = 0; s < system.count; s++) {
            const double gap = gap_by_all_pairs(&layout.cell, &system, s);
            overlap |= gap <= 0;
            cr_assert(status != SE2P_OK || fabs(se2p_layout_sphere(&layout, s)->gap - gap) < 1e-14);
        }
        cr_assert((status != SE2P_OK) == overlap, "round %zu", round);
        refused += overlap;
        se2p_layout_release(&layout);
    }
    cr_assert(refused > 100 && refused < 900);
    gsl_rng_free(random);
}

static bool warns(const se2p_spheres *spheres, const char *words)
{
    return se2p_spheres_warning(spheres) && strstr(se2p_spheres_warning(spheres), words);
}

Test(sphere_refusals, what_narrow_gaps_spoil_is_warned_of)
{
    se2p_spheres *spheres = NULL;
    ASSERT_OK(open_unit_cell(&spheres, 2, 1e-6, 42, "punctured"));
    ASSERT_OK(place_pair(spheres, 0.85, 0.125, 0.25, 0.1));
    cr_assert(warns(spheres, "from sphere 0 to sphere 1 or a periodic image of it is 0.4 radii"));
    ASSERT_OK(place_pair(spheres, 0, 0, 5, 0.45));
    cr_assert(warns(spheres, "from sphere 1 to its own periodic image"));
    ASSERT_OK(se2p_spheres_set_number(spheres, "wall", 0.1));
    ASSERT_OK(place_pair(spheres, 0.85, 0.125, 0.25, 0.1));
    cr_assert(warns(spheres, "from sphere 0 to the wall is 0.2 radii"));
    static const char *const cases[][3] = {{"rule", "corrected", NULL},
                                           {"tol", "1e-11", "stops at 1e-09"},
                                           {"points", "12", "use more points"},
                                           {"sum_tol", "1e-3", "need 3e-06 or less"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ASSERT_OK(se2p_spheres_set_text(spheres, cases[i][0], cases[i][1]));
        ASSERT_OK(place_pair(spheres, 0.85, 0.125, 0.25, 0.1));
        cr_assert(cases[i][2] ? warns(spheres, cases[i][2]) : !se2p_spheres_warning(spheres));
    }
    se2p_spheres_destroy(spheres);
}

Test(sphere_refusals, bad_options_and_calls)
{
    static const char *const cases[][3] = {
        {"points", "100", "12, 42, 162"},   {"points", "10242", "12, 42, 162"},
        {"viscosity", "0", "positive"},     {"viscosity", "thick", "\"thick\""},
        {"rule", "exact", "punctured"},     {"coarse", "maybe", "yes or no"},
        {"max_iterations", "2.5", "whole"}, {"tol", "1e-13", "1e-12"},
        {"sum_tol", "nan", "1e-13"},        {"colour", "blue", "colour"}};
    const se2p_status bad = SE2P_ERROR_ARGUMENT;
    double in[12] = {0}, out[12] = {7};
    se2p_spheres *spheres = NULL;
    ASSERT_REFUSED(se2p_spheres_create(&spheres, 2, (double[]){1, 1}, 0), bad, "1e-12 to 1e-2");
    ASSERT_REFUSED(se2p_spheres_create(&spheres, 2, (double[]){1, -1}, 1e-6), bad, "period");
    ASSERT_REFUSED(se2p_spheres_place(NULL, 0, NULL, NULL), bad, "null");
    ASSERT_OK(open_unit_cell(&spheres, 3, 1e-6, 12, "corrected"));
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        ASSERT_REFUSED(se2p_spheres_set_text(spheres, cases[i][0], cases[i][1]), bad, cases[i][2]);
    static const char *const of_sums[][2] = {
        {"kernel", "rotlet"},        {"kernel", "rpy"},   {"radius", "1"},
        {"target_radius", "1"},      {"rotation", "yes"}, {"sqrt_tol", "1e-3"},
        {"sqrt_max_iterations", "3"}};
    for (size_t i = 0; i < sizeof of_sums / sizeof *of_sums; i++)
        ASSERT_REFUSED(se2p_spheres_set_text(spheres, of_sums[i][0], of_sums[i][1]),
                       SE2P_ERROR_UNSUPPORTED, of_sums[i][0]);
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, in, out), SE2P_ERROR_STATE, "place");
    ASSERT_OK(place_pair(spheres, 0.6, 0.6, 0.6, 0.1));
    ASSERT_REFUSED(se2p_spheres_flow(spheres, 1, in, out), SE2P_ERROR_STATE, "solved");
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, NULL, out), bad, "null");
    in[10] = NAN;
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, in, out), bad,
                   "torque of sphere 1 is not finite");
    ASSERT_OK(se2p_spheres_set_number(spheres, "wall", -1));
    ASSERT_REFUSED(se2p_spheres_mobility(spheres, in, out), SE2P_ERROR_STATE, "place");
    ASSERT_REFUSED(place_pair(spheres, 0.6, 0.6, 0.6, 0.1), SE2P_ERROR_UNSUPPORTED, "wall");
    ASSERT_OK(se2p_spheres_set_text(spheres, "wall", "auto"));
    ASSERT_OK(se2p_spheres_set_number(spheres, "points", 2562));
    ASSERT_OK(se2p_spheres_set_number(spheres, "memory_limit", 1e8));
    ASSERT_REFUSED(place_pair(spheres, 0.6, 0.6, 0.6, 0.1), SE2P_ERROR_MEMORY, "need at least 902");
    cr_assert(out[0] == 7);
    se2p_spheres_destroy(spheres);
}

typedef struct {
    size_t calls;
    double residual;
} history;

static void record(size_t iteration, double residual, void *context)
{
    history *seen = context;
    cr_assert(iteration == ++seen->calls && residual < seen->residual);
    seen->residual = residual;
}

Test(sphere_refusals, stopping_short_says_how_far_it_got)
{
    const suspension system = random_suspension(90, PERIODIC_Z, 2, 2, 1);
    se2p_spheres *spheres = open_suspension(
        &system, 1e-10, (const char *[]){"points", "12", "max_iterations", "3", NULL});
    history seen = {0, 1};
    double load[4 * 6] = {7};
    char words[80];
    ASSERT_OK(se2p_spheres_set_monitor(spheres, record, &seen));
    cr_assert(se2p_spheres_resistance(spheres, system.given[0], load) == SE2P_ERROR_CONVERGENCE);
    snprintf(words, sizeof words, "residual is %.3g after 3 iterations", seen.residual);
    cr_assert(strstr(se2p_last_error(), words), "%s", se2p_last_error());
    cr_assert(seen.calls == 3 && load[0] == 7);
    cr_assert(fabs(read_quantity(spheres, "residual") / seen.residual - 1) < 1e-6);
    ASSERT_REFUSED(se2p_spheres_flow(spheres, 1, load, load), SE2P_ERROR_STATE, "solved");
    se2p_spheres_destroy(spheres);
}
