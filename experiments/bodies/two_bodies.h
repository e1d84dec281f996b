/* Exact results for a sphere and one neighbour, and the same quantities from the solver. */
#ifndef EXPERIMENTS_BODIES_TWO_BODIES_H
#define EXPERIMENTS_BODIES_TWO_BODIES_H

#include "bodies/coaxial.h"
#include "se2p.h"

/* The force on the smaller sphere, over 6 pi mu a, when the two move along their axis at these
 * speeds: the series in bispherical coordinates of Stimson and Jeffery, Brenner and Maude. */
double exact_axial_force(se2p_pair pair, double speed, double neighbour_speed);

/* Its torque, over 8 pi mu a^3, when it alone spins about the axis: Jeffery's series. */
double exact_twisting_torque(se2p_pair pair);

/* A sphere near a wall, from the tables of Goldman, Cox and Brenner (1967), which hold O'Neill's
 * exact results. The height is cosh(alpha) radii. The loads agree to 1e-4 with the series of
 * O'Neill (1964) and of Dean and O'Neill (1963), and so do the free motions that follow from them.
 */
enum { WALL_TABLE_ROWS = 5 };
typedef struct {
    double alpha;
    double sliding_force, sliding_torque, rolling_torque; /* over 6 pi mu a U, 8 pi mu a^2 U, ... */
    double free_speed, free_spin; /* in a shear flow, over the flow's own at the centre */
} wall_table_row;
extern const wall_table_row wall_table[WALL_TABLE_ROWS];

/* Solves a resistance problem in a cell that is 1e6 radii wide, from open_unit_cell. All is in
 * units of the smaller radius, and in a frame whose z axis points from that sphere to its
 * neighbour. A pair of spheres is turned by `turn` radians against the mesh. The results are the
 * smaller sphere's: its force over 6 pi mu, torque over 8 pi mu, and stresslet over 4 pi mu. */
typedef struct {
    double load[6], stresslet[3][3];
} pair_result;
se2p_status measure_pair(se2p_spheres *spheres, se2p_pair pair, double turn, const double own[6],
                         const double neighbour[6], pair_result *result);

#endif
