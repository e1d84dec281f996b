/* Applying a plan to strengths. */
#include "plan/build.h"
#include "plan/radii.h"
#include "plan/results.h"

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
    for (size_t i = 0; i < group->call.arrays && size > 0; i++) {
        group->call.strengths[i] = f + i * size;
        group->scaling[i] = se2p_scale_strengths(plan, f + i * size);
        double *copy = NULL;
        if (group->scaling[i].copied) {
            SE2P_TRY(se2p_buffer_reserve(&workspace->rescaled, group->call.arrays * size,
                                         sizeof(double)));
            group->call.strengths[i] = copy = (double *)workspace->rescaled.data + i * size;
            se2p_copy_scaled(plan, &group->scaling[i], f + i * size, copy);
        }
        group->sizes[i] = se2p_measure_strengths(plan, group->call.strengths[i]);
        if (plan->damped)
            se2p_damp(plan, SE2P_SOURCES, copy);
    }
    return SE2P_OK;
}

static se2p_status run_stages(const se2p_plan *plan, const se2p_sum_list *sums, array_group *group)
{
    const se2p_call *call = &group->call;
    const int parts = se2p_options_parts(&plan->options);
    /* All that the patches do is a share of the first sum's near part. */
    const int patch_parts = parts & SE2P_PART_REAL ? SE2P_ALL_PARTS : 0;
    for (size_t i = 0; i < call->arrays; i++)
        memset(call->results[i], 0, result_doubles(plan) * sizeof(double));
    for (int stage = 0; stage < SE2P_SUM_STAGES; stage++) {
        call->times->mark = se2p_clock();
        for (size_t i = 0; i < sums->count; i++)
            se2p_sum_stages[stage](sums->sum[i], i == 0 ? parts : patch_parts, call);
        SE2P_TRY(se2p_check_cancelled(call->reporter));
        for (size_t i = 0; i < call->arrays; i++) {
            if (plan->damped && stage == SE2P_SUM_STAGES - 1)
                se2p_damp(plan, SE2P_TARGETS, call->results[i]);
            group->final[i] = se2p_measure_outputs(plan, call->results[i]);
            for (int output = 0; output < plan->kernel.output_count; output++)
                group->partial[i].rms[output] =
                    fmax(group->partial[i].rms[output], group->final[i].rms[output]);
        }
    }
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
                                    job->plan->threads));
    single.call.scratch = se2p_workspace_arena(job->workspace);
    SE2P_TRY(run_stages(job->plan, finer, &single));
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
    array_group group = {.call = {.arrays = arrays,
                                  .scratch = se2p_workspace_arena(workspace),
                                  .times = &outcome->times,
                                  .reporter = &job->reporter}};
    const se2p_strength_sizes *sizes = group.sizes;
    SE2P_TRY(take_strengths(plan, workspace, f, &group));
    for (size_t i = 0; i < arrays; i++)
        group.call.results[i] = (double *)workspace->results.data + i * result_doubles(plan);
    SE2P_TRY(run_stages(plan, &plan->sums, &group));
    for (size_t i = 0; i < arrays && se2p_options_parts(&plan->options) == SE2P_ALL_PARTS; i++)
        if (!se2p_flow_suffices(plan, &plan->sums, &sizes[i], &group.final[i]))
            SE2P_TRY(sum_again_finer(job, &group, i));
    for (size_t i = 0; i < arrays; i++) {
        for (int order = 0; order < 2; order++)
            outcome->floor[order] = ldexp(se2p_promise_floor(plan, &sizes[i], order),
                                          se2p_output_exponent(plan, &group.scaling[i], order));
        outcome->rounding_error =
            fmax(outcome->rounding_error,
                 se2p_rounding_error(plan, &sizes[i], &group.partial[i], &group.final[i]));
        if (u)
            SE2P_TRY(se2p_deliver(plan, &group.scaling[i], group.call.results[i],
                                  u + i * result_doubles(plan)));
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
    while (arrays > 1 &&
           workspace_bytes(plan, arrays) - workspace_bytes(plan, 1) > plan->sums.spare_bytes / 2)
        arrays--;
    return arrays;
}

static se2p_status apply_all(application *job, size_t count, const double *f, double *u)
{
    const se2p_plan *plan = job->plan;
    const size_t arrays = group_size(plan, count);
    SE2P_TRY(se2p_workspace_reserve(job->workspace, arrays * result_doubles(plan),
                                    se2p_sum_list_scratch_bytes(&plan->sums, arrays),
                                    plan->threads));
    for (size_t first = 0; first < count; first += arrays)
        SE2P_TRY(apply_group(job, se2p_smaller(arrays, count - first),
                             f ? f + first * strength_doubles(plan) : NULL,
                             u ? u + first * result_doubles(plan) : NULL));
    return SE2P_OK;
}

static se2p_status apply(const se2p_plan *plan, size_t count, const double *f, double *u)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_READY));
    const size_t per_input = strength_doubles(plan), per_output = result_doubles(plan);
    if (count > SIZE_MAX / sizeof(double) / (1 + se2p_larger(per_input, per_output)))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the size of %zu arrays overflows", count);
    if (!f && count * per_input > 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "f is a null pointer");
    if (!u && count * per_output > 0)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "u is a null pointer");
    if (count == 0)
        return SE2P_OK;
    const double start = se2p_clock();
    application job = {.plan = plan, .reporter = se2p_plan_reporter(plan)};
    if (f)
        SE2P_TRY(se2p_check_strengths(plan, count, f));
    job.workspace = se2p_pool_take(plan->pool);
    if (!job.workspace)
        return SE2P_ERROR_MEMORY;
    const se2p_status status = apply_all(&job, count, f, u);
    job.outcome.times.seconds[SE2P_TIME_APPLY] = se2p_clock() - start;
    se2p_pool_return(plan->pool, job.workspace, status == SE2P_OK ? &job.outcome : NULL);
    return status;
}

se2p_status se2p_plan_apply_many(se2p_plan *plan, size_t count, const double *f, double *u)
{
    return apply(plan, count, f, u);
}

se2p_status se2p_plan_apply(se2p_plan *plan, const double *f, double *u)
{
    return apply(plan, 1, f, u);
}
