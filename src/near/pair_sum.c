#include "near/pair_sum.h"

#include <math.h>
#include <string.h>

enum { BLOCKS_PER_REPORT = 1024, POINT_RUN = 32 };

/* Rows wait in a queue until there are enough entries to compute their elements in one long run. */
enum { QUEUE_ENTRIES = SE2P_RUN_ENTRIES + SE2P_LONGEST_ROW + SE2P_SIFT_SPARE };

/* Components and flows are in the cells' order, one block per array, or across arrays one for as
 * many as there are lanes. Threads that take turns over
 * the same targets each have flows of their own. */
typedef struct {
    const se2p_near *near;
    const se2p_call *call;
    bool self_term; /* alone */
    double cutoff;
    double *components, *flows, *queued_values;
    char *lists;
    bool across;
    size_t blocks, component_doubles, flow_doubles, queue_doubles, list_bytes, turns;
} near_sum;

static near_sum lay_out(const se2p_near *near, size_t arrays, se2p_arena *arena)
{
    const size_t threads = (size_t)near->context->threads;
    /* A wall's interaction has the direct one's terms, and more. */
    const se2p_interaction *widest = &near->passes[near->pass_count - 1].interaction;
    const int width = se2p_near_width(widest->kernel->near_flow);
    /* About half the lanes of a leaf hold no pair, so across arrays pays if more than half are
     * used. */
    const size_t lanes = near->sources.width, vectors = (arrays + lanes - 1) / lanes;
    const bool across = widest->kernel->near_flow == SE2P_VELOCITY_ONLY && lanes > 2 &&
                        2 * arrays > vectors * lanes;
    const size_t per_block = across ? lanes : 1;
    near_sum sum = {.near = near,
                    .across = across,
                    .blocks = across ? vectors : arrays,
                    .component_doubles =
                        per_block * se2p_leaf_doubles(&near->sources, widest->components),
                    .flow_doubles = per_block * se2p_leaf_doubles(near->targets, width),
                    .queue_doubles = (size_t)widest->radial_count * QUEUE_ENTRIES * SE2P_MAX_LANES,
                    .list_bytes = se2p_search_scratch_bytes(&near->sources),
                    .turns = (size_t)se2p_block_turns((int)threads)};
    sum.components = se2p_arena_take(arena, sum.blocks * sum.component_doubles, sizeof(double));
    sum.flows = se2p_arena_take(arena, sum.turns * sum.blocks * sum.flow_doubles, sizeof(double));
    sum.queued_values = se2p_arena_take(arena, threads * sum.queue_doubles, sizeof(double));
    sum.lists = se2p_arena_take(arena, threads, sum.list_bytes);
    return sum;
}

/* Fewer arrays may go another way, and a call's last group has fewer. */
size_t se2p_near_scratch_bytes(const se2p_near *near, size_t arrays)
{
    size_t bytes = 0;
    for (; arrays > 0; arrays--) {
        se2p_arena arena = {0};
        lay_out(near, arrays, &arena);
        bytes = se2p_larger(bytes, arena.used);
    }
    return bytes;
}

typedef struct {
    const near_sum *sum;
    const se2p_simd *simd;
    se2p_pairs pairs;
    double *flows, *values, closeness;
    size_t row_count, entries;
    se2p_row rows[SE2P_RUN_ENTRIES];
    uint32_t leaves[QUEUE_ENTRIES];
    uint8_t live[QUEUE_ENTRIES];
} row_queue;

static void multiply(const row_queue *queue, const se2p_rows *rows)
{
    const near_sum *sum = queue->sum;
    const se2p_interaction *interaction = queue->pairs.interaction;
    for (size_t block = 0; block < sum->blocks; block++)
        for (int i = 0; i < interaction->term_count; i++) {
            const se2p_term term = interaction->term[i];
            se2p_product *product =
                sum->across ? queue->simd->product_across[term]
                            : queue->simd->product[term][interaction->kernel->near_flow];
            product(&queue->pairs, rows,
                    sum->components + block * sum->component_doubles +
                        interaction->first_component[i] * queue->simd->lanes,
                    queue->flows + block * sum->flow_doubles);
        }
}

static void empty_queue(row_queue *queue)
{
    const se2p_rows rows = {queue->row_count, queue->entries, queue->rows,
                            queue->leaves,    queue->live,    queue->values};
    const double closeness = queue->simd->elements(&queue->pairs, &rows);
    queue->closeness = closeness > queue->closeness ? closeness : queue->closeness;
    multiply(queue, &rows);
    queue->row_count = queue->entries = 0;
}

static void queue_row(void *context, const se2p_row *row, const uint32_t *leaves)
{
    row_queue *queue = context;
    for (int at = 0; at < row->length; at += SE2P_SIFT_SPARE) /* a fixed size needs no call */
        memcpy(queue->leaves + queue->entries + at, leaves + at, SE2P_SIFT_SPARE * sizeof *leaves);
    queue->rows[queue->row_count++] = *row;
    queue->entries += (size_t)row->length;
    if (queue->entries >= SE2P_RUN_ENTRIES)
        empty_queue(queue);
}

/* Gives the largest 1 / r of its pairs. */
static double sum_range(const near_sum *sum, const se2p_near_pass *pass, int part)
{
    const se2p_near *near = sum->near;
    const se2p_reporter *reporter = sum->call->reporter;
    const se2p_range range = ((const se2p_range *)near->ranges.data)[part];
    row_queue queue = {.sum = sum,
                       .simd = near->context->simd,
                       .pairs = se2p_near_pairs(near, pass, part, sum->cutoff),
                       .flows = sum->flows + range.turn * sum->blocks * sum->flow_doubles,
                       .values = sum->queued_values + part * sum->queue_doubles};
    if (near->stored && !sum->self_term) {
        for (se2p_rows run = {0};
             se2p_matrix_next_run(&pass->matrix, part, &run) && !se2p_cancelled(reporter);)
            multiply(&queue, &run);
        return pass->closeness;
    }
    /* Points that were followed have left their boxes by up to the margin. */
    const double slack = near->stored ? near->context->parameters.margin : 0;
    se2p_search search = se2p_near_search(near, &queue.pairs, sum->cutoff + slack);
    search.into_patches = sum->self_term;
    for (size_t block = range.begin; block < range.end && !se2p_cancelled(reporter); block++) {
        se2p_search_block(&search, range, block, sum->lists + part * sum->list_bytes, queue_row,
                          &queue);
        const size_t done = block + 1 - range.begin;
        if (done % BLOCKS_PER_REPORT == 0)
            se2p_report(reporter, "near sum", (double)done / (double)(range.end - range.begin));
    }
    empty_queue(&queue);
    return queue.closeness;
}

/* Where the first of a point's `count` numbers for one array lies; the rest follow a vector apart.
 */
static inline size_t place_of(const near_sum *sum, size_t block_doubles, size_t array, size_t point,
                              int count)
{
    const se2p_cells *cells = &sum->near->sources;
    if (!sum->across)
        return array * block_doubles + se2p_leaf_address(cells, point, count, 0);
    _Static_assert(SE2P_MAX_ARRAYS <= 8, "at four lanes or more, there are at most two blocks");
    return (array >= cells->width) * block_doubles + point * (size_t)count * cells->width +
           (array & (cells->width - 1));
}

/* A lane without a source or an array, or whose source's image is out of everyone's reach, gets
 * zeros. */
static void load_sources(const near_sum *sum, const se2p_near_pass *pass, size_t first, size_t last)
{
    const se2p_cells *cells = &sum->near->sources;
    const se2p_points *sources = &sum->near->problem->sources;
    const se2p_interaction *interaction = &pass->interaction;
    const size_t width = interaction->kernel->strength_width, lanes = cells->width;
    const size_t slots = sum->blocks * (sum->across ? lanes : 1);
    for (size_t array = 0; array < slots; array++) {
        const double *strengths = array < sum->call->arrays ? sum->call->strengths[array] : NULL;
        double components[POINT_RUN][SE2P_MAX_ALL_COMPONENTS];
        for (size_t point = first; point < last; point++) {
            const double height =
                pass->wall ? cells->x[se2p_leaf_address(cells, point, 3, 2)] - pass->wall->z : 0;
            if (strengths && point + POINT_RUN < cells->count)
                __builtin_prefetch(strengths +
                                   width * se2p_cell_row(cells, sources, point + POINT_RUN));
            if (strengths && point < cells->count && fabs(height) <= sum->cutoff)
                se2p_interaction_components(interaction, strengths,
                                            se2p_cell_row(cells, sources, point), height,
                                            components[point - first]);
            else
                memset(components[point - first], 0, sizeof *components);
        }
        for (size_t point = first; point < last; point++) {
            double *to = sum->components + place_of(sum, sum->component_doubles, array, point,
                                                    interaction->components);
            for (int c = 0; c < interaction->components; c++)
                to[c * lanes] = components[point - first][c];
        }
    }
}

/* Number i of a near flow of that width. A spin is the flow's turning about one axis. */
static inline void set_flow(int width, int i, double value, se2p_jet *flow)
{
    const int entry = i - SE2P_NEAR_GRADIENT;
    if (width == SE2P_SPIN_WIDTH && i >= SE2P_NEAR_SPIN) {
        flow->slope[(i + 1) % 3][(i + 2) % 3] = value;
        flow->slope[(i + 2) % 3][(i + 1) % 3] = -value;
    } else {
        *(entry < 0 ? &flow->value[i] : &flow->slope[entry % 3][entry / 3]) = value;
    }
}

/* Inlined for each width. */
static inline __attribute__((always_inline)) void
unload_targets(const near_sum *sum, int width, size_t first, size_t last, double sign)
{
    const se2p_cells *cells = sum->near->targets;
    const se2p_points *targets = &sum->near->problem->targets;
    const se2p_kernel *kernel = sum->near->context->kernel;
    for (size_t array = 0; array < sum->call->arrays; array++) {
        double *results = sum->call->results[array];
        se2p_jet flows[POINT_RUN];
        for (size_t point = first; point < last; point++) {
            const double *from = sum->flows + place_of(sum, sum->flow_doubles, array, point, width);
            const double *row =
                results + kernel->output_width * se2p_cell_row(cells, targets, point);
            for (size_t column = 0; column < kernel->output_width; column += SE2P_BLOCK)
                __builtin_prefetch(row + column, 1);
            __builtin_prefetch(row + kernel->output_width - 1, 1);
            for (int i = 0; i < width; i++) {
                double total = from[i * cells->width];
                for (size_t turn = 1; turn < sum->turns; turn++)
                    total += from[turn * sum->blocks * sum->flow_doubles + i * cells->width];
                set_flow(width, i, sign * total, &flows[point - first]);
            }
        }
        for (size_t point = first; point < last; point++)
            se2p_add_outputs(kernel, &flows[point - first],
                             results + kernel->output_width * se2p_cell_row(cells, targets, point));
    }
}

static void sum_pairs(const se2p_near *near, const se2p_call *call, bool self_term, double sign)
{
    const se2p_context *context = near->context;
    const int threads = context->threads, passes = self_term ? 1 : near->pass_count;
    const size_t slots = se2p_leaf_doubles(&near->sources, 1);
    se2p_arena arena = call->scratch;
    near_sum sum = lay_out(near, call->arrays, &arena);
    sum.call = call;
    sum.self_term = self_term;
    sum.cutoff = self_term ? context->problem.coincidence : context->split.cutoff;
    _Atomic double to_source = call->closeness->source, to_image = call->closeness->image;
    SE2P_PARALLEL(threads)
    {
#pragma omp for nowait
        for (size_t block = 0; block < sum.turns * sum.blocks; block++)
            // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a call's arena has a block
            memset(sum.flows + block * sum.flow_doubles, 0, sum.flow_doubles * sizeof(double));
        for (const se2p_near_pass *pass = near->passes; pass < near->passes + passes; pass++) {
#pragma omp for
            for (size_t first = 0; first < slots; first += POINT_RUN)
                load_sources(&sum, pass, first, se2p_smaller(first + POINT_RUN, slots));
#pragma omp for
            for (int part = 0; part < threads; part++)
                se2p_raise_to(pass->wall ? &to_image : &to_source, sum_range(&sum, pass, part));
        }
#pragma omp for nowait
        for (size_t first = 0; first < near->targets->count; first += POINT_RUN) {
            const size_t last = se2p_smaller(first + POINT_RUN, near->targets->count);
            if (context->kernel->near_flow == SE2P_VELOCITY_ONLY)
                unload_targets(&sum, 3, first, last, sign);
            else if (context->kernel->near_flow == SE2P_WITH_SPIN)
                unload_targets(&sum, SE2P_SPIN_WIDTH, first, last, sign);
            else
                unload_targets(&sum, SE2P_MAX_NEAR_WIDTH, first, last, sign);
        }
    }
    *call->closeness = (se2p_closeness){to_source, to_image};
    se2p_lap(call->times, SE2P_TIME_NEAR);
}

void se2p_near_apply(const se2p_near *near, const se2p_call *call)
{
    sum_pairs(near, call, false, 1);
}

void se2p_near_apply_self(const se2p_near *near, const se2p_call *call, double sign)
{
    sum_pairs(near, call, true, sign);
}
