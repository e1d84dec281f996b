#include "plan/build.h"

#include "far/boundaries.h"
#include "plan/strengths.h"
#include "support/threads.h"

/* Counting on more flow than the floor risks a second, finer sum. That is worth it only from this
 * many times the floor. */
static const double LEAST_FLOW = 2;

/* The estimates hold no further than this. */
static const double LOOSEST_TOL = 1e-2;

static se2p_goal state_goal(const se2p_plan *plan)
{
    const se2p_options *options = &plan->options;
    se2p_goal goal = {.method = se2p_options_method(options),
                      .by_hand = options->by_hand,
                      .tol = options->tol,
                      .applies = options->applies,
                      .floats = se2p_options_allow_floats(options),
                      .threads = plan->threads};
    goal.by_hand.rc /= plan->unit;
    goal.by_hand.xi *= plan->unit;
    goal.by_hand.margin /= plan->unit;
    return goal;
}

/* Lengths set by hand that no power of a double could take, or that the problem rules out. */
static se2p_status check_scales(const se2p_plan *plan, const se2p_goal *goal)
{
    const double given[] = {plan->options.by_hand.rc, plan->options.by_hand.xi};
    const double scaled[] = {goal->by_hand.rc, goal->by_hand.xi};
    for (int i = 0; i < 2; i++)
        if (given[i] != 0 && (scaled[i] < 1e-9 || scaled[i] > 1e9))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is over nine orders of magnitude from %s",
                             i == 0 ? "rc" : "xi", i == 0 ? "the periods" : "1 / period");
    const se2p_interval range = se2p_cutoff_range(goal->context);
    if (goal->by_hand.rc > 0 && goal->by_hand.rc < range.low)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "rc must be at least %g, where the largest spheres touch",
                         range.low * plan->unit);
    if (goal->by_hand.rc > range.high)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "rc must be at most the channel's height, %g",
                         range.high * plan->unit);
    return SE2P_OK;
}

static void describe_whole(const se2p_plan *plan, const se2p_method *method, se2p_context *context)
{
    context->problem = plan->problem;
    context->kernel = &plan->kernel;
    context->simd = plan->simd;
    context->splitting = method->splitting;
    context->window = method->window;
    context->boundary = plan->boundary;
    context->outer = NULL;
    context->outer_cutoff = 0;
}

se2p_status se2p_find_patches(se2p_plan *plan, int most_levels, const se2p_call *call)
{
    se2p_goal goal = state_goal(plan);
    se2p_context context = {0};
    describe_whole(plan, goal.method, &context);
    goal.context = &context;
    SE2P_TRY(check_scales(plan, &goal));
    /* A grid set by hand leaves no cut-off to lay patches out for. */
    const bool free_to_choose = goal.method->general && goal.by_hand.grid == 0;
    SE2P_TRY(se2p_patches_lay_out(&plan->patches, &goal, free_to_choose ? most_levels : 1));
    SE2P_TRY(se2p_require_same(plan->ranks, (double[]){(double)plan->patches.count}, 1,
                               "the patches that they lay out"));
    se2p_lap(call->times, SE2P_TIME_CHOOSE);
    if (plan->patches.count > 1)
        SE2P_TRY(se2p_members_assign(&plan->members, &plan->patches, &plan->problem, plan->simd,
                                     plan->threads));
    se2p_lap(call->times, SE2P_TIME_SORT);
    return se2p_check_cancelled(call->reporter);
}

/* [begin floor-ratio] */
/* A patch has its own area and count in its floor, and only some of the targets. */
static void compare_floors(const se2p_problem *whole, se2p_sum *sum)
{
    const se2p_problem *own = &sum->context.problem;
    const double lengths = se2p_floor_length(&whole->cell, se2p_total(&whole->sources)) /
                           se2p_floor_length(&own->cell, se2p_total(&own->sources));
    sum->floor_ratio[0] =
        se2p_cell_side(&whole->cell) / se2p_cell_side(&own->cell) *
        sqrt((double)se2p_total(&own->targets) / (double)se2p_total(&whole->targets));
    for (int order = 1; order < SE2P_ORDERS; order++)
        sum->floor_ratio[order] = sum->floor_ratio[order - 1] * lengths;
}
/* [end floor-ratio] */

static const se2p_boundary *patch_boundary(const se2p_problem *problem)
{
    return problem->wall_count > 0   ? &se2p_wall_patch_boundary
           : problem->cell.axes == 3 ? &se2p_periodic_patch_boundary
                                     : &se2p_patch_boundary;
}

/* A patch that has others inside it gets the very cut-off that they were laid out for. */
static se2p_status describe_patch(const se2p_plan *plan, se2p_sum *sum)
{
    const se2p_patch *patch = se2p_patch_at(&plan->patches, sum->patch);
    se2p_context *context = &sum->context;
    const se2p_context *outer = context->outer;
    describe_whole(plan, se2p_options_method(&plan->options), context);
    context->outer = outer;
    context->outer_cutoff = outer ? se2p_patch_at(&plan->patches, patch->parent)->rc : 0;
    sum->depth = patch->depth;
    sum->neighbours = patch->neighbours;
    sum->work =
        (se2p_work_hint){patch->likely_rc, plan->patches.pair_per_point, plan->patches.crowded};
    if (plan->patches.count > 1)
        SE2P_TRY(se2p_patch_problem(&plan->members, &plan->patches, sum->patch, &plan->problem,
                                    context->outer_cutoff, &sum->points, &context->problem));
    if (outer)
        context->boundary = patch_boundary(&context->problem);
    compare_floors(&plan->problem, sum);
    return SE2P_OK;
}

static void count_on_flow(const se2p_plan *plan, bool for_likely_flow, se2p_sum_list *sums)
{
    /* Parameters set by hand are judged against the floor, and a second sum could not do better. */
    const se2p_by_hand *set = &plan->options.by_hand;
    const bool automatic = set->rc + set->bandwidth + set->upsampling + set->support == 0;
    const bool linear = se2p_options_linear(&plan->options);
    sums->is_guess = false;
    for (int order = 0; order < SE2P_ORDERS; order++) {
        const double flow = plan->patches.likely_flow[order];
        const bool guess = for_likely_flow && automatic && !linear && flow >= LEAST_FLOW;
        sums->flow[order] = guess ? flow : order == 2 ? se2p_spin_floor_factor(plan) : 1;
        sums->is_guess |= guess;
    }
}

static bool is_empty(const se2p_patch *patch)
{
    const se2p_span *points = patch->points;
    return patch->depth > 0 && (points[0].end - points[0].begin + patch->elsewhere[0] == 0 ||
                                points[1].end - points[1].begin + patch->elsewhere[1] == 0);
}

static se2p_status list_sums(const se2p_patches *patches, se2p_sum_list *sums)
{
    const se2p_context *above[SE2P_MOST_LEVELS + 1] = {NULL}; /* the latest on each level */
    sums->count = 0;
    for (size_t index = 0; index < patches->count; index++) {
        const se2p_patch *patch = se2p_patch_at(patches, index);
        if (is_empty(patch))
            continue;
        se2p_sum *sum = NULL;
        SE2P_TRY(se2p_sum_list_append(sums, &sum));
        sum->patch = index;
        sum->context.outer = above[patch->depth];
        above[patch->depth + 1] = &sum->context;
    }
    return SE2P_OK;
}

/* What the sums of one list are set up with. */
typedef struct {
    const se2p_plan *plan;
    const se2p_sum_list *sums;
    bool moving;
    double memory; /* that the next one may use */
} sum_setting;

static se2p_status choose_sum(sum_setting *setting, se2p_sum *sum, const se2p_call *call)
{
    const se2p_plan *plan = setting->plan;
    const se2p_patches *patches = &plan->patches;
    SE2P_TRY(describe_patch(plan, sum));
    se2p_goal goal = state_goal(plan);
    goal.tol = fmin(goal.tol / sqrt(patches->levels) /
                        se2p_error_weight(setting->sums, sum, &plan->kernel),
                    LOOSEST_TOL);
    for (int order = 0; order < SE2P_ORDERS; order++)
        goal.slack[order] = se2p_error_slack(setting->sums, sum, &plan->kernel, order);
    goal.memory = setting->memory;
    goal.moving = setting->moving && patches->count == 1;
    if (patches->count > 1)
        goal.by_hand.rc = se2p_patch_at(patches, sum->patch)->rc;
    if (patches->count > 1 || plan->ranks) /* patches and strips change when the points move */
        goal.by_hand.margin = 0;
    SE2P_TRY(se2p_sum_choose(sum, &goal, call));
    setting->memory -= sum->cost.bytes - sum->layout.scratch_bytes + sum->cost.matrix_bytes;
    return SE2P_OK;
}

static se2p_status build_sum(sum_setting *setting, se2p_sum *sum, const se2p_call *call)
{
    return se2p_sum_build(sum, &setting->memory,
                          setting->plan->options.by_hand.store_near == SE2P_YES, call);
}

typedef se2p_status sum_step(sum_setting *, se2p_sum *, const se2p_call *);

/* Much of a sum's set-up is serial, so threads take whole sums if there are enough. Each then gets
 * an equal share of the memory, which will do unless matrices are stored. If one fails, all are
 * done again in turn, with all the memory, and with the message on the caller's thread. */
static se2p_status for_each_sum(sum_setting *setting, sum_step *step, se2p_stage stage,
                                const se2p_call *call)
{
    const se2p_plan *plan = setting->plan;
    const se2p_sum_list *sums = setting->sums;
    if (plan->threads > 1 && sums->count >= (size_t)plan->threads && !plan->ranks &&
        plan->options.applies < 2 && plan->options.by_hand.store_near != SE2P_YES) {
        atomic_bool failed = false;
        SE2P_PARALLEL_FOR(plan->threads, dynamic)
        for (size_t i = 0; i < sums->count; i++) {
            sum_setting own = *setting;
            own.memory /= (double)sums->count;
            const se2p_call untimed = {.times = &(se2p_times){.mark = 0},
                                       .reporter = call->reporter};
            if (se2p_cancelled(call->reporter) || step(&own, sums->sum[i], &untimed) != SE2P_OK)
                failed = true;
        }
        se2p_lap(call->times, stage);
        if (!failed)
            return SE2P_OK;
    }
    for (size_t i = 0; i < sums->count; i++) {
        SE2P_TRY(se2p_check_cancelled(call->reporter));
        SE2P_TRY(step(setting, sums->sum[i], call));
    }
    return se2p_check_cancelled(call->reporter);
}

se2p_status se2p_choose_sums(const se2p_plan *plan, se2p_sum_list *sums, bool for_likely_flow,
                             bool moving, const se2p_call *call)
{
    const double memory = for_likely_flow ? plan->sum_memory : plan->sums.spare_bytes;
    count_on_flow(plan, for_likely_flow, sums);
    SE2P_TRY(list_sums(&plan->patches, sums));
    SE2P_TRY(for_each_sum(&(sum_setting){plan, sums, moving, memory}, choose_sum, SE2P_TIME_CHOOSE,
                          call));
    double kept = 0, scratch = 0;
    for (size_t i = 0; i < sums->count; i++) {
        kept += sums->sum[i]->cost.bytes - sums->sum[i]->layout.scratch_bytes;
        scratch = fmax(scratch, sums->sum[i]->layout.scratch_bytes);
    }
    sums->bytes = kept + scratch;
    sums->spare_bytes = memory - sums->bytes;
    if (sums->spare_bytes < 0)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "the levels need %.0f MiB of memory, and the limit leaves them %.0f MiB; "
                         "raise memory_limit",
                         ceil(sums->bytes / 0x1p20), floor(memory / 0x1p20));
    return SE2P_OK;
}

se2p_status se2p_build_sums(const se2p_plan *plan, se2p_sum_list *sums, se2p_workspace *workspace,
                            const se2p_call *call)
{
    const se2p_options *options = &plan->options;
    const double ranks = (double)se2p_rank_count(plan->ranks);
    sum_setting setting = {plan, sums, false, sums->spare_bytes / ranks};
    SE2P_TRY(for_each_sum(&setting, build_sum, SE2P_TIME_SORT, call));
    SE2P_TRY(se2p_agree(plan->ranks));
    sums->spare_bytes = ranks * se2p_least(plan->ranks, setting.memory);
    /* Sharing the points out leaves holes in the heap that are too small for a new workspace. */
    if (plan->ranks && !workspace->scratch.data)
        se2p_return_freed_memory();
    SE2P_TRY(se2p_workspace_reserve(
        workspace, plan->problem.targets.count * plan->kernel.output_width,
        se2p_sum_list_scratch_bytes(sums, 1), plan->threads, call->reporter));
    se2p_lap(call->times, SE2P_TIME_TABLES);
    const se2p_fft_settings settings = {options->fft_planning == SE2P_MEASURE,
                                        options->fftw_planner == SE2P_EXCLUSIVE};
    for (size_t i = 0; i < sums->count; i++)
        SE2P_TRY(se2p_far_plan_transforms(&sums->sum[i]->far, &settings,
                                          sums->sum[i]->new_parameters,
                                          se2p_workspace_arena(workspace)));
    se2p_lap(call->times, SE2P_TIME_FFT_PLAN);
    return SE2P_OK;
}
