/* The discrete equation for spheres with narrow gaps: Galerkin's method in the modes of basis.h,
 * with the contacts' corrections.
 *
 * The unknowns are the amplitudes v, [spheres][modes], and in a mobility problem after them the
 * motions m, [spheres][6]. With K for the amplitudes of the rigid motions, the equations are
 *
 *   v + (the flow of all other spheres, images and walls) - K B m = - (the background's strain),
 *   B^T K^T v + Q^T L Q m = the loads.
 *
 * Motions are relative to the background flow, and all is in the unit sphere's terms of system.h,
 * whose plan, points and strengths are used. */
#ifndef SE2P_BODIES_CLOSE_H
#define SE2P_BODIES_CLOSE_H

#include "bodies/coarse.h"
#include "bodies/network.h"

/* The highest modes magnify the error of the sums some thousandfold. So the sums need the first of
 * these tolerances to leave the matrix definite, and rounding stops the residual near the second.
 */
#define SE2P_LOOSEST_CLOSE_SUM 3e-6
#define SE2P_LEAST_CLOSE_RESIDUAL 1e-9

typedef struct {
    se2p_system *system;
    se2p_coarse *coarse; /* null, or the coarse correction for the present solve */
    se2p_basis basis;
    se2p_contacts contacts;
    se2p_gap_modes gap_modes;
    se2p_network network;
    se2p_buffer velocities; /* at the points */
    se2p_buffer amplitudes; /* work space, like v */
    se2p_buffer rigid;      /* work space, like m */
} se2p_close;

/* Whether the surface rule would be too coarse for some gap. */
bool se2p_has_narrow_gap(const se2p_layout *layout, size_t point_count);

/* The memory that se2p_close_place needs. */
double se2p_close_bytes(const se2p_layout *layout, size_t point_count);

/* Lays out the system's points, and keeps the basis if it is still the right one. Start from {0}.
 */
se2p_status se2p_close_place(se2p_close *close, se2p_system *system, const se2p_layout *layout,
                             size_t point_count);
void se2p_close_release(se2p_close *close);

/* The number of unknowns, and of those among them that are amplitudes. */
size_t se2p_close_size(const se2p_close *close);
size_t se2p_close_amplitude_count(const se2p_close *close);

/* The right side for the given motions or loads. */
void se2p_close_right_side(se2p_close *close, const se2p_layout *layout,
                           const se2p_background *background, const double *given,
                           double *right_side);

/* The operator and its preconditioner, as se2p_linear_map of an se2p_close. */
se2p_status se2p_close_apply(void *context, const double *in, double *out);
se2p_status se2p_close_precondition(void *context, const double *in, double *out);

/* For a mobility problem: the solution if the spheres felt only their contacts. */
void se2p_close_guess(se2p_close *close, const double *right_side, double *guess);

/* Sets the system's strengths, and finds the loads or the motions. */
void se2p_close_finish(se2p_close *close, const double *solution, const double *given,
                       double *found);

#endif
