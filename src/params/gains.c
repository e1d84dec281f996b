#include "params/gains.h"

#include "params/fitted_errors.h"

#include <math.h>

/* The mean square of each source's symbol over the directions of the wave, over the Stokeslet's
 * 2/3. A stresslet's is largest if q and n are parallel. */
static const double SYMBOL_SQUARE[SE2P_SOURCE_KINDS] = {
    [SE2P_STOKESLET] = 1, [SE2P_ROTLET] = 1.0 / 4, [SE2P_STRESSLET] = 23.0 / 10};

/* Standard deviations of an RMS over few points that are allowed for. */
static const double DEVIATIONS = 4;

/* Over a wave in a channel of height H, a derivative brings this over H, and the pressure of a mass
 * sink this over k H once more: Hele-Shaw flow has 1.1 / H, 7 / H^2 and 24 / (k H^3) times the
 * Stokeslet's velocity. */
static const double CHANNEL_WAVE_NUMBER = 3;

/* Faxen's operators add (a^2 + b^2) K^2 / 6 along K, which has half the mean square of the
 * Stokeslet's symbol. They take a window's slope only on a side whose radii vary. */
static double faxen_square(const se2p_kernel *kernel, bool per_slope)
{
    const se2p_radii *a = &kernel->target_radii, *b = &kernel->source_radii;
    const double sum = (per_slope && !a->each ? 0 : se2p_square(a->largest)) +
                       (per_slope && !b->each ? 0 : se2p_square(b->largest));
    return se2p_square(sum / 6) / 2;
}

typedef struct {
    const double *square, *of_image;
    bool per_slope;
    double hele_shaw;
} error_sizes;

static double response(const se2p_goal *goal, const se2p_source *source, const se2p_output *output,
                       error_sizes sizes)
{
    const int order = source->order + output->order;
    const int times = sizes.per_slope ? source->shape.slopes + output->shape.slopes : 1;
    const double d2 = se2p_square(goal->survey->floor_length), per_floor[] = {1, d2, d2 * d2};
    double weight =
        times * SYMBOL_SQUARE[source->id] * (sizes.square[order] + sizes.of_image[order]);
    if (order == 0)
        weight += faxen_square(goal->context->kernel, sizes.per_slope) * sizes.square[2];
    if (output->id == SE2P_SPIN) /* half the vorticity */
        weight /= 4;
    if (source->shape.fields > SE2P_SCALAR && output->id == SE2P_PRESSURE)
        weight *= se2p_square(sizes.hele_shaw);
    return weight * per_floor[order] / se2p_square(1 + goal->slack[order]);
}

static double worst_response(const se2p_goal *goal, error_sizes sizes)
{
    const se2p_kernel *kernel = goal->context->kernel;
    double worst = 0;
    for (int i = 0; i < kernel->source_count; i++)
        for (int j = 0; j < kernel->output_count; j++) {
            const double weight = response(goal, kernel->source[i], kernel->output[j], sizes);
            worst = weight > worst ? weight : worst;
        }
    return worst;
}

double se2p_worst_response(const se2p_goal *goal, const double square[SE2P_ORDERS],
                           const double of_image[SE2P_ORDERS])
{
    return worst_response(goal, (error_sizes){square, of_image, false, 1});
}

static double wave_response(const se2p_goal *goal, double k, bool per_slope)
{
    static const double none[SE2P_ORDERS];
    const double steepest =
        fmax(k, CHANNEL_WAVE_NUMBER / se2p_channel_height(&goal->context->problem));
    const double k2 = steepest * steepest;
    return worst_response(goal,
                          (error_sizes){(double[]){1, k2, k2 * k2}, none, per_slope, steepest / k});
}

double se2p_kernel_weight(const se2p_goal *goal, double k)
{
    return wave_response(goal, k, false);
}

double se2p_slope_weight(const se2p_goal *goal, double k)
{
    return wave_response(goal, k, true);
}

double se2p_target_share(const se2p_goal *goal, double r)
{
    return se2p_largest_share(&goal->survey->targets, se2p_goal_cell(goal), r);
}

double se2p_neighbours(const se2p_goal *goal, double r)
{
    const double share = se2p_largest_share(&goal->survey->sources, se2p_goal_cell(goal), r);
    return fmax(share * (double)se2p_total(&goal->context->problem.sources) - 1, 0);
}

double se2p_clumped_neighbours(const se2p_goal *goal, double r)
{
    return fmax(se2p_neighbours(goal, r) - se2p_neighbours(goal, 2 * r) / 8, 0);
}

/* The RMS of 3 n normal numbers has the relative deviation 1 / sqrt(6 n). */
double se2p_small_sample(const se2p_goal *goal)
{
    const se2p_problem *problem = &goal->context->problem;
    const size_t count = se2p_smaller(se2p_total(&problem->sources), se2p_total(&problem->targets));
    return 1 + DEVIATIONS / sqrt(6 * (double)count);
}

/* If the points near one wall of a channel reach those near the other, both walls mirror them all.
 */
static bool is_narrow(const se2p_goal *goal, double rc)
{
    const se2p_problem *problem = &goal->context->problem;
    const se2p_interval span = se2p_heights_span(goal->heights);
    const double reach = se2p_z_gap(goal->context, rc);
    return se2p_channel_height(problem) <= 2 * reach && span.low - problem->wall[0].z < reach &&
           problem->wall[1].z - span.high < reach;
}

/* The RMS of evenly spread heights. The grid carries an image as far as rc, or in a patch as far as
 * its parent's rc. Within that reach, the product of two heights is largest at half of it. In a
 * narrow channel it carries them at all heights. */
double se2p_wall_height(const se2p_goal *goal, double rc)
{
    const se2p_problem *problem = &goal->context->problem;
    const double reach = se2p_z_gap(goal->context, rc);
    const double most = is_narrow(goal, rc) ? se2p_channel_height(problem) : reach / 2;
    double worst = 0;
    for (int i = 0; i < problem->wall_count; i++) {
        const se2p_interval span =
            se2p_wall_distances(&problem->wall[i], se2p_heights_span(goal->heights));
        const double low = fmin(span.low, most), high = fmin(span.high, most);
        if (span.low < reach)
            worst = fmax(worst, sqrt((low * low + low * high + high * high) / 3));
    }
    return worst;
}

double se2p_wall_heights(const se2p_goal *goal, double rc, double k)
{
    const se2p_kernel *kernel = goal->context->kernel;
    const double height = se2p_wall_height(goal, rc);
    return height > 0 ? (height + se2p_square(kernel->source_radii.largest) * k / 3) *
                            (height + se2p_square(kernel->target_radii.largest) * k / 3)
                      : 0;
}

int se2p_mirrors(const se2p_goal *goal, double rc)
{
    return is_narrow(goal, rc) ? 2 : se2p_wall_height(goal, rc) > 0;
}

/* The rest has two more derivatives, and the heights of both points as factors. */
double se2p_wall_weight(const se2p_goal *goal, double rc, double k)
{
    return se2p_square(1 + se2p_mirrors(goal, rc)) +
           se2p_square(k * k * se2p_wall_heights(goal, rc, k));
}

/* [begin near-gain] */
/* Sources within one wave act as one, and ordered ones may be in phase over the whole range. */
double se2p_local_gain(const se2p_goal *goal, double range, double k)
{
    const double close = se2p_clumped_neighbours(goal, fmin(se2p_wave_range(k), range));
    const double ordered = se2p_order_beyond(&goal->survey->order, k);
    const double in_phase =
        1 + fmax(close, ordered > 0 ? ordered * se2p_neighbours(goal, range) : 0);
    return goal->survey->side * sqrt(se2p_target_share(goal, range) * in_phase) *
           se2p_small_sample(goal);
}
/* [end near-gain] */

/* About the log of the accuracy that a polynomial or a tail is cut at. */
static double e_folds(const se2p_goal *goal)
{
    return fmax(-log(goal->tol), 1);
}

/* Each derivative has its own polynomial, so the ripple's wave number does not multiply it. */
static double polynomial_gain(const se2p_goal *goal, double rc)
{
    const double k = se2p_wave_range(rc);
    const double weight = se2p_kernel_weight(goal, k) * se2p_wall_weight(goal, rc, k);
    return SE2P_FITTED_POLYNOMIAL * sqrt(weight) / rc *
           se2p_local_gain(goal, rc, e_folds(goal) / rc);
}

double se2p_polynomial_gain(const se2p_goal *goal, const se2p_parameters *parameters)
{
    const double gain = polynomial_gain(goal, se2p_cutoff(goal, parameters));
    return parameters->direct_rc > 0 ? fmax(gain, polynomial_gain(goal, parameters->direct_rc))
                                     : gain;
}

/* The columns that are first dropped have k rc = E, and tails (1 + E) exp(-E) 4 pi / (k A). */
double se2p_tail_gain(const se2p_goal *goal, double rc)
{
    const double k = e_folds(goal) / rc;
    const double weight = se2p_kernel_weight(goal, k) * se2p_wall_weight(goal, rc, k);
    return 2 * (1 + k * rc) * sqrt(weight) / rc * se2p_local_gain(goal, rc, k);
}
