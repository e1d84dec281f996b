#define SE2P_LANES 1
#include "simd/float_loops.h"

const se2p_loops se2p_floats_scalar = SE2P_FLOAT_LOOP_TABLE;
