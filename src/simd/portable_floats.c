#define SE2P_LANES 2
#include "simd/float_loops.h"

const se2p_loops se2p_floats_portable = SE2P_FLOAT_LOOP_TABLE;
