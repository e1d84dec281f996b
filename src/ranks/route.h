/* The way of some points from the ranks that were given them to the ranks that sum them. Strengths
 * go along it, and results come back. */
#ifndef SE2P_RANKS_ROUTE_H
#define SE2P_RANKS_ROUTE_H

#include "support/problem.h"

/* One point on its way. */
typedef struct {
    uint32_t point, rank;
    uint32_t part; /* that it will be in */
} se2p_traveller;

typedef struct {
    size_t sent, received;
    se2p_buffer rows;   /* the caller's row of each point that is sent, in the order of the ranks */
    se2p_buffer counts; /* sent to each rank, and then received from each */
} se2p_route;

/* What has arrived: positions, the part of each, and radii if they vary. */
typedef struct {
    se2p_buffer x, parts, radii;
} se2p_arrivals;

/* Collective. `radii` is by the caller's row, or null; has_parts and that must be alike on all
 * ranks. */
se2p_status se2p_route_build(se2p_route *route, se2p_ranks *ranks, const se2p_points *points,
                             const double *radii, const se2p_traveller *travellers, size_t count,
                             bool has_parts, se2p_arrivals *arrivals);

void se2p_arrivals_release(se2p_arrivals *arrivals);

/* Collective, for rows of that width. `packed` has room for those that are sent. */
void se2p_route_send(const se2p_route *route, se2p_ranks *ranks, size_t width, const double *given,
                     double *packed, double *received);
void se2p_route_add_back(const se2p_route *route, se2p_ranks *ranks, size_t width,
                         const double *received, double *packed, double *given);

void se2p_route_release(se2p_route *route);

#endif
