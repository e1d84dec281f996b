/* The symmetric root of a positive semidefinite matrix times a vector, by Lanczos's method. */
#ifndef SE2P_BROWNIAN_LANCZOS_H
#define SE2P_BROWNIAN_LANCZOS_H

#include "se2p.h"

/* Vectors may be shared out among processes. Both functions are then collective, and fail on all
 * if any has failed before. The matrix should be scaled so that no square of a result overflows. */
typedef struct {
    size_t size; /* of this process's part of a vector */
    se2p_status (*apply)(void *context, const double *in, double *out);
    se2p_status (*add_up)(void *context, double *partial_sums, size_t count); /* in place */
    void *context;
    double tol, floor; /* the matrix is in error by up to tol * max(its norm, floor) */
} se2p_symmetric_operator;

typedef struct {
    double tol; /* of the result, relative to its norm */
    size_t most_iterations;
    double most_bytes;
} se2p_root_limits;

/* Replaces v by M^(1/2) v, or fails and leaves it. Each iteration is one apply. */
se2p_status se2p_lanczos_root(const se2p_symmetric_operator *matrix, const se2p_root_limits *limits,
                              double *v, size_t *iterations);

#endif
