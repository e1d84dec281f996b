/* The distances of a row's pairs, and the near part's radial functions at them. */
#ifndef SE2P_SIMD_ELEMENT_LOOPS_H
#define SE2P_SIMD_ELEMENT_LOOPS_H

#include "kernels/spheres.h"
#include "simd/separation.h"

/* Gives the end of the squared distances that it has stored. */
SE2P_INLINE double *measure_row(bool images, const se2p_pairs *pairs, const se2p_row *row,
                                const uint32_t *leaves, uint8_t *restrict live, double *distances)
{
    const row_target target = place_target(pairs, row, images);
    const double *sources = pairs->sources;
    const vec cutoff2 = vec_splat(pairs->cutoff2);
    const int length = row->length;
    for (int entry = 0; entry < length; entry++) {
        vec r[3];
        separation(&target, images, sources + (size_t)leaves[entry] * 3 * LANES, r);
        const vec r2 = vec_dot(r, r);
        const unsigned bits = vec_at_most(r2, cutoff2);
        live[entry] = (uint8_t)bits;
        if (PACKED)
            vec_pack(distances, bits, r2);
        else
            vec_store(distances, r2);
        distances += PACKED ? __builtin_popcount(bits) : LANES;
    }
    return distances;
}

/* The radii of the target and the source for each distance of a run, where they are not all equal.
 */
typedef struct {
    vec target[SE2P_RUN_ENTRIES + SE2P_LONGEST_ROW + 1],
        source[SE2P_RUN_ENTRIES + SE2P_LONGEST_ROW + 1];
} pair_radii;

static void list_radii(const se2p_pairs *pairs, const se2p_rows *rows, pair_radii *radii)
{
    double *target = (double *)radii->target, *source = (double *)radii->source;
    size_t entry = 0, count = 0;
    for (const se2p_row *row = rows->rows; row < rows->rows + rows->count; row++) {
        const vec own = vec_splat(pairs->target_radii[row->target]);
        for (const size_t end = entry + (size_t)row->length; entry < end; entry++) {
            const vec others = vec_load(pairs->source_radii + (size_t)rows->leaves[entry] * LANES);
            memcpy(target + count, &own, sizeof own);
            if (PACKED)
                vec_pack(source + count, rows->live[entry], others);
            else
                vec_store(source + count, others);
            count += PACKED ? (size_t)__builtin_popcount(rows->live[entry]) : LANES;
        }
    }
    for (; count % LANES != 0; count++)
        target[count] = source[count] = 0;
}

/* This many vectors at once hide the latency of Horner's rule. */
enum { GROUP = 8 };

/* Whether the far parts are taken in pieces. Only pairs within the cut-off have one. */
enum { PIECEWISE = PACKED && (int)LANES == (int)SE2P_PIECES };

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
        return vec_pick(function->pieces.c[power], piece);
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

/* Some vectors of distances, whose radial functions go to values[function * pitch + i]. */
typedef struct {
    vec *values;
    size_t count, pitch;
    const vec *target_radii, *source_radii; /* null unless they vary */
} distance_group;

SE2P_INLINE void store_element(const se2p_pairs *pairs, distance_group group, int place, size_t i,
                               vec r2, vec near)
{
    if (!PACKED)
        near = vec_keep(r2 <= pairs->cutoff2, near);
    group.values[place * group.pitch + i] = near;
}

SE2P_INLINE void sphere_elements(bool rotation, bool vary, const se2p_pairs *pairs,
                                 const arguments *at, distance_group group, const vec *r2,
                                 const vec *inverse)
{
    static const se2p_radial_id with_radii[] = {
        SE2P_P0, SE2P_Q0, SE2P_U_FROM_TORQUE, SE2P_SPIN_FROM_FORCE, SE2P_SPIN_P0, SE2P_SPIN_Q0};
    const se2p_near_function *near = pairs->split->near;
    const se2p_kernel *kernel = pairs->interaction->kernel;
    const vec common_a = vec_splat(kernel->target_radii.largest);
    const vec common_b = vec_splat(kernel->source_radii.largest);
    const int functions = rotation ? 6 : 2;
    vec p0[GROUP], q0[GROUP], g1[GROUP], g2[GROUP];
    far_values(&near[SE2P_P0], at, p0);
    far_values(&near[SE2P_Q0], at, q0);
    if (rotation || vary) {
        far_values(&near[SE2P_G1], at, g1);
        far_values(&near[SE2P_G2], at, g2);
    }
    for (size_t i = 0; i < group.count; i++) {
        const vec a = vary ? group.target_radii[i] : common_a;
        const vec b = vary ? group.source_radii[i] : common_b;
        vec whole[SE2P_RADIAL_COUNT], far[SE2P_RADIAL_COUNT];
        sphere_functions(rotation, a, b, r2[i], inverse[i], whole);
        far[SE2P_P0] = p0[i];
        far[SE2P_Q0] = q0[i];
        if (vary)
            add_faxen_terms(a, b, g1[i], g2[i], far);
        if (rotation)
            set_rotation_terms(r2[i], g1[i], g2[i], far);
        UNROLLED (int m = 0; m < functions; m++)
            store_element(pairs, group, m, i, r2[i], whole[with_radii[m]] - far[with_radii[m]]);
    }
}

static __attribute__((noinline)) void any_sphere_elements(const se2p_pairs *pairs,
                                                          const arguments *at,
                                                          const distance_group *group,
                                                          const vec *r2, const vec *inverse)
{
    const bool rotation = pairs->interaction->kernel->near_flow == SE2P_WITH_SPIN;
    if (!rotation && !group->source_radii)
        sphere_elements(false, false, pairs, at, *group, r2, inverse);
    else if (!rotation)
        sphere_elements(false, true, pairs, at, *group, r2, inverse);
    else
        sphere_elements(true, group->source_radii != NULL, pairs, at, *group, r2, inverse);
}

/* [begin near-elements] */
/* The kernel less its far part. At r = 0 a point's kernel is dropped, and the self term remains. */
SE2P_INLINE void group_elements(bool spheres, const se2p_pairs *pairs, distance_group group,
                                vec *closeness)
{
    const se2p_interaction *interaction = pairs->interaction;
    vec r2[GROUP], inverse[GROUP], power[GROUP], far[GROUP];
    UNROLLED (size_t i = 0; i < GROUP; i++)
        r2[i] = group.values[i < group.count ? i : 0];
    vec_inverse_roots(GROUP, r2, inverse);
    UNROLLED (int i = 0; i < GROUP; i++) {
        power[i] = inverse[i] = vec_keep(r2[i] > pairs->coincidence2, inverse[i]);
        *closeness = vec_max(*closeness, inverse[i]);
    }
    arguments at;
    find_arguments(pairs, r2, &at);
    if (spheres)
        any_sphere_elements(pairs, &at, &group, r2, inverse);
    for (int m = interaction->sphere_radials, order = 0; m < interaction->radial_count; m++) {
        const se2p_near_function *function = &pairs->split->near[interaction->radial[m]];
        const double singular = function->singular;
        far_values(function, &at, far);
        for (; order < function->order; order++)
            UNROLLED (int i = 0; i < GROUP; i++)
                power[i] *= inverse[i] * inverse[i];
        UNROLLED (size_t i = 0; i < GROUP; i++)
            if (i < group.count)
                store_element(pairs, group, m, i, r2[i], singular * power[i] - far[i]);
    }
}
/* [end near-elements] */

static __attribute__((noinline)) void
elements_of_spheres(const se2p_pairs *pairs, const se2p_rows *rows, size_t vectors, vec *closeness)
{
    const bool vary = se2p_radii_vary(pairs->interaction->kernel);
    pair_radii radii;
    if (vary)
        list_radii(pairs, rows, &radii);
    for (size_t i = 0; i < vectors; i += GROUP)
        group_elements(true, pairs,
                       (distance_group){(vec *)rows->values + i, se2p_smaller(GROUP, vectors - i),
                                        rows->entries, vary ? radii.target + i : NULL,
                                        vary ? radii.source + i : NULL},
                       closeness);
}

static __attribute__((noinline)) void
elements_of_points(const se2p_pairs *shared, const se2p_rows *rows, size_t vectors, vec *closeness)
{
    const se2p_pairs pairs = *shared;
    const size_t pitch = rows->entries;
    vec *next = (vec *)rows->values, largest = *closeness;
    for (; vectors >= GROUP; vectors -= GROUP, next += GROUP)
        group_elements(false, &pairs, (distance_group){next, GROUP, pitch, NULL, NULL}, &largest);
    if (vectors > 0)
        group_elements(false, &pairs, (distance_group){next, vectors, pitch, NULL, NULL}, &largest);
    *closeness = largest;
}

static double near_elements(const se2p_pairs *shared, const se2p_rows *given)
{
    const se2p_pairs pairs = *shared;
    const se2p_rows rows = *given;
    double *end = rows.values;
    size_t entry = 0;
    for (const se2p_row *row = rows.rows; row < rows.rows + rows.count;
         entry += (size_t)row++->length) {
        if (row_has_images(&pairs, row))
            end = measure_row(true, &pairs, row, rows.leaves + entry, rows.live + entry, end);
        else
            end = measure_row(false, &pairs, row, rows.leaves + entry, rows.live + entry, end);
    }
    while ((end - rows.values) % LANES != 0)
        *end++ = pairs.cutoff2;
    vec closeness = vec_splat(0);
    (pairs.interaction->kernel->spheres ? elements_of_spheres : elements_of_points)(
        shared, given, (size_t)(end - rows.values) / LANES, &closeness);
    double largest = 0;
    UNROLLED (int i = 0; i < LANES; i++)
        largest = closeness[i] > largest ? closeness[i] : largest;
    return largest;
}

#endif
