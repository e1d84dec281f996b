/* The flow that there would be without the spheres. It depends on z alone. */
#ifndef SE2P_BODIES_BACKGROUND_H
#define SE2P_BODIES_BACKGROUND_H

#include "bodies/layout.h"

/* Each kind of flow that the caller can name is a vector times a function of the height h above the
 * wall, or of z: 1, h, and 4 h (H - h) / H^2 in a channel of the height H. */
enum { SE2P_UNIFORM_FLOW, SE2P_SHEAR_FLOW, SE2P_POISEUILLE_FLOW, SE2P_BACKGROUND_TERMS };

typedef struct {
    double terms[SE2P_BACKGROUND_TERMS][3];
} se2p_background;

se2p_status se2p_background_set(se2p_background *background, const char *kind,
                                const double value[3]);

/* Refuses a flow that would slip on a wall, or that needs a channel and has none. */
se2p_status se2p_background_check(const se2p_background *background, const se2p_layout *layout);

/* The velocity at the height z, and the radius times half the vorticity. */
void se2p_background_motion(const se2p_background *background, const se2p_layout *layout, double z,
                            double radius, double motion[6]);

/* The flow at centre + radius arm, less the rigid motion that it has at the centre. */
void se2p_background_strain(const se2p_background *background, const se2p_layout *layout,
                            const se2p_sphere *sphere, const double arm[3], double u[3]);

#endif
