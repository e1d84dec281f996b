/* Time is counted in the units of work.h, and priced by fitted_times.h. */
#include "params/cost.h"

#include "far/fft_size.h"
#include "near/search.h"
#include "params/fitted_times.h"

#include <math.h>
#include <string.h>

/* An array of this size has left the cache. The cost of that is taken to grow evenly up to it. */
static const double UNCACHED_BYTES = 32 << 20;

/* Storing must save 3 % of the time. A matrix must also make the sum 15 % faster for each doubling
 * of the memory, where the process is taken to hold 32 MiB already. */
static const double LEAST_SAVING = 0.03, GAIN_PER_DOUBLING = 0.15, HOST_BYTES = 32 << 20;

/* Of the arithmetic of a pair that also gives the reaction. */
static const double ONE_WAY_SHARE = 0.63;

/* What floats lose of the near part, relative to its size: its slope magnifies their rounding. */
static const double FLOAT_ROUNDING = 1e-6;

/* The skin of a stored pattern when the points move, as a share of rc. */
static const double MOVING_MARGIN = 0.04;

double se2p_point_bytes(const se2p_problem *problem, int lanes)
{
    /* Positions in the cells' order with their index and boxes, and the records that sort them. On
     * several ranks also the route, and the position, strength and result at its end. */
    return (double)se2p_total_point_count(problem) *
           (24 + 4 + 28.0 / lanes + 32 + (problem->ranks ? 80 : 0));
}

double se2p_near_bytes(const se2p_problem *problem, const se2p_kernel *kernel, int lanes,
                       int threads)
{
    /* Radii, components and flows in the cells' order, and each thread's lists of leaves. */
    const int components = se2p_make_interaction(kernel, problem->wall_count > 0).components;
    return 8.0 * se2p_near_width(kernel->near_flow) * se2p_block_turns(threads) *
               (double)se2p_total(&problem->targets) +
           (double)se2p_total(&problem->sources) * (8 * components + 6.0 * threads / lanes) +
           8.0 * kernel->spheres * (double)se2p_total_point_count(problem);
}

static double seconds_of(const se2p_goal *goal, const se2p_work *work)
{
    const se2p_unit_times *times = SE2P_FITTED_TIMES;
    const se2p_unit_times *last = times + sizeof SE2P_FITTED_TIMES / sizeof *times - 1;
    while (times < last && strcmp(times->isa, goal->context->simd->name) != 0)
        times++;
    double nanoseconds = 0;
    for (int unit = 0; unit < SE2P_UNITS; unit++)
        nanoseconds += times->nanoseconds.of[unit] * work->of[unit];
    return 1e-9 * nanoseconds;
}

/* The vectors of doubles that the pairs of a target within r fill, with the lanes beyond r. About a
 * seventh of the leaves whose box is within reach have no point that is. */
static double vectors_within(const se2p_goal *goal, double r)
{
    const se2p_problem *problem = &goal->context->problem;
    const double leaves = se2p_survey_leaves(goal->survey, &problem->cell, r);
    return problem->mutual ? 0.43 * leaves + 0.5 : 0.86 * leaves;
}

/* About where near/float_table.c will let floats start. The near part falls as
 * exp(c (sqrt(1 - x^2) - 1)) at r = x rc, to its accuracy at x = 1. */
static double float_distance(const se2p_goal *goal, const se2p_parameters *parameters, double rc)
{
    const double accuracy = parameters->near_accuracy;
    if (!parameters->floats || se2p_radii_vary(goal->context->kernel))
        return rc;
    const double root = 1 - fmax(log(FLOAT_ROUNDING / accuracy), 0) / (1 - log(accuracy));
    return fmax(rc * sqrt(1 - root * root), se2p_cutoff_range(goal->context).low);
}

/* What the direct pairs have within their reach, for each target. */
typedef struct {
    double reach, images, vectors, in_doubles;
} near_shape;

/* `share` is that of the direct pairs which this interaction has. */
static void add_interaction(const se2p_goal *goal, const se2p_parameters *parameters, bool mirrored,
                            near_shape each, double share, se2p_cost *cost)
{
    const se2p_problem *problem = &goal->context->problem;
    const se2p_interaction interaction = se2p_make_interaction(goal->context->kernel, mirrored);
    const int lanes = goal->context->simd->lanes,
              width = se2p_near_width(interaction.kernel->near_flow);
    const double targets = share * (double)se2p_total(&problem->targets);
    const double rows = targets * fmin(each.images, each.vectors), entries = targets * each.vectors;
    const double doubles = targets * each.in_doubles,
                 floats = (entries - doubles) / (lanes > 1 ? 2 : 1);
    const double degree = -goal->method->degree_per_e_fold * log(parameters->near_accuracy) + 1;
    const double directions = problem->mutual ? 1 : ONE_WAY_SHARE;
    cost->pairs += entries * lanes;
    double *apply = cost->apply.of, *setup = cost->setup.of;
    const bool derivatives = interaction.kernel->near_flow == SE2P_WITH_DERIVATIVES;
    apply[derivatives ? SE2P_GRADIENT_PRODUCT : SE2P_VELOCITY_PRODUCT] +=
        (doubles + floats) * fmax(interaction.components, interaction.radial_count) * directions;
    apply[SE2P_PACKED_FIELD] +=
        entries * (3 + interaction.components + problem->mutual * interaction.term_count * width);
    apply[SE2P_PRODUCT_ROW] += rows * interaction.term_count * width;
    apply[SE2P_NEAR_POINT] += (double)se2p_total_point_count(problem);
    if (parameters->store_near) {
        /* Half a vector is left empty in each precision, and a leaf gives about half its sources.
         */
        const double bytes =
            (doubles + floats + rows) * 8 * interaction.radial_count * lanes +
            (2 * entries * sizeof(se2p_entry) + 2 * rows * sizeof(se2p_row)) / lanes;
        cost->matrix_bytes += bytes;
        setup[SE2P_PATTERN_ENTRY] += entries;
        setup[SE2P_STORED_BYTE] += bytes;
        /* Threads share the memory bus, but not the arithmetic. */
        apply[SE2P_STREAMED_BYTE] += bytes * sqrt(goal->threads);
    } else {
        apply[SE2P_SEARCHED_ROW] += targets * each.images;
        apply[SE2P_SEARCHED_ENTRY] += entries;
        apply[SE2P_RADIAL_TERM] += doubles * __builtin_popcount(interaction.fitted) * degree;
        apply[SE2P_FLOAT_FUNCTION] += floats * interaction.radial_count;
    }
}

static near_shape shape_pairs(const se2p_goal *goal, const se2p_parameters *parameters, double rc)
{
    const se2p_problem *problem = &goal->context->problem;
    const double margin = parameters->store_near ? parameters->margin : 0;
    const double reach = rc + margin;
    near_shape each = {
        reach, 1, vectors_within(goal, reach),
        vectors_within(goal, fmin(float_distance(goal, parameters, rc) + margin, reach))};
    for (int axis = 0; axis < problem->cell.axes; axis++)
        each.images *= 1 + (problem->mutual ? 1 : 2) * reach / problem->cell.period[axis];
    return each;
}

static void count_near(const se2p_goal *goal, const se2p_parameters *parameters, se2p_cost *cost)
{
    const se2p_problem *problem = &goal->context->problem;
    near_shape each = shape_pairs(goal, parameters, se2p_direct_cutoff(goal, parameters));
    add_interaction(goal, parameters, false, each, 1, cost);
    if (parameters->direct_rc > 0)
        each = shape_pairs(goal, parameters, parameters->rc);
    const se2p_interval span = se2p_heights_span(goal->heights);
    for (int i = 0; i < problem->wall_count; i++) {
        /* Points that fill a half space have 3/16 of a layer of thickness rc in image pairs. */
        const double room = each.reach - 2 * se2p_wall_distances(&problem->wall[i], span).low;
        if (room > 0)
            add_interaction(goal, parameters, true, each,
                            fmin(1, 3.0 / 16 * room / (span.high - span.low)), cost);
    }
}

static double uncached_share(double bytes)
{
    return fmin(1, bytes / UNCACHED_BYTES);
}

static void count_gridding(const se2p_goal *goal, const se2p_parameters *parameters,
                           const se2p_layout *layout, bool gathering, se2p_work *work)
{
    const se2p_context *context = goal->context;
    const bool slopes = (gathering ? context->kernel->gathered : context->kernel->spread).slopes;
    const se2p_tile_work *tiles = gathering ? &layout->gathering : &layout->spreading;
    const double points =
        (double)se2p_total(gathering ? &context->problem.targets : &context->problem.sources);
    const int lanes = se2p_lanes_in(parameters->gridding, context->simd->lanes);
    const int support = parameters->support;
    work->of[SE2P_GRIDDED_POINT] += points;
    work->of[SE2P_STRIPE] += tiles->stripes * (slopes ? 3 : 1);
    work->of[SE2P_TILE_PRODUCT] += tiles->products;
    work->of[SE2P_TILE_LOAD] += tiles->loads;
    work->of[SE2P_UNCACHED_LOAD] +=
        tiles->loads * uncached_share(8 * layout->ring_planes * layout->plane_pitch);
    if (parameters->store_windows)
        work->of[SE2P_WINDOW_BYTE] +=
            8 * points * (double)se2p_window_numbers(support, lanes, slopes);
    else
        goal->method->count_window(support, lanes, points * (1 + slopes), work);
}

static void count_grid(const se2p_goal *goal, const se2p_parameters *parameters,
                       const se2p_layout *layout, se2p_work *work)
{
    const se2p_kernel *kernel = goal->context->kernel;
    const double nx = parameters->grid[0], ny = parameters->grid[1], batch = SE2P_COLUMN_BATCH;
    const double fields = kernel->spread.fields + kernel->gathered.fields;
    const double wall_fields = fields + 2 * (SE2P_MAX_LINES - SE2P_FIELDS);
    const double planes = fields * (layout->planes - layout->idle_planes);
    const double halo = se2p_goal_cell(goal)->skew != 0 || parameters->gridding == SE2P_SINGLE
                            ? parameters->support - 1
                            : 0;
    const double in_x = (ny + halo) / 2,
                 in_y = batch * ceil(layout->rows / batch); /* lines of a plane */
    work->of[SE2P_FFT_PASS] =
        planes * (in_y * ny * se2p_fft_work(ny) + in_x * nx * se2p_fft_work(nx)) +
        layout->columns * (fields * layout->z_cost + wall_fields * layout->wall_cost);
    work->of[SE2P_FFT_BATCH] =
        (planes * (in_y + in_x) +
         layout->columns * (fields * layout->layers + wall_fields * layout->wall_layers)) /
        batch;
    work->of[SE2P_UNCACHED_MODE] =
        fields * layout->planes * layout->columns * uncached_share(layout->scratch_bytes);
    work->of[SE2P_SCALED_MODE] = layout->columns * layout->planes;
    work->of[SE2P_COLUMN] = layout->columns * layout->layers;
    work->of[SE2P_WALL_PLANE] = layout->columns * layout->wall_planes;
}

void se2p_estimate_cost(const se2p_goal *goal, const se2p_parameters *parameters, se2p_cost *cost)
{
    const se2p_problem *problem = &goal->context->problem;
    const se2p_kernel *kernel = goal->context->kernel;
    const int lanes = goal->context->simd->lanes;
    const se2p_grid_request request = se2p_request_grid(goal, parameters, goal->threads);
    se2p_layout layout;
    se2p_layout_measure(&layout, &request);
    const double points = (double)se2p_total_point_count(problem), nodes = parameters->chebyshev;
    *cost = (se2p_cost){0};
    cost->bytes =
        layout.kept_bytes + se2p_point_bytes(problem, lanes) +
        fmax(layout.scratch_bytes, se2p_near_bytes(problem, kernel, lanes, goal->threads)) +
        (parameters->margin > 0 ? 24 * points : 0);

    count_near(goal, parameters, cost);
    count_gridding(goal, parameters, &layout, false, &cost->apply);
    count_gridding(goal, parameters, &layout, true, &cost->apply);
    count_grid(goal, parameters, &layout, &cost->apply);
    /* Each point has a term for each node, and so has each node. */
    cost->apply.of[SE2P_CHEBYSHEV_TERM] = nodes * (points + nodes);
    cost->setup.of[SE2P_SORTED_POINT] = points;
    cost->setup.of[SE2P_NEW_BYTE] = cost->bytes;
    if (parameters->store_windows)
        goal->method->count_window(
            parameters->support, lanes,
            points * (1 + (kernel->spread.slopes || kernel->gathered.slopes)), &cost->setup);
    cost->setup_seconds = seconds_of(goal, &cost->setup);
    cost->apply_seconds = seconds_of(goal, &cost->apply);
}

double se2p_total_seconds(const se2p_goal *goal, const se2p_cost *cost)
{
    return (cost->setup_seconds + goal->applies * cost->apply_seconds) / goal->threads;
}

double se2p_score(const se2p_goal *goal, const se2p_cost *cost)
{
    const double doublings = log2(1 + cost->matrix_bytes / (cost->bytes + HOST_BYTES));
    return se2p_total_seconds(goal, cost) * (1 + GAIN_PER_DOUBLING * doublings);
}

/* The transforms in x alone, of three fields both ways on a narrow window's planes. */
double se2p_least_seconds(const se2p_goal *goal, const se2p_parameters *parameters)
{
    const int *nodes = parameters->grid;
    se2p_work work = {0};
    work.of[SE2P_FFT_PASS] = 3.0 * (goal->context->boundary->wraps ? nodes[2] : 4) * nodes[0] *
                             nodes[1] * se2p_fft_work(nodes[0]);
    return seconds_of(goal, &work) * goal->applies / goal->threads;
}

/* Keeps the trial if it fits in half the memory, leaving the rest to the host, and is faster. */
static void try_storing(const se2p_goal *goal, const se2p_parameters *trial,
                        se2p_parameters *parameters, se2p_cost *cost)
{
    se2p_cost trial_cost;
    se2p_estimate_cost(goal, trial, &trial_cost);
    if (trial_cost.bytes + trial_cost.matrix_bytes <= goal->memory / 2 &&
        se2p_score(goal, &trial_cost) < (1 - LEAST_SAVING) * se2p_score(goal, cost)) {
        *parameters = *trial;
        *cost = trial_cost;
    }
}

static void store_matrix(const se2p_goal *goal, se2p_parameters *parameters)
{
    const double chosen = goal->moving ? MOVING_MARGIN * se2p_cutoff(goal, parameters) : 0;
    parameters->store_near = true;
    parameters->margin = goal->by_hand.margin >= 0 ? goal->by_hand.margin : chosen;
}

void se2p_decide_storage(const se2p_goal *goal, se2p_parameters *parameters, se2p_cost *cost)
{
    const se2p_by_hand *by_hand = &goal->by_hand;
    parameters->store_windows = by_hand->store_windows == SE2P_YES;
    parameters->store_near = false;
    parameters->margin = 0;
    /* Stored windows are doubles. */
    parameters->gridding =
        parameters->float_windows && !parameters->store_windows ? SE2P_SINGLE : SE2P_DOUBLE;
    if (by_hand->store_near == SE2P_YES)
        store_matrix(goal, parameters);
    se2p_estimate_cost(goal, parameters, cost);
    if (goal->applies < 2)
        return;
    if (by_hand->store_near == SE2P_AUTO) {
        se2p_parameters trial = *parameters;
        store_matrix(goal, &trial);
        try_storing(goal, &trial, parameters, cost);
    }
    if (by_hand->store_windows == SE2P_AUTO) {
        se2p_parameters trial = *parameters;
        trial.store_windows = true;
        trial.gridding = SE2P_DOUBLE;
        try_storing(goal, &trial, parameters, cost);
    }
}
