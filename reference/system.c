/* Questions about a system that need no sum. */
#include "reference/layout.h"

#include <math.h>

size_t reference_target_count(const reference_system *system)
{
    return system->targets ? system->target_count : system->source_count;
}

static long double length(const double v[3])
{
    return hypotl(hypotl(v[0], v[1]), v[2]);
}

/* Half the RMS spin that the torques would give the largest sphere alone, per unit of their norm.
 */
static long double own_spin(const reference_system *system)
{
    double largest = 0;
    for (size_t n = 0; n < system->source_count && !system->targets; n++)
        largest = fmax(largest, system->source_radii[n]);
    return largest > 0 ? 0.5L / powl(largest, 3) / sqrtl((long double)system->source_count) : 0;
}

double reference_output_floor(const reference_system *system, reference_output output)
{
    if (system->source_count == 0)
        return 0;
    const reference_layout layout = reference_point_layout_of(system);
    const size_t width = reference_source_width(system);
    const long double side = sqrtl((long double)system->period[0] * system->period[1]);
    const long double spacing = side / cbrtl((long double)system->source_count);
    long double floor = 0;
    for (int kernel = 0; kernel < REFERENCE_KERNELS; kernel++) {
        if (layout.first_input[kernel] == ABSENT)
            continue;
        long double norm = 0;
        for (size_t n = 0; n < system->source_count; n++) {
            const double *s = system->strengths + width * n + layout.first_input[kernel];
            norm = hypotl(norm, length(s) * (kernel == REFERENCE_STRESSLET ? length(s + 3) : 1));
        }
        const int order =
            reference_kernel_order((reference_kernel)kernel) + reference_output_order(output);
        const bool spins =
            kernel == REFERENCE_ROTLET && output == REFERENCE_SPIN && system->source_radii;
        floor = hypotl(floor,
                       norm * fmaxl(1 / side / powl(spacing, order), spins ? own_spin(system) : 0));
    }
    return (double)floor;
}

double reference_floor(const reference_system *system)
{
    return reference_output_floor(system, REFERENCE_VELOCITY);
}

double reference_coincidence_distance(const reference_system *system)
{
    const double *period = system->period;
    const double longest = fmax(fmax(period[0], period[1]), period[2]);
    double extent = longest;
    for (size_t i = 0; i < 3 * system->source_count; i++)
        if (period[i % 3] > 0)
            extent = fmax(extent, fabs(system->sources[i]));
    for (size_t i = 0; system->targets && i < 3 * system->target_count; i++)
        if (period[i % 3] > 0)
            extent = fmax(extent, fabs(system->targets[i]));
    return fmin(0x1p-51 * extent, 0x1p-40 * longest);
}
