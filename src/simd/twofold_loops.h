/* The loops that one text gives in both precisions, and the table that names them. */
#ifndef SE2P_SIMD_TWOFOLD_LOOPS_H
#define SE2P_SIMD_TWOFOLD_LOOPS_H

#include "simd/gather_loops.h"
#include "simd/product_loops.h"
#include "simd/spread_loops.h"

/* Each precision has a near_elements of its own. */
#define SE2P_LOOPS(SIFT)                                                                           \
    {                                                                                              \
        .pieces = PICKED, .most_pieces = MOST_PICKED, .sift = (SIFT), .pack = pack_row,            \
        .elements = near_elements, .product = {SE2P_EACH_TERM(TERM_PRODUCTS)},                     \
        .spread = spread_points, .gather = gather_points                                           \
    }

#endif
