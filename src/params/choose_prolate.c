/* For each support P, the least upsampling sigma at which the window is accurate enough. Given a
 * grid, that fixes rc, and with it c. */
#include "far/boundaries.h"
#include "far/window.h"
#include "params/candidates.h"
#include "params/gains.h"
#include "params/methods.h"
#include "params/prolate_errors.h"
#include "split/prolate.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Settings of the search. They decide which candidates are tried, and no estimate rests on them. */

/* Beyond the first a window hardly gains. The second serves a window that no sigma can help. */
static const double MOST_UPSAMPLING = 4, FALLBACK_UPSAMPLING = 2;

/* More than this lengthens the cut-off for little gain, and a longer near sum rounds worse. So it
 * is left to a width that was set by hand. */
static const double MOST_CHOSEN_UPSAMPLING = 2.5;

/* The widest useful window reaches rounding with no upsampling. */
enum { SUPPORTS_TRIED = 7, WIDEST_USEFUL = 26 };

/* Steps of the iterations. Each leaves an error within about a tenth of its best. */
enum { ROUGH_SHAPE_STEPS = 3, FINE_SHAPE_STEPS = 7, UPSAMPLING_STEPS = 4, SETTLING_STEPS = 4 };

/* A window's error may end this far below its allowance, or this far above. */
static const double CLOSE_BELOW = 0.85, CLOSE_ABOVE = 1.1;

/* The main lobe may take in the aliases of the band's outer part, up to this share of it. */
static const double MOST_ALIASED = 0.55;

/* To mend the winner, sigma grows by a factor in this range; past it a wider window is cheaper. */
static const double LEAST_STRETCH = 1.01, MOST_STRETCH = 1.2;

/* A window need not do better than this share of the error of a split that was set by hand. */
static const double NEGLIGIBLE_SHARE = 0.3;

/* Good choices have about so many neighbours and so much upsampling. The first guess shrinks rc
 * towards that, and the windows are sized again if the winner's rc is off by the last factor. */
static const double USUAL_NEIGHBOURS = 600, USUAL_UPSAMPLING = 1.3, SHRINK = 0.8, FAR_OFF = 1.5;
enum { MOST_SHRINKS = 24 };

typedef struct {
    const se2p_goal *goal;
    double bandwidth; /* at the split that the windows were sized for */
    int first_support, last_support;
    double upsampling[SE2P_MAX_SUPPORT + 1]; /* infinite if no sigma is enough */
    bool in_floats[SE2P_MAX_SUPPORT + 1];
} window_choices;

/* [begin window-shape] */
/* The usual bandwidth pi (P - 1) (1 - 1 / 2 sigma) keeps the aliases of the whole band out of the
 * window's main lobe. But the split has all but removed the edge of the band, so its aliases may
 * enter, and a larger bandwidth does better: a window one or two points narrower gives the same
 * error. */
static se2p_interval shape_range(int support, double upsampling)
{
    const double alias = M_PI * (support - 1), edge = alias / (2 * fmax(upsampling, 1));
    return (se2p_interval){fmin(alias - edge, SE2P_PROLATE_MAX_BANDWIDTH),
                           fmin(alias - (1 - MOST_ALIASED) * edge, SE2P_PROLATE_MAX_BANDWIDTH)};
}

static double best_shape(const se2p_sensitivity *sensitivity, int support, double upsampling,
                         int steps, double *error)
{
    const double h = M_PI / (upsampling * sensitivity->band), golden = (3 - sqrt(5)) / 2;
    const se2p_interval range = shape_range(support, upsampling);
    double low = range.low, high = range.high;
    double shape = low + golden * (high - low);
    *error = se2p_aliasing_error(sensitivity, support, shape, h);
    for (int step = 0; step < steps; step++) {
        const double trial = low + high - shape;
        const double at_trial = se2p_aliasing_error(sensitivity, support, trial, h);
        const double loser = at_trial < *error ? shape : trial;
        shape = at_trial < *error ? trial : shape;
        *error = fmin(*error, at_trial);
        *(loser < shape ? &low : &high) = loser;
    }
    return shape;
}
/* [end window-shape] */

/* The log of the error is nearly linear in 1 / sigma, so false position needs few steps. */
static double least_upsampling(const se2p_sensitivity *sensitivity, int support, double allowed)
{
    double good = 1 / MOST_UPSAMPLING, bad = 1, at_good = 0, at_bad = 0;
    best_shape(sensitivity, support, 1 / good, ROUGH_SHAPE_STEPS, &at_good);
    if (at_good > allowed)
        return INFINITY;
    best_shape(sensitivity, support, 1 / bad, ROUGH_SHAPE_STEPS, &at_bad);
    if (at_bad <= allowed)
        return 1;
    for (int step = 0; step < UPSAMPLING_STEPS && at_good < CLOSE_BELOW * allowed; step++) {
        const double way = log((1 + CLOSE_BELOW) / 2 * allowed / at_good) / log(at_bad / at_good);
        const double trial = good + way * (bad - good);
        double error = 0;
        best_shape(sensitivity, support, 1 / trial, ROUGH_SHAPE_STEPS, &error);
        *(error <= allowed ? &good : &bad) = trial;
        *(error <= allowed ? &at_good : &at_bad) = error;
    }
    return 1 / good;
}

static void find_sensitivity(const se2p_goal *goal, const se2p_parameters *parameters,
                             se2p_sensitivity *sensitivity)
{
    se2p_find_sensitivity(goal, &se2p_prolate_aliasing, parameters,
                          se2p_tallest_layer(goal, parameters), sensitivity);
}

static double likely_shape(int support, double upsampling)
{
    const se2p_interval shapes = shape_range(support, upsampling);
    return (shapes.low + shapes.high) / 2;
}

/* Gives the upsampling that it needs, which may be infinite. */
static double size_window(window_choices *windows, const se2p_sensitivity *sensitivity, int support)
{
    const se2p_goal *goal = windows->goal;
    const double needed = least_upsampling(sensitivity, support, SE2P_WINDOW_SHARE * goal->tol);
    windows->in_floats[support] =
        isfinite(needed) &&
        se2p_floats_suffice(goal, sensitivity, support, likely_shape(support, needed),
                            M_PI / (needed * sensitivity->band));
    return windows->upsampling[support] = needed;
}

static bool is_upsampling_fixed(const se2p_goal *goal)
{
    return goal->by_hand.upsampling > 0 || (goal->by_hand.rc > 0 && goal->by_hand.grid);
}

static void size_windows(window_choices *windows, const se2p_parameters *typical)
{
    const se2p_goal *goal = windows->goal;
    const double allowed = SE2P_WINDOW_SHARE * goal->tol;
    se2p_sensitivity sensitivity;
    find_sensitivity(goal, typical, &sensitivity);
    windows->bandwidth = typical->bandwidth;
    if (goal->by_hand.support) {
        windows->first_support = windows->last_support = goal->by_hand.support;
        if (isinf(size_window(windows, &sensitivity, goal->by_hand.support)))
            windows->upsampling[goal->by_hand.support] = FALLBACK_UPSAMPLING;
        return;
    }
    /* No window does better than exp(-pi (P - 1)) theta / 2 pi. */
    const double factor =
        sqrt(sensitivity.weight[0].moment) / (2 * MOST_UPSAMPLING * sensitivity.band);
    int support = (int)fmin(fmax(2, 1 + log(factor / allowed) / M_PI), WIDEST_USEFUL);
    windows->first_support = 0;
    for (; support <= WIDEST_USEFUL; support++) {
        const double needed = size_window(windows, &sensitivity, support);
        windows->last_support = support;
        if (!windows->first_support &&
            needed <= (is_upsampling_fixed(goal) ? MOST_UPSAMPLING : MOST_CHOSEN_UPSAMPLING))
            windows->first_support = support;
        if (needed == 1 || (!is_upsampling_fixed(goal) && windows->first_support &&
                            support >= windows->first_support + SUPPORTS_TRIED))
            break;
    }
    if (!windows->first_support) {
        windows->first_support = windows->last_support;
        if (isinf(windows->upsampling[windows->last_support]))
            windows->upsampling[windows->last_support] = FALLBACK_UPSAMPLING;
    }
}

/* Near a wall the images take this much of the split's error, and the sources what that leaves. */
static const double IMAGES_SHARE = 0.6;

static bool has_two_splits(const se2p_goal *goal, double rc)
{
    return goal->by_hand.bandwidth == 0 && se2p_mirrors(goal, rc) > 0;
}

static void fit_direct_split(const se2p_goal *goal, se2p_parameters *parameters)
{
    parameters->direct_rc = parameters->direct_bandwidth = 0;
    if (has_two_splits(goal, parameters->rc))
        se2p_shorten_direct_split(goal, SE2P_SPLIT_SHARE * goal->tol, parameters);
}

static double improve_bandwidth(const se2p_goal *goal, double rc, double guess)
{
    if (goal->by_hand.bandwidth > 0)
        return goal->by_hand.bandwidth;
    const double share = SE2P_SPLIT_SHARE * (has_two_splits(goal, rc) ? IMAGES_SHARE : 1);
    return se2p_bandwidth_for_error(goal, rc, share * goal->tol, guess);
}

static double bandwidth_at(const se2p_goal *goal, double rc)
{
    double c = -log(goal->tol);
    for (int step = 0; step < SETTLING_STEPS; step++)
        c = improve_bandwidth(goal, rc, c);
    return c;
}

static double upsampling_of(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return M_PI * parameters->rc /
           (se2p_coarsest_spacing(parameters) *
            se2p_prolate_band(goal->context->kernel, parameters->bandwidth));
}

static double allowed_cutoff(const se2p_goal *goal, double rc)
{
    const se2p_interval range = se2p_cutoff_range(goal->context);
    return fmin(fmax(rc, range.low), range.high);
}

/* The rc and c that the grid resolves with this upsampling, starting from a guess of c. False if
 * that rc is too long, and was cut. */
static bool fit_split(const se2p_goal *goal, double upsampling, double guess, int steps,
                      se2p_parameters *parameters)
{
    const double scale = upsampling * se2p_coarsest_spacing(parameters) / M_PI;
    parameters->bandwidth = guess;
    for (int step = 0; step < steps; step++)
        parameters->bandwidth = improve_bandwidth(
            goal,
            allowed_cutoff(goal,
                           scale * se2p_prolate_band(goal->context->kernel, parameters->bandwidth)),
            parameters->bandwidth);
    const double rc =
        (1 + 1e-14) * scale * se2p_prolate_band(goal->context->kernel, parameters->bandwidth);
    parameters->z_gap = parameters->rc = allowed_cutoff(goal, rc);
    fit_direct_split(goal, parameters);
    return parameters->rc >= rc;
}

static void set_z_rules(const se2p_goal *goal, se2p_parameters *parameters)
{
    const se2p_cell *cell = se2p_goal_cell(goal);
    parameters->z_gap = se2p_z_gap(goal->context, parameters->rc);
    parameters->z_accuracy = fmin(SE2P_Z_SHARE * goal->tol / se2p_tail_gain(goal, parameters->rc),
                                  SE2P_COARSEST_ACCURACY);
    /* The periodic kernel of the lowest column, 8 pi / (k^2 A period), must round within its share.
     * A period of 2 / k makes it no larger than the free kernel. */
    const double k = 2 * M_PI / se2p_cell_width(cell);
    const double needed =
        8 * M_PI * DBL_EPSILON / (k * k * se2p_cell_side(cell) * SE2P_Z_SHARE * goal->tol);
    parameters->long_column = goal->context->boundary->has_tails ? fmin(needed, 2 / k) : 0;
}

/* With rc set by hand, and the bandwidth that it takes. True if the grid can be used with it. */
static bool fit_to_rc(const se2p_goal *goal, double bandwidth, double needed, bool last_chance,
                      se2p_parameters *parameters)
{
    const se2p_by_hand *by_hand = &goal->by_hand;
    parameters->z_gap = parameters->rc = by_hand->rc;
    parameters->bandwidth = bandwidth;
    const double upsampling = upsampling_of(goal, parameters);
    if (!by_hand->grid)
        return upsampling >=
               fmax(by_hand->upsampling, last_chance && by_hand->upsampling > 0 ? 0 : needed);
    if (by_hand->bandwidth == 0 && (by_hand->upsampling > 0 || upsampling < 1)) {
        const double band = upsampling / fmax(by_hand->upsampling, 1) *
                            se2p_prolate_band(goal->context->kernel, parameters->bandwidth);
        const double excess = se2p_prolate_band(goal->context->kernel, 0);
        parameters->bandwidth =
            fmin(sqrt(fmax(band * band - excess * excess, se2p_square(SE2P_LEAST_BANDWIDTH))),
                 SE2P_MOST_BANDWIDTH);
    }
    return last_chance || upsampling_of(goal, parameters) >= needed * (1 - 1e-9);
}

static void complete(void *context, se2p_parameters *parameters, se2p_best *best)
{
    const window_choices *windows = context;
    const se2p_goal *goal = windows->goal;
    /* Where rc is capped, it cannot grow later to fit a bandwidth that was guessed too low. */
    const int steps = isfinite(se2p_cutoff_range(goal->context).high) ? SETTLING_STEPS : 1;
    /* The best width changes slowly from grid to grid, unless something fixes it. */
    const bool settled =
        best->found && steps == 1 && goal->by_hand.rc + goal->by_hand.upsampling == 0;
    const int leader = best->parameters.support;
    for (int support = windows->first_support; support <= windows->last_support; support++) {
        if (settled && abs(support - leader) > 1)
            continue;
        const double needed = windows->upsampling[support], fixed = goal->by_hand.upsampling;
        const bool last_chance = support == windows->last_support;
        parameters->support = support;
        if (goal->by_hand.rc > 0) {
            if (!fit_to_rc(goal, windows->bandwidth, needed, last_chance, parameters))
                continue;
            fit_direct_split(goal, parameters);
        } else if (fixed > 0 ? fixed >= needed || last_chance : isfinite(needed)) {
            if (!fit_split(goal, fixed > 0 ? fixed : needed, windows->bandwidth, steps,
                           parameters) &&
                !(goal->by_hand.grid && last_chance))
                continue;
        } else {
            continue;
        }
        /* Until the winner is polished. */
        parameters->shape = likely_shape(support, upsampling_of(goal, parameters));
        parameters->float_windows = windows->in_floats[support];
        set_z_rules(goal, parameters);
        se2p_offer(best, parameters);
    }
}

static double window_allowance(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return fmax(SE2P_WINDOW_SHARE * goal->tol,
                NEGLIGIBLE_SHARE * se2p_prolate_error(goal, parameters));
}

/* The windows were sized for a nearby split. Settles the winner with its own sensitivity. */
static void polish(se2p_best *best)
{
    const se2p_goal *goal = best->goal;
    const se2p_by_hand *by_hand = &goal->by_hand;
    se2p_parameters parameters = best->parameters;
    if (by_hand->rc == 0)
        fit_split(goal, upsampling_of(goal, &parameters), parameters.bandwidth, SETTLING_STEPS,
                  &parameters);
    const double allowed = window_allowance(goal, &parameters);
    /* A split set by hand may be coarser than that one, and need less of a window. */
    if (!by_hand->support && allowed > SE2P_WINDOW_SHARE * goal->tol)
        parameters.support = 2;
    se2p_sensitivity sensitivity;
    for (int attempt = 0;; attempt++) {
        find_sensitivity(goal, &parameters, &sensitivity);
        const double upsampling = upsampling_of(goal, &parameters);
        double error = 0;
        parameters.shape =
            best_shape(&sensitivity, parameters.support, upsampling, FINE_SHAPE_STEPS, &error);
        const bool adjustable = by_hand->rc == 0 && by_hand->upsampling == 0;
        if (attempt == 0 && adjustable && error < CLOSE_BELOW * allowed && error > 0 &&
            upsampling > 1) {
            /* The log of the error rises with 1 / sigma, by no more than pi P / 2. */
            const double room = log((1 + CLOSE_BELOW) / 2 * allowed / error);
            fit_split(goal, fmax(1 / (1 / upsampling + 2 * room / (M_PI * parameters.support)), 1),
                      parameters.bandwidth, SETTLING_STEPS, &parameters);
            continue;
        }
        if (error <= CLOSE_ABOVE * allowed || attempt == SE2P_MAX_SUPPORT)
            break;
        const double needed = least_upsampling(&sensitivity, parameters.support, allowed);
        if (adjustable && needed < MOST_STRETCH * upsampling &&
            parameters.rc < se2p_cutoff_range(goal->context).high)
            fit_split(goal, fmax(needed, LEAST_STRETCH * upsampling), parameters.bandwidth,
                      SETTLING_STEPS, &parameters);
        else if (!by_hand->support && parameters.support < WIDEST_USEFUL)
            parameters.support++;
        else
            break;
    }
    parameters.float_windows =
        se2p_floats_suffice(goal, &sensitivity, parameters.support, parameters.shape,
                            se2p_coarsest_spacing(&parameters));
    set_z_rules(goal, &parameters);
    best->found = false;
    se2p_offer(best, &parameters);
}

static se2p_parameters first_guess(const se2p_goal *goal)
{
    const se2p_cell *cell = se2p_goal_cell(goal);
    double rc = se2p_cell_side(cell);
    for (int step = 0;
         step < MOST_SHRINKS &&
         goal->context->simd->lanes * se2p_survey_leaves(goal->survey, cell, rc) > USUAL_NEIGHBOURS;
         step++)
        rc *= SHRINK;
    rc = goal->by_hand.rc > 0 ? goal->by_hand.rc : allowed_cutoff(goal, rc);
    const double c = bandwidth_at(goal, rc), h = M_PI * rc / (USUAL_UPSAMPLING * c);
    se2p_parameters guess = {.rc = rc,
                             .z_gap = rc,
                             .bandwidth = c,
                             .spacing = {h, h, h},
                             .support = (int)(c / 2) + 1,
                             .grid = {1, 1, 1}};
    fit_direct_split(goal, &guess);
    return guess;
}

static void search_prolate(se2p_best *best)
{
    window_choices windows = {.goal = best->goal};
    se2p_parameters typical = first_guess(best->goal);
    for (int pass = 0; pass < 2; pass++) {
        size_windows(&windows, &typical);
        best->found = false;
        se2p_scan_grids(best, typical.spacing[0], complete, &windows);
        if (!best->found)
            return;
        const bool close = fabs(log(best->parameters.rc / typical.rc)) < log(FAR_OFF);
        typical = best->parameters;
        if (close)
            break;
    }
    polish(best);
}

/* The polynomials' degree is about P. */
static void count_window(int support, int lanes, double windows, se2p_work *work)
{
    work->of[SE2P_WINDOW_TERM] += windows * support * ceil((double)support / lanes);
}

const se2p_method se2p_prolate_method = {.name = "prolate",
                                         .splitting = &se2p_prolate_splitting,
                                         .window = &se2p_prolate_window,
                                         .free_boundary = &se2p_free_boundary,
                                         .general = true,
                                         .search = search_prolate,
                                         .estimate = se2p_estimate_prolate,
                                         .polynomial_share = SE2P_POLYNOMIAL_SHARE,
                                         .degree_per_e_fold = 0.66,
                                         .count_window = count_window,
                                         .fourier_advice = "the band limit (bandwidth, grid, rc)",
                                         .memory_advice =
                                             "raise memory_limit, or use fewer points"};
