/* Flows that no source drives, but that a convention on the mean flow asks for. Each function does
 * nothing where its convention does not apply. */
#ifndef SE2P_FAR_MEAN_SHIFT_H
#define SE2P_FAR_MEAN_SHIFT_H

#include "simd/context.h"
#include "support/call.h"

/* With three periods, a mean pressure gradient carries the net force F. The periodic pressure
 * leaves it out, so Faxen's lap u is grad p + 8 pi F / V. */
void se2p_add_sphere_mean(const se2p_context *context, const se2p_call *call, size_t array);

/* The Poiseuille flow that leaves no net flux along a channel. */
void se2p_cancel_net_flux(const se2p_context *context, const se2p_call *call, size_t array);

#endif
