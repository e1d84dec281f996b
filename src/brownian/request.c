#include "brownian/request.h"

#include <stdlib.h>
#include <string.h>

static se2p_status check_plan(const se2p_plan *plan, const char *name)
{
    if (!plan->kernel.spheres)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the %s is offered only for kernel rpy: points have no positive mobility",
                         name);
    SE2P_TRY(se2p_plan_require(plan, SE2P_READY));
    if (!plan->problem.mutual)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the %s is not offered with separate targets; set only the spheres", name);
    if (se2p_options_parts(&plan->options) != SE2P_ALL_PARTS)
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the %s is not offered for parts of the sum; set parts to all", name);
    return SE2P_OK;
}

static se2p_status take_input(se2p_brownian_request *request, const double *w, const double *u)
{
    const se2p_plan *plan = request->plan;
    const size_t size = request->count * request->width;
    if (size > 0 && (!w || !u))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s is a null pointer", w ? "u" : "w");
    request->spare_bytes = plan->sums.spare_bytes / (double)se2p_rank_count(plan->ranks) -
                           (double)(size * sizeof(double));
    request->v = se2p_allocate(size, sizeof(double));
    if (!request->v)
        return SE2P_ERROR_MEMORY;
    for (size_t i = 0; i < size; i++) {
        if (!isfinite(w[i]))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "sphere %zu has a w that is not finite (%g)",
                             i / request->width, w[i]);
        request->v[i] = w[i];
    }
    return se2p_agree(plan->ranks);
}

static se2p_status serve(se2p_brownian_request *request, const char *name, se2p_brownian_work *work,
                         const double *w, const double *u)
{
    SE2P_TRY(check_plan(request->plan, name));
    SE2P_TRY(take_input(request, w, u));
    if (se2p_total(&request->plan->problem.sources) > 0)
        SE2P_TRY(work(request));
    for (size_t i = 0; i < request->count * request->width; i++)
        if (!isfinite(request->v[i]))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                             "the %s at sphere %zu overflows a double; rescale w or the lengths",
                             name, i / request->width);
    return se2p_check_cancelled(&request->reporter);
}

se2p_status se2p_serve_request(se2p_plan *plan, const char *name, se2p_brownian_work *work,
                               const double *w, double *u)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    SE2P_TRY(se2p_reach(plan->ranks));
    se2p_brownian_request request = {.plan = plan,
                                     .reporter = se2p_plan_reporter(plan),
                                     .count = plan->problem.sources.count,
                                     .width = plan->kernel.strength_width};
    const se2p_status status = se2p_conclude(plan->ranks, serve(&request, name, work, w, u));
    if (status == SE2P_OK && request.v && request.count > 0)
        memcpy(u, request.v, request.count * request.width * sizeof *u);
    free(request.v);
    return status;
}

se2p_status se2p_request_goes_on(const se2p_brownian_request *request)
{
    SE2P_TRY(se2p_check_cancelled(&request->reporter));
    return se2p_agree(request->plan->ranks);
}

double se2p_largest_entry(const se2p_brownian_request *request, size_t columns)
{
    double largest = 0;
    for (size_t n = 0; n < request->count; n++)
        for (size_t column = 0; column < columns; column++) {
            const double size = fabs(request->v[n * request->width + column]);
            largest = size > largest ? size : largest;
        }
    return se2p_greatest(request->plan->ranks, largest);
}
