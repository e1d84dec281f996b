#include "params/survey.h"

#include "support/error.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FEWEST_SAMPLES = 12, MOST_SAMPLES = 128, TARGETS_PER_SAMPLE = 4096 };

/* A disc has the area of a square of side sqrt(pi) r. */
double se2p_image_count(const se2p_cell *cell, double r)
{
    double count = 1;
    for (int axis = 0; axis < cell->axes; axis++)
        if (sqrt(M_PI) * r > cell->period[axis])
            count *= sqrt(M_PI) * r / cell->period[axis];
    return count;
}

double se2p_largest_share(const se2p_crowding *crowding, const se2p_cell *cell, double r)
{
    /* The half diagonal of that square. */
    const double span = sqrt(M_PI / 2) * r;
    return se2p_share_within(crowding, span) * se2p_image_count(cell, r);
}

static void measure_neighbours(se2p_survey *survey, const se2p_problem *problem,
                               const se2p_cells *sources, const se2p_cells *targets)
{
    const size_t wanted =
        se2p_smaller(FEWEST_SAMPLES + targets->count / TARGETS_PER_SAMPLE, MOST_SAMPLES);
    const size_t samples = se2p_smaller(wanted, targets->count);
    survey->shortest = se2p_bin_distance(&problem->cell, 0);
    memset(survey->leaves, 0, sizeof survey->leaves);
    for (size_t i = 0; i < samples; i++) {
        /* One from each of equal runs of the cells' order, at a place that varies. */
        const double within = fmod(0.5 + 0.6180339887 * (double)i, 1);
        const size_t point =
            (size_t)(((double)i + within) * (double)targets->count / (double)samples);
        float place[3];
        for (int axis = 0; axis < 3; axis++)
            place[axis] = (float)(targets->x[se2p_leaf_address(targets, point, 3, axis)] -
                                  (axis == 2 ? sources->z_origin : 0));
        se2p_bin_leaves(&problem->cell, sources, place, survey->leaves);
    }
    double total = 0;
    for (int bin = 0; bin < SE2P_SURVEY_BINS; bin++) {
        total += survey->leaves[bin];
        survey->leaves[bin] = total / (double)samples;
    }
}

double se2p_survey_leaves(const se2p_survey *survey, const se2p_cell *cell, double r)
{
    const double place = SE2P_BINS_PER_OCTAVE * log2(fmax(r / survey->shortest, 1));
    const int bin = (int)fmin(place, SE2P_SURVEY_BINS - 2);
    const double way = fmin(place - bin, 1);
    return ((1 - way) * survey->leaves[bin] + way * survey->leaves[bin + 1]) *
           se2p_image_count(cell, r);
}

/* The mean share of a ball of radius r that lies in a strip, for centres all over the strip. */
static double share_in_strip(se2p_interval strip, double r)
{
    const double t = fmax((strip.high - strip.low) / r, DBL_EPSILON);
    return t >= 1 ? 1 - 3 / (8 * t) : t * (6 - t * t) / 8;
}

/* Each rank sees only its own strip, so its points are taken to go on as densely beyond that. */
static void average_over_ranks(se2p_survey *survey, const se2p_problem *problem)
{
    if (!problem->ranks)
        return;
    const se2p_points *targets = &problem->targets;
    const se2p_interval own = se2p_extent(NULL, &problem->sources, 1);
    const se2p_interval all = se2p_joint_span(problem->ranks, own);
    for (int bin = 0; bin < SE2P_SURVEY_BINS; bin++) {
        const double r = se2p_bin_distance(&problem->cell, bin);
        const double unseen = fmin(share_in_strip(all, r) / share_in_strip(own, r),
                                   (double)se2p_rank_count(problem->ranks));
        survey->leaves[bin] *=
            unseen * (double)(targets->count - targets->fillers) / (double)se2p_total(targets);
    }
    se2p_reduce(problem->ranks, survey->leaves, SE2P_SURVEY_BINS, SE2P_SUM);
}

se2p_status se2p_survey_take(se2p_survey *survey, const se2p_problem *given,
                             const se2p_problem *problem, const se2p_cells *sources,
                             const se2p_cells *targets, int threads)
{
    survey->side = se2p_cell_side(&problem->cell);
    survey->floor_length = se2p_floor_length(&problem->cell, se2p_total(&problem->sources));
    SE2P_TRY(se2p_measure_crowding(&survey->targets, problem, &problem->targets, targets));
    survey->sources = survey->targets;
    if (sources != targets)
        SE2P_TRY(se2p_measure_crowding(&survey->sources, problem, &problem->sources, sources));
    if (problem->patch_count == 0) { /* or else the pairs were counted with the patches */
        measure_neighbours(survey, problem, sources, targets);
        average_over_ranks(survey, problem);
    }
    return se2p_measure_order(given, threads, &survey->order);
}
