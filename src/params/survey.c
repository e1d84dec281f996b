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

typedef struct {
    const se2p_cell *cell;
    const se2p_cells *sources;
    float place[3], per_shortest2;
    double *histogram;
} sample_walk;

/* The least i with 2^(i/4) at or above the distance, in units of the shortest. The bits of a float
 * count its octaves, and adding those that take sqrt(2) to 2 counts the upper halves. */
static int bin_of(float ratio2)
{
    const float held = ratio2 > 0.75F ? ratio2 : 0.75F, one = 1, root = (float)M_SQRT2;
    int32_t bits = 0, of_one = 0, of_root = 0;
    memcpy(&bits, &held, sizeof bits);
    memcpy(&of_one, &one, sizeof bits);
    memcpy(&of_root, &root, sizeof bits);
    const int fraction_bits = FLT_MANT_DIG - 1;
    const int bin = 2 + ((bits - of_one) >> fraction_bits) + ((bits - of_root) >> fraction_bits);
    return bin < SE2P_SURVEY_BINS ? bin : SE2P_SURVEY_BINS - 1;
}

/* The nearest whole number, for |x| < 2^22. */
static inline float nearest_whole(float x)
{
    return x + 0x1.8p23F - 0x1.8p23F;
}

/* The squares of the distances from the target to eight sibling cells, and of their diagonals. */
typedef struct {
    float to_centre[SE2P_FAN], to_box[SE2P_FAN], diagonal[SE2P_FAN];
} sibling_squares;

static sibling_squares measure_siblings(const sample_walk *sample, const se2p_boxes *boxes)
{
    sibling_squares squares = {{0}, {0}, {0}};
    float rows[SE2P_FAN] = {0}; /* crossed in y, which move x in a skewed cell */
    for (int step = 1; step <= 3; step++) {
        const int axis = step % 3;
        const float period = (float)sample->cell->period[axis],
                    per_period = period > 0 ? 1 / period : 0;
        const float place = sample->place[axis], skew = axis == 0 ? (float)sample->cell->skew : 0,
                    is_y = axis == 1 ? 1.0F : 0.0F;
#pragma omp simd
        for (int i = 0; i < SE2P_FAN; i++) {
            const float half = (boxes->high[axis][i] - boxes->low[axis][i]) / 2;
            const float direct = place - boxes->low[axis][i] - half - rows[i] * skew;
            const float periods = nearest_whole(direct * per_period);
            const float offset = direct - periods * period, gap = fabsf(offset) - half;
            rows[i] += is_y * periods;
            squares.to_centre[i] += offset * offset;
            squares.to_box[i] += gap * (gap + fabsf(gap)) / 2;
            squares.diagonal[i] += 4 * half * half;
        }
    }
    return squares;
}

/* A cell that looks small from the target counts as all its leaves at its centre. */
static void walk(const sample_walk *sample, int level, size_t block, size_t leaves_per_cell)
{
    const se2p_cells *sources = sample->sources;
    const size_t first = block * SE2P_FAN,
                 count = se2p_smaller(SE2P_FAN, sources->level_cells[level] - first);
    const sibling_squares squares =
        measure_siblings(sample, se2p_level_boxes(sources, level) + block);
    for (size_t i = 0; i < count; i++) {
        if (level > 0 && squares.diagonal[i] > squares.to_centre[i]) {
            walk(sample, level - 1, first + i, leaves_per_cell / SE2P_FAN);
            continue;
        }
        const size_t leaves =
            se2p_smaller(leaves_per_cell, sources->leaves - (first + i) * leaves_per_cell);
        /* Its leaves' own boxes reach out from their centres too. */
        const float distance2 =
            level == 0 ? squares.to_box[i] : (level == 1 ? 0.7F : 1) * squares.to_centre[i];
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
    sample_walk sample = {
        &problem->cell, sources, {0}, (float)pow(survey->shortest, -2), survey->leaves};
    for (size_t i = 0; i < samples; i++) {
        /* One from each of equal runs of the cells' order, at a place that varies. */
        const double within = fmod(0.5 + 0.6180339887 * (double)i, 1);
        const size_t point =
            (size_t)(((double)i + within) * (double)targets->count / (double)samples);
        for (int axis = 0; axis < 3; axis++)
            sample.place[axis] = (float)(targets->x[se2p_leaf_address(targets, point, 3, axis)] -
                                         (axis == 2 ? sources->z_origin : 0));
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
        const double r = survey->shortest * exp2((double)bin / SE2P_BINS_PER_OCTAVE);
        const double unseen = fmin(share_in_strip(all, r) / share_in_strip(own, r),
                                   (double)se2p_rank_count(problem->ranks));
        survey->leaves[bin] *=
            unseen * (double)(targets->count - targets->fillers) / (double)se2p_total(targets);
    }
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
