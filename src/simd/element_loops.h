/* The near part's radial functions along a row, in doubles. */
#ifndef SE2P_SIMD_ELEMENT_LOOPS_H
#define SE2P_SIMD_ELEMENT_LOOPS_H

#include "kernels/sphere_functions.h"
#include "simd/packing_loops.h"
#include "support/inverse_root.h"

/* Whether the far parts are taken in pieces. */
enum { PIECEWISE = (int)LANES == (int)SE2P_PIECES };

/* The variable of the polynomials, and with pieces which one it belongs to. */
typedef struct {
    vec t[GROUP];
    vec_bits piece[GROUP];
} arguments;

SE2P_INLINE void find_arguments(const se2p_pairs *pairs, const vec *r2, arguments *at)
{
    const double whole =
        0x1.8p52; /* adding it leaves the nearest whole number in the lowest bits */
    const double scale = (PIECEWISE ? SE2P_PIECES_PER_CUTOFF : 2) * pairs->per_range2;
    UNROLLED (int i = 0; i < GROUP; i++) {
        at->t[i] = r2[i] * scale - (PIECEWISE ? 0.5 : 0);
        const vec rounded = at->t[i] + whole;
        at->piece[i] = (vec_bits)rounded;
        if (PIECEWISE)
            at->t[i] -= rounded - whole;
    }
}

SE2P_INLINE vec coefficient(const se2p_near_function *function, int power, vec_bits piece)
{
    if (PIECEWISE)
        return vec_pick(function->pieces.c[power], SE2P_PIECES, piece);
    return vec_splat(function->far.c[power]);
}

SE2P_INLINE void far_values(const se2p_near_function *function, const arguments *at, vec *sum)
{
    const int degree = PIECEWISE ? function->pieces.degree : function->far.degree;
    vec t[GROUP];
    UNROLLED (int i = 0; i < GROUP; i++) {
        t[i] = at->t[i] - (PIECEWISE ? 0 : 1 + function->far.centre);
        sum[i] = coefficient(function, degree, at->piece[i]);
    }
    for (int power = degree - 1; power >= 0; power--)
        UNROLLED (int i = 0; i < GROUP; i++)
            sum[i] = sum[i] * t[i] + coefficient(function, power, at->piece[i]);
}

/* [begin force-values] */
/* Picking a coefficient takes longer than using it, so P0 and Q0 of points share theirs. */
SE2P_INLINE void force_values(bool spheres, const se2p_pairs *pairs, const arguments *at,
                              const vec *r2, vec *p0, vec *q0)
{
    const se2p_near_function *near = pairs->split->near;
    if (!PIECEWISE || spheres) {
        far_values(&near[SE2P_P0], at, p0);
        far_values(&near[SE2P_Q0], at, q0);
        return;
    }
    const int degree = near[SE2P_P0].pieces.degree;
    const double width = se2p_square(pairs->split->cutoff) * (1 / SE2P_PIECES_PER_CUTOFF);
    UNROLLED (int first = 0; first < GROUP; first += GROUP / 2) {
        vec integral[GROUP], slope[GROUP];
        UNROLLED (int i = first; i < first + GROUP / 2; i++) {
            slope[i] = coefficient(&near[SE2P_P0], degree, at->piece[i]);
            integral[i] =
                slope[i] * at->t[i] + coefficient(&near[SE2P_P0], degree - 1, at->piece[i]);
        }
        for (int power = degree - 2; power >= 0; power--)
            UNROLLED (int i = first; i < first + GROUP / 2; i++) {
                slope[i] = slope[i] * at->t[i] + integral[i];
                integral[i] =
                    integral[i] * at->t[i] + coefficient(&near[SE2P_P0], power, at->piece[i]);
            }
        UNROLLED (int i = first; i < first + GROUP / 2; i++) {
            q0[i] = slope[i];
            p0[i] = -width * integral[i] - r2[i] * slope[i];
        }
    }
}
/* [end force-values] */

/* A group of a row's values, from the `first`. Each function's lie `pitch` after the last's. */
typedef struct {
    const se2p_packed *packed;
    vec *values;
    size_t first, pitch;
    double cutoff2;
} value_group;

SE2P_INLINE void store_element(value_group group, int place, size_t i, vec r2, vec near)
{
    group.values[place * group.pitch + group.first + i] = vec_keep(r2 <= group.cutoff2, near);
}

SE2P_INLINE void sphere_elements(bool rotation, bool vary, const se2p_pairs *pairs,
                                 const arguments *at, value_group group, const vec *r2,
                                 const vec *inverse)
{
    static const se2p_radial_id with_radii[] = {
        SE2P_P0, SE2P_Q0, SE2P_U_FROM_TORQUE, SE2P_SPIN_FROM_FORCE, SE2P_SPIN_P0, SE2P_SPIN_Q0};
    const se2p_near_function *near = pairs->split->near;
    const int functions = rotation ? 6 : 2;
    vec p0[GROUP], q0[GROUP], g1[GROUP], g2[GROUP];
    force_values(true, pairs, at, r2, p0, q0);
    if (rotation || vary) {
        far_values(&near[SE2P_G1], at, g1);
        far_values(&near[SE2P_G2], at, g2);
    }
    for (size_t i = 0; i < GROUP; i++) {
        const vec a = at_target(group.packed->targets.radius, i % LEAF);
        const vec b = packed_sources(group.packed, SE2P_PACKED_RADIUS, (group.first + i) / LEAF);
        vec whole[SE2P_RADIAL_COUNT], far[SE2P_RADIAL_COUNT];
        sphere_functions(rotation, a, b, r2[i], inverse[i], whole);
        far[SE2P_P0] = p0[i];
        far[SE2P_Q0] = q0[i];
        if (vary)
            add_faxen_terms(a, b, g1[i], g2[i], far);
        if (rotation)
            set_rotation_terms(r2[i], g1[i], g2[i], far);
        UNROLLED (int m = 0; m < functions; m++)
            store_element(group, m, i, r2[i], whole[with_radii[m]] - far[with_radii[m]]);
    }
}

typedef struct {
    value_group values;
    arguments at;
    vec r2[GROUP], inverse[GROUP];
} sphere_group;

static __attribute__((noinline)) void any_sphere_elements(const se2p_pairs *pairs,
                                                          const sphere_group *group)
{
    const arguments *at = &group->at;
    const vec *r2 = group->r2, *inverse = group->inverse;
    const bool rotation = pairs->interaction->kernel->near_flow == SE2P_WITH_SPIN;
    const bool vary = se2p_radii_vary(pairs->interaction->kernel);
    if (!rotation && !vary)
        sphere_elements(false, false, pairs, at, group->values, r2, inverse);
    else if (!rotation)
        sphere_elements(false, true, pairs, at, group->values, r2, inverse);
    else
        sphere_elements(true, vary, pairs, at, group->values, r2, inverse);
}

/* P0 and Q0 of points, or of equal spheres that are apart. */
SE2P_INLINE void force_elements(bool spheres, const se2p_pairs *pairs, const arguments *at,
                                value_group group, const vec *r2, const vec *inverse)
{
    const se2p_near_function *near = pairs->split->near;
    vec p0[GROUP], q0[GROUP];
    force_values(spheres, pairs, at, r2, p0, q0);
    UNROLLED (size_t i = 0; i < GROUP; i++) {
        const vec inverse2 = inverse[i] * inverse[i];
        vec first = inverse[i], third = inverse[i];
        if (spheres) {
            first += near[SE2P_P0].faxen * inverse2 * inverse[i];
            third += near[SE2P_Q0].faxen * inverse2 * inverse[i];
        }
        store_element(group, 0, i, r2[i], first - p0[i]);
        store_element(group, 1, i, r2[i], third * inverse2 - q0[i]);
    }
}

/* Functions [first, end) of the interaction's list, in which their orders ascend. */
SE2P_INLINE void plain_elements(const se2p_pairs *pairs, const arguments *at, value_group group,
                                const vec *r2, const vec *inverse, int first, int end)
{
    vec power[GROUP], far[GROUP];
    UNROLLED (int i = 0; i < GROUP; i++)
        power[i] = inverse[i];
    /* [begin near-elements] */
    for (int m = first, order = 0; m < end; m++) {
        const se2p_near_function *function = &pairs->split->near[pairs->interaction->radial[m]];
        const vec singular = vec_splat(function->singular);
        far_values(function, at, far);
        for (; order < function->order; order++)
            UNROLLED (int i = 0; i < GROUP; i++)
                power[i] *= inverse[i] * inverse[i];
        UNROLLED (size_t i = 0; i < GROUP; i++)
            store_element(group, m, i, r2[i], singular * power[i] - far[i]);
    }
    /* [end near-elements] */
}

/* Equal spheres without rotation need no formula of their own, unless some of them overlap. */
SE2P_INLINE bool are_plain(const se2p_kernel *kernel, const vec *r2)
{
    vec least = r2[0];
    UNROLLED (int i = 1; i < GROUP; i++)
        least = vec_min(least, r2[i]);
    return kernel->near_flow == SE2P_VELOCITY_ONLY && !se2p_radii_vary(kernel) &&
           !vec_any_at_most(
               least, se2p_square(kernel->source_radii.largest + kernel->target_radii.largest));
}

/* The kernel less its far part. At r = 0 a point's kernel is dropped, and the self term remains. */
SE2P_INLINE void group_elements(bool spheres, bool images, const se2p_pairs *pairs,
                                value_group group, vec *closeness)
{
    const se2p_interaction *interaction = pairs->interaction;
    vec r2[GROUP], inverse[GROUP];
    measure_group(group.packed, images, group.first, r2);
    vec_inverse_roots(GROUP, r2, inverse);
    UNROLLED (int i = 0; i < GROUP; i++) {
        inverse[i] = vec_keep(r2[i] > pairs->coincidence2, inverse[i]);
        *closeness = vec_max(*closeness, inverse[i]);
    }
    arguments at;
    find_arguments(pairs, r2, &at);
    if (spheres && are_plain(interaction->kernel, r2)) {
        force_elements(true, pairs, &at, group, r2, inverse);
    } else if (spheres) { /* on copies, so that the originals can stay in registers */
        sphere_group copy;
        copy.values = group;
        UNROLLED (int i = 0; i < GROUP; i++) {
            copy.at.t[i] = at.t[i];
            copy.at.piece[i] = at.piece[i];
            copy.r2[i] = r2[i];
            copy.inverse[i] = inverse[i];
        }
        any_sphere_elements(pairs, &copy);
    } else if (interaction->joint_radials > 0) {
        force_elements(false, pairs, &at, group, r2, inverse);
    }
    if (interaction->joint_radials < interaction->radial_count)
        plain_elements(pairs, &at, group, r2, inverse, interaction->joint_radials,
                       interaction->radial_count);
}

SE2P_INLINE double row_elements(bool spheres, bool images, const se2p_pairs *pairs,
                                const se2p_row_work *work)
{
    value_group group = {work->packed, work->values, 0, value_vectors(work->row), pairs->cutoff2};
    vec closeness = vec_splat(0);
    for (; group.first < group.pitch; group.first += GROUP)
        group_elements(spheres, images, pairs, group, &closeness);
    return vec_greatest(closeness);
}

static __attribute__((noinline)) double elements_of_spheres(const se2p_pairs *pairs,
                                                            const se2p_row_work *work)
{
    return row_has_images(pairs, work->row) ? row_elements(true, true, pairs, work)
                                            : row_elements(true, false, pairs, work);
}

static double near_elements(const se2p_pairs *pairs, const se2p_row_work *work)
{
    if (pairs->interaction->kernel->spheres)
        return elements_of_spheres(pairs, work);
    return row_has_images(pairs, work->row) ? row_elements(false, true, pairs, work)
                                            : row_elements(false, false, pairs, work);
}

#endif
