/* Between the points and the spectrum, with the threads side by side in z.
 *
 * Each thread takes a band of the points and planes through a ring of its own, so no plane passes
 * from one core to another and no thread waits. Neighbouring bands share the planes under one
 * window, and both transform those. Bands may part within a slab, so even a tight cluster is
 * shared. */
#ifndef SE2P_FAR_BANDS_H
#define SE2P_FAR_BANDS_H

#include "far/slabs.h"

/* As se2p_points_to_spectrum and se2p_spectrum_to_points, for a layout with bands. */
void se2p_bands_to_spectrum(const se2p_slabs *slabs, const se2p_placement *sources,
                            const double *strengths);
void se2p_spectrum_to_bands(const se2p_slabs *slabs, const se2p_placement *targets,
                            double *results);

#endif
