/* What spreading and gathering share: batches of points, and the tiles of the grid that they touch.
 *
 * A stripe is the part of the grid under one vector of a row. A tile is two rows of a stripe, on
 * all the planes that a slab's windows reach. It is held in registers while it meets the points
 * that touch it, so the work is that of a matrix product, and the grid is read once for a whole
 * batch.
 *
 * In floats there are no slopes. */
#ifndef SE2P_SIMD_TILE_LOOPS_H
#define SE2P_SIMD_TILE_LOOPS_H

#include "simd/window_loops.h"

#define EIGHT_DEPTHS(X, A) X(A, 1) X(A, 2) X(A, 3) X(A, 4) X(A, 5) X(A, 6) X(A, 7) X(A, 8)
#if SE2P_LANES == 8
#define EACH_DEPTH(X, A)                                                                           \
    EIGHT_DEPTHS(X, A) X(A, 9) X(A, 10) X(A, 11) X(A, 12) X(A, 13) X(A, 14) X(A, 15) X(A, 16)
#else
#define EACH_DEPTH EIGHT_DEPTHS
#endif

/* JETS: the points whose multipoles or flows are held at once. */
enum {
    ROWS = SE2P_TILE_ROWS,
    JETS = 32,
    PER_DOUBLE = IN_FLOATS ? 2 : 1,
    BLOCK = PER_DOUBLE * SE2P_BLOCK,
    MOST_STRIPES = SE2P_FIELDS * (SE2P_CHUNK_NODES + SE2P_MAX_SUPPORT) / LANES + 3
};

/* Each point has a row along y that goes with the window's values in x and z. With slopes it has
 * two more, which go with the slope in x and the slope in z. */
enum { PLAIN_ROW, X_SLOPE_ROW, Z_SLOPE_ROW, ROWS_WITH_SLOPES };

/* A point in one stripe. The places are in numbers, among the batch's windows and rows. */
typedef struct {
    int32_t x;
    int32_t in_x, in_z; /* of its windows' values on row 0, and on the batch's first plane */
    int32_t row;        /* of this stripe's vector of its row */
} visit;

typedef struct {
    const se2p_placed *points;
    const vec_number *values; /* of their windows */
    vec_number *rows;
    visit *visits;
    int count, support, padded, fields, values_pitch, row_pitch;
    int first_stripe, stripes, depth;
    /* Each stripe's visits are in order of x, and end with one beyond every row. */
    visit *stripe_start[MOST_STRIPES], *stripe_end[MOST_STRIPES];
    vec_number *planes[SE2P_THICKEST_SLAB + SE2P_MAX_SUPPORT];
    size_t block_pitch;
} point_batch;

/* Some planes of a stripe, from row `begin` to row `end`. */
typedef struct {
    const visit *visits;
    int begin, end, first_plane;
    size_t start; /* of row 0 in a plane */
} stripe;

SE2P_INLINE const vec_number *one_pointer(const vec_number *pointer)
{
    HIDE_ORIGIN(pointer);
    return pointer;
}

SE2P_INLINE int rows_per_point(bool slopes)
{
    return slopes ? ROWS_WITH_SLOPES : 1;
}

SE2P_INLINE int slope_axis(int which_row)
{
    return which_row == X_SLOPE_ROW ? 0 : 2;
}

/* Shares out the scratch space, and returns the size of equal batches that `count` points fill. */
static size_t lay_out_batch(point_batch *batch, const se2p_gridding *job, size_t count)
{
    const bool slopes = job->shape.slopes;
    batch->fields = job->shape.fields;
    batch->support = job->window->support;
    batch->padded = padded_support(job->window);
    batch->block_pitch = PER_DOUBLE * job->ring.block_pitch;
    /* A row starts anywhere in a vector, and its last quad may reach one lane farther. */
    const int vectors = (batch->fields * batch->support + 2 * LANES - 1) / LANES;
    batch->row_pitch = vectors * LANES;
    const size_t windows = se2p_window_numbers(batch->support, LANES, slopes);
    const size_t rows = (size_t)batch->row_pitch * rows_per_point(slopes);
    const size_t most = (SE2P_BATCH_BYTES - MOST_STRIPES * sizeof(visit)) /
                        ((windows + rows) * sizeof(vec_number) + vectors * sizeof(visit));
    const size_t batches = count / most + 1, size = (count + batches - 1) / batches;
    batch->values_pitch = (int)(job->stored ? job->stored_pitch : windows);
    batch->rows = (vec_number *)job->scratch + size * windows;
    batch->visits = (visit *)(batch->rows + size * rows);
    return size;
}

/* Finds the planes that the batch touches, and leaves room in each stripe of its chunk for the
 * points whose row, zeros included, reaches it. Returns the first plane. */
static int survey_batch(point_batch *batch, const se2p_ring *ring)
{
    const point_batch is = *batch;
    const int vectors = is.row_pitch / LANES, per_chunk = is.fields * SE2P_CHUNK_NODES / LANES;
    int lowest = INT32_MAX, highest = 0, starting[MOST_STRIPES] = {0};
    for (int p = 0; p < is.count; p++) {
        const int32_t *node = is.points[p].node;
        lowest = node[2] < lowest ? node[2] : lowest;
        highest = node[2] > highest ? node[2] : highest;
        starting[(uint32_t)is.fields * ((uint32_t)node[1] % SE2P_CHUNK_NODES) / LANES]++;
    }
    batch->first_stripe = is.points->node[1] / SE2P_CHUNK_NODES * per_chunk;
    batch->stripes = per_chunk + vectors - 1;
    batch->depth = highest - lowest + is.support;
    for (int z = 0; z < batch->depth; z++)
        batch->planes[z] = (vec_number *)ring->data +
                           (size_t)((lowest + z) % ring->planes) * ring->plane_pitch * PER_DOUBLE;
    visit *next = is.visits;
    for (int i = 0, room = 1; i < batch->stripes; i++, next += room) {
        room += starting[i] - (i >= vectors ? starting[i - vectors] : 0);
        batch->stripe_start[i] = batch->stripe_end[i] = next;
    }
    return lowest;
}

/* The points' rows of the caller's array are in no useful order, so each is asked for here, well
 * before its use, and between other work that hides the wait. */
SE2P_INLINE void prefetch_row(const double *row, size_t width)
{
    __builtin_prefetch(row, 0, 2);
    if (width > SE2P_BLOCK)
        __builtin_prefetch(row + SE2P_BLOCK, 0, 2);
    __builtin_prefetch(row + width - 1, 0, 2);
}

static void list_visits(point_batch *batch, int lowest, int rows, const double *array, size_t width)
{
    const point_batch is = *batch;
    for (int p = 0; p < is.count; p++) {
        prefetch_row(array + width * is.points[p].row, width);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the next batch, which may not exist
        __builtin_prefetch((void *)((uintptr_t)&is.points[p] + is.count * sizeof *is.points), 0, 2);
        const int32_t *node = is.points[p].node;
        const uint32_t start = (uint32_t)(is.fields * node[1] - LANES * is.first_stripe);
        const int used = (int)(start % LANES) + is.fields * is.support;
        const int in_x = p * is.values_pitch + is.padded;
        four_ints next = {node[0], in_x - node[0], in_x + is.padded + lowest - node[2],
                          rows * p * is.row_pitch};
        visit **end = batch->stripe_end + start / LANES;
        for (int lane = 0; lane < is.row_pitch; lane += LANES, end++) {
            visit *place = *end;
            *(four_ints *)place = next;
            next += (four_ints){0, 0, 0, LANES};
            *end = place + (lane < used);
        }
    }
    for (int i = 0; i < is.stripes; i++)
        batch->stripe_end[i]->x = INT32_MAX;
}

/* `array` holds the strengths or the results, in rows of this width. */
static void begin_batch(point_batch *batch, const se2p_gridding *job, size_t first, size_t count,
                        const double *array, size_t width)
{
    batch->points = job->points + first;
    batch->count = (int)count;
    const int lowest = survey_batch(batch, &job->ring);
    list_visits(batch, lowest, rows_per_point(job->shape.slopes), array, width);
    batch->values =
        job->stored ? (const vec_number *)job->stored + first * job->stored_pitch : job->scratch;
    if (!job->stored)
        evaluate_windows(job->window, batch->points, count, job->shape.slopes, job->scratch);
}

/* A flat grid's ring is too large for any cache, so the next tile is asked for meanwhile. */
SE2P_INLINE void load_tile(int depth, vec tile[][ROWS], vec_number *const *planes, size_t at)
{
    UNROLLED (int z = 0; z < depth; z++) {
        const vec_number *from = one_pointer(planes[z] + at);
        UNROLLED (ptrdiff_t r = 0; r < ROWS; r++) {
            tile[z][r] = vec_load(from + r * BLOCK);
            __builtin_prefetch(from + (r + ROWS) * BLOCK);
        }
    }
}

/* The windows that start before this row end in the tile at x. Counting them by an unsigned
 * comparison takes two instructions. */
SE2P_INLINE uint32_t first_unfinished(int x, int support)
{
    return x + ROWS >= support ? (uint32_t)(x + ROWS + 1 - support) : 0;
}

typedef void stripe_loop(const point_batch *, const stripe *);

/* A loop for each depth, without and with slopes, and the table NAME_loops[depth - 1][slopes]. */
#define DEFINE_DEPTH(NAME, N)                                                                      \
    static void NAME##_##N(const point_batch *batch, const stripe *part)                           \
    {                                                                                              \
        vec tile[N][ROWS];                                                                         \
        NAME(N, false, tile, batch, *part);                                                        \
    }                                                                                              \
    static void NAME##_with_slopes_##N(const point_batch *batch, const stripe *part)               \
    {                                                                                              \
        vec tile[N][ROWS];                                                                         \
        NAME(N, true, tile, batch, *part);                                                         \
    }
#define LIST_DEPTH(NAME, N) {NAME##_##N, NAME##_with_slopes_##N},
#define DEFINE_STRIPE_LOOPS(NAME)                                                                  \
    EACH_DEPTH(DEFINE_DEPTH, NAME)                                                                 \
    static stripe_loop *const NAME##_loops[][2] = {EACH_DEPTH(LIST_DEPTH, NAME)};

static void sweep_stripes(const point_batch *batch, stripe_loop *const loops[][2], bool slopes,
                          int most, se2p_territory own)
{
    const int parts = (batch->depth + most - 1) / most;
    for (int i = 0; i < batch->stripes; i++) {
        const visit *first = batch->stripe_start[i], *end = batch->stripe_end[i];
        if (first == end)
            continue;
        const size_t lane = (size_t)(batch->first_stripe + i) * LANES;
        const int last_row = end[-1].x + batch->support;
        stripe part = {.visits = first,
                       .begin = first->x > own.begin ? first->x - first->x % ROWS : own.begin,
                       .end = last_row < own.end ? last_row : own.end,
                       .start = lane / BLOCK * batch->block_pitch + lane % BLOCK};
        for (int left = parts; left > 0; left--) {
            const int depth = (batch->depth - part.first_plane) / left;
            loops[depth - 1][slopes](batch, &part);
            part.first_plane += depth;
        }
    }
}

SE2P_INLINE vec_number *point_row(const point_batch *batch, bool slopes, int p, int which)
{
    return batch->rows + (ptrdiff_t)(rows_per_point(slopes) * p + which) * batch->row_pitch;
}

/* Where in a row the window's first node lies. */
SE2P_INLINE vec_number *first_node(const point_batch *batch, bool slopes, int p, int which)
{
    const uint32_t leading = (uint32_t)batch->fields * (uint32_t)batch->points[p].node[1] % LANES;
    return point_row(batch, slopes, p, which) + leading;
}

#endif
