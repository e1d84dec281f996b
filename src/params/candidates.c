#include "params/candidates.h"

#include "far/fft_size.h"
#include "near/search.h"
#include "params/cost.h"
#include "params/gains.h"

#include <math.h>

/* Settings of the search. They decide which candidates are tried, and no estimate rests on them. */

static const double FINEST_GRID = 1 << 24; /* the most that the option "grid" takes */

/* Many periods of images in a near sum cancel, and lose digits. So a cut-off of more periods than
 * this must be so many times faster to win. */
static const double MANY_PERIODS = 2, MANY_PERIODS_PENALTY = 10;

static const double SECONDS_PER_EXCESS_BYTE = 1e30; /* so that any choice that fits comes first */

/* Every size of a tiny grid is fast, and they differ little in cost: those are tried in strides. */
static const double TINY_GRID = 16, TINY_GRID_STRIDE = 1.3;

/* The cost has one valley, made uneven by the sizes' speeds. The scan ends this far beyond it. */
enum { OVERSHOOT_FACTOR = 4, OVERSHOOT_NODES = 32 };

/* It ends sooner once so many grids in a row have each cost this many times the least. */
enum { DEAR_GRIDS = 2 };
static const double DEAR = 1.2;

/* Fast lengths lie so close that a scan may skip some: the cost is flat near its least. */
static const double GRID_STRIDE = 1.06;

/* `nodes` along one axis, and on the others no coarser. False if an axis would be absurdly long. */
static bool set_grid(const se2p_goal *goal, int axis, double nodes, se2p_parameters *parameters)
{
    const se2p_cell *cell = se2p_goal_cell(goal);
    const double h = cell->period[axis] / nodes;
    *parameters = (se2p_parameters){.spacing = {h, h, h}};
    for (int other = 0; other < cell->axes; other++) {
        const double wanted = ceil(cell->period[other] / h * (1 - 1e-12));
        const double count = wanted == nodes      ? nodes
                             : goal->by_hand.grid ? se2p_smooth_length(wanted)
                                                  : se2p_fast_length(wanted);
        if (count > FINEST_GRID)
            return false;
        parameters->grid[other] = (int)count;
        parameters->spacing[other] = cell->period[other] / count;
    }
    const double channel = se2p_channel_height(&goal->context->problem);
    if (isfinite(channel))
        parameters->spacing[2] = channel / ceil(channel / h);
    return true;
}

double se2p_tallest_layer(const se2p_goal *goal, const se2p_parameters *parameters)
{
    const se2p_grid_request request = se2p_request_grid(goal, parameters, 1);
    size_t cursor = 0;
    se2p_layer_shape layer;
    double tallest = 0;
    while (se2p_next_layer(&request, &cursor, &layer))
        tallest = fmax(tallest, layer.high - layer.low);
    return tallest;
}

static bool spans_many_periods(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return se2p_cutoff(goal, parameters) > MANY_PERIODS * se2p_cell_width(se2p_goal_cell(goal));
}

void se2p_offer(se2p_best *best, se2p_parameters *parameters)
{
    const se2p_goal *goal = best->goal;
    const double cutoff = se2p_cutoff(goal, parameters);
    if (cutoff + fmax(goal->by_hand.margin, 0) >
        SE2P_MAX_IMAGES * se2p_shortest_period(se2p_goal_cell(goal))) {
        best->obstacle = SE2P_CUTOFF_TOO_LONG;
        return;
    }
    parameters->near_accuracy =
        fmin(goal->method->polynomial_share * goal->tol / se2p_polynomial_gain(goal, parameters),
             SE2P_COARSEST_ACCURACY);
    parameters->floats = goal->floats;
    se2p_cost cost;
    se2p_decide_storage(goal, parameters, &cost);
    /* Among choices that do not fit, the smallest leads, so that a refusal names the least need. */
    const double bytes = cost.bytes + cost.matrix_bytes;
    const double penalty = spans_many_periods(goal, parameters) ? MANY_PERIODS_PENALTY : 1;
    const double score =
        bytes <= goal->memory ? penalty * se2p_score(goal, &cost) : SECONDS_PER_EXCESS_BYTE * bytes;
    best->on_grid = fmin(best->on_grid, score);
    if (!best->found || score < best->score)
        *best = (se2p_best){goal, true, score, score, *parameters, cost, SE2P_GRID_TOO_FINE};
}

/* Returns how many grids in a row have now been dear. */
static int try_grid(se2p_best *best, se2p_completion *complete, void *context,
                    se2p_parameters *parameters, int dear)
{
    best->on_grid = INFINITY;
    complete(context, parameters, best);
    return best->found && best->on_grid > DEAR * best->score ? dear + 1 : 0;
}

static int finer(int nodes)
{
    return (int)se2p_fast_length((nodes < TINY_GRID ? TINY_GRID_STRIDE : GRID_STRIDE) * nodes);
}

void se2p_scan_grids(se2p_best *best, double likely_spacing, se2p_completion *complete,
                     void *context)
{
    const se2p_goal *goal = best->goal;
    const se2p_cell *cell = se2p_goal_cell(goal);
    se2p_parameters parameters;
    if (goal->by_hand.grid) {
        if (set_grid(goal, 0, goal->by_hand.grid, &parameters))
            complete(context, &parameters, best);
        return;
    }
    const int axis = se2p_longest_axis(cell);
    int coarser[SE2P_MAX_LENGTHS], count = 0, nodes = 2;
    for (; finer(nodes) < fmin(cell->period[axis] / likely_spacing, FINEST_GRID);
         nodes = finer(nodes))
        coarser[count++] = nodes;
    for (int dear = 0; set_grid(goal, axis, nodes, &parameters); nodes = finer(nodes)) {
        if (best->found &&
            (se2p_least_seconds(goal, &parameters) > best->score ||
             nodes > OVERSHOOT_FACTOR * best->parameters.grid[axis] + OVERSHOOT_NODES ||
             (dear >= DEAR_GRIDS && !spans_many_periods(goal, &best->parameters))))
            break;
        dear = try_grid(best, complete, context, &parameters, dear);
    }
    for (int dear = 0; count > 0 && dear < DEAR_GRIDS;)
        if (set_grid(goal, axis, coarser[--count], &parameters))
            dear = try_grid(best, complete, context, &parameters, dear);
}
