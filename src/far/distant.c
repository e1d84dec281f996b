#include "far/distant.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

/* The longest wave has then fallen by exp(-14 pi) = 8e-20. */
static const double MEAN_FLOW_PERIODS = 7;

/* The heights outside which only the points' mean flow is left. */
static se2p_interval active_heights(const se2p_problem *problem, const se2p_points *points)
{
    const se2p_interval span = se2p_extent(problem->ranks, points, 2);
    /* At least an ulp, where the points themselves are absurdly far from z = 0. */
    const double reach = fmax(MEAN_FLOW_PERIODS * se2p_cell_width(&problem->cell),
                              0x1p-50 * fmax(fabs(span.low), fabs(span.high)));
    return (se2p_interval){span.low - reach, span.high + reach};
}

static void lower(double *x, size_t count, double ceiling)
{
    for (size_t n = 0; n < count; n++)
        x[3 * n + 2] = fmin(x[3 * n + 2], ceiling);
}

se2p_status se2p_lower_distant_points(se2p_problem *problem, double *sources, double *targets,
                                      se2p_buffer *excess)
{
    (void)excess;
    lower(targets, problem->targets.count, active_heights(problem, &problem->sources).high);
    lower(sources, problem->sources.count, active_heights(problem, &problem->targets).high);
    return SE2P_OK;
}

// NOLINTNEXTLINE(readability-non-const-parameter): the boundary's signature
se2p_status se2p_draw_in_targets(se2p_problem *problem, double *sources, double *targets,
                                 se2p_buffer *excess)
{
    (void)sources;
    const se2p_interval active = active_heights(problem, &problem->sources);
    const se2p_interval span = se2p_extent(problem->ranks, &problem->targets, 2);
    if (span.low >= active.low && span.high <= active.high)
        return SE2P_OK;
    SE2P_TRY(se2p_buffer_reserve(excess, problem->targets.count, sizeof(double)));
    problem->excess_height = excess->data;
    for (size_t n = 0; n < problem->targets.count; n++) {
        double *z = &targets[3 * n + 2];
        const double nearer = fmin(fmax(*z, active.low), active.high);
        ((double *)excess->data)[n] = *z - nearer;
        *z = nearer;
    }
    return SE2P_OK;
}

void se2p_add_distant_shear(const se2p_problem *problem, const se2p_kernel *kernel,
                            const se2p_call *call, size_t array)
{
    if (!problem->excess_height)
        return;
    /* Compensated, since the excess may magnify the net force a millionfold. */
    long double net[2] = {0}, lost[2] = {0};
    for (size_t n = 0; n < problem->sources.count; n++) {
        se2p_jet multipole;
        se2p_multipole(kernel, call->strengths[array] + n * kernel->strength_width, &multipole);
        for (int i = 0; i < 2; i++) {
            const long double term = multipole.value[i], sum = net[i] + term, taken = sum - net[i];
            lost[i] += (net[i] - (sum - taken)) + (term - taken);
            net[i] = sum;
        }
    }
    se2p_reduce(problem->ranks, net, 2, SE2P_WIDE_SUM);
    se2p_reduce(problem->ranks, lost, 2, SE2P_WIDE_SUM);
    const double factor = -4 * M_PI / se2p_cell_area(&problem->cell);
    for (size_t n = 0; n < problem->targets.count; n++) {
        se2p_jet flow = {0};
        for (int i = 0; i < 2; i++)
            flow.value[i] = factor * (double)(net[i] + lost[i]) * fabs(problem->excess_height[n]);
        se2p_add_outputs(kernel, &flow, call->results[array] + n * kernel->output_width);
    }
}
