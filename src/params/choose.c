#include "params/choose.h"

#include "near/search.h"
#include "params/candidates.h"
#include "params/gains.h"
#include "support/error.h"

#include <math.h>

/* Planes and bins are counted in 32 bits. */
static const double MOST_PLANES = 1 << 28, MOST_BINS = 0x1p32 - 1;

static const char *way_out(const se2p_goal *goal)
{
    const se2p_by_hand *by_hand = &goal->by_hand;
    if (by_hand->store_near == SE2P_YES)
        return "raise memory_limit, or leave store_near at auto";
    if (by_hand->grid || by_hand->rc > 0 || by_hand->xi > 0 || by_hand->oversampling > 0)
        return "raise memory_limit, or leave the grid and the cut-off to be chosen";
    if (se2p_channel_height(&goal->context->problem) < se2p_cell_side(se2p_goal_cell(goal)) / 10)
        return "raise memory_limit or tol: the grid must resolve the channel's height all over the "
               "cell";
    return goal->method->memory_advice;
}

static se2p_status explain_no_choice(const se2p_best *best)
{
    const se2p_goal *goal = best->goal;
    if (best->obstacle == SE2P_CUTOFF_TOO_LONG)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the cut-off rc, with its margin, would be over the limit of %d periods; "
                         "set a smaller one or a finer grid, or leave both to be chosen",
                         SE2P_MAX_IMAGES);
    if (best->obstacle == SE2P_GRID_TOO_FINE)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "the grid would have over 2^24 nodes along an axis, more than any memory "
                         "holds; leave the grid and the cut-off to be chosen");
    const se2p_interval span = se2p_heights_span(goal->heights);
    const double periods = (span.high - span.low) / se2p_cell_width(se2p_goal_cell(goal));
    return SE2P_FAIL(
        SE2P_ERROR_UNSUPPORTED,
        "method paper cannot grid this system, %.3g periods tall: its k = 0 term would "
        "need over %d Chebyshev nodes; use method prolate",
        periods, SE2P_MAX_CHEBYSHEV);
}

se2p_status se2p_choose(const se2p_goal *goal, se2p_parameters *parameters, se2p_cost *cost)
{
    se2p_best best = {.goal = goal};
    goal->method->search(&best);
    if (!best.found)
        return explain_no_choice(&best);

    const se2p_grid_request request = se2p_request_grid(goal, &best.parameters, goal->threads);
    se2p_layout layout;
    se2p_layout_measure(&layout, &request);
    const double bytes = best.cost.bytes + best.cost.matrix_bytes;
    const int *grid = best.parameters.grid;
    if (bytes > goal->memory)
        return SE2P_FAIL(
            SE2P_ERROR_MEMORY,
            "this sum needs %.0f MiB of memory, with a grid of %d x %d x %.0f, and the "
            "limit leaves it %.0f MiB; %s",
            ceil(bytes / 0x1p20), grid[0], grid[1], layout.planes,
            floor(fmax(goal->memory, 0) / 0x1p20), way_out(goal));
    if (fmax(layout.planes, layout.longest) > MOST_PLANES || layout.bins > MOST_BINS)
        return SE2P_FAIL(SE2P_ERROR_MEMORY, "a grid of %d x %d x %.0f is too large to index",
                         grid[0], grid[1], fmax(layout.planes, layout.longest));
    *parameters = best.parameters;
    *cost = best.cost;
    return SE2P_OK;
}

se2p_errors se2p_estimate_errors(const se2p_goal *goal, const se2p_parameters *parameters)
{
    const se2p_grid_request request = se2p_request_grid(goal, parameters, 1);
    se2p_layout layout;
    se2p_layout_measure(&layout, &request);
    se2p_errors errors = {0};
    goal->method->estimate(goal, parameters, &layout, &errors);
    errors.near =
        hypot(errors.near, parameters->near_accuracy * se2p_polynomial_gain(goal, parameters));
    return errors;
}
