/* What reference_couple_free leaves out of k = 0: the mean flow of the panels that lie wholly
 * above or below a target's, and that of the wall's images. */
#ifndef REFERENCE_DOUBLE_MEAN_FLOW_H
#define REFERENCE_DOUBLE_MEAN_FLOW_H

#include "reference/double/spectrum.h"

void reference_add_mean_flow(const reference_spectrum *spectrum);

/* With three periods a uniform force balances the sources. So the Laplacians in Faxen's laws exceed
 * the sink dipole's flow, and the pressure's gradient, by 8 pi f / V. This adds that. */
void reference_add_mean_force(const reference_problem *problem);

#endif
