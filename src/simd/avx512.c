#define SE2P_LANES 8
#include "simd/loops.h"

const se2p_simd se2p_simd_avx512 = SE2P_LOOP_TABLE("avx512", se2p_floats_avx512);
