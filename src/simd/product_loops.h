/* The product of a row of the near matrix with the strengths, for one term. */
#ifndef SE2P_SIMD_PRODUCT_LOOPS_H
#define SE2P_SIMD_PRODUCT_LOOPS_H

#include "kernels/force_image.h"
#include "kernels/rotlet.h"
#include "kernels/spheres.h"
#include "kernels/stokeslet.h"
#include "kernels/stresslet.h"
#include "kernels/wall_potential.h"
#include "simd/packing_loops.h"

/* All of these are constants where the loops are inlined. */
typedef struct {
    se2p_term term;
    se2p_near_flow flow;
    bool images, mutual;
} product_kind;

#define CALL_PAIR(ID, NAME, ...)                                                                   \
    if (kind.term == (ID))                                                                         \
        NAME##_pair(pair, s, kind.flow != SE2P_VELOCITY_ONLY, flow);
SE2P_INLINE void add_pair(product_kind kind, const vec_pair *pair, const vec *s,
                          vec *flow){SE2P_EACH_TERM(CALL_PAIR)}

/* The same pair the other way. A mirrored source is as far under the wall as the source is over it,
 * so the separation in z then stays. */
SE2P_INLINE
    void add_reaction(product_kind kind, vec side, vec_pair pair, const vec *own, vec *reaction)
{
    pair.height = pair.r[2] - pair.height;
    pair.radius = pair.source_radius;
    const vec r_from_z = pair.r_from_z;
    pair.r_from_z = pair.z_from_r;
    pair.z_from_r = r_from_z;
    if (kind.term == SE2P_SPINNING_TERM) {
        const vec coupling = pair.k[SE2P_U_FROM_TORQUE];
        pair.k[SE2P_U_FROM_TORQUE] = pair.k[SE2P_SPIN_FROM_FORCE];
        pair.k[SE2P_SPIN_FROM_FORCE] = coupling;
    }
    UNROLLED (int axis = 0; axis < 3; axis++)
        pair.r[axis] = -pair.r[axis];
    if (kind.images)
        pair.r[2] *= side;
    add_pair(kind, &pair, own, reaction);
}

/* Only these formulas read a radius, and only spheres have any. */
SE2P_INLINE bool reads_radii(product_kind kind)
{
    return kind.term == SE2P_WALL_SPHERE_TERM || kind.term == SE2P_SPHERE_IMAGE_TERM;
}

/* What both directions of a pair share, beyond the radial functions. */
SE2P_INLINE void complete_pair(product_kind kind, vec_pair *pair)
{
    pair->r2 = vec_dot(pair->r, pair->r);
    if (kind.term == SE2P_FORCE_IMAGE_TERM || kind.term == SE2P_SPHERE_IMAGE_TERM)
        fold_image(kind.term == SE2P_SPHERE_IMAGE_TERM, pair);
}

/* What stays the same along a row. */
typedef struct {
    const se2p_packed *packed;
    const vec *values[SE2P_RADIAL_COUNT];
    vec_number *components, *reaction; /* packed */
    double own[SE2P_MAX_COMPONENTS][SE2P_MAX_LANES] __attribute__((aligned(64)));
    vec side;
} row_product;

typedef struct {
    size_t index;
    vec x[3], strength[SE2P_MAX_COMPONENTS], reaction[SE2P_MAX_NEAR_WIDTH];
} source_vector;

/* [begin near-product] */
SE2P_INLINE void meet_target(product_kind kind, const row_product *row, source_vector *sources,
                             size_t target, vec sums[][LEAF])
{
    const int width = se2p_near_width(kind.flow), count = se2p_term_components(kind.term);
    vec_pair pair = {.height = at_target(row->packed->targets.height, target)};
    separation(row->packed, kind.images, target, sources->x, pair.r);
    if (reads_radii(kind)) {
        pair.radius = at_target(row->packed->targets.radius, target);
        pair.source_radius = packed_sources(row->packed, SE2P_PACKED_RADIUS, sources->index);
    }
    UNROLLED (int id = 0; id < SE2P_RADIAL_COUNT; id++)
        if (se2p_term_radial(kind.term, kind.flow) >> id & 1)
            pair.k[id] = row->values[id][sources->index * LEAF + target];
    complete_pair(kind, &pair);
    vec sum[SE2P_MAX_NEAR_WIDTH], own[SE2P_MAX_COMPONENTS];
    UNROLLED (int i = 0; i < width; i++)
        sum[i] = sums[i][target];
    add_pair(kind, &pair, sources->strength, sum);
    UNROLLED (int i = 0; i < width; i++)
        sums[i][target] = sum[i];
    UNROLLED (int c = 0; c < count * kind.mutual; c++)
        own[c] = at_target(row->own[c], target);
    if (kind.mutual)
        add_reaction(kind, row->side, pair, own, sources->reaction);
}
/* [end near-product] */

SE2P_INLINE void multiply_vector(product_kind kind, const row_product *row, size_t vector,
                                 vec sums[][LEAF])
{
    const int width = se2p_near_width(kind.flow), count = se2p_term_components(kind.term);
    source_vector sources;
    sources.index = vector;
    UNROLLED (int axis = 0; axis < 3; axis++)
        sources.x[axis] = packed_sources(row->packed, axis, vector);
    UNROLLED (int c = 0; c < count; c++)
        sources.strength[c] = vec_load(row->components + (size_t)c * PITCH + vector * LANES);
    UNROLLED (int i = 0; i < width; i++)
        sources.reaction[i] = vec_splat(0);
    /* The shortest formula would spend a fifth of its instructions on the loop. */
    if (IN_FLOATS && kind.term == SE2P_FORCE_TERM && kind.flow == SE2P_VELOCITY_ONLY)
        UNROLLED (size_t target = 0; target < LEAF; target++)
            meet_target(kind, row, &sources, target, sums);
    else
        for (size_t target = 0; target < LEAF; target++)
            meet_target(kind, row, &sources, target, sums);
    UNROLLED (int i = 0; i < width * kind.mutual; i++)
        vec_store(row->reaction + (size_t)i * PITCH + vector * LANES, sources.reaction[i]);
}

/* The targets' own leaf has met them as targets too, and other rows or threads take the rest. */
SE2P_INLINE void unpack_reaction(int width, const se2p_pairs *pairs, const se2p_row_work *work,
                                 const vec_number *from, leaf_vec *flow)
{
    const size_t next_leaf = (size_t)work->row->leaf + 1, reacting = pairs->owned_end - next_leaf;
    for (const se2p_entry *at = work->entries, *end = at + work->row->entries; at < end; at++) {
        const se2p_entry entry = *at;
        if (entry.leaf - next_leaf < reacting)
            UNROLLED (int i = 0; i < width; i++)
                flow[(size_t)entry.leaf * width + i] +=
                    leaf_unpack(from + (ptrdiff_t)i * PITCH, entry.lanes);
        from += lane_count(entry.lanes);
    }
}

SE2P_INLINE void multiply_vectors(product_kind kind, const row_product *row, size_t vectors,
                                  vec sums[][LEAF])
{
    for (size_t vector = 0; vector < vectors; vector++)
        multiply_vector(kind, row, vector, sums);
}

SE2P_INLINE void multiply_row(se2p_term term, se2p_near_flow near_flow, const se2p_pairs *pairs,
                              const se2p_row_work *work, const double *components, double *flow,
                              void *scratch)
{
    if (!se2p_term_radial(term, near_flow))
        return; /* never called, and so not compiled */
    const se2p_interaction *interaction = pairs->interaction;
    const int width = se2p_near_width(near_flow), count = se2p_term_components(term);
    const size_t per_leaf = (size_t)interaction->components, leaf = work->row->leaf;
    const size_t vectors = source_vectors(work->row);
    row_product row;
    row.packed = work->packed;
    row.components = scratch;
    row.reaction = row.components + (ptrdiff_t)count * PITCH;
    row.side = vec_splat(interaction->mirrored ? -1 : 1);
    UNROLLED (int id = 0; id < SE2P_RADIAL_COUNT; id++)
        if (se2p_term_radial(term, near_flow) >> id & 1)
            row.values[id] =
                (const vec *)work->values + interaction->place[id] * value_vectors(work->row);
    pack_fields(work, components, per_leaf, count, row.components);
    if (pairs->mutual)
        UNROLLED (int c = 0; c < count; c++)
            set_targets(row.own[c], ((const leaf_vec *)components)[leaf * per_leaf + c]);
    vec sums[SE2P_MAX_NEAR_WIDTH][LEAF];
    UNROLLED (int i = 0; i < width; i++)
        UNROLLED (int target = 0; target < LEAF; target++)
            sums[i][target] = vec_splat(0);

    /* Only the cheapest and the commonest formulas have a loop of their own for rows without
     * images. */
    const bool cheap =
        near_flow == SE2P_WITH_DERIVATIVES ? term == SE2P_FORCE_TERM : term < SE2P_DIPOLE_TERM;
    if (!pairs->mutual)
        multiply_vectors((product_kind){term, near_flow, true, false}, &row, vectors, sums);
    else if (cheap && !row_has_images(pairs, work->row))
        multiply_vectors((product_kind){term, near_flow, false, true}, &row, vectors, sums);
    else
        multiply_vectors((product_kind){term, near_flow, true, true}, &row, vectors, sums);

    UNROLLED (int i = 0; i < width; i++)
        ((leaf_vec *)flow)[leaf * width + i] += leaf_of_sums(sums[i]);
    if (pairs->mutual)
        unpack_reaction(width, pairs, work, row.reaction, (leaf_vec *)flow);
}

#define DEFINE_PRODUCT(NAME, TERM, FLOW)                                                           \
    static void NAME(const se2p_pairs *pairs, const se2p_row_work *work, const double *components, \
                     double *flow, void *scratch)                                                  \
    {                                                                                              \
        multiply_row(TERM, FLOW, pairs, work, components, flow, scratch);                          \
    }
#define SPECIALISE(ID, NAME, ...)                                                                  \
    DEFINE_PRODUCT(NAME##_velocity, ID, SE2P_VELOCITY_ONLY)                                        \
    DEFINE_PRODUCT(NAME##_derivatives, ID, SE2P_WITH_DERIVATIVES)                                  \
    DEFINE_PRODUCT(NAME##_spin, ID, SE2P_WITH_SPIN)
SE2P_EACH_TERM(SPECIALISE)

#define TERM_PRODUCTS(ID, NAME, ...) {NAME##_velocity, NAME##_derivatives, NAME##_spin},

#endif
