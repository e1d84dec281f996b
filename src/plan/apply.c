/* Applying a plan to strengths. */
#include "far/distant.h"
#include "plan/build.h"
#include "plan/radii.h"
#include "plan/rounding.h"
#include "ranks/rows.h"
#include "support/threads.h"

#include <string.h>

/* One public call. */
typedef struct {
    const se2p_plan *plan;
    se2p_reporter reporter;
    se2p_workspace *workspace;
    se2p_outcome outcome;
} application;

/* Arrays that go through the stages together. */
typedef struct {
    se2p_call call;
    se2p_rescaling scaling[SE2P_MAX_ARRAYS];
    se2p_strength_sizes sizes[SE2P_MAX_ARRAYS];
    se2p_output_sizes partial[SE2P_MAX_ARRAYS], final[SE2P_MAX_ARRAYS];
} array_group;

static size_t strength_doubles(const se2p_plan *plan)
{
    return plan->problem.sources.count * plan->kernel.strength_width;
}

static size_t result_doubles(const se2p_plan *plan)
{
    return plan->problem.targets.count * plan->kernel.output_width;
}

static se2p_status take_strengths(const se2p_plan *plan, se2p_workspace *workspace, const double *f,
                                  array_group *group)
{
    const size_t size = strength_doubles(plan);
    for (size_t i = 0; i < group->call.arrays && se2p_total(&plan->problem.sources) > 0; i++) {
        const double *given = group->call.strengths[i] = size > 0 ? f + i * size : NULL;
        group->scaling[i] = se2p_scale_strengths(plan, given);
        double *copy = NULL;
        if (group->scaling[i].copied) {
            SE2P_TRY(se2p_buffer_reserve(&workspace->rescaled, group->call.arrays * size,
                                         sizeof(double)));
            SE2P_TRY(se2p_agree(plan->ranks));
            group->call.strengths[i] = copy = (double *)workspace->rescaled.data + i * size;
            se2p_copy_scaled(plan, &group->scaling[i], given, copy);
        }
        group->sizes[i] = se2p_measure_strengths(plan, group->call.strengths[i]);
        if (plan->damped)
            se2p_damp(plan, SE2P_SOURCES, copy);
    }
    return SE2P_OK;
}

/* Of results that are not yet whole, in so many rows. */
static void note_sizes(const se2p_plan *plan, const se2p_call *call, size_t rows,
                       array_group *group)
{
    for (size_t i = 0; i < call->arrays; i++) {
        group->final[i] = se2p_measure_outputs(plan, call->results[i], rows);
        for (int output = 0; output < SE2P_OUTPUT_KINDS; output++)
            group->partial[i].rms[output] =
                fmax(group->partial[i].rms[output], group->final[i].rms[output]);
    }
}

/* For sums [first, end), whose results have so many rows. What a later stage may cancel is measured
 * first: the near part, and the far part if a wall's image follows. */
static se2p_status run_stages(const se2p_plan *plan, const se2p_sum_list *sums, size_t first,
                              size_t end, const se2p_call *call, size_t rows, array_group *group)
{
    const int parts = se2p_options_parts(&plan->options);
    /* All that the patches do is a share of the first sum's near part. */
    const int patch_parts = parts & SE2P_PART_REAL ? SE2P_ALL_PARTS : 0;
    for (int stage = 0; stage < SE2P_SUM_STAGES; stage++) {
        call->times->mark = se2p_clock();
        for (size_t i = first; i < end; i++)
            se2p_sum_stages[stage](sums->sum[i], i == 0 ? parts : patch_parts, call);
        SE2P_TRY(se2p_check_cancelled(call->reporter));
        SE2P_TRY(se2p_agree(plan->ranks));
        if (stage == 0 || (stage == 1 && plan->problem.wall_count > 0))
            note_sizes(plan, call, rows, group);
    }
    return SE2P_OK;
}

static void clear_results(const se2p_plan *plan, double *results)
{
    SE2P_FOR_SLICES (i, plan->threads, plan->problem.targets.count) {
        const se2p_slice slice = se2p_slice_of(result_doubles(plan), i);
        memset(results + slice.first, 0, slice.count * sizeof *results);
    }
}

/* [begin run-sums] */
/* On several ranks each sum has rows of its own. */
static se2p_status run_sums(const se2p_plan *plan, const se2p_sum_list *sums, array_group *group)
{
    const se2p_call *call = &group->call;
    const size_t rows = plan->problem.targets.count;
    for (size_t i = 0; i < call->arrays; i++)
        clear_results(plan, call->results[i]);
    if (!plan->ranks)
        SE2P_TRY(run_stages(plan, sums, 0, sums->count, call, rows, group));
    for (size_t i = 0; i < sums->count && plan->ranks; i++) {
        const se2p_share *share = &sums->sum[i]->share;
        call->times->mark = se2p_clock();
        const se2p_call own = se2p_share_strengths(share, call);
        SE2P_TRY(run_stages(plan, sums, i, i + 1, &own, se2p_share_result_rows(share), group));
        se2p_return_results(share, &own, call);
    }
    /* [end run-sums] */
    for (size_t i = 0; i < call->arrays; i++) {
        if (se2p_options_parts(&plan->options) & plan->boundary->mean_part)
            se2p_add_distant_shear(&plan->problem, &plan->kernel, call, i);
        if (plan->damped)
            se2p_damp(plan, SE2P_TARGETS, call->results[i]);
    }
    note_sizes(plan, call, rows, group);
    return SE2P_OK;
}

static se2p_status find_finer_sums(const application *job, const se2p_call *call)
{
    se2p_pool *pool = job->plan->pool;
    se2p_status status = SE2P_OK;
    pthread_mutex_lock(&pool->finer_lock);
    if (pool->finer.count == 0) {
        status = se2p_choose_sums(job->plan, &pool->finer, false, false, call);
        if (status == SE2P_OK)
            status = se2p_build_sums(job->plan, &pool->finer, job->workspace, call);
        status = se2p_conclude(job->plan->ranks, status);
        if (status != SE2P_OK)
            se2p_sum_list_release(&pool->finer);
    }
    pthread_mutex_unlock(&pool->finer_lock);
    return status;
}

/* For an array whose flow has cancelled. */
static se2p_status sum_again_finer(application *job, array_group *group, size_t array)
{
    const se2p_sum_list *finer = &job->plan->pool->finer;
    array_group single = {.call = group->call};
    single.call.arrays = 1;
    single.call.strengths[0] = group->call.strengths[array];
    single.call.results[0] = group->call.results[array];
    SE2P_TRY(find_finer_sums(job, &single.call));
    SE2P_TRY(se2p_workspace_reserve(job->workspace, 0, se2p_sum_list_scratch_bytes(finer, 1),
                                    job->plan->threads, &job->reporter));
    single.call.scratch = se2p_workspace_arena(job->workspace);
    SE2P_TRY(se2p_agree(job->plan->ranks));
    SE2P_TRY(run_sums(job->plan, finer, &single));
    group->partial[array] = single.partial[0];
    group->final[array] = single.final[0];
    job->outcome.repeats++;
    return SE2P_OK;
}

/* Through the workspace, so that u may be f. */
static se2p_status apply_group(application *job, size_t arrays, const double *f, double *u)
{
    const se2p_plan *plan = job->plan;
    se2p_workspace *workspace = job->workspace;
    se2p_outcome *outcome = &job->outcome;
    se2p_closeness closeness = {0, 0};
    array_group group = {.call = {.arrays = arrays,
                                  .scratch = se2p_workspace_arena(workspace),
                                  .times = &outcome->times,
                                  .reporter = &job->reporter,
                                  .closeness = &closeness}};
    const se2p_strength_sizes *sizes = group.sizes;
    SE2P_TRY(take_strengths(plan, workspace, f, &group));
    for (size_t i = 0; i < arrays; i++)
        group.call.results[i] = (double *)workspace->results.data + i * result_doubles(plan);
    SE2P_TRY(run_sums(plan, &plan->sums, &group));
    for (size_t i = 0; i < arrays && se2p_options_parts(&plan->options) == SE2P_ALL_PARTS; i++)
        if (!se2p_flow_suffices(plan, &plan->sums, &sizes[i], &group.final[i]))
            SE2P_TRY(sum_again_finer(job, &group, i));
    for (size_t i = 0; i < arrays; i++) {
        for (int order = 0; order < 2; order++)
            outcome->floor[order] = ldexp(se2p_promise_floor(plan, &sizes[i], order),
                                          se2p_output_exponent(plan, &group.scaling[i], order));
        outcome->rounding_error =
            fmax(outcome->rounding_error, se2p_rounding_error(plan, &sizes[i], closeness,
                                                              &group.partial[i], &group.final[i]));
        SE2P_TRY(se2p_deliver(plan, &group.scaling[i], &group.final[i], group.call.results[i],
                              u ? u + i * result_doubles(plan) : NULL));
    }
    return SE2P_OK;
}

static double workspace_bytes(const se2p_plan *plan, size_t arrays)
{
    return (double)(arrays * result_doubles(plan) * sizeof(double) +
                    se2p_sum_list_scratch_bytes(&plan->sums, arrays));
}

/* As many arrays as fit in half of what the memory limit leaves. */
static size_t group_size(const se2p_plan *plan, size_t count)
{
    size_t arrays = se2p_smaller(count, SE2P_MAX_ARRAYS);
    while (arrays > 1 && workspace_bytes(plan, arrays) - workspace_bytes(plan, 1) >
                             plan->sums.spare_bytes / 2 / (double)se2p_rank_count(plan->ranks))
        arrays--;
    return (size_t)se2p_least(plan->ranks, (double)arrays);
}

static se2p_status apply_all(application *job, size_t count, const double *f, double *u)
{
    const se2p_plan *plan = job->plan;
    const size_t arrays = group_size(plan, count);
    SE2P_TRY(se2p_workspace_reserve(job->workspace, arrays * result_doubles(plan),
                                    se2p_sum_list_scratch_bytes(&plan->sums, arrays), plan->threads,
                                    &job->reporter));
    SE2P_TRY(se2p_agree(plan->ranks));
    for (size_t first = 0; first < count; first += arrays)
        SE2P_TRY(apply_group(job, se2p_smaller(arrays, count - first),
                             f ? f + first * strength_doubles(plan) : NULL,
                             u ? u + first * result_doubles(plan) : NULL));
    return SE2P_OK;
}

static se2p_status check_call(const se2p_plan *plan, size_t count, const double *f, const double *u)
{
    SE2P_TRY(se2p_plan_require(plan, SE2P_READY));
    const size_t per_input = strength_doubles(plan), per_output = result_doubles(plan);
    if (count > SIZE_MAX / sizeof(double) / (1 + se2p_larger(per_input, per_output)))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the size of %zu arrays overflows", count);
    if (!f && count * per_input > 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "f is a null pointer");
    if (!u && count * per_output > 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "u is a null pointer");
    if (f)
        SE2P_TRY(se2p_check_strengths(plan, count, f));
    return se2p_require_same(plan->ranks,
                             (double[]){(double)count, se2p_options_parts(&plan->options)}, 2,
                             "the count of arrays, or in the option parts");
}

static se2p_status apply_in_workspace(application *job, size_t count, const double *f, double *u)
{
    const se2p_plan *plan = job->plan;
    const double start = se2p_clock();
    SE2P_TRY(check_call(plan, count, f, u));
    if (count == 0)
        return SE2P_OK;
    job->workspace = se2p_pool_take(plan->pool);
    if (!job->workspace)
        return SE2P_ERROR_MEMORY;
    se2p_status status = se2p_agree(plan->ranks);
    if (status == SE2P_OK)
        status = apply_all(job, count, f, u);
    job->outcome.times.seconds[SE2P_TIME_APPLY] = se2p_clock() - start;
    se2p_pool_return(plan->pool, job->workspace, status == SE2P_OK ? &job->outcome : NULL);
    return status;
}

static se2p_status apply(const se2p_plan *plan, size_t count, const double *f, double *u)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    SE2P_TRY(se2p_reach(plan->ranks));
    application job = {.plan = plan, .reporter = se2p_plan_reporter(plan)};
    se2p_forget_traffic(plan->ranks, SE2P_ROW_TRAFFIC);
    return se2p_conclude(plan->ranks, apply_in_workspace(&job, count, f, u));
}

se2p_status se2p_plan_apply_many(se2p_plan *plan, size_t count, const double *f, double *u)
{
    return apply(plan, count, f, u);
}

se2p_status se2p_plan_apply(se2p_plan *plan, const double *f, double *u)
{
    return apply(plan, 1, f, u);
}
