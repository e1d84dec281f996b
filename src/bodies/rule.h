/* How the unit sphere acts on itself: velocity = D forces, for point forces at its mesh points.
 * D is the punctured Stokeslet sum plus a correction. A sphere of radius a has D / a, so one rule
 * serves all spheres. Fields are [spheres][points][3]. */
#ifndef SE2P_BODIES_RULE_H
#define SE2P_BODIES_RULE_H

#include "bodies/icosphere.h"
#include "support/progress.h"

#include <stdbool.h>

typedef struct {
    se2p_icosphere mesh;
    size_t unknowns; /* 3 a point */
    int degree;      /* of the harmonics on which the corrected rule is exact */
    bool corrected;
    double *weights;
    double *correction;   /* corrected rule: D minus the punctured sum */
    double *inverse;      /* corrected rule: the inverse of D; punctured rule: its LU factors */
    size_t *pivots;       /* punctured rule */
    double *rigid_forces; /* [6][unknowns]: the forces of each unit velocity and spin */
    double resistance[6]; /* their total force or torque; by symmetry there is no coupling */
} se2p_rule;

/* On failure the rule is left empty. */
se2p_status se2p_rule_create(se2p_rule *rule, size_t point_count, bool corrected, int threads,
                             const se2p_reporter *reporter);
void se2p_rule_release(se2p_rule *rule);
double se2p_rule_bytes(size_t point_count);

/* forces = inverse of D times velocities, on each of count unit spheres. */
void se2p_rule_solve(const se2p_rule *rule, size_t count, const double *velocities, double *forces);

/* velocities += correction times forces, likewise. */
void se2p_rule_correct(const se2p_rule *rule, size_t count, const double *forces,
                       double *velocities);

/* The total force and torque on one unit sphere. */
void se2p_rule_load(const se2p_rule *rule, const double *forces, double load[6]);

/* The Stokeslet at x of a force at y, or zero if they coincide. */
void se2p_stokeslet_block(const double x[3], const double y[3], double block[3][3]);

#endif
