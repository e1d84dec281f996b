#include "plan/sum.h"

#include "near/pair_sum.h"
#include "params/choose.h"
#include "params/cost.h"
#include "ranks/rows.h"
#include "support/error.h"

#include <math.h>

/* Below this, waking threads costs more than they save. */
static const double SHORTEST_THREADED_SECONDS = 3e-4;

/* Moved points keep parameters whose cost has changed by up to this share, and parameters set by
 * hand whose error has grown by up to this factor. */
static const double COST_DRIFT = 0.15, ERROR_DRIFT = 1.1;

/* Even a move within the margin can matter: a flat layer gains height, and needs more nodes. */
static bool still_accurate(se2p_sum *sum, const se2p_goal *goal)
{
    const double before = se2p_total_error(&sum->errors);
    const se2p_errors errors = se2p_estimate_errors(goal, &sum->context.parameters);
    if (se2p_total_error(&errors) > (before <= goal->tol ? goal->tol : ERROR_DRIFT * before))
        return false;
    sum->errors = errors;
    return true;
}

/* With their parameters, moved points keep every table and transform. */
static bool still_suited(se2p_sum *sum, const se2p_goal *goal)
{
    se2p_decide_storage(goal, &sum->context.parameters, &sum->cost);
    return sum->cost.bytes + sum->cost.matrix_bytes <= goal->memory &&
           fabs(log(sum->cost.apply_seconds / sum->chosen_seconds)) <= COST_DRIFT &&
           still_accurate(sum, goal);
}

/* A patch's cut-off is at most this share of its parent's, whose multiplier then ends inside the
 * patch's band. */
static const double LONGEST_INNER_CUTOFF = 2.0 / 3;

static se2p_status choose_within_outer(const se2p_goal *goal, se2p_parameters *parameters,
                                       se2p_cost *cost)
{
    const double longest = LONGEST_INNER_CUTOFF * goal->context->outer_cutoff;
    SE2P_TRY(se2p_choose(goal, parameters, cost));
    if (longest == 0 || parameters->rc <= longest)
        return SE2P_OK;
    se2p_goal shorter = *goal;
    shorter.by_hand.rc = longest;
    return se2p_choose(&shorter, parameters, cost);
}

/* The ranks choose from the same numbers, but their mathematical libraries might round differently.
 */
static se2p_status add_ghosts(se2p_sum *sum, const se2p_call *call)
{
    se2p_context *context = &sum->context;
    const se2p_parameters *is = &context->parameters;
    const double chosen[] = {is->rc,      is->bandwidth, is->shape,      is->support,
                             is->grid[0], is->grid[1],   is->spacing[2], context->threads};
    SE2P_TRY(se2p_require_same(context->problem.ranks, chosen, sizeof chosen / sizeof *chosen,
                               "the parameters that they choose; run them on like machines"));
    se2p_lap(call->times, SE2P_TIME_CHOOSE);
    SE2P_TRY(se2p_add_ghosts(&sum->share, context, is->rc));
    SE2P_TRY(se2p_near_sort(&sum->near, context, &sum->share.with_ghosts));
    se2p_lap(call->times, SE2P_TIME_SORT);
    return SE2P_OK;
}

static se2p_status sort_and_choose(se2p_sum *sum, const se2p_goal *goal, const se2p_call *call)
{
    se2p_context *context = &sum->context;
    context->threads = goal->threads;
    const se2p_problem given = context->problem;
    if (given.ranks)
        SE2P_TRY(se2p_share_out(&sum->share, context, sum->work));
    SE2P_TRY(se2p_near_sort(&sum->near, context, &context->problem));
    se2p_lap(call->times, SE2P_TIME_SORT);
    SE2P_TRY(se2p_survey_take(&sum->survey, &given, &context->problem, &sum->near.sources,
                              sum->near.targets, context->threads));
    if (context->problem.patch_count > 0)
        se2p_survey_fix_leaves(&sum->survey, sum->neighbours / context->simd->lanes);
    sum->new_parameters = !goal->moving || !still_suited(sum, goal);
    if (sum->new_parameters) {
        SE2P_TRY(choose_within_outer(goal, &context->parameters, &sum->cost));
        sum->errors = se2p_estimate_errors(goal, &context->parameters);
        sum->chosen_seconds = sum->cost.apply_seconds;
    }
    if (sum->cost.apply_seconds < SHORTEST_THREADED_SECONDS)
        context->threads = 1;
    return given.ranks ? add_ghosts(sum, call) : SE2P_OK;
}

static void tabulate_splits(se2p_sum *sum)
{
    se2p_context *context = &sum->context;
    const se2p_parameters direct = se2p_direct_parameters(&context->parameters);
    se2p_split_init(&context->split, context->splitting, context->kernel,
                    se2p_near_radial(&sum->near, &context->split), &context->parameters);
    if (direct.direct_rc > 0)
        se2p_split_init(&context->direct_split, context->splitting, context->kernel,
                        se2p_near_radial(&sum->near, &context->direct_split), &direct);
    se2p_near_tabulate(&sum->near);
}

se2p_status se2p_sum_choose(se2p_sum *sum, se2p_goal *goal, const se2p_call *call)
{
    se2p_context *context = &sum->context;
    goal->context = context;
    goal->heights = &sum->far.heights;
    goal->survey = &sum->survey;
    SE2P_TRY(se2p_heights_find(&sum->far.heights, &context->problem));
    sum->new_parameters = false;
    sum->followed = goal->moving && se2p_near_follow(&sum->near, call) && still_accurate(sum, goal);
    if (!sum->followed)
        SE2P_TRY(sort_and_choose(sum, goal, call));
    const se2p_grid_request request =
        se2p_request_grid(goal, &context->parameters, context->threads);
    se2p_layout_measure(&sum->layout, &request);
    se2p_lap(call->times, SE2P_TIME_CHOOSE);
    if (sum->new_parameters)
        tabulate_splits(sum);
    se2p_lap(call->times, SE2P_TIME_TABLES);
    return SE2P_OK;
}

se2p_status se2p_sum_build(se2p_sum *sum, double *spare_bytes, bool insist_on_matrix,
                           const se2p_call *call)
{
    if (!sum->followed)
        SE2P_TRY(se2p_near_prepare(&sum->near, spare_bytes, insist_on_matrix, call));
    return se2p_far_prepare(&sum->far, &sum->context, sum->new_parameters, call);
}

size_t se2p_sum_scratch_bytes(const se2p_sum *sum, size_t arrays)
{
    const size_t bytes =
        se2p_larger(se2p_near_scratch_bytes(&sum->near, arrays), se2p_far_scratch_bytes(&sum->far));
    return sum->context.problem.ranks ? se2p_share_scratch_bytes(&sum->share, arrays, bytes)
                                      : bytes;
}

/* [begin sum-of-parts] */
/* The near sum holds the self term, as the pair at distance 0. */
static void add_near(const se2p_sum *sum, int parts, const se2p_call *call)
{
    const bool real = parts & SE2P_PART_REAL, self = parts & SE2P_PART_SELF;
    if (real)
        se2p_near_apply(&sum->near, call);
    if (real != self)
        se2p_near_apply_self(&sum->near, call, self ? 1 : -1);
}

static void add_far(const se2p_sum *sum, int parts, const se2p_call *call)
{
    if (parts & SE2P_PART_FOURIER)
        se2p_far_apply(&sum->far, call);
}

static void add_mean_flow(const se2p_sum *sum, int parts, const se2p_call *call)
{
    const se2p_boundary *boundary = sum->context.boundary;
    for (size_t array = 0; array < call->arrays && parts & boundary->mean_part; array++)
        boundary->add_mean_flow(&sum->far, call, array);
    se2p_lap(call->times, SE2P_TIME_ZERO_MODE);
}

se2p_sum_stage *const se2p_sum_stages[SE2P_SUM_STAGES] = {add_near, add_far, add_mean_flow};
/* [end sum-of-parts] */

void se2p_sum_release(se2p_sum *sum)
{
    se2p_near_release(&sum->near);
    se2p_far_release(&sum->far);
    se2p_share_release(&sum->share);
    se2p_buffer_release(&sum->points);
}
