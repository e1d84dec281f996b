#include "near/search.h"

#include "near/rows.h"

#include <math.h>
#include <string.h>

enum { ALL_SIBLINGS = (1 << SE2P_FAN) - 1, BALANCE_SAMPLES = 512 };

typedef struct {
    se2p_candidate *for_block;
    uint32_t *cells;
} lists;

/* One periodic image of a block of targets. */
typedef struct {
    int16_t image[3];
    double shift[3];
    double slack[3]; /* what single precision can lose */
    float reach2;
} block_image;

size_t se2p_search_scratch_bytes(const se2p_cells *sources)
{
    const size_t per_block = sizeof(se2p_candidate) + SE2P_FAN * sizeof(uint32_t);
    return se2p_round_up((se2p_block_count(sources) + 2) * per_block, 64);
}

static lists carve_lists(const se2p_cells *sources, void *scratch)
{
    const size_t room = se2p_block_count(sources) + 2;
    se2p_candidate *candidates = scratch;
    return (lists){candidates, (uint32_t *)(candidates + room)};
}

/* Cells of targets as the sources see them. Mirroring the targets gives the same distances as
 * mirroring the sources. */
static se2p_boxes as_seen(const se2p_search *search, const se2p_boxes *boxes)
{
    se2p_boxes seen = *boxes;
    const double twice = 2 * (search->pairs->wall - search->targets->z_origin);
    for (int i = 0; i < SE2P_FAN && search->pairs->interaction->mirrored; i++) {
        seen.low[2][i] = (float)(twice - boxes->high[2][i]);
        seen.high[2][i] = (float)(twice - boxes->low[2][i]);
    }
    return seen;
}

static void shift_boxes(const se2p_boxes *restrict boxes, const block_image *image,
                        se2p_boxes *restrict shifted)
{
    for (int axis = 0; axis < 3; axis++) {
        const double down = image->shift[axis] - image->slack[axis],
                     up = image->shift[axis] + image->slack[axis];
#pragma omp simd
        for (int i = 0; i < SE2P_FAN; i++) {
            shifted->low[axis][i] = (float)(boxes->low[axis][i] + down);
            shifted->high[axis][i] = (float)(boxes->high[axis][i] + up);
        }
    }
}

/* A run of leaves. */
typedef struct {
    size_t begin, end;
} leaf_run;

/* The leaves of sources that some targets do not meet. */
typedef struct {
    leaf_run in_patch, on_other_rank;
} left_out;

static leaf_run leaves_of_parts(const se2p_search *search, size_t begin, size_t end)
{
    const size_t width = search->sources->width, *starts = search->problem->sources.part_starts;
    return (leaf_run){(starts[begin] + width - 1) / width, (starts[end] + width - 1) / width};
}

/* For the leaves [first, last] of targets. Ghosts of part g meet only the own parts from g on. */
static left_out left_to_others(const se2p_search *search, size_t first, size_t last)
{
    const se2p_problem *problem = search->problem;
    const size_t own = 1 + problem->patch_count, ghosts = problem->has_ghosts ? own : 0;
    const size_t width = search->targets->width;
    const size_t part = se2p_part_of(&problem->targets, ghosts + own, first * width);
    left_out without = {{0, 0}, {0, 0}};
    if (ghosts + own == 1 || last * width >= problem->targets.part_starts[part + 1])
        return without;
    if (part > ghosts && !search->into_patches)
        without.in_patch = leaves_of_parts(search, part, part + 1);
    if (ghosts > 0)
        without.on_other_rank = part < ghosts ? leaves_of_parts(search, 0, ghosts + part)
                                              : leaves_of_parts(search, part - ghosts + 1, ghosts);
    return without;
}

/* Removes from a list the cells of this level that lie wholly in the run. */
static size_t drop_run(uint32_t *cells, size_t count, int level, leaf_run run)
{
    size_t kept = 0;
    if (run.begin == run.end)
        return count;
    for (size_t i = 0; i < count; i++) {
        const size_t cell = cells[kept] = cells[i];
        kept += cell << 3 * level < run.begin || (cell + 1) << 3 * level > run.end;
    }
    return kept;
}

static size_t drop_cells(uint32_t *cells, size_t count, int level, left_out without)
{
    return drop_run(cells, drop_run(cells, count, level, without.in_patch), level,
                    without.on_other_rank);
}

/* The blocks of sources that the probe reaches, into found->for_block. */
static size_t descend(const se2p_search *search, const se2p_probe *probe, left_out without,
                      const lists *found)
{
    size_t count = 1;
    found->for_block[0] = (se2p_candidate){0, ALL_SIBLINGS};
    for (int level = search->sources->levels - 1; level > 0 && count > 0; level--) {
        count = search->simd->list(se2p_level_boxes(search->sources, level), found->for_block,
                                   count, probe, found->cells);
        count = drop_cells(found->cells, count, level, without);
        for (size_t i = 0; i < count; i++)
            found->for_block[i] = (se2p_candidate){found->cells[i], ALL_SIBLINGS};
    }
    return count;
}

typedef struct {
    se2p_row_walk walk;
    se2p_range range;
    size_t block;
    lists found;
} block_search;

/* All at once, the misses overlap; in the loops over a row they would come one by one. */
static void prefetch_blocks(se2p_prefetching *ahead, const se2p_candidate *candidates, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t block = candidates[i].block;
        uint32_t *recent = &ahead->recent[block % SE2P_RECENT_BLOCKS];
        if (*recent == block)
            continue;
        *recent = block;
        for (int j = 0; j < SE2P_PREFETCHED_ARRAYS; j++)
            for (size_t at = 0; at < ahead->array[j].per_block; at += SE2P_BLOCK)
                __builtin_prefetch(ahead->array[j].data + block * ahead->array[j].per_block + at, 0,
                                   2);
    }
}

static void search_image(const block_search *job, const se2p_boxes *seen, const block_image *image)
{
    const se2p_search *search = job->walk.search;
    const se2p_cells *targets = search->targets;
    const se2p_boxes *leaf_boxes = se2p_level_boxes(search->sources, 0);
    se2p_boxes shifted;
    shift_boxes(seen, image, &shifted);
    se2p_probe probe = se2p_siblings_box(&shifted);
    probe.reach2 = image->reach2;
    se2p_candidate *candidates = job->found.for_block, *own = NULL;
    const size_t last_leaf = se2p_smaller((job->block + 1) * SE2P_FAN, targets->leaves);
    size_t count = descend(
        search, &probe, left_to_others(search, job->block * SE2P_FAN, last_leaf - 1), &job->found);
    if (search->problem->mutual) { /* earlier blocks of the range have met this one */
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const se2p_candidate candidate = candidates[i];
            candidates[kept] = candidate;
            own = candidate.block == job->block ? &candidates[kept] : own;
            kept += candidate.block < job->range.begin || candidate.block >= job->block;
        }
        count = kept;
    }
    if (search->ahead)
        prefetch_blocks(search->ahead, candidates, count);
    for (size_t leaf = job->block * SE2P_FAN; count > 0 && leaf < last_leaf; leaf++) {
        if (own)
            own->bits = ALL_SIBLINGS & (uint32_t)ALL_SIBLINGS << leaf % SE2P_FAN;
        se2p_probe leaf_probe = se2p_sibling_box(&shifted, leaf % SE2P_FAN);
        leaf_probe.reach2 = image->reach2;
        const size_t listed =
            search->simd->list(leaf_boxes, candidates, count, &leaf_probe, job->found.cells);
        se2p_visit_rows(
            &job->walk, leaf, image->image, &leaf_probe, job->found.cells,
            drop_cells(job->found.cells, listed, 0, left_to_others(search, leaf, leaf)));
    }
}

static float largest_coordinate(const se2p_probe *box, int axis)
{
    return box->high[axis] > -box->low[axis] ? box->high[axis] : -box->low[axis];
}

typedef struct {
    int first, last;
} image_range;

/* The images along an axis whose shift, with `offset` added, lies in the interval. */
static image_range images_within(const se2p_cell *cell, int axis, se2p_interval shifts,
                                 double offset)
{
    if (axis >= cell->axes)
        return (image_range){0, 0};
    return (image_range){(int)ceil((shifts.low - offset) / cell->period[axis]),
                         (int)floor((shifts.high - offset) / cell->period[axis])};
}

void se2p_search_block(const se2p_search *search, se2p_range range, size_t block, void *scratch,
                       se2p_row_visitor *visit, void *context)
{
    if (!se2p_range_takes(range, block))
        return;
    const se2p_cell *cell = &search->problem->cell;
    const block_search job = {
        {search, visit, context}, range, block, carve_lists(search->sources, scratch)};
    const se2p_boxes *leaves = se2p_level_boxes(search->targets, 0) + block;
    const se2p_boxes seen = as_seen(search, leaves);
    const se2p_probe own = se2p_siblings_box(leaves), box = se2p_siblings_box(&seen);
    const se2p_probe all =
        se2p_siblings_box(se2p_level_boxes(search->sources, search->sources->levels - 1));

    /* A few roundings of a float, in the reach and in each coordinate. */
    const double reach = search->reach * (1 + 0x1p-20);
    block_image image = {.reach2 = (float)(reach * reach)};
    se2p_interval shifts[3]; /* that bring the block within reach of any source */
    for (int axis = 0; axis < 3; axis++) {
        image.slack[axis] =
            0x1p-21 *
            (fmaxf(largest_coordinate(&own, axis), largest_coordinate(&box, axis)) + reach);
        const double widest = reach + image.slack[axis];
        shifts[axis] = (se2p_interval){all.low[axis] - widest - box.high[axis],
                                       all.high[axis] + widest - box.low[axis]};
    }
    const image_range in_y = images_within(cell, 1, shifts[1], 0);
    const image_range in_z = images_within(cell, 2, shifts[2], 0);
    for (int j = in_y.first; j <= in_y.last; j++) {
        const image_range in_x = images_within(cell, 0, shifts[0], j * cell->skew);
        for (int i = in_x.first; i <= in_x.last; i++)
            for (int k = in_z.first; k <= in_z.last; k++) {
                memcpy(image.image, (int16_t[]){(int16_t)i, (int16_t)j, (int16_t)k},
                       sizeof image.image);
                for (int axis = 0; axis < 3; axis++)
                    image.shift[axis] = se2p_lattice_shift(cell, image.image, axis);
                search_image(&job, &seen, &image);
            }
    }
}

/* The leaves near one leaf of the block, images aside, plus the cost of an empty row. */
static double block_weight(const se2p_search *search, size_t block, const lists *found)
{
    se2p_probe probe = se2p_cell_box(search->targets, 0, block * SE2P_FAN);
    probe.reach2 = (float)(search->reach * search->reach);
    const size_t count =
        descend(search, &probe, left_to_others(search, block * SE2P_FAN, block * SE2P_FAN), found);
    return 8 + (double)search->simd->list(se2p_level_boxes(search->sources, 0), found->for_block,
                                          count, &probe, found->cells);
}

void se2p_search_balance(const se2p_search *search, void *scratch, int count, se2p_range *ranges)
{
    const size_t blocks = se2p_block_count(search->targets);
    if (se2p_block_turns(count) == count) {
        for (int part = 0; part < count; part++)
            ranges[part] = (se2p_range){0, blocks, (size_t)part, (size_t)count};
        return;
    }
    const size_t samples = se2p_smaller(blocks, BALANCE_SAMPLES);
    const lists found = carve_lists(search->sources, scratch);
    double before[BALANCE_SAMPLES + 1] = {0};
    for (size_t i = 0; i < samples; i++)
        before[i + 1] = before[i] + block_weight(search, i * blocks / samples, &found);
    size_t sample = 0, begin = 0;
    for (int part = 0; part < count; part++) {
        const double goal = before[samples] * (part + 1) / count;
        while (sample + 1 < samples && before[sample + 1] < goal)
            sample++;
        const double place =
            (double)sample + (goal - before[sample]) / (before[sample + 1] - before[sample]);
        const size_t end = (size_t)(place * (double)blocks / (double)samples + 0.5);
        ranges[part] =
            (se2p_range){begin, part + 1 < count ? se2p_smaller(end, blocks) : blocks, 0, 1};
        begin = ranges[part].end;
    }
}
