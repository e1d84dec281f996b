#include "bodies/rule.h"

#include "bodies/harmonics.h"
#include "bodies/vectors.h"
#include "bodies/weights.h"
#include "support/error.h"
#include "support/memory.h"
#include "support/threads.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void se2p_stokeslet_block(const double x[3], const double y[3], double block[3][3])
{
    const double r[3] = {x[0] - y[0], x[1] - y[1], x[2] - y[2]}, square = dot3(r, r);
    const double reciprocal = square > 0 ? 1 / sqrt(square) : 0;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            block[i][j] = reciprocal * ((i == j) + r[i] * r[j] * reciprocal * reciprocal);
}

/* The eigenvalues that D is to have, less the common eigenvalue `rest` of all that the points do
 * not resolve; and the same for the inverse. The normal density moves no fluid, and no rigid motion
 * calls for it. It is given `rest` too, which makes D invertible. */
static void make_kernels(int degree, double rest, se2p_harmonic_kernel *layer,
                         se2p_harmonic_kernel *inverse)
{
    se2p_harmonic_factors direct[SE2P_MAX_HARMONIC_DEGREE + 2];
    se2p_harmonic_factors reciprocal[SE2P_MAX_HARMONIC_DEGREE + 2];
    for (int n = 0; n <= degree + 1; n++) {
        const se2p_harmonic_factors exact = se2p_single_layer_factors(n, 1);
        const double v = n > 0 ? exact.v : rest;
        direct[n] = (se2p_harmonic_factors){v - rest, exact.w - rest, exact.x - rest, 0};
        reciprocal[n] = (se2p_harmonic_factors){1 / v - 1 / rest, 1 / exact.w - 1 / rest,
                                                1 / exact.x - 1 / rest, 0};
    }
    se2p_harmonic_kernel_init(layer, degree, direct);
    se2p_harmonic_kernel_init(inverse, degree, reciprocal);
}

/* The weights integrate the product of any two harmonics of the rule's degree, so these stay
 * orthonormal on the mesh, and D and its inverse are both known in closed form. */
static void fill_corrected(se2p_rule *rule, int threads, const se2p_reporter *reporter)
{
    (void)threads;
    const double rest = se2p_single_layer_factors(rule->degree + 1, 1).x;
    se2p_harmonic_kernel layer, inverse;
    make_kernels(rule->degree, rest, &layer, &inverse);
    const double *w = rule->weights;
    SE2P_PARALLEL_FOR(threads, static)
    for (size_t i = 0; i < rule->mesh.point_count; i++)
        /* [begin local-correction] */
        for (size_t j = 0; j < rule->mesh.point_count && !se2p_cancelled(reporter); j++) {
            const double *x = rule->mesh.points[i], *y = rule->mesh.points[j];
            double exact[3][3], inverted[3][3], punctured[3][3];
            se2p_harmonic_kernel_block(&layer, x, y, exact);
            se2p_harmonic_kernel_block(&inverse, x, y, inverted);
            se2p_stokeslet_block(x, y, punctured);
            for (size_t c = 0; c < 3; c++)
                for (size_t d = 0; d < 3; d++) {
                    const size_t entry = (3 * i + c) * rule->unknowns + 3 * j + d;
                    const double diagonal = i == j && c == d ? 1 / w[i] : 0;
                    rule->correction[entry] = exact[c][d] + diagonal * rest - punctured[c][d];
                    rule->inverse[entry] = w[i] * w[j] * (inverted[c][d] + diagonal / rest);
                }
        }
    /* [end local-correction] */
}

static void factor_punctured(se2p_rule *rule)
{
    const size_t n = rule->unknowns;
    for (size_t i = 0; i < rule->mesh.point_count; i++)
        for (size_t j = 0; j < rule->mesh.point_count; j++) {
            double block[3][3];
            se2p_stokeslet_block(rule->mesh.points[i], rule->mesh.points[j], block);
            for (size_t c = 0; c < 3; c++)
                memcpy(rule->inverse + (3 * i + c) * n + 3 * j, block[c], sizeof block[c]);
        }
    gsl_matrix_view matrix = gsl_matrix_view_array(rule->inverse, n, n);
    gsl_permutation pivots = {.size = n, .data = rule->pivots};
    int sign = 0;
    gsl_linalg_LU_decomp(&matrix.matrix, &pivots, &sign);
}

/* products = keep * products + fields times the matrix, which is symmetric. */
static void multiply(const se2p_rule *rule, const double *matrix, size_t count,
                     const double *fields, double keep, double *products)
{
    const int n = (int)rule->unknowns;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)count, n, n, 1, fields, n, matrix,
                n, keep, products, n);
}

void se2p_rule_solve(const se2p_rule *rule, size_t count, const double *velocities, double *forces)
{
    if (rule->corrected) {
        multiply(rule, rule->inverse, count, velocities, 0, forces);
        return;
    }
    const int n = (int)rule->unknowns;
    for (size_t s = 0; s < count; s++, velocities += n, forces += n) {
        for (int i = 0; i < n; i++)
            forces[i] = velocities[rule->pivots[i]];
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasUnit, n, rule->inverse, n, forces,
                    1);
        cblas_dtrsv(CblasRowMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, rule->inverse, n,
                    forces, 1);
    }
}

void se2p_rule_correct(const se2p_rule *rule, size_t count, const double *forces,
                       double *velocities)
{
    if (rule->corrected)
        multiply(rule, rule->correction, count, forces, 1, velocities);
}

void se2p_rule_load(const se2p_rule *rule, const double *forces, double load[6])
{
    memset(load, 0, 6 * sizeof *load);
    for (size_t j = 0; j < rule->mesh.point_count; j++) {
        double torque[3];
        cross3(rule->mesh.points[j], forces + 3 * j, torque);
        for (size_t d = 0; d < 3; d++) {
            load[d] += forces[3 * j + d];
            load[3 + d] += torque[d];
        }
    }
}

static se2p_status solve_rigid_motions(se2p_rule *rule)
{
    double *velocities = se2p_allocate(rule->unknowns, sizeof *velocities);
    if (!velocities)
        return SE2P_ERROR_MEMORY;
    for (size_t mode = 0; mode < 6; mode++) {
        double motion[6] = {0}, load[6], *forces = rule->rigid_forces + mode * rule->unknowns;
        motion[mode] = 1;
        for (size_t j = 0; j < rule->mesh.point_count; j++)
            rigid_velocity(motion, rule->mesh.points[j], velocities + 3 * j);
        se2p_rule_solve(rule, 1, velocities, forces);
        se2p_rule_load(rule, forces, load);
        rule->resistance[mode] = load[mode];
    }
    free(velocities);
    return SE2P_OK;
}

static se2p_status build(se2p_rule *rule, size_t point_count, int threads,
                         const se2p_reporter *reporter)
{
    SE2P_TRY(se2p_icosphere_create(&rule->mesh, point_count));
    const size_t n = rule->unknowns;
    rule->weights = se2p_allocate(point_count, sizeof(double));
    rule->rigid_forces = se2p_allocate(6 * n, sizeof(double));
    rule->inverse = se2p_allocate(n * n, sizeof(double));
    if (rule->corrected)
        rule->correction = se2p_allocate(n * n, sizeof(double));
    else
        rule->pivots = se2p_allocate(n, sizeof(size_t));
    if (!rule->weights || !rule->rigid_forces || !rule->inverse ||
        (rule->corrected ? !rule->correction : !rule->pivots))
        return SE2P_ERROR_MEMORY;
    se2p_sphere_weights(&rule->mesh, rule->weights);
    if (rule->corrected)
        fill_corrected(rule, threads, reporter);
    else
        factor_punctured(rule);
    SE2P_TRY(se2p_check_cancelled(reporter));
    return solve_rigid_motions(rule);
}

se2p_status se2p_rule_create(se2p_rule *rule, size_t point_count, bool corrected, int threads,
                             const se2p_reporter *reporter)
{
    *rule = (se2p_rule){.unknowns = 3 * point_count,
                        .degree = se2p_rule_degree(point_count),
                        .corrected = corrected};
    const se2p_status status = build(rule, point_count, threads, reporter);
    if (status != SE2P_OK)
        se2p_rule_release(rule);
    return status;
}

void se2p_rule_release(se2p_rule *rule)
{
    se2p_icosphere_release(&rule->mesh);
    free(rule->weights);
    free(rule->correction);
    free(rule->inverse);
    free(rule->pivots);
    free(rule->rigid_forces);
    *rule = (se2p_rule){0};
}

double se2p_rule_bytes(size_t point_count)
{
    return 2 * sizeof(double) * pow(3 * (double)point_count, 2);
}
