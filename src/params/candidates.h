/* The search over grids that both methods share. */
#ifndef SE2P_PARAMS_CANDIDATES_H
#define SE2P_PARAMS_CANDIDATES_H

#include "params/model.h"

/* The shares of the tolerance, which add in quadrature to 0.89. An error that is dear to lower gets
 * a large one. The rest is room for the search's last step, and for points that move. */
#define SE2P_WINDOW_SHARE 0.7
#define SE2P_SPLIT_SHARE 0.5
#define SE2P_POLYNOMIAL_SHARE 0.2
#define SE2P_Z_SHARE 0.1

/* A polynomial or a tail cut off sooner than this would save nothing. */
#define SE2P_COARSEST_ACCURACY 1e-3

typedef struct se2p_best {
    const se2p_goal *goal;
    bool found;
    double score, on_grid; /* the least of all, and on the grid that is being tried */
    se2p_parameters parameters;
    se2p_cost cost;
    enum {
        SE2P_GRID_TOO_FINE,
        SE2P_CUTOFF_TOO_LONG,
        SE2P_TOO_MANY_NODES
    } obstacle; /* if none is found */
} se2p_best;

/* Fills in the rest of the parameters for one grid, and offers each completion that it finds. */
typedef void se2p_completion(void *context, se2p_parameters *parameters, se2p_best *best);

/* Tries the grid set by hand, or else the fast sizes on both sides of a likely one, which may be
 * infinitely coarse, until no other can win. */
void se2p_scan_grids(se2p_best *best, double likely_spacing, se2p_completion *complete,
                     void *context);

/* Sets the near polynomials' accuracy, prices the parameters, and keeps them if they lead. */
void se2p_offer(se2p_best *best, se2p_parameters *parameters);

/* The greatest height of a layer. */
double se2p_tallest_layer(const se2p_goal *goal, const se2p_parameters *parameters);

#endif
