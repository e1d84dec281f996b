/* The whole image of a force in a wall, for the velocity alone. It is the commonest case, so the
 * mirrored source and its potential are here one matrix, which both directions of a pair share:
 *
 *   u = P0 f + r (Q0 r.f + r_from_z fz) + e_z (z_from_r r.f + z_from_z fz),
 *
 * where f is the mirrored force. The other direction swaps r_from_z and z_from_r. */
#ifndef SE2P_KERNELS_FORCE_IMAGE_H
#define SE2P_KERNELS_FORCE_IMAGE_H

#include "kernels/pair.h"

/* [begin force-image] */
/* Adds 2 (z grad - e_z + alpha grad d/dz) (e_z - h grad - beta grad d/dz) G to the mirrored
 * source's matrix, for the heights z and h. alpha and beta are a third of the squares of the radii.
 */
SE2P_INLINE void fold_image(bool spheres, vec_pair *pair)
{
    vec *k = pair->k;
    const vec z = pair->height, rz = pair->r[2], h = rz - z, twice_z = 2 * z;
    if (!spheres) {
        pair->z_from_r = 2 * h * k[SE2P_G1];
        pair->r_from_z = twice_z * k[SE2P_G1];
        pair->z_from_z = -2 * k[SE2P_G0];
        k[SE2P_P0] -= z * pair->z_from_r;
        k[SE2P_Q0] -= twice_z * h * k[SE2P_G2];
        return;
    }
    /* [end force-image] */
    const vec twice_alpha = pair->radius * pair->radius * (vec_number)(2.0 / 3);
    const vec beta = pair->source_radius * pair->source_radius * (vec_number)(1.0 / 3);
    const vec g[5] = {k[SE2P_G0], k[SE2P_G1], k[SE2P_G2], k[SE2P_G3], k[SE2P_G4]};
    /* The source's operator gives a[0] fz - b[0] r.f, and each next index is one more (1/r) d/dr.
     */
    vec a[3], b[3], beta_g[5];
    UNROLLED (int n = 1; n < 5; n++)
        beta_g[n] = beta * g[n];
    UNROLLED (int n = 0; n < 3; n++) {
        a[n] = g[n] - beta_g[n + 1];
        b[n] = h * g[n + 1] + rz * beta_g[n + 2];
    }
    k[SE2P_P0] = k[SE2P_P0] - twice_z * b[0] - twice_alpha * (rz * b[1] + beta_g[2]);
    k[SE2P_Q0] = k[SE2P_Q0] - twice_z * b[1] - twice_alpha * (rz * b[2] + beta_g[3]);
    pair->r_from_z = twice_z * a[1] + twice_alpha * (rz * a[2] - b[1]);
    pair->z_from_r = 2 * b[0] - twice_z * beta_g[2] - twice_alpha * (b[1] + rz * beta_g[3]);
    pair->z_from_z = twice_alpha * (a[1] - beta_g[2]) - 2 * a[0];
}

/* After fold_image. */
SE2P_INLINE void force_image_pair(const vec_pair *pair, const vec *f, bool derivatives, vec *flow)
{
    (void)derivatives; /* it is offered only without */
    const vec *k = pair->k, *r = pair->r;
    const vec projection = vec_dot(r, f), along = k[SE2P_Q0] * projection + pair->r_from_z * f[2];
    UNROLLED (int i = 0; i < 3; i++)
        flow[i] = flow[i] + k[SE2P_P0] * f[i] + along * r[i];
    flow[2] += pair->z_from_r * projection + pair->z_from_z * f[2];
}

SE2P_INLINE void sphere_image_pair(const vec_pair *pair, const vec *f, bool derivatives, vec *flow)
{
    force_image_pair(pair, f, derivatives, flow);
}

#endif
