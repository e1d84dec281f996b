/* The mobility of Rotne, Prager and Yamakawa:
 *
 *   u = P0 f + Q0 r (r.f) + U_FROM_TORQUE r x t,
 *   w = SPIN_P0 t + SPIN_Q0 r (r.t) + SPIN_FROM_FORCE r x f.
 *
 * The radii are in these functions, so without rotation the pair formula is the Stokeslet's. */
#ifndef SE2P_KERNELS_SPHERES_H
#define SE2P_KERNELS_SPHERES_H

#include "kernels/stokeslet.h"

/* The components are the force and the torque. */
SE2P_INLINE void spinning_sphere_pair(const vec_pair *pair, const vec *s, bool spin, vec *flow)
{
    (void)spin; /* it is offered only with that */
    const vec *k = pair->k, *r = pair->r, *f = s, *t = s + 3;
    stokeslet_pair(pair, f, false, flow);
    const vec along = k[SE2P_SPIN_Q0] * vec_dot(r, t);
    UNROLLED (int i = 0; i < 3; i++) {
        const int next = (i + 1) % 3, last = (i + 2) % 3;
        vec *w = &flow[SE2P_NEAR_SPIN + i];
        flow[i] += k[SE2P_U_FROM_TORQUE] * (r[next] * t[last] - r[last] * t[next]);
        *w = *w + k[SE2P_SPIN_P0] * t[i] + along * r[i] +
             k[SE2P_SPIN_FROM_FORCE] * (r[next] * f[last] - r[last] * f[next]);
    }
}

#endif
