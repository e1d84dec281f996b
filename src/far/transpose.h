/* The exchange between a plane's two transforms, when several ranks share the grid.
 *
 * Each rank spreads onto its own strip of lines and transforms them in x. It then sends each row of
 * modes to the rank that owns it, which adds the strips up, transforms in y and has whole columns.
 */
#ifndef SE2P_FAR_TRANSPOSE_H
#define SE2P_FAR_TRANSPOSE_H

#include "far/planes.h"

/* Room for some planes: this rank's strip as [rank][plane][line][row of that rank], and its rows as
 * [rank][plane][line of that rank's strip][row]. */
typedef struct {
    se2p_complex *strip, *rows;
    size_t planes; /* the most in one shipment, alike on all ranks */
} se2p_transpose;

/* Takes no room for one rank. */
se2p_transpose se2p_transpose_lay_out(const se2p_grid *grid, se2p_arena *arena);

/* One of `planes` planes that travel together; there may be up to the layout's round_planes. */
typedef struct {
    size_t place, planes;
    int fields;
} se2p_shipment;

/* Between the half plane in a thread's scratch space, and that room. */
void se2p_move_strip(const se2p_grid *grid, const se2p_transpose *room, se2p_shipment shipment,
                     bool forward, se2p_arena scratch);
void se2p_move_rows(const se2p_grid *grid, const se2p_transpose *room, se2p_shipment shipment,
                    bool forward, se2p_arena scratch);

/* Collective, from one thread. */
void se2p_transpose_planes(const se2p_grid *grid, const se2p_transpose *room,
                           se2p_shipment shipment, bool forward);

#endif
