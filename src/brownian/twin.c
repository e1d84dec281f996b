#include "brownian/twin.h"

#include "params/candidates.h"
#include "params/cost.h"
#include "plan/build.h"

#include <string.h>

se2p_status se2p_twin_take(se2p_plan *plan, se2p_plan **twin)
{
    *twin = atomic_exchange(&plan->twin, NULL);
    if (!*twin)
        SE2P_TRY(
            se2p_plan_create(twin, (size_t)plan->cell.axes, plan->cell.period, plan->options.tol));
    (*twin)->original = plan;
    const size_t count = plan->problem.sources.count;
    SE2P_TRY(se2p_buffer_reserve(&(*twin)->positions, count, 3 * sizeof(double)));
    return se2p_buffer_reserve(&(*twin)->damping, count, sizeof(double));
}

void se2p_twin_return(se2p_plan *plan, se2p_plan *twin)
{
    if (!twin)
        return;
    atomic_store(
        &plan->twin_bytes,
        (size_t)(twin->plan_bytes + twin->sums.bytes / (double)se2p_rank_count(plan->ranks)));
    se2p_plan_destroy(atomic_exchange(&plan->twin, twin));
}

static bool same_bytes(const void *a, const void *b, size_t bytes)
{
    return memcmp(a, b, bytes) == 0;
}

/* Whether the tables and transforms of the twin's one sum still serve. A needless no costs only
 * time. */
static bool tables_serve(const se2p_plan *twin, const se2p_plan *plan)
{
    if (twin->state != SE2P_READY || twin->patches.count != 1 || plan->patches.count != 1)
        return false;
    se2p_options options;
    memcpy(&options, &twin->options, sizeof options);
    options.skew = plan->options.skew;
    return same_bytes(&options, &plan->options, sizeof options) &&
           same_bytes(&twin->sums.sum[0]->context.parameters,
                      &plan->sums.sum[0]->context.parameters,
                      offsetof(se2p_parameters, store_near)) &&
           twin->threads == plan->threads &&
           se2p_total(&twin->problem.sources) == se2p_total(&plan->problem.sources) &&
           twin->kernel.source_radii.largest == plan->kernel.source_radii.largest &&
           se2p_radii_vary(&twin->kernel) == se2p_radii_vary(&plan->kernel);
}

static se2p_status copy_description(se2p_plan *twin, const se2p_plan *plan)
{
    memcpy(&twin->options, &plan->options, sizeof twin->options);
    twin->ranks = plan->ranks;
    twin->kernel = plan->kernel;
    twin->boundary = plan->boundary;
    twin->simd = plan->simd;
    twin->threads = plan->threads;
    twin->problem = plan->problem;
    twin->problem.sources.x = twin->problem.targets.x = twin->positions.data;
    twin->damped = plan->damped;
    twin->plan_bytes = plan->plan_bytes;
    se2p_buffer list = twin->patches.list;
    const se2p_status status = se2p_buffer_reserve(&list, plan->patches.count, sizeof(se2p_patch));
    twin->patches = plan->patches;
    twin->patches.list = list;
    SE2P_TRY(status);
    memcpy(list.data, plan->patches.list.data, plan->patches.count * sizeof(se2p_patch));
    return se2p_agree(plan->ranks);
}

/* A method whose search has one candidate. */
typedef struct {
    se2p_method method;
    const se2p_parameters *parameters;
} prescription;

static void offer_prescribed(se2p_best *best)
{
    best->parameters = *((const prescription *)best->goal->method)->parameters;
    se2p_decide_storage(best->goal, &best->parameters, &best->cost);
    best->found = true;
}

/* It is applied once, so it stores neither pairs nor windows. */
static se2p_status copy_only_sum(se2p_plan *twin, bool moving, const se2p_call *call)
{
    const se2p_sum_list *originals = &twin->original->sums;
    const se2p_sum *original = originals->sum[0];
    se2p_sum_list *sums = &twin->sums;
    se2p_sum *sum = NULL;
    sums->count = 0;
    SE2P_TRY(se2p_sum_list_append(sums, &sum));
    SE2P_TRY(se2p_agree(twin->ranks));
    if (!moving)
        sum->context = original->context;
    sum->context.problem = twin->problem;
    sum->context.kernel = &twin->kernel;
    sum->depth = original->depth;
    sum->work = original->work;
    memcpy(sum->floor_ratio, original->floor_ratio, sizeof sum->floor_ratio);
    memcpy(sums->flow, originals->flow, sizeof sums->flow);

    prescription given = {*se2p_options_method(&twin->options), &original->context.parameters};
    given.method.search = offer_prescribed;
    given.method.memory_advice = "raise memory_limit: the drift needs a second sum";
    se2p_goal goal = {.method = &given.method,
                      .by_hand = {.store_near = SE2P_NO, .store_windows = SE2P_NO},
                      .tol = twin->options.tol + se2p_total_error(&original->errors),
                      .applies = 1,
                      .memory = twin->sum_memory,
                      .moving = moving,
                      .threads = twin->threads};
    SE2P_TRY(se2p_sum_choose(sum, &goal, call));
    sum->errors = original->errors;
    sums->bytes = sum->cost.bytes;
    sums->spare_bytes = twin->sum_memory - sums->bytes;
    return SE2P_OK;
}

/* The cell of a patch follows its points, so its grid cannot be copied. The twin takes the patches,
 * with their cut-offs, and chooses the rest by the same rules. What differs then adds noise of zero
 * mean. */
static se2p_status choose_for_patches(se2p_plan *twin, const se2p_call *call)
{
    SE2P_TRY(se2p_members_assign(&twin->members, &twin->patches, &twin->problem, twin->simd,
                                 twin->threads));
    return se2p_choose_sums(twin, &twin->sums, true, false, call);
}

se2p_status se2p_twin_set_up(se2p_plan *twin, const se2p_brownian_request *request)
{
    const se2p_plan *plan = request->plan;
    const bool moving = se2p_least(plan->ranks, tables_serve(twin, plan)) > 0;
    twin->state = SE2P_NO_POINTS;
    SE2P_TRY(copy_description(twin, plan));
    const double own_bytes = (double)(request->count * request->width * sizeof(double));
    twin->sum_memory = (double)se2p_rank_count(plan->ranks) *
                       se2p_least(plan->ranks, request->spare_bytes - own_bytes - plan->plan_bytes);
    se2p_pool_reset(twin->pool);
    twin->times = (se2p_times){.mark = se2p_clock()};
    const se2p_call call = {.times = &twin->times, .reporter = &request->reporter};
    SE2P_TRY(plan->patches.count == 1 ? copy_only_sum(twin, moving, &call)
                                      : choose_for_patches(twin, &call));
    se2p_workspace *workspace = se2p_pool_take(twin->pool);
    if (!workspace)
        return SE2P_ERROR_MEMORY;
    const se2p_status status = se2p_build_sums(twin, &twin->sums, workspace, &call);
    se2p_pool_return(twin->pool, workspace, NULL);
    SE2P_TRY(status);
    twin->state = SE2P_READY;
    return se2p_request_goes_on(request);
}
