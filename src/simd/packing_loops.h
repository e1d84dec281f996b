/* Packing a row's points, and the separations of its pairs. */
#ifndef SE2P_SIMD_PACKING_LOOPS_H
#define SE2P_SIMD_PACKING_LOOPS_H

#include "simd/simd.h"
#include "support/leaf_vector.h"

enum { GROUP = SE2P_GROUP, PITCH = SE2P_ROW_PITCH };

/* The lanes after a row's last source hold one without strength. In doubles it lies out of reach.
 */
static const vec_number NO_SOURCE = (vec_number)(IN_FLOATS ? 0 : 1e100);

/* The vectors of sources in a row. Its values go on to the end of a group. */
SE2P_INLINE size_t source_vectors(const se2p_row *row)
{
    return ((size_t)row->sources + LANES - 1) / LANES;
}

SE2P_INLINE size_t value_vectors(const se2p_row *row)
{
    return se2p_round_up(source_vectors(row) * LEAF, GROUP);
}

/* False if the separations are plain differences of what is packed. */
SE2P_INLINE bool row_has_images(const se2p_pairs *pairs, const se2p_row *row)
{
    return pairs->interaction->mirrored ||
           (!IN_FLOATS && (row->image[0] | row->image[1] | row->image[2]) != 0);
}

SE2P_INLINE leaf_vec leaf_two_sum(double a, leaf_vec b, leaf_vec *lost)
{
    const leaf_vec sum = a + b, taken = sum - a;
    *lost += (b - taken) + (a - (sum - taken));
    return sum;
}

/* The targets' image along an axis as the sources see it, high + low: mirroring the targets gives
 * the same distances as mirroring the sources. In floats it is measured from the row's origin. */
SE2P_INLINE leaf_vec target_image(const se2p_pairs *pairs, const se2p_row *row, int axis,
                                  leaf_vec *low)
{
    const leaf_vec x = ((const leaf_vec *)pairs->targets)[3 * (size_t)row->leaf + axis];
    *low = (leaf_vec){0};
    leaf_vec high = axis == 2 && pairs->interaction->mirrored
                        ? leaf_two_sum(2 * pairs->wall, -x, low)
                        : leaf_two_sum(row->image[axis] * pairs->cell.period[axis], x, low);
    if (axis == 0)
        high = leaf_two_sum(row->image[1] * pairs->cell.skew, high, low);
    if (IN_FLOATS)
        return high - row->origin[axis] + *low;
    return high;
}

SE2P_INLINE void set_targets(double *field, leaf_vec values)
{
    *(leaf_numbers *)field = leaf_rounded(values);
}

SE2P_INLINE vec at_target(const double *field, size_t target)
{
    vec_number number = 0;
    memcpy(&number, (const char *)field + target * sizeof number, sizeof number);
    return vec_splat(number);
}

SE2P_INLINE void fill_up(vec_number *end, vec_number filling, int vectors)
{
    const vec v = vec_splat(filling);
    UNROLLED (int i = 0; i < vectors; i++)
        memcpy(end + (ptrdiff_t)i * LANES, &v, sizeof v);
}

/* Packs `count` fields of an array that has per_leaf of them. */
SE2P_INLINE void pack_fields(const se2p_row_work *work, const double *array, size_t per_leaf,
                             int count, vec_number *to)
{
    for (const se2p_entry *at = work->entries, *end = at + work->row->entries; at < end; at++) {
        const se2p_entry entry = *at;
        UNROLLED (int i = 0; i < count; i++)
            leaf_pack(to + (ptrdiff_t)i * PITCH, entry.lanes,
                      ((const leaf_vec *)array)[entry.leaf * per_leaf + i]);
        to += lane_count(entry.lanes);
    }
    UNROLLED (int i = 0; i < count; i++)
        fill_up(to + (ptrdiff_t)i * PITCH, 0, GROUP / LEAF);
}

/* [begin packing] */
/* With a wall, z changes its sign on both sides, so that r points from the mirrored source. */
static void pack_row(const se2p_pairs *pairs, const se2p_row_work *work)
{
    const se2p_row *row = work->row;
    double origin[3] = {0};
    if (IN_FLOATS)
        memcpy(origin, row->origin, sizeof origin);
    const double side[3] = {1, 1, pairs->interaction->mirrored ? -1 : 1};
    const leaf_vec *sources = (const leaf_vec *)pairs->sources;
    se2p_packed *packed = work->packed;
    vec_number *to = (vec_number *)packed->sources;
    for (const se2p_entry *at = work->entries, *end = at + row->entries; at < end; at++) {
        const se2p_entry entry = *at;
        UNROLLED (int axis = 0; axis < 3; axis++) {
            const leaf_vec x = sources[3 * (size_t)entry.leaf + axis] - origin[axis];
            leaf_pack(to + (ptrdiff_t)axis * PITCH, entry.lanes, side[axis] * x);
        }
        to += lane_count(entry.lanes);
    }
    /* [end packing] */
    UNROLLED (int axis = 0; axis < 3; axis++) {
        fill_up(to + (ptrdiff_t)axis * PITCH, NO_SOURCE, GROUP / LEAF);
        leaf_vec low;
        set_targets(packed->targets.high[axis], side[axis] * target_image(pairs, row, axis, &low));
        set_targets(packed->targets.low[axis], side[axis] * low);
    }
    set_targets(packed->targets.height,
                ((const leaf_vec *)pairs->targets)[3 * (size_t)row->leaf + 2] - pairs->wall);
    if (!pairs->source_radii)
        return;
    set_targets(packed->targets.radius, ((const leaf_vec *)pairs->target_radii)[row->leaf]);
    pack_fields(work, pairs->source_radii, 1, 1,
                (vec_number *)packed->sources + (ptrdiff_t)SE2P_PACKED_RADIUS * PITCH);
}

SE2P_INLINE vec packed_sources(const se2p_packed *packed, int field, size_t vector)
{
    return ((const vec *)packed->sources)[(size_t)field * (PITCH / LANES) + vector];
}

SE2P_INLINE void separation(const se2p_packed *packed, bool images, size_t target,
                            const vec *source, vec *r)
{
    UNROLLED (int axis = 0; axis < 3; axis++) {
        r[axis] = at_target(packed->targets.high[axis], target) - source[axis];
        if (images && !IN_FLOATS)
            r[axis] += at_target(packed->targets.low[axis], target);
    }
}

/* The squared distances for the group of values that starts at `first`. */
SE2P_INLINE void measure_group(const se2p_packed *packed, bool images, size_t first, vec *r2)
{
    UNROLLED (size_t i = 0; i < GROUP; i++) {
        vec source[3], r[3];
        UNROLLED (int axis = 0; axis < 3; axis++)
            source[axis] = packed_sources(packed, axis, first / LEAF + i / LEAF);
        separation(packed, images, i % LEAF, source, r);
        r2[i] = vec_dot(r, r);
    }
}

#endif
