#include "tests/brownian/suspension.h"

#include "tests/support/random.h"

#include <gsl/gsl_randist.h>

const geometry GEOMETRY[GEOMETRIES] = {{2, ""},
                                       {3, "skew=0.37"},
                                       {2, "wall=0"},
                                       {2, "wall=0 skew=-0.4"},
                                       {2, "wall=0 ceiling=0.8"},
                                       {2, "wall=0 ceiling=0.8 flux=zero"}};

se2p_plan *sphere_plan(const geometry *in, double tol, const char *options)
{
    se2p_plan *plan = NULL;
    MUST(se2p_plan_create(&plan, in->periods, (double[]){1, 1.3, 0.9}, tol));
    MUST(test_set_options(plan, "kernel=rpy threads=1"));
    MUST(test_set_options(plan, in->options));
    MUST(test_set_options(plan, options));
    return plan;
}

suspension random_suspension(const geometry *in, size_t count, bool rotation, double tol,
                             unsigned long seed)
{
    suspension spheres = {.count = count,
                          .size = (rotation ? 6 : 3) * count,
                          .plan = sphere_plan(in, tol, rotation ? "rotation=yes" : "")};
    gsl_rng *random = test_random(seed);
    for (size_t n = 0; n < count; n++) {
        spheres.radii[n] = test_between(random, 0.1, 0.3);
        for (int axis = 0; axis < 3; axis++)
            spheres.x[3 * n + axis] = test_between(random, 0.02, 0.78);
    }
    gsl_rng_free(random);
    place(&spheres);
    return spheres;
}

void place(suspension *spheres)
{
    MUST(se2p_plan_set_radii(spheres->plan, spheres->count, spheres->radii, 0, NULL));
    MUST(se2p_plan_set_points(spheres->plan, spheres->count, spheres->x));
}

void fill_normal(size_t size, unsigned long seed, double *w)
{
    gsl_rng *random = test_random(seed);
    for (size_t i = 0; i < size; i++)
        w[i] = gsl_ran_ugaussian(random);
    gsl_rng_free(random);
}

double relative_difference(size_t size, const double *found, const double *expected)
{
    double error = 0, norm = 0;
    for (size_t i = 0; i < size; i++) {
        error = hypot(error, found[i] - expected[i]);
        norm = hypot(norm, expected[i]);
    }
    return error / norm;
}

gsl_matrix *dense_mobility(const suspension *spheres)
{
    gsl_matrix *matrix = gsl_matrix_alloc(spheres->size, spheres->size);
    gsl_matrix_set_identity(matrix);
    MUST(se2p_plan_apply_many(spheres->plan, spheres->size, matrix->data, matrix->data));
    return matrix;
}
