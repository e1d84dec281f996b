#include "tests/bodies/helpers.h"
#include "tests/support/random.h"

suspension random_suspension(unsigned long seed, boundary kind, size_t nx, size_t ny, size_t nz)
{
    gsl_rng *random = test_random(seed);
    suspension system = {kind, {(double)nx, (double)ny, (double)nz}, .count = nx * ny * nz};
    cr_assert(system.count <= MAX_SPHERES);
    for (size_t s = 0; s < system.count; s++) {
        const size_t site[3] = {s % nx, s / nx % ny, s / nx / ny};
        system.radii[s] = test_between(random, 0.1, 0.25);
        for (size_t d = 0; d < 3; d++) {
            system.centres[s][d] = (double)site[d] + test_between(random, 0.45, 0.75);
            system.given[s][d] = test_between(random, -1, 1);
            system.given[s][3 + d] = test_between(random, -1, 1) / system.radii[s];
        }
    }
    gsl_rng_free(random);
    return system;
}

se2p_spheres *open_suspension(const suspension *system, double tol, const char *const *options)
{
    se2p_spheres *spheres = NULL;
    const size_t period_count = system->boundary == PERIODIC_Z ? 3 : 2;
    ASSERT_OK(se2p_spheres_create(&spheres, period_count, system->period, tol));
    if (system->boundary == ABOVE_WALL)
        ASSERT_OK(se2p_spheres_set_text(spheres, "wall", "0"));
    for (; options && options[0]; options += 2)
        ASSERT_OK(se2p_spheres_set_text(spheres, options[0], options[1]));
    ASSERT_OK(se2p_spheres_place(spheres, system->count, system->centres[0], system->radii));
    return spheres;
}

void solve_suspension(se2p_spheres *spheres, const suspension *system, const double target[3],
                      solution *found)
{
    ASSERT_OK(se2p_spheres_mobility(spheres, system->given[0], found->motions[0]));
    ASSERT_OK(se2p_spheres_stresslets(spheres, found->stresslets[0]));
    ASSERT_OK(se2p_spheres_flow(spheres, 1, target, found->flow));
}

double solution_difference(size_t count, const solution *found, const solution *expected)
{
    const double parts[3] = {
        relative_difference(6 * count, found->motions[0], expected->motions[0]),
        relative_difference(9 * count, found->stresslets[0], expected->stresslets[0]),
        relative_difference(3, found->flow, expected->flow)};
    return isnan(parts[0] + parts[1] + parts[2]) ? NAN : fmax(parts[0], fmax(parts[1], parts[2]));
}

double relative_difference(size_t count, const double *found, const double *expected)
{
    double difference = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(found[i] - expected[i]))
            return NAN;
        difference = fmax(difference, fabs(found[i] - expected[i]));
        size = fmax(size, fabs(expected[i]));
    }
    return difference / size;
}

double read_quantity(const se2p_spheres *spheres, const char *name)
{
    double value = NAN;
    ASSERT_OK(se2p_spheres_get_number(spheres, name, &value));
    return value;
}

bool quick_run(void)
{
    return getenv("SE2P_TEST_QUICK") != NULL;
}
