#include "kernels/radial.h"

#include <math.h>

/* [begin radial-functions] */
/* Smoothing r to b(s), with 2 b' = a, gives P = 2a + 2 s a', Q = -2a' and G = 3a/2 + s a'. */
se2p_radial se2p_radial_function(se2p_radial_id id, bool harmonic)
{
    static const se2p_radial functions[SE2P_FITTED_RADIALS] = {
        [SE2P_P0] = {2, 2, 0},   [SE2P_Q0] = {-1, 0, 1},  [SE2P_Q1] = {-1, 0, 2},
        [SE2P_Q2] = {-1, 0, 3},  [SE2P_G0] = {1.5, 1, 0}, [SE2P_G1] = {1.5, 1, 1},
        [SE2P_G2] = {1.5, 1, 2}, [SE2P_G3] = {1.5, 1, 3}, [SE2P_G4] = {1.5, 1, 4}};
    return harmonic ? (se2p_radial){1, 0, functions[id].order} : functions[id];
}

long double se2p_radial_value(se2p_radial function, long double s, const long double *a)
{
    const int n = function.order;
    return ldexpl((function.alpha + n * function.beta) * a[n] + function.beta * s * a[n + 1], n);
}
/* [end radial-functions] */

double se2p_radial_singularity(se2p_radial function)
{
    double factor = function.alpha - function.beta / 2;
    for (int n = 0; n < function.order; n++)
        factor *= -(2 * n + 1);
    return factor;
}
