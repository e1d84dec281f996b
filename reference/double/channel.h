/* A channel's mean flow is that of the wall alone, less the shear that stops it on the ceiling.
 * With zero flux, a Poiseuille flow that cancels the net flux is added. */
#ifndef REFERENCE_DOUBLE_CHANNEL_H
#define REFERENCE_DOUBLE_CHANNEL_H

#include "reference/double/problem.h"

/* Adds the shear and the Poiseuille flow. */
void reference_add_channel_mean(const reference_problem *problem);

#endif
