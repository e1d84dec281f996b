#include "reference/double/remainder.h"

#include "reference/message.h"
#include "reference/modes.h"
#include "reference/progress.h"

#include <stdlib.h>

typedef long double real;
#include "reference/double/remainder_modes.h"

/* In a narrow channel the terms are far larger than their sum. They are taken in long double up to
 * this k H, by which they have fallen as much as long double is finer than double. */
static const double LARGE_TERMS = 18;

/* Both in units of 2 pi / Lx. */
typedef struct {
    double large, all;
} radii;

/* The shortest way from a source by both walls to a target is 2 H less their distance in z. */
static radii radii_of(const reference_problem *problem)
{
    const reference_points *sources = &problem->sources, *targets = &problem->targets;
    const long double apart = fmax(sources->point[sources->count - 1].z - targets->point[0].z,
                                   targets->point[targets->count - 1].z - sources->point[0].z);
    const long double H = problem->ceiling - problem->wall;
    const double unit = problem->period[0] / (2 * M_PI);
    const double all = (double)(unit * DECAY / (2 * H - apart));
    return (radii){fmin((double)(unit * LARGE_TERMS / H), all), all};
}

static void find_phases(const reference_problem *problem, const reference_points *points,
                        reference_phase *phase)
{
    for (size_t i = 0; i < points->count; i++) {
        long double fraction[2];
        reference_fractions(problem, &points->point[i], fraction);
        for (int axis = X; axis <= Y; axis++) {
            const uint64_t size = (uint64_t)(fmod(fabs(fraction[axis]), 1) * 0x1p64L);
            phase[i].fraction[axis] = fraction[axis] < 0 ? -size : size;
        }
        phase[i].step = reference_turn(phase[i].fraction[Y]);
    }
}

static void add_range(const reference_remainder *sum, int m, int first, int last, bool is_large,
                      long double *u)
{
    for (int n = m == 0 && first == 0 ? 1 : first; n <= last; n += BLOCK_MODES) {
        const reference_block block = {m, n, last - n < BLOCK_MODES ? last - n + 1 : BLOCK_MODES};
        (is_large ? add_block : reference_add_small_block)(sum, block, u);
    }
}

static void add_row(const reference_remainder *sum, radii within, int m, long double *u)
{
    const reference_problem *problem = sum->problem;
    const reference_range all = reference_mode_row(problem->period, problem->skew, within.all, m);
    const reference_range large =
        reference_mode_row(problem->period, problem->skew, within.large, m);
    add_range(sum, m, all.first, large.first - 1, false, u);
    add_range(sum, m, large.last + 1, all.last, false, u);
    add_range(sum, m, large.first, large.last, true, u);
}

/* space has a zeroed result for each thread. The rows of modes are added in order, so that the
 * thread count does not change the result. */
static void add_rows(const reference_remainder *sum, radii within, long double *space)
{
    const reference_problem *problem = sum->problem;
    const size_t width = (size_t)problem->layout.outputs, size = width * problem->targets.count;
    const int last = (int)within.all;
    reference_progress progress;
    reference_progress_start(&progress, &problem->options, "reference, channel", (size_t)last + 1);
#pragma omp parallel for ordered schedule(dynamic) num_threads(problem->options.threads)
    for (int m = last; m >= 0; m--) {
        long double *u = space + reference_thread_index() * size;
        add_row(sum, within, m, u);
#pragma omp ordered
        for (size_t i = 0; i < size; i++) {
            reference_row(problem, &problem->targets.point[i / width])[i % width] += u[i];
            u[i] = 0;
        }
        reference_progress_step(&progress);
    }
    reference_progress_finish(&progress);
}

se2p_status reference_add_remainder(const reference_problem *problem)
{
    const long double H = problem->ceiling - problem->wall;
    const radii within = radii_of(problem);
    REFERENCE_TRY(reference_check_channel_modes(problem->period, within.all, (double)H));
    const size_t sources = problem->sources.count, targets = problem->targets.count;
    reference_phase *phase = calloc(sources + targets, sizeof *phase);
    long double *space = calloc((size_t)problem->options.threads * targets,
                                (size_t)problem->layout.outputs * sizeof *space);
    const se2p_status status = phase && space ? SE2P_OK : REFERENCE_NO_MEMORY();
    if (status == SE2P_OK) {
        reference_remainder sum = {problem, H / 2, .source_phase = phase,
                                   .target_phase = phase + sources};
        reference_source_operators(&problem->layout, sum.source_operator);
        reference_target_operators(&problem->layout, sum.target_operator);
        find_phases(problem, &problem->sources, phase);
        find_phases(problem, &problem->targets, phase + sources);
        add_rows(&sum, within, space);
    }
    free(phase);
    free(space);
    return status;
}
