/* The small problem of Lanczos's method: the root of its tridiagonal matrix T, and a bound on the
 * error that this leaves in the root of the large matrix. */
#ifndef SE2P_BROWNIAN_TRIDIAGONAL_H
#define SE2P_BROWNIAN_TRIDIAGONAL_H

#include "support/memory.h"

typedef struct {
    size_t size;
    const double *alpha; /* the diagonal */
    const double *beta;  /* beside it; the last is the norm of the residual */
} se2p_tridiagonal;

/* All for a starting vector of unit length. */
typedef struct {
    double least, greatest;     /* of the Ritz values */
    const double *coefficients; /* T^(1/2) e1, in the scratch space */
    double norm, error_bound;   /* of those; of the large result */
} se2p_small_root;

size_t se2p_small_root_bytes(size_t size);

/* Ritz values that are negative, or lost in rounding, count as zero. */
se2p_status se2p_find_small_root(const se2p_tridiagonal *matrix, se2p_buffer *scratch,
                                 se2p_small_root *root);

#endif
