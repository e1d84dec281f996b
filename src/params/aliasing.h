/* The error of the window, relative to the floor of the promise. */
#ifndef SE2P_PARAMS_ALIASING_H
#define SE2P_PARAMS_ALIASING_H

#include "params/model.h"

/* What the grid's rounding adds to a window: a rounding of each value, averaged over some 64. */
#define SE2P_GRID_ROUNDING 0x1p-56

/* The longest modes, and then the middles of equal parts of the band. */
enum { SE2P_BAND_PARTS = 16, SE2P_BAND_SAMPLES = SE2P_BAND_PARTS + 1 };

/* A window on a grid, the share of the points that lie at its worst offset from the nodes, and the
 * rounding relative to its peak. */
typedef struct {
    int support;
    double shape, aligned, rounding;
} se2p_window_use;

/* Squares of relative errors at one wave number along one axis: of a value, and of a derivative. */
typedef struct {
    double value, slope;
} se2p_aliases;

/* Their squared gains, for the modes of one length: in all directions, or along one axis. */
typedef struct {
    double value, slope, axial;
    double moment; /* the first and the last, times the square of the wave number along an axis */
    double wave;   /* if the strengths are one wave of this length; only the worst length counts */
} se2p_mode_weight;

/* What the estimate must know of a method. */
typedef struct {
    /* The wave number up to which modes matter. */
    double (*band)(const se2p_goal *, const se2p_parameters *);
    /* Close to the split's multiplier at wave number k. */
    double (*multiplier)(const se2p_goal *, const se2p_parameters *, double k);
    /* At each of SE2P_BAND_SAMPLES values of theta, in radians per step. */
    void (*aliases)(const se2p_window_use *, const double *theta, se2p_aliases *);
} se2p_aliasing_model;

/* How much an error in the window at each wave number matters. It depends on the split, and not on
 * the grid or the window. */
typedef struct {
    const se2p_aliasing_model *model;
    double band, aligned, rounding, small_sample;
    double long_wave;   /* the RMS of the longest modes' wave numbers along an axis */
    double tol, hidden; /* the second is the error that rounding hides */
    se2p_mode_weight weight[SE2P_BAND_SAMPLES];
} se2p_sensitivity;

void se2p_find_sensitivity(const se2p_goal *goal, const se2p_aliasing_model *model,
                           const se2p_parameters *parameters, double tallest,
                           se2p_sensitivity *sensitivity);

/* For a window of that support and shape on a grid of spacing h. */
double se2p_aliasing_error(const se2p_sensitivity *sensitivity, int support, double shape,
                           double h);

#endif
