#include "params/paper_errors.h"

#include "params/fitted_errors.h"
#include "params/gains.h"
#include "params/paper_estimates.h"

#include <float.h>
#include <math.h>

/* Beyond this many xi the multiplier is below rounding: (1 + x) exp(-x) = 2e-17 at x = 13^2 / 4. */
static const double WIDEST_BAND = 13;

/* An error is exp(-E) times a factor that depends weakly on E. So its inverse takes a few steps
 * from a usual E. The estimates are those for large E, and hold down to the least. */
static const double USUAL_DECAY = 16, LEAST_DECAY = 2;
enum { INVERSE_STEPS = 3 };

static double band(const se2p_goal *goal, const se2p_parameters *parameters)
{
    (void)goal;
    return fmin(M_PI / parameters->spacing[0], WIDEST_BAND * parameters->xi);
}

static double multiplier(const se2p_goal *goal, const se2p_parameters *parameters, double k)
{
    (void)goal;
    const double x = se2p_square(k / (2 * parameters->xi));
    return (1 + x) * exp(-x);
}

/* The two nearest aliases, and the Gaussian's truncation. */
static void aliases(const se2p_window_use *window, const double *theta, se2p_aliases *errors)
{
    const double shape = window->shape, alias = M_PI * window->support;
    const double cut = erfc(shape / M_SQRT2) + window->rounding;
    for (int i = 0; i < SE2P_BAND_SAMPLES; i++) {
        const double x = theta[i] * window->support / 2, own = se2p_square(x / shape);
        const double sum = exp(own - se2p_square((alias - x) / shape)) +
                           exp(own - se2p_square((alias + x) / shape)) + cut * cut * exp(own);
        errors[i] = (se2p_aliases){se2p_square(SE2P_FITTED_GAUSSIAN_WINDOW) * sum, 0};
    }
}

const se2p_aliasing_model se2p_gaussian_aliasing = {band, multiplier, aliases};

/* The paper's estimate for the densest ball. The tail that is cut off has a mean, so equal forces
 * add in phase wherever they lie: those in the shell of thickness rc / (2 (xi rc)^2) beyond rc. */
static double gaussian_near_factor(const se2p_goal *goal, double xi, double rc)
{
    const double volume = 4 * M_PI / 3 * pow(rc, 3), decay = fmax(se2p_square(xi * rc), 1);
    const double in_shell = 3 * se2p_neighbours(goal, rc) / (2 * decay);
    const double in_phase = goal->survey->side * sqrt(se2p_target_share(goal, rc) * in_shell);
    return SE2P_FITTED_GAUSSIAN_NEAR * se2p_real_error_simplified(1, volume, 0, rc) *
           fmax(se2p_local_gain(goal, rc, 2 * decay / rc), in_phase);
}

double se2p_gaussian_near_error(const se2p_goal *goal, double xi, double rc)
{
    return gaussian_near_factor(goal, xi, rc) * exp(-se2p_square(xi * rc));
}

double se2p_xi_rc_for_error(const se2p_goal *goal, double rc, double error)
{
    double product = sqrt(USUAL_DECAY);
    for (int step = 0; step < INVERSE_STEPS; step++)
        product =
            sqrt(fmax(log(gaussian_near_factor(goal, product / rc, rc) / error), LEAST_DECAY));
    return product;
}

/* The modes beyond kmax make a wave that dies within kmax / (2 xi^2). Bagge and Tornberg's estimate
 * gives its RMS, and at the source it is their integral, 4 kmax / (3 pi). */
static double gaussian_fourier_factor(const se2p_goal *goal, double xi, double kmax)
{
    const double range = kmax / (2 * xi * xi);
    const double scattered =
        se2p_fourier_error(1, range, xi, 0) * se2p_local_gain(goal, range, kmax);
    const double own = 4 * kmax / (3 * M_PI) * se2p_local_gain(goal, se2p_wave_range(kmax), kmax);
    return SE2P_FITTED_GAUSSIAN_BAND * fmax(scattered, own);
}

double se2p_gaussian_fourier_error(const se2p_goal *goal, double xi, double kmax)
{
    return gaussian_fourier_factor(goal, xi, kmax) * exp(-se2p_square(kmax / (2 * xi)));
}

double se2p_xi_for_fourier_error(const se2p_goal *goal, double kmax, double error)
{
    double xi = kmax / (2 * sqrt(USUAL_DECAY));
    for (int step = 0; step < INVERSE_STEPS; step++)
        xi = kmax /
             (2 * sqrt(fmax(log(gaussian_fourier_factor(goal, xi, kmax) / error), LEAST_DECAY)));
    return xi;
}

/* The lowest column has the kernel 2 pi (1 + k z) exp(-k z) / (k A), and so has its mirror image.
 * A wave of strengths on ordered sources drives it in phase. */
static double lowest_column_gain(const se2p_goal *goal)
{
    const se2p_order *order = &goal->survey->order;
    const double count = (double)se2p_total(&goal->context->problem.sources);
    return 2 * se2p_cell_width(se2p_goal_cell(goal)) / goal->survey->side *
           sqrt(1 + count * se2p_order_beyond(order, order->lowest));
}

/* [begin gap-error] */
double se2p_gap_error(const se2p_goal *goal, double gap)
{
    const double decay = 2 * M_PI * gap / se2p_cell_width(se2p_goal_cell(goal));
    return lowest_column_gain(goal) * (1 + decay) * exp(-decay) / -expm1(-fmax(decay, DBL_EPSILON));
}
/* [end gap-error] */

/* The Chebyshev coefficients of a Gaussian of width 1/xi over the height fall like I_(j/2).
 * Its size in the k = 0 term is 4 sqrt(pi) / (xi A), and equal forces add in phase. */
double se2p_chebyshev_error(const se2p_goal *goal, double xi, double height, int nodes)
{
    const double a = se2p_square(xi * height) / 2 + se2p_square(DBL_EPSILON), n = nodes / 2.0;
    const double decay = n * asinh(n / a) - (hypot(a, n) - a);
    const double in_phase = sqrt((double)se2p_total(&goal->context->problem.sources));
    return 4 * sqrt(M_PI) * in_phase * exp(-decay) /
           (xi * sqrt(se2p_cell_area(se2p_goal_cell(goal))));
}

void se2p_estimate_paper(const se2p_goal *goal, const se2p_parameters *parameters,
                         const se2p_layout *layout, se2p_errors *errors)
{
    se2p_sensitivity sensitivity;
    se2p_find_sensitivity(goal, &se2p_gaussian_aliasing, parameters, layout->tallest, &sensitivity);
    errors->window = se2p_aliasing_error(&sensitivity, parameters->support, parameters->shape,
                                         se2p_coarsest_spacing(parameters));
    errors->near = se2p_gaussian_near_error(goal, parameters->xi, parameters->rc);
    errors->fourier = se2p_gaussian_fourier_error(
        goal, parameters->xi, se2p_lowest_dropped(se2p_goal_cell(goal), parameters));
    /* With eta > 1 the scaling grows towards the corners of the grid. */
    double growth = 0;
    for (int axis = 0; axis < 3; axis++)
        growth += se2p_square(M_PI * parameters->support / (2 * parameters->shape)) -
                  se2p_square(M_PI / (2 * parameters->xi * parameters->spacing[axis]));
    errors->window =
        hypot(errors->window, se2p_square(erfc(parameters->shape / M_SQRT2) + SE2P_GRID_ROUNDING) *
                                  exp(fmin(growth, log(DBL_MAX) / 2)));
    if (parameters->chebyshev > 0)
        errors->z = hypot(
            se2p_gap_error(goal, layout->longest * parameters->spacing[2] - layout->tallest),
            se2p_chebyshev_error(goal, parameters->xi, layout->tallest, parameters->chebyshev));
}

double se2p_lowest_dropped(const se2p_cell *cell, const se2p_parameters *parameters)
{
    double k = M_PI / parameters->spacing[2];
    for (int axis = 0; axis < cell->axes; axis++)
        k = fmin(k, se2p_wave_number(cell, axis, ceil(parameters->grid[axis] / 2.0)));
    return k;
}
