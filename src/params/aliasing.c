#include "params/aliasing.h"

#include "params/gains.h"

#include <float.h>
#include <math.h>

/* A window with less aliasing than a few roundings is only wider, and rounds worse. */
static const double FINEST_ALIASING = 2 * DBL_EPSILON;

/* Three axes, at each end of a pair. */
enum { AXES = 3, ENDS = 2 };

typedef struct {
    const se2p_goal *goal;
    double rc, wall_height, mirrors;
    double within_rc; /* the most sources, with their images */
    double ordered;   /* the sources' highest Bragg peak that the grid can alias into the band */
} setting;

static void add_modes(const se2p_goal *goal, double k, double gain, se2p_mode_weight *weight)
{
    const double each_axis = ENDS * gain * se2p_kernel_weight(goal, k);
    weight->value += AXES * each_axis;
    weight->moment += each_axis * k * k;
    weight->slope += AXES * gain * se2p_slope_weight(goal, k);
}

static void add_axial_modes(const se2p_goal *goal, double k, double gain, se2p_mode_weight *weight)
{
    const double axial = gain * se2p_kernel_weight(goal, k);
    weight->axial += axial;
    weight->moment += axial * k * k;
}

/* Strengths in phase make a large flow on the grid. Where that vanishes, its change across a window
 * still errs. At the sources themselves it can vanish only if it comes from within rc, and only the
 * target's end of a pair adds in phase. */
static double in_phase_share(const setting *s, double k)
{
    const se2p_goal *goal = s->goal;
    const double range = se2p_wave_range(k), near = fmin(range, s->rc);
    if (goal->context->problem.mutual)
        return se2p_target_share(goal, near) * se2p_clumped_neighbours(goal, near) / ENDS;
    return se2p_target_share(goal, range) * se2p_neighbours(goal, range) *
           se2p_square(near / range);
}

/* [begin wall-aliasing] */
/* The grid multiplies an image's potential 2 G fz by the heights of the nodes, which reach rc / 2
 * however low a target is, and its derivative by the source's height. That shows in the modes along
 * z, which do not spread as they travel, and which the sources near the wall drive together. */
static double wall_share(const setting *s, double k, double share, double in_phase)
{
    const double disc = fmin(se2p_square(se2p_wave_range(k) / s->rc), 1);
    return fmax(in_phase, share * disc * s->within_rc) * se2p_square(k * s->rc) *
           (1 + se2p_square(k * s->wall_height));
}
/* [end wall-aliasing] */

/* [begin window-sensitivity] */
/* The modes about k, over so many units of log k. The splits' multipliers leave `direct` times
 * those of the sources, and `image` times those of their images. */
static void add_shell(const setting *s, double k, double width, double direct, double image,
                      se2p_mode_weight *weight)
{
    const se2p_goal *goal = s->goal;
    const double range = se2p_wave_range(k), share = se2p_target_share(goal, range);
    const double ordered = s->ordered > 0 ? s->ordered * se2p_neighbours(goal, range) : 0;
    const double in_phase = fmax(share * ordered, in_phase_share(s, k));
    const double per_share = width * 2 / M_PI * se2p_square(goal->survey->side * k);
    add_modes(goal, k, per_share * (share + in_phase) * se2p_square(direct + s->mirrors * image),
              weight);
    /* A lattice's own peaks lie along the axes, and a plane of sources in phase drives only modes
     * along z. Both have one offset at both ends. */
    const double aligned = s->ordered * share + (goal->survey->order.flat ? in_phase : 0);
    add_axial_modes(goal, k, ENDS * ENDS * per_share * direct * direct * aligned, weight);
    if (s->wall_height > 0)
        add_axial_modes(goal, k, per_share * image * image * wall_share(s, k, share, in_phase),
                        weight);
}
/* [end window-sensitivity] */

/* [begin mean-flow-gain] */
/* The mean flow of a force is 4 pi |z| / A in two components of three, and twice that over a wall.
 * The RMS of z is a layer's height over sqrt(6) among its own points, and over sqrt(3) from its
 * end. Equal forces shear the flow across a window, but in a thick layer drive far more of it. */
static void add_mean_flow(const setting *s, double tallest, se2p_mode_weight *weight)
{
    const se2p_problem *problem = &s->goal->context->problem;
    const double count = (double)se2p_total(&problem->sources), window2 = se2p_square(s->rc / 2);
    const double shear =
        2.0 / 3 * se2p_square((problem->wall_count > 0 ? 8 : 4) * M_PI / s->goal->survey->side);
    const double z2 = se2p_square(tallest) / (problem->mutual ? 6 : 3);
    add_modes(s->goal, 1 / sqrt(z2 + window2), shear * (z2 + window2) * (1 + s->ordered * count),
              weight);
    const double in_phase = shear * count * window2;
    add_modes(s->goal, 1 / sqrt(window2),
              problem->mutual ? window2 / fmax(z2, window2 / in_phase) / AXES : in_phase, weight);
    /* The grid holds all that flow even where a wall's image cancels it. */
    if (problem->wall_count > 0 && !problem->mutual)
        add_modes(s->goal, 1 / sqrt(z2 + window2), shear * z2 * count, weight);
}
/* [end mean-flow-gain] */

static se2p_mode_weight long_modes(const setting *s, double tallest, double below)
{
    const se2p_cell *cell = se2p_goal_cell(s->goal);
    const se2p_kernel *kernel = s->goal->context->kernel;
    /* However far a flow is above the floor, its own relative error counts. */
    se2p_mode_weight weight = {.value = AXES * ENDS,
                               .slope = AXES * (kernel->spread.slopes + kernel->gathered.slopes)};
    const double lowest = 2 * M_PI / se2p_longest_period(cell);
    /* Whole octaves, from the one about the lowest mode. */
    const double octaves = fmax(log2(M_SQRT2 * below / lowest), 0);
    for (int octave = 0; octave < octaves; octave++)
        add_shell(s, ldexp(lowest, octave), M_LN2 * fmin(octaves - octave, 1), 1, 1, &weight);
    if (cell->axes == 2)
        add_mean_flow(s, tallest, &weight);
    return weight;
}

/* [begin wave-gain] */
/* A wave of strengths, no shorter than the points' spacing, puts all sources in phase at one wave
 * number. Its error counts against the floor or against its own flow. It sees the mean density,
 * which is taken over a window's width. */
static double wave_gain(const setting *s, double k)
{
    const se2p_goal *goal = s->goal;
    if (k * se2p_even_spacing(&goal->survey->sources) > 2 * M_PI)
        return 0;
    const double range = se2p_wave_range(k), resolved = fmax(range, s->rc);
    const double flow2 = 2 / M_PI * se2p_square(goal->survey->side * k) *
                         se2p_target_share(goal, resolved) * (1 + se2p_neighbours(goal, resolved)) *
                         se2p_square(pow(range / resolved, 3)) * se2p_kernel_weight(goal, k);
    return ENDS * flow2 / (1 + flow2);
}
/* [end wave-gain] */

/* The share of the points that may have one offset from the nodes. Separate targets often do. */
static double aligned_share(const setting *s)
{
    const se2p_problem *problem = &s->goal->context->problem;
    if (s->goal->survey->order.flat ||
        (!problem->mutual && s->goal->context->kernel->gathered.slopes))
        return 1;
    return fmax(sqrt(s->ordered), 1 / (double)se2p_total(&problem->sources));
}

static double hidden_by_rounding(const se2p_mode_weight *weight)
{
    double total = 0;
    for (int i = 0; i < SE2P_BAND_SAMPLES; i++)
        total += weight[i].value + weight[i].slope + weight[i].axial;
    return FINEST_ALIASING * sqrt(total);
}

/* Part i of the band, counted from 1, has its middle at this share of it. */
static double middle(int part)
{
    return (part - 0.5) / SE2P_BAND_PARTS;
}

void se2p_find_sensitivity(const se2p_goal *goal, const se2p_aliasing_model *model,
                           const se2p_parameters *parameters, double tallest,
                           se2p_sensitivity *sensitivity)
{
    const double band = model->band(goal, parameters), rc = se2p_cutoff(goal, parameters);
    const setting s = {goal,
                       rc,
                       se2p_wall_height(goal, rc),
                       se2p_mirrors(goal, rc),
                       1 + se2p_neighbours(goal, rc),
                       se2p_order_beyond(&goal->survey->order, band)};
    /* The points of a lattice may all have one offset, where the errors of all axes and of both
     * ends are in phase. */
    const double one_offset = sqrt(1 + (AXES * ENDS - 1) * s.ordered);
    *sensitivity = (se2p_sensitivity){.model = model,
                                      .tol = goal->tol,
                                      .band = band,
                                      .aligned = aligned_share(&s),
                                      .rounding = SE2P_GRID_ROUNDING,
                                      .small_sample = fmax(se2p_small_sample(goal), one_offset)};
    /* The first part counts as long modes. */
    const se2p_mode_weight longest = long_modes(&s, tallest, band / SE2P_BAND_PARTS);
    sensitivity->weight[0] = longest;
    sensitivity->long_wave = sqrt(longest.moment / (longest.value + longest.axial));
    const se2p_parameters direct = se2p_direct_parameters(parameters);
    for (int i = 2; i <= SE2P_BAND_PARTS; i++) {
        const double k = band * middle(i), image = model->multiplier(goal, parameters, k);
        const double own = direct.direct_rc > 0 ? model->multiplier(goal, &direct, k) : image;
        add_shell(&s, k, 1 / (i - 0.5), own, image, &sensitivity->weight[i]);
        sensitivity->weight[i].wave = own * own * wave_gain(&s, k);
    }
    sensitivity->hidden = hidden_by_rounding(sensitivity->weight);
}

/* [begin aliasing] */
double se2p_aliasing_error(const se2p_sensitivity *sensitivity, int support, double shape, double h)
{
    double theta[SE2P_BAND_SAMPLES] = {fmin(sensitivity->long_wave * h, M_PI)};
    for (int i = 1; i <= SE2P_BAND_PARTS; i++)
        theta[i] = fmin(sensitivity->band * h * middle(i), M_PI);
    se2p_aliases once[SE2P_BAND_SAMPLES], along_axis = {0, 0};
    sensitivity->model->aliases(
        &(se2p_window_use){support, shape, sensitivity->aligned, sensitivity->rounding}, theta,
        once);
    /* On a sphere of radius K, each component k of K is uniform on [0, K], so k^2 has the mean
     * K^2 / 3. */
    const se2p_mode_weight *weight = sensitivity->weight;
    double sum =
        (weight[0].value + weight[0].axial) * once[0].value + weight[0].slope * once[0].slope / 3;
    double worst_wave = 0;
    for (int i = 1; i <= SE2P_BAND_PARTS; i++) {
        const double either_end = 1 + once[i].value; /* or both */
        along_axis.value += either_end * once[i].value;
        along_axis.slope += either_end * once[i].slope * se2p_square(middle(i));
        sum += (weight[i].value * along_axis.value +
                weight[i].slope * along_axis.slope / se2p_square(middle(i))) /
                   i +
               weight[i].axial * either_end * once[i].value;
        const double wave = weight[i].wave * once[i].value;
        worst_wave = wave > worst_wave ? wave : worst_wave;
    }
    const double error = sensitivity->small_sample * sqrt(sum + worst_wave);
    /* [end aliasing] */
    return se2p_beyond_rounding(error, sensitivity->hidden, sensitivity->tol);
}
