/* The loops in floats, for one value of SE2P_LANES, and the table that names them. */
#ifndef SE2P_SIMD_FLOAT_LOOPS_H
#define SE2P_SIMD_FLOAT_LOOPS_H

#define SE2P_IN_FLOATS

#include "simd/float_element_loops.h"
#include "simd/sift_loops.h"
#include "simd/twofold_loops.h"

#define SE2P_FLOAT_LOOP_TABLE SE2P_LOOPS(sift_leaves)

#endif
