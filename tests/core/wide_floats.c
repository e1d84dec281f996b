/* See wide.c. */
#define SE2P_LANES 8
#include "simd/float_loops.h"

const se2p_loops test_floats_wide = SE2P_FLOAT_LOOP_TABLE;
