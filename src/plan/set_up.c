/* Setting a plan's points: check, choose for every sum, and only then allocate. */
#include "far/wisdom.h"
#include "params/cost.h"
#include "plan/build.h"
#include "plan/points.h"
#include "plan/radii.h"
#include "support/machine.h"

#include <math.h>
#include <stdio.h>

/* Tables made in plain double arithmetic leave errors of up to 3e-12. */
static const double NARROW_LONG_DOUBLE_TOL = 1e-11;

/* The memory for the points alone, before any of it is allocated or any point is read. */
static se2p_status check_point_memory(const se2p_plan *plan, size_t sources, size_t targets,
                                      bool mutual, double *plan_bytes)
{
    const se2p_problem problem = {.wall_count = se2p_options_wall_count(&plan->options),
                                  .sources = {.count = sources},
                                  .targets = {.count = targets},
                                  .mutual = mutual};
    /* The positions and the results. */
    *plan_bytes = sizeof *plan + sizeof(se2p_sum) +
                  sizeof(double) * (3 * (double)se2p_point_count(&problem) +
                                    (double)plan->kernel.output_width * (double)targets);
    const double bytes = *plan_bytes + se2p_point_bytes(&problem, plan->simd->lanes) +
                         se2p_near_bytes(&problem, &plan->kernel, plan->simd->lanes, plan->threads);
    const double limit = se2p_plan_memory_limit(plan);
    if (bytes > limit)
        return SE2P_FAIL(
            SE2P_ERROR_MEMORY,
            "%zu sources and %zu targets need over %.3g MiB of memory before any grid, "
            "and the limit is %.3g MiB; raise memory_limit, or use fewer points",
            sources, targets, bytes / 0x1p20, limit / 0x1p20);
    return SE2P_OK;
}

static void write_warning(se2p_plan *plan)
{
    const se2p_errors errors = se2p_sum_list_errors(&plan->sums, &plan->kernel);
    const double total = se2p_total_error(&errors);
    plan->warning[0] = plan->wisdom_warning[0] = '\0';
    if (plan->options.tol < NARROW_LONG_DOUBLE_TOL && se2p_long_double_is_narrow())
        (void)snprintf(plan->warning, sizeof plan->warning,
                       "rounding may miss the tolerance %g: long double is no wider than double "
                       "on this machine, so only tolerances from %g are assured",
                       plan->options.tol, NARROW_LONG_DOUBLE_TOL);
    if (total <= plan->options.tol)
        return;
    const double worst = fmax(fmax(errors.near, errors.fourier), fmax(errors.window, errors.z));
    const char *cause = worst == errors.near ? "the cut-off (rc, xi)"
                        : worst == errors.z  ? "the free direction (oversampling, chebyshev)"
                        : worst != errors.fourier
                            ? "the window (support, shape, upsampling)"
                            : se2p_options_method(&plan->options)->fourier_advice;
    (void)snprintf(
        plan->warning, sizeof plan->warning,
        "these parameters may miss the tolerance %g: the estimated error is %.2g, mostly "
        "from %s",
        plan->options.tol, total, cause);
}

/* If the levels do not fit in memory, fewer may. */
static se2p_status choose_sums(se2p_plan *plan, bool moving, const se2p_call *call)
{
    const bool was_one_sum = plan->sums.count == 1 && plan->patches.count == 1;
    plan->sums.count = 0;
    plan->sums.bytes = plan->sums.spare_bytes = 0;
    if (se2p_total(&plan->problem.sources) == 0 || se2p_total(&plan->problem.targets) == 0)
        return SE2P_OK;
    se2p_status status = SE2P_OK;
    for (int levels = plan->options.levels; levels > 0; levels = plan->patches.levels - 1) {
        SE2P_TRY(se2p_find_patches(plan, levels, call));
        /* A rank that has left would miss the conclusion below, and meet only the last one. */
        SE2P_TRY(se2p_agree(plan->ranks));
        status = se2p_conclude(
            plan->ranks,
            se2p_choose_sums(plan, &plan->sums, true,
                             moving && was_one_sum && levels == plan->options.levels, call));
        if (status != SE2P_ERROR_MEMORY)
            break;
    }
    return status;
}

static se2p_status build_with_wisdom(se2p_plan *plan, se2p_workspace *workspace,
                                     const se2p_call *call)
{
    const se2p_options *options = &plan->options;
    se2p_sum_list *sums = &plan->sums;
    const bool wise = options->wisdom[0] != '\0' && sums->count > 0 && sums->sum[0]->new_parameters;
    if (wise)
        SE2P_TRY(se2p_fft_load_wisdom(options->wisdom, plan->wisdom_warning));
    se2p_lap(call->times, SE2P_TIME_FFT_PLAN);
    SE2P_TRY(se2p_build_sums(plan, sums, workspace, call));
    if (wise && options->fft_planning == SE2P_MEASURE && !plan->wisdom_warning[0] &&
        se2p_rank(plan->ranks) == 0)
        SE2P_TRY(se2p_fft_save_wisdom(options->wisdom));
    se2p_lap(call->times, SE2P_TIME_FFT_PLAN);
    plan->pattern_builds += sums->count > 0 && sums->sum[0]->near.stored && !sums->sum[0]->followed;
    return SE2P_OK;
}

/* The first workspace is made here, so that a plain apply allocates nothing. */
static se2p_status build_sums(se2p_plan *plan, const se2p_call *call)
{
    se2p_workspace *workspace = se2p_pool_take(plan->pool);
    if (!workspace)
        return SE2P_ERROR_MEMORY;
    const se2p_status status = build_with_wisdom(plan, workspace, call);
    se2p_pool_return(plan->pool, workspace, NULL);
    return status;
}

/* What the checks have found, and the plan takes on once they have all passed. */
typedef struct {
    se2p_points sources, targets;
    bool mutual, moving;
    se2p_kernel kernel;
    double plan_bytes, coincidence;
} new_points;

/* All ranks must choose alike, so they share their vectors' width and the least count of threads.
 */
static se2p_status find_machine(se2p_plan *plan, bool moving)
{
    if (!se2p_plan_has_sums(plan)) {
        SE2P_TRY(se2p_simd_select(se2p_options_isa(&plan->options), &plan->simd));
        plan->simd = plan->forced_simd ? plan->forced_simd : plan->simd;
    }
    SE2P_TRY(se2p_require_same(plan->ranks, (double[]){plan->simd->lanes}, 1,
                               "their instruction sets; set isa to one that all have"));
    const int processes = plan->ranks ? plan->ranks->network.on_machine : 1;
    if (!moving)
        plan->threads =
            (int)se2p_least(plan->ranks, se2p_share_of_threads(plan->options.threads, processes));
    return SE2P_OK;
}

static se2p_status check_new_points(se2p_plan *plan, new_points *given)
{
    const se2p_points *sources = &given->sources, *targets = given->mutual ? NULL : &given->targets;
    const se2p_problem *before = &plan->problem;
    SE2P_TRY(se2p_options_compare(&plan->options, &plan->cell, plan->ranks));
    SE2P_TRY(se2p_options_check(&plan->options, &plan->cell, &plan->boundary));
    SE2P_TRY(se2p_check_counts(sources, targets));
    SE2P_TRY(se2p_require_same(plan->ranks, (double[]){given->mutual}, 1,
                               "whether the targets are the sources"));
    given->sources.elsewhere = se2p_elsewhere(plan->ranks, given->sources.count);
    given->targets.elsewhere = se2p_elsewhere(plan->ranks, given->targets.count);
    given->moving = se2p_least(plan->ranks,
                               se2p_plan_has_sums(plan) && before->mutual == given->mutual &&
                                   se2p_total(&before->sources) == se2p_total(sources) &&
                                   se2p_total(&before->targets) == se2p_total(&given->targets)) > 0;
    SE2P_TRY(find_machine(plan, given->moving));
    SE2P_TRY(se2p_kernel_with_radii(plan, sources, targets, &given->kernel));
    SE2P_TRY(check_point_memory(plan, sources->count, given->targets.count, given->mutual,
                                &given->plan_bytes));
    return se2p_check_points(plan, sources, targets, &given->coincidence);
}

static se2p_status set_up_sums(se2p_plan *plan, bool moving, const se2p_call *call)
{
    SE2P_TRY(choose_sums(plan, moving, call));
    write_warning(plan);
    return plan->options.dry_run ? SE2P_OK : build_sums(plan, call);
}

static se2p_status take_new_points(se2p_plan *plan, const new_points *given, const se2p_call *call)
{
    plan->kernel = given->kernel;
    plan->plan_bytes = given->plan_bytes;
    plan->sum_memory = (double)se2p_rank_count(plan->ranks) *
                       se2p_least(plan->ranks, se2p_plan_memory_limit(plan) - plan->plan_bytes);
    se2p_pool_reset(plan->pool);
    SE2P_TRY(se2p_take_points(plan, &given->sources, given->mutual ? NULL : &given->targets,
                              given->coincidence));
    return set_up_sums(plan, given->moving, call);
}

/* A refused argument leaves the plan with its former points. */
static se2p_status set_points(se2p_plan *plan, new_points given)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    SE2P_TRY(se2p_reach(plan->ranks));
    const se2p_reporter reporter = se2p_plan_reporter(plan);
    const se2p_call call = {.times = &plan->times, .reporter = &reporter};
    const double start = se2p_clock();
    se2p_forget_traffic(plan->ranks, SE2P_POINT_TRAFFIC);
    SE2P_TRY(se2p_conclude(plan->ranks, check_new_points(plan, &given)));
    plan->state = SE2P_NO_POINTS;
    plan->times = (se2p_times){.mark = start};
    SE2P_TRY(se2p_conclude(plan->ranks, take_new_points(plan, &given, &call)));
    plan->state = plan->options.dry_run ? SE2P_CHOSEN : SE2P_READY;
    plan->times.seconds[SE2P_TIME_SETUP] = se2p_clock() - start;
    return SE2P_OK;
}

se2p_status se2p_plan_set_up_again(se2p_plan *plan)
{
    const se2p_reporter reporter = se2p_plan_reporter(plan);
    const double start = se2p_clock();
    plan->state = SE2P_NO_POINTS;
    plan->times = (se2p_times){.mark = start};
    se2p_pool_reset(plan->pool);
    SE2P_TRY(set_up_sums(plan, false, &(se2p_call){.times = &plan->times, .reporter = &reporter}));
    plan->state = SE2P_READY;
    plan->times.seconds[SE2P_TIME_SETUP] = se2p_clock() - start;
    return SE2P_OK;
}

se2p_status se2p_plan_set_points(se2p_plan *plan, size_t n, const double *x)
{
    const se2p_points points = {.count = n, .x = x};
    return set_points(plan, (new_points){.sources = points, .targets = points, .mutual = true});
}

se2p_status se2p_plan_set_sources_and_targets(se2p_plan *plan, size_t source_count,
                                              const double *sources, size_t target_count,
                                              const double *targets)
{
    return set_points(plan, (new_points){.sources = {.count = source_count, .x = sources},
                                         .targets = {.count = target_count, .x = targets}});
}
