#include "near/near.h"

#include "near/float_table.h"
#include "support/error.h"

#include <math.h>
#include <string.h>

static void order_radii(const se2p_cells *cells, const se2p_points *points, const se2p_radii *radii,
                        double *ordered)
{
    for (size_t point = 0; point < se2p_leaf_doubles(cells, 1); point++)
        ordered[point] =
            point < cells->count ? se2p_radius(radii, se2p_cell_row(cells, points, point)) : 0;
}

static double *target_radii(const se2p_near *near)
{
    double *radii = near->radii.data;
    return radii && near->targets != &near->sources ? radii + se2p_leaf_doubles(&near->sources, 1)
                                                    : radii;
}

static se2p_status keep_radii(se2p_near *near)
{
    const se2p_problem *problem = near->problem;
    const se2p_kernel *kernel = near->context->kernel;
    const size_t targets = problem->mutual ? 0 : se2p_leaf_doubles(near->targets, 1);
    SE2P_TRY(se2p_buffer_reserve(&near->radii, se2p_leaf_doubles(&near->sources, 1) + targets,
                                 sizeof(double)));
    order_radii(&near->sources, &problem->sources, &kernel->source_radii, near->radii.data);
    if (!problem->mutual)
        order_radii(near->targets, &problem->targets, &kernel->target_radii, target_radii(near));
    return SE2P_OK;
}

se2p_status se2p_near_sort(se2p_near *near, const se2p_context *context,
                           const se2p_problem *problem)
{
    near->context = context;
    near->problem = problem;
    near->stored = false;
    near->pass_count = 1 + problem->wall_count;
    for (int i = 0; i < near->pass_count; i++) {
        near->passes[i].interaction = se2p_make_interaction(context->kernel, i > 0);
        near->passes[i].wall = i > 0 ? &problem->wall[i - 1] : NULL;
    }
    const double z_origin = se2p_typical_height(&problem->sources);
    near->targets = problem->mutual ? &near->sources : &near->separate_targets;
    SE2P_TRY(se2p_cells_build(&near->sources, &problem->sources, context->simd, z_origin,
                              context->threads));
    if (!problem->mutual)
        SE2P_TRY(se2p_cells_build(&near->separate_targets, &problem->targets, context->simd,
                                  z_origin, context->threads));
    if (context->kernel->spheres)
        return keep_radii(near);
    se2p_buffer_release(&near->radii);
    return SE2P_OK;
}

unsigned se2p_near_radial(const se2p_near *near, const se2p_split *split)
{
    unsigned bits = 0;
    for (const se2p_near_pass *pass = near->passes; pass < near->passes + near->pass_count; pass++)
        if (se2p_pass_split(near, pass) == split)
            bits |= pass->interaction.fitted;
    return bits;
}

void se2p_near_tabulate(se2p_near *near)
{
    for (se2p_near_pass *pass = near->passes; pass < near->passes + near->pass_count; pass++)
        se2p_tabulate_floats(near->context, &pass->interaction, &pass->floats);
}

se2p_search se2p_near_search(const se2p_near *near, const se2p_pairs *pairs, double cutoff,
                             double margin)
{
    const se2p_context *context = near->context;
    return (se2p_search){.simd = context->simd,
                         .problem = near->problem,
                         .pairs = pairs,
                         .sources = &near->sources,
                         .targets = near->targets,
                         .reach = cutoff + margin,
                         .float_distance =
                             fmin(pairs ? pairs->floats->inner : cutoff, cutoff) + margin,
                         .float_extent = fmax(SE2P_FLOAT_EXTENT * cutoff - margin, 0)};
}

se2p_pairs se2p_near_pairs(const se2p_near *near, const se2p_near_pass *pass, int part,
                           double cutoff)
{
    const se2p_problem *problem = near->problem;
    const se2p_range *ranges = near->ranges.data;
    const se2p_split *split = se2p_pass_split(near, pass);
    return (se2p_pairs){.interaction = &pass->interaction,
                        .split = split,
                        .floats = &pass->floats,
                        .cell = problem->cell,
                        .wall = pass->wall ? pass->wall->z : 0,
                        .cutoff2 = cutoff * cutoff,
                        .per_range2 = 1 / se2p_square(split->cutoff),
                        .coincidence2 = pass->wall ? 0 : se2p_square(problem->coincidence),
                        .sources = near->sources.x,
                        .targets = near->targets->x,
                        .source_radii = near->radii.data,
                        .target_radii = target_radii(near),
                        .mutual = problem->mutual,
                        .owned_end =
                            se2p_smaller(ranges[part].end * SE2P_FAN, near->targets->leaves)};
}

static void fill_matrices(se2p_near *near, const se2p_call *call)
{
    const se2p_context *context = near->context;
    for (se2p_near_pass *pass = near->passes; pass < near->passes + near->pass_count; pass++) {
        _Atomic double closeness = 0;
        SE2P_PARALLEL_FOR(context->threads, static)
        for (int part = 0; part < context->threads; part++) {
            const se2p_pairs pairs =
                se2p_near_pairs(near, pass, part, se2p_pass_split(near, pass)->cutoff);
            se2p_raise_to(&closeness, se2p_matrix_fill(&pass->matrix, part, context->simd, &pairs,
                                                       call->reporter));
        }
        pass->closeness = closeness;
    }
    se2p_lap(call->times, SE2P_TIME_ELEMENTS);
}

static se2p_status keep_positions(se2p_near *near)
{
    const size_t first = se2p_leaf_doubles(&near->sources, 3);
    const size_t second = near->targets == &near->sources ? 0 : se2p_leaf_doubles(near->targets, 3);
    SE2P_TRY(se2p_buffer_reserve(&near->pattern_positions, first + second, sizeof(double)));
    near->pattern_skew = near->problem->cell.skew;
    double *kept = near->pattern_positions.data;
    memcpy(kept, near->sources.x, first * sizeof(double));
    memcpy(kept + first, near->targets->x, second * sizeof(double));
    return SE2P_OK;
}

/* With `bytes` it counts the pattern of each pass, and without it stores what it counted. */
static se2p_status walk_patterns(se2p_near *near, const se2p_shares *shares, double *bytes)
{
    const se2p_context *context = near->context;
    for (se2p_near_pass *pass = near->passes; pass < near->passes + near->pass_count; pass++) {
        const double cutoff = se2p_pass_split(near, pass)->cutoff;
        const se2p_pairs pairs = se2p_near_pairs(near, pass, 0, cutoff);
        const se2p_search search =
            se2p_near_search(near, &pairs, cutoff, context->parameters.margin);
        SE2P_TRY(bytes ? se2p_matrix_measure(&pass->matrix, &search, shares, bytes)
                       : se2p_matrix_assemble(&pass->matrix, &search, shares));
    }
    return SE2P_OK;
}

static se2p_status store_matrices(se2p_near *near, const se2p_shares *shares, double *spare_bytes,
                                  bool insist, const se2p_call *call)
{
    double bytes = 0;
    SE2P_TRY(walk_patterns(near, shares, &bytes));
    if (bytes > *spare_bytes && insist)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "the stored near matrix needs %.0f MiB of memory, and memory_limit leaves "
                         "%.0f MiB; raise the limit, or leave store_near at auto",
                         bytes / 0x1p20, *spare_bytes / 0x1p20);
    if (bytes > *spare_bytes)
        return SE2P_OK;
    SE2P_TRY(walk_patterns(near, shares, NULL));
    SE2P_TRY(se2p_check_cancelled(call->reporter));
    if (near->context->parameters.margin > 0)
        SE2P_TRY(keep_positions(near));
    se2p_lap(call->times, SE2P_TIME_PATTERN);
    fill_matrices(near, call);
    *spare_bytes -= bytes;
    near->stored = true;
    return SE2P_OK;
}

static void release_matrices(se2p_near *near)
{
    for (int i = 0; i < 1 + SE2P_MAX_WALLS; i++)
        se2p_matrix_release(&near->passes[i].matrix);
}

se2p_status se2p_near_prepare(se2p_near *near, double *spare_bytes, bool insist,
                              const se2p_call *call)
{
    const se2p_context *context = near->context;
    const size_t list_bytes = se2p_search_scratch_bytes(&near->sources);
    se2p_buffer lists = {0};
    SE2P_TRY(se2p_buffer_reserve(&near->ranges, (size_t)context->threads, sizeof(se2p_range)));
    SE2P_TRY(se2p_buffer_reserve(&lists, (size_t)context->threads, list_bytes));
    const se2p_search search =
        se2p_near_search(near, NULL, se2p_split_of(context, false)->cutoff, 0);
    se2p_search_balance(&search, lists.data, context->threads, near->ranges.data);
    se2p_lap(call->times, SE2P_TIME_SORT);
    const se2p_shares shares = {context->threads, near->ranges.data, lists.data, list_bytes,
                                call->reporter};
    const se2p_status status = context->parameters.store_near
                                   ? store_matrices(near, &shares, spare_bytes, insist, call)
                                   : SE2P_OK;
    if (!near->stored)
        release_matrices(near);
    se2p_buffer_release(&lists);
    return status;
}

/* [begin follow] */
/* A point that crosses the cell's edge stays on its old side, so the rows' images hold. */
static bool follow_cells(se2p_cells *cells, const double *before, const se2p_points *points,
                         const se2p_cell *cell, double allowed)
{
    const uint32_t *index = cells->index;
    double *x = cells->x;
    for (size_t point = 0; point < cells->count; point++) {
        const double *now = points->x + 3 * (size_t)index[point];
        double step[3], shortest[3], moved2 = 0;
        for (int axis = 0; axis < 3; axis++)
            shortest[axis] = step[axis] =
                now[axis] - before[se2p_leaf_address(cells, point, 3, axis)];
        se2p_wrap(cell, shortest);
        for (int axis = 0; axis < 3; axis++) {
            x[se2p_leaf_address(cells, point, 3, axis)] = now[axis] + (shortest[axis] - step[axis]);
            moved2 += se2p_square(shortest[axis]);
        }
        if (moved2 > allowed * allowed)
            return false;
    }
    return true;
}
/* [end follow] */

bool se2p_near_follow(se2p_near *near, const se2p_call *call)
{
    const se2p_context *context = near->context;
    const se2p_problem *problem = near->problem;
    const double margin = context->parameters.margin;
    /* A change of skew moves each row of images past the next, and so takes some of the margin. */
    const double rows = floor(1 + (context->split.cutoff + margin) / problem->cell.period[1]);
    const double allowed = (margin - rows * fabs(problem->cell.skew - near->pattern_skew)) / 2;
    if (!near->stored || allowed <= 0)
        return false;
    const double *before = near->pattern_positions.data;
    if (!follow_cells(&near->sources, before, &problem->sources, &problem->cell, allowed))
        return false;
    if (!problem->mutual &&
        !follow_cells(&near->separate_targets, before + se2p_leaf_doubles(&near->sources, 3),
                      &problem->targets, &problem->cell, allowed))
        return false;
    se2p_lap(call->times, SE2P_TIME_SORT);
    fill_matrices(near, call);
    return true;
}

void se2p_near_release(se2p_near *near)
{
    se2p_cells_release(&near->sources);
    se2p_cells_release(&near->separate_targets);
    release_matrices(near);
    se2p_buffer_release(&near->radii);
    se2p_buffer_release(&near->ranges);
    se2p_buffer_release(&near->pattern_positions);
}
