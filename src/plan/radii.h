/* The radii of spheres, and what a wall does to those that dip into it. */
#ifndef SE2P_PLAN_RADII_H
#define SE2P_PLAN_RADII_H

#include "plan/plan.h"

/* The options' kernel, with the radii of so many points. Null targets are the sources. */
se2p_status se2p_kernel_with_radii(const se2p_plan *plan, const se2p_points *sources,
                                   const se2p_points *targets, se2p_kernel *kernel);

/* A sphere at the distance z < a from a wall is summed at the distance a, and its rows and columns
 * of the mobility are multiplied by z / a. That keeps the matrix positive definite. This moves the
 * plan's positions, and sets plan->damping. */
se2p_status se2p_lift_off_walls(se2p_plan *plan);

/* Multiplies the strengths or the results of each sphere by its factor. */
void se2p_damp(const se2p_plan *plan, int side, double *rows);

#endif
