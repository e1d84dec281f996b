#include "params/distances.h"

#include <float.h>
#include <string.h>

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

// NOLINTNEXTLINE(readability-non-const-parameter): the walk writes it
void se2p_bin_leaves(const se2p_cell *cell, const se2p_cells *cells, const float place[3],
                     double histogram[SE2P_SURVEY_BINS])
{
    const sample_walk sample = {cell,
                                cells,
                                {place[0], place[1], place[2]},
                                (float)(1 / se2p_square(se2p_bin_distance(cell, 0))),
                                histogram};
    walk(&sample, cells->levels - 1, 0, (size_t)1 << 3 * (cells->levels - 1));
}
