/* The loops at AVX-512's width in portable code, so that every machine tests that width. */
#define SE2P_LANES 8
#include "simd/loops.h"

extern const se2p_loops test_floats_wide;

const se2p_simd test_simd_wide = SE2P_LOOP_TABLE("wide", test_floats_wide);
