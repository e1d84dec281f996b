/* What applies write. Each takes a workspace of its own from the plan's pool, so that several
 * threads can apply one plan at once. */
#ifndef SE2P_PLAN_WORKSPACE_H
#define SE2P_PLAN_WORKSPACE_H

#include "plan/sum_list.h"

#include <pthread.h>

typedef struct se2p_workspace {
    struct se2p_workspace *next;
    se2p_buffer results;  /* in the plan's units, until they are known to be finite */
    se2p_buffer rescaled; /* the strengths, if they cannot be used as they are */
    se2p_buffer scratch;
} se2p_workspace;

/* What an apply leaves for the queries. */
typedef struct {
    se2p_times times;
    double floor[2];       /* of the velocity, and of the outputs of first order */
    double rounding_error; /* relative, like tol */
    double repeats;        /* arrays that were summed again, more finely */
} se2p_outcome;

typedef struct {
    pthread_mutex_t lock;
    se2p_workspace *idle;
    se2p_outcome latest;
    uint64_t setting; /* names this plan with these points */

    /* Sums that count on no more flow than the floor. The first apply that needs them builds them.
     */
    pthread_mutex_t finer_lock;
    se2p_sum_list finer;
} se2p_pool;

se2p_pool *se2p_pool_create(void);
void se2p_pool_destroy(se2p_pool *pool);

/* For new points: forgets the outcomes and the finer sums, and keeps one workspace. */
void se2p_pool_reset(se2p_pool *pool);

/* Null, with a message, if there is no memory for a new one. */
se2p_workspace *se2p_pool_take(se2p_pool *pool);

/* outcome is null unless an apply ran to its end. */
void se2p_pool_return(se2p_pool *pool, se2p_workspace *workspace, const se2p_outcome *outcome);

/* That of the latest apply. Its rounding error is no less than that of the calling thread's own
 * latest apply, so that no warning is lost to another thread. */
se2p_outcome se2p_pool_outcome(se2p_pool *pool);

se2p_status se2p_workspace_reserve(se2p_workspace *workspace, size_t result_doubles,
                                   size_t scratch_bytes, int threads,
                                   const se2p_reporter *reporter);

static inline se2p_arena se2p_workspace_arena(const se2p_workspace *workspace)
{
    return (se2p_arena){workspace->scratch.data, workspace->scratch.bytes, 0};
}

#endif
