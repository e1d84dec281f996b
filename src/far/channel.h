/* What a channel adds to the flow of its sources and of their image in each wall.
 *
 * Each image slips on the other wall, and the remainder cancels that. It comes from at least the
 * channel's height H away, and rc <= H, so in each column it is one more tail from each wall. */
#ifndef SE2P_FAR_CHANNEL_H
#define SE2P_FAR_CHANNEL_H

#include "far/tails.h"

/* A flow that leaves a wall: i times its velocity along k, and its velocities across k and in z,
 * there. The parts of complex numbers are [0] and [1]. */
typedef struct {
    long double along[2], across[2], normal[2];
} se2p_wall_flow;

/* For the columns with k H < 1. There the two tails are up to (k H)^-3 times their sum, so they are
 * found and added in long double. */
typedef struct {
    bool narrow[SE2P_COLUMN_BATCH];
    se2p_wall_flow flow[SE2P_COLUMN_BATCH][SE2P_MAX_WALLS];
} se2p_remainder;

/* Before the convolution. For all other columns it adds to what enters each layer. */
void se2p_remainder_collect(se2p_remainder *remainder, se2p_tails *tails,
                            const se2p_columns *columns);

/* After it. */
void se2p_remainder_add(const se2p_remainder *remainder, const se2p_tails *tails,
                        const se2p_columns *columns);

#endif
