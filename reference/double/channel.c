#include "reference/double/channel.h"

/* The flow z (slope - bend z) along an axis, at the height z above the wall. Its pressure has the
 * gradient -2 bend along the axis, and no periodic part. */
typedef struct {
    int axis;
    long double slope, bend;
} parallel_flow;

static long double apply(const reference_operator *sum, const parallel_flow *flow, long double z)
{
    long double value = 0;
    for (int i = 0; i < sum->count; i++) {
        const int component = sum->part[i].component, axis = sum->part[i].axis;
        if (component == flow->axis && axis == NONE)
            value += sum->part[i].factor * z * (flow->slope - flow->bend * z);
        if (component == flow->axis && axis == Z)
            value += sum->part[i].factor * (flow->slope - 2 * flow->bend * z);
        if (component == PRESSURE && axis == flow->axis)
            value -= sum->part[i].factor * 2 * flow->bend;
    }
    return value;
}

/* By reciprocity, a source drives the flow in proportion to its own operator applied to it. */
static void add_flow(const reference_problem *problem, parallel_flow flow, long double weight)
{
    reference_operator sources[REFERENCE_MAX_STRENGTHS], targets[REFERENCE_MAX_COLUMNS];
    reference_source_operators(&problem->layout, sources);
    reference_target_operators(&problem->layout, targets);
    long double amplitude = 0;
    for (size_t n = 0; n < problem->sources.count; n++) {
        const reference_point *source = &problem->sources.point[n];
        for (int c = 0; c < problem->layout.inputs; c++)
            amplitude += source->input[c] * apply(&sources[c], &flow, source->z - problem->wall);
    }
    for (size_t m = 0; m < problem->targets.count; m++) {
        const reference_point *target = &problem->targets.point[m];
        for (int c = 0; c < problem->layout.outputs; c++)
            reference_row(problem, target)[c] +=
                weight * amplitude * apply(&targets[c], &flow, target->z - problem->wall);
    }
}

/* For a force at the height h: -8 pi z h / A H, and -24 pi z (H - z) h (H - h) / A H^3. */
void reference_add_channel_mean(const reference_problem *problem)
{
    const long double H = problem->ceiling - problem->wall;
    const long double unit = -8 * PI_LONG / (reference_area(problem) * H);
    for (int axis = X; axis <= Y; axis++) {
        add_flow(problem, (parallel_flow){axis, 1, 0}, unit);
        if (problem->zero_flux)
            add_flow(problem, (parallel_flow){axis, H, 1}, 3 * unit / (H * H));
    }
}
