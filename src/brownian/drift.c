/* The thermal drift by a random finite difference: (M(x + delta w) - M(x)) w / delta has the mean
 * div M + O(delta^2) for standard normal w, since the terms of odd order in w have none. */
#include "brownian/twin.h"

#include <float.h>
#include <stdlib.h>

/* The relative bias for a sphere that touches a wall is about this times (delta / radius)^2. */
static const double BIAS = 10;

/* No sphere moves farther than this, in radii, however large its w. */
static const double LONGEST_MOVE = 0.25;

/* The bias is about tol, unless rounding the positions would then cost more. */
static double choose_step(const se2p_brownian_request *request)
{
    const se2p_plan *plan = request->plan;
    const se2p_problem *problem = &plan->problem;
    double radius = plan->kernel.source_radii.largest;
    for (size_t n = 0; n < request->count; n++)
        radius = fmin(radius, se2p_radius(&plan->kernel.source_radii, n));
    radius = se2p_least(plan->ranks, radius);
    const se2p_interval z = se2p_extent(plan->ranks, &problem->sources, 2);
    const double rounding =
        DBL_EPSILON * fmax(se2p_longest_period(&problem->cell), fmax(-z.low, z.high)) / radius;
    const double step = fmax(sqrt(plan->options.tol / BIAS), cbrt(rounding / BIAS));
    return radius * fmin(step, LONGEST_MOVE / fmax(se2p_largest_entry(request, 3), 1));
}

static int side_of_nearer_wall(const se2p_problem *problem, double z)
{
    return problem->wall_count == 2 && problem->wall[1].z - z < z - problem->wall[0].z ? -1 : 1;
}

/* [begin displace] */
/* The damped mobility has a kink where a sphere touches a wall. Each sphere stays on the smooth
 * branch that it is on, continued past the kink and past the wall: one that dips in changes only
 * its factor with its height, and another is never damped. */
static void displace(const se2p_brownian_request *request, double step, se2p_plan *twin)
{
    const se2p_plan *plan = request->plan;
    const se2p_problem *problem = &plan->problem;
    const double *factors = plan->damping.data;
    double *moved_factors = twin->damping.data;
    for (size_t n = 0; n < request->count; n++) {
        const double *x = problem->sources.x + 3 * n, *w = request->v + n * request->width;
        double *moved = (double *)twin->positions.data + 3 * n;
        for (int axis = 0; axis < 3; axis++)
            moved[axis] = x[axis] + step * w[axis];
        moved_factors[n] = 1;
        if (plan->damped && factors[n] < 1) {
            moved[2] = x[2];
            moved_factors[n] = factors[n] + side_of_nearer_wall(problem, x[2]) * step * w[2] /
                                                se2p_radius(&plan->kernel.source_radii, n);
        }
        se2p_wrap_point(&problem->cell, moved);
    }
}
/* [end displace] */

static se2p_status take_difference(const se2p_brownian_request *request, se2p_plan *twin,
                                   double *displaced)
{
    se2p_plan *plan = request->plan;
    double *v = request->v;
    SE2P_TRY(se2p_request_goes_on(request));
    for (size_t n = 0; n < request->count; n++)
        for (size_t torque = 3; torque < request->width; torque++)
            v[n * request->width + torque] = 0;
    const double step = choose_step(request);
    displace(request, step, twin);
    SE2P_TRY(se2p_twin_set_up(twin, request));
    SE2P_TRY(se2p_plan_apply(twin, v, displaced));
    SE2P_TRY(se2p_request_goes_on(request));
    SE2P_TRY(se2p_plan_apply(plan, v, v));
    for (size_t i = 0; i < request->count * request->width; i++)
        v[i] = (displaced[i] - v[i]) / (step * plan->unit);
    return SE2P_OK;
}

/* Such a sphere is summed in the middle, and the plan no longer knows which wall it dips into. */
static bool may_fill_channel(const se2p_plan *plan)
{
    const se2p_problem *problem = &plan->problem;
    const double room = se2p_channel_height(problem) - 2 * plan->kernel.source_radii.largest;
    return plan->damped && problem->wall_count == 2 &&
           room <= 4 * DBL_EPSILON * (fabs(problem->wall[0].z) + fabs(problem->wall[1].z));
}

static se2p_status sample_drift(const se2p_brownian_request *request)
{
    if (may_fill_channel(request->plan))
        return SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                         "the drift is not offered for spheres as wide as the channel is high");
    double *displaced = se2p_allocate(request->count * request->width, sizeof(double));
    if (!displaced)
        return SE2P_ERROR_MEMORY;
    se2p_plan *twin = NULL;
    se2p_status status = se2p_twin_take(request->plan, &twin);
    if (status == SE2P_OK)
        status = take_difference(request, twin, displaced);
    se2p_twin_return(request->plan, twin);
    free(displaced);
    return status;
}

se2p_status se2p_plan_drift(se2p_plan *plan, const double *w, double *u)
{
    return se2p_serve_request(plan, "drift", sample_drift, w, u);
}
