#include "far/layout.h"

#include "far/fft_size.h"

#include <math.h>

/* Layers are parted where the gap exceeds the window and z_gap by this factor: a narrower gap would
 * save no planes. */
static const double PARTING = 1.25;

/* Bands transform the planes where they overlap twice. That pays if there are so many times as many
 * planes. */
static const double BAND_PER_OVERLAP = 3;

/* Planes between two barriers. */
enum { LEAST_ROUND = 4 };

/* What it costs to bring a vector of the grid into a tile, in products: one for the load, and four
 * for a cache line, which narrow vectors share. The choice is flat around these values. */
static double products_per_load(int lanes)
{
    return 1 + 4.0 * lanes / SE2P_BLOCK;
}

static double round_up(double value, double multiple)
{
    return ceil(value / multiple) * multiple;
}

/* The wall on that side of the fluid, if any point is within z_gap of it. */
static const se2p_wall *near_wall(const se2p_grid_request *request, int side)
{
    const se2p_problem *problem = &request->context->problem;
    for (const se2p_wall *wall = problem->wall; wall < problem->wall + problem->wall_count; wall++)
        if (wall->side == side &&
            se2p_wall_distances(wall, se2p_heights_span(request->heights)).low <
                request->parameters->z_gap)
            return wall;
    return NULL;
}

static double steps_covering(const se2p_grid_request *request, se2p_interval points)
{
    return floor((points.high - points.low) / request->parameters->spacing[2]) + 1;
}

/* `spans`: how many times the layer's height lies between its farthest sources and targets. */
static se2p_layer_shape shape_layer(const se2p_grid_request *request, se2p_interval points,
                                    double steps, int spans)
{
    const se2p_parameters *parameters = request->parameters;
    const se2p_boundary *boundary = request->context->boundary;
    const double height = (points.high - points.low) / parameters->spacing[2];
    se2p_layer_shape layer = {points.low, points.high, steps, steps + parameters->support - 1, 0};
    layer.length = boundary->column_length(parameters, spans * height, layer.planes);
    if (boundary->wraps)
        layer.planes = layer.length + parameters->support - 1;
    return layer;
}

/* A layer near a wall ends on it, and so has a whole number of steps to it. That puts the mirror
 * image of each plane on another. The steps divide a channel's height. */
bool se2p_next_layer(const se2p_grid_request *request, size_t *cursor, se2p_layer_shape *layer)
{
    const se2p_parameters *parameters = request->parameters;
    const se2p_interval *intervals = request->heights->intervals.data;
    if (*cursor == request->heights->count)
        return false;
    const se2p_wall *bottom = *cursor == 0 ? near_wall(request, 1) : NULL;
    const se2p_wall *ceiling = near_wall(request, -1);
    const double h = parameters->spacing[2];
    const double gap =
        request->context->boundary->cuts_layers
            ? PARTING * fmax(parameters->z_gap, parameters->support * h) + (ceiling ? h : 0)
            : INFINITY;
    se2p_interval points = intervals[*cursor];
    while (++*cursor < request->heights->count && intervals[*cursor].low - points.high < gap)
        points.high = intervals[*cursor].high;
    if (bottom)
        points.low = bottom->z;
    double steps = steps_covering(request, points);
    if (ceiling && *cursor == request->heights->count) {
        const double down = (ceiling->z - points.low) / h;
        steps = fmax(bottom ? round(down) : ceil(down), 1);
        points = (se2p_interval){bottom ? bottom->z : fmin(ceiling->z - steps * h, points.low),
                                 ceiling->z};
    }
    *layer = shape_layer(request, points, steps, 1);
    return true;
}

static se2p_wall_shape shape_wall_layer(const se2p_grid_request *request, int side,
                                        se2p_layer_shape host, size_t index, bool whole)
{
    const double h = request->parameters->spacing[2], gap = request->parameters->z_gap;
    se2p_interval points = {host.low, host.high};
    double steps = host.steps;
    const bool own_planes =
        !whole && (side > 0 ? host.low + gap < host.high : ceil(gap / h) < steps);
    if (own_planes && side > 0) {
        points.high = host.low + gap;
        steps = steps_covering(request, points);
    } else if (own_planes) {
        steps = ceil(gap / h);
        points.low = host.high - steps * h;
    }
    return (se2p_wall_shape){
        shape_layer(request, points, steps, 2),
        index,
        side > 0 ? 0 : host.steps - steps,
        side > 0 ? 0 : steps,
        own_planes,
        {side > 0 ? points.low : fmax(points.low, points.high - gap), points.high}};
}

static void find_wall_layers(se2p_layout *layout, const se2p_grid_request *request,
                             se2p_layer_shape lowest, se2p_layer_shape highest)
{
    const se2p_problem *problem = &request->context->problem;
    const bool meet =
        near_wall(request, 1) && near_wall(request, -1) && layout->layers == 1 &&
        (se2p_channel_height(problem) <= 2 * request->parameters->z_gap || lowest.steps == 1);
    for (int i = 0; i < problem->wall_count; i++) {
        const int side = problem->wall[i].side;
        if (near_wall(request, side))
            layout->walls[i] = shape_wall_layer(request, side, side > 0 ? lowest : highest,
                                                side > 0 ? 0 : (size_t)layout->layers - 1, meet);
    }
}

double se2p_highest_mode(double n, double lowest_wave_number, double band)
{
    return fmin(floor((n - 1) / 2), floor(band / lowest_wave_number));
}

static void measure_z(se2p_layout *layout, const se2p_grid_request *request)
{
    const se2p_parameters *parameters = request->parameters;
    double shortest = INFINITY;
    se2p_layer_shape layer = {0}, lowest = {0};
    for (size_t cursor = 0; se2p_next_layer(request, &cursor, &layer);) {
        lowest = layout->layers++ == 0 ? layer : lowest;
        layout->planes += layer.planes;
        layout->longest = fmax(layout->longest, layer.length);
        shortest = fmin(shortest, layer.length);
        layout->tallest = fmax(layout->tallest, layer.high - layer.low);
        layout->z_cost += layer.length * se2p_fft_work(layer.length);
    }
    find_wall_layers(layout, request, lowest, layer);
    for (const se2p_wall_shape *wall = layout->walls; wall < layout->walls + SE2P_MAX_WALLS;
         wall++) {
        if (wall->layer.planes == 0)
            continue;
        layout->wall_layers++;
        layout->wall_planes += wall->layer.planes;
        layout->planes += wall->own_planes ? wall->layer.planes : 0;
        layout->idle_planes += wall->own_planes ? wall->layer.planes - parameters->support : 0;
        layout->longest = fmax(layout->longest, wall->layer.length);
        shortest = fmin(shortest, wall->layer.length);
        layout->wall_cost += wall->layer.length * se2p_fft_work(wall->layer.length);
    }
    const double long_length = parameters->long_column / parameters->spacing[2];
    if (long_length > shortest) {
        layout->long_length = se2p_fast_length(long_length);
        layout->longest = fmax(layout->longest, layout->long_length);
    }
}

/* A window touches (P + 1) / 2 tiles in each of its stripes. Every part of a tile takes a
 * multiplication for each row besides those for its planes. */
static se2p_tile_work count_tile_work(const se2p_grid_request *request, const se2p_layout *layout,
                                      double slab, bool gathering)
{
    const se2p_context *context = request->context;
    const se2p_jet_shape shape = gathering ? context->kernel->gathered : context->kernel->spread;
    const size_t points =
        se2p_total(gathering ? &context->problem.targets : &context->problem.sources);
    const se2p_parameters *parameters = request->parameters;
    const int lanes = se2p_lanes_in(parameters->gridding, context->simd->lanes);
    const int support = parameters->support;
    const double heights = layout->planes - layout->idle_planes - layout->layers * (support - 1);
    const double depth = support - 1 + fmin(slab, fmax(heights, 1));
    const double parts =
        ceil(depth / se2p_tile_depth(context->simd->lanes, shape.slopes, gathering));
    const double stripes = (double)points * (shape.fields * support + lanes - 1) / lanes;
    const double rows = stripes * (support + 1);
    const double slab_rows = shape.fields * (double)parameters->grid[1] / lanes *
                             parameters->grid[0] * (1 + (support - 1.0) / SE2P_CHUNK_NODES);
    return (se2p_tile_work){.stripes = stripes,
                            .products = rows * (depth + parts) * (1 + shape.slopes),
                            .loads = depth * fmin(rows, slab_rows * ceil(fmax(heights, 1) / slab))};
}

/* A thicker slab loads the grid less often, but multiplies by more zeros. */
static void choose_slab(se2p_layout *layout, const se2p_grid_request *request)
{
    double least = INFINITY;
    for (int slab = 1; slab <= SE2P_THICKEST_SLAB; slab++) {
        const se2p_tile_work spread = count_tile_work(request, layout, slab, false);
        const se2p_tile_work gather = count_tile_work(request, layout, slab, true);
        const double work =
            spread.products + gather.products +
            products_per_load(request->context->simd->lanes) * (spread.loads + gather.loads);
        if (slab == 1 || work < least) {
            least = work;
            layout->slab_planes = slab;
            layout->spreading = spread;
            layout->gathering = gather;
        }
    }
}

static void measure_xy(se2p_layout *layout, const se2p_grid_request *request)
{
    const se2p_context *context = request->context;
    const se2p_parameters *parameters = request->parameters;
    const se2p_cell *cell = &context->problem.cell;
    const double nx = parameters->grid[0], ny = parameters->grid[1], support = parameters->support;
    layout->band = context->splitting->band(context->kernel, parameters);
    const double across = 2 * se2p_highest_mode(ny, se2p_wave_number(cell, 1, 1), layout->band) +
                          1 + (cell->skew != 0);
    layout->rows = se2p_highest_mode(nx, se2p_wave_number(cell, 0, 1), layout->band) + 1;
    const double half_disc = se2p_square(layout->band) * se2p_cell_area(cell) / (8 * M_PI);
    layout->columns =
        fmin(across * layout->rows, half_disc + across + layout->rows) + 2 * SE2P_COLUMN_BATCH;

    /* Odd numbers of cache lines, so that the planes of a tile fall in different sets. */
    const double fields = se2p_grid_fields(context->kernel);
    const double lines = request->lines > 0 ? request->lines : ny,
                 row = fields * (lines + support - 1);
    layout->block_pitch = SE2P_BLOCK * (round_up(nx + support - 1, SE2P_TILE_ROWS) + 1);
    const double per_block = se2p_lanes_in(parameters->gridding, SE2P_BLOCK);
    layout->plane_pitch = layout->block_pitch * (round_up(row / per_block, 2) + 1);
    choose_slab(layout, request);
    const int threads = request->threads;
    const bool in_bands = threads > 1 && !context->problem.ranks &&
                          layout->planes - layout->idle_planes >=
                              BAND_PER_OVERLAP * (threads - 1) * (support + layout->slab_planes);
    const bool alone = threads == 1 && !context->problem.ranks;
    layout->bands = in_bands ? threads : 0;
    layout->round_planes = in_bands || alone
                               ? layout->slab_planes
                               : round_up(fmax(threads, LEAST_ROUND), layout->slab_planes);
    layout->lag_planes = threads > 1 && !in_bands ? layout->round_planes : 0;
    layout->ring_planes =
        fmin(layout->planes, layout->round_planes + layout->lag_planes + support - 1);
    layout->bins =
        round_up(layout->planes, layout->slab_planes) * ceil(lines / SE2P_CHUNK_NODES) * nx;
}

static void measure_memory(se2p_layout *layout, const se2p_grid_request *request)
{
    const se2p_kernel *kernel = request->context->kernel;
    const se2p_parameters *parameters = request->parameters;
    const double fields = se2p_grid_fields(kernel), complex_bytes = 2 * sizeof(double);
    /* A thread holds a plane between its two transforms, or the lines and tails of a batch. */
    const double longer_side = fmax(parameters->grid[0], parameters->grid[1]);
    const double for_plane =
        (fields * (parameters->grid[1] + parameters->support) + 4 * SE2P_BLOCK) *
            (layout->rows + 2 * SE2P_COLUMN_BATCH) +
        3 * SE2P_COLUMN_BATCH * (longer_side + parameters->support + 2 * SE2P_BLOCK);
    const double for_columns =
        SE2P_COLUMN_BATCH * ((2 + SE2P_MAX_LINES) * (layout->longest + 1) +
                             SE2P_FIELDS * (4 * layout->layers + layout->wall_planes));
    layout->scratch_bytes =
        layout->columns * (layout->planes + fmax(layout->bands - 1, 0) * layout->ring_planes) *
            fields * complex_bytes +
        fmax(layout->bands, 1) * layout->ring_planes * layout->plane_pitch * sizeof(double) +
        request->threads * fmax(fmax(for_plane, for_columns) * complex_bytes, SE2P_BATCH_BYTES);

    const size_t windows = se2p_window_numbers(parameters->support, SE2P_MAX_LANES,
                                               kernel->spread.slopes || kernel->gathered.slopes);
    const double per_point =
        (double)(sizeof(se2p_placed) + (parameters->store_windows ? windows * sizeof(double) : 0));
    layout->kept_bytes =
        (double)se2p_total_point_count(&request->context->problem) * per_point +
        2 * sizeof(uint32_t) * layout->bins +
        sizeof(double) * ((request->context->problem.cell.skew != 0 ? 5 : 3) * layout->columns +
                          se2p_square(parameters->chebyshev));
}

void se2p_layout_measure(se2p_layout *layout, const se2p_grid_request *request)
{
    *layout = (se2p_layout){0};
    measure_z(layout, request);
    measure_xy(layout, request);
    measure_memory(layout, request);
}
