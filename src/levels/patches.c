#include "levels/patches.h"

#include "support/error.h"

#include <string.h>

/* Fewer points than this are summed pair by pair faster than a level is set up. */
enum { FEWEST_POINTS = 2048 };

/* A grid with levels under it gets this share of what its points cost. Its cost grows as the cube
 * of its fineness, and the number of levels falls only as the logarithm. */
static const double GRID_SHARE = 0.35;

/* Levels must promise to save this share of the time, since the prices are rough. */
static const double LEAST_SAVING = 0.08;

/* No cut-off is shorter than this many times the distance at which points coincide. */
static const double SHORTEST_CUTOFF = 0x1p12;

typedef struct {
    se2p_patches *patches;
    const se2p_goal *goal;
    se2p_prices prices;
    int most_levels;
    se2p_buckets buckets;
    se2p_heights heights;
    se2p_buffer coordinates;
    double flow2[SE2P_ORDERS]; /* the squares of the likely flows */
} planner;

/* A patch while it is being laid out. */
typedef struct {
    size_t index;
    se2p_samples samples;
    double area;     /* of its grid */
    double outer_rc; /* its parent's; infinite for the root */
    double grid_seconds[SE2P_SCALES];
} draft;

static double point_seconds(const planner *with, se2p_samples samples)
{
    return SE2P_SAMPLE_WEIGHT * (double)samples.count * with->prices.point;
}

/* Each pair is counted from both its ends. */
static double pair_seconds(const planner *with, se2p_samples samples, int scale,
                           double most_neighbours)
{
    double neighbours = 0;
    for (size_t i = 0; i < samples.count; i++)
        neighbours += fmin(samples.sample[i].neighbours[scale], most_neighbours);
    return SE2P_SAMPLE_WEIGHT * neighbours / 2 * with->prices.pair;
}

static double most_neighbours(const planner *with)
{
    return 2 * (1 + GRID_SHARE) * with->prices.point / with->prices.pair;
}

/* Finds the area of the patch's grid and the heights that it covers. */
static se2p_status measure_grid(planner *with, draft *patch)
{
    const se2p_cell *cell = &patch->samples.problem->cell;
    const se2p_box *box = &se2p_patch_at(with->patches, patch->index)->box;
    SE2P_TRY(se2p_buffer_reserve(&with->coordinates, patch->samples.count, 3 * sizeof(double)));
    double *x = with->coordinates.data, low[2] = {0, 0}, high[2] = {0, 0};
    for (size_t i = 0; i < patch->samples.count; i++) {
        se2p_box_holds(box, cell, patch->samples.sample[i].x, x + 3 * i);
        for (int axis = 0; axis < 2; axis++) {
            low[axis] = x[3 * i + axis] < low[axis] ? x[3 * i + axis] : low[axis];
            high[axis] = x[3 * i + axis] > high[axis] ? x[3 * i + axis] : high[axis];
        }
    }
    se2p_problem local = {
        .cell.axes = 2, .sources = {.count = patch->samples.count, .x = x}, .mutual = true};
    for (int axis = 0; axis < 2; axis++)
        local.cell.period[axis] =
            fmin(high[axis] - low[axis] + patch->outer_rc, cell->period[axis]);
    patch->area = se2p_cell_area(&local.cell);
    return se2p_heights_find(&with->heights, &local);
}

/* Empty height costs at most a window's planes. Of a patch's gap in z, only the transform in z sees
 * anything, which is a third of the work. */
static double grid_seconds(const planner *with, const draft *patch, double rc)
{
    const se2p_interval *heights = with->heights.intervals.data;
    const double h = rc / with->prices.steps, period = patch->samples.problem->cell.period[2];
    double planes = with->prices.support;
    for (size_t i = 0; i < with->heights.count; i++)
        planes +=
            (heights[i].high - heights[i].low) / h +
            (i > 0 ? fmin((heights[i].low - heights[i - 1].high) / h, with->prices.support) : 0);
    if (isfinite(patch->outer_rc))
        planes += patch->outer_rc / h / 3;
    else if (period > 0)
        planes = period / h;
    return with->prices.node * planes * patch->area / (h * h);
}

static double affordable_rc(const planner *with, const draft *patch)
{
    const double step = 1.1, budget = GRID_SHARE * point_seconds(with, patch->samples);
    double rc = fmin(patch->outer_rc / 2, sqrt(patch->area));
    while (grid_seconds(with, patch, rc / step) <= budget)
        rc /= step;
    return rc;
}

/* Within r of a point, as the buckets count them, if the points filled their grid evenly. */
static double even_neighbours(const planner *with, const draft *patch, double r)
{
    const se2p_interval *heights = with->heights.intervals.data;
    double height = 0;
    for (size_t i = 0; i < with->heights.count; i++)
        height += heights[i].high - heights[i].low +
                  (i > 0 ? fmin(heights[i].low - heights[i - 1].high, r) : 0);
    const double sources = (double)se2p_total(&patch->samples.problem->sources);
    return 4 * M_PI / 3 * sources * r * r * r / (patch->area * fmax(height, r));
}

static double distance_to_walls(const se2p_problem *problem, double z)
{
    double least = INFINITY;
    for (int i = 0; i < problem->wall_count; i++)
        least = fmin(least, fabs(z - problem->wall[i].z));
    return least;
}

/* Of the first `most` scales of rc, those that are no shorter than `least`. */
static int scales_down_to(double rc, double least, int most)
{
    while (most > 0 && se2p_scale_radius(rc, most - 1) < least)
        most--;
    return most;
}

/* [begin likely-flow] */
/* Sources within r of a target give it at least 1 / r^(1 + order) each, in quadrature. Each smaller
 * r adds what the sources within it give beyond that. A wall screens what is farther away than it.
 */
static void note_likely_flow(planner *with, se2p_samples samples, double rc)
{
    const se2p_problem *problem = samples.problem;
    const double d = se2p_floor_length(&problem->cell, se2p_total(&problem->sources));
    const double per_neighbour = SE2P_SAMPLE_WEIGHT * se2p_cell_area(&problem->cell) / (d * d) /
                                 (double)se2p_total(&problem->targets) /
                                 (double)se2p_total(&problem->sources);
    const int scales = scales_down_to(rc, se2p_cutoff_range(with->goal->context).low, SE2P_SCALES);
    for (int scale = 0; scale < scales; scale++) {
        const double r = se2p_scale_radius(rc, scale);
        for (se2p_sample *each = samples.sample; each < samples.sample + samples.count; each++) {
            if (r >= each->counted_to || !(problem->mutual || each->is_target) ||
                distance_to_walls(problem, each->x[2]) <= r)
                continue;
            double inner = 1, outer = 1;
            for (int order = 0; order < SE2P_ORDERS; order++) {
                inner *= se2p_square(d / r);
                outer *= se2p_square(d / each->counted_to);
                with->flow2[order] += per_neighbour * each->neighbours[scale] * (inner - outer);
            }
            each->counted_to = r;
        }
    }
}
/* [end likely-flow] */

/* The scale at which the grid and the pairs cost least, if no point pays for more than so many. */
static int cheapest_scale(const planner *with, const draft *patch, int scales, double neighbours,
                          double *seconds)
{
    int best = 0;
    *seconds = INFINITY;
    for (int scale = 0; scale < scales; scale++) {
        const double trial =
            patch->grid_seconds[scale] + pair_seconds(with, patch->samples, scale, neighbours);
        best = trial < *seconds ? scale : best;
        *seconds = fmin(*seconds, trial);
    }
    return best;
}

/* Brings the samples in the box to the front, and leaves only them. */
static void keep_inside(const se2p_box *box, se2p_samples *samples)
{
    size_t kept = 0;
    for (size_t i = 0; i < samples->count; i++) {
        double offset[3];
        const se2p_sample sample = samples->sample[i];
        if (se2p_box_holds(box, &samples->problem->cell, sample.x, offset)) {
            samples->sample[i] = samples->sample[kept];
            samples->sample[kept++] = sample;
        }
    }
    samples->count = kept;
}

static se2p_status lay_out(planner *with, draft *patch, double *seconds);

/* What the crowds of one patch save it in pairs, and what their own patches cost instead. */
typedef struct {
    size_t parent;
    const se2p_crowd_rule *rule;
    double pairs, instead;
} trade;

/* Adds a patch for the crowd if that is faster than its pairs, of which it takes this share. */
static se2p_status try_box(planner *with, trade *deal, se2p_samples crowd, se2p_box box,
                           double share)
{
    se2p_patches *patches = with->patches;
    const se2p_crowd_rule *rule = deal->rule;
    const double all_pairs = pair_seconds(with, crowd, rule->scale, INFINITY);
    keep_inside(&box, &crowd);
    /* Those left outside keep both ends of their pairs. */
    const double inner_pairs =
        share * (2 * pair_seconds(with, crowd, rule->scale, INFINITY) - all_pairs);
    if (SE2P_SAMPLE_WEIGHT * crowd.count < FEWEST_POINTS)
        return SE2P_OK;
    draft inner = {.index = patches->count++, .samples = crowd, .outer_rc = rule->rc};
    *se2p_patch_at(patches, inner.index) =
        (se2p_patch){.parent = deal->parent,
                     .depth = se2p_patch_at(patches, deal->parent)->depth + 1,
                     .box = box};
    double seconds = 0;
    SE2P_TRY(lay_out(with, &inner, &seconds));
    if (seconds < inner_pairs) {
        deal->pairs += inner_pairs;
        deal->instead += seconds;
    } else {
        patches->count = inner.index;
    }
    return SE2P_OK;
}

/* A crowd that fills little of its box is taken in pieces. Along a line, each cut leaves to the
 * parent the pairs of a stretch of rc / 2. */
static se2p_status try_crowd(planner *with, trade *deal, se2p_samples crowd, se2p_box box,
                             bool is_piece)
{
    se2p_samples halves[2];
    se2p_box boxes[2];
    if (SE2P_SAMPLE_WEIGHT * crowd.count >= 4 * (size_t)FEWEST_POINTS &&
        se2p_halve_crowd(crowd, &box, deal->rule, halves, boxes)) {
        SE2P_TRY(try_crowd(with, deal, halves[0], boxes[0], true));
        return try_crowd(with, deal, halves[1], boxes[1], true);
    }
    return try_box(with, deal, crowd, box,
                   is_piece ? 1 - deal->rule->rc / (2 * se2p_box_length(&box)) : 1);
}

/* Gives the seconds of the patch's grid and pairs, and of all that it puts inside it. */
static se2p_status add_inner_patches(planner *with, const draft *patch, const se2p_crowd_rule *rule,
                                     double *seconds)
{
    const se2p_samples all = patch->samples;
    const double all_pairs = pair_seconds(with, all, rule->scale, INFINITY);
    trade deal = {patch->index, rule, 0, 0};
    se2p_find_crowds(&with->buckets, rule, with->goal->threads);
    for (size_t first = 0, end = 0; first < all.count && all.sample[first].crowd != SE2P_NO_CROWD;
         first = end) {
        while (end < all.count && all.sample[end].crowd == all.sample[first].crowd)
            end++;
        const se2p_samples crowd = {all.problem, end - first, all.sample + first};
        SE2P_TRY(try_crowd(with, &deal, crowd, se2p_box_of_crowd(crowd, rule), false));
    }
    const double own_pairs = all_pairs - deal.pairs;
    *seconds = patch->grid_seconds[rule->scale] + own_pairs + deal.instead;
    size_t targets = 0;
    for (size_t i = 0; i < all.count; i++)
        targets += all.sample[i].is_target;
    se2p_patch_at(with->patches, patch->index)->neighbours =
        fmax(own_pairs, 0) / with->prices.pair / SE2P_SAMPLE_WEIGHT /
        (all.problem->mutual ? (double)all.count / 2 : (double)se2p_larger(targets, 1));
    return SE2P_OK;
}

/* Gives the seconds of the patch and all inside it. For the root, 0 if it is not crowded. */
static se2p_status lay_out(planner *with, draft *patch, double *seconds)
{
    se2p_patch *own = se2p_patch_at(with->patches, patch->index);
    const double by_hand = patch->index == 0 ? with->goal->by_hand.rc : 0;
    own->after = patch->index + 1;
    SE2P_TRY(measure_grid(with, patch));
    const se2p_interval range = se2p_cutoff_range(with->goal->context);
    const double rc =
        by_hand > 0 ? by_hand : fmax(fmin(affordable_rc(with, patch), range.high), range.low);
    SE2P_TRY(se2p_buckets_fill(&with->buckets, patch->samples, rc));
    own->likely_rc = rc;
    /* Even points have twice the mean in hardly any bucket. */
    const double usual = fmax(most_neighbours(with), even_neighbours(with, patch, rc));
    if (patch->index == 0 &&
        se2p_buckets_excess_pairs(&with->buckets, 2 * usual) * with->prices.pair <
            LEAST_SAVING * point_seconds(with, patch->samples))
        return SE2P_OK;
    with->patches->crowded = true;
    se2p_count_neighbours(&with->buckets, with->goal->threads);
    note_likely_flow(with, patch->samples, rc);
    for (int scale = 0; scale < SE2P_SCALES; scale++)
        patch->grid_seconds[scale] = grid_seconds(with, patch, se2p_scale_radius(rc, scale));
    double alone = 0, with_inner = INFINITY;
    const int scale_alone =
        cheapest_scale(with, patch, by_hand > 0 ? 1 : scales_down_to(rc, range.low, SE2P_SCALES),
                       INFINITY, &alone);
    se2p_crowd_rule rule = {.most_neighbours = most_neighbours(with)};
    /* The patches inside need room for a cut-off of their own. */
    const int scales =
        scales_down_to(rc, 2 * range.low, by_hand > 0 ? 1 : SE2P_SCALES - SE2P_INNER_SCALES);
    if (own->depth + 1 < with->most_levels && scales > 0 &&
        rc > SHORTEST_CUTOFF * patch->samples.problem->coincidence) {
        rule.scale = cheapest_scale(with, patch, scales, rule.most_neighbours, &with_inner);
        rule.rc = se2p_scale_radius(rc, rule.scale);
        if (with_inner < (1 - LEAST_SAVING) * alone)
            SE2P_TRY(add_inner_patches(with, patch, &rule, &with_inner));
    }
    if (with_inner >= (1 - LEAST_SAVING) * alone)
        with->patches->count = own->after;
    own->rc = with->patches->count > own->after ? rule.rc : 0;
    own->likely_rc = own->rc > 0 ? own->rc : se2p_scale_radius(rc, scale_alone);
    own->after = with->patches->count;
    *seconds =
        with->prices.sum + point_seconds(with, patch->samples) + (own->rc > 0 ? with_inner : alone);
    return SE2P_OK;
}

se2p_status se2p_patches_lay_out(se2p_patches *patches, const se2p_goal *goal, int most_levels)
{
    const se2p_problem *problem = &goal->context->problem;
    const size_t most_patches =
        1 +
        (size_t)most_levels *
            ((se2p_total_point_count(problem) + 2 * (size_t)SE2P_SAMPLE_WEIGHT) / FEWEST_POINTS);
    SE2P_TRY(se2p_buffer_reserve(&patches->list, most_patches, sizeof(se2p_patch)));
    *patches = (se2p_patches){.count = 1, .levels = 1, .list = patches->list};
    *se2p_patch_at(patches, 0) = (se2p_patch){.after = 1};
    /* Several ranks need to know of crowds even without levels, to share the work. */
    if ((most_levels == 1 && !problem->ranks) || se2p_total_point_count(problem) < FEWEST_POINTS)
        return SE2P_OK;
    planner with = {.patches = patches,
                    .goal = goal,
                    .prices = se2p_find_prices(goal),
                    .most_levels = most_levels};
    draft root = {.outer_rc = INFINITY};
    se2p_buffer samples = {0};
    double seconds = 0;
    se2p_status status = se2p_samples_draw(problem, SE2P_SAMPLE_WEIGHT, &samples, &root.samples);
    patches->pair_per_point = with.prices.pair / with.prices.point;
    if (status == SE2P_OK && root.samples.count > 0)
        status = lay_out(&with, &root, &seconds);
    for (size_t i = 0; i < patches->count; i++)
        if (se2p_patch_at(patches, i)->depth == patches->levels)
            patches->levels++;
    for (int order = 0; order < SE2P_ORDERS && most_levels > 1; order++)
        patches->likely_flow[order] = sqrt(with.flow2[order]);
    se2p_buffer_release(&samples);
    se2p_buffer_release(&with.buckets.storage);
    se2p_buffer_release(&with.heights.intervals);
    se2p_buffer_release(&with.coordinates);
    return status;
}
