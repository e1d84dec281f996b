#include "params/crowding.h"

#include "params/distances.h"
#include "support/error.h"

#include <math.h>

/* Of many shorter runs of points, the tightest would be a matter of chance. */
static const size_t SHORTEST_RUN = 32;

/* The box of the tightest aligned run of `size` points. */
static se2p_probe tightest_run(const se2p_cells *cells, size_t size)
{
    int level = 0;
    size_t group = size / cells->width;
    for (; group >= SE2P_FAN; group /= SE2P_FAN)
        level++;
    se2p_probe tightest = {{0}, {0}, 0};
    double least = INFINITY;
    for (size_t run = 0; run < cells->count / size; run++) {
        se2p_probe box = se2p_cell_box(cells, level, run * group);
        for (size_t i = 1; i < group; i++) {
            const se2p_probe next = se2p_cell_box(cells, level, run * group + i);
            for (int axis = 0; axis < 3; axis++) {
                box.low[axis] = fminf(box.low[axis], next.low[axis]);
                box.high[axis] = fmaxf(box.high[axis], next.high[axis]);
            }
        }
        if (se2p_diagonal2(&box) < least) {
            least = se2p_diagonal2(&box);
            tightest = box;
        }
    }
    return tightest;
}

/* No slower than along a line: past a gap the share stays level, and then rises. Below the smallest
 * run the points are taken to go on as above it, but no more thinly than on a surface. */
static void find_dimensions(se2p_crowding *crowding)
{
    for (int i = 1; i < crowding->sizes; i++) {
        const double growth = log(crowding->radius[i] / crowding->radius[i - 1]);
        const double dimension = log(crowding->share[i] / crowding->share[i - 1]) / growth;
        crowding->dimension[i] = growth > 0 ? fmax(dimension, 1) : 1;
    }
    crowding->dimension[0] = crowding->sizes > 1 ? fmin(crowding->dimension[1], 2) : 1;
}

/* The sizes are the same for every vector width, and so then are the estimates. */
static size_t smallest_size(size_t count)
{
    return count <= 2 * SHORTEST_RUN ? SE2P_MAX_LANES : SHORTEST_RUN;
}

static void add_size(se2p_crowding *crowding, double radius, size_t size)
{
    crowding->radius[crowding->sizes] = radius;
    crowding->share[crowding->sizes++] = fmin((double)size * crowding->least_share, 1);
}

/* A cube's half diagonal over the radius of a ball of the same volume. */
static const double CUBE_OVER_BALL = 1.4;

/* The cell's edges cut a cluster into parts that no run joins. So the points about a tight run are
 * counted across those edges too, and stand in for any larger run that is over twice as wide. */
static void join_across_edges(se2p_crowding *crowding, const se2p_cell *cell,
                              const se2p_cells *cells, const se2p_probe *run, int size)
{
    float centre[3];
    for (int axis = 0; axis < 3; axis++)
        centre[axis] = run->low[axis] / 2 + run->high[axis] / 2;
    double leaves[SE2P_SURVEY_BINS] = {0}, within = 0;
    se2p_bin_leaves(cell, cells, centre, leaves);
    for (int bin = 0, larger = size + 1; bin + 1 < SE2P_SURVEY_BINS; bin++) {
        within += leaves[bin];
        for (;
             larger < crowding->sizes && within >= crowding->share[larger] * (double)cells->leaves;
             larger++) {
            const double radius = CUBE_OVER_BALL * se2p_bin_distance(cell, bin);
            if (2 * radius < crowding->radius[larger])
                crowding->radius[larger] = fmax(radius, crowding->radius[larger - 1]);
        }
    }
}

static void measure_cells(se2p_crowding *crowding, const se2p_cell *cell, const se2p_cells *cells)
{
    se2p_probe runs[SE2P_MAX_LEVELS] = {0};
    *crowding = (se2p_crowding){.least_share = 1 / (double)cells->count};
    for (size_t size = smallest_size(cells->count); size < cells->count; size *= SE2P_FAN) {
        runs[crowding->sizes] = tightest_run(cells, size);
        add_size(crowding, sqrt(se2p_diagonal2(&runs[crowding->sizes])) / 2, size);
    }
    const se2p_probe all = se2p_siblings_box(se2p_level_boxes(cells, cells->levels - 1));
    add_size(crowding, sqrt(se2p_diagonal2(&all)) / 2, SIZE_MAX);
    for (int size = 0; size + 1 < crowding->sizes; size++)
        join_across_edges(crowding, cell, cells, &runs[size], size);
    find_dimensions(crowding);
}

/* [begin crowding] */
double se2p_share_within(const se2p_crowding *crowding, double radius)
{
    int i = 0;
    while (i < crowding->sizes && crowding->radius[i] <= radius)
        i++;
    double share = 1;
    if (i < crowding->sizes)
        share = crowding->share[i] * pow(radius / crowding->radius[i], crowding->dimension[i]);
    return fmax(share, i > 0 ? crowding->share[i - 1] : crowding->least_share);
}
/* [end crowding] */

typedef struct {
    se2p_crowding crowding;
    se2p_interval y;
    double within; /* its points within the radius that is being tried */
} strip;

/* A cut between two thick strips hides no more than a cut between two cells does. Thin strips that
 * fit in one box add up. The strips ascend. */
static double most_in_strips(strip *strips, size_t count, double period, double radius)
{
    for (strip *each = strips; each < strips + count; each++)
        each->within = se2p_share_within(&each->crowding, radius) / each->crowding.least_share;
    double most = 0, sum = 0;
    for (size_t first = 0, end = 0; first < count; first++) {
        while (end == first ||
               (end < first + count && strips[end % count].y.high + (end >= count ? period : 0) <=
                                           strips[first].y.low + 2 * radius))
            sum += strips[end++ % count].within;
        most = fmax(most, sum);
        sum -= strips[first].within;
    }
    return most;
}

/* Bisection of the radius over the 52 octaves of a double, to a thousandth. */
enum { OCTAVES = 52, BISECTIONS = 15 };

static void join_strips(se2p_crowding *crowding, strip *strips, size_t count, size_t points,
                        double period, double whole_radius)
{
    *crowding = (se2p_crowding){.least_share = 1 / (double)points};
    for (size_t size = smallest_size(points); size < points; size *= SE2P_FAN) {
        double low = -OCTAVES, high = 0;
        for (int step = 0; step < BISECTIONS; step++) {
            const double middle = (low + high) / 2;
            const double most = most_in_strips(strips, count, period, whole_radius * exp2(middle));
            *(most >= (double)size ? &high : &low) = middle;
        }
        add_size(crowding, whole_radius * exp2(low), size);
    }
    add_size(crowding, whole_radius, SIZE_MAX);
    find_dimensions(crowding);
}

se2p_status se2p_measure_crowding(se2p_crowding *crowding, const se2p_problem *problem,
                                  const se2p_points *points, const se2p_cells *cells)
{
    measure_cells(crowding, &problem->cell, cells);
    if (!problem->ranks)
        return SE2P_OK;
    /* A rank without points of its own has only a stand-in. */
    const bool holds = points->count > points->fillers;
    const strip own = {*crowding, se2p_extent(NULL, points, 1), 0};
    se2p_buffer strips = {0};
    size_t count = 0;
    const se2p_status status =
        se2p_gather_all(problem->ranks, &own, holds, sizeof own, &strips, &count);
    double diagonal2 = 0;
    for (int axis = 0; axis < 3 && status == SE2P_OK; axis++) {
        const se2p_interval span = se2p_extent(problem->ranks, points, axis);
        diagonal2 += se2p_square(span.high - span.low);
    }
    if (status == SE2P_OK)
        join_strips(crowding, strips.data, count, se2p_total(points), problem->cell.period[1],
                    sqrt(diagonal2) / 2);
    se2p_buffer_release(&strips);
    return status;
}

/* Even along a line, the next larger run is only SE2P_FAN times as long. */
double se2p_even_spacing(const se2p_crowding *crowding)
{
    if (crowding->sizes < 2 || !(crowding->radius[1] < 2 * SE2P_FAN * crowding->radius[0]))
        return INFINITY;
    const double count = crowding->share[0] / crowding->least_share;
    return 2 * crowding->radius[0] * pow(count, -1 / crowding->dimension[0]);
}
