/* A plan's life, and its options. */
#include "plan/plan.h"

#include "support/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double LARGEST_ASPECT = 1e6;

const char *se2p_version(void)
{
    return PACKAGE_VERSION;
}

static se2p_status check_periods(size_t count, const double *period)
{
    if (count != 2 && count != 3)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "there must be 2 or 3 periods, not %zu", count);
    if (!period)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "period is a null pointer");
    double shortest = INFINITY, longest = 0;
    for (size_t axis = 0; axis < count; axis++) {
        if (!(period[axis] >= 1e-100 && period[axis] <= 1e100))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                             "the period in %c is %g; it must be positive and finite, from 1e-100 "
                             "to 1e100",
                             "xyz"[axis], period[axis]);
        shortest = fmin(shortest, period[axis]);
        longest = fmax(longest, period[axis]);
    }
    if (longest > LARGEST_ASPECT * shortest)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "the periods have an aspect ratio of %g, and the limit is %g",
                         longest / shortest, LARGEST_ASPECT);
    return SE2P_OK;
}

se2p_status se2p_plan_create(se2p_plan **plan, size_t period_count, const double *period,
                             double tol)
{
    SE2P_AS_GUEST;
    if (!plan)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the place for the plan is a null pointer");
    SE2P_TRY(check_periods(period_count, period));
    se2p_options options = {0};
    se2p_default_options(&se2p_plan_options, &options);
    SE2P_TRY(se2p_set_option(se2p_find_option(&se2p_plan_options, "tol"), (se2p_value){NULL, tol},
                             &options));
    se2p_plan *created = se2p_allocate_zeroed(1, sizeof *created);
    se2p_pool *pool = created ? se2p_pool_create() : NULL;
    if (!pool) {
        free(created);
        return SE2P_ERROR_MEMORY;
    }
    created->cell.axes = (int)period_count;
    memcpy(created->cell.period, period, period_count * sizeof *period);
    created->unit = ldexp(1, ilogb(se2p_cell_area(&created->cell)) / 2);
    created->options = options;
    created->kernel = se2p_options_kernel(&options);
    created->pool = pool;
    *plan = created;
    return SE2P_OK;
}

se2p_status se2p_plan_create_on_network(se2p_plan **plan, const se2p_network *network,
                                        size_t period_count, const double *period, double tol)
{
    SE2P_AS_GUEST;
    if (!network || network->version != SE2P_NETWORK_VERSION)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED, "libse2p and libse2p_mpi are not of one release");
    se2p_ranks *ranks = NULL;
    SE2P_TRY(se2p_ranks_create(network, &ranks));
    se2p_plan *created = NULL;
    const se2p_status status =
        se2p_conclude(ranks, se2p_plan_create(plan ? &created : NULL, period_count, period, tol));
    if (status != SE2P_OK || !created) {
        se2p_plan_destroy(created);
        se2p_ranks_destroy(ranks);
        return status;
    }
    created->ranks = ranks;
    *plan = created;
    return SE2P_OK;
}

se2p_status se2p_plan_fail_on_network(se2p_plan *plan, se2p_status status, const char *message)
{
    SE2P_AS_GUEST;
    se2p_ranks *ranks = plan ? plan->ranks : NULL;
    SE2P_TRY(se2p_reach(ranks));
    return se2p_conclude(ranks, SE2P_FAIL(status, "%s", message));
}

void se2p_plan_destroy(se2p_plan *plan)
{
    if (!plan)
        return;
    se2p_plan_destroy(atomic_load(&plan->twin));
    se2p_sum_list_release(&plan->sums);
    se2p_buffer_release(&plan->patches.list);
    se2p_buffer_release(&plan->members.rows[0]);
    se2p_buffer_release(&plan->members.rows[1]);
    se2p_buffer_release(&plan->positions);
    se2p_buffer_release(&plan->excess_height);
    se2p_buffer_release(&plan->damping);
    for (int side = 0; side < SE2P_SIDES; side++)
        se2p_buffer_release(&plan->radii[side].values);
    se2p_pool_destroy(plan->pool);
    if (!plan->original)
        se2p_ranks_destroy(plan->ranks);
    free(plan);
}

se2p_status se2p_plan_require(const se2p_plan *plan, se2p_plan_state needed)
{
    static const char *const missing[] = {
        [SE2P_NO_POINTS] = "the plan has no points: set the points first",
        [SE2P_OPTIONS_CHANGED] = "an option has changed since the points were set: set them again",
        [SE2P_SKEW_CHANGED] = "the skew has changed since the points were set: set them again",
        [SE2P_CHOSEN] = "the plan is a dry_run: turn that off, and set the points again"};
    if (!plan)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "plan is a null pointer");
    if (plan->state < needed)
        return SE2P_FAIL(SE2P_ERROR_STATE, "%s", missing[plan->state]);
    return SE2P_OK;
}

static se2p_status set_option(se2p_plan *plan, const char *name, bool has_value, se2p_value value)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    if (!name)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the option's name is a null pointer");
    const se2p_option *option = se2p_find_option(&se2p_plan_options, name);
    if (!option)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "there is no option \"%.60s\"", name);
    if (!has_value)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the value of %s is a null pointer", name);
    const bool had_floats = se2p_options_allow_floats(&plan->options);
    SE2P_TRY(se2p_set_option(option, value, &plan->options));
    if (strcmp(name, "precision") == 0 && plan->state == SE2P_READY && !plan->ranks)
        return had_floats == se2p_options_allow_floats(&plan->options)
                   ? SE2P_OK
                   : se2p_plan_set_up_again(plan);
    if (strcmp(name, "parts") == 0)
        return SE2P_OK;
    if (strcmp(name, "skew") == 0 && se2p_plan_has_sums(plan)) {
        plan->state = SE2P_SKEW_CHANGED;
        return SE2P_OK;
    }
    plan->kernel = se2p_options_kernel(&plan->options);
    if (plan->state != SE2P_NO_POINTS)
        plan->state = SE2P_OPTIONS_CHANGED;
    return SE2P_OK;
}

se2p_status se2p_plan_set_text(se2p_plan *plan, const char *name, const char *value)
{
    return set_option(plan, name, value != NULL, (se2p_value){.text = value});
}

se2p_status se2p_plan_set_number(se2p_plan *plan, const char *name, double value)
{
    return set_option(plan, name, true, (se2p_value){.number = value});
}

se2p_status se2p_plan_set_progress(se2p_plan *plan, se2p_progress *callback, void *context)
{
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    plan->reporter = (se2p_reporter){.callback = callback, .context = context};
    return SE2P_OK;
}

void se2p_plan_cancel(se2p_plan *plan)
{
    if (plan)
        atomic_fetch_add(&plan->cancellations, 1);
}

se2p_reporter se2p_plan_reporter(const se2p_plan *plan)
{
    plan = plan->original ? plan->original : plan;
    se2p_reporter reporter = plan->reporter;
    se2p_begin_call(&reporter, &plan->cancellations);
    return reporter;
}

double se2p_plan_memory_limit(const se2p_plan *plan)
{
    if (plan->options.memory_limit > 0)
        return plan->options.memory_limit;
    return se2p_machine_memory() / (plan->ranks ? plan->ranks->network.on_machine : 1);
}

const char *se2p_plan_warning(const se2p_plan *plan)
{
    SE2P_AS_GUEST;
    if (!plan || plan->state < SE2P_CHOSEN)
        return NULL;
    if (plan->warning[0])
        return plan->warning;
    static _Thread_local char text[SE2P_MESSAGE_SIZE];
    const double error = se2p_pool_outcome(plan->pool).rounding_error;
    if (error <= plan->options.tol)
        return plan->wisdom_warning[0] ? plan->wisdom_warning : NULL;
    (void)snprintf(text, sizeof text,
                   "rounding may miss the tolerance %g: large parts of this flow cancel, and the "
                   "estimated error is %.0e",
                   plan->options.tol, error);
    return text;
}

/* [begin one-call] */
se2p_status se2p_stokeslet(const double period[2], size_t n, const double *x, const double *f,
                           double tol, double *u)
{
    se2p_plan *plan = NULL;
    SE2P_TRY(se2p_plan_create(&plan, 2, period, tol));
    se2p_status status = se2p_plan_set_points(plan, n, x);
    if (status == SE2P_OK)
        status = se2p_plan_apply(plan, f, u);
    se2p_plan_destroy(plan);
    return status;
}
/* [end one-call] */
