#include "tests/support/measure.h"

#include "reference/layout.h"
#include "tests/support/systems.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of one output's columns in `count` rows of u, less those of v if it is given. hypot keeps values
 * of 1e-170 or 1e170 from leaving the range. */
static double rms_difference(const reference_system *system, reference_output output, size_t count,
                             const double *u, const double *v)
{
    const size_t row = reference_result_width(system), width = reference_output_width(output);
    const size_t first = (size_t)reference_output_column(system, output);
    double norm = 0;
    for (size_t m = 0; m < count; m++)
        for (size_t i = row * m + first; i < row * m + first + width; i++)
            norm = hypot(norm, u[i] - (v ? v[i] : 0));
    return count > 0 ? norm / sqrt((double)count) : 0;
}

double test_rms(size_t count, const double *u)
{
    return rms_difference(&(reference_system){0}, REFERENCE_VELOCITY, count, u, NULL);
}

double test_scale_of(const reference_system *system, reference_output output, const double *u)
{
    const double rms = rms_difference(system, output, reference_target_count(system), u, NULL);
    return isfinite(rms) ? fmax(rms, reference_output_floor(system, output)) : INFINITY;
}

static double relative(double error, double scale)
{
    if (!isfinite(error) || !isfinite(scale))
        return INFINITY;
    return error == 0 ? 0 : error / scale;
}

double test_output_error(const reference_system *system, reference_output output, const double *u,
                         const double *exact)
{
    if (reference_output_column(system, output) == ABSENT)
        return 0;
    return relative(rms_difference(system, output, reference_target_count(system), u, exact),
                    test_scale_of(system, output, exact));
}

double test_error(const reference_system *system, const double *u, const double *exact)
{
    double worst = 0;
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++)
        worst = fmax(worst, test_output_error(system, output, u, exact));
    return worst;
}

double *test_reference(const reference_system *system, const reference_options *options)
{
    double *u = test_doubles(test_result_size(system));
    if (reference_sum(system, options, u) != SE2P_OK) {
        fprintf(stderr, "the reference failed: %s\n", reference_last_error());
        exit(EXIT_FAILURE);
    }
    return u;
}

/* The most that a source can give to an output at the distance r. */
static double largest_term(const reference_layout *layout, reference_output output,
                           const double *strengths, double r, bool image)
{
    /* The largest norms in open fluid, for a unit strength at unit distance, rounded up. */
    static const double peak[REFERENCE_KERNELS][REFERENCE_OUTPUTS] = {
        {2, 2, 2.5, 2}, {1, 0, 2.3, 2}, {6, 8, 15, 6}};
    double term = 0;
    for (reference_kernel kernel = 0; kernel <= REFERENCE_STRESSLET; kernel++) {
        if (layout->first_input[kernel] == ABSENT)
            continue;
        const double *s = strengths + layout->first_input[kernel];
        const double size =
            test_rms(1, s) * (kernel == REFERENCE_STRESSLET ? test_rms(1, s + 3) : 1);
        /* A rotlet has no pressure, but its image has up to 6 in all its parts. */
        term += (image && peak[kernel][output] == 0 ? 2 : peak[kernel][output]) * size /
                (reference_kernel_order(kernel) ? r * r : r);
    }
    return reference_output_order(output) ? term / r : term;
}

/* Blake's image of a Stokeslet is a Stokeslet, a force dipole and a source dipole, each about as
 * large. */
enum { IMAGE_PARTS = 3 };

/* Reduces the displacement d to that from a near copy: the nearest, if any is much nearer than a
 * period. */
static void wrap(const reference_system *system, double d[3])
{
    d[0] -= nearbyint(d[1] / system->period[1]) * remainder(system->skew, system->period[0]);
    for (size_t axis = 0; axis < 3; axis++)
        d[axis] = system->period[axis] > 0 ? remainder(d[axis], system->period[axis]) : d[axis];
}

/* The root of the sum of the squared terms of source n and its images, at target m. */
static double pair_terms(const reference_system *system, const reference_layout *layout,
                         reference_output output, size_t m, size_t n, double coincidence)
{
    const double *target = system->targets + 3 * m, *source = system->sources + 3 * n;
    const double *strengths = system->strengths + reference_source_width(system) * n;
    const double radius = fmax(system->source_radii ? system->source_radii[n] : 0,
                               system->target_radii ? system->target_radii[m] : 0);
    double d[3] = {target[0] - source[0], target[1] - source[1], target[2] - source[2]};
    wrap(system, d);
    const double r = fmax(test_rms(1, d), radius), walls[2] = {system->wall, system->ceiling};
    double norm = r >= coincidence ? largest_term(layout, output, strengths, r, false) : 0;
    const int wall_count = system->has_ceiling ? 2 : system->has_wall ? 1 : 0;
    for (int i = 0; i < wall_count; i++) {
        d[2] = (target[2] - walls[i]) + (source[2] - walls[i]);
        norm = hypot(norm, IMAGE_PARTS * largest_term(layout, output, strengths,
                                                      fmax(test_rms(1, d), radius), true));
    }
    return norm;
}

static double rounding_error(const reference_system *system, reference_output output)
{
    const reference_layout layout = reference_point_layout_of(system);
    const double coincidence = reference_coincidence_distance(system);
    const bool spin = output == REFERENCE_SPIN; /* half of the vorticity */
    double norm = 0;
    for (size_t m = 0; m < system->target_count; m++)
        for (size_t n = 0; n < system->source_count; n++)
            norm = hypot(norm, pair_terms(system, &layout, spin ? REFERENCE_VORTICITY : output, m,
                                          n, coincidence));
    return 0x1p-51 * (spin ? norm / 2 : norm) / sqrt((double)system->target_count);
}

test_comparison test_compare(const reference_system *system, const double *u, size_t most,
                             double tol)
{
    const size_t total = reference_target_count(system), count = total < most ? total : most;
    const size_t width = reference_result_width(system);
    const double *all = system->targets ? system->targets : system->sources;
    const double *all_radii = system->targets ? system->target_radii : system->source_radii;
    double *targets = test_doubles(3 * count), *found = test_doubles(width * count);
    double *radii = all_radii ? test_doubles(count) : NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t row = i * total / count;
        memcpy(targets + 3 * i, all + 3 * row, 3 * sizeof *targets);
        memcpy(found + width * i, u + width * row, width * sizeof *found);
        if (radii)
            radii[i] = all_radii[row];
    }
    reference_system sample = *system;
    sample.targets = targets;
    sample.target_count = count;
    sample.target_radii = radii;
    double *exact = test_reference(&sample, NULL);
    test_comparison result = {0};
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++) {
        if (reference_output_column(system, output) == ABSENT)
            continue;
        /* The promise's scale is that of all targets. Beyond the sample only u can give it. */
        const double scale = test_scale_of(system, output, count < total ? u : exact);
        result.error[output] = relative(rms_difference(system, output, count, found, exact), scale);
        if (isfinite(result.error[output]) && result.error[output] > tol)
            result.rounding_limit[output] = rounding_error(&sample, output) / scale;
    }
    free(targets);
    free(found);
    free(radii);
    free(exact);
    return result;
}

double test_reference_error(const reference_system *system, const double *u, size_t most)
{
    const test_comparison result = test_compare(system, u, most, INFINITY);
    double worst = 0;
    for (int output = 0; output < REFERENCE_OUTPUT_KINDS; output++)
        worst = fmax(worst, result.error[output]);
    return worst;
}
