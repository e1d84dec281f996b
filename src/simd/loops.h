/* All hot loops for one value of SE2P_LANES, and the table that names them. */
#ifndef SE2P_SIMD_LOOPS_H
#define SE2P_SIMD_LOOPS_H

#include "simd/element_loops.h"
#include "simd/gather_loops.h"
#include "simd/halving_loops.h"
#include "simd/product_loops.h"
#include "simd/scale_loops.h"
#include "simd/search_loops.h"
#include "simd/spread_loops.h"
#include "simd/tail_loops.h"
#include "simd/transform_loops.h"

#define DEFINE_PRODUCT(NAME, CALL, ...)                                                            \
    static void NAME(const se2p_pairs *pairs, const se2p_rows *rows, const double *components,     \
                     double *flow)                                                                 \
    {                                                                                              \
        CALL(__VA_ARGS__, pairs, rows, components, flow);                                          \
    }
#define SPECIALISE(ID, NAME, ...)                                                                  \
    DEFINE_PRODUCT(NAME##_velocity, multiply_rows, ID, SE2P_VELOCITY_ONLY)                         \
    DEFINE_PRODUCT(NAME##_derivatives, multiply_rows, ID, SE2P_WITH_DERIVATIVES)                   \
    DEFINE_PRODUCT(NAME##_spin, multiply_rows, ID, SE2P_WITH_SPIN)                                 \
    DEFINE_PRODUCT(NAME##_across, multiply_rows_across, ID)
SE2P_EACH_TERM(SPECIALISE)

#define TERM_PRODUCTS(ID, NAME, ...) {NAME##_velocity, NAME##_derivatives, NAME##_spin},
#define TERM_ACROSS(ID, NAME, ...) NAME##_across,

#define SE2P_LOOP_TABLE(NAME)                                                                      \
    {                                                                                              \
        .name = (NAME), .lanes = LANES, .halve = halve_points, .list = list_cells,                 \
        .sift = sift_leaves, .elements = near_elements,                                            \
        .product = {SE2P_EACH_TERM(TERM_PRODUCTS)},                                                \
        .product_across = {SE2P_EACH_TERM(TERM_ACROSS)}, .windows = evaluate_windows,              \
        .spread = spread_points, .gather = gather_points, .first_step = {EACH_RADIX(FIRST_STEP)},  \
        .last_step = {EACH_RADIX(LAST_STEP)}, .separate = separate_lines,                          \
        .combine = combine_lines, .twist = twist_line, .sum_decaying = sum_decaying,               \
        .add_decaying = add_decaying, .add_planes = add_planes, .scale = scale_column,             \
        .scale_image = scale_image_column,                                                         \
    }

#endif
