#include "tests/reference/geometry.h"

#include "tests/support/measure.h"
#include "tests/support/random.h"
#include "tests/support/systems.h"

#include <criterion/criterion.h>

void sample_points(sample *drawn, geometry kind, double height, size_t count, unsigned long seed)
{
    drawn->is = (reference_system){
        .kernels = {3, {REFERENCE_STOKESLET, REFERENCE_ROTLET, REFERENCE_STRESSLET}},
        .outputs = ALL_OUTPUTS,
        .period = {1, 1.25, kind == PERIODIC ? height : 0},
        .skew = 0.375,
        .has_wall = kind >= WALL,
        .has_ceiling = kind >= CHANNEL,
        .ceiling = height,
        .zero_flux = kind == CLOSED_CHANNEL,
        .source_count = count,
        .sources = drawn->x,
        .strengths = drawn->f};
    gsl_rng *random = test_random(seed);
    for (int i = 0; i < 3 * MOST_POINTS; i++) /* on a grid, so that whole periods add exactly */
        drawn->x[i] =
            (float)(i % 3 == 2 ? test_between(random, 0, height) : test_between(random, -2, 2));
    for (int i = 0; i < REFERENCE_MAX_STRENGTHS * MOST_POINTS; i++)
        drawn->f[i] = test_between(random, -1, 1);
    for (int i = 0; i < MOST_POINTS; i++)
        drawn->radii[i] = test_between(random, 0.1, 0.5) * height;
    gsl_rng_free(random);
}

void sample_spheres(sample *drawn, geometry kind, double height, size_t count, unsigned long seed)
{
    sample_points(drawn, kind, height, count, seed);
    drawn->is.kernels = (reference_kernels){1, {REFERENCE_RPY}};
    drawn->is.outputs = 0;
    drawn->is.rotation = true;
    drawn->is.source_radii = drawn->radii;
}

void sum_double(const reference_system *system, const reference_options *options, double *u)
{
    cr_assert(reference_sum(system, options, u) == SE2P_OK, "%s", reference_last_error());
}

void expect_sum(const reference_system *system, const reference_options *options,
                const double *expected, double accuracy)
{
    double u[MOST_RESULTS];
    sum_double(system, options, u);
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++) {
        const double error = test_output_error(system, output, u, expected);
        cr_expect(error <= accuracy, "%s, Lz %g, %d walls, height %g, parts %u: %s errs by %.2g",
                  reference_kernel_name(reference_kernels_of(system).kernel[0]), system->period[2],
                  system->has_wall + system->has_ceiling, system->ceiling,
                  options ? options->parts : 0, reference_output_name(output), error);
    }
}

void expect_mpfr_sum(const reference_system *system, const reference_options *options,
                     double accuracy)
{
    double exact[MOST_RESULTS];
    cr_assert(reference_sum_mpfr(system, options, exact) == SE2P_OK, "%s", reference_last_error());
    expect_sum(system, options, exact, accuracy);
}
