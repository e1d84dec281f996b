#include "near/pair_sum.h"

#include "near/cell_order.h"

#include <string.h>

enum { BLOCKS_PER_REPORT = 1024 };

typedef struct {
    se2p_ordered ordered;
    bool self_term; /* alone */
    double *row_scratch;
    char *lists;
    size_t row_doubles, list_bytes;
} near_sum;

static near_sum lay_out(const se2p_near *near, size_t arrays, se2p_arena *arena)
{
    const size_t threads = (size_t)near->context->threads;
    /* A wall's interaction has the direct one's terms, and more. */
    const se2p_interaction *widest = &near->passes[near->pass_count - 1].interaction;
    const int width = se2p_near_width(widest->kernel->near_flow);
    se2p_ordered ordered = {.near = near,
                            .arrays = arrays,
                            .component_doubles =
                                se2p_leaf_doubles(&near->sources, widest->components),
                            .flow_doubles = se2p_leaf_doubles(near->targets, width),
                            .turns = (size_t)se2p_block_turns((int)threads)};
    ordered.components = se2p_arena_take(arena, arrays * ordered.component_doubles, sizeof(double));
    ordered.flows =
        se2p_arena_take(arena, ordered.turns * arrays * ordered.flow_doubles, sizeof(double));
    near_sum sum = {.ordered = ordered,
                    .row_doubles = SE2P_PRODUCT_DOUBLES +
                                   (size_t)widest->radial_count * SE2P_LONGEST_ROW * SE2P_MAX_LANES,
                    .list_bytes = se2p_search_scratch_bytes(&near->sources)};
    sum.row_scratch = se2p_arena_take(arena, threads * sum.row_doubles, sizeof(double));
    sum.lists = se2p_arena_take(arena, threads, sum.list_bytes);
    return sum;
}

size_t se2p_near_scratch_bytes(const se2p_near *near, size_t arrays)
{
    se2p_arena arena = {0};
    lay_out(near, arrays, &arena);
    return arena.used;
}

/* What one thread needs for its rows. */
typedef struct {
    const se2p_ordered *ordered;
    const se2p_simd *simd;
    se2p_pairs pairs;
    double *flows, *scratch, closeness;
    se2p_packed *packed;
} row_worker;

static void multiply(const row_worker *worker, const se2p_row_work *work)
{
    const se2p_ordered *ordered = worker->ordered;
    const se2p_interaction *interaction = worker->pairs.interaction;
    const se2p_loops *loops = worker->simd->in[work->row->precision];
    for (size_t array = 0; array < ordered->arrays; array++)
        for (int i = 0; i < interaction->term_count; i++)
            loops->product[interaction->term[i]][interaction->kernel->near_flow](
                &worker->pairs, work,
                ordered->components + array * ordered->component_doubles +
                    interaction->first_component[i] * worker->simd->lanes,
                worker->flows + array * ordered->flow_doubles, worker->scratch);
}

static void sum_row(void *context, const se2p_row *row, const se2p_entry *entries)
{
    row_worker *worker = context;
    const se2p_loops *loops = worker->simd->in[row->precision];
    const se2p_row_work work = {row, entries, worker->packed,
                                worker->scratch + SE2P_PRODUCT_DOUBLES};
    loops->pack(&worker->pairs, &work);
    const double closeness = loops->elements(&worker->pairs, &work);
    worker->closeness = closeness > worker->closeness ? closeness : worker->closeness;
    multiply(worker, &work);
}

static double cutoff_of(const near_sum *sum, const se2p_near_pass *pass)
{
    const se2p_near *near = sum->ordered.near;
    return sum->self_term ? near->context->problem.coincidence
                          : se2p_pass_split(near, pass)->cutoff;
}

/* Gives the largest 1 / r of its pairs. */
static double sum_range(const near_sum *sum, const se2p_near_pass *pass, int part)
{
    const se2p_ordered *ordered = &sum->ordered;
    const se2p_near *near = ordered->near;
    const se2p_reporter *reporter = ordered->call->reporter;
    const se2p_range range = ((const se2p_range *)near->ranges.data)[part];
    se2p_packed packed;
    row_worker worker = {.ordered = ordered,
                         .simd = near->context->simd,
                         .pairs = se2p_near_pairs(near, pass, part, cutoff_of(sum, pass)),
                         .flows =
                             ordered->flows + range.turn * ordered->arrays * ordered->flow_doubles,
                         .scratch = sum->row_scratch + part * sum->row_doubles,
                         .packed = &packed};
    if (near->stored && !sum->self_term) {
        for (se2p_row_work work = {.packed = &packed};
             se2p_matrix_next_row(&pass->matrix, part, &work) && !se2p_cancelled(reporter);) {
            worker.simd->in[work.row->precision]->pack(&worker.pairs, &work);
            multiply(&worker, &work);
        }
        return pass->closeness;
    }
    /* Points that were followed have left their boxes by up to the margin. */
    const double slack = near->stored ? near->context->parameters.margin : 0;
    se2p_search search = se2p_near_search(near, &worker.pairs, cutoff_of(sum, pass), slack);
    search.into_patches = sum->self_term;
    const size_t per_block = SE2P_FAN * near->sources.width;
    se2p_prefetching ahead = {
        .array = {{near->sources.x, 3 * per_block},
                  {ordered->components, (size_t)pass->interaction.components * per_block},
                  {worker.flows,
                   near->problem->mutual
                       ? (size_t)se2p_near_width(pass->interaction.kernel->near_flow) * per_block
                       : 0}}};
    search.ahead = &ahead;
    for (size_t block = range.begin; block < range.end && !se2p_cancelled(reporter); block++) {
        se2p_search_block(&search, range, block, sum->lists + part * sum->list_bytes, sum_row,
                          &worker);
        const size_t done = block + 1 - range.begin;
        if (done % BLOCKS_PER_REPORT == 0)
            se2p_report(reporter, "near sum", (double)done / (double)(range.end - range.begin));
    }
    return worker.closeness;
}

static void sum_pairs(const se2p_near *near, const se2p_call *call, bool self_term, double sign)
{
    const se2p_context *context = near->context;
    const int threads = context->threads, passes = self_term ? 1 : near->pass_count;
    const size_t slots = se2p_leaf_doubles(&near->sources, 1);
    se2p_arena arena = call->scratch;
    near_sum sum = lay_out(near, call->arrays, &arena);
    const se2p_ordered *ordered = &sum.ordered;
    sum.ordered.call = call;
    sum.self_term = self_term;
    _Atomic double to_source = call->closeness->source, to_image = call->closeness->image;
    SE2P_PARALLEL(threads)
    {
#pragma omp for nowait
        for (size_t block = 0; block < ordered->turns * ordered->arrays; block++)
            // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a call's arena has a block
            memset(ordered->flows + block * ordered->flow_doubles, 0,
                   ordered->flow_doubles * sizeof(double));
        for (const se2p_near_pass *pass = near->passes; pass < near->passes + passes; pass++) {
#pragma omp for
            for (size_t first = 0; first < slots; first += SE2P_ORDERED_RUN)
                se2p_load_sources(ordered, pass, cutoff_of(&sum, pass), first);
#pragma omp for
            for (int part = 0; part < threads; part++)
                se2p_raise_to(pass->wall ? &to_image : &to_source, sum_range(&sum, pass, part));
        }
#pragma omp for nowait
        for (size_t first = 0; first < near->targets->count; first += SE2P_ORDERED_RUN)
            se2p_unload_targets(ordered, sign, first);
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
