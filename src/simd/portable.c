#define SE2P_LANES 2
#include "simd/loops.h"

const se2p_simd se2p_simd_portable = SE2P_LOOP_TABLE("portable", se2p_floats_portable);
