/* The part of a wall's image that the mirrored source leaves over: see interaction.h. With z the
 * target's height, it is the Papkovich-Neuber flow
 *
 *   u = z grad phi - phi e_z,   p = 2 dphi/dz,   phi = q G + m . grad G + M : grad grad G.
 *
 * The components are q, m, and for a quadrupole the symmetric M. */
#ifndef SE2P_KERNELS_WALL_POTENTIAL_H
#define SE2P_KERNELS_WALL_POTENTIAL_H

#include "kernels/pair.h"

/* [begin wall-pair] */
SE2P_INLINE void wall_potential(bool quadrupole, const vec_pair *pair, const vec *s,
                                bool derivatives, vec *flow)
{
    const vec *r = pair->r, *m = s + 1, *matrix = s + 4, z = pair->height;
    const vec g[5] = {pair->k[SE2P_G0], pair->k[SE2P_G1], pair->k[SE2P_G2], pair->k[SE2P_G3],
                      pair->k[SE2P_G4]};
    vec mr[3], first = vec_dot(m, r), second = vec_splat(0);
    if (quadrupole) {
        symmetric_times(matrix, r, mr);
        first += matrix[0] + matrix[1] + matrix[2];
        second = vec_dot(r, mr);
    }
    /* phi = c[0], and grad c[n] = c[n + 1] r + v[n]. */
    vec c[3], v[3][3], slope[3];
    UNROLLED (int n = 0; n < 3; n++) {
        c[n] = s[0] * g[n] + first * g[n + 1];
        if (quadrupole)
            c[n] += second * g[n + 2];
        UNROLLED (int i = 0; i < 3; i++) {
            v[n][i] = m[i] * g[n + 1];
            if (quadrupole)
                v[n][i] += 2 * g[n + 2] * mr[i];
        }
    }
    UNROLLED (int i = 0; i < 3; i++) {
        slope[i] = c[1] * r[i] + v[0][i];
        flow[i] += z * slope[i];
    }
    flow[2] -= c[0];
    /* [end wall-pair] */
    if (!derivatives)
        return;
    flow[SE2P_NEAR_PRESSURE] += 2 * slope[2];
    vec before_r[3], before_v[3];
    UNROLLED (int i = 0; i < 3; i++) {
        before_r[i] = z * (c[2] * r[i] + v[1][i]);
        before_v[i] = z * r[i];
    }
    add_outer(before_r, r, flow);
    add_outer(before_v, v[1], flow);
    add_isotropic(z * c[1], flow);
    if (quadrupole)
        add_symmetric(2 * z * g[2], matrix, flow);
    UNROLLED (int i = 0; i < 2; i++) {
        flow[SE2P_NEAR_GRADIENT + 3 * i + 2] += slope[i];
        flow[SE2P_NEAR_GRADIENT + 6 + i] -= slope[i];
    }
}

SE2P_INLINE void wall_dipole_pair(const vec_pair *pair, const vec *s, bool derivatives, vec *flow)
{
    wall_potential(false, pair, s, derivatives, flow);
}

SE2P_INLINE void wall_quadrupole_pair(const vec_pair *pair, const vec *s, bool derivatives,
                                      vec *flow)
{
    wall_potential(true, pair, s, derivatives, flow);
}

/* [begin wall-sphere] */
/* For spheres M is the symmetric part of e_z d, and the components are q, m and d. The target adds
 * a^2 grad p / 6 to u, and spins at e_z x grad phi. */
SE2P_INLINE void wall_sphere_pair(const vec_pair *pair, const vec *s, bool spin, vec *flow)
{
    (void)spin; /* it is offered only with that */
    const vec *r = pair->r, *m = s + 1, *d = s + 4, *k = pair->k;
    const vec g[5] = {k[SE2P_G0], k[SE2P_G1], k[SE2P_G2], k[SE2P_G3], k[SE2P_G4]};
    const vec dr = vec_dot(d, r), first = vec_dot(m, r) + d[2], second = r[2] * dr;
    vec c[3], v[2][3], slope[3];
    UNROLLED (int n = 0; n < 3; n++)
        c[n] = s[0] * g[n] + first * g[n + 1] + second * g[n + 2];
    UNROLLED (int i = 0; i < 3; i++) {
        const vec twice_mr = i == 2 ? r[2] * d[i] + dr : r[2] * d[i];
        UNROLLED (int n = 0; n < 2; n++)
            v[n][i] = m[i] * g[n + 1] + twice_mr * g[n + 2];
    }
    const vec faxen = pair->radius * pair->radius * (vec_number)(1.0 / 3),
              outward = c[2] * r[2] + v[1][2];
    UNROLLED (int i = 0; i < 3; i++) {
        slope[i] = c[1] * r[i] + v[0][i];
        const vec slope_dz = outward * r[i] + r[2] * v[1][i] + g[2] * d[i];
        flow[i] = flow[i] + pair->height * slope[i] + faxen * slope_dz;
    }
    flow[2] += faxen * (c[1] + g[2] * d[2]) - c[0];
    /* [end wall-sphere] */
    flow[SE2P_NEAR_SPIN] -= slope[1];
    flow[SE2P_NEAR_SPIN + 1] += slope[0];
}

#endif
