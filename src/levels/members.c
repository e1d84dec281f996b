#include "levels/members.h"

#include "near/bisection.h"
#include "support/error.h"
#include "support/threads.h"

#include <string.h>

enum { SOURCES, TARGETS, LEAF = SE2P_MAX_LANES, LOOKAHEAD = 32 };

static const se2p_points *points_of(const se2p_problem *problem, int side)
{
    return side == SOURCES ? &problem->sources : &problem->targets;
}

static size_t inner_count(const se2p_patches *patches, size_t index)
{
    size_t count = 0;
    for (size_t i = index + 1; i < se2p_patch_at(patches, index)->after;
         i = se2p_patch_at(patches, i)->after)
        count++;
    return count;
}

typedef struct {
    const se2p_patches *patches;
    const se2p_cell *cell;
    const double *x;
    int side, threads;
    bool into_leaves;
    uint32_t *rows, *spare, *part; /* part: 0 for a patch's own points, or which inner patch */
    size_t *starts;                /* of the parts */
} sorter;

/* A point goes to the first inner patch whose box holds it. */
static void label_points(const sorter *with, size_t index, se2p_span span)
{
    const size_t after = se2p_patch_at(with->patches, index)->after;
    SE2P_PARALLEL_FOR(with->threads, static)
    for (size_t n = span.begin; n < span.end; n++) {
        with->part[n] = 0;
        uint32_t part = 1;
        for (size_t i = index + 1; i < after && !with->part[n];
             i = se2p_patch_at(with->patches, i)->after, part++) {
            double offset[3];
            if (se2p_box_holds(&se2p_patch_at(with->patches, i)->box, with->cell,
                               with->x + 3 * (size_t)with->rows[n], offset))
                with->part[n] = part;
        }
    }
}

/* Sizes become whole leaves by handing a few points back to the patch itself. Only the last part
 * that has any points may end within a leaf. */
static void round_to_leaves(size_t *sizes, size_t parts)
{
    for (size_t part = 1; part < parts; part++) {
        sizes[0] += sizes[part] % LEAF;
        sizes[part] -= sizes[part] % LEAF;
    }
    size_t last = parts - 1;
    while (last > 0 && sizes[last] == 0)
        last--;
    const size_t missing = last > 0 ? (LEAF - sizes[0] % LEAF) % LEAF : 0;
    sizes[0] += missing;
    sizes[last] -= missing;
}

/* Sets the spans of the patches inside this one, and gives that of its own points. */
static se2p_span divide(const sorter *with, size_t index)
{
    const se2p_span span = se2p_patch_at(with->patches, index)->points[with->side];
    const size_t parts = 1 + inner_count(with->patches, index);
    if (parts == 1)
        return span;
    size_t *next = with->starts, *sizes = next + parts;
    label_points(with, index, span);
    memset(sizes, 0, parts * sizeof *sizes);
    for (size_t n = span.begin; n < span.end; n++)
        sizes[with->part[n]]++;
    if (with->into_leaves)
        round_to_leaves(sizes, parts);
    const se2p_span own = {span.begin, span.begin + sizes[0]};
    next[0] = span.begin;
    for (size_t part = 1, i = index + 1; part < parts;
         part++, i = se2p_patch_at(with->patches, i)->after) {
        next[part] = next[part - 1] + sizes[part - 1];
        se2p_patch_at(with->patches, i)->points[with->side] =
            (se2p_span){next[part], next[part] + sizes[part]};
    }
    for (size_t n = span.begin; n < span.end; n++) {
        const uint32_t part = sizes[with->part[n]] > 0 ? with->part[n] : 0;
        sizes[part]--;
        with->spare[next[part]++] = with->rows[n];
    }
    memcpy(with->rows + span.begin, with->spare + span.begin,
           (span.end - span.begin) * sizeof *with->rows);
    return own;
}

static se2p_status order_side(sorter *with, size_t count, const se2p_simd *simd)
{
    for (size_t n = 0; n < count; n++)
        with->rows[n] = (uint32_t)n;
    se2p_patch_at(with->patches, 0)->points[with->side] = (se2p_span){0, count};
    for (size_t i = 0; i < with->patches->count; i++) {
        const se2p_span own = divide(with, i);
        if (with->into_leaves)
            SE2P_TRY(se2p_order_points(with->x, with->rows + own.begin, own.end - own.begin, simd,
                                       with->threads));
    }
    return SE2P_OK;
}

se2p_status se2p_members_assign(se2p_members *members, const se2p_patches *patches,
                                const se2p_problem *whole, const se2p_simd *simd, int threads)
{
    for (int side = SOURCES; side <= (whole->mutual ? SOURCES : TARGETS); side++) {
        const se2p_points *points = points_of(whole, side);
        SE2P_TRY(se2p_buffer_reserve(&members->rows[side], points->count, sizeof(uint32_t)));
        se2p_buffer scratch = {0};
        SE2P_TRY(
            se2p_buffer_reserve(&scratch, 2 * patches->count + points->count, sizeof(uint64_t)));
        sorter with = {.patches = patches,
                       .cell = &whole->cell,
                       .x = points->x,
                       .side = side,
                       .threads = threads,
                       .into_leaves = !whole->ranks,
                       .rows = members->rows[side].data,
                       .starts = scratch.data};
        with.spare = (uint32_t *)(with.starts + 2 * patches->count);
        with.part = with.spare + points->count;
        const se2p_status status = order_side(&with, points->count, simd);
        se2p_buffer_release(&scratch);
        SE2P_TRY(status);
    }
    SE2P_TRY(se2p_agree(whole->ranks));
    for (se2p_patch *patch = se2p_patch_at(patches, 0);
         patch < se2p_patch_at(patches, patches->count); patch++) {
        if (whole->mutual)
            patch->points[TARGETS] = patch->points[SOURCES];
        for (int side = SOURCES; side <= TARGETS; side++)
            patch->elsewhere[side] =
                se2p_elsewhere(whole->ranks, patch->points[side].end - patch->points[side].begin);
    }
    return SE2P_OK;
}

/* [begin patch-cell] */
/* Gives one periodic axis of the points a period of their extent plus the gap, and returns it; or
 * 0, if that is no shorter than the period that they have. The shift is exact, so that close pairs
 * keep their digits: it is 0 unless all points lie within a factor of two of it, or across the
 * edge. */
static double enclose(double *x, const se2p_problem *problem, int axis, double centre, double gap)
{
    const se2p_cell *cell = &problem->cell;
    const size_t count = se2p_point_count(problem);
    /* So that the centre's images are exact too. */
    const double period = cell->period[axis], grain = ldexp(1, ilogb(period) - 52);
    centre = grain * round(centre / grain);
    const double side = copysign(1, centre - (axis == 1 ? cell->middle : 0));
    const double image = centre - side * period;
    double low = INFINITY, high = -INFINITY;
    bool crosses = false;
    for (const double *at = x + axis; at < x + 3 * count; at += 3) {
        const bool beyond = fabs(*at - centre) > period / 2;
        const double offset = *at - (beyond ? image : centre);
        crosses |= beyond;
        low = offset < low ? offset : low;
        high = offset > high ? offset : high;
    }
    const se2p_interval span = se2p_joint_span(problem->ranks, (se2p_interval){low, high});
    const double own_period = span.high - span.low + gap;
    if (own_period >= period)
        return 0;
    if (se2p_greatest(problem->ranks, crosses) == 0 &&
        fabs(centre) < 2 * fmax(-span.low, span.high))
        return own_period;
    for (double *at = x; at < x + 3 * count; at += 3) {
        const bool beyond = fabs(at[axis] - centre) > period / 2;
        at[axis] -= beyond ? image : centre;
        if (beyond && axis == 1 && cell->skew != 0)
            at[0] = se2p_wrap_along(at[0] + side * cell->skew, cell->period[0]);
    }
    return own_period;
}
/* [end patch-cell] */

static void drop_distant_walls(se2p_problem *problem, se2p_interval heights, double gap)
{
    int kept = 0;
    for (int i = 0; i < problem->wall_count; i++)
        if (2 * se2p_wall_distances(&problem->wall[i], heights).low < gap)
            problem->wall[kept++] = problem->wall[i];
    problem->wall_count = kept;
}

/* y comes first: a patch that reaches round a skewed cell in y keeps the whole cell. */
static void move_to_own_cell(se2p_problem *problem, double *x, const se2p_box *box, double gap)
{
    const size_t count = se2p_point_count(problem);
    se2p_cell *cell = &problem->cell;
    double centre[3] = {box->centre[0], box->centre[1], box->centre[2]};
    se2p_wrap_point(cell, centre);
    const double in_y = enclose(x, problem, 1, centre[1], gap);
    if (in_y > 0)
        *cell = (se2p_cell){cell->axes, {cell->period[0], in_y, cell->period[2]}, 0, 0};
    const double in_x = cell->skew == 0 ? enclose(x, problem, 0, centre[0], gap) : 0;
    if (in_x > 0)
        cell->period[0] = in_x;
    /* z needs no period, since its transforms leave the gap. */
    if (cell->axes == 3 && enclose(x, problem, 2, centre[2], gap) > 0) {
        cell->period[2] = 0;
        cell->axes = 2;
    }
    for (size_t n = 0; n < count; n++)
        se2p_wrap_point(cell, x + 3 * n);
    drop_distant_walls(problem,
                       se2p_extent(problem->ranks, &(se2p_points){.count = count, .x = x}, 2), gap);
    problem->excess_height = NULL;
}

se2p_status se2p_patch_problem(const se2p_members *members, const se2p_patches *patches,
                               size_t index, const se2p_problem *whole, double gap,
                               se2p_buffer *storage, se2p_problem *problem)
{
    const se2p_patch *patch = se2p_patch_at(patches, index);
    *problem = *whole;
    problem->patch_count = inner_count(patches, index);
    problem->sources.count = patch->points[SOURCES].end - patch->points[SOURCES].begin;
    problem->targets.count = patch->points[TARGETS].end - patch->points[TARGETS].begin;
    const size_t coordinates = 3 * se2p_point_count(problem);
    SE2P_TRY(
        se2p_buffer_reserve(storage, coordinates + 2 * (problem->patch_count + 2), sizeof(double)));
    SE2P_TRY(se2p_agree(whole->ranks));
    double *x = storage->data;
    size_t *starts = (size_t *)(x + coordinates);
    for (int side = SOURCES; side <= (whole->mutual ? SOURCES : TARGETS); side++) {
        se2p_points *points = side == SOURCES ? &problem->sources : &problem->targets;
        *points = (se2p_points){points->count,
                                x,
                                (uint32_t *)members->rows[side].data + patch->points[side].begin,
                                starts,
                                patch->elsewhere[side],
                                0};
        *starts++ = 0;
        for (size_t n = 0; n < points->count; n++, x += 3) {
            const double *given = points_of(whole, side)->x;
            se2p_prefetch_point(given, points->row[se2p_smaller(n + LOOKAHEAD, points->count - 1)]);
            memcpy(x, given + 3 * (size_t)points->row[n], 3 * sizeof *x);
        }
        for (size_t i = index + 1; i < patch->after; i = se2p_patch_at(patches, i)->after)
            *starts++ = se2p_patch_at(patches, i)->points[side].begin - patch->points[side].begin;
        *starts++ = points->count;
    }
    if (whole->mutual)
        problem->targets = problem->sources;
    if (index > 0)
        move_to_own_cell(problem, storage->data, &patch->box, gap);
    return SE2P_OK;
}
