#include "plan/radii.h"

#include "support/host.h"

#include <math.h>

/* In periods. A smaller source would coincide with the points on its surface. Larger spheres could
 * overlap at the heights from which distant points are drawn in: see far/distant.h. */
static const double LEAST_RADIUS = 0x1p-40, MOST_RADIUS = 3;

static const char *const ROLE[SE2P_SIDES] = {"source", "target"};

static se2p_interval allowed_radii(const se2p_plan *plan, int side)
{
    return (se2p_interval){side == SE2P_SOURCES ? LEAST_RADIUS * se2p_longest_period(&plan->cell)
                                                : 0,
                           MOST_RADIUS * se2p_cell_width(&plan->cell)};
}

static se2p_status check_given(const se2p_plan *plan, int side, size_t count, const double *radii)
{
    if (count > 0 && !radii)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the array of the %ss' radii is a null pointer",
                         ROLE[side]);
    const se2p_interval allowed = allowed_radii(plan, side);
    for (size_t n = 0; n < count; n++)
        if (!(radii[n] >= allowed.low && radii[n] <= allowed.high))
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                             "%s %zu has the radius %g; in this cell it must be from %g to %g",
                             ROLE[side], n, radii[n], allowed.low, allowed.high);
    return SE2P_OK;
}

static void keep_given(double unit, size_t count, const double *radii, se2p_given_radii *kept)
{
    double *values = kept->values.data;
    kept->count = count;
    kept->range = (se2p_interval){INFINITY, 0};
    for (size_t n = 0; n < count; n++) {
        values[n] = radii[n] / unit;
        kept->range =
            (se2p_interval){fmin(kept->range.low, values[n]), fmax(kept->range.high, values[n])};
    }
}

static se2p_status make_room(const se2p_plan *plan, const size_t *count, const double *const *radii,
                             se2p_buffer *room)
{
    for (int side = 0; side < SE2P_SIDES; side++)
        SE2P_TRY(check_given(plan, side, count[side], radii[side]));
    for (int side = 0; side < SE2P_SIDES; side++)
        if (count[side] > 0)
            SE2P_TRY(se2p_buffer_reserve(&room[side], count[side], sizeof(double)));
    return SE2P_OK;
}

se2p_status se2p_plan_set_radii(se2p_plan *plan, size_t source_count, const double *source_radii,
                                size_t target_count, const double *target_radii)
{
    SE2P_AS_GUEST;
    SE2P_TRY(se2p_plan_require(plan, SE2P_NO_POINTS));
    SE2P_TRY(se2p_reach(plan->ranks));
    const size_t count[SE2P_SIDES] = {source_count, target_count};
    const double *const radii[SE2P_SIDES] = {source_radii, target_radii};
    se2p_buffer room[SE2P_SIDES] = {{0}};
    const se2p_status own = make_room(plan, count, radii, room);
    const se2p_status status = se2p_conclude(plan->ranks, own);
    if (own != SE2P_OK || status != SE2P_OK) {
        se2p_buffer_release(&room[SE2P_SOURCES]);
        se2p_buffer_release(&room[SE2P_TARGETS]);
        return status;
    }
    for (int side = 0; side < SE2P_SIDES; side++) {
        se2p_buffer_release(&plan->radii[side].values);
        plan->radii[side].values = room[side];
        keep_given(plan->unit, count[side], radii[side], &plan->radii[side]);
    }
    plan->kernel = se2p_options_kernel(&plan->options);
    if (plan->state != SE2P_NO_POINTS)
        plan->state = SE2P_OPTIONS_CHANGED;
    return SE2P_OK;
}

static se2p_status find_radii(const se2p_plan *plan, int side, const se2p_points *points,
                              se2p_radii *radii)
{
    const se2p_given_radii *given = &plan->radii[side];
    SE2P_TRY(se2p_agree(plan->ranks));
    const se2p_interval none = {INFINITY, -INFINITY};
    const se2p_interval range =
        se2p_joint_span(plan->ranks, given->count > 0 ? given->range : none);
    if (range.low <= range.high) {
        static const double no_radii[1]; /* of a rank without points */
        if (given->count != points->count)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "there are %zu %ss, but %zu radii for them",
                             points->count, ROLE[side], given->count);
        const double *each = given->count > 0 ? given->values.data : no_radii;
        *radii = (se2p_radii){range.low < range.high ? each : NULL, range.high};
        return SE2P_OK;
    }
    const double radius = side == SE2P_SOURCES ? plan->options.radius : plan->options.target_radius;
    const se2p_interval allowed = allowed_radii(plan, side);
    if (isnan(radius) && side == SE2P_SOURCES && se2p_total(points) > 0)
        return SE2P_FAIL(
            SE2P_ERROR_STATE,
            "kernel rpy needs radii: set the option radius, or give each source its own");
    if (radius < allowed.low || radius > allowed.high)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "the %ss' radius is %g; in this cell it must be from %g to %g", ROLE[side],
                         radius, allowed.low, allowed.high);
    *radii = (se2p_radii){NULL, isnan(radius) ? 0 : radius / plan->unit};
    return SE2P_OK;
}

se2p_status se2p_kernel_with_radii(const se2p_plan *plan, const se2p_points *sources,
                                   const se2p_points *targets, se2p_kernel *kernel)
{
    *kernel = se2p_options_kernel(&plan->options);
    if (!kernel->spheres)
        return plan->radii[SE2P_SOURCES].count + plan->radii[SE2P_TARGETS].count == 0
                   ? SE2P_OK
                   : SE2P_FAIL(SE2P_ERROR_UNSUPPORTED,
                               "radii are given, but only kernel rpy has any");
    se2p_radii radii[SE2P_SIDES];
    SE2P_TRY(find_radii(plan, SE2P_SOURCES, sources, &radii[SE2P_SOURCES]));
    radii[SE2P_TARGETS] = radii[SE2P_SOURCES];
    if (targets)
        SE2P_TRY(find_radii(plan, SE2P_TARGETS, targets, &radii[SE2P_TARGETS]));
    const double diameter =
        2 * plan->unit * fmax(radii[SE2P_SOURCES].largest, radii[SE2P_TARGETS].largest);
    const double height = plan->options.ceiling - plan->options.wall;
    if (diameter > height)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "a sphere of diameter %g does not fit in the channel, of height %g",
                         diameter, height);
    *kernel =
        se2p_make_sphere_kernel(plan->options.rotation, radii[SE2P_SOURCES], radii[SE2P_TARGETS]);
    return SE2P_OK;
}

/* [begin damping] */
static double lift(const se2p_problem *problem, double radius, double *z, double *error)
{
    const double given = *z;
    double factor = 1;
    for (const se2p_wall *wall = problem->wall; wall < problem->wall + problem->wall_count;
         wall++) {
        const double distance = wall->side * (given - wall->z);
        if (distance < radius) {
            factor *= distance / radius;
            double lost = 0;
            *z = se2p_two_sum(wall->z, wall->side * radius, &lost);
            *error = fmax(*error, fabs(lost) / radius);
        }
    }
    return factor;
}
/* [end damping] */

se2p_status se2p_lift_off_walls(se2p_plan *plan)
{
    const se2p_problem *problem = &plan->problem;
    const size_t sources = problem->sources.count, count = se2p_point_count(problem);
    if (!plan->kernel.spheres || problem->wall_count == 0)
        return SE2P_OK;
    SE2P_TRY(se2p_buffer_reserve(&plan->damping, count, sizeof(double)));
    double *x = plan->positions.data, *factors = plan->damping.data;
    for (size_t n = 0; n < count; n++) {
        const double radius = n < sources ? se2p_radius(&plan->kernel.source_radii, n)
                                          : se2p_radius(&plan->kernel.target_radii, n - sources);
        factors[n] = lift(problem, radius, &x[3 * n + 2], &plan->lift_error);
        plan->damped |= factors[n] < 1;
    }
    SE2P_TRY(se2p_agree(plan->ranks));
    plan->damped = se2p_greatest(plan->ranks, plan->damped) > 0;
    plan->lift_error = se2p_greatest(plan->ranks, plan->lift_error);
    return SE2P_OK;
}

void se2p_damp(const se2p_plan *plan, int side, double *rows)
{
    const se2p_problem *problem = &plan->problem;
    const bool sources = side == SE2P_SOURCES;
    const size_t count = (sources ? problem->sources : problem->targets).count;
    const size_t width = sources ? plan->kernel.strength_width : plan->kernel.output_width;
    const double *factors = plan->damping.data;
    factors += sources || problem->mutual ? 0 : problem->sources.count;
    for (size_t n = 0; n < count; n++)
        for (size_t column = 0; column < width; column++)
            rows[n * width + column] *= factors[n];
}
