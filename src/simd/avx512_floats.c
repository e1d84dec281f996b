#define SE2P_LANES 8
#include "simd/float_loops.h"

const se2p_loops se2p_floats_avx512 = SE2P_FLOAT_LOOP_TABLE;
