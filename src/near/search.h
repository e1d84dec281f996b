/* Finds, for each leaf of targets and each of its periodic images, the sources within reach. */
#ifndef SE2P_NEAR_SEARCH_H
#define SE2P_NEAR_SEARCH_H

#include "near/cells.h"

/* The cut-off may span this many periods. */
enum { SE2P_MAX_IMAGES = 1000 };

/* The arrays in the cells' order that the rows will read. The blocks that were met last are taken
 * to be in the cache. */
enum { SE2P_PREFETCHED_ARRAYS = 3, SE2P_RECENT_BLOCKS = 256 };
typedef struct {
    struct {
        const double *data;
        size_t per_block;
    } array[SE2P_PREFETCHED_ARRAYS];
    uint32_t recent[SE2P_RECENT_BLOCKS];
} se2p_prefetching;

typedef struct {
    const se2p_simd *simd;
    const se2p_problem *problem;
    const se2p_pairs *pairs;
    const se2p_cells *sources, *targets;
    double reach;
    /* Floats take the sources beyond this distance from all targets of a leaf, if those lie within
     * this extent of their middle. */
    double float_distance, float_extent;
    se2p_prefetching *ahead; /* or null */
    bool into_patches;       /* also lists the pairs that are left to an inner patch */
} se2p_search;

/* The blocks of targets that one thread takes: one in `turns` of the runs from begin to end.
 * Where the targets are the sources, a pair of leaves within [begin, end) is listed once, and any
 * other pair is listed from both sides. */
typedef struct {
    size_t begin, end;
    size_t turn, turns;
} se2p_range;

enum { SE2P_BLOCKS_PER_TURN = 8 };

/* A pair falls to its earlier block, so the first half of every cell has more work than the second.
 * The sum of a run's digits gives each thread its share of first halves, on all levels. */
static inline bool se2p_range_takes(se2p_range range, size_t block)
{
    size_t digits = 0;
    for (size_t run = block / SE2P_BLOCKS_PER_TURN; run > 0 && range.turns > 1; run /= range.turns)
        digits += run % range.turns;
    return digits % range.turns == range.turn;
}

/* A few threads take turns over all blocks, each with velocities of its own, and no pair is
 * evaluated twice. For more threads those arrays would cost too much, and each gets a region. */
static inline int se2p_block_turns(int threads)
{
    return threads <= 4 ? threads : 1;
}

typedef void se2p_row_visitor(void *context, const se2p_row *row, const se2p_entry *entries);

size_t se2p_search_scratch_bytes(const se2p_cells *sources);

/* Visits the rows of one block, if the range takes it. None is empty. */
void se2p_search_block(const se2p_search *search, se2p_range range, size_t block, void *scratch,
                       se2p_row_visitor *visit, void *context);

/* Deals the blocks into count ranges with about equally many pairs. search->pairs is not read. */
void se2p_search_balance(const se2p_search *search, void *scratch, int count, se2p_range *ranges);

static inline size_t se2p_block_count(const se2p_cells *cells)
{
    return (cells->leaves + SE2P_FAN - 1) / SE2P_FAN;
}

#endif
