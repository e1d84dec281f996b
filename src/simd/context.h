/* What the near and the far part of one sum share. It is constant once the sum is built. */
#ifndef SE2P_SIMD_CONTEXT_H
#define SE2P_SIMD_CONTEXT_H

#include "simd/simd.h"
#include "support/call.h"

typedef struct se2p_context {
    se2p_problem problem;
    const se2p_kernel *kernel;
    const se2p_simd *simd;

    /* The three descriptors that make a method: the stages ask these, and never which method or
     * geometry they serve. The last two are defined in far/. */
    const se2p_splitting *splitting;
    const struct se2p_window_kind *window;
    const struct se2p_boundary *boundary;

    /* Null, or the level above, whose far part this sum takes away from its own. */
    const struct se2p_context *outer;
    double outer_cutoff; /* 0 without one; known before its split is */

    int threads;
    se2p_parameters parameters;
    se2p_split split, direct_split; /* the second only if the parameters have one */
} se2p_context;

/* The split of the sources' images in walls, or of the sources themselves. */
static inline const se2p_split *se2p_split_of(const se2p_context *context, bool mirrored)
{
    return !mirrored && context->parameters.direct_rc > 0 ? &context->direct_split
                                                          : &context->split;
}

static inline const se2p_loops *se2p_gridding_loops(const se2p_context *context)
{
    return context->simd->in[context->parameters.gridding];
}

/* The near sum must hold every overlap of two spheres, and no image of an image in a channel. */
static inline se2p_interval se2p_cutoff_range(const se2p_context *context)
{
    const se2p_kernel *kernel = context->kernel;
    return (se2p_interval){kernel->source_radii.largest + kernel->target_radii.largest,
                           se2p_channel_height(&context->problem)};
}

/* The distance beyond which a column's kernel is its tail, or zero. */
static inline double se2p_z_gap(const se2p_context *context, double rc)
{
    return fmax(context->outer_cutoff, rc);
}

#endif
