/* What a plan needs of the processes that share it. libse2p_mpi fills this in, so that the serial
 * library never depends on MPI. Both come from one build, so this is not part of the public header.
 */
#ifndef SE2P_SUPPORT_NETWORK_H
#define SE2P_SUPPORT_NETWORK_H

#include "se2p.h"

enum { SE2P_NETWORK_VERSION = 1 };

typedef enum {
    SE2P_SUM,      /* of doubles */
    SE2P_WIDE_SUM, /* of long doubles */
    SE2P_MAX,      /* of doubles */
    SE2P_OR        /* of bytes */
} se2p_reduction;

/* Why the ranks cannot be reached; SE2P_OK and null if they can. */
typedef struct {
    se2p_status status;
    const char *reason;
} se2p_refusal;

/* Every function but `check` is collective, and is called on the thread that called the library.
 * Counts are of items, one for each rank, and the items lie one after another in the order of the
 * ranks. */
typedef struct {
    int version;
    int rank, size;
    int on_machine; /* the ranks that share this one's memory and cores, itself included */
    void *context;
    void (*reduce)(void *context, void *values, size_t count, se2p_reduction);
    void (*exchange)(void *context, const void *sent, const size_t *sent_counts, void *received,
                     const size_t *received_counts, size_t item_bytes);
    void (*gather)(void *context, const void *own, void *all, const size_t *counts,
                   size_t item_bytes);
    void (*release)(void *context);
    se2p_refusal (*check)(void *context); /* may be null; after a refusal only release is called */
} se2p_network;

/* As se2p_plan_create, on all ranks. The plan releases the network; so does a failure, unless
 * the network has refused from the start. */
SE2P_API se2p_status se2p_plan_create_on_network(se2p_plan **plan, const se2p_network *network,
                                                 size_t period_count, const double *period,
                                                 double tol);

/* For the bindings, on a rank that cannot make the plan's next collective call: takes its place, so
 * that it fails on all ranks. Returns their status and sets their message, for any plan. */
SE2P_API se2p_status se2p_plan_fail_on_network(se2p_plan *plan, se2p_status status,
                                               const char *message);

#endif
