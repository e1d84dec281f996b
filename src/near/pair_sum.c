#include "near/pair_sum.h"

#include <math.h>
#include <string.h>

enum { BLOCKS_PER_REPORT = 1024, POINT_RUN = 32 };

/* Components and flows are in the cells' order, one block per array. Threads that take turns over
 * the same targets each have flows of their own. */
typedef struct {
    const se2p_near *near;
    const se2p_call *call;
    bool self_term; /* alone */
    double cutoff;
    double *components, *flows, *row_scratch;
    char *lists;
    size_t arrays, component_doubles, flow_doubles, row_doubles, list_bytes, turns;
} near_sum;

static near_sum lay_out(const se2p_near *near, size_t arrays, se2p_arena *arena)
{
    const size_t threads = (size_t)near->context->threads;
    /* A wall's interaction has the direct one's terms, and more. */
    const se2p_interaction *widest = &near->passes[near->pass_count - 1].interaction;
    const int width = se2p_near_width(widest->kernel->near_flow);
    near_sum sum = {.near = near,
                    .arrays = arrays,
                    .component_doubles = se2p_leaf_doubles(&near->sources, widest->components),
                    .flow_doubles = se2p_leaf_doubles(near->targets, width),
                    .row_doubles = SE2P_PRODUCT_DOUBLES +
                                   (size_t)widest->radial_count * SE2P_LONGEST_ROW * SE2P_MAX_LANES,
                    .list_bytes = se2p_search_scratch_bytes(&near->sources),
                    .turns = (size_t)se2p_block_turns((int)threads)};
    sum.components = se2p_arena_take(arena, arrays * sum.component_doubles, sizeof(double));
    sum.flows = se2p_arena_take(arena, sum.turns * arrays * sum.flow_doubles, sizeof(double));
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
    const near_sum *sum;
    const se2p_simd *simd;
    se2p_pairs pairs;
    double *flows, *scratch, closeness;
    se2p_packed *packed;
} row_worker;

static void multiply(const row_worker *worker, const se2p_row_work *work)
{
    const near_sum *sum = worker->sum;
    const se2p_interaction *interaction = worker->pairs.interaction;
    const se2p_loops *loops = worker->simd->in[work->row->precision];
    for (size_t array = 0; array < sum->arrays; array++)
        for (int i = 0; i < interaction->term_count; i++)
            loops->product[interaction->term[i]][interaction->kernel->near_flow](
                &worker->pairs, work,
                sum->components + array * sum->component_doubles +
                    interaction->first_component[i] * worker->simd->lanes,
                worker->flows + array * sum->flow_doubles, worker->scratch);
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

/* Gives the largest 1 / r of its pairs. */
static double sum_range(const near_sum *sum, const se2p_near_pass *pass, int part)
{
    const se2p_near *near = sum->near;
    const se2p_reporter *reporter = sum->call->reporter;
    const se2p_range range = ((const se2p_range *)near->ranges.data)[part];
    se2p_packed packed;
    row_worker worker = {.sum = sum,
                         .simd = near->context->simd,
                         .pairs = se2p_near_pairs(near, pass, part, sum->cutoff),
                         .flows = sum->flows + range.turn * sum->arrays * sum->flow_doubles,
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
    se2p_search search = se2p_near_search(near, &worker.pairs, sum->cutoff, slack);
    search.into_patches = sum->self_term;
    const size_t per_block = SE2P_FAN * near->sources.width;
    se2p_prefetching ahead = {
        .array = {{near->sources.x, 3 * per_block},
                  {sum->components, (size_t)pass->interaction.components * per_block},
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

/* A lane without a source, or whose source's image is out of everyone's reach, gets zeros. */
static void load_sources(const near_sum *sum, const se2p_near_pass *pass, size_t first, size_t last)
{
    const se2p_cells *cells = &sum->near->sources;
    const se2p_points *sources = &sum->near->problem->sources;
    const se2p_interaction *interaction = &pass->interaction;
    const size_t width = interaction->kernel->strength_width, lanes = cells->width;
    for (size_t array = 0; array < sum->arrays; array++) {
        const double *strengths = sum->call->strengths[array];
        double components[POINT_RUN][SE2P_MAX_ALL_COMPONENTS];
        for (size_t point = first; point < last; point++) {
            const double height =
                pass->wall ? cells->x[se2p_leaf_address(cells, point, 3, 2)] - pass->wall->z : 0;
            if (point + POINT_RUN < cells->count)
                __builtin_prefetch(strengths +
                                   width * se2p_cell_row(cells, sources, point + POINT_RUN));
            if (point < cells->count && fabs(height) <= sum->cutoff)
                se2p_interaction_components(interaction, strengths,
                                            se2p_cell_row(cells, sources, point), height,
                                            components[point - first]);
            else
                memset(components[point - first], 0, sizeof *components);
        }
        for (size_t point = first; point < last; point++) {
            double *to = sum->components + array * sum->component_doubles +
                         se2p_leaf_address(cells, point, interaction->components, 0);
            for (int c = 0; c < interaction->components; c++)
                to[c * lanes] = components[point - first][c];
        }
    }
}

/* Forces and torques are their own components. Copying them lane by lane is three times as fast as
 * the general way. */
static void copy_sources(const near_sum *sum, size_t first, size_t last)
{
    const se2p_cells cells = sum->near->sources;
    const se2p_points *sources = &sum->near->problem->sources;
    for (size_t array = 0; array < sum->arrays; array++) {
        static const double none[3];
        const double *strengths = sum->call->strengths[array];
        double *components = sum->components + array * sum->component_doubles;
        for (size_t point = first; point < last; point++) {
            if (point + POINT_RUN < cells.count)
                se2p_prefetch_point(strengths, se2p_cell_row(&cells, sources, point + POINT_RUN));
            const double *from =
                point < cells.count ? strengths + 3 * se2p_cell_row(&cells, sources, point) : none;
            double *to = components + se2p_leaf_address(&cells, point, 3, 0);
            to[0] = from[0];
            to[cells.width] = from[1];
            to[2 * cells.width] = from[2];
        }
    }
}

/* The near flow is then the only output. */
static void add_velocities(const near_sum *sum, size_t first, size_t last, double sign)
{
    const se2p_cells cells = *sum->near->targets;
    const se2p_points *targets = &sum->near->problem->targets;
    for (size_t array = 0; array < sum->arrays; array++)
        for (size_t turn = 0; turn < sum->turns; turn++) {
            const double *flows = sum->flows + (turn * sum->arrays + array) * sum->flow_doubles;
            double *results = sum->call->results[array];
            for (size_t point = first; point < last; point++) {
                if (point + POINT_RUN < cells.count)
                    se2p_prefetch_point(results, se2p_cell_row(&cells, targets, point + POINT_RUN));
                const double *from = flows + se2p_leaf_address(&cells, point, 3, 0);
                double *to = results + 3 * se2p_cell_row(&cells, targets, point);
                to[0] += sign * from[0];
                to[1] += sign * from[cells.width];
                to[2] += sign * from[2 * cells.width];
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
            const double *from =
                sum->flows + array * sum->flow_doubles + se2p_leaf_address(cells, point, width, 0);
            const double *row =
                results + kernel->output_width * se2p_cell_row(cells, targets, point);
            for (size_t column = 0; column < kernel->output_width; column += SE2P_BLOCK)
                __builtin_prefetch(row + column, 1);
            __builtin_prefetch(row + kernel->output_width - 1, 1);
            for (int i = 0; i < width; i++) {
                double total = from[i * cells->width];
                for (size_t turn = 1; turn < sum->turns; turn++)
                    total += from[turn * sum->arrays * sum->flow_doubles + i * cells->width];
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
        for (size_t block = 0; block < sum.turns * sum.arrays; block++)
            // NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): a call's arena has a block
            memset(sum.flows + block * sum.flow_doubles, 0, sum.flow_doubles * sizeof(double));
        for (const se2p_near_pass *pass = near->passes; pass < near->passes + passes; pass++) {
#pragma omp for
            for (size_t first = 0; first < slots; first += POINT_RUN) {
                const size_t last = se2p_smaller(first + POINT_RUN, slots);
                if (!pass->wall && context->kernel->strength_width == 3)
                    copy_sources(&sum, first, last);
                else
                    load_sources(&sum, pass, first, last);
            }
#pragma omp for
            for (int part = 0; part < threads; part++)
                se2p_raise_to(pass->wall ? &to_image : &to_source, sum_range(&sum, pass, part));
        }
#pragma omp for nowait
        for (size_t first = 0; first < near->targets->count; first += POINT_RUN) {
            const size_t last = se2p_smaller(first + POINT_RUN, near->targets->count);
            if (context->kernel->near_flow == SE2P_VELOCITY_ONLY)
                add_velocities(&sum, first, last, sign);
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
