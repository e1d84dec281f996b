#define SE2P_LANES 4
#include "simd/loops.h"

const se2p_simd se2p_simd_avx2 = SE2P_LOOP_TABLE("avx2", se2p_floats_avx2);
