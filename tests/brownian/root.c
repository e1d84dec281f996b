/* The square root, against dense eigendecompositions. */
#include "brownian/lanczos.h"
#include "tests/brownian/suspension.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>

static void project_rows(const suspension *spheres, gsl_matrix *matrix)
{
    const size_t width = spheres->size / spheres->count;
    for (size_t row = 0; row < spheres->size; row++)
        for (size_t axis = 0; axis < 2; axis++) {
            gsl_vector_view along = gsl_vector_view_array_with_stride(
                gsl_matrix_ptr(matrix, row, axis), width, spheres->count);
            gsl_vector_add_constant(&along.vector,
                                    -gsl_vector_sum(&along.vector) / (double)spheres->count);
        }
}

/* The eigenvalues ascend. */
typedef struct {
    size_t size;
    double values[MOST_ENTRIES], vectors[MOST_ENTRIES * MOST_ENTRIES];
    double asymmetry; /* relative to the greatest entry */
} spectrum;

static spectrum find_spectrum(const suspension *spheres, bool projected)
{
    const size_t size = spheres->size;
    spectrum found = {.size = size};
    gsl_matrix *matrix = dense_mobility(spheres);
    for (size_t i = 0; i < size; i++)
        for (size_t j = 0; j < i; j++)
            found.asymmetry = fmax(
                found.asymmetry, fabs(gsl_matrix_get(matrix, i, j) - gsl_matrix_get(matrix, j, i)));
    found.asymmetry /= gsl_matrix_max(matrix);
    for (int side = 0; side < 2 && projected; side++) {
        project_rows(spheres, matrix);
        gsl_matrix_transpose(matrix);
    }
    gsl_vector_view values = gsl_vector_view_array(found.values, size);
    gsl_matrix_view vectors = gsl_matrix_view_array(found.vectors, size, size);
    gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(size);
    gsl_eigen_symmv(matrix, &values.vector, &vectors.matrix, workspace);
    gsl_eigen_symmv_sort(&values.vector, &vectors.matrix, GSL_EIGEN_SORT_VAL_ASC);
    gsl_eigen_symmv_free(workspace);
    gsl_matrix_free(matrix);
    return found;
}

/* The lowest `nullity` eigenvalues are known to be zero. */
static void expect_root(const suspension *spheres, const spectrum *of, size_t nullity, double tol)
{
    const size_t size = of->size;
    double w[MOST_ENTRIES], u[MOST_ENTRIES], expected[MOST_ENTRIES] = {0};
    fill_normal(size, 7, w);
    for (size_t j = nullity; j < size; j++) {
        const double share = cblas_ddot((int)size, w, 1, of->vectors + j, (int)size);
        cblas_daxpy((int)size, share * sqrt(of->values[j]), of->vectors + j, (int)size, expected,
                    1);
    }
    MUST(se2p_plan_set_number(spheres->plan, "sqrt_tol", tol));
    MUST(se2p_plan_set_points(spheres->plan, spheres->count, spheres->x));
    MUST(se2p_plan_apply_sqrt(spheres->plan, w, u));
    const double error = relative_difference(size, u, expected);
    cr_expect(error <= tol, "%zu entries: error %.2g at sqrt_tol %g", size, error, tol);
}

Test(root, matches_a_symmetric_and_positive_dense_matrix)
{
    for (int i = 0; i < 2 * GEOMETRIES; i++) {
        const size_t nullity = i / 2 == 0 ? 2 : 0;
        suspension spheres = random_suspension(&GEOMETRY[i / 2], 9, i % 2, 1e-6, 100 + i);
        const spectrum found = find_spectrum(&spheres, nullity > 0);
        cr_expect(found.asymmetry < 1e-12, "case %d: asymmetry %.2g", i, found.asymmetry);
        cr_expect(found.values[nullity] > 1e-6, "case %d: eigenvalue %g", i, found.values[nullity]);
        expect_root(&spheres, &found, nullity, 1e-2);
        expect_root(&spheres, &found, nullity, 1e-4);
        expect_root(&spheres, &found, nullity, 1e-10);
        se2p_plan_destroy(spheres.plan);
    }
}

Test(root, takes_coincident_close_and_deeply_damped_spheres)
{
    for (int i = 0; i < 3; i++) {
        suspension spheres = random_suspension(&GEOMETRY[2], MOST_SPHERES, false, 1e-9, 5);
        spheres.radii[1] = spheres.radii[0];
        memcpy(spheres.x + 3, spheres.x, 3 * sizeof(double));
        spheres.x[3] += i == 1 ? 1e-4 : 0;
        spheres.x[8] = i == 2 ? 1e-5 : spheres.x[8];
        place(&spheres);
        const spectrum found = find_spectrum(&spheres, false);
        expect_root(&spheres, &found, i == 1 ? 0 : 3, 1e-3);
        expect_root(&spheres, &found, i == 1 ? 0 : 3, 1e-9);
        se2p_plan_destroy(spheres.plan);
    }
}

static suspension in_unit_cell(size_t count, double scale)
{
    suspension spheres = {count, 3 * count, {0, 0, 0, 0, 0, scale}, {scale / 10, scale / 10}, NULL};
    MUST(se2p_plan_create(&spheres.plan, 2, (double[]){scale, scale}, 1e-11));
    MUST(se2p_plan_set_text(spheres.plan, "kernel", "rpy"));
    place(&spheres);
    return spheres;
}

Test(root, projects_an_indefinite_matrix)
{
    suspension spheres = in_unit_cell(2, 1);
    const spectrum whole = find_spectrum(&spheres, false), part = find_spectrum(&spheres, true);
    cr_expect(fabs(whole.values[0] + 5.12591837) < 1e-8 &&
              fabs(whole.values[1] + 5.12591837) < 1e-8);
    expect_root(&spheres, &part, 2, 1e-11);
    se2p_plan_destroy(spheres.plan);
}

/* M_zz = 4 / (3 a) + Z + 2 a^2 Z3 / 3, from the square lattice's sums of 1/r and 1/r^3. */
Test(root, of_one_sphere_at_any_scale)
{
    const double mobility = 40.0 / 3 - 3.900264920001956 + 0.02 * 9.033621683100950 / 3;
    for (int power = -90; power <= 90; power += 90) {
        const double scale = pow(10, power), size = scale * scale;
        suspension spheres = in_unit_cell(1, scale);
        double v[3] = {size, -size, size}, zero[3] = {0, 0, 0}, iterations = 0;
        MUST(se2p_plan_apply_sqrt(spheres.plan, v, v));
        MUST(se2p_plan_get_number(spheres.plan, "sqrt_iterations", &iterations));
        cr_expect(relative_difference(3, v, (double[]){0, 0, size * sqrt(mobility / scale)}) <
                  1e-11);
        cr_expect(iterations == 1);
        MUST(se2p_plan_apply_sqrt(spheres.plan, zero, v));
        cr_expect(v[0] == 0 && v[1] == 0 && v[2] == 0);
        se2p_plan_destroy(spheres.plan);
    }
}

enum { DIAGONAL = 600 };

static se2p_status apply_diagonal(void *diagonal, const double *in, double *out)
{
    for (size_t i = 0; i < DIAGONAL; i++)
        out[i] = ((const double *)diagonal)[i] * in[i];
    return SE2P_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the operator's signature */
static se2p_status add_up_alone(void *context, double *partial_sums, size_t count)
{
    (void)context, (void)partial_sums, (void)count;
    return SE2P_OK;
}

/* Convergence is slow here, so that successive iterates differ by far less than their error. */
Test(root, of_a_wide_spectrum_and_of_a_negative_eigenvalue)
{
    double diagonal[DIAGONAL], w[DIAGONAL], v[DIAGONAL], expected[DIAGONAL];
    fill_normal(DIAGONAL, 3, w);
    for (size_t i = 0; i < DIAGONAL; i++) {
        diagonal[i] = pow(1e-5, (double)i / DIAGONAL);
        expected[i] = sqrt(diagonal[i]) * w[i];
    }
    const se2p_symmetric_operator matrix = {DIAGONAL, apply_diagonal, add_up_alone,
                                            diagonal, 1e-6,           0};
    const se2p_root_limits limits = {1e-3, DIAGONAL, INFINITY};
    size_t iterations = 0;
    memcpy(v, w, sizeof v);
    MUST(se2p_lanczos_root(&matrix, &limits, v, &iterations));
    cr_expect(relative_difference(DIAGONAL, v, expected) <= limits.tol);

    diagonal[0] = -1e-3;
    memcpy(v, w, sizeof v);
    cr_expect(se2p_lanczos_root(&matrix, &limits, v, &iterations) == SE2P_ERROR_CONVERGENCE);
    cr_expect(strstr(se2p_last_error(), "indefinite") && relative_difference(DIAGONAL, v, w) == 0);
}
