/* What a channel adds to the sums of a source and of its images in both walls. */
#ifndef REFERENCE_MULTI_CHANNEL_H
#define REFERENCE_MULTI_CHANNEL_H

#include "reference/multi/pair.h"

/* The modes k != 0 of all further reflections. */
void reference_pair_remainder(const reference_pair *pair);

/* The shear that stops the wall's mean flow on the ceiling, and with zero flux a Poiseuille flow.
 */
void reference_pair_channel_mean(const reference_pair *pair);

/* The remainder's terms have fallen by exp(-decay) once k times their path exceeds this. The path
 * is 2 H less the distance in z from the source to the target. */
double reference_remainder_reach(double decay);

#endif
