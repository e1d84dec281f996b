#include "plan/points.h"

#include "plan/radii.h"
#include "support/threads.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

/* Points are numbered in 32 bits. */
static const size_t MOST_POINTS = 2000000000;

/* In periods. Past the first, a coordinate has under four digits left for its place in the cell. */
static const double FARTHEST_PERIODIC = 0x1p40, FARTHEST_FREE = 1e30;

static se2p_status check_count(const se2p_points *points, const char *role)
{
    if (points->count > MOST_POINTS)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "there are %zu %ss, and the limit on their count is %zu", points->count,
                         role, MOST_POINTS);
    if (points->count > 0 && !points->x)
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the array of %ss is a null pointer", role);
    return SE2P_OK;
}

se2p_status se2p_check_counts(const se2p_points *sources, const se2p_points *targets)
{
    SE2P_TRY(check_count(sources, "source"));
    return targets ? check_count(targets, "target") : SE2P_OK;
}

static se2p_status refuse_coordinate(const se2p_plan *plan, const char *role, size_t n, int axis,
                                     double x)
{
    const char name = "xyz"[axis];
    if (!isfinite(x))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s %zu has %c = %g, which is not finite", role, n,
                         name, x);
    if (axis < plan->cell.axes)
        return SE2P_FAIL(
            SE2P_ERROR_ARGUMENT,
            "%s %zu has %c = %g, over 2^40 periods away: its place in the cell is lost "
            "to rounding",
            role, n, name, x);
    return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "%s %zu has z = %g, over %g periods away", role, n, x,
                     FARTHEST_FREE);
}

/* A source within rounding of a wall would coincide with its own image. */
static se2p_status check_walls(const se2p_plan *plan, const se2p_points *points, bool are_sources)
{
    static const char *const name[] = {"wall", "ceiling"}, *const beyond[] = {"under", "over"};
    const double height[] = {plan->options.wall, plan->options.ceiling};
    const double period = se2p_longest_period(&plan->cell);
    for (int i = 0; i < se2p_options_wall_count(&plan->options); i++) {
        if (fabs(height[i]) > FARTHEST_FREE * period)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the %s at z = %g is over %g periods away",
                             name[i], height[i], FARTHEST_FREE);
        for (size_t n = 0; n < points->count; n++) {
            const double z = points->x[3 * n + 2], distance = (1 - 2 * i) * (z - height[i]);
            if (are_sources ? distance <= 0x1p-40 * period : distance < 0)
                return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                                 "%s %zu has z = %g, which is %s the %s at z = %g",
                                 are_sources ? "source" : "target", n, z,
                                 distance < 0 ? beyond[i] : "on", name[i], height[i]);
        }
    }
    return SE2P_OK;
}

/* largest gets the largest periodic coordinate. */
static se2p_status check_set(const se2p_plan *plan, const se2p_points *points, bool are_sources,
                             double *largest)
{
    const char *role = are_sources ? "source" : "target";
    double limit[3], found[3] = {0};
    for (int axis = 0; axis < 3; axis++)
        limit[axis] = axis < plan->cell.axes ? FARTHEST_PERIODIC * plan->cell.period[axis]
                                             : FARTHEST_FREE * se2p_longest_period(&plan->cell);
    for (size_t n = 0; n < points->count; n++) {
        const double *x = points->x + 3 * n;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            if (fabs(x[axis]) <= found[axis])
                continue;
            if (!(fabs(x[axis]) <= limit[axis]))
                return refuse_coordinate(plan, role, n, axis, x[axis]);
            found[axis] = fabs(x[axis]);
        }
    }
    for (int axis = 0; axis < plan->cell.axes; axis++)
        *largest = fmax(*largest, found[axis]);
    return check_walls(plan, points, are_sources);
}

se2p_status se2p_check_points(const se2p_plan *plan, const se2p_points *sources,
                              const se2p_points *targets, double *coincidence)
{
    double largest = se2p_longest_period(&plan->cell);
    SE2P_TRY(check_set(plan, sources, true, &largest));
    if (targets)
        SE2P_TRY(check_set(plan, targets, false, &largest));
    SE2P_TRY(se2p_agree(plan->ranks));
    largest = se2p_greatest(plan->ranks, largest);
    /* 0.3 and 1.3 are one period apart to the caller, though not in binary. */
    *coincidence = fmin(0x1p-51 * largest, 0x1p-40 * se2p_longest_period(&plan->cell));
    return SE2P_OK;
}

/* The middle in y of points that span less than two periods near the origin, or else 0. */
static double middle_in_y(se2p_ranks *ranks, const se2p_points *sources, const se2p_points *targets,
                          double period)
{
    se2p_interval span = se2p_extent(ranks, sources, 1);
    if (targets)
        span = se2p_union(span, se2p_extent(ranks, targets, 1));
    const double middle = span.low / 2 + span.high / 2;
    return span.high - span.low < 2 * period && fabs(middle) <= period ? middle : 0;
}

/* Heights are measured from a distant wall where that is exact, so that the grid's planes and the
 * spheres that are lifted keep their digits. It is exact if no height doubles or halves (Sterbenz's
 * lemma), and also if all shrink by a multiple of their coarsest last place. */
static double origin_of_heights(const se2p_plan *plan, const se2p_points *sources,
                                const se2p_points *targets)
{
    const double wall = plan->options.wall;
    if (isnan(wall) || wall == 0)
        return 0;
    double highest = fmax(plan->options.ceiling, se2p_extent(plan->ranks, sources, 2).high);
    if (targets)
        highest = fmax(highest, se2p_extent(plan->ranks, targets, 2).high);
    if (highest - wall <= fabs(wall) / 2)
        return wall;
    return wall > 0 ? wall - fmod(wall, nextafter(highest, INFINITY) - highest) : 0;
}

/* True if that has rounded any of them. */
static bool reduce(const se2p_plan *plan, se2p_cell cell, double origin, const se2p_points *points,
                   double *to)
{
    const double scale = 1 / plan->unit, *given = points->x;
    atomic_bool rounded = false;
    SE2P_PARALLEL_FOR(points->count > SE2P_SHORTEST_SHARED ? plan->threads : 1, static)
    for (size_t n = 0; n < points->count; n++) {
        double x[3] = {given[3 * n], given[3 * n + 1], given[3 * n + 2] - origin};
        se2p_wrap_point(&cell, x);
        to[3 * n] = scale * x[0];
        to[3 * n + 1] = scale * x[1];
        to[3 * n + 2] = scale * x[2];
        if (cell.skew != 0 && x[1] != given[3 * n + 1] && !rounded)
            rounded = true;
    }
    return rounded;
}

se2p_status se2p_take_points(se2p_plan *plan, const se2p_points *sources,
                             const se2p_points *targets, double coincidence)
{
    const se2p_options *options = &plan->options;
    se2p_cell cell = plan->cell;
    cell.skew = remainder(options->skew, cell.period[0]);
    cell.middle = cell.skew != 0 ? middle_in_y(plan->ranks, sources, targets, cell.period[1]) : 0;
    const double origin = origin_of_heights(plan, sources, targets);
    se2p_problem *problem = &plan->problem;
    *problem = (se2p_problem){.cell = se2p_scaled_cell(cell, 1 / plan->unit),
                              .wall_count = se2p_options_wall_count(options),
                              .wall = {{(options->wall - origin) / plan->unit, 1},
                                       {(options->ceiling - origin) / plan->unit, -1}},
                              .zero_flux = options->zero_flux,
                              .coincidence = coincidence / plan->unit,
                              .ranks = plan->ranks,
                              .sources = {.count = sources->count, .elsewhere = sources->elsewhere},
                              .targets = {.count = (targets ? targets : sources)->count,
                                          .elsewhere = (targets ? targets : sources)->elsewhere},
                              .mutual = !targets};
    plan->damped = plan->crossed_skewed_edge = false;
    plan->lift_error = 0;
    if (se2p_total(&problem->sources) == 0 || se2p_total(&problem->targets) == 0)
        return SE2P_OK;
    SE2P_TRY(se2p_buffer_reserve(&plan->positions, se2p_point_count(problem), 3 * sizeof(double)));
    SE2P_TRY(se2p_agree(plan->ranks));
    double *x = plan->positions.data, *after_sources = x + 3 * sources->count;
    bool rounded = reduce(plan, cell, origin, sources, x);
    if (targets)
        rounded |= reduce(plan, cell, origin, targets, after_sources);
    plan->crossed_skewed_edge = cell.skew != 0 && se2p_greatest(plan->ranks, rounded) > 0;
    problem->sources.x = x;
    problem->targets.x = targets ? after_sources : x;
    SE2P_TRY(se2p_lift_off_walls(plan));
    return targets && plan->boundary->draw_in
               ? plan->boundary->draw_in(problem, x, after_sources, &plan->excess_height)
               : SE2P_OK;
}
