#include "params/prolate_errors.h"

#include "params/candidates.h"
#include "params/fitted_errors.h"
#include "params/gains.h"

#include <float.h>
#include <math.h>

/* The square of I0(y) for y^2 > 0, and of the envelope of J0(|y|) for y^2 < 0: the forms for large
 * y, made 1 at y = 0. A prolate function of bandwidth c is near I0(sqrt(c^2 - x^2)) / I0(c), and so
 * is its transform. */
static double bessel_squared(double y2)
{
    const double y = sqrt(fabs(y2));
    return y2 < 0 ? 1 / (1 + M_PI / 2 * y) : exp(2 * y) / (1 + 2 * M_PI * y * (1 + y) / (2 + y));
}

static double band(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return goal->context->splitting->band(goal->context->kernel, parameters);
}

/* I1(y) / (y I0(y)) is near 1 / sqrt(4 + y^2). */
static double multiplier(const se2p_goal *goal, const se2p_parameters *parameters, double k)
{
    const double c2 = se2p_square(parameters->bandwidth), x2 = se2p_square(k * parameters->rc);
    const double slope =
        goal->context->kernel->harmonic ? 0 : x2 / (2 * sqrt(4 + fmax(c2 - x2, 0)));
    return sqrt(bessel_squared(c2 - x2) / bessel_squared(c2)) * (1 + slope);
}

/* [begin prolate-aliases] */
/* Each is a square of psi's transform, in units of its value at the end of the main lobe. Beyond
 * the nearest alias come side lobes, whose squares fall like 1 / j^2. The average over a step
 * multiplies alias j of a value by theta / (theta + 2 pi j), and a slope takes that factor away
 * again. */
static void aliases(const se2p_window_use *window, const double *theta, se2p_aliases *errors)
{
    const double half = (window->support - 1) / 2.0, shape2 = se2p_square(window->shape);
    const double rounding = se2p_square(window->rounding) * bessel_squared(shape2);
    /* A first lobe, times the sums of 1 / j^2 and of 1 / j^4 over all j but 0 and -1. */
    const double pi2 = M_PI * M_PI, lobe = 1 / (2 * pi2 * half);
    const double slope_lobes = lobe * (pi2 / 3 - 1), value_lobes = lobe * (pi2 * pi2 / 45 - 1);
    /* psi ends with a step, which points meet by their alignment. */
    const double step = window->aligned * window->shape / (2 * M_PI * half * half);
    for (int i = 0; i < SE2P_BAND_SAMPLES; i++) {
        const double x = theta[i] * half, own = bessel_squared(shape2 - x * x);
        const double nearest = bessel_squared(shape2 - se2p_square(2 * M_PI * half - x));
        const double value = nearest * se2p_square(theta[i] / (2 * M_PI - theta[i])) +
                             value_lobes * se2p_square(theta[i] / (2 * M_PI));
        const double slope = nearest + slope_lobes + step;
        /* Rounded slopes err in proportion to theta, until the window spans a radian. */
        errors[i].value = (se2p_square(SE2P_FITTED_WINDOW) * value + rounding) / own;
        errors[i].slope =
            (se2p_square(SE2P_FITTED_SLOPE) * slope + rounding * half * half / (1 + x * x)) / own;
    }
}
/* [end prolate-aliases] */

const se2p_aliasing_model se2p_prolate_aliasing = {band, multiplier, aliases};

/* Relative to its peak, a window in floats errs by about so many roundings, and a node's sum by one
 * more for every so many sources within a step. */
static const double WINDOW_ROUNDINGS = 3, SOURCES_PER_ROUNDING = 4;

/* In quadrature, this share adds 3 % to the window's error. */
static const double SHARE_OF_WINDOW = 0.25;

/* [begin float-gridding] */
static double error_in_floats(const se2p_goal *goal, se2p_sensitivity sensitivity, int support,
                              double shape, double h)
{
    sensitivity.rounding =
        FLT_EPSILON / 2 * (WINDOW_ROUNDINGS + se2p_neighbours(goal, h) / SOURCES_PER_ROUNDING);
    return se2p_aliasing_error(&sensitivity, support, shape, h);
}

/* Rounded slopes would not add up to zero. */
bool se2p_floats_suffice(const se2p_goal *goal, const se2p_sensitivity *sensitivity, int support,
                         double shape, double h)
{
    const se2p_kernel *kernel = goal->context->kernel;
    const double allowed = SHARE_OF_WINDOW * SE2P_WINDOW_SHARE * goal->tol;
    return goal->floats && allowed > FLT_EPSILON && !kernel->spread.slopes &&
           !kernel->gathered.slopes && support <= SE2P_WIDEST_IN_FLOATS &&
           error_in_floats(goal, *sensitivity, support, shape, h) <=
               hypot(allowed, se2p_aliasing_error(sensitivity, support, shape, h));
}
/* [end float-gridding] */

/* The squares below leave out the factor (c exp(-c) / rc)^2. */

/* [begin prolate-error] */
/* The modes just beyond the band make a wave of number c / rc. It has the RMS 1 out to rc, and
 * sqrt(c) / 2 within one wave of the source. A harmonic kernel takes one derivative less of the
 * bump. */
static double wave_square(const se2p_goal *goal, double rc, double c)
{
    const double k = c / rc;
    const double gain = fmax(se2p_local_gain(goal, rc, k),
                             sqrt(c) / 2 * se2p_local_gain(goal, se2p_wave_range(k), k));
    return se2p_square(SE2P_FITTED_BAND * gain / (goal->context->kernel->harmonic ? c : 1)) *
           se2p_kernel_weight(goal, k);
}
/* [end prolate-error] */

/* A cluster that is smaller than rc by more octaves than this is thinner than any shell. */
enum { CLUSTER_OCTAVES = 10 };

/* Where the points crowd most: the ball of radius rc about a source, and one place on its edge. */
typedef struct {
    const se2p_goal *goal;
    double rc, c;
    double target_share, sources, ordered;
    double at_one_place; /* the targets' share there, times the square of the sources in phase */
    /* For clusters of radius rc / 2, rc / 4, ...: their sources, times the share of the targets
     * that may all lie rc away from them. */
    double cluster[CLUSTER_OCTAVES];
} ball;

/* Of a square lattice's points at one distance, such as a point's own images, so many add up in
 * each component. A cubic one has up to 12 n at the distance of n spacings, or twice as many about
 * the middle of a cube, and a third of them add up. */
enum { EQUIDISTANT = 4 };

static double equidistant(const se2p_goal *goal, double rc, double ordered)
{
    const se2p_cell *cell = se2p_goal_cell(goal);
    if (ordered == 0 && se2p_image_count(cell, rc) <= 1)
        return 1;
    const double spacings = cbrt(3 / (4 * M_PI) * ordered * se2p_neighbours(goal, rc));
    const double cubic = goal->context->problem.mutual ? spacings : 2 * spacings;
    return EQUIDISTANT * (goal->survey->order.flat && cell->axes == 2 ? 1 : fmax(cubic, 1));
}

static ball describe_ball(const se2p_goal *goal, double rc, double c)
{
    const double ordered = se2p_order_beyond(&goal->survey->order, c / rc);
    ball near = {.goal = goal,
                 .rc = rc,
                 .c = c,
                 .target_share = se2p_target_share(goal, rc),
                 .sources = se2p_neighbours(goal, rc),
                 .ordered = ordered,
                 .at_one_place = se2p_target_share(goal, se2p_wave_range(c / rc)) *
                                 se2p_square(equidistant(goal, rc, ordered))};
    /* At the sources themselves, a cluster drives far more than the floor. */
    for (int i = 0; i < CLUSTER_OCTAVES && !goal->context->problem.mutual; i++) {
        const double r = ldexp(rc, -1 - i);
        if (se2p_neighbours(goal, r) == 0)
            break;
        near.cluster[i] = se2p_target_share(goal, r) * se2p_clumped_neighbours(goal, r);
    }
    return near;
}

/* Seen from afar a shell is a slab, which holds up to 3 / (4 r) of a cluster for each unit of its
 * thickness. All that are in it may be in phase. */
static double cut_cluster_square(const ball *near, double thickness)
{
    double most = 0, share = 0.75 * thickness / near->rc;
    for (int i = 0; i < CLUSTER_OCTAVES; i++) {
        share = share < 0.5 ? 2 * share : 1;
        const double square = near->cluster[i] * share * share;
        most = square > most ? square : most;
    }
    return se2p_square(SE2P_FITTED_CLUSTER) * most;
}

/* [begin edge-error] */
/* Derivative m of the bump ends at rc with (c^2 / 2 rc)^m / m! times the bump's own step. No grid
 * resolves that, so it is an error in a thin shell, which is 3 (m + 1) / c^2 of the ball. The step
 * itself rings for longer. */
static double shell_square(const ball *near, int m, double compact_weight)
{
    if (m < 0)
        return 0;
    double step = 1;
    for (int i = 1; i <= m; i++)
        step *= se2p_square(near->c) / (2 * near->rc * i);
    const double part = fmin(m > 0 ? 3 * (m + 1) / se2p_square(near->c) : 3 / (M_PI * near->c), 1);
    /* Equal strengths add up in one component of three, and ordered ones in all. A clump that is no
     * thicker than the shell lies in it whole. */
    const double clump = se2p_clumped_neighbours(near->goal, part * near->rc / 3);
    const double in_phase = 1 + fmax(part * near->sources * fmax(1.0 / 3, near->ordered), clump);
    /* However thin that clump's shell is, one target may lie in it. */
    const double one_target = near->goal->survey->targets.least_share * clump;
    const double cut = compact_weight * cut_cluster_square(near, part * near->rc / 3);
    return step * step *
           fmax(fmax(part * near->target_share * in_phase, cut),
                fmax(near->at_one_place, one_target));
}
/* [end edge-error] */

/* A compact cluster meets its image straight above it, where the product of the two heights is
 * largest: up to this many times their mean square. */
static const double HIGHEST_OVER_MEAN = 3;

static double edge_square(const se2p_goal *goal, bool images, double rc, double c)
{
    const ball near = describe_ball(goal, rc, c);
    const bool harmonic = goal->context->kernel->harmonic;
    /* The third and the fourth derivative multiply the step by about this. */
    const double steepness = c * c / (2 * rc) / 3.5;
    const double heights =
        images ? SE2P_FITTED_EDGE_WALL * se2p_wall_heights(goal, rc, steepness) : 0;
    double square[SE2P_ORDERS], of_image[SE2P_ORDERS] = {0};
    for (int order = 0; order < SE2P_ORDERS; order++) {
        square[order] = se2p_square(SE2P_FITTED_EDGE) * shell_square(&near, order - harmonic, 1);
        if (heights > 0)
            of_image[order] = se2p_square(heights) * shell_square(&near, order + 2 - harmonic,
                                                                  se2p_square(HIGHEST_OVER_MEAN));
    }
    return se2p_square(goal->survey->side * se2p_small_sample(goal) * (harmonic ? 2 / rc : 1)) *
           se2p_worst_response(goal, square, of_image);
}

static double band_limit_factor(const se2p_goal *goal, bool images, double rc, double c)
{
    const double weight = images ? se2p_wall_weight(goal, rc, c / rc) : 1;
    return sqrt(weight * wave_square(goal, rc, c) + edge_square(goal, images, rc, c)) * c / rc;
}

static double band_limit_error(const se2p_goal *goal, bool images, double rc, double c)
{
    const double factor = band_limit_factor(goal, images, rc, c);
    return se2p_beyond_rounding(factor * exp(-c), factor * exp(-SE2P_MOST_BANDWIDTH),
                                SE2P_SPLIT_SHARE * goal->tol);
}

/* [begin two-splits] */
/* With the sources' own error e, the square of the whole is (e + mirrored)^2 + rest2. */
typedef struct {
    double own, mirrored, rest2; /* the first is e, if they share the images' split */
} error_parts;

static error_parts part_error(const se2p_goal *goal, double rc, double c)
{
    const double own = band_limit_error(goal, false, rc, c),
                 mirrored = se2p_mirrors(goal, rc) * own;
    return (error_parts){own, mirrored,
                         se2p_square(band_limit_error(goal, true, rc, c)) -
                             se2p_square(own + mirrored)};
}

double se2p_prolate_error(const se2p_goal *goal, const se2p_parameters *parameters)
{
    if (parameters->direct_rc == 0)
        return band_limit_error(goal, true, parameters->rc, parameters->bandwidth);
    const error_parts parts = part_error(goal, parameters->rc, parameters->bandwidth);
    const double own =
        band_limit_error(goal, false, parameters->direct_rc, parameters->direct_bandwidth);
    return sqrt(se2p_square(fmax(own, parts.own) + parts.mirrored) + parts.rest2);
}
/* [end two-splits] */

/* The factor grows only like a power of c, so the steps converge fast. */
double se2p_bandwidth_for_error(const se2p_goal *goal, double rc, double error, double guess)
{
    const double c =
        log(band_limit_factor(goal, true, rc, fmax(guess, SE2P_LEAST_CHOSEN_BANDWIDTH)) / error);
    return fmin(fmax(c, SE2P_LEAST_CHOSEN_BANDWIDTH), SE2P_MOST_BANDWIDTH);
}

/* A second split takes time to fit, so it must be shorter by at least this share. */
static const double LEAST_SHORTENING = 0.02;

void se2p_shorten_direct_split(const se2p_goal *goal, double error, se2p_parameters *parameters)
{
    const se2p_kernel *kernel = goal->context->kernel;
    const double limit = band(goal, parameters), excess = se2p_prolate_band(kernel, 0);
    const error_parts parts = part_error(goal, parameters->rc, parameters->bandwidth);
    const double allowed = sqrt(fmax(error * error - parts.rest2, 0)) - parts.mirrored;
    if (!(allowed > parts.own))
        return;
    /* The c of the shortest cut-off, by the inverse of se2p_prolate_band. */
    const double touching = limit * se2p_cutoff_range(goal->context).low;
    const double least =
        sqrt(fmax(touching * touching - excess * excess, se2p_square(SE2P_LEAST_CHOSEN_BANDWIDTH)));
    const double guess = fmax(parameters->bandwidth - log(allowed / parts.own), least);
    const double c =
        fmax(log(band_limit_factor(goal, false, se2p_prolate_band(kernel, guess) / limit, guess) /
                 allowed),
             least);
    if (c > (1 - LEAST_SHORTENING) * parameters->bandwidth)
        return;
    parameters->direct_bandwidth = c;
    parameters->direct_rc =
        fmax(se2p_prolate_band(kernel, c) / limit, se2p_cutoff_range(goal->context).low);
}

void se2p_estimate_prolate(const se2p_goal *goal, const se2p_parameters *parameters,
                           const se2p_layout *layout, se2p_errors *errors)
{
    se2p_sensitivity sensitivity;
    se2p_find_sensitivity(goal, &se2p_prolate_aliasing, parameters, layout->tallest, &sensitivity);
    const double h = se2p_coarsest_spacing(parameters), rc = parameters->rc, limit = M_PI / h;
    errors->window =
        parameters->gridding == SE2P_SINGLE
            ? error_in_floats(goal, sensitivity, parameters->support, parameters->shape, h)
            : se2p_aliasing_error(&sensitivity, parameters->support, parameters->shape, h);
    errors->fourier = se2p_prolate_error(goal, parameters);
    /* A grid set by hand may cut into the band, where the multiplier is so much larger. */
    errors->fourier *= fmax(1, multiplier(goal, parameters, fmin(limit, sensitivity.band)) /
                                   multiplier(goal, parameters, sensitivity.band));
    if (goal->context->boundary->has_tails)
        errors->z = parameters->z_accuracy * se2p_tail_gain(goal, rc);
}
