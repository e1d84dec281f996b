/* Plans for a reference_system, through the public header only. */
#ifndef TESTS_LIBRARY_PLANS_H
#define TESTS_LIBRARY_PLANS_H

#include "tests/support/systems.h"

/* Sets each "name=value" of a list that is separated by spaces. */
se2p_status test_set_options(se2p_plan *plan, const char *options);

/* Creates a plan with the system's cell, kernels, outputs, walls and radii, and those options.
 * Destroy it whatever the status. */
se2p_status test_create_plan(const reference_system *system, double tol, const char *options,
                             se2p_plan **plan);

/* The same for a plan that exists. */
se2p_status test_describe_system(se2p_plan *plan, const reference_system *system,
                                 const char *options);

se2p_status test_set_points(se2p_plan *plan, const reference_system *system);

/* All of that, and one apply. */
se2p_status test_solve(const reference_system *system, double tol, const char *options, double *u);

#endif
