/* The ranks that share a plan. Every function takes null for a plan of one process, and then does
 * nothing.
 *
 * No failure may leave another rank waiting. So a rank that fails returns to the public call, where
 * it meets the others in se2p_conclude, and they meet it in their next se2p_agree. Any step that
 * can fail must therefore be followed by se2p_agree before the next exchange or reduction. */
#ifndef SE2P_SUPPORT_RANKS_H
#define SE2P_SUPPORT_RANKS_H

#include "support/memory.h"
#include "support/network.h"

#include <stdbool.h>

typedef enum {
    SE2P_POINT_TRAFFIC, /* positions, radii and samples, when the points are set */
    SE2P_ROW_TRAFFIC,   /* strengths and results */
    SE2P_GRID_TRAFFIC,  /* the transposes */
    SE2P_SMALL_TRAFFIC, /* reductions, each counted as one message */
    SE2P_TRAFFIC_KINDS
} se2p_traffic_kind;

/* What this rank has sent to others. */
typedef struct {
    double bytes, messages;
} se2p_traffic;

typedef struct {
    se2p_network network;
    bool failure_agreed;                   /* the status on its way up came from se2p_agree */
    size_t *sent_counts, *received_counts; /* room for one call */
    se2p_traffic traffic[SE2P_TRAFFIC_KINDS];
} se2p_ranks;

/* Collective. Gives null for a network of one rank, which it releases, as it does on failure. */
se2p_status se2p_ranks_create(const se2p_network *network, se2p_ranks **ranks);
void se2p_ranks_destroy(se2p_ranks *ranks);

static inline size_t se2p_rank(const se2p_ranks *ranks)
{
    return ranks ? (size_t)ranks->network.rank : 0;
}

static inline size_t se2p_rank_count(const se2p_ranks *ranks)
{
    return ranks ? (size_t)ranks->network.size : 1;
}

/* The first step of a collective call. It fails if the network has shut down. */
se2p_status se2p_reach(const se2p_ranks *ranks);

/* Starts the counts of that kind, and of those after it, anew. */
static inline void se2p_forget_traffic(se2p_ranks *ranks, se2p_traffic_kind first)
{
    for (int kind = first; ranks && kind < SE2P_TRAFFIC_KINDS; kind++)
        ranks->traffic[kind] = (se2p_traffic){0, 0};
}

/* Fails, with the status and message of the first rank that has failed, if any has. */
se2p_status se2p_agree(se2p_ranks *ranks);

/* The status, and the message, that all ranks then have. */
se2p_status se2p_conclude(se2p_ranks *ranks, se2p_status own);

/* Agrees, and fails unless all ranks have the same numbers. `what` completes "the ranks differ in".
 */
se2p_status se2p_require_same(se2p_ranks *ranks, const double *values, size_t count,
                              const char *what);

/* In place. */
void se2p_reduce(se2p_ranks *ranks, void *values, size_t count, se2p_reduction reduction);
double se2p_greatest(se2p_ranks *ranks, double value);
double se2p_least(se2p_ranks *ranks, double value);

/* What all other ranks have of a count. */
size_t se2p_elsewhere(se2p_ranks *ranks, size_t count);

/* Gives all ranks the values of the first one that has the least key. */
void se2p_take_least(se2p_ranks *ranks, double key, double *values, size_t count);

/* Agrees, and gives the items of all ranks in their order. Not for null. */
se2p_status se2p_gather_all(se2p_ranks *ranks, const void *own, size_t count, size_t item_bytes,
                            se2p_buffer *all, size_t *total);

/* See se2p_network. Not for null. */
void se2p_exchange(se2p_ranks *ranks, se2p_traffic_kind kind, const void *sent,
                   const size_t *sent_counts, void *received, const size_t *received_counts,
                   size_t item_bytes);

#endif
