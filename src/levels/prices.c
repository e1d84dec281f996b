#include "levels/prices.h"

#include "params/cost.h"

/* Good choices for crowds have about c = ln(1 / tol) + 6, P = c / 2.25 and this upsampling. */
static const double BANDWIDTH_EXCESS = 6, BANDWIDTH_PER_NODE = 2.25, UPSAMPLING = 1.3;

/* Choosing parameters, making tables and planning transforms. */
static const double SUM_SECONDS = 1e-3;

/* Of the lanes in such long rows as crowds have, so many hold a pair within the cut-off. */
static const double LIVE_SHARE = 0.7;

/* The system that is priced: a unit cube with long rows of pairs, as crowded points have. */
enum { GRID = 96, POINTS = 100000, NEIGHBOURS = 2000 };

static double seconds(const se2p_goal *goal, const se2p_parameters *parameters, size_t points,
                      double neighbours, double *pairs)
{
    se2p_context context = *goal->context;
    context.problem = (se2p_problem){.cell = {.axes = 2, .period = {1, 1}},
                                     .sources = {.count = points},
                                     .targets = {.count = points},
                                     .mutual = goal->context->problem.mutual};
    se2p_interval height = {0, 1};
    const se2p_heights heights = {1, {&height, sizeof height}};
    se2p_survey survey = {0};
    se2p_survey_fix_leaves(&survey, neighbours / context.simd->lanes);
    se2p_goal cube = *goal;
    cube.context = &context;
    cube.heights = &heights;
    cube.survey = &survey;
    cube.threads = 1;
    se2p_cost cost;
    se2p_estimate_cost(&cube, parameters, &cost);
    *pairs = cost.pairs;
    return se2p_total_seconds(&cube, &cost);
}

se2p_prices se2p_find_prices(const se2p_goal *goal)
{
    const double c = BANDWIDTH_EXCESS - log(goal->tol), h = 1.0 / GRID;
    se2p_prices prices = {.sum = SUM_SECONDS,
                          .steps = UPSAMPLING * c / M_PI,
                          .support = (int)ceil(c / BANDWIDTH_PER_NODE)};
    const se2p_parameters parameters = {.rc = prices.steps * h,
                                        .z_gap = prices.steps * h,
                                        .bandwidth = c,
                                        .near_accuracy = goal->tol,
                                        .grid = {GRID, GRID, GRID},
                                        .spacing = {h, h, h},
                                        .support = prices.support};
    double none = 0, pairs = 0;
    const double grid = seconds(goal, &parameters, 1, 0, &none);
    const double with_points = seconds(goal, &parameters, POINTS, 0, &none);
    const double with_pairs = seconds(goal, &parameters, POINTS, NEIGHBOURS, &pairs);
    prices.node = grid / (GRID * GRID * (GRID + prices.support));
    prices.point = (with_points - grid) / (goal->context->problem.mutual ? POINTS : 2 * POINTS);
    prices.pair = (with_pairs - with_points) / (LIVE_SHARE * (pairs - none));
    return prices;
}
