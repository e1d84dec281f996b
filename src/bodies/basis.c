#include "bodies/basis.h"

#include "bodies/harmonics.h"
#include "bodies/modes.h"
#include "bodies/rule.h"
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

/* depth^degree. The deeper the points, the less of the higher harmonics they add to a mode; but
 * the highest modes then magnify the error of the sums by the inverse square of this. */
#define TOP_MODE_DECAY 0.02

/* Added to the diagonal of the energy, whose entries are of order 1 to 100, to outweigh rounding.
 */
#define RIDGE 1e-10

/* An octant with its borders has under a quarter of the finest mesh. */
enum { MAX_SLOTS = 3 * SE2P_MAX_SPHERE_POINTS / 4 };

/* The sign that the component d of a field of this parity takes in a mirror image. */
static double mirror_sign(size_t parity, size_t image, size_t d)
{
    static const double signs[SE2P_PARITIES] = {1, -1, -1, 1, -1, 1, 1, -1};
    return signs[(parity ^ (size_t)1 << d) & image];
}

static void find_images(se2p_basis *basis)
{
    const se2p_icosphere *mesh = &basis->mesh;
    const double rounding = 1e-9;
    for (size_t j = 0; j < mesh->point_count; j++) {
        const double *x = mesh->points[j];
        if (fmin(x[0], fmin(x[1], x[2])) < -rounding)
            continue;
        for (size_t image = 0; image < SE2P_PARITIES; image++) {
            const double y[3] = {image & 1U ? -x[0] : x[0], image & 2U ? -x[1] : x[1],
                                 image & 4U ? -x[2] : x[2]};
            size_t k = 0;
            while (dot3(y, mesh->points[k]) < 1 - rounding)
                k++;
            basis->images[basis->slots / 3][image] = k;
        }
        basis->slots += 3;
    }
}

/* The energy between the densities of two point forces at the depth: the sum over all modes of the
 * product of their flows there. The term in W and V is doubled, to be shared with its transpose. */
/* [begin inner-energy] */
static void make_energy_kernel(const se2p_basis *basis, se2p_harmonic_kernel *kernel)
{
    const int degree = 5 * basis->degree + 2; /* the rest is under TOP_MODE_DECAY^10 */
    const double r = basis->depth;
    se2p_harmonic_factors factors[SE2P_MAX_HARMONIC_DEGREE + 2] = {{0}};
    for (int n = 1; n < degree; n++) {
        const se2p_harmonic_factors surface = se2p_single_layer_factors(n, 1);
        const double v = pow(r, n + 1), w = se2p_interior_w_from_v(n, r);
        const double norms = n / (n + 1.0); /* |W|^2 / |V|^2 */
        factors[n] =
            (se2p_harmonic_factors){.v = surface.v * v * v,
                                    .w = surface.w * pow(r, 2 * n - 2) + surface.v * w * w * norms,
                                    .x = surface.x * pow(r, 2 * n),
                                    .w_to_v = 2 * surface.v * v * w * norms};
    }
    se2p_harmonic_kernel_init(kernel, degree, factors);
}
/* [end inner-energy] */

/* The blocks, [parities][slots][slots], of a kernel, or of the punctured sum if that is null. */
static void fold_matrix(const se2p_basis *basis, const se2p_harmonic_kernel *kernel, int threads,
                        const se2p_reporter *reporter, double *blocks)
{
    (void)threads;
    const size_t slots = basis->slots;
    const double scale = SE2P_PARITIES / (kernel ? 1 : basis->depth);
    memset(blocks, 0, SE2P_PARITIES * slots * slots * sizeof *blocks);
    SE2P_PARALLEL_FOR(threads, static)
    for (size_t i = 0; i < slots; i += 3)
        for (size_t j = 0; j < slots && !se2p_cancelled(reporter); j += 3)
            for (size_t image = 0; image < SE2P_PARITIES; image++) {
                const double *x = basis->mesh.points[basis->images[i / 3][0]];
                const double *y = basis->mesh.points[basis->images[j / 3][image]];
                double block[3][3];
                if (kernel)
                    se2p_harmonic_kernel_block(kernel, x, y, block);
                else
                    se2p_stokeslet_block(x, y, block);
                for (size_t parity = 0; parity < SE2P_PARITIES; parity++)
                    for (size_t k = 0; k < 9; k++)
                        blocks[(parity * slots + i + k / 3) * slots + j + k % 3] +=
                            scale * mirror_sign(parity, image, k % 3) * block[k / 3][k % 3];
            }
}

/* Sorts the modes into the blocks, and puts the flow of each at the points in place of its forces.
 */
static se2p_status list_modes(se2p_basis *basis)
{
    se2p_harmonic harmonics[SE2P_HARMONIC_COUNT(SE2P_MAX_MODE_DEGREE)];
    const size_t most = basis->modes / 4; /* about twice a block's share */
    for (se2p_parity_block *block = basis->blocks; block < basis->blocks + SE2P_PARITIES; block++)
        if (!(block->modes = se2p_allocate(most, sizeof(size_t))) ||
            !(block->forces = se2p_allocate(most * basis->slots, sizeof(double))) ||
            !(block->correction = se2p_allocate(most * most, sizeof(double))))
            return SE2P_ERROR_MEMORY;
    for (size_t slot = 0; slot < basis->slots; slot += 3) {
        const double *x = basis->mesh.points[basis->images[slot / 3][0]];
        se2p_evaluate_harmonics(basis->degree, x, harmonics);
        for (size_t parity = 0; parity < SE2P_PARITIES; parity++)
            basis->blocks[parity].count = 0;
        for (size_t mode = 0; mode < basis->modes; mode++) {
            const se2p_harmonic *harmonic = &harmonics[mode / 3];
            se2p_parity_block *block = &basis->blocks[se2p_mode_parity(harmonic, (int)(mode % 3))];
            se2p_mode_flow(harmonic, (int)(mode % 3), x, basis->depth,
                           block->forces + block->count * basis->slots + slot);
            block->modes[block->count++] = mode;
        }
    }
    return SE2P_OK;
}

static void factor(double *matrix, size_t size)
{
    gsl_matrix_view view = gsl_matrix_view_array(matrix, size, size);
    gsl_linalg_cholesky_decomp1(&view.matrix);
}

/* With the energy L L^T and the flows E, the nearest forces are L^-T Y, where Y = L^-1 E. They are
 * orthonormal if Y is, and Gram and Schmidt's order keeps the low modes pure. */
static void fit_forces(se2p_parity_block *block, size_t slots, double *energy)
{
    const int count = (int)block->count, n = (int)slots;
    double *gram = block->correction;
    for (size_t i = 0; i < slots; i++) {
        for (size_t j = 0; j < i; j++)
            energy[i * slots + j] = (energy[i * slots + j] + energy[j * slots + i]) / 2;
        energy[i * slots + i] += RIDGE;
    }
    factor(energy, slots);
    cblas_dtrsm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, count, n, 1,
                energy, n, block->forces, n);
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, count, n, 1, block->forces, n, 0, gram,
                count);
    factor(gram, block->count);
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, count, n, 1, gram,
                count, block->forces, n);
    for (size_t k = 0; k < block->count; k++)
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, n, energy, n,
                    block->forces + k * slots, 1);
}

static void find_correction(se2p_parity_block *block, size_t slots, const double *punctured)
{
    const int count = (int)block->count, n = (int)slots;
    for (size_t k = 0; k < block->count; k++) {
        double flow[MAX_SLOTS], *row = block->correction + k * block->count;
        cblas_dgemv(CblasRowMajor, CblasTrans, n, n, 1, punctured, n, block->forces + k * slots, 1,
                    0, flow, 1);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, count, n, -1, block->forces, n, flow, 1, 0, row,
                    1);
        row[k] += 1;
    }
}

static se2p_status fill_blocks(se2p_basis *basis, int threads, const se2p_reporter *reporter,
                               double *work)
{
    const size_t slots = basis->slots;
    se2p_harmonic_kernel energy;
    make_energy_kernel(basis, &energy);
    fold_matrix(basis, &energy, threads, reporter, work);
    SE2P_PARALLEL_FOR(threads, dynamic)
    for (size_t parity = 0; parity < SE2P_PARITIES; parity++)
        if (!se2p_cancelled(reporter))
            fit_forces(&basis->blocks[parity], slots, work + parity * slots * slots);
    fold_matrix(basis, NULL, threads, reporter, work);
    SE2P_PARALLEL_FOR(threads, dynamic)
    for (size_t parity = 0; parity < SE2P_PARITIES; parity++)
        if (!se2p_cancelled(reporter))
            find_correction(&basis->blocks[parity], slots, work + parity * slots * slots);
    SE2P_TRY(se2p_check_cancelled(reporter));
    for (size_t mode = 0; mode < 6; mode++) {
        double motion[6] = {0};
        motion[mode] = mode < 3 ? 1 : basis->depth;
        for (size_t j = 0; j < basis->mesh.point_count; j++)
            rigid_velocity(motion, basis->mesh.points[j], work + 3 * j);
        se2p_basis_test(basis, work, NULL, basis->rigid + mode * basis->modes);
    }
    return SE2P_OK;
}

static se2p_status build(se2p_basis *basis, size_t point_count, int threads,
                         const se2p_reporter *reporter)
{
    SE2P_TRY(se2p_icosphere_create(&basis->mesh, point_count));
    if (!(basis->images = se2p_allocate(point_count, sizeof *basis->images)) ||
        !(basis->rigid = se2p_allocate(6 * basis->modes, sizeof(double))))
        return SE2P_ERROR_MEMORY;
    find_images(basis);
    SE2P_TRY(list_modes(basis));
    double *work = se2p_allocate(SE2P_PARITIES * basis->slots * basis->slots, sizeof *work);
    if (!work)
        return SE2P_ERROR_MEMORY;
    const se2p_status status = fill_blocks(basis, threads, reporter, work);
    free(work);
    return status;
}

/* The highest at which the mesh's orientation changes a pair's resistance by at most about 1 %. The
 * coarsest mesh misses that, but needs degree 2 for the stresslet. */
int se2p_basis_degree(size_t point_count)
{
    static const int degrees[] = {2, 3, 6, 11, SE2P_MAX_MODE_DEGREE};
    return degrees[se2p_icosphere_level(point_count)];
}

se2p_status se2p_basis_create(se2p_basis *basis, size_t point_count, int threads,
                              const se2p_reporter *reporter)
{
    const int degree = se2p_basis_degree(point_count);
    *basis = (se2p_basis){.depth = pow(TOP_MODE_DECAY, 1.0 / degree),
                          .degree = degree,
                          .modes = SE2P_MODE_KINDS * SE2P_HARMONIC_COUNT(degree)};
    const se2p_status status = build(basis, point_count, threads, reporter);
    if (status != SE2P_OK)
        se2p_basis_release(basis);
    return status;
}

void se2p_basis_release(se2p_basis *basis)
{
    se2p_icosphere_release(&basis->mesh);
    for (size_t parity = 0; parity < SE2P_PARITIES; parity++) {
        free(basis->blocks[parity].modes);
        free(basis->blocks[parity].forces);
        free(basis->blocks[parity].correction);
    }
    free(basis->images);
    free(basis->rigid);
    *basis = (se2p_basis){0};
}

/* The blocks of the energy, while they are factored, and about as much again for T. */
double se2p_basis_bytes(size_t point_count)
{
    return 2 * sizeof(double) * pow(3 * (double)point_count, 2) / SE2P_PARITIES;
}

void se2p_basis_forces(const se2p_basis *basis, double scale, const double *amplitudes,
                       double *forces)
{
    memset(forces, 0, 3 * basis->mesh.point_count * sizeof *forces);
    for (size_t parity = 0; parity < SE2P_PARITIES; parity++) {
        const se2p_parity_block *block = &basis->blocks[parity];
        double own[MAX_SLOTS], folded[MAX_SLOTS];
        for (size_t k = 0; k < block->count; k++)
            own[k] = amplitudes[block->modes[k]];
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)block->count, (int)basis->slots, scale,
                    block->forces, (int)basis->slots, own, 1, 0, folded, 1);
        for (size_t image = 0; image < SE2P_PARITIES; image++)
            for (size_t d = 0; d < 3; d++) {
                const double sign = mirror_sign(parity, image, d);
                for (size_t j = 0; j < basis->slots / 3; j++)
                    forces[3 * basis->images[j][image] + d] += sign * folded[3 * j + d];
            }
    }
}

void se2p_basis_test(const se2p_basis *basis, const double *velocities, const double *own,
                     double *tested)
{
    for (size_t parity = 0; parity < SE2P_PARITIES; parity++) {
        const se2p_parity_block *block = &basis->blocks[parity];
        const int count = (int)block->count;
        double folded[MAX_SLOTS], result[MAX_SLOTS];
        memset(folded, 0, basis->slots * sizeof *folded);
        for (size_t image = 0; image < SE2P_PARITIES; image++)
            for (size_t d = 0; d < 3; d++) {
                const double sign = mirror_sign(parity, image, d);
                for (size_t j = 0; j < basis->slots / 3; j++)
                    folded[3 * j + d] += sign * velocities[3 * basis->images[j][image] + d];
            }
        cblas_dgemv(CblasRowMajor, CblasNoTrans, count, (int)basis->slots, 1, block->forces,
                    (int)basis->slots, folded, 1, 0, result, 1);
        for (size_t k = 0; own && k < block->count; k++)
            cblas_daxpy(count, own[block->modes[k]], block->correction + k * block->count, 1,
                        result, 1);
        for (size_t k = 0; k < block->count; k++)
            tested[block->modes[k]] = result[k];
    }
}
