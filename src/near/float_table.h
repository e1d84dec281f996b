/* Where floats can sum an interaction's pairs, and its radial functions there. */
#ifndef SE2P_NEAR_FLOAT_TABLE_H
#define SE2P_NEAR_FLOAT_TABLE_H

#include "simd/context.h"

/* The rounding is estimated for targets within this many rc of their row's origin. */
#define SE2P_FLOAT_EXTENT 1.0

/* The context's split must be ready. */
void se2p_tabulate_floats(const se2p_context *context, const se2p_interaction *interaction,
                          se2p_float_table *table);

#endif
