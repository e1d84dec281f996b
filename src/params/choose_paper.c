/* The paper's order of choices, run from the grid backwards: M bounds xi, xi fixes rc, and then
 * come P and m, s_f and M0. */
#include "far/boundaries.h"
#include "far/window.h"
#include "params/candidates.h"
#include "params/methods.h"
#include "params/paper_errors.h"
#include "params/paper_estimates.h"

#include <math.h>

/* Settings of the search. They decide which candidates are tried, and no estimate rests on them. */

/* Steps of the iterations for rc and for the gap, each of which gains a digit or so. */
enum { SETTLING_STEPS = 4 };
static const double USUAL_XI_RC = 4; /* where the first starts */

/* A grid a little finer than xi needs allows a much narrower window. So xi is also tried with its
 * error on the grid lower by one digit, two, and so on. */
enum { DIGIT = 10, DIGITS_TRIED = 4 };

/* With m set by hand the window's error levels off. A wider one must lower it by this factor. */
static const double WORTHWHILE = 0.9;

/* [begin paper-choice] */
/* False if the grid is too coarse for an xi or rc that was set by hand. */
static bool choose_split(const se2p_goal *goal, double slack, se2p_parameters *parameters)
{
    const se2p_by_hand *by_hand = &goal->by_hand;
    const double allowed = SE2P_SPLIT_SHARE * goal->tol;
    const double kmax = se2p_lowest_dropped(se2p_goal_cell(goal), parameters);
    const double resolved = se2p_xi_for_fourier_error(goal, kmax, allowed / slack);
    double xi = by_hand->xi > 0 ? by_hand->xi : resolved, rc = by_hand->rc;
    if (rc == 0) {
        rc = USUAL_XI_RC / xi;
        for (int step = 0; step < SETTLING_STEPS; step++)
            rc = se2p_xi_rc_for_error(goal, rc, allowed) / xi;
    } else if (by_hand->xi == 0) {
        xi = se2p_xi_rc_for_error(goal, rc, allowed) / rc;
    }
    parameters->xi = xi;
    parameters->rc = rc;
    return by_hand->grid || xi <= resolved;
}
/* [end paper-choice] */

/* False if no window is accurate enough. None need do better than the grid itself. */
static bool choose_window(const se2p_goal *goal, double height, se2p_parameters *parameters)
{
    const se2p_by_hand *by_hand = &goal->by_hand;
    const double kmax = se2p_lowest_dropped(se2p_goal_cell(goal), parameters);
    const double allowed = fmax(SE2P_WINDOW_SHARE * goal->tol,
                                se2p_gaussian_fourier_error(goal, parameters->xi, kmax));
    se2p_sensitivity sensitivity;
    se2p_find_sensitivity(goal, &se2p_gaussian_aliasing, parameters, height, &sensitivity);
    const int first =
        by_hand->support ? by_hand->support : se2p_support_for_window_error(DIGIT * goal->tol);
    const int last = by_hand->support ? by_hand->support : SE2P_MAX_SUPPORT;
    double least = INFINITY;
    for (int support = first; support <= last && least > allowed; support++) {
        const double shape = by_hand->shape > 0 ? by_hand->shape : se2p_shape_for_support(support);
        const double error =
            se2p_aliasing_error(&sensitivity, support, shape, se2p_coarsest_spacing(parameters));
        if (support == first || error < WORTHWHILE * least) {
            least = error;
            parameters->support = support;
            parameters->shape = shape;
        }
    }
    return least <= allowed;
}

/* [begin oversampling-from-gap] */
/* The error in z depends on the empty length added, not on the factor s_f. */
static double choose_oversampling(const se2p_goal *goal, const se2p_parameters *parameters,
                                  double height)
{
    const double longest = se2p_cell_width(se2p_goal_cell(goal));
    double gap = longest;
    for (int step = 0; step < SETTLING_STEPS; step++)
        gap = fmax(gap + longest / (2 * M_PI) *
                             log(se2p_gap_error(goal, gap) / (SE2P_Z_SHARE * goal->tol)),
                   se2p_cutoff(goal, parameters));
    const double h = parameters->spacing[2];
    return fmax(1, (height + gap) / (h * fmax(ceil(height / h), parameters->support)));
}
/* [end oversampling-from-gap] */

/* More than SE2P_MAX_CHEBYSHEV if that many are too few. */
static int choose_chebyshev(const se2p_goal *goal, double xi, double height)
{
    int low = 2, high = SE2P_MAX_CHEBYSHEV + 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (se2p_chebyshev_error(goal, xi, height, middle) > SE2P_Z_SHARE * goal->tol)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    double height;
    bool any_window; /* since none was found that is accurate enough */
} paper_search;

static void try_split(const paper_search *search, double slack, se2p_parameters *parameters,
                      se2p_best *best)
{
    const se2p_goal *goal = best->goal;
    const se2p_by_hand *by_hand = &goal->by_hand;
    const double height = search->height;
    if (!choose_split(goal, slack, parameters) ||
        !(choose_window(goal, height, parameters) || search->any_window))
        return;
    if (!goal->context->boundary->wraps) {
        parameters->oversampling = by_hand->oversampling > 0
                                       ? by_hand->oversampling
                                       : choose_oversampling(goal, parameters, height);
        parameters->chebyshev = by_hand->chebyshev ? by_hand->chebyshev
                                                   : choose_chebyshev(goal, parameters->xi, height);
    }
    if (by_hand->grid || by_hand->xi > 0) /* obeyed, with a warning */
        parameters->chebyshev = (int)fmin(parameters->chebyshev, SE2P_MAX_CHEBYSHEV);
    if (parameters->chebyshev <= SE2P_MAX_CHEBYSHEV)
        se2p_offer(best, parameters);
    else
        best->obstacle = SE2P_TOO_MANY_NODES;
}

static void complete(void *context, se2p_parameters *parameters, se2p_best *best)
{
    const se2p_by_hand *by_hand = &best->goal->by_hand;
    for (int step = 0; step < (by_hand->xi > 0 || by_hand->rc > 0 ? 1 : DIGITS_TRIED); step++)
        try_split(context, pow(DIGIT, step), parameters, best);
}

static void search_paper(se2p_best *best)
{
    const se2p_interval span = se2p_heights_span(best->goal->heights);
    paper_search search = {span.high - span.low, false};
    se2p_scan_grids(best, INFINITY, complete, &search);
    search.any_window = true;
    if (!best->found)
        se2p_scan_grids(best, INFINITY, complete, &search);
}

/* The two exponentials of an axis take as long as about 20 nodes. */
static void count_window(int support, int lanes, double windows, se2p_work *work)
{
    (void)lanes;
    work->of[SE2P_GAUSSIAN_NODE] += windows * (support + 20);
}

/* The polynomials are held ten times tighter, since the paper's experiments set the truncations by
 * hand and look at them alone. */
const se2p_method se2p_paper_method = {
    .name = "paper",
    .splitting = &se2p_gaussian_splitting,
    .window = &se2p_gaussian_window,
    .free_boundary = &se2p_padded_boundary,
    .search = search_paper,
    .estimate = se2p_estimate_paper,
    .polynomial_share = SE2P_POLYNOMIAL_SHARE / DIGIT,
    .degree_per_e_fold = 1,
    .count_window = count_window,
    .fourier_advice = "the grid (grid, xi)",
    .memory_advice =
        "method paper grids and pads the whole height: use method prolate, or raise memory_limit"};
