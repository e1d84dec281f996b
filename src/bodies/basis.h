/* Point forces inside the unit sphere that stand for its modes (modes.h).
 *
 * Outside the sphere, a point force within it has exactly the flow of a certain surface density. So
 * the plain sum between such points is Galerkin's matrix for these densities, however close the
 * spheres and walls are. Each mode is replaced by the combination that is nearest to it in energy,
 * and these are made orthonormal. T is the matrix from their amplitudes to the point forces. */
#ifndef SE2P_BODIES_BASIS_H
#define SE2P_BODIES_BASIS_H

#include "bodies/icosphere.h"
#include "support/progress.h"

/* The mesh has three mirror planes, so each matrix splits into a block for each parity. A block
 * acts on the points of one octant. */
enum { SE2P_PARITIES = 8 };

typedef struct {
    size_t count;
    size_t *modes;      /* [count], in rising order */
    double *forces;     /* [count][slots]: T */
    double *correction; /* [count][count]: the identity less the punctured sum over the points */
} se2p_parity_block;

typedef struct {
    se2p_icosphere mesh;
    double depth; /* the points lie at this radius */
    int degree;
    size_t modes, slots;             /* 3 slots for each point of the octant */
    size_t (*images)[SE2P_PARITIES]; /* of those points; bit d of the index reflects the axis d */
    se2p_parity_block blocks[SE2P_PARITIES];
    double *rigid; /* [6][modes]: the amplitudes of each unit velocity and spin */
} se2p_basis;

int se2p_basis_degree(size_t point_count);

/* On failure the basis is left empty. */
se2p_status se2p_basis_create(se2p_basis *basis, size_t point_count, int threads,
                              const se2p_reporter *reporter);
void se2p_basis_release(se2p_basis *basis);
double se2p_basis_bytes(size_t point_count);

/* forces, [points][3], = scale T amplitudes. */
void se2p_basis_forces(const se2p_basis *basis, double scale, const double *amplitudes,
                       double *forces);

/* tested = T^T velocities, for a flow that is regular in the sphere. If `own` is not null, the
 * velocities include the punctured sum for the sphere's own amplitudes, which is then exchanged for
 * their true flow. */
void se2p_basis_test(const se2p_basis *basis, const double *velocities, const double *own,
                     double *tested);

#endif
