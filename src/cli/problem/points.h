/* Seeded systems of points and strengths: the same on every machine, to rounding. */
#ifndef SE2P_CLI_POINTS_H
#define SE2P_CLI_POINTS_H

#include "cli/files/table.h"
#include "cli/problem/uneven.h"
#include "reference/reference.h"

typedef struct {
    cli_shape *shape;     /* of uneven points; null for uniform ones and spheres */
    size_t count;         /* of points, or of spheres */
    size_t sphere_points; /* 0 for uniform points; else 12, 42, 162, ... on each sphere */
    double radius;        /* centres are at least three radii apart, images included */
    double box[3];        /* the periods in x and y, and the height */
    double bottom;        /* the lowest z */
    double skew;          /* of the lattice */
    bool periodic_z;
    bool rotation;             /* a torque follows the force of the kernel rpy */
    reference_kernels kernels; /* whose strengths to draw; none means the Stokeslet */
    bool net_force;            /* do not take the mean off the strengths */
    unsigned long seed;
    cli_other_rows others; /* are drawn like the rest, but not kept */
} cli_recipe;

/* The names of the standard workloads, by index from 0; null past the last. */
const char *cli_workload_name(size_t index);

/* Whether the name is one of them; if so, sets the recipe, with seed 1. */
bool cli_workload(const char *name, cli_recipe *recipe);

/* The points, and the numbers in the strengths of each. */
size_t cli_recipe_size(const cli_recipe *recipe);
size_t cli_recipe_width(const cli_recipe *recipe);

/* A third of the mean spacing of the points, in their box or, if that is thin, in its plane. */
double cli_recipe_typical_radius(const cli_recipe *recipe);

/* Allocates x as [size][3], and f as [size][width]; release both with free. Strengths are uniform
 * on (-1, 1), less their mean if there is more than one; a stresslet's normal has unit length.
 * Fails as the library does, through se2p_last_error. */
se2p_status cli_generate(const cli_recipe *recipe, double **x, double **f);

#endif
