/* The product of rows of the near matrix with the strengths, for one term. */
#ifndef SE2P_SIMD_PRODUCT_LOOPS_H
#define SE2P_SIMD_PRODUCT_LOOPS_H

#include "kernels/force_image.h"
#include "kernels/rotlet.h"
#include "kernels/spheres.h"
#include "kernels/stokeslet.h"
#include "kernels/stresslet.h"
#include "kernels/wall_potential.h"
#include "simd/separation.h"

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
SE2P_INLINE void add_reaction(product_kind kind, const row_target *target, vec_pair pair,
                              const vec *own, vec *other)
{
    const int width = se2p_near_width(kind.flow);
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
        pair.r[2] *= target->side;
    vec reaction[SE2P_MAX_NEAR_WIDTH];
    UNROLLED (int i = 0; i < width; i++)
        reaction[i] = other[i];
    add_pair(kind, &pair, own, reaction);
    UNROLLED (int i = 0; i < width; i++)
        other[i] = reaction[i];
}

/* Only these formulas read a radius, and only spheres have any. */
SE2P_INLINE bool reads_radii(product_kind kind)
{
    return kind.term == SE2P_WALL_SPHERE_TERM || kind.term == SE2P_SPHERE_IMAGE_TERM;
}

SE2P_INLINE vec radius_at(product_kind kind, const double *radii, size_t point)
{
    return vec_splat(reads_radii(kind) ? radii[point] : 0);
}

/* What both directions of a pair share, beyond the radial functions. */
SE2P_INLINE void complete_pair(product_kind kind, vec_pair *pair)
{
    pair->r2 = vec_dot(pair->r, pair->r);
    if (kind.term == SE2P_FORCE_IMAGE_TERM || kind.term == SE2P_SPHERE_IMAGE_TERM)
        fold_image(kind.term == SE2P_SPHERE_IMAGE_TERM, pair);
}

/* The place in a run of rows. */
typedef struct {
    const uint32_t *leaves;
    const uint8_t *live;
    const double *values;
    size_t offset[SE2P_RADIAL_COUNT]; /* from values to each radial function */
} row_cursor;

SE2P_INLINE row_cursor first_row(const se2p_pairs *pairs, const se2p_rows *rows)
{
    row_cursor at = {rows->leaves, rows->live, rows->values, {0}};
    UNROLLED (int id = 0; id < SE2P_RADIAL_COUNT; id++)
        at.offset[id] = (size_t)pairs->interaction->place[id] * rows->entries * LANES;
    return at;
}

SE2P_INLINE vec load_elements(const double *values, unsigned live)
{
    if (PACKED)
        return vec_unpack(values, live);
    return vec_load(values);
}

SE2P_INLINE void multiply_row(product_kind kind, const se2p_pairs *pairs, const se2p_row *row,
                              row_cursor *at, const double *components, double *flow)
{
    const int width = se2p_near_width(kind.flow), own_count = se2p_term_components(kind.term);
    const size_t per_leaf = (size_t)pairs->interaction->components;
    const size_t next_leaf = row->target / LANES + 1, reacting = pairs->owned_end - next_leaf;
    const double *sources = pairs->sources;
    const row_target target = place_target(pairs, row, kind.images);
    const vec radius = radius_at(kind, pairs->target_radii, row->target);
    vec own[SE2P_MAX_COMPONENTS], sum[SE2P_MAX_NEAR_WIDTH], unowned[SE2P_MAX_NEAR_WIDTH];
    UNROLLED (int i = 0; i < width; i++)
        sum[i] = unowned[i] = vec_splat(0);
    UNROLLED (int c = 0; c < own_count; c++)
        own[c] = vec_splat(kind.mutual ? components[lane_address(row->target, per_leaf, c)] : 0);
    /* [begin near-product] */
    for (const uint32_t *end = at->leaves + row->length; at->leaves < end;) {
        const size_t leaf = *at->leaves++;
        const unsigned live = *at->live++;
        vec_pair pair = {.radius = radius, .height = target.height};
        separation(&target, kind.images, sources + leaf * 3 * LANES, pair.r);
        if (reads_radii(kind))
            pair.source_radius = vec_load(pairs->source_radii + leaf * LANES);
        UNROLLED (int id = 0; id < SE2P_RADIAL_COUNT; id++)
            if (se2p_term_radial(kind.term, kind.flow) >> id & 1)
                pair.k[id] = load_elements(at->values + at->offset[id], live);
        at->values += PACKED ? __builtin_popcount(live) : LANES;
        complete_pair(kind, &pair);
        add_pair(kind, &pair, (const vec *)components + leaf * per_leaf, sum);
        if (kind.mutual) /* unless another row or thread takes the reaction */
            add_reaction(kind, &target, pair, own,
                         leaf - next_leaf < reacting ? (vec *)flow + leaf * width : unowned);
    }
    /* [end near-product] */
    UNROLLED (int i = 0; i < width; i++)
        flow[lane_address(row->target, width, i)] += vec_sum(sum[i]);
}

SE2P_INLINE void multiply_rows(se2p_term term, se2p_near_flow near_flow, const se2p_pairs *shared,
                               const se2p_rows *rows, const double *components, double *flow)
{
    if (!se2p_term_radial(term, near_flow))
        return; /* never called, and so not compiled */
    const se2p_pairs pairs = *shared;
    row_cursor at = first_row(&pairs, rows);
    /* Only the cheapest and the commonest formulas have a loop of their own for rows without
     * images. */
    const bool cheap =
        near_flow == SE2P_WITH_DERIVATIVES ? term == SE2P_FORCE_TERM : term < SE2P_DIPOLE_TERM;
    for (const se2p_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        if (!pairs.mutual)
            multiply_row((product_kind){term, near_flow, true, false}, &pairs, row, &at, components,
                         flow);
        else if (cheap && !row_has_images(&pairs, row))
            multiply_row((product_kind){term, near_flow, false, true}, &pairs, row, &at, components,
                         flow);
        else
            multiply_row((product_kind){term, near_flow, true, true}, &pairs, row, &at, components,
                         flow);
    }
}

/* The pairs of a row that lie within the cut-off, with their separations and their places among the
 * values. They are listed first, so that no branch depends on how many a leaf has. */
typedef struct {
    double r[3][(SE2P_LONGEST_ROW + 1) * LANES];
    uint32_t point[SE2P_LONGEST_ROW * LANES + 4], place[SE2P_LONGEST_ROW * LANES + 4];
    size_t count;
} live_pairs;

SE2P_INLINE void list_live_pairs(const se2p_pairs *pairs, const se2p_row *row,
                                 const row_target *target, row_cursor *at, live_pairs *list)
{
    size_t count = 0;
    for (uint32_t entry = 0; entry < (uint32_t)row->length; entry++) {
        const uint32_t leaf = *at->leaves++, live = *at->live++;
        vec r[3];
        separation(target, true, pairs->sources + (size_t)leaf * 3 * LANES, r);
        UNROLLED (int axis = 0; axis < 3; axis++)
            vec_pack(list->r[axis] + count, live, r[axis]);
        if (!PACKED)
            list_set_bits(live, LANES, entry * LANES, list->place + count);
        count += list_set_bits(live, LANES, leaf * LANES, list->point + count);
    }
    list->count = count;
}

/* [begin across-arrays] */
/* One pair at a time, for LANES arrays. */
SE2P_INLINE void multiply_row_across(product_kind kind, const se2p_pairs *pairs,
                                     const se2p_row *row, row_cursor *at, const vec *components,
                                     vec *flow)
{
    const size_t per_point = (size_t)pairs->interaction->components;
    const size_t next_leaf = row->target / LANES + 1,
                 reacting = (pairs->owned_end - next_leaf) * LANES;
    const row_target target = place_target(pairs, row, true);
    live_pairs list;
    list_live_pairs(pairs, row, &target, at, &list);
    const int own_count = se2p_term_components(kind.term);
    vec own[SE2P_MAX_COMPONENTS], sum[3] = {0}, unowned[3] = {0};
    UNROLLED (int c = 0; c < own_count; c++)
        own[c] = components[(kind.mutual ? row->target : 0) * per_point + c];
    for (size_t i = 0; i < list.count; i++) {
        const size_t point = list.point[i];
        vec_pair pair = {
            .r = {vec_splat(list.r[0][i]), vec_splat(list.r[1][i]), vec_splat(list.r[2][i])},
            .radius = radius_at(kind, pairs->target_radii, row->target),
            .height = target.height};
        pair.source_radius = radius_at(kind, pairs->source_radii, point);
        UNROLLED (int id = 0; id < SE2P_RADIAL_COUNT; id++)
            if (se2p_term_radial(kind.term, kind.flow) >> id & 1)
                pair.k[id] = vec_splat(at->values[at->offset[id] + (PACKED ? i : list.place[i])]);
        complete_pair(kind, &pair);
        add_pair(kind, &pair, components + point * per_point, sum);
        if (kind.mutual)
            add_reaction(kind, &target, pair, own,
                         point - next_leaf * LANES < reacting ? flow + point * 3 : unowned);
    }
    at->values += PACKED ? list.count : (size_t)row->length * LANES;
    UNROLLED (int i = 0; i < 3; i++)
        flow[(size_t)row->target * 3 + i] += sum[i];
}
/* [end across-arrays] */

SE2P_INLINE void multiply_rows_across(se2p_term term, const se2p_pairs *shared,
                                      const se2p_rows *rows, const double *components, double *flow)
{
    if (!se2p_term_radial(term, SE2P_VELOCITY_ONLY))
        return;
    const se2p_pairs pairs = *shared;
    row_cursor at = first_row(&pairs, rows);
    for (const se2p_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        if (term == SE2P_FORCE_TERM && pairs.mutual && !pairs.interaction->mirrored)
            multiply_row_across((product_kind){term, SE2P_VELOCITY_ONLY, false, true}, &pairs, row,
                                &at, (const vec *)components, (vec *)flow);
        else
            multiply_row_across((product_kind){term, SE2P_VELOCITY_ONLY, true, pairs.mutual},
                                &pairs, row, &at, (const vec *)components, (vec *)flow);
    }
}

#endif
