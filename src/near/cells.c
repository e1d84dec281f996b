#include "near/cells.h"

#include "support/call.h"
#include "support/error.h"
#include "support/threads.h"

#include <float.h>
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

enum { FEW = 32, SMALLEST_TASK = 4096, HEIGHT_SAMPLES = 31, LOOKAHEAD = 32 };

/* Farther than any point that is allowed, and near enough that its square is finite. */
static const double OUT_OF_REACH = 1e100;

typedef struct {
    _Alignas(16) float x[3];
    uint32_t index;
} record;

static inline float lower(float a, float b)
{
    return a < b ? a : b;
}

static inline float higher(float a, float b)
{
    return a > b ? a : b;
}

/* Judged on a sample, which is enough to keep cells roughly cubic. */
static int longest_axis(const record *records, size_t count)
{
    float low[4] = {FLT_MAX, FLT_MAX, FLT_MAX}, high[4] = {-FLT_MAX, -FLT_MAX, -FLT_MAX};
    const size_t step = (count / 32) | 1;
    for (size_t i = 0; i < count; i += step) {
        float x[4]; /* all four, as one vector; the last is no coordinate */
        memcpy(x, &records[i], sizeof x);
#pragma omp simd
        for (int axis = 0; axis < 4; axis++) {
            low[axis] = lower(low[axis], x[axis]);
            high[axis] = higher(high[axis], x[axis]);
        }
    }
    const int axis = high[1] - low[1] > high[0] - low[0];
    return high[2] - low[2] > high[axis] - low[axis] ? 2 : axis;
}

/* Moves the records below the pivot to the front, without a branch; returns their number. */
static size_t partition(record *records, record *spare, size_t count, int axis, float pivot)
{
    size_t front = 0;
    for (size_t i = 0; i < count; i++) {
        spare[front] = spare[count - 1 - (i - front)] = records[i];
        front += records[i].x[axis] < pivot;
    }
    memcpy(records, spare, count * sizeof *records);
    return front;
}

/* Sorts a few records by counting, for each, those that come before it. */
static void sort_few(record *records, size_t count, int axis)
{
    typedef int32_t quad __attribute__((vector_size(16)));
    record unsorted[FEW];
    union {
        int32_t key[FEW];
        quad quads[FEW / 4];
    } keys = {{0}}, ranks;
    /* Integers in the floats' order, whose last bits break ties. */
    for (size_t i = 0; i < count; i++) {
        int32_t bits = 0;
        memcpy(&bits, &records[i].x[axis], sizeof bits);
        keys.key[i] = ((bits < 0 ? bits ^ INT32_MAX : bits) & -FEW) | (int32_t)i;
        unsorted[i] = records[i];
    }
    for (size_t q = 0; 4 * q < count; q += 2) {
        quad first = {0}, second = {0};
        for (size_t i = 0; i < count; i++) {
            first -= keys.key[i] < keys.quads[q];
            second -= keys.key[i] < keys.quads[q + 1];
        }
        ranks.quads[q] = first;
        ranks.quads[q + 1] = second;
    }
    for (size_t i = 0; i < count; i++)
        records[ranks.key[i]] = unsorted[i];
}

/* From keys drawn at random, so that no order of the input is slow: the median of three, or among
 * many records a key just past the wanted share, so that little is left to search. */
static float draw_pivot(const record *records, size_t count, size_t wanted, int axis,
                        uint32_t *state)
{
    const size_t draws = count < 8 * (size_t)FEW ? 3 : FEW;
    record drawn[FEW];
    for (size_t i = 0; i < draws; i++) {
        *state = *state * 1664525U + 1013904223U;
        drawn[i] = records[(uint64_t)*state * count >> 32];
    }
    if (draws == 3) {
        const float a = drawn[0].x[axis], b = drawn[1].x[axis], c = drawn[2].x[axis];
        return higher(lower(a, b), lower(higher(a, b), c));
    }
    sort_few(drawn, FEW, axis);
    const size_t place = wanted * FEW / count;
    return drawn[2 * wanted < count ? place + 2 : place - 2].x[axis];
}

/* Brings the `wanted` lowest records along the axis to the front. */
static void select_lowest(record *records, record *spare, size_t count, size_t wanted, int axis)
{
    uint32_t state = (uint32_t)count;
    while (wanted > 0 && wanted < count) {
        if (count <= FEW) {
            sort_few(records, count, axis);
            return;
        }
        const float pivot = draw_pivot(records, count, wanted, axis, &state);
        size_t front = partition(records, spare, count, axis, pivot);
        if (front == 0) { /* the pivot is the lowest key: take all that equal it */
            front = partition(records, spare, count, axis, nextafterf(pivot, INFINITY));
            if (front >= wanted)
                return;
        }
        if (front > wanted) {
            count = front;
        } else {
            records += front;
            count -= front;
            wanted -= front;
        }
    }
}

/* [begin cells] */
/* The lower part is a power of two, so that every aligned run of leaves is one box of space. */
static void bisect(record *records, record *spare, size_t count, size_t width)
{
    while (count > width) {
        size_t half = width;
        while (2 * half < count)
            half *= 2;
        select_lowest(records, spare, count, half, longest_axis(records, count));
        if (half >= SMALLEST_TASK) {
#pragma omp task
            bisect(records, spare, half, width);
        } else {
            bisect(records, spare, half, width);
        }
        records += half;
        spare += half;
        count -= half;
    }
}
/* [end cells] */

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

se2p_probe se2p_cell_box(const se2p_cells *cells, int level, size_t cell)
{
    const se2p_boxes *boxes = se2p_level_boxes(cells, level) + cell / SE2P_FAN;
    se2p_probe box = {{0}, {0}, 0};
    for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = boxes->low[axis][cell % SE2P_FAN];
        box.high[axis] = boxes->high[axis][cell % SE2P_FAN];
    }
    return box;
}

se2p_status se2p_order_points(const double *x, uint32_t *rows, size_t count, int width, int threads)
{
    if (count <= (size_t)width)
        return SE2P_OK;
    se2p_buffer scratch = {0};
    SE2P_TRY(se2p_buffer_reserve(&scratch, count, 2 * sizeof(record)));
    record *records = scratch.data;
    /* From one of the points, so that single precision can tell those of a tiny cluster apart. */
    const double *origin = x + 3 * (size_t)rows[count / 2];
    SE2P_PARALLEL(count > SMALLEST_TASK ? threads : 1)
    {
#pragma omp for
        for (size_t i = 0; i < count; i++) {
            const double *at = x + 3 * (size_t)rows[i];
            records[i] = (record){{(float)(at[0] - origin[0]), (float)(at[1] - origin[1]),
                                   (float)(at[2] - origin[2])},
                                  rows[i]};
        }
#pragma omp single
        bisect(records, records + count, count, (size_t)width);
#pragma omp for
        for (size_t i = 0; i < count; i++)
            rows[i] = records[i].index;
    }
    se2p_buffer_release(&scratch);
    return SE2P_OK;
}

static void fill_leaf(se2p_cells *cells, const se2p_points *points, size_t leaf)
{
    const uint32_t *index = cells->index + leaf * cells->width;
    const size_t width = cells->width, present = se2p_smaller(width, cells->count - leaf * width);
    double *x = cells->x + leaf * 3 * width;
    se2p_probe box = EMPTY_BOX;
    for (size_t i = LOOKAHEAD; i < LOOKAHEAD + width && leaf * width + i < cells->count; i++)
        __builtin_prefetch(points->x + 3 * (size_t)index[i]);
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

static se2p_status reserve(se2p_cells *cells)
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
    SE2P_TRY(se2p_buffer_reserve(&cells->storage, arena.used, 1));
    lay_out(cells, total, &(se2p_arena){cells->storage.data, arena.used, 0});
    return SE2P_OK;
}

se2p_status se2p_cells_build(se2p_cells *cells, const se2p_points *points, int width,
                             double z_origin, int threads)
{
    cells->count = points->count;
    cells->width = (size_t)width;
    cells->leaves = (points->count + cells->width - 1) / cells->width;
    cells->z_origin = z_origin;
    SE2P_TRY(reserve(cells));
    uint32_t *index = cells->index;
    for (size_t i = 0; i < points->count; i++)
        index[i] = (uint32_t)i;
    if (!points->part_starts)
        SE2P_TRY(se2p_order_points(points->x, index, points->count, width, threads));
    SE2P_PARALLEL_FOR(points->count > SMALLEST_TASK ? threads : 1, static)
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
