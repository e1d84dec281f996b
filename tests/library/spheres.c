/* The mobility of spheres as a matrix, their radii, and every way to apply a plan to them. */
#include "tests/library/checks.h"

#include <gsl/gsl_eigen.h>

static const double TOL = 1e-10, BOX[3] = {1, 1.25, 0.5};

/* Row i is the result of a unit strength in place i. */
static gsl_matrix *mobility(const test_system *system, double tol, const char *options)
{
    const size_t size = test_result_size(&system->is);
    gsl_matrix *units = gsl_matrix_alloc(size, size), *matrix = gsl_matrix_alloc(size, size);
    gsl_matrix_set_identity(units);
    se2p_plan *plan = ready_plan(system, tol, "threads=1 %s", options);
    ASSERT_OK(se2p_plan_apply_many(plan, size, units->data, matrix->data));
    se2p_plan_destroy(plan);
    gsl_matrix_free(units);
    return matrix;
}

/* The largest difference from the transpose, over the largest element. */
static double asymmetry(const gsl_matrix *matrix)
{
    double difference = 0, largest = 0;
    for (size_t i = 0; i < matrix->size1; i++)
        for (size_t j = 0; j <= i; j++) {
            const double element = gsl_matrix_get(matrix, i, j);
            difference = fmax(difference, fabs(element - gsl_matrix_get(matrix, j, i)));
            largest = fmax(largest, fabs(element));
        }
    return difference / largest;
}

/* The tolerance is loose, so that only a sum that is symmetric by construction can pass. */
Test(spheres, the_mobility_is_symmetric_to_rounding_and_in_doubles_so_is_that_of_points)
{
    for (int turn = 0; turn < 3 * ENCLOSURES; turn++) {
        const particles are = (particles)(turn % 3);
        const setting in = {are, are != POINTS && turn % 2, (enclosure)(turn / 3),
                            turn % 4 < 2 ? 0 : 0.3};
        test_system system = system_in(in, BOX, 8, (unsigned long)turn);
        for (int stored = 0; stored < (test_quick() ? 1 : 2); stored++) {
            char options[60];
            snprintf(options, sizeof options, "store_near=%s precision=%s", stored ? "yes" : "no",
                     are == POINTS ? "double" : "auto");
            gsl_matrix *matrix = mobility(&system, 1e-3, options);
            cr_expect(asymmetry(matrix) <= 2e-14, "%s, stored %d: %.2g", system.name, stored,
                      asymmetry(matrix));
            gsl_matrix_free(matrix);
        }
        test_system_free(&system);
    }
}

/* The spheres overlap each other and the walls. With two periods and no wall it need not hold. */
Test(spheres, the_mobility_is_positive_definite)
{
    enum { COUNT = 10 };
    for (int turn = 2; turn < 2 * ENCLOSURES; turn++) {
        const setting in = {turn % 2 ? UNEQUAL_SPHERES : EQUAL_SPHERES, true, (enclosure)(turn / 2),
                            0.2};
        test_system system = system_in(in, BOX, COUNT, (unsigned long)turn);
        for (size_t n = 0; n < COUNT; n++)
            system.radii[n] *= 3;
        gsl_matrix *matrix = mobility(&system, 1e-8, "");
        gsl_vector *values = gsl_vector_alloc(matrix->size1);
        gsl_eigen_symm_workspace *work = gsl_eigen_symm_alloc(matrix->size1);
        gsl_eigen_symm(matrix, values, work);
        cr_expect(gsl_vector_min(values) > 0, "%s: %g", system.name, gsl_vector_min(values));
        gsl_eigen_symm_free(work);
        gsl_vector_free(values);
        gsl_matrix_free(matrix);
        test_system_free(&system);
    }
}

static void expect_options(const test_system *system, const double *exact, const char *options)
{
    double *u = test_doubles(test_result_size(&system->is));
    const se2p_status status = test_solve(&system->is, TOL, options, u);
    const bool lacks_isa = status == SE2P_ERROR_UNSUPPORTED && strstr(options, "isa=avx");
    const double error = status == SE2P_OK ? test_error(&system->is, u, exact) : INFINITY;
    cr_expect(lacks_isa || error <= TOL, "%s, %s: error %.2g, %s", system->name, options, error,
              status == SE2P_OK ? "" : se2p_last_error());
    free(u);
}

/* Every third target is a point. */
static void add_target_spheres(test_system *system, size_t count)
{
    test_add_targets(system, count, 1);
    test_give_target_radii(system, 0);
    for (size_t m = 0; m < count; m++)
        system->target_radii[m] = 0.06 * (double)(m % 3);
}

Test(spheres, each_instruction_set_thread_count_and_storage_keeps_the_promise)
{
    const char *const sets[] = {"scalar", "portable", "avx2", "avx512"};
    const int threads[] = {1, 2, 5};
    for (size_t s = 0; s < SETTING_COUNT; s++) {
        test_system system = system_in(settings[s], BOX, 70, 3);
        if (s >= FIRST_SPHERES && s % 3 == 1)
            add_target_spheres(&system, 45);
        double *exact = test_reference(&system.is, NULL);
        for (size_t i = test_quick() ? s % 3 : 0; i < 2 * LENGTH(sets); i += test_quick() ? 3 : 1) {
            char options[96];
            const char *stored = i % 2 ? "yes" : "no";
            snprintf(options, sizeof options, "isa=%s threads=%d store_near=%s store_windows=%s",
                     sets[i / 2], threads[(i + s) % 3], stored, stored);
            expect_options(&system, exact, options);
        }
        free(exact);
        test_system_free(&system);
    }
}

Test(spheres, radii_may_be_changed_and_withdrawn)
{
    enum { COUNT = 30 };
    test_system system = system_in((setting){UNEQUAL_SPHERES, true, WALL, 0}, BOX, COUNT, 4);
    se2p_plan *plan = ready_plan(&system, TOL, "radius=0.2 store_near=yes margin=0.05");
    cr_expect(plan_error(plan, &system, NULL) <= TOL, "radii of their own override the option");
    const double radii[] = {0.3, 0.01, 0.2};
    for (size_t i = 0; i < LENGTH(radii); i++) {
        const bool withdrawn = i == 2;
        double u[6 * COUNT], given[COUNT];
        test_make_spheres(&system, radii[i]);
        memcpy(given, system.radii, sizeof given);
        ASSERT_OK(
            se2p_plan_set_radii(plan, withdrawn ? 0 : COUNT, withdrawn ? NULL : given, 0, NULL));
        memset(given, 0, sizeof given); /* the plan has a copy */
        cr_expect(se2p_plan_apply(plan, system.f, u) == SE2P_ERROR_STATE);
        ASSERT_OK(test_set_points(plan, &system.is));
        cr_expect(plan_error(plan, &system, NULL) <= TOL, "radius %g", radii[i]);
    }
    se2p_plan_destroy(plan);
    test_system_free(&system);
}

Test(spheres, they_may_be_tiny_or_overlap_their_own_images)
{
    const double factors[] = {1e-7, 7, 17};
    for (size_t s = FIRST_SPHERES; s < SETTING_COUNT; s++) {
        for (size_t i = test_quick() ? s % 3 : 0; i < LENGTH(factors); i += test_quick() ? 3 : 1) {
            test_system system = system_in(settings[s], (const double[3]){1, 1.25, 3}, 12, 5);
            for (size_t n = 0; n < 12; n++)
                system.radii[n] *= factors[i];
            expect_promise(&system, i == 0 ? "tiny spheres" : "giant spheres");
            test_system_free(&system);
        }
    }
}

/* The periods round when they are added, but the centre of a turning sphere stays at rest. */
Test(spheres, a_target_one_period_from_a_centre_is_on_it)
{
    enum { COUNT = 10 };
    test_system system = system_in((setting){EQUAL_SPHERES, true, OPEN, 0.3},
                                   (const double[3]){0.7, 1.1, 0.9}, COUNT, 6);
    test_make_spheres(&system, 1e-6);
    test_add_targets(&system, COUNT, 6);
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++)
        system.targets[i] = system.x[i] + (const double[3]){system.is.skew, 1.1, 0}[i % 3];
    expect_promise(&system, "targets on the centres' images");
    test_system_free(&system);
}

/* A whole shell of a cubic lattice may lie on the cut-off, and the grid may put every point at one
 * offset. With equal forces, a lattice has the flow of one point in a cell of its spacing. */
Test(spheres, cubic_lattices_with_equal_forces_keep_the_promise)
{
    static const struct {
        size_t side;
        double radius, shift, tol;
    } lattices[] = {{4, 0.1069, 0, 7e-11}, {6, 0.0487, 0.5, 2e-8}, {16, 0.0244, 0.5, 3e-9},
                    {18, 0.0237, 0, 9e-7}, {16, 0, 0, 5e-11},      {20, 0, 0, 5e-10},
                    {16, 0, 0, 1.1e-11},   {20, 0, 0, 1.3e-9}};
    for (size_t i = 0; i < (test_quick() ? 2 : LENGTH(lattices)); i++) {
        const size_t side = lattices[i].side, count = side * side * side;
        const double spacing = 1 / (double)side;
        test_system both[] = {
            test_uniform(FLOW_PERIODIC, (double[]){spacing, spacing, spacing}, 1, 0),
            test_uniform(FLOW_PERIODIC, CUBE, count, 0)};
        for (test_system *system = both; system < both + 2; system++) {
            if (lattices[i].radius > 0)
                test_make_spheres(system, lattices[i].radius);
            if (lattices[i].shift > 0)
                test_add_targets(system, system->is.source_count, 0);
            for (size_t n = 0; n < 3 * system->is.source_count; n++) {
                const size_t place[] = {n / 3 % side, n / 3 / side % side, n / 3 / side / side};
                system->x[n] = (double)place[n % 3] * spacing;
                system->f[n] = 1;
                if (lattices[i].shift > 0)
                    system->targets[n] = system->x[n] + lattices[i].shift * spacing;
            }
        }
        double *one = test_reference(&both[0].is, NULL), *exact = test_doubles(3 * count);
        for (size_t n = 0; n < 3 * count; n++)
            exact[n] = one[n % 3];
        se2p_plan *plan = ready_plan(&both[1], lattices[i].tol, "threads=1 precision=double");
        const double ratio = plan_error(plan, &both[1], exact) / lattices[i].tol;
        cr_expect(ratio < 1, "lattice %zu: %.2f", i, ratio);
        se2p_plan_destroy(plan);
        free(one);
        free(exact);
        test_system_free(&both[0]);
        test_system_free(&both[1]);
    }
}
