/* The fitted constants of the error model. experiments/calibrate/errors.c measures each, and says
 * on what; `make calibrate` prints this file. */
#ifndef SE2P_PARAMS_FITTED_ERRORS_H
#define SE2P_PARAMS_FITTED_ERRORS_H

#define SE2P_FITTED_BAND 0.94
#define SE2P_FITTED_EDGE 2.2
#define SE2P_FITTED_EDGE_WALL 0.70
#define SE2P_FITTED_CLUSTER 3.5
#define SE2P_FITTED_WINDOW 0.43
#define SE2P_FITTED_SLOPE 0.49
#define SE2P_FITTED_POLYNOMIAL 1.1
#define SE2P_FITTED_GAUSSIAN_NEAR 0.85
#define SE2P_FITTED_GAUSSIAN_BAND 0.60
#define SE2P_FITTED_GAUSSIAN_WINDOW 0.53
#define SE2P_FITTED_SUM_ROUNDING 2.8
#define SE2P_FITTED_GRID_ROUNDING 0.052

#endif
