/* Cell lists that adapt to the points. The points are ordered so that each run of `width` is a
 * compact leaf, one vector wide; eight leaves make a block, eight blocks a larger cell, and so on.
 * Nothing here depends on the cut-off, and empty space costs nothing. */
#ifndef SE2P_NEAR_CELLS_H
#define SE2P_NEAR_CELLS_H

#include "simd/simd.h"
#include "support/memory.h"
#include "support/problem.h"

enum { SE2P_MAX_LEVELS = 12 };

typedef struct {
    size_t count, width, leaves;
    se2p_buffer storage; /* of the three arrays */
    uint32_t *index;     /* of each point: its place among the given points */
    double *x;           /* [leaves][3][width]; lanes past the last point are out of reach */

    /* Level 0 has the leaves' boxes; the top level has a single se2p_boxes. Boxes are in single
     * precision, with z measured from z_origin. */
    int levels;
    size_t level_cells[SE2P_MAX_LEVELS], level_start[SE2P_MAX_LEVELS];
    se2p_boxes *boxes;
    double z_origin;
} se2p_cells;

/* Needs at least one point. Cells that are searched against each other share z_origin. */
se2p_status se2p_cells_build(se2p_cells *cells, const se2p_points *points, const se2p_simd *simd,
                             double z_origin, int threads);

/* A height near most of the points. */
double se2p_typical_height(const se2p_points *points);

void se2p_cells_release(se2p_cells *cells);

static inline const se2p_boxes *se2p_level_boxes(const se2p_cells *cells, int level)
{
    return cells->boxes + cells->level_start[level];
}

/* The row in the caller's arrays of a point in the cells' order. */
static inline size_t se2p_cell_row(const se2p_cells *cells, const se2p_points *points, size_t point)
{
    return se2p_row_of(points, cells->index[point]);
}

/* The doubles of an array [leaf][component][width]. */
static inline size_t se2p_leaf_doubles(const se2p_cells *cells, int components)
{
    return cells->leaves * cells->width * (size_t)components;
}

/* Where a point's component lies in an array [leaf][component][width]. */
static inline size_t se2p_leaf_address(const se2p_cells *cells, size_t point, int components,
                                       int component)
{
    const size_t lane = point & (cells->width - 1);
    return (point - lane) * (size_t)components + (size_t)component * cells->width + lane;
}

/* The box of one sibling, of all eight together, or of any cell, with a reach of 0. */
static inline se2p_probe se2p_sibling_box(const se2p_boxes *boxes, size_t i)
{
    return (se2p_probe){{boxes->low[0][i], boxes->low[1][i], boxes->low[2][i]},
                        {boxes->high[0][i], boxes->high[1][i], boxes->high[2][i]},
                        0};
}

se2p_probe se2p_siblings_box(const se2p_boxes *boxes);

static inline se2p_probe se2p_cell_box(const se2p_cells *cells, int level, size_t cell)
{
    return se2p_sibling_box(se2p_level_boxes(cells, level) + cell / SE2P_FAN, cell % SE2P_FAN);
}

#endif
