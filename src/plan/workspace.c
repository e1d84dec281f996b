#include "plan/workspace.h"

#include "support/error.h"

#include <stdatomic.h>
#include <stdlib.h>

static _Thread_local struct {
    uint64_t setting;
    double rounding_error;
} own_latest;

se2p_pool *se2p_pool_create(void)
{
    se2p_pool *pool = se2p_allocate_zeroed(1, sizeof *pool);
    if (pool)
        *pool =
            (se2p_pool){.lock = PTHREAD_MUTEX_INITIALIZER, .finer_lock = PTHREAD_MUTEX_INITIALIZER};
    return pool;
}

static void release_from(se2p_workspace **first)
{
    while (*first) {
        se2p_workspace *workspace = *first;
        *first = workspace->next;
        se2p_buffer_release(&workspace->results);
        se2p_buffer_release(&workspace->rescaled);
        se2p_buffer_release(&workspace->scratch);
        free(workspace);
    }
}

void se2p_pool_destroy(se2p_pool *pool)
{
    release_from(&pool->idle);
    se2p_sum_list_release(&pool->finer);
    pthread_mutex_destroy(&pool->lock);
    pthread_mutex_destroy(&pool->finer_lock);
    free(pool);
}

void se2p_pool_reset(se2p_pool *pool)
{
    static atomic_uint_least64_t settings;
    pool->setting = ++settings;
    pool->latest = (se2p_outcome){0};
    se2p_sum_list_release(&pool->finer);
    if (pool->idle)
        release_from(&pool->idle->next);
}

se2p_workspace *se2p_pool_take(se2p_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    se2p_workspace *workspace = pool->idle;
    if (workspace)
        pool->idle = workspace->next;
    pthread_mutex_unlock(&pool->lock);
    return workspace ? workspace : se2p_allocate_zeroed(1, sizeof *workspace);
}

void se2p_pool_return(se2p_pool *pool, se2p_workspace *workspace, const se2p_outcome *outcome)
{
    pthread_mutex_lock(&pool->lock);
    workspace->next = pool->idle;
    pool->idle = workspace;
    if (outcome) {
        pool->latest = *outcome;
        own_latest.setting = pool->setting;
        own_latest.rounding_error = outcome->rounding_error;
    }
    pthread_mutex_unlock(&pool->lock);
}

se2p_outcome se2p_pool_outcome(se2p_pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    se2p_outcome outcome = pool->latest;
    pthread_mutex_unlock(&pool->lock);
    if (own_latest.setting == pool->setting)
        outcome.rounding_error = fmax(outcome.rounding_error, own_latest.rounding_error);
    return outcome;
}

/* Threads that met a new huge page together would each clear one. */
static void touch_pages(const se2p_buffer *buffer, int threads, const se2p_reporter *reporter)
{
    SE2P_PARALLEL_FOR(threads, dynamic)
    for (size_t at = 0; at < buffer->bytes; at += SE2P_HUGE_PAGE)
        if (!se2p_cancelled(reporter))
            ((volatile char *)buffer->data)[at] = 0;
}

se2p_status se2p_workspace_reserve(se2p_workspace *workspace, size_t result_doubles,
                                   size_t scratch_bytes, int threads, const se2p_reporter *reporter)
{
    const bool grows = scratch_bytes > workspace->scratch.bytes;
    SE2P_TRY(se2p_buffer_reserve(&workspace->results, result_doubles, sizeof(double)));
    SE2P_TRY(se2p_buffer_reserve(&workspace->scratch, scratch_bytes, 1));
    if (grows && threads > 1 && scratch_bytes > SE2P_HUGE_PAGE)
        touch_pages(&workspace->scratch, threads, reporter);
    return SE2P_OK;
}
