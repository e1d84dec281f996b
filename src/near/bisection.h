/* The order of the points in near/cells.h. */
#ifndef SE2P_NEAR_BISECTION_H
#define SE2P_NEAR_BISECTION_H

#include "simd/simd.h"

/* Brings rows of x into the cells' order. */
se2p_status se2p_order_points(const double *x, uint32_t *rows, size_t count, const se2p_simd *simd,
                              int threads);

#endif
