#include "levels/crowds.h"

#include "support/threads.h"

#include <stdlib.h>

static bool is_crowded(const se2p_sample *sample, const se2p_crowd_rule *rule)
{
    return sample->neighbours[rule->scale] > rule->most_neighbours;
}

/* A lone point beside a crowd has many neighbours too, but few close by. It must not join two
 * crowds into one. On a sheet, each scale halves the neighbours. */
static bool is_inner(const se2p_sample *sample, const se2p_crowd_rule *rule)
{
    return is_crowded(sample, rule) && sample->neighbours[rule->scale + SE2P_INNER_SCALES] >
                                           rule->most_neighbours / (1 << SE2P_INNER_SCALES);
}

/* Labels form a union-find forest. */
static uint32_t root_of(se2p_sample *all, uint32_t index)
{
    while (all[index].crowd != index)
        index = all[index].crowd = all[all[index].crowd].crowd;
    return index;
}

/* The inner samples within rc of a crowded one. */
typedef struct {
    size_t count;
    uint32_t sample[SE2P_MOST_MET];
} link_list;

static void find_links(const se2p_buckets *buckets, const se2p_crowd_rule *rule, size_t index,
                       link_list *links)
{
    const se2p_sample *all = buckets->samples.sample;
    const float limit = 1.0F / (float)(1 << rule->scale);
    links->count = 0;
    if (!is_crowded(&all[index], rule))
        return;
    se2p_met met;
    se2p_buckets_meet(buckets, index, &met);
    for (size_t i = 0; i < met.count; i++) {
        links->sample[links->count] = met.sample[i];
        links->count += (met.ratio2[i] <= limit) & is_inner(&all[met.sample[i]], rule);
    }
}

/* An inner sample joins the crowds of all inner ones within rc, and any other goes with one of
 * them. */
static void join(se2p_sample *all, const se2p_crowd_rule *rule, uint32_t index,
                 const link_list *links)
{
    const bool inner = is_inner(&all[index], rule);
    for (size_t i = 0; i < links->count; i++)
        if (all[links->sample[i]].crowd != all[index].crowd) {
            const uint32_t root = root_of(all, links->sample[i]);
            all[inner ? root_of(all, index) : index].crowd = root;
            all[index].crowd = root;
        }
}

/* The threads look for links, and one of them joins the samples in their order. */
static void join_all(const se2p_buckets *buckets, const se2p_crowd_rule *rule, int threads)
{
    enum { RUN = 128 };
    const size_t count = buckets->samples.count;
    SE2P_PARALLEL(threads)
    {
#pragma omp for schedule(static, 1) ordered
        for (size_t first = 0; first < count; first += RUN) {
            link_list links[RUN];
            const size_t run = se2p_smaller(RUN, count - first);
            for (size_t i = 0; i < run; i++)
                find_links(buckets, rule, first + i, &links[i]);
#pragma omp ordered
            for (size_t i = 0; i < run; i++)
                join(buckets->samples.sample, rule, (uint32_t)(first + i), &links[i]);
        }
    }
}

/* The order within a crowd is fixed too, so that it does not depend on the C library. */
static int by_crowd(const void *first, const void *second)
{
    const se2p_sample *a = first, *b = second;
    return a->crowd != b->crowd ? (a->crowd > b->crowd) - (a->crowd < b->crowd)
                                : (a->x[0] > b->x[0]) - (a->x[0] < b->x[0]);
}

void se2p_find_crowds(const se2p_buckets *buckets, const se2p_crowd_rule *rule, int threads)
{
    se2p_sample *all = buckets->samples.sample;
    const size_t count = buckets->samples.count;
    for (size_t i = 0; i < count; i++)
        all[i].crowd = is_inner(&all[i], rule) ? (uint32_t)i : SE2P_NO_CROWD;
    join_all(buckets, rule, threads);
    for (size_t i = 0; i < count; i++)
        if (all[i].crowd != SE2P_NO_CROWD)
            all[i].crowd = root_of(all, (uint32_t)i);
    qsort(all, count, sizeof *all, by_crowd);
}

/* The mean and the standard deviation of the inner samples, as a box. Offsets are taken from one of
 * them, and then again from their mean, which lies better if the crowd reaches round the cell. */
static se2p_box spread_of(se2p_samples crowd, const se2p_crowd_rule *rule)
{
    const double *first = crowd.sample->x;
    se2p_box box = {{first[0], first[1], first[2]}, {0}};
    for (int pass = 0; pass < 3; pass++) {
        double count = 0, sum[3] = {0}, squares[3] = {0}, offset[3];
        for (const se2p_sample *each = crowd.sample; each < crowd.sample + crowd.count; each++) {
            if (!is_inner(each, rule))
                continue;
            count++;
            se2p_box_holds(&box, &crowd.problem->cell, each->x, offset);
            for (int axis = 0; axis < 3; axis++) {
                sum[axis] += offset[axis];
                squares[axis] += se2p_square(offset[axis]);
            }
        }
        for (int axis = 0; axis < 3; axis++) {
            box.centre[axis] += sum[axis] / count;
            box.half[axis] = sqrt(squares[axis] / count);
        }
        se2p_wrap(&crowd.problem->cell, box.centre);
    }
    return box;
}

/* Boxes are tried from one standard deviation up, each wider by this factor. None is thinner than
 * this share of rc, which the gap round it dwarfs. */
enum { BOXES = 64 };
static const double GROWTH = 1.12, THINNEST = 1.0 / 256;

/* Beyond the outermost sample, each face of a box cuts off about one more sample's points. */
enum { FACES = 6 };

se2p_box se2p_box_of_crowd(se2p_samples crowd, const se2p_crowd_rule *rule)
{
    const se2p_cell *cell = &crowd.problem->cell;
    se2p_box box = spread_of(crowd, rule);
    for (int axis = 0; axis < 3; axis++)
        box.half[axis] = fmax(box.half[axis], THINNEST * rule->rc);
    /* For the samples that each box is the first to hold: their number, their pairs, and how far
     * out they lie. */
    double count[BOXES] = {0}, pairs[BOXES] = {0}, low[BOXES][3] = {{0}}, high[BOXES][3] = {{0}};
    double left_out = 0;
    for (const se2p_sample *each = crowd.sample; each < crowd.sample + crowd.count; each++) {
        double offset[3], ratio = 1;
        se2p_box_holds(&box, cell, each->x, offset);
        for (int axis = 0; axis < 3; axis++)
            ratio = fmax(ratio, fabs(offset[axis]) / box.half[axis]);
        const int first = (int)fmin(ceil(log(ratio) / log(GROWTH)), BOXES - 1);
        count[first]++;
        pairs[first] += each->neighbours[rule->scale];
        left_out += each->neighbours[rule->scale];
        for (int axis = 0; axis < 3; axis++) {
            low[first][axis] = fmin(low[first][axis], offset[axis]);
            high[first][axis] = fmax(high[first][axis], offset[axis]);
        }
    }
    /* e times the volume costs the grids inside about what one more level would, and a level costs
     * a point as much as most_neighbours / 2 pairs do. */
    const double per_e_fold = (double)crowd.count * rule->most_neighbours / 2;
    double least = INFINITY, reach[2][3] = {{0}};
    int best = 0;
    for (int i = 0; i < BOXES; i++) {
        double log_volume = 0;
        for (int axis = 0; axis < 3; axis++) {
            reach[0][axis] = fmin(reach[0][axis], low[i][axis]);
            reach[1][axis] = fmax(reach[1][axis], high[i][axis]);
            const double side = reach[1][axis] - reach[0][axis] + rule->rc;
            log_volume += log(axis < cell->axes ? fmin(side, cell->period[axis]) : side);
        }
        left_out -= pairs[i];
        const double unseen = pairs[i] * fmin(1, FACES / fmax(count[i], 1));
        if (left_out + unseen + per_e_fold * log_volume < least) {
            least = left_out + unseen + per_e_fold * log_volume;
            best = i;
        }
    }
    for (int axis = 0; axis < 3; axis++)
        box.half[axis] *= pow(GROWTH, best);
    return box;
}

/* A piece is at least so many cut-offs long, and two must need less than this share of the grid. */
static const double SHORTEST_PIECE = 3, MOST_GRID_OF_HALVES = 0.6;

static double grid_volume(const se2p_box *box, const se2p_cell *cell, double rc)
{
    double volume = 1;
    for (int axis = 0; axis < 3; axis++)
        volume *= fmin(2 * box->half[axis] + rc, axis < cell->axes ? cell->period[axis] : INFINITY);
    return volume;
}

bool se2p_halve_crowd(se2p_samples crowd, const se2p_box *box, const se2p_crowd_rule *rule,
                      se2p_samples halves[2], se2p_box boxes[2])
{
    const se2p_cell *cell = &crowd.problem->cell;
    if (se2p_box_length(box) < 2 * SHORTEST_PIECE * rule->rc)
        return false;
    int axis = box->half[1] > box->half[0];
    axis = box->half[2] > box->half[axis] ? 2 : axis;
    size_t lower = 0, inner[2] = {0, 0};
    for (size_t i = 0; i < crowd.count; i++) {
        const se2p_sample sample = crowd.sample[i];
        double offset[3];
        se2p_box_holds(box, cell, sample.x, offset);
        inner[offset[axis] >= 0] += is_inner(&sample, rule);
        if (offset[axis] < 0) {
            crowd.sample[i] = crowd.sample[lower];
            crowd.sample[lower++] = sample;
        }
    }
    if (inner[0] == 0 || inner[1] == 0)
        return false;
    halves[0] = (se2p_samples){crowd.problem, lower, crowd.sample};
    halves[1] = (se2p_samples){crowd.problem, crowd.count - lower, crowd.sample + lower};
    for (int i = 0; i < 2; i++)
        boxes[i] = se2p_box_of_crowd(halves[i], rule);
    return grid_volume(&boxes[0], cell, rule->rc) + grid_volume(&boxes[1], cell, rule->rc) <
               MOST_GRID_OF_HALVES * grid_volume(box, cell, rule->rc) &&
           fmin(se2p_box_length(&boxes[0]), se2p_box_length(&boxes[1])) > rule->rc;
}
