#include "far/placement.h"

#include "support/error.h"

#include <string.h>

enum { SMALLEST_PARALLEL = 4096, WINDOW_RUN = 256, POINT_RUN = 64 };

typedef struct {
    const se2p_grid *grid;
    const se2p_points *points;
    se2p_axis axes[3];
    bool layered; /* the steps in z depend on the height */
} placer;

static se2p_steps steps_of_layer(const se2p_grid *grid, const se2p_layer *layer)
{
    /* A ceiling's wall layer has its origin on the ceiling. */
    return (se2p_steps){layer->origin > 0 ? layer->high : layer->low, layer->origin,
                        (int32_t)layer->first_plane,
                        (int32_t)layer->planes - grid->context->parameters.support + 1};
}

static const se2p_layer *layer_at(const se2p_grid *grid, double z)
{
    const se2p_layer *layer =
        se2p_layers(grid) + (grid->layer_count > 1 ? se2p_layer_at(grid, z) : 0);
    for (const se2p_wall_layer *wall = grid->wall_layers; wall < grid->wall_layers + SE2P_MAX_WALLS;
         wall++)
        if (wall->layer.planes > 0 && z <= wall->heights.high && z >= wall->heights.low)
            layer = &wall->layer;
    return layer;
}

static placer make_placer(const se2p_grid *grid, const se2p_points *points)
{
    const se2p_context *context = grid->context;
    const se2p_cell *cell = &context->problem.cell;
    const se2p_parameters *parameters = &context->parameters;
    placer made = {.grid = grid,
                   .points = points,
                   .layered = !context->boundary->wraps &&
                              (grid->layer_count > 1 || grid->layout.wall_layers > 0)};
    for (int axis = 0; axis < 3; axis++) {
        const bool periodic = axis < 2 || context->boundary->wraps;
        const double channel = se2p_channel_height(&context->problem);
        const double length = periodic            ? cell->period[axis]
                              : isfinite(channel) ? channel
                                                  : parameters->spacing[axis];
        const double nodes = round(length / parameters->spacing[axis]);
        const double coarse = (float)(length / nodes);
        const se2p_steps period = {(axis == 1 ? cell->middle : 0) - length / 2, 0,
                                   axis == 1 ? -(int32_t)grid->strip.first : 0,
                                   parameters->grid[axis]};
        made.axes[axis] = (se2p_axis){nodes / length, coarse, (length - coarse * nodes) / nodes,
                                      periodic ? period : steps_of_layer(grid, se2p_layers(grid))};
    }
    return made;
}

/* Up to POINT_RUN points. */
static void place(const placer *rule, const uint32_t *index, size_t count, bool offsets,
                  se2p_placed *placed)
{
    const se2p_points *points = rule->points;
    se2p_steps in_z[POINT_RUN];
    for (size_t i = 0; i < count && rule->layered; i++)
        in_z[i] =
            steps_of_layer(rule->grid, layer_at(rule->grid, points->x[3 * (size_t)index[i] + 2]));
    rule->grid->context->simd->place(
        rule->axes,
        &(se2p_point_list){points->x, points->row, index, count, rule->layered ? in_z : NULL},
        offsets, placed);
}

/* The plane comes last, so that in a crowd a batch starts on one plane, and has shallower tiles. */
static void find_bins(const se2p_placement *placement, const placer *rule, size_t first,
                      size_t count, uint32_t *bins)
{
    uint32_t index[POINT_RUN];
    se2p_placed placed[POINT_RUN];
    for (size_t i = 0; i < POINT_RUN; i++)
        index[i] = (uint32_t)(first + i);
    place(rule, index, count, false, placed);
    const uint32_t planes = placement->slab_planes, rows = (uint32_t)placement->rows,
                   chunks = (uint32_t)placement->chunks;
    const uint64_t per_plane = (((uint64_t)1 << 32) + planes - 1) / planes; /* spares a division */
    for (size_t i = 0; i < count; i++) {
        const uint32_t *node = (const uint32_t *)placed[i].node;
        const uint32_t slab = (uint32_t)(node[2] * per_plane >> 32);
        const uint32_t row = (slab * chunks + node[1] / SE2P_CHUNK_NODES) * rows + node[0];
        bins[first + i] = (row - slab) * planes + node[2];
    }
}

/* Counting sort. */
static void order_by_bin(const uint32_t *bins, size_t count, uint32_t *starts, size_t bin_count,
                         uint32_t *order)
{
    memset(starts, 0, (bin_count + 1) * sizeof *starts);
    for (size_t i = 0; i < count; i++)
        starts[bins[i]]++;
    for (size_t bin = 0; bin < bin_count; bin++)
        starts[bin + 1] += starts[bin];
    for (size_t i = count; i-- > 0;)
        order[--starts[bins[i]]] = (uint32_t)i;
}

static void mark_layer(const se2p_grid *grid, se2p_layer *layer)
{
    const unsigned char *marks = grid->plane_holds.data;
    for (size_t plane = 0; plane < layer->planes; plane++)
        layer->holds |= marks[layer->first_plane + plane];
}

/* A bit for each plane of the slab on which a window starts. */
static unsigned starting_planes(const se2p_placement *placement, size_t slab)
{
    const se2p_placed *points = placement->points.data;
    const size_t end = se2p_bin_start(placement, slab + 1, 0, 0);
    const unsigned all = (1U << placement->slab_planes) - 1;
    unsigned found = 0;
    for (size_t i = se2p_bin_start(placement, slab, 0, 0); i < end && found != all; i++)
        found |= 1U << (uint32_t)points[i].node[2] % placement->slab_planes;
    return found;
}

static void mark_planes(se2p_grid *grid, const se2p_placement *placement, int holds)
{
    unsigned char *marks = grid->plane_holds.data;
    for (size_t slab = 0; slab < placement->slabs; slab++) {
        size_t plane = slab * placement->slab_planes;
        for (unsigned bits = starting_planes(placement, slab); bits; bits >>= 1, plane++)
            for (int j = 0; bits & 1 && j < grid->context->parameters.support; j++)
                marks[plane + j] |= (unsigned char)holds;
    }
}

void se2p_mark_layers(se2p_grid *grid)
{
    se2p_reduce(grid->context->problem.ranks, grid->plane_holds.data, grid->planes, SE2P_OR);
    for (size_t i = 0; i < grid->layer_count; i++)
        mark_layer(grid, &se2p_layers(grid)[i]);
    for (se2p_wall_layer *wall = grid->wall_layers; wall < grid->wall_layers + SE2P_MAX_WALLS;
         wall++) {
        mark_layer(grid, &wall->layer);
        se2p_layers(grid)[wall->host].holds |= wall->layer.holds;
    }
}

static se2p_status store_windows(se2p_placement *placement, const se2p_grid *grid)
{
    const se2p_context *context = grid->context;
    const size_t count = placement->count, pitch = placement->window_doubles;
    SE2P_TRY(se2p_buffer_reserve(&placement->windows, count, pitch * sizeof(double)));
    SE2P_PARALLEL_FOR(context->threads, static)
    for (size_t first = 0; first < count; first += WINDOW_RUN)
        context->simd->windows(&grid->window.table, (se2p_placed *)placement->points.data + first,
                               se2p_smaller(WINDOW_RUN, count - first), placement->slopes,
                               (double *)placement->windows.data + first * pitch);
    return SE2P_OK;
}

se2p_status se2p_placement_build(se2p_placement *placement, se2p_grid *grid,
                                 const se2p_points *points, int holds)
{
    const size_t count = points->count, bin_count = (size_t)grid->layout.bins;
    const se2p_context *context = grid->context;
    placement->count = count;
    placement->slopes = (holds & SE2P_HAS_SOURCES && context->kernel->spread.slopes) ||
                        (holds & SE2P_HAS_TARGETS && context->kernel->gathered.slopes);
    placement->window_doubles =
        se2p_window_numbers(context->parameters.support, context->simd->lanes, placement->slopes);
    placement->chunks = (grid->strip.lines + SE2P_CHUNK_NODES - 1) / SE2P_CHUNK_NODES;
    placement->rows = grid->nx;
    placement->slab_planes = (uint32_t)grid->layout.slab_planes;
    placement->slabs = (grid->planes + placement->slab_planes - 1) / placement->slab_planes;
    SE2P_TRY(se2p_buffer_reserve(&placement->points, count, sizeof(se2p_placed)));
    SE2P_TRY(se2p_buffer_reserve(&placement->starts, bin_count + 1, sizeof(uint32_t)));
    se2p_buffer scratch = {0};
    SE2P_TRY(se2p_buffer_reserve(&scratch, count, 2 * sizeof(uint32_t)));
    uint32_t *bins = scratch.data, *order = bins + count;
    se2p_placed *placed = placement->points.data;
    const placer rule = make_placer(grid, points);
    SE2P_PARALLEL(count > SMALLEST_PARALLEL ? grid->context->threads : 1)
    {
#pragma omp for
        for (size_t first = 0; first < count; first += POINT_RUN)
            find_bins(placement, &rule, first, se2p_smaller(POINT_RUN, count - first), bins);
#pragma omp single
        order_by_bin(bins, count, placement->starts.data, bin_count, order);
#pragma omp for
        for (size_t first = 0; first < count; first += POINT_RUN) {
            for (size_t i = first + POINT_RUN;
                 i < se2p_smaller(first + 2 * (size_t)POINT_RUN, count); i++)
                se2p_prefetch_point(points->x, order[i]);
            place(&rule, order + first, se2p_smaller(POINT_RUN, count - first), true,
                  placed + first);
        }
    }
    se2p_buffer_release(&scratch);
    mark_planes(grid, placement, holds);
    if (grid->context->parameters.store_windows)
        return store_windows(placement, grid);
    se2p_buffer_release(&placement->windows);
    return SE2P_OK;
}

void se2p_placement_release(se2p_placement *placement)
{
    se2p_buffer_release(&placement->points);
    se2p_buffer_release(&placement->starts);
    se2p_buffer_release(&placement->windows);
}
