#include "ranks/route.h"

#include "support/error.h"

#include <string.h>

/* Points are numbered in 32 bits, and a rank has up to two routes for each side. */
static const size_t MOST_RECEIVED = 1000000000;

static size_t *sent_counts(const se2p_route *route)
{
    return route->counts.data;
}

static size_t *received_counts(const se2p_route *route, const se2p_ranks *ranks)
{
    return sent_counts(route) + se2p_rank_count(ranks);
}

static void send_items(const se2p_route *route, se2p_ranks *ranks, se2p_traffic_kind kind,
                       const void *packed, void *received, size_t item_bytes)
{
    se2p_exchange(ranks, kind, packed, sent_counts(route), received, received_counts(route, ranks),
                  item_bytes);
}

/* A counting sort by rank. It leaves each traveller's place in the list among the rows. */
static void sort_by_rank(se2p_route *route, se2p_ranks *ranks, const se2p_traveller *travellers)
{
    const size_t size = se2p_rank_count(ranks);
    size_t *counts = sent_counts(route), *next = ranks->sent_counts;
    memset(counts, 0, size * sizeof *counts);
    for (size_t i = 0; i < route->sent; i++)
        counts[travellers[i].rank]++;
    for (size_t rank = 0; rank < size; rank++)
        next[rank] = rank > 0 ? next[rank - 1] + counts[rank - 1] : 0;
    for (size_t i = 0; i < route->sent; i++)
        ((uint32_t *)route->rows.data)[next[travellers[i].rank]++] = (uint32_t)i;
}

static se2p_status announce(se2p_route *route, se2p_ranks *ranks)
{
    size_t *ones = ranks->sent_counts;
    for (size_t rank = 0; rank < se2p_rank_count(ranks); rank++)
        ones[rank] = 1;
    SE2P_TRY(se2p_agree(ranks));
    se2p_exchange(ranks, SE2P_POINT_TRAFFIC, sent_counts(route), ones,
                  received_counts(route, ranks), ones, sizeof *ones);
    route->received = 0;
    for (size_t rank = 0; rank < se2p_rank_count(ranks); rank++)
        route->received += received_counts(route, ranks)[rank];
    if (route->received > MOST_RECEIVED)
        return SE2P_FAIL(SE2P_ERROR_MEMORY,
                         "one rank would sum %zu points, and the limit is %zu; use more ranks",
                         route->received, MOST_RECEIVED);
    return SE2P_OK;
}

/* Turns the route's rows from places in the list to the caller's. */
static void send_points(const se2p_route *route, se2p_ranks *ranks, const se2p_points *points,
                        const double *radii, const se2p_traveller *travellers, bool has_parts,
                        double *packed, const se2p_arrivals *arrivals)
{
    uint32_t *rows = route->rows.data;
    for (size_t i = 0; i < route->sent; i++)
        memcpy(packed + 3 * i, points->x + 3 * (size_t)travellers[rows[i]].point,
               3 * sizeof *packed);
    send_items(route, ranks, SE2P_POINT_TRAFFIC, packed, arrivals->x.data, 3 * sizeof *packed);
    for (size_t i = 0; i < route->sent && has_parts; i++)
        ((uint32_t *)packed)[i] = travellers[rows[i]].part;
    if (has_parts)
        send_items(route, ranks, SE2P_POINT_TRAFFIC, packed, arrivals->parts.data,
                   sizeof(uint32_t));
    else
        memset(arrivals->parts.data, 0, route->received * sizeof(uint32_t));
    for (size_t i = 0; i < route->sent; i++)
        rows[i] = se2p_row_of(points, travellers[rows[i]].point);
    for (size_t i = 0; i < route->sent && radii; i++)
        packed[i] = radii[rows[i]];
    if (radii)
        send_items(route, ranks, SE2P_POINT_TRAFFIC, packed, arrivals->radii.data, sizeof *packed);
}

se2p_status se2p_route_build(se2p_route *route, se2p_ranks *ranks, const se2p_points *points,
                             const double *radii, const se2p_traveller *travellers, size_t count,
                             bool has_parts, se2p_arrivals *arrivals)
{
    route->sent = count;
    SE2P_TRY(se2p_buffer_reserve(&route->counts, 2 * se2p_rank_count(ranks), sizeof(size_t)));
    SE2P_TRY(se2p_buffer_reserve(&route->rows, count, sizeof(uint32_t)));
    sort_by_rank(route, ranks, travellers);
    SE2P_TRY(announce(route, ranks));
    /* With room for a filler. */
    SE2P_TRY(se2p_buffer_reserve(&arrivals->x, route->received + 1, 3 * sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&arrivals->parts, route->received + 1, sizeof(uint32_t)));
    SE2P_TRY(se2p_buffer_reserve(&arrivals->radii, radii ? route->received : 0, sizeof(double)));
    se2p_buffer packed = {0};
    SE2P_TRY(se2p_buffer_reserve(&packed, count, 3 * sizeof(double)));
    const se2p_status status = se2p_agree(ranks);
    if (status == SE2P_OK)
        send_points(route, ranks, points, radii, travellers, has_parts, packed.data, arrivals);
    se2p_buffer_release(&packed);
    return status;
}

void se2p_arrivals_release(se2p_arrivals *arrivals)
{
    se2p_buffer_release(&arrivals->x);
    se2p_buffer_release(&arrivals->parts);
    se2p_buffer_release(&arrivals->radii);
}

void se2p_route_send(const se2p_route *route, se2p_ranks *ranks, size_t width, const double *given,
                     double *packed, double *received)
{
    const uint32_t *rows = route->rows.data;
    for (size_t i = 0; i < route->sent; i++)
        for (size_t column = 0; column < width; column++)
            packed[i * width + column] = given[rows[i] * width + column];
    send_items(route, ranks, SE2P_ROW_TRAFFIC, packed, received, width * sizeof *packed);
}

void se2p_route_add_back(const se2p_route *route, se2p_ranks *ranks, size_t width,
                         const double *received, double *packed, double *given)
{
    const uint32_t *rows = route->rows.data;
    se2p_exchange(ranks, SE2P_ROW_TRAFFIC, received, received_counts(route, ranks), packed,
                  sent_counts(route), width * sizeof *packed);
    for (size_t i = 0; i < route->sent; i++)
        for (size_t column = 0; column < width; column++)
            given[rows[i] * width + column] += packed[i * width + column];
}

void se2p_route_release(se2p_route *route)
{
    se2p_buffer_release(&route->rows);
    se2p_buffer_release(&route->counts);
}
