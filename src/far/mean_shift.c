#include "far/mean_shift.h"

#include "support/threads.h"

#include <math.h>

void se2p_add_sphere_mean(const se2p_context *context, const se2p_call *call, size_t array)
{
    const se2p_kernel *kernel = context->kernel;
    const se2p_problem *problem = &context->problem;
    if (!kernel->spheres)
        return;
    long double force[3] = {0}, with_radii[3] = {0};
    for (size_t n = 0; n < problem->sources.count; n++) {
        const size_t row = se2p_row_of(&problem->sources, n);
        const double *f = call->strengths[array] + row * kernel->strength_width;
        for (int i = 0; i < 3; i++) {
            force[i] += f[i];
            with_radii[i] += se2p_square(se2p_radius(&kernel->source_radii, row)) * f[i];
        }
    }
    se2p_reduce(problem->ranks, force, 3, SE2P_WIDE_SUM);
    se2p_reduce(problem->ranks, with_radii, 3, SE2P_WIDE_SUM);
    const double factor = 8 * M_PI / 6 / se2p_cell_area(&problem->cell) / problem->cell.period[2];
    for (size_t n = 0; n < problem->targets.count; n++) {
        const size_t row = se2p_row_of(&problem->targets, n);
        for (int i = 0; i < 3; i++)
            call->results[array][row * kernel->output_width + i] +=
                factor * (se2p_square(se2p_radius(&kernel->target_radii, row)) * (double)force[i] +
                          (double)with_radii[i]);
    }
}

/* [begin net-flux] */
/* The profile z (H - z) as a sphere feels it, and its slope. By reciprocity, a force there drives a
 * flux of 4 pi / A times that. */
typedef struct {
    double value, slope;
} parabola;

static parabola parabola_at(const se2p_problem *problem, double z, double radius)
{
    const double up = z - problem->wall[0].z, down = problem->wall[1].z - z;
    return (parabola){up * down - radius * radius / 3, down - up};
}
/* [end net-flux] */

static parabola parabola_of(const se2p_problem *problem, const se2p_points *points,
                            const se2p_radii *radii, size_t n)
{
    return parabola_at(problem, points->x[3 * n + 2], se2p_radius(radii, se2p_row_of(points, n)));
}

void se2p_cancel_net_flux(const se2p_context *context, const se2p_call *call, size_t array)
{
    const se2p_kernel *kernel = context->kernel;
    const se2p_problem *problem = &context->problem;
    const se2p_points *sources = &problem->sources, *targets = &problem->targets;
    if (!problem->zero_flux)
        return;
    long double flux[2] = {0};
    for (size_t n = 0; n < sources->count; n++) {
        const parabola weight = parabola_of(problem, sources, &kernel->source_radii, n);
        se2p_jet source;
        se2p_multipole(kernel,
                       call->strengths[array] + se2p_row_of(sources, n) * kernel->strength_width,
                       &source);
        for (int i = 0; i < 2; i++)
            flux[i] += weight.value * source.value[i] - weight.slope * source.slope[2][i];
    }
    se2p_reduce(problem->ranks, flux, 2, SE2P_WIDE_SUM);
    /* The profile itself carries H^3 / 6. */
    const double factor =
        -24 * M_PI / se2p_cell_area(&problem->cell) / pow(se2p_channel_height(problem), 3);
    const double amplitude[2] = {factor * (double)flux[0], factor * (double)flux[1]};
    SE2P_PARALLEL_FOR(context->threads, static)
    for (size_t n = 0; n < targets->count; n++) {
        const parabola profile = parabola_of(problem, targets, &kernel->target_radii, n);
        se2p_jet flow = {0};
        for (int i = 0; i < 2; i++) {
            flow.value[i] = amplitude[i] * profile.value;
            flow.slope[2][i] = amplitude[i] * profile.slope;
        }
        se2p_add_outputs(kernel, &flow,
                         call->results[array] + se2p_row_of(targets, n) * kernel->output_width);
    }
}
