#define SE2P_LANES 4
#include "simd/float_loops.h"

const se2p_loops se2p_floats_avx2 = SE2P_FLOAT_LOOP_TABLE;
