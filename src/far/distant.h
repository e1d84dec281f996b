/* Seven periods above or below all sources only the mean flow is left, to rounding. Targets beyond
 * that are summed at that height, so that they share one layer of the grid. */
#ifndef SE2P_FAR_DISTANT_H
#define SE2P_FAR_DISTANT_H

#include "simd/context.h"
#include "support/memory.h"

/* sources and targets are the arrays behind the problem's points, and are changed. If any target is
 * moved, problem->excess_height then points into `excess`. */
se2p_status se2p_draw_in_targets(se2p_problem *problem, double *sources, double *targets,
                                 se2p_buffer *excess);

/* Above a wall, the flow does not depend on how far a point is above all the others, be it a source
 * or a target. Lowering it keeps the mean flows of sources and images, which cancel, from growing.
 */
se2p_status se2p_lower_distant_points(se2p_problem *problem, double *sources, double *targets,
                                      se2p_buffer *excess);

/* Adds the shear flow of the net force over the targets' excess height. */
void se2p_add_distant_shear(const se2p_problem *problem, const se2p_kernel *kernel,
                            const se2p_call *call, size_t array);

#endif
