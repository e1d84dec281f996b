#include "params/order.h"

#include "support/error.h"
#include "support/memory.h"
#include "support/threads.h"

#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <string.h>

/* A plane lattice has sqrt(N) rows, and its peak keeps 95 % of its power at 8 bins to a row. The
 * fewest bins serve a line of a hundred points. */
enum { BINS_PER_ROW = 8, FEWEST_BINS = 512, MOST_BINS = 1 << 16 };

/* Heights are wrapped into at most this many sides of the cell, to bound the bins. */
static const double TALLEST_PERIOD = 8;

/* As a share of the points' spacing in a plane, which no chosen grid is much finer than. */
static const double FLAT_HEIGHT = 0.01;

/* Among M modes of scattered points, N times the power passes log(M / chance) with this chance. */
static const double FALSE_PEAK_CHANCE = 1e-3;

/* The sources along one axis, wrapped into a period. */
typedef struct {
    int axis;
    double origin, period;
    size_t bins;
} histogram;

static void count_sources(const double *x, se2p_slice slice, histogram along, uint32_t *tally)
{
    const double per_length = (double)along.bins / along.period;
    memset(tally, 0, along.bins * sizeof *tally);
    for (size_t n = slice.first; n < slice.first + slice.count; n++) {
        const double place = (x[3 * n + along.axis] - along.origin) * per_length;
        tally[fabs(place) < 0x1p50 ? (size_t)(int64_t)(place + 0x1p51) & (along.bins - 1) : 0]++;
    }
}

/* Each thread has a tally after the counts: whole numbers count up faster. */
static void transform_histogram(const se2p_problem *problem, histogram along, int threads,
                                double *counts)
{
    const size_t count = problem->sources.count, parts = (size_t)threads;
    uint32_t *tallies = (uint32_t *)(counts + along.bins);
    SE2P_PARALLEL_FOR(threads, static)
    for (size_t i = 0; i < parts; i++) {
        const size_t first = count * i / parts;
        count_sources(problem->sources.x, (se2p_slice){first, count * (i + 1) / parts - first},
                      along, tallies + i * along.bins);
    }
    memset(counts, 0, along.bins * sizeof *counts);
    for (size_t i = 0; i < parts * along.bins; i++)
        counts[i & (along.bins - 1)] += tallies[i];
    se2p_reduce(problem->ranks, counts, along.bins, SE2P_SUM);
    /* The length is a power of two, so GSL has no error to report. */
    (void)gsl_fft_real_radix2_transform(counts, 1, along.bins);
}

/* [begin bragg-peaks] */
/* Octaves that the bins do not resolve take the peak of the last one that they do. */
static void raise_peaks(se2p_order *order, const double *transform, size_t bins, double period,
                        double count)
{
    const size_t modes = bins / 2;
    /* A few points cannot stand out from chance, but can still be all in phase. */
    const double by_chance = fmin(log((double)modes / FALSE_PEAK_CHANCE) / count, 0.5);
    double highest = 0;
    size_t mode = modes - 1;
    for (int octave = SE2P_ORDER_OCTAVES - 1; octave >= 0; octave--) {
        const double first = ldexp(order->lowest, octave) * period / (2 * M_PI);
        for (; mode > 0 && (2 * mode >= modes || (double)mode >= first); mode--) {
            const double power = se2p_square(transform[mode]) + se2p_square(transform[bins - mode]);
            highest = power > highest ? power : highest;
        }
        if (highest / (count * count) > by_chance)
            order->peak[octave] = fmax(order->peak[octave], highest / (count * count));
    }
}
/* [end bragg-peaks] */

se2p_status se2p_measure_order(const se2p_problem *problem, int threads, se2p_order *order)
{
    threads = problem->sources.count > SE2P_SHORTEST_SHARED
                  ? (int)se2p_smaller((size_t)threads, SE2P_SLICES)
                  : 1;
    const se2p_cell *cell = &problem->cell;
    SE2P_TRY(se2p_agree(problem->ranks));
    const se2p_interval span = se2p_extent(problem->ranks, &problem->sources, 2);
    const double count = (double)se2p_total(&problem->sources), side = se2p_cell_side(cell);
    const double height = span.high - span.low;
    *order =
        (se2p_order){.lowest = 2 * M_PI / side, .flat = height < FLAT_HEIGHT * side / sqrt(count)};
    se2p_buffer counts = {0};
    se2p_status status = SE2P_OK;
    /* The errors of one plane's height only rescale and shift its flow. */
    for (int axis = 0; axis < (order->flat && cell->axes == 2 ? 2 : 3); axis++) {
        const double period =
            axis < cell->axes ? cell->period[axis] : fmin(height, TALLEST_PERIOD * side);
        size_t bins = FEWEST_BINS;
        while (bins < MOST_BINS && (double)bins < BINS_PER_ROW * sqrt(count) * period / side)
            bins *= 2;
        status =
            se2p_buffer_reserve(&counts, bins, sizeof(double) + (size_t)threads * sizeof(uint32_t));
        if (status != SE2P_OK || (status = se2p_agree(problem->ranks)) != SE2P_OK)
            break;
        transform_histogram(problem, (histogram){axis, axis == 2 ? span.low : 0, period, bins},
                            threads, counts.data);
        raise_peaks(order, counts.data, bins, period, count);
    }
    se2p_buffer_release(&counts);
    return status;
}

double se2p_order_beyond(const se2p_order *order, double k)
{
    const int octave = ilogb(fmax(k / order->lowest, 1));
    return order->peak[octave < SE2P_ORDER_OCTAVES ? octave : SE2P_ORDER_OCTAVES - 1];
}
