/* A kernel as the near sum takes it: a list of terms that share their radial functions.
 *
 * The direct interaction has a term for each kind of source, or one for spheres. The interaction
 * through a wall has the same terms for the mirrored sources, whose flow cancels the slip along the
 * wall and doubles the flow through it, and one more for the potential that cancels this. For the
 * velocity of forces alone, both are one term. */
#ifndef SE2P_KERNELS_INTERACTION_H
#define SE2P_KERNELS_INTERACTION_H

#include "kernels/kernel.h"

enum { SE2P_MAX_TERMS_IN_SUM = SE2P_SOURCE_KINDS + 1, SE2P_MAX_ALL_COMPONENTS = 22 };

typedef struct {
    const se2p_kernel *kernel;
    bool mirrored;
    int term_count;
    se2p_term term[SE2P_MAX_TERMS_IN_SUM];
    int first_component[SE2P_MAX_TERMS_IN_SUM], components; /* of each term; of them all */

    int radial_count, joint_radials;          /* the first so many, from P0, are found together */
    se2p_radial_id radial[SE2P_RADIAL_COUNT]; /* those, and the others, each ascending */
    int place[SE2P_RADIAL_COUNT];             /* of a radial function in that list */
    unsigned fitted; /* a bit for each function whose far part they are made from */
} se2p_interaction;

se2p_interaction se2p_make_interaction(const se2p_kernel *kernel, bool mirrored);

/* The components of all terms, for the source with that row, at a height over the wall. */
void se2p_interaction_components(const se2p_interaction *interaction, const double *strengths,
                                 size_t row, double height, double *components);

#endif
