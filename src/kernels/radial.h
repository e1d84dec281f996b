/* The functions of distance from which every pair formula is built.
 *
 * With s = r^2, the whole kernel has a(s) = 1/r, and its far part has the split's smoothed a(s).
 * The Stokeslet is P0 I + Q0 rr and the harmonic potential is G0. A digit counts applications of
 * (1/r) d/dr = 2 d/ds, so that grad Q0 = Q1 r, and so on. */
#ifndef SE2P_KERNELS_RADIAL_H
#define SE2P_KERNELS_RADIAL_H

#include <stdbool.h>

/* In order of their power of 1/r. */
typedef enum {
    SE2P_P0,
    SE2P_G0,
    SE2P_Q0,
    SE2P_G1,
    SE2P_Q1,
    SE2P_G2,
    SE2P_Q2,
    SE2P_G3,
    SE2P_G4,
    SE2P_FITTED_RADIALS,
    /* Between spheres, P0 and Q0 give u from f, and these the rest: see spheres.h. */
    SE2P_U_FROM_TORQUE = SE2P_FITTED_RADIALS,
    SE2P_SPIN_FROM_FORCE,
    SE2P_SPIN_P0,
    SE2P_SPIN_Q0,
    SE2P_RADIAL_COUNT
} se2p_radial_id;

/* The function (2 d/ds)^order (alpha a + beta s a'). */
typedef struct {
    double alpha, beta;
    int order;
} se2p_radial;

/* a and its derivatives, as many as G4 needs. */
enum { SE2P_SMOOTH_DERIVATIVES = 6 };

/* A harmonic kernel holds only G, which is then smoothed by the bump alone. */
se2p_radial se2p_radial_function(se2p_radial_id id, bool harmonic);

/* From a[n], the n-th derivative of a at s. */
long double se2p_radial_value(se2p_radial function, long double s, const long double *a);

/* For a = 1/r the function is this number over r^(2 order + 1). */
double se2p_radial_singularity(se2p_radial function);

#endif
