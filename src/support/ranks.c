#include "support/ranks.h"

#include "support/error.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

se2p_status se2p_reach(const se2p_ranks *ranks)
{
    if (!ranks || !ranks->network.check)
        return SE2P_OK;
    const se2p_refusal refusal = ranks->network.check(ranks->network.context);
    return refusal.status == SE2P_OK ? SE2P_OK : SE2P_FAIL(refusal.status, "%s", refusal.reason);
}

se2p_status se2p_ranks_create(const se2p_network *network, se2p_ranks **ranks)
{
    const size_t size = (size_t)network->size;
    se2p_ranks first = {.network = *network};
    *ranks = NULL;
    SE2P_TRY(se2p_reach(&first));
    se2p_ranks *created =
        size > 1 ? se2p_allocate(1, sizeof first + 2 * size * sizeof(size_t)) : NULL;
    const se2p_status status =
        size > 1 ? se2p_conclude(&first, created ? SE2P_OK : SE2P_ERROR_MEMORY) : SE2P_OK;
    if (!created || status != SE2P_OK) {
        free(created);
        network->release(network->context);
        return status;
    }
    first.sent_counts = (size_t *)(created + 1);
    first.received_counts = first.sent_counts + size;
    *created = first;
    *ranks = created;
    return SE2P_OK;
}

void se2p_ranks_destroy(se2p_ranks *ranks)
{
    if (ranks)
        ranks->network.release(ranks->network.context);
    free(ranks);
}

void se2p_reduce(se2p_ranks *ranks, void *values, size_t count, se2p_reduction reduction)
{
    static const size_t bytes[] = {[SE2P_SUM] = sizeof(double),
                                   [SE2P_WIDE_SUM] = sizeof(long double),
                                   [SE2P_MAX] = sizeof(double),
                                   [SE2P_OR] = 1};
    if (!ranks)
        return;
    ranks->network.reduce(ranks->network.context, values, count, reduction);
    ranks->traffic[SE2P_SMALL_TRAFFIC].bytes += (double)(count * bytes[reduction]);
    ranks->traffic[SE2P_SMALL_TRAFFIC].messages++;
}

double se2p_greatest(se2p_ranks *ranks, double value)
{
    se2p_reduce(ranks, &value, 1, SE2P_MAX);
    return value;
}

double se2p_least(se2p_ranks *ranks, double value)
{
    return -se2p_greatest(ranks, -value);
}

size_t se2p_elsewhere(se2p_ranks *ranks, size_t count)
{
    double total = (double)count;
    se2p_reduce(ranks, &total, 1, SE2P_SUM);
    return ranks ? (size_t)total - count : 0;
}

static void share_from(se2p_ranks *ranks, double rank, void *data, size_t bytes)
{
    if ((double)se2p_rank(ranks) != rank)
        memset(data, 0, bytes);
    se2p_reduce(ranks, data, bytes, SE2P_OR);
}

void se2p_take_least(se2p_ranks *ranks, double key, double *values, size_t count)
{
    const bool least = key == se2p_least(ranks, key);
    share_from(ranks, se2p_least(ranks, least ? (double)se2p_rank(ranks) : INFINITY), values,
               count * sizeof *values);
}

/* A message that all ranks have is left as it is; any other says whose it is. */
static se2p_status share_failure(se2p_ranks *ranks, se2p_status own, double first)
{
    struct {
        se2p_status status;
        char message[SE2P_MESSAGE_SIZE];
    } failure = {own, ""};
    memcpy(failure.message, se2p_last_error(), strlen(se2p_last_error()));
    share_from(ranks, first, &failure, sizeof failure);
    const bool differs = own != failure.status || strcmp(failure.message, se2p_last_error()) != 0;
    if (se2p_greatest(ranks, differs) > 0)
        return SE2P_FAIL(failure.status, "rank %.0f: %s", first, failure.message);
    return failure.status;
}

se2p_status se2p_conclude(se2p_ranks *ranks, se2p_status own)
{
    if (!ranks)
        return own;
    if (ranks->failure_agreed) {
        ranks->failure_agreed = false;
        return own;
    }
    const double first = se2p_least(ranks, own == SE2P_OK ? INFINITY : (double)se2p_rank(ranks));
    return isinf(first) ? SE2P_OK : share_failure(ranks, own, first);
}

se2p_status se2p_agree(se2p_ranks *ranks)
{
    const se2p_status status = se2p_conclude(ranks, SE2P_OK);
    if (status != SE2P_OK)
        ranks->failure_agreed = true;
    return status;
}

/* By a hash (FNV-1a), cut to what a double holds. */
se2p_status se2p_require_same(se2p_ranks *ranks, const double *values, size_t count,
                              const char *what)
{
    if (!ranks)
        return SE2P_OK;
    SE2P_TRY(se2p_agree(ranks));
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < count; i++) {
        const double value = isnan(values[i]) ? NAN : values[i] + 0.0; /* one NaN, and one zero */
        for (size_t byte = 0; byte < sizeof value; byte++)
            hash = (hash ^ ((const unsigned char *)&value)[byte]) * 0x100000001b3U;
    }
    double extremes[2] = {(double)(hash >> 12), -(double)(hash >> 12)};
    se2p_reduce(ranks, extremes, 2, SE2P_MAX);
    return extremes[0] == -extremes[1]
               ? SE2P_OK
               : SE2P_FAIL(SE2P_ERROR_ARGUMENT, "the ranks differ in %s", what);
}

static void count_traffic(se2p_ranks *ranks, se2p_traffic_kind kind, size_t receiver, size_t bytes)
{
    if (receiver == se2p_rank(ranks) || bytes == 0)
        return;
    ranks->traffic[kind].bytes += (double)bytes;
    ranks->traffic[kind].messages++;
}

se2p_status se2p_gather_all(se2p_ranks *ranks, const void *own, size_t count, size_t item_bytes,
                            se2p_buffer *all, size_t *total)
{
    const size_t size = se2p_rank_count(ranks);
    size_t *counts = ranks->received_counts;
    SE2P_TRY(se2p_agree(ranks));
    memset(counts, 0, size * sizeof *counts);
    counts[se2p_rank(ranks)] = count;
    se2p_reduce(ranks, counts, size * sizeof *counts, SE2P_OR);
    *total = 0;
    for (size_t rank = 0; rank < size; rank++) {
        *total += counts[rank];
        count_traffic(ranks, SE2P_POINT_TRAFFIC, rank, count * item_bytes);
    }
    SE2P_TRY(se2p_buffer_reserve(all, *total, item_bytes));
    SE2P_TRY(se2p_agree(ranks));
    ranks->network.gather(ranks->network.context, own, all->data, counts, item_bytes);
    return SE2P_OK;
}

void se2p_exchange(se2p_ranks *ranks, se2p_traffic_kind kind, const void *sent,
                   const size_t *sent_counts, void *received, const size_t *received_counts,
                   size_t item_bytes)
{
    for (size_t rank = 0; rank < se2p_rank_count(ranks); rank++)
        count_traffic(ranks, kind, rank, sent_counts[rank] * item_bytes);
    ranks->network.exchange(ranks->network.context, sent, sent_counts, received, received_counts,
                            item_bytes);
}
