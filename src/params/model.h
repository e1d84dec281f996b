/* What parameters are chosen for, and what is predicted of a choice. */
#ifndef SE2P_PARAMS_MODEL_H
#define SE2P_PARAMS_MODEL_H

#include "far/layout.h"
#include "params/survey.h"
#include "params/work.h"
#include "support/option.h"

/* A source and an output take up to two derivatives of the Green's function between them. */
enum { SE2P_ORDERS = 3 };

/* Parameters set by hand; 0 leaves one to be chosen. */
typedef struct {
    double rc, xi, bandwidth, upsampling, shape, oversampling;
    int grid, support, chebyshev;
    se2p_choice store_near, store_windows;
    double margin; /* negative leaves it to be chosen */
} se2p_by_hand;

/* Relative to the promise's floor. */
typedef struct {
    double near, fourier, window, z;
} se2p_errors;

static inline double se2p_total_error(const se2p_errors *errors)
{
    return hypot(hypot(errors->near, errors->fourier), hypot(errors->window, errors->z));
}

typedef struct {
    double setup_seconds, apply_seconds; /* on one thread */
    se2p_work setup, apply;
    double pairs;
    double bytes, matrix_bytes; /* the first without the second */
} se2p_cost;

typedef struct {
    const struct se2p_method *method;
    const se2p_context *context; /* its parameters and threads are yet to be set */
    const se2p_heights *heights;
    const se2p_survey *survey;
    se2p_by_hand by_hand;
    double tol;
    double slack[SE2P_ORDERS]; /* a flow of each order may err by 1 + this times tol */
    double applies;            /* expected, per set of points */
    double memory;             /* bytes that may be used */
    bool floats;               /* are allowed */
    bool moving;               /* the points have been seen to move */
    int threads;
} se2p_goal;

struct se2p_best;

/* A split, a window and a treatment of the free direction, with the rules for their parameters. */
typedef struct se2p_method {
    const char *name;
    const se2p_splitting *splitting;
    const struct se2p_window_kind *window;
    const se2p_boundary *free_boundary;
    bool general; /* false if it offers only Stokeslet velocities without a wall */

    void (*search)(struct se2p_best *);
    /* Sets all but the error of the near polynomials. */
    void (*estimate)(const se2p_goal *, const se2p_parameters *, const se2p_layout *,
                     se2p_errors *);
    double polynomial_share; /* of the tolerance */
    /* The degree that a near polynomial gains for each factor e in accuracy. It only prices pairs,
     * and follows the degrees that se2p_split_init finds for the method's split. */
    double degree_per_e_fold;
    void (*count_window)(int support, int lanes, double windows, se2p_work *);

    const char *fourier_advice, *memory_advice; /* for messages */
} se2p_method;

static inline se2p_grid_request se2p_request_grid(const se2p_goal *goal,
                                                  const se2p_parameters *parameters, int threads)
{
    return (se2p_grid_request){goal->context, goal->heights, parameters, threads, 0};
}

static inline const se2p_cell *se2p_goal_cell(const se2p_goal *goal)
{
    return &goal->context->problem.cell;
}

static inline double se2p_cutoff(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return goal->context->splitting->cutoff(parameters);
}

static inline double se2p_direct_cutoff(const se2p_goal *goal, const se2p_parameters *parameters)
{
    return parameters->direct_rc > 0 ? parameters->direct_rc : se2p_cutoff(goal, parameters);
}

#endif
