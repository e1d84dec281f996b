/* The free direction without padding.
 *
 * A layer can be convolved as if z were periodic, with a gap of only rc: what its false images add
 * depends on two moments of the layer (see exponentials.h), and is subtracted. The same two moments
 * carry the flow from one layer to the next, however far. */
#ifndef SE2P_FAR_TAILS_H
#define SE2P_FAR_TAILS_H

#include "far/exponentials.h"

/* What enters a layer through its faces. */
typedef struct {
    se2p_tail up, down;
} se2p_entering;

typedef struct {
    bool active;  /* false if the tails are below the tolerance; the rest is then not set */
    double reach; /* the distance at which the lowest column's have fallen below it */
    size_t depth; /* planes from a face that matter */
    se2p_decay decay;
    se2p_entering *entering;       /* for each layer */
    se2p_moments downward, upward; /* of all sources, about the lowest and the highest plane */
} se2p_tails;

/* Takes room for se2p_tails.entering. */
se2p_entering *se2p_tails_lay_out(const se2p_grid *grid, se2p_arena *arena);

/* Before the convolution: what reaches each layer from the others, less its own false images. */
void se2p_tails_collect(se2p_tails *tails, const se2p_columns *columns);

/* After it: adds that to the planes of the layer with that index. */
void se2p_tails_add(const se2p_tails *tails, const se2p_columns *columns, size_t index);

#endif
