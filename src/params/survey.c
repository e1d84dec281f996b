#include "params/survey.h"

#include "support/error.h"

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

typedef struct {
    const se2p_cell *cell;
    const se2p_cells *sources;
    double place[3];
    double per_shortest2;
    double *histogram;
} sample_walk;

/* The least i with 2^(i/4) at or above the distance, in units of the shortest. */
static int bin_of(double ratio2)
{
    int exponent = 0;
    const double fraction = frexp(fmax(ratio2, 0.75), &exponent);
    const int bin = 2 * exponent - (fraction < M_SQRT1_2);
    return bin < SE2P_SURVEY_BINS ? bin : SE2P_SURVEY_BINS - 1;
}

/* A cell that looks small from the target counts as all its leaves at its centre. */
static void walk(const sample_walk *sample, int level, size_t block, size_t leaves_per_cell)
{
    const se2p_cells *sources = sample->sources;
    const size_t last = se2p_smaller((block + 1) * SE2P_FAN, sources->level_cells[level]);
    for (size_t cell = block * SE2P_FAN; cell < last; cell++) {
        const se2p_probe box = se2p_cell_box(sources, level, cell);
        double half[3], offset[3], to_centre2 = 0, to_box2 = 0;
        for (int axis = 0; axis < 3; axis++) {
            half[axis] = ((double)box.high[axis] - box.low[axis]) / 2;
            offset[axis] = sample->place[axis] - box.low[axis] - half[axis];
        }
        se2p_wrap(sample->cell, offset);
        for (int axis = 0; axis < 3; axis++) {
            const double gap = fabs(offset[axis]) - half[axis];
            to_centre2 += se2p_square(offset[axis]);
            to_box2 += gap > 0 ? gap * gap : 0;
        }
        if (level > 0 && se2p_diagonal2(&box) > to_centre2) {
            walk(sample, level - 1, cell, leaves_per_cell / SE2P_FAN);
            continue;
        }
        const size_t leaves =
            se2p_smaller(leaves_per_cell, sources->leaves - cell * leaves_per_cell);
        /* Its leaves' own boxes reach out from their centres too. */
        const double distance2 = level == 0 ? to_box2 : level == 1 ? 0.7 * to_centre2 : to_centre2;
        sample->histogram[bin_of(distance2 * sample->per_shortest2)] += (double)leaves;
    }
}

static void measure_neighbours(se2p_survey *survey, const se2p_problem *problem,
                               const se2p_cells *sources, const se2p_cells *targets)
{
    const size_t wanted =
        se2p_smaller(FEWEST_SAMPLES + targets->count / TARGETS_PER_SAMPLE, MOST_SAMPLES);
    const size_t samples = se2p_smaller(wanted, targets->count);
    survey->shortest = 0x1p-18 * survey->side;
    memset(survey->leaves, 0, sizeof survey->leaves);
    sample_walk sample = {&problem->cell, sources, {0}, pow(survey->shortest, -2), survey->leaves};
    for (size_t i = 0; i < samples; i++) {
        /* One from each of equal runs of the cells' order, at a place that varies. */
        const double within = fmod(0.5 + 0.6180339887 * (double)i, 1);
        const size_t point =
            (size_t)(((double)i + within) * (double)targets->count / (double)samples);
        for (int axis = 0; axis < 3; axis++)
            sample.place[axis] = targets->x[se2p_leaf_address(targets, point, 3, axis)];
        sample.place[2] -= sources->z_origin;
        walk(&sample, sources->levels - 1, 0, (size_t)1 << 3 * (sources->levels - 1));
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

/* Each rank sees only its own strip, and so a few leaves too few. They only price the pairs. */
static void average_over_ranks(se2p_survey *survey, const se2p_problem *problem)
{
    const se2p_points *targets = &problem->targets;
    for (int bin = 0; bin < SE2P_SURVEY_BINS && problem->ranks; bin++)
        survey->leaves[bin] *=
            (double)(targets->count - targets->fillers) / (double)se2p_total(targets);
    se2p_reduce(problem->ranks, survey->leaves, SE2P_SURVEY_BINS, SE2P_SUM);
}

se2p_status se2p_survey_take(se2p_survey *survey, const se2p_problem *given,
                             const se2p_problem *problem, const se2p_cells *sources,
                             const se2p_cells *targets)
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
    return se2p_measure_order(given, &survey->order);
}
