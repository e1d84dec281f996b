/* The far part of a wall's image, which takes no spreading or gathering of its own.
 *
 * A source and a target whose heights add up to rc or more see the image's tail, so that tail is
 * added to all layers. Only pairs that both lie within rc of the wall need more. Those points make
 * the wall layer, where the tail is replaced by a convolution with the mirrored planes. The heights
 * multiply that convolution's errors, which is why it is kept thin. Heights have their sign, so the
 * same formulas serve a ceiling. Each function treats all walls; tails is null for a kernel that
 * has none. */
#ifndef SE2P_FAR_WALL_H
#define SE2P_FAR_WALL_H

#include "far/tails.h"

/* First: adds the wall layers' sources to their hosts, which convolve them directly. */
void se2p_wall_layers_join(const se2p_columns *columns);

/* Before the hosts are convolved: sets columns->images, to the flow of each wall layer's image less
 * its tail. */
void se2p_wall_layers_mirror(se2p_columns *columns, const se2p_tails *tails);

/* Adds the images of all sources to what enters each layer. */
void se2p_wall_reflect_tails(se2p_tails *tails, const se2p_columns *columns);

/* Last: gives the wall layers their host's flow and their image's. */
void se2p_wall_layers_finish(const se2p_columns *columns);

/* Adds a flow that leaves a wall, and refers to it, to what enters each layer. */
void se2p_send_from_wall(se2p_tails *tails, const se2p_grid *grid, const se2p_wall *wall,
                         const se2p_tail *tail);

/* The moments of all sources about a wall, whose flow travels towards it. */
void se2p_moments_at_wall(const se2p_tails *tails, const se2p_grid *grid, const se2p_wall *wall,
                          se2p_moments *moments);

#endif
