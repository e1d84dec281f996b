#include "far/mean_flow.h"

#include <math.h>
#include <string.h>

/* [begin mean-sources] */
/* All that sources do on average at the height z above an origin, if z is above them:
 *
 *   u = (4 pi / A) (moment - z force) in x and y,   u_z = -(2 pi / A) g,   p = (4 pi / A) fz.
 *
 * Below them the flow has the other sign. */
typedef struct {
    long double total[SE2P_FIELDS]; /* the force and g */
    long double moment[2];          /* height times force, less the dipole along z */
} mean_source;
/* [end mean-sources] */

typedef struct {
    mean_source others; /* about the layer's `low`, as if all were below */
    se2p_jet flow;      /* of the others, at `low` */
} layer_sums;

size_t se2p_mean_flow_scratch_bytes(const se2p_grid *grid)
{
    return grid->layer_count * (sizeof(layer_sums) + sizeof(mean_source));
}

static void raise_origin(mean_source *source, long double by)
{
    for (int i = 0; i < 2; i++)
        source->moment[i] -= by * source->total[i];
}

static void add_source(mean_source *to, int sign, const mean_source *source)
{
    for (int c = 0; c < SE2P_FIELDS; c++)
        to->total[c] += sign * source->total[c];
    for (int i = 0; i < 2; i++)
        to->moment[i] += sign * source->moment[i];
}

/* side is 1 for the layers below each layer, and -1 for those above. `passed` starts with what lies
 * before the first layer and ends with everything, each time about the nearest layer's `low`. */
static void sweep(const se2p_grid *grid, const mean_source *own, layer_sums *sums, int side,
                  mean_source *passed)
{
    for (size_t step = 0; step < grid->layer_count; step++) {
        const size_t index = side > 0 ? step : grid->layer_count - 1 - step;
        const se2p_layer *layer = &se2p_layers(grid)[index];
        if (step > 0)
            raise_origin(passed, (long double)layer->low - layer[-side].low);
        add_source(&sums[index].others, side, passed);
        add_source(passed, 1, &own[index]);
    }
}

/* The mirrored sources and their potential together act as the opposite force, with the same g and
 * the same moment about the wall. */
static mean_source image_of(mean_source source, long double height)
{
    raise_origin(&source, -height);
    for (int i = 0; i < 3; i++)
        source.total[i] = -source.total[i];
    raise_origin(&source, height);
    return source;
}

/* [begin channel-mean] */
/* Above all sources one wall leaves a uniform flow. A ceiling stops that by a shear flow, as a
 * force on the floor would. All are about an origin at this height over the floor. */
static void add_ceiling(mean_source *below, const mean_source *all, long double height,
                        long double channel_height)
{
    for (int i = 0; i < 2; i++) {
        const long double force = (below->moment[i] + all->moment[i]) / channel_height;
        below->total[i] += force;
        below->moment[i] -= height * force;
    }
}
/* [end channel-mean] */

/* Sums the sources from `first` on while they lie in one layer, and returns the next. Long doubles
 * are slow to store, so this keeps them in registers. */
static size_t sum_run(const se2p_grid *grid, const double *strengths, size_t first,
                      mean_source *layers)
{
    enum { RUN = 64 };
    const se2p_kernel *kernel = grid->context->kernel;
    const se2p_points *sources = &grid->context->problem.sources;
    const double *z = sources->x + 3 * first + 2;
    const size_t index = se2p_layer_at(grid, *z), most = se2p_smaller(RUN, sources->count - first);
    se2p_jet multipoles[RUN];
    size_t count = 0;
    for (; count < most && (grid->layer_count == 1 || se2p_layer_at(grid, z[3 * count]) == index);
         count++)
        se2p_multipole(kernel,
                       strengths + kernel->strength_width * se2p_row_of(sources, first + count),
                       &multipoles[count]);
    mean_source *own = &layers[index];
    const double low = se2p_layers(grid)[index].low;
    for (int i = 0; i < 2; i++) {
        long double force = 0, moment = 0, other = 0; /* the other is fz, and then g */
        for (size_t n = 0; n < count; n++) {
            force += multipoles[n].value[i];
            moment +=
                ((long double)z[3 * n] - low) * multipoles[n].value[i] - multipoles[n].slope[2][i];
            other += multipoles[n].value[2 + i];
        }
        own->total[i] += force;
        own->moment[i] += moment;
        own->total[2 + i] += other;
    }
    return first + count;
}

/* Each layer's, about its `low`. */
static void sum_sources(const se2p_grid *grid, const double *strengths, mean_source *layers)
{
    const se2p_problem *problem = &grid->context->problem;
    for (size_t n = 0; n < problem->sources.count;)
        n = sum_run(grid, strengths, n, layers);
    se2p_reduce(problem->ranks, layers, grid->layer_count * sizeof *layers / sizeof(long double),
                SE2P_WIDE_SUM);
}

static se2p_jet flow_at_origin(const mean_source *source, double area)
{
    const double factor = 4 * M_PI / area;
    se2p_jet flow = {0};
    for (int i = 0; i < 2; i++) {
        flow.value[i] = factor * (double)source->moment[i];
        flow.slope[2][i] = -factor * (double)source->total[i];
    }
    flow.value[2] = -factor / 2 * (double)source->total[SE2P_SCALAR];
    flow.value[SE2P_SCALAR] = factor * (double)source->total[2];
    return flow;
}

static void add_flows(const se2p_grid *grid, layer_sums *sums, double *results)
{
    const se2p_context *context = grid->context;
    const se2p_points *targets = &context->problem.targets;
    for (size_t i = 0; i < grid->layer_count; i++)
        sums[i].flow = flow_at_origin(&sums[i].others, se2p_cell_area(&context->problem.cell));
    SE2P_PARALLEL_FOR(context->threads, static)
    for (size_t n = 0; n < targets->count; n++) {
        const double z = targets->x[3 * n + 2];
        const size_t index = se2p_layer_at(grid, z);
        se2p_jet flow = sums[index].flow;
        for (int i = 0; i < 2; i++)
            flow.value[i] += (z - se2p_layers(grid)[index].low) * flow.slope[2][i];
        se2p_add_outputs(context->kernel, &flow,
                         results + context->kernel->output_width * se2p_row_of(targets, n));
    }
}

void se2p_add_mean_flow(const se2p_grid *grid, const se2p_call *call, size_t array)
{
    const se2p_problem *problem = &grid->context->problem;
    if (grid->layer_count + (size_t)problem->wall_count == 1)
        return;
    layer_sums *sums = (layer_sums *)call->scratch.block;
    mean_source *own = (mean_source *)(sums + grid->layer_count);
    memset(sums, 0, se2p_mean_flow_scratch_bytes(grid));
    sum_sources(grid, call->strengths[array], own);
    mean_source all = {0}, below = {0};
    sweep(grid, own, sums, -1, &all);
    const long double bottom = problem->wall[0].z, height = se2p_layers(grid)->low - bottom;
    if (problem->wall_count > 0)
        below = image_of(all, height);
    if (problem->wall_count > 1)
        add_ceiling(&below, &all, height, problem->wall[1].z - bottom);
    sweep(grid, own, sums, 1, &below);
    add_flows(grid, sums, call->results[array]);
}
