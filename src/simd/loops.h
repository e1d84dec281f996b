/* All hot loops for one value of SE2P_LANES, and the table that names them. */
#ifndef SE2P_SIMD_LOOPS_H
#define SE2P_SIMD_LOOPS_H

#include "simd/element_loops.h"
#include "simd/halving_loops.h"
#include "simd/placing_loops.h"
#include "simd/scale_loops.h"
#include "simd/search_loops.h"
#include "simd/tail_loops.h"
#include "simd/transform_loops.h"
#include "simd/twofold_loops.h"

static const se2p_loops in_doubles = SE2P_LOOPS(NULL);

/* IN_FLOATS is the table that float_loops.h gives for the same instruction set. */
#define SE2P_LOOP_TABLE(NAME, IN_FLOATS)                                                           \
    {                                                                                              \
        .name = (NAME), .lanes = LANES, .halve = halve_points, .list = list_cells,                 \
        .in = {&in_doubles, &(IN_FLOATS)}, .place = place_points, .windows = evaluate_windows,     \
        .widen = widen_rows, .narrow = narrow_rows, .first_step = {EACH_RADIX(FIRST_STEP)},        \
        .last_step = {EACH_RADIX(LAST_STEP)}, .separate = separate_lines,                          \
        .combine = combine_lines, .twist = twist_line, .sum_decaying = sum_decaying,               \
        .add_decaying = add_decaying, .add_planes = add_planes, .scale = scale_column,             \
        .scale_image = scale_image_column,                                                         \
    }

#endif
