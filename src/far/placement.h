/* Points placed on the grid, and sorted so that neighbours in the list share grid nodes. */
#ifndef SE2P_FAR_PLACEMENT_H
#define SE2P_FAR_PLACEMENT_H

#include "far/grid.h"

typedef struct {
    size_t count, slabs, chunks, rows;
    uint32_t slab_planes;
    bool slopes;           /* of the windows are needed */
    size_t window_doubles; /* per point */
    se2p_buffer points;    /* se2p_placed */
    se2p_buffer starts;    /* uint32_t per [slab][chunk][row][plane], and the total */
    se2p_buffer windows;   /* empty unless stored */
} se2p_placement;

/* Also marks the planes that these points' windows touch with `holds`. */
se2p_status se2p_placement_build(se2p_placement *placement, se2p_grid *grid,
                                 const se2p_points *points, int holds);

/* Once all ranks have placed all points: joins their marks, and marks the layers. */
void se2p_mark_layers(se2p_grid *grid);

void se2p_placement_release(se2p_placement *placement);

/* The first point of a bin. Any index may be one past its last. */
static inline size_t se2p_bin_start(const se2p_placement *placement, size_t slab, size_t chunk,
                                    size_t row)
{
    const size_t bin = (slab * placement->chunks + chunk) * placement->rows + row;
    return ((const uint32_t *)placement->starts.data)[bin * placement->slab_planes];
}

#endif
