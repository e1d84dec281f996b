#include "plan/rounding.h"

#include "params/fitted_errors.h"

#include <float.h>

/* A Stokeslet is at most 2 / r, and a stresslet 6 / r^2: each derivative brings the next factor. */
static const double TERM_SIZE[] = {2, 6, 24};

/* Of sources of these two sizes, one that falls like 1/r and one like 1/r^2, at the distance r. */
static double term_size(double first, double second, int order, double r)
{
    return (TERM_SIZE[order] * first + TERM_SIZE[order + 1] * second / r) * pow(r, -1 - order);
}

/* The share of an output's RMS that one term would give, from a typical source at the distance
 * 1 / closeness. It may cancel against its neighbour's, or against the other parts of an image. */
static double closest_term(const se2p_plan *plan, const se2p_strength_sizes *strengths, int order,
                           double closeness)
{
    const se2p_problem *problem = &plan->problem;
    if (closeness == 0)
        return 0;
    return term_size(sqrt(strengths->squares[0]), sqrt(strengths->squares[1]), order,
                     fmax(1 / closeness, plan->kernel.source_radii.largest)) /
           sqrt((double)se2p_total(&problem->sources) * (double)se2p_total(&problem->targets));
}

/* [begin rounding] */
/* What a target's near terms would add up to, for the mean strength, if none cancelled: the many
 * that lie about rc away, and those of its closest neighbours among evenly spaced points. */
static double near_terms(const se2p_sum *sum, const se2p_strength_sizes *strengths, int order)
{
    const se2p_problem *problem = &sum->context.problem;
    const double rc = se2p_split_of(&sum->context, false)->cutoff, *mean = strengths->mean;
    const double each = (mean[0] + mean[1] / rc) * pow(rc, -1 - order);
    const double many = sum->cost.pairs / (double)se2p_total(&problem->targets) * each;
    if (!problem->mutual)
        return many;
    return 2 * many + term_size(mean[0], mean[1], order,
                                fmax(se2p_even_spacing(&sum->survey.sources),
                                     sum->context.kernel->source_radii.largest));
}

/* The grid holds a mean flow that grows across a layer, and a slope divides it by the step. A
 * dipole is a pair of forces one step apart, whose roundings do not cancel. */
static double grid_terms(const se2p_sum *sum, const se2p_strength_sizes *strengths,
                         const se2p_output *output)
{
    const se2p_problem *problem = &sum->context.problem;
    const double h = se2p_coarsest_spacing(&sum->context.parameters);
    const double height = sum->layout.tallest + sum->context.split.cutoff;
    const double *squares = strengths->squares, *mean = strengths->mean;
    const double force = sqrt(squares[0] + squares[1] / (h * h)) +
                         (double)se2p_total(&problem->sources) * (mean[0] + mean[1] / height);
    const double shear = 4 * M_PI * force / se2p_cell_area(&problem->cell);
    return output->shape.slopes ? shear * height / h : output->order > 0 ? shear : shear * height;
}

/* An image in a wall multiplies the grid's noise by a height over the width of the far flow's
 * peaks. This is that of the greatest height. */
static double image_gain(const se2p_sum *sum)
{
    const double rc = sum->context.split.cutoff;
    return sum->layout.wall_layers > 0 ? fmin(se2p_z_gap(&sum->context, rc), sum->layout.tallest) *
                                             sqrt(sum->layout.band / rc)
                                       : 0;
}

/* The far flow peaks at each source, over a width of sqrt(rc / k), and the transforms spread the
 * rounding of those peaks over the whole grid. A slope multiplies such noise by pi / h. This counts
 * where the grid is far finer than the points' spacing, as in a narrow channel. There most points
 * are within reach of an image, at about half the greatest height. No sum of spheres has shown
 * that. */
static double transform_noise(const se2p_sum *sum, const se2p_strength_sizes *strengths,
                              const se2p_output *output)
{
    const double rc = sum->context.split.cutoff, per_width2 = sum->layout.band / rc;
    const bool points_in_channel =
        sum->context.problem.wall_count > 1 && !sum->context.kernel->spheres;
    const double gain = points_in_channel ? 1 + image_gain(sum) / 2 : 1;
    const double mean_square = 4 * M_PI * gain * gain / se2p_cell_area(&sum->context.problem.cell) *
                               (strengths->squares[0] + per_width2 * strengths->squares[1]) * rc /
                               (sum->layout.tallest + rc);
    if (output->shape.slopes)
        return sqrt(mean_square) * M_PI / se2p_coarsest_spacing(&sum->context.parameters);
    return sqrt(mean_square * pow(per_width2, output->order));
}
/* [end rounding] */

/* The share of the targets that lie within the decay length of exp(-2 k z) of a wall. */
static double share_on_walls(const se2p_problem *problem, double k)
{
    double count = 0;
    for (const se2p_wall *wall = problem->wall; wall < problem->wall + problem->wall_count;
         wall++) {
        size_t within = 0;
        for (size_t n = 0; n < problem->targets.count; n++)
            within += 2 * k * fabs(problem->targets.x[3 * n + 2] - wall->z) <= 1;
        count += (double)within;
    }
    se2p_reduce(problem->ranks, &count, 1, SE2P_SUM);
    return count / (double)se2p_total(&problem->targets);
}

/* A wall layer adds its image's tail and takes it away again, unsmoothed and over the whole band.
 * The roundings of the columns, each 4 pi / (k A) times a factor k per derivative, add in
 * quadrature. */
static double image_tails(const se2p_sum *sum, const se2p_strength_sizes *strengths, int order)
{
    const se2p_problem *problem = &sum->context.problem;
    const double k = sum->layout.band;
    if (problem->wall_count == 0 || !sum->context.boundary->has_tails)
        return 0;
    return sqrt(4 * M_PI / se2p_cell_area(&problem->cell) *
                (strengths->squares[0] + k * k * strengths->squares[1])) *
           pow(k, order) * sqrt(share_on_walls(problem, k));
}

/* Crossing a skewed edge rounds x evenly within a quarter of epsilon times the period. For two
 * points and a random direction between them, the RMS change in r is sqrt(2) / 3 of that. A term
 * that falls like 1 / r^p changes by p / r times as much, but is smooth within a sphere. */
static double rounded_positions(const se2p_plan *plan, const se2p_strength_sizes *strengths,
                                int order, double closeness)
{
    if (!plan->crossed_skewed_edge || closeness == 0)
        return 0;
    const int p = 1 + order + (strengths->squares[1] > 0);
    return M_SQRT2 / 3 * DBL_EPSILON / 4 * plan->problem.cell.period[0] * p /
           fmax(1 / closeness, plan->kernel.source_radii.largest);
}

/* Random strengths stay above this share of their likely flow, even where a wall screens them. */
static const double CANCELLED_SHARE = 0.25;

/* If crowded sources drive far less than random strengths would, theirs are in phase and cancel, as
 * in a double layer seen from outside. Their terms add up to sqrt(N) times that random flow. */
static double cancelled_terms(const se2p_plan *plan, const se2p_strength_sizes *strengths,
                              int order, double flow)
{
    se2p_strength_sizes random = *strengths;
    for (int source = 0; source < 2; source++)
        random.squares[source] *= se2p_square(plan->patches.likely_flow[source + order]);
    const double likely = se2p_promise_floor(plan, &random, order);
    double of_images = 0;
    for (size_t i = 0; i < plan->sums.count; i++)
        of_images = fmax(of_images, image_gain(plan->sums.sum[i]));
    return flow < CANCELLED_SHARE * likely ? TERM_SIZE[order] * likely * (1 + of_images) *
                                                 sqrt((double)se2p_total(&plan->problem.sources))
                                           : 0;
}

/* At targets on a wall, the terms of a tight crowd beside them cancel against those of its image.
 * The nearest image is 1 / closeness away, and near_terms has those beyond rc / 8. */
static double mirrored_crowd(const se2p_plan *plan, const se2p_strength_sizes *strengths, int order,
                             double closeness)
{
    const se2p_sum *root = plan->sums.sum[0];
    const double count = (double)se2p_total(&plan->problem.sources);
    double most = 0;
    for (int octave = 0;
         !plan->problem.mutual && ldexp(8, octave) < closeness * root->context.split.cutoff;
         octave++) {
        const double r = ldexp(1 / closeness, octave);
        const double each =
            term_size(sqrt(strengths->squares[0] / count), sqrt(strengths->squares[1] / count),
                      order, fmax(r, plan->kernel.source_radii.largest));
        const double others = count * se2p_share_within(&root->survey.sources, r) - 1;
        most = fmax(most, each * others * sqrt(se2p_share_within(&root->survey.targets, r)));
    }
    return most;
}

/* A rotlet has no pressure, nor any pair term for it, but its image has. */
static bool vanishes(const se2p_plan *plan, const se2p_output *output)
{
    return plan->kernel.harmonic && output->id == SE2P_PRESSURE;
}

double se2p_rounding_error(const se2p_plan *plan, const se2p_strength_sizes *strengths,
                           se2p_closeness closeness, const se2p_output_sizes *partial,
                           const se2p_output_sizes *final)
{
    closeness.source = se2p_greatest(plan->ranks, closeness.source);
    closeness.image = se2p_greatest(plan->ranks, closeness.image);
    double worst =
        3 * plan->lift_error; /* a wall's effect on a spin falls like the cube of the height */
    for (int i = 0; i < plan->kernel.output_count; i++) {
        const se2p_output *output = plan->kernel.output[i];
        const double closest = vanishes(plan, output)
                                   ? 0
                                   : closest_term(plan, strengths, output->order, closeness.source);
        double near = closest_term(plan, strengths, output->order, closeness.image);
        /* A separate target on a source's copy is moved against that source's image too. */
        const double moved =
            closest * rounded_positions(plan, strengths, output->order, closeness.source) +
            (plan->problem.mutual
                 ? 0
                 : near * rounded_positions(plan, strengths, output->order, closeness.image));
        double noise = 0, grid = 0;
        for (size_t j = 0; j < plan->sums.count; j++) {
            if (!vanishes(plan, output) || plan->problem.wall_count > 0)
                near += near_terms(plan->sums.sum[j], strengths, output->order);
            near += image_tails(plan->sums.sum[j], strengths, output->order);
            noise += transform_noise(plan->sums.sum[j], strengths, output);
            grid += grid_terms(plan->sums.sum[j], strengths, output);
        }
        if (closeness.image > 0)
            near = fmax(near, mirrored_crowd(plan, strengths, output->order, closeness.image));
        if (!vanishes(plan, output))
            noise += cancelled_terms(plan, strengths, output->order, final->rms[i]);
        const double terms = fmax(fmax(partial->rms[i], noise), fmax(near, closest));
        const double error =
            DBL_EPSILON * fmax(SE2P_FITTED_SUM_ROUNDING * terms, SE2P_FITTED_GRID_ROUNDING * grid) +
            moved;
        const double floor = se2p_promise_floor(plan, strengths, output->order);
        if (error > 0)
            worst = fmax(worst, error / fmax(final->rms[i], floor));
    }
    return worst;
}
