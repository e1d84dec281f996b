#include "brownian/tridiagonal.h"

#include "support/error.h"

#include <float.h>
#include <gsl/gsl_eigen.h>
#include <math.h>
#include <string.h>

/* Ritz values below this share of the greatest are rounding errors of zero. */
static const double LOST_IN_ROUNDING = 64 * DBL_EPSILON;

enum { EIGEN_VECTORS = 4, OWN_VECTORS = 3 }; /* of scratch space, beside the two matrices */

/* T = S diag(theta) S^T, with theta ascending. */
typedef struct {
    size_t size;
    double *vectors; /* S, by rows */
    double *roots;   /* of theta */
    double *weights; /* the residual of each Ritz vector, times its share of the start */
} ritz_pairs;

size_t se2p_small_root_bytes(size_t size)
{
    return size * (2 * size + EIGEN_VECTORS + OWN_VECTORS) * sizeof(double);
}

/* GSL reaches its aborting error handler only for sizes that are zero or do not match, and when its
 * own allocation fails. So its workspace is laid out here. */
static void decompose(const se2p_tridiagonal *matrix, double *values, double *vectors, double *room)
{
    const size_t n = matrix->size;
    double *dense = room + EIGEN_VECTORS * n;
    memset(dense, 0, n * n * sizeof *dense);
    for (size_t i = 0; i < n; i++) {
        dense[i * n + i] = matrix->alpha[i];
        if (i > 0)
            dense[i * n + i - 1] = dense[(i - 1) * n + i] = matrix->beta[i - 1];
    }
    gsl_eigen_symmv_workspace workspace = {
        .size = n, .d = room, .sd = room + n, .gc = room + 2 * n, .gs = room + 3 * n};
    gsl_matrix_view t = gsl_matrix_view_array(dense, n, n),
                    s = gsl_matrix_view_array(vectors, n, n);
    gsl_vector_view theta = gsl_vector_view_array(values, n);
    (void)gsl_eigen_symmv(&t.matrix, &theta.vector, &s.matrix, &workspace);
    (void)gsl_eigen_symmv_sort(&theta.vector, &s.matrix, GSL_EIGEN_SORT_VAL_ASC);
}

/* [begin root-bound] */
/* The Ritz pairs from `first` on leave the error g(M) v, where v is the next Lanczos vector and
 * g(lambda) = sum of weight / (sqrt(lambda) + sqrt(theta)). */
static double error_factor(const ritz_pairs *pairs, size_t first, double root_of_lambda)
{
    double sum = 0;
    for (size_t j = first; j < pairs->size; j++)
        sum += pairs->weights[j] / (root_of_lambda + pairs->roots[j]);
    return fabs(sum);
}

/* With all pairs, |g| is greatest at 0. With fewer it is sampled in octaves of sqrt(lambda). */
static double greatest_error_factor(const ritz_pairs *pairs, size_t first)
{
    double greatest = error_factor(pairs, first, 0);
    if (first == 0 || first == pairs->size)
        return greatest;
    for (int octave = ilogb(pairs->roots[first]) - 2;
         octave <= ilogb(pairs->roots[pairs->size - 1]) + 1; octave++)
        greatest = fmax(greatest, error_factor(pairs, first, ldexp(1, octave)));
    return greatest;
}

/* A Ritz vector y also has |M^(1/2) y - sqrt(theta) y| <= sqrt(2 theta), which is the better bound
 * near the null space of a singular M. So the lowest pairs are tried with that one. */
static double error_bound(const ritz_pairs *pairs)
{
    double best = INFINITY, of_lowest = 0;
    for (size_t first = 0; first < pairs->size && of_lowest < best; first++) {
        if (pairs->roots[first] > 0)
            best = fmin(best, of_lowest + greatest_error_factor(pairs, first));
        of_lowest += M_SQRT2 * pairs->roots[first] * fabs(pairs->vectors[first]);
    }
    return fmin(best, of_lowest);
}
/* [end root-bound] */

se2p_status se2p_find_small_root(const se2p_tridiagonal *matrix, se2p_buffer *scratch,
                                 se2p_small_root *root)
{
    const size_t n = matrix->size;
    SE2P_TRY(se2p_buffer_reserve(scratch, se2p_small_root_bytes(n), 1));
    double *coefficients = scratch->data;
    const ritz_pairs pairs = {.size = n,
                              .roots = coefficients + n,
                              .weights = coefficients + 2 * n,
                              .vectors = coefficients + OWN_VECTORS * n};
    double *theta = pairs.roots;
    decompose(matrix, theta, pairs.vectors, pairs.vectors + n * n);
    *root = (se2p_small_root){theta[0], theta[n - 1], coefficients, 0, 0};
    const double *first_row = pairs.vectors, *last_row = pairs.vectors + (n - 1) * n;
    for (size_t j = 0; j < n; j++) {
        pairs.roots[j] = theta[j] > fabs(LOST_IN_ROUNDING * root->greatest) ? sqrt(theta[j]) : 0;
        pairs.weights[j] = matrix->beta[n - 1] * last_row[j] * first_row[j];
    }
    for (size_t i = 0; i < n; i++) {
        coefficients[i] = 0;
        for (size_t j = 0; j < n; j++)
            coefficients[i] += pairs.vectors[i * n + j] * pairs.roots[j] * first_row[j];
        root->norm = hypot(root->norm, coefficients[i]);
    }
    root->error_bound = error_bound(&pairs);
    return SE2P_OK;
}
