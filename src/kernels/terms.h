/* The terms of the near sum. Each is one pair formula, in the header named after it. */
#ifndef SE2P_KERNELS_TERMS_H
#define SE2P_KERNELS_TERMS_H

#include "kernels/radial.h"

/* What the near sum accumulates at a target: u alone; u, p and the gradient by rows; or u and a
 * sphere's angular velocity. */
typedef enum {
    SE2P_VELOCITY_ONLY,
    SE2P_WITH_DERIVATIVES,
    SE2P_WITH_SPIN,
    SE2P_NEAR_FLOWS
} se2p_near_flow;
enum { SE2P_NEAR_PRESSURE = 3, SE2P_NEAR_GRADIENT = 4, SE2P_MAX_NEAR_WIDTH = 13 };
enum { SE2P_NEAR_SPIN = 3, SE2P_SPIN_WIDTH = 6 };

static inline int se2p_near_width(se2p_near_flow flow)
{
    return flow == SE2P_WITH_DERIVATIVES ? SE2P_MAX_NEAR_WIDTH
           : flow == SE2P_WITH_SPIN      ? SE2P_SPIN_WIDTH
                                         : 3;
}

/* Sets of radial functions. */
#define SE2P_BIT(RADIAL) (1U << SE2P_##RADIAL)
enum {
    SE2P_FORCE_BITS = SE2P_BIT(P0) | SE2P_BIT(Q0),
    SE2P_STRESS_BITS = SE2P_BIT(Q0) | SE2P_BIT(Q1),
    SE2P_SPHERE_BITS = SE2P_FORCE_BITS | SE2P_BIT(U_FROM_TORQUE) | SE2P_BIT(SPIN_FROM_FORCE) |
                       SE2P_BIT(SPIN_P0) | SE2P_BIT(SPIN_Q0),
    SE2P_UP_TO_G2 = SE2P_BIT(G0) | SE2P_BIT(G1) | SE2P_BIT(G2),
    SE2P_UP_TO_G3 = SE2P_UP_TO_G2 | SE2P_BIT(G3),
    SE2P_UP_TO_G4 = SE2P_UP_TO_G3 | SE2P_BIT(G4)
};

/* X(ID, name, components per source, the radial functions for each se2p_near_flow). A term that
 * has none for a flow does not offer it. */
#define SE2P_EACH_TERM(X)                                                                          \
    X(SE2P_FORCE_TERM, stokeslet, 3, SE2P_FORCE_BITS, SE2P_FORCE_BITS | SE2P_BIT(Q1), 0)           \
    X(SE2P_TORQUE_TERM, rotlet, 3, SE2P_BIT(G1), SE2P_BIT(G1) | SE2P_BIT(G2), 0)                   \
    X(SE2P_STRESS_TERM, stresslet, 6, SE2P_STRESS_BITS, SE2P_STRESS_BITS | SE2P_BIT(Q2), 0)        \
    X(SE2P_SPINNING_TERM, spinning_sphere, 6, 0, 0, SE2P_SPHERE_BITS)                              \
    X(SE2P_DIPOLE_TERM, wall_dipole, 4, SE2P_UP_TO_G2, SE2P_UP_TO_G3, 0)                           \
    X(SE2P_QUADRUPOLE_TERM, wall_quadrupole, 10, SE2P_UP_TO_G3, SE2P_UP_TO_G4, 0)                  \
    X(SE2P_WALL_SPHERE_TERM, wall_sphere, 7, 0, 0, SE2P_UP_TO_G4)                                  \
    X(SE2P_FORCE_IMAGE_TERM, force_image, 3, SE2P_FORCE_BITS | SE2P_UP_TO_G2, 0, 0)                \
    X(SE2P_SPHERE_IMAGE_TERM, sphere_image, 3, SE2P_FORCE_BITS | SE2P_UP_TO_G4, 0, 0)

#define SE2P_TERM_ID(ID, ...) ID,
typedef enum { SE2P_EACH_TERM(SE2P_TERM_ID) SE2P_TERM_COUNT } se2p_term;

enum { SE2P_MAX_COMPONENTS = 10 };

#define SE2P_TERM_COMPONENTS(ID, NAME, COMPONENTS, ...) (COMPONENTS),
static inline int se2p_term_components(se2p_term term)
{
    static const int components[] = {SE2P_EACH_TERM(SE2P_TERM_COMPONENTS)};
    return components[term];
}

/* A bit for each radial function that the term reads. */
#define SE2P_TERM_RADIAL(ID, NAME, COMPONENTS, ...) {__VA_ARGS__},
static inline unsigned se2p_term_radial(se2p_term term, se2p_near_flow flow)
{
    static const unsigned radial[][SE2P_NEAR_FLOWS] = {SE2P_EACH_TERM(SE2P_TERM_RADIAL)};
    return radial[term][flow];
}

#endif
