#include "reference/double/choose.h"

#include "reference/double/panels.h"
#include "reference/modes.h"

enum { SAMPLED_TARGETS = 15, SAMPLED_SOURCES = 32, XI_STEPS = 22, WIDTH_STEPS = 3 };

static const double LEAST_XI = 1.4; /* over the side of the cell */
static const double MOST_XI = 1.5;  /* over the largest radius */

/* Nanoseconds for one of each. The second row is for each input, output or term. */
static const double PAIR_SCAN = 20, PAIR_IMAGE = 35, PLANES_MODE = 20, PLANES_PAIR = 60;
static const double POINT_MODE = 2.5, POINT_MODE_PLANE = 0.3, PLANE_WAVE = 3, PLANES_TERM = 0.5,
                    PANEL_TERM = 3;

/* About how many of the listed modes have |k| <= reach. */
static double mode_count(const double period[3], double reach)
{
    const double m = reach * period[0] / (2 * M_PI), n = reach * period[1] / (2 * M_PI);
    return fmax(M_PI / 2 * m * n, floor(m) + floor(n));
}

static double sampled_height(const reference_points *points, int sample, int samples)
{
    return (double)points->point[(size_t)((sample + 0.5) / samples * (double)points->count)].z;
}

typedef struct {
    double real;   /* for a source and a target */
    double planes; /* for a source plane and a target plane */
    double modes;  /* how many reach from one to the other */
} pair_costs;

static pair_costs mean_pair_costs(const reference_problem *problem, double xi)
{
    const double *period = problem->period;
    const double rc = sqrt(DECAY) / xi, area = period[0] * period[1];
    /* A gradient doubles the work on a pair, and a wall adds half. */
    const double image = PAIR_IMAGE * (problem->green == GREEN_WALL ? 1.5 : 1) *
                         (problem->layout.first_output[REFERENCE_GRADIENT] != ABSENT ? 2 : 1);
    const double mode = PLANES_MODE + PLANES_TERM * problem->layout.inputs * 2 *
                                          problem->terms[problem->green].orders;
    if (period[2] > 0)
        return (pair_costs){
            2 * rc / period[2] * (PAIR_SCAN + image * 2 * M_PI * rc * rc / (3 * area)), 0, 0};
    const double share = 1.0 / (SAMPLED_TARGETS * SAMPLED_SOURCES);
    pair_costs costs = {0, 0, 0};
    for (int m = 0; m < SAMPLED_TARGETS; m++) {
        for (int n = 0; n < SAMPLED_SOURCES; n++) {
            const double z = sampled_height(&problem->targets, m, SAMPLED_TARGETS) -
                             sampled_height(&problem->sources, n, SAMPLED_SOURCES);
            if (fabs(z) < rc)
                costs.real += share * (PAIR_SCAN + image * M_PI * (rc * rc - z * z) / area);
            const double modes = mode_count(period, reference_reach(xi, z, DECAY));
            if (modes >= 1)
                costs.planes += share * (PLANES_PAIR + mode * modes);
            costs.modes += share * modes;
        }
    }
    return costs;
}

static double cost(const reference_problem *problem, double xi, double width, pair_costs pair)
{
    const double sources = (double)problem->sources.count, targets = (double)problem->targets.count;
    const double from = (double)reference_count_planes(&problem->sources, xi, width);
    const double to = (double)reference_count_planes(&problem->targets, xi, width);
    const double reach = reference_reach(xi, 0, DECAY);
    const double modes = 1 + mode_count(problem->period, reach);
    const double planes_per_point = fmin(12 + 7 * xi * width, from);
    const double waves = modes * 2 * reach * problem->period[2] / (3 * M_PI);
    const double inputs = problem->layout.inputs, outputs = problem->layout.outputs;
    const double term_uses = waves + to * from / planes_per_point * pair.modes;
    return sources * targets * pair.real + from * to * pair.planes +
           term_uses * problem->terms[problem->green].count * PANEL_TERM +
           (from * inputs + to * outputs) * (waves * PLANE_WAVE + modes * POINT_MODE) +
           (sources * inputs + 2 * targets * outputs) * modes *
               (POINT_MODE + POINT_MODE_PLANE * planes_per_point);
}

static bool is_stokeslet_velocity(const reference_layout *layout)
{
    return layout->inputs == 3 && layout->first_input[REFERENCE_STOKESLET] == 0 &&
           layout->outputs == 3 && layout->first_output[REFERENCE_VELOCITY] == 0;
}

void reference_choose(reference_problem *problem)
{
    reference_options *options = &problem->options;
    const double *period = problem->period;
    const double side = sqrt(period[0] * period[1]);
    const bool given = options->xi > 0;
    /* A smaller xi or a wider panel would let terms grow well beyond the sum. So would a larger xi
     * for any derivative of the Stokeslet's velocity: its terms grow like a power of xi, and the
     * floor like that power of one over the spacing of the sources. Faxen's terms
     * grow like the square of xi times the radius. */
    double xi =
        given ? options->xi : LEAST_XI / (period[2] > 0 ? cbrt(side * side * period[2]) : side);
    double most = !is_stokeslet_velocity(&problem->layout)
                      ? LEAST_XI * cbrt((double)problem->sources.count) / side
                      : INFINITY;
    if (problem->largest_radius > 0)
        most = fmin(most, MOST_XI / problem->largest_radius);
    double least = INFINITY;
    options->xi = xi;
    problem->panel_width = fmin(MAX_PANEL_WIDTH / xi, side / 2);
    for (int step = 0; step == 0 || (!given && step < XI_STEPS && xi <= most); step++) {
        const pair_costs pair = mean_pair_costs(problem, xi);
        for (int halvings = 0; halvings < WIDTH_STEPS; halvings++) {
            const double width = fmin(ldexp(MAX_PANEL_WIDTH / xi, -halvings), side / 2);
            const double time = cost(problem, xi, width, pair);
            if (time < least) {
                least = time;
                options->xi = xi;
                problem->panel_width = width;
            }
        }
        xi *= 1.2;
    }
    const double converged = reference_reach(options->xi, 0, DECAY) * period[0] / (2 * M_PI);
    options->kinf = options->kinf > 0 ? fmin(options->kinf, converged) : converged;
    if (options->rc == 0)
        options->rc = sqrt(DECAY) / options->xi;
}
