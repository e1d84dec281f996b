#include "near/cells.h"

#include "near/bisection.h"
#include "support/call.h"
#include "support/error.h"
#include "support/threads.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>

enum { SMALLEST_PARALLEL = 4096, HEIGHT_SAMPLES = 31, LOOKAHEAD = 32 };

/* Farther than any point that is allowed, and near enough that its square is finite. */
static const double OUT_OF_REACH = 1e100;

static inline float lower(float a, float b)
{
    return a < b ? a : b;
}

static inline float higher(float a, float b)
{
    return a > b ? a : b;
}

static void set_box(se2p_boxes *level, size_t cell, const se2p_probe *box)
{
    for (int axis = 0; axis < 3; axis++) {
        level[cell / SE2P_FAN].low[axis][cell % SE2P_FAN] = box->low[axis];
        level[cell / SE2P_FAN].high[axis][cell % SE2P_FAN] = box->high[axis];
    }
}

static const se2p_probe EMPTY_BOX = {
    {INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, 0};

se2p_probe se2p_siblings_box(const se2p_boxes *boxes)
{
    se2p_probe box = EMPTY_BOX;
    for (int axis = 0; axis < 3; axis++)
        for (int i = 0; i < SE2P_FAN; i++) {
            box.low[axis] = lower(box.low[axis], boxes->low[axis][i]);
            box.high[axis] = higher(box.high[axis], boxes->high[axis][i]);
        }
    return box;
}

static void fill_leaf(se2p_cells *cells, const se2p_points *points, size_t leaf)
{
    const uint32_t *index = cells->index + leaf * cells->width;
    const size_t width = cells->width, present = se2p_smaller(width, cells->count - leaf * width);
    double *x = cells->x + leaf * 3 * width;
    se2p_probe box = EMPTY_BOX;
    for (size_t i = LOOKAHEAD; i < LOOKAHEAD + width && leaf * width + i < cells->count; i++)
        se2p_prefetch_point(points->x, index[i]);
    for (int axis = 0; axis < 3; axis++, x += width) {
        for (size_t lane = 0; lane < present; lane++) {
            x[lane] = points->x[3 * (size_t)index[lane] + axis];
            const float rounded = (float)(x[lane] - (axis == 2 ? cells->z_origin : 0));
            box.low[axis] = lower(box.low[axis], rounded);
            box.high[axis] = higher(box.high[axis], rounded);
        }
        for (size_t lane = present; lane < width; lane++)
            x[lane] = OUT_OF_REACH;
    }
    set_box(cells->boxes, leaf, &box);
}

static void fill_upper_levels(se2p_cells *cells)
{
    for (int level = 0; level < cells->levels; level++) {
        se2p_boxes *boxes = cells->boxes + cells->level_start[level];
        for (size_t cell = 0; level > 0 && cell < cells->level_cells[level]; cell++) {
            const se2p_probe box = se2p_siblings_box(se2p_level_boxes(cells, level - 1) + cell);
            set_box(boxes, cell, &box);
        }
        for (size_t cell = cells->level_cells[level]; cell % SE2P_FAN != 0; cell++)
            set_box(boxes, cell, &EMPTY_BOX);
    }
}

static void lay_out(se2p_cells *cells, size_t blocks, se2p_arena *arena)
{
    cells->boxes = se2p_arena_take(arena, blocks, sizeof *cells->boxes);
    cells->index = se2p_arena_take(arena, cells->count, sizeof *cells->index);
    cells->x = se2p_arena_take(arena, se2p_leaf_doubles(cells, 3), sizeof *cells->x);
}

/* A rank's cells are built again with its ghosts, and memory that is not touched costs nothing. */
static se2p_status reserve(se2p_cells *cells, bool ghosts_follow)
{
    size_t total = 0, level_cells = cells->leaves;
    cells->levels = 0;
    do {
        cells->level_cells[cells->levels] = level_cells;
        cells->level_start[cells->levels++] = total;
        level_cells = (level_cells + SE2P_FAN - 1) / SE2P_FAN;
        total += level_cells;
    } while (level_cells > 1);
    se2p_arena arena = {0};
    lay_out(cells, total, &arena);
    SE2P_TRY(
        se2p_buffer_reserve(&cells->storage, arena.used + (ghosts_follow ? arena.used / 4 : 0), 1));
    lay_out(cells, total, &(se2p_arena){cells->storage.data, arena.used, 0});
    return SE2P_OK;
}

se2p_status se2p_cells_build(se2p_cells *cells, const se2p_points *points, const se2p_simd *simd,
                             double z_origin, int threads)
{
    cells->count = points->count;
    cells->width = (size_t)simd->lanes;
    cells->leaves = (points->count + cells->width - 1) / cells->width;
    cells->z_origin = z_origin;
    SE2P_TRY(reserve(cells, points->elsewhere > 0));
    uint32_t *index = cells->index;
    for (size_t i = 0; i < points->count; i++)
        index[i] = (uint32_t)i;
    if (!points->part_starts)
        SE2P_TRY(se2p_order_points(points->x, index, points->count, simd, threads));
    SE2P_PARALLEL_FOR(points->count > SMALLEST_PARALLEL ? threads : 1, static)
    for (size_t leaf = 0; leaf < cells->leaves; leaf++)
        fill_leaf(cells, points, leaf);
    fill_upper_levels(cells);
    return SE2P_OK;
}

double se2p_typical_height(const se2p_points *points)
{
    double z[HEIGHT_SAMPLES];
    for (size_t i = 0; i < HEIGHT_SAMPLES; i++)
        z[i] = points->x[3 * (i * points->count / HEIGHT_SAMPLES) + 2];
    gsl_sort(z, 1, HEIGHT_SAMPLES);
    return z[HEIGHT_SAMPLES / 2];
}

void se2p_cells_release(se2p_cells *cells)
{
    se2p_buffer_release(&cells->storage);
}
