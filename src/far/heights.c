#include "far/heights.h"

#include "support/error.h"

#include <math.h>
#include <stdlib.h>

enum { BINS = 1024 };

typedef struct {
    double resolution;
    se2p_interval *found;
    size_t count;
    se2p_interval bins[BINS];
} finder;

static void widen(se2p_interval *interval, double z)
{
    interval->low = z < interval->low ? z : interval->low;
    interval->high = z > interval->high ? z : interval->high;
}

static void emit(finder *state, se2p_interval interval)
{
    if (state->count > 0 && interval.low - state->found[state->count - 1].high < state->resolution)
        widen(&state->found[state->count - 1], interval.high);
    else
        state->found[state->count++] = interval;
}

static const se2p_interval EMPTY = {INFINITY, -INFINITY};

/* Empties the bins of that span, and gives their number; 0 if it would take too many. */
static int open_bins(finder *state, se2p_interval span, size_t count)
{
    const double steps = (span.high - span.low) * (1 / state->resolution);
    const int bins = steps < fmin(BINS, 4 * (double)count) ? (int)steps + 1 : 0;
    for (int bin = 0; bin < bins; bin++)
        state->bins[bin] = EMPTY;
    return bins;
}

static void fill_bins(finder *state, double low, const double *z, size_t stride, size_t count)
{
    const double per_length = 1 / state->resolution;
    for (size_t i = 0; i < count; i++)
        widen(&state->bins[(int)((z[i * stride] - low) * per_length)], z[i * stride]);
}

static void emit_bins(finder *state, int bins)
{
    for (int bin = 0; bin < bins; bin++)
        if (state->bins[bin].low <= state->bins[bin].high)
            emit(state, state->bins[bin]);
}

/* Bins the heights if their span allows it, and otherwise halves the span. */
static void scan(finder *state, double *z, size_t count)
{
    se2p_interval span = EMPTY;
    for (size_t i = 0; i < count; i++)
        widen(&span, z[i]);
    const int bins = open_bins(state, span, count);
    if (bins > 0) {
        fill_bins(state, span.low, z, 1, count);
        emit_bins(state, bins);
        return;
    }
    const double middle = fmax(span.low / 2 + span.high / 2, nextafter(span.low, INFINITY));
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const double moved = z[i];
        z[i] = z[below];
        z[below] = moved;
        below += moved < middle;
    }
    scan(state, z, below);
    scan(state, z + below, count - below);
}

static se2p_status scan_copy(finder *state, const se2p_problem *problem)
{
    const size_t sources = problem->sources.count, count = se2p_point_count(problem);
    se2p_buffer scratch = {0};
    SE2P_TRY(se2p_buffer_reserve(&scratch, count, sizeof(double)));
    double *z = scratch.data;
    for (size_t i = 0; i < count; i++)
        z[i] =
            i < sources ? problem->sources.x[3 * i + 2] : problem->targets.x[3 * (i - sources) + 2];
    scan(state, z, count);
    se2p_buffer_release(&scratch);
    return SE2P_OK;
}

static se2p_status find_own(se2p_heights *heights, const se2p_problem *problem, finder *state)
{
    const size_t sources = problem->sources.count, count = se2p_point_count(problem);
    heights->count = 0;
    if (count == 0)
        return SE2P_OK;
    se2p_interval span = se2p_extent(NULL, &problem->sources, 2);
    if (!problem->mutual)
        span = se2p_union(span, se2p_extent(NULL, &problem->targets, 2));
    /* Intervals are at least the resolution apart. */
    const double most = (span.high - span.low) / state->resolution + 2;
    SE2P_TRY(se2p_buffer_reserve(&heights->intervals, (size_t)fmin(most, (double)count),
                                 sizeof(se2p_interval)));
    state->found = heights->intervals.data;
    state->count = 0;
    const int bins = open_bins(state, span, count);
    if (bins == 0)
        SE2P_TRY(scan_copy(state, problem));
    if (bins > 0 && sources > 0)
        fill_bins(state, span.low, problem->sources.x + 2, 3, sources);
    if (bins > 0 && count > sources)
        fill_bins(state, span.low, problem->targets.x + 2, 3, count - sources);
    emit_bins(state, bins);
    heights->count = state->count;
    return SE2P_OK;
}

static int by_lower_end(const void *first, const void *second)
{
    const se2p_interval *a = first, *b = second;
    return (a->low > b->low) - (a->low < b->low);
}

static se2p_status join_ranks(se2p_heights *heights, se2p_ranks *ranks, finder *state)
{
    se2p_heights all = {0};
    const se2p_status status = se2p_gather_all(ranks, heights->intervals.data, heights->count,
                                               sizeof(se2p_interval), &all.intervals, &all.count);
    se2p_buffer_release(&heights->intervals);
    heights->intervals = all.intervals;
    SE2P_TRY(status);
    state->found = all.intervals.data;
    state->count = 0;
    qsort(state->found, all.count, sizeof *state->found, by_lower_end);
    for (size_t i = 0; i < all.count; i++)
        emit(state, state->found[i]);
    heights->count = state->count;
    return SE2P_OK;
}

se2p_status se2p_heights_find(se2p_heights *heights, const se2p_problem *problem)
{
    finder state;
    state.resolution =
        sqrt(se2p_cell_area(&problem->cell) / (double)se2p_total_point_count(problem));
    SE2P_TRY(find_own(heights, problem, &state));
    return problem->ranks ? join_ranks(heights, problem->ranks, &state) : SE2P_OK;
}
