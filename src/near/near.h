/* The near sum: every pair within the cut-off, directly and through each wall, and the self term.
 */
#ifndef SE2P_NEAR_NEAR_H
#define SE2P_NEAR_NEAR_H

#include "near/matrix.h"
#include "simd/context.h"

/* One interaction over all pairs. A wall's takes the same cells as the direct one. */
typedef struct {
    se2p_interaction interaction;
    const se2p_wall *wall; /* null for the direct one */
    se2p_float_table floats;
    se2p_matrix matrix;
    double closeness; /* the largest 1 / r in the matrix */
} se2p_near_pass;

typedef struct {
    const se2p_context *context;
    const se2p_problem *problem; /* the context's, or that with its ghosts */
    se2p_cells sources, separate_targets;
    const se2p_cells *targets;
    se2p_buffer radii; /* of spheres, in the cells' order: the sources', then the targets' */
    int pass_count;
    se2p_near_pass passes[1 + SE2P_MAX_WALLS];
    se2p_buffer ranges; /* a se2p_range for each thread */

    bool stored;
    se2p_buffer pattern_positions; /* sources, then targets, where the pattern found them */
    double pattern_skew;
} se2p_near;

/* Orders the points. This comes before the parameters, which are chosen from the cells. */
se2p_status se2p_near_sort(se2p_near *near, const se2p_context *context,
                           const se2p_problem *problem);

static inline const se2p_split *se2p_pass_split(const se2p_near *near, const se2p_near_pass *pass)
{
    return se2p_split_of(near->context, pass->interaction.mirrored);
}

/* A bit for each radial function that the passes need of that split. */
unsigned se2p_near_radial(const se2p_near *near, const se2p_split *split);

/* Makes the tables for floats, whenever the context has a new split. */
void se2p_near_tabulate(se2p_near *near);

/* Gets ready to apply. Matrices of more than *spare_bytes are not stored, or are an error if the
 * caller insists on them; what they take is subtracted. */
se2p_status se2p_near_prepare(se2p_near *near, double *spare_bytes, bool insist,
                              const se2p_call *call);

/* Takes the context's new positions into the stored matrices, if no point has moved half the margin
 * since their pattern was built; otherwise returns false, and the points must be sorted again. */
bool se2p_near_follow(se2p_near *near, const se2p_call *call);

/* For rows that hold until a pair's distance has changed by the margin. */
se2p_search se2p_near_search(const se2p_near *near, const se2p_pairs *pairs, double cutoff,
                             double margin);

/* For the thread that takes range `part`. */
se2p_pairs se2p_near_pairs(const se2p_near *near, const se2p_near_pass *pass, int part,
                           double cutoff);

void se2p_near_release(se2p_near *near);

#endif
