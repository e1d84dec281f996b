#include "brownian/lanczos.h"

#include "brownian/tridiagonal.h"
#include "support/error.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

/* A vector that keeps this share of its norm in a pass of Gram-Schmidt is orthogonal to rounding.
 */
static const double KEPT_SHARE = 0.7;

/* No result is known better than this, relative to the root of the matrix's norm. */
static const double ROUNDING = 16 * DBL_EPSILON;

/* The small problem costs the cube of its size, so long runs solve it only each time that they have
 * grown by this part. */
enum { CHECKS_PER_DOUBLING = 16 };

typedef struct {
    const se2p_symmetric_operator *matrix;
    const se2p_root_limits *limits;
    size_t steps;
    double **basis; /* the last is not yet of unit length */
    double *alpha, *beta, *overlaps;
    se2p_buffer scratch;
} lanczos;

static double partial_dot(size_t size, const double *a, const double *b)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

static void add_multiple(size_t size, double factor, const double *from, double *to)
{
#pragma omp simd
    for (size_t i = 0; i < size; i++)
        to[i] += factor * from[i];
}

static se2p_status find_norm(const se2p_symmetric_operator *matrix, const double *v, double *norm)
{
    *norm = partial_dot(matrix->size, v, v);
    SE2P_TRY(matrix->add_up(matrix->context, norm, 1));
    *norm = sqrt(*norm);
    return SE2P_OK;
}

static se2p_status add_vector(lanczos *run, size_t index)
{
    const size_t size = run->matrix->size;
    const double bytes =
        (double)(index + 1) * (double)size * sizeof(double) + (double)se2p_small_root_bytes(index);
    if (bytes > run->limits->most_bytes)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "the square root needs %.3g MiB of memory for %zu iterations, and the "
                         "limit leaves it %.3g MiB; raise memory_limit or sqrt_tol",
                         bytes / 0x1p20, index, fmax(run->limits->most_bytes, 0) / 0x1p20);
    run->basis[index] = se2p_allocate(size, sizeof(double));
    return run->basis[index] ? SE2P_OK : SE2P_ERROR_MEMORY;
}

/* Takes from the newest vector its parts along those from `first` on, which sets the last alpha and
 * beta. `before` gets its former norm. */
static se2p_status orthogonalise(lanczos *run, size_t first, double *before)
{
    const se2p_symmetric_operator *matrix = run->matrix;
    const size_t k = run->steps;
    double *next = run->basis[k];
    for (size_t j = first; j <= k; j++)
        run->overlaps[j] = partial_dot(matrix->size, run->basis[j], next);
    SE2P_TRY(matrix->add_up(matrix->context, run->overlaps + first, k + 1 - first));
    for (size_t j = k; j-- > first;)
        add_multiple(matrix->size, -run->overlaps[j], run->basis[j], next);
    *before = sqrt(run->overlaps[k]);
    run->alpha[k - 1] += run->overlaps[k - 1];
    return find_norm(matrix, next, &run->beta[k - 1]);
}

/* The three-term recurrence, and then a pass over the whole basis. */
static se2p_status extend(lanczos *run)
{
    const se2p_symmetric_operator *matrix = run->matrix;
    const size_t k = run->steps;
    for (size_t i = 0; k > 0 && i < matrix->size; i++)
        run->basis[k][i] /= run->beta[k - 1];
    SE2P_TRY(add_vector(run, k + 1));
    SE2P_TRY(matrix->apply(matrix->context, run->basis[k], run->basis[k + 1]));
    run->steps++;
    double before = 0;
    SE2P_TRY(orthogonalise(run, k > 0 ? k - 1 : 0, &before));
    if (!isfinite(before))
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the square root overflows a double");
    SE2P_TRY(orthogonalise(run, 0, &before));
    return run->beta[k] < KEPT_SHARE * before ? orthogonalise(run, 0, &before) : SE2P_OK;
}

static se2p_status check_definite(const se2p_symmetric_operator *matrix,
                                  const se2p_small_root *root)
{
    const double scale = fmax(root->greatest, matrix->floor);
    if (root->least >= -matrix->tol * scale)
        return SE2P_OK;
    return SE2P_FAIL(SE2P_ERROR_CONVERGENCE,
                     "the matrix is indefinite, and has no square root: an eigenvalue is below "
                     "%.2g times its scale; check the parameters set by hand",
                     root->least / scale);
}

static se2p_status iterate(lanczos *run, se2p_small_root *root)
{
    const se2p_root_limits *limits = run->limits;
    for (size_t next_check = 1; run->steps < limits->most_iterations;) {
        SE2P_TRY(extend(run));
        const size_t k = run->steps;
        /* The run must end before a vector of mere rounding errors joins the basis. */
        const bool nearly_invariant = run->beta[k - 1] <= sqrt(DBL_EPSILON) * fabs(root->greatest);
        if (k < next_check && k < limits->most_iterations && !nearly_invariant)
            continue;
        next_check = k + 1 + k / CHECKS_PER_DOUBLING;
        SE2P_TRY(se2p_find_small_root(&(se2p_tridiagonal){k, run->alpha, run->beta}, &run->scratch,
                                      root));
        SE2P_TRY(check_definite(run->matrix, root));
        if (root->error_bound <=
            fmax(limits->tol * root->norm, ROUNDING * sqrt(fabs(root->greatest))))
            return SE2P_OK;
    }
    return SE2P_FAIL(SE2P_ERROR_CONVERGENCE,
                     "the square root did not converge: after %zu iterations its error may be "
                     "%.2g, over sqrt_tol = %g; raise that or sqrt_max_iterations",
                     run->steps, root->error_bound / root->norm, limits->tol);
}

static se2p_status find_root(lanczos *run, double *v)
{
    const size_t size = run->matrix->size;
    double norm = 0;
    SE2P_TRY(find_norm(run->matrix, v, &norm));
    if (norm == 0)
        return SE2P_OK;
    SE2P_TRY(add_vector(run, 0));
    for (size_t i = 0; i < size; i++)
        run->basis[0][i] = v[i] / norm;
    se2p_small_root root = {0};
    SE2P_TRY(iterate(run, &root));
    for (size_t i = 0; i < size; i++)
        v[i] = 0;
    for (size_t j = 0; j < run->steps; j++)
        add_multiple(size, norm * root.coefficients[j], run->basis[j], v);
    return SE2P_OK;
}

se2p_status se2p_lanczos_root(const se2p_symmetric_operator *matrix, const se2p_root_limits *limits,
                              double *v, size_t *iterations)
{
    const size_t most = limits->most_iterations + 1;
    lanczos run = {.matrix = matrix,
                   .limits = limits,
                   .basis = se2p_allocate_zeroed(most, sizeof(double *)),
                   .alpha = se2p_allocate_zeroed(3 * most, sizeof(double))};
    se2p_status status = SE2P_ERROR_MEMORY;
    if (run.basis && run.alpha) {
        run.beta = run.alpha + most;
        run.overlaps = run.beta + most;
        status = find_root(&run, v);
    }
    *iterations = run.steps;
    for (size_t j = 0; run.basis && j < most; j++)
        free(run.basis[j]);
    free(run.basis);
    free(run.alpha);
    se2p_buffer_release(&run.scratch);
    return status;
}
