#define SE2P_LANES 1
#include "simd/loops.h"

const se2p_simd se2p_simd_scalar = SE2P_LOOP_TABLE("scalar", se2p_floats_scalar);
