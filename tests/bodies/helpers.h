/* What the tests of the sphere solver share. */
#ifndef TESTS_BODIES_HELPERS_H
#define TESTS_BODIES_HELPERS_H

#include "experiments/bodies/classical.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ASSERT_OK(call) cr_assert((call) == SE2P_OK, "%s: %s", #call, se2p_last_error())

#define ASSERT_REFUSED(call, status, words)                                                        \
    cr_assert((call) == (status) && strstr(se2p_last_error(), words), "%s: %s", #call,             \
              se2p_last_error())

enum { MAX_SPHERES = 200 };

typedef enum { FREE_Z, PERIODIC_Z, ABOVE_WALL, BOUNDARIES } boundary;

typedef struct {
    boundary boundary; /* the wall is at z = 0 */
    double period[3];
    size_t count;
    double centres[MAX_SPHERES][3], radii[MAX_SPHERES];
    double given[MAX_SPHERES][6]; /* velocities up to 1, and spins up to 1 / radius */
} suspension;

/* Unequal spheres, jittered about a lattice of unit spacing, with gaps of 0.8 radii or more. */
suspension random_suspension(unsigned long seed, boundary kind, size_t nx, size_t ny, size_t nz);

/* Sets the options, which are pairs of name and value up to a null, and places the spheres. */
se2p_spheres *open_suspension(const suspension *system, double tol, const char *const *options);

/* What a solve for the given loads yields: the motions, the stresslets, and the flow at a target.
 */
typedef struct {
    double motions[MAX_SPHERES][6], stresslets[MAX_SPHERES][9], flow[3];
} solution;
void solve_suspension(se2p_spheres *spheres, const suspension *system, const double target[3],
                      solution *found);

/* The largest relative difference among those three, for the first `count` spheres. */
double solution_difference(size_t count, const solution *found, const solution *expected);

/* The largest difference, over the largest expected value; NaN stays NaN. */
double relative_difference(size_t count, const double *found, const double *expected);

double read_quantity(const se2p_spheres *spheres, const char *name);

/* Whether to run fewer cases, as under the sanitizers. */
bool quick_run(void);

#endif
