/* The radial functions of spheres.h, for a target of radius a and a source of radius b, which may
 * overlap (Zuk, Wajnryb, Mizerski and Szymczak, J. Fluid Mech. 741, R5, 2014). */
#ifndef SE2P_KERNELS_SPHERE_FUNCTIONS_H
#define SE2P_KERNELS_SPHERE_FUNCTIONS_H

#include "kernels/radial.h"
#include "support/vector.h"

/* [begin sphere-functions] */
/* Faxen's operators add -(a^2 + b^2) / 3 times grad grad G. */
SE2P_INLINE void add_faxen_terms(vec a, vec b, vec g1, vec g2, vec *k)
{
    const vec factor = (a * a + b * b) * (1.0 / 3);
    k[SE2P_P0] -= factor * g1;
    k[SE2P_Q0] -= factor * g2;
}

/* They leave the rotlet and the curl as they are. */
SE2P_INLINE void set_rotation_terms(vec r2, vec g1, vec g2, vec *k)
{
    k[SE2P_U_FROM_TORQUE] = k[SE2P_SPIN_FROM_FORCE] = g1;
    k[SE2P_SPIN_Q0] = 0.5 * g2;
    k[SE2P_SPIN_P0] = -g1 - r2 * k[SE2P_SPIN_Q0];
}
/* [end sphere-functions] */

/* Two spheres that overlap: the smaller one lies `inside` the other, or dips into it by `depth`. */
typedef struct {
    vec r, inverse, depth;
    vec_bits inside;
} overlap;

/* SPIN_FROM_FORCE for a target of radius a. per_a and per_b need not be finite inside. */
SE2P_INLINE vec overlap_coupling(const overlap *pair, vec a, vec b, vec per_large, vec per_small)
{
    const vec per_a = vec_select(a > b, per_large, per_small),
              per_b = vec_select(a > b, per_small, per_large);
    const vec reach = (a - b + pair->r) * pair->inverse, per_a3 = per_a * per_a * per_a;
    const vec partly = reach * reach * (4 * a * b + pair->depth * (3 * (pair->r - a) + b)) * per_b *
                       pair->inverse * (1.0 / 16);
    /* Between centres that coincide, r is only rounding, which 1 / a^3 would magnify. */
    const vec wholly = vec_keep((a > b) & (pair->inverse > 0), -per_a3);
    return vec_select(pair->inside, wholly, -per_a3 * partly);
}

/* [begin overlap] */
/* The published forms cancel if one sphere is much the smaller. Here each block is given by its
 * trace and its part along r, which are products and sums of positive terms. */
static __attribute__((noinline, unused)) void replace_overlapping(bool rotation, const vec *radii,
                                                                  const vec *distance, vec *k)
{
    const vec a = radii[0], b = radii[1], small = vec_min(a, b), large = vec_max(a, b);
    const vec r2 = distance[0], inverse = distance[1], r = r2 * inverse, d = large - small;
    const vec_bits overlaps = r2 < (a + b) * (a + b), inside = r <= d;
    const vec outside = vec_keep(~inside, r - d), depth = 2 * small - outside;
    const vec per_large = 1 / large, per_small = vec_keep(~inside, 1 / small);
    const vec share = outside * per_small, outer = (r + d) * inverse * (r + d) * inverse * inverse;

    const vec along = outside * share * outer * per_large * (1.0 / 8);
    const vec trace = (4 - outside * share * inverse) * per_large;
    k[SE2P_P0] = vec_select(overlaps, (trace - along) * (1.0 / 3), k[SE2P_P0]);
    k[SE2P_Q0] = vec_select(overlaps, along * inverse * inverse, k[SE2P_Q0]);
    /* [end overlap] */
    if (!rotation)
        return;

    /* This trace is 3 / large^3 times the share of the smaller sphere that lies in the larger. */
    const vec per_large3 = per_large * per_large * per_large, sunk = depth * per_small;
    const vec lens = sunk * sunk * (outside * (r + d + 2 * (a + b)) + 4 * d * small) * inverse *
                     per_small * (1.0 / 16);
    const vec spin_along = share * share * outer * (depth * (a + b + r) + 2 * a * b) * per_small *
                           per_large3 * (3.0 / 64);
    const vec spin = vec_select(inside, vec_splat(1), lens) * per_large3 - spin_along * (1.0 / 3);
    k[SE2P_SPIN_P0] = vec_select(overlaps, spin, k[SE2P_SPIN_P0]);
    k[SE2P_SPIN_Q0] = vec_select(overlaps, spin_along * inverse * inverse, k[SE2P_SPIN_Q0]);

    const overlap pair = {r, inverse, depth, inside};
    k[SE2P_SPIN_FROM_FORCE] = vec_select(
        overlaps, overlap_coupling(&pair, a, b, per_large, per_small), k[SE2P_SPIN_FROM_FORCE]);
    k[SE2P_U_FROM_TORQUE] = vec_select(
        overlaps, overlap_coupling(&pair, b, a, per_large, per_small), k[SE2P_U_FROM_TORQUE]);
}

/* The whole kernel. `inverse` is 1/r, or 0 if the centres coincide. */
SE2P_INLINE void sphere_functions(bool rotation, vec a, vec b, vec r2, vec inverse, vec *k)
{
    const vec inverse3 = inverse * inverse * inverse, g2 = 3 * inverse3 * inverse * inverse;
    k[SE2P_P0] = inverse;
    k[SE2P_Q0] = inverse3;
    add_faxen_terms(a, b, -inverse3, g2, k);
    if (rotation)
        set_rotation_terms(r2, -inverse3, g2, k);
    if (vec_at_most(r2, (a + b) * (a + b)))
        replace_overlapping(rotation, (vec[]){a, b}, (vec[]){r2, inverse}, k);
}

#endif
