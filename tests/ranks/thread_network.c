#include "tests/ranks/thread_network.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { REDUCE, EXCHANGE, GATHER, FINISH, STACK_BYTES = 8 << 20 };

/* What a rank shows the others during one call. */
typedef struct {
    size_t call[3];
    const char *data;
    const size_t *counts;
} offer;

typedef struct {
    pthread_barrier_t barrier;
    offer offers[TEST_MOST_RANKS];
    test_rank_job *job;
    void *context;
} world;

typedef struct {
    world *all;
    se2p_network network;
} member;

static void require(int condition, const char *what)
{
    if (condition)
        return;
    fprintf(stderr, "the ranks differ in %s\n", what);
    abort();
}

static void meet(const member *self, offer own)
{
    self->all->offers[self->network.rank] = own;
    pthread_barrier_wait(&self->all->barrier);
    require(memcmp(own.call, self->all->offers[0].call, sizeof own.call) == 0, "a collective call");
}

static void combine(void *to, const void *from, size_t i, se2p_reduction reduction)
{
    if (reduction == SE2P_SUM)
        ((double *)to)[i] += ((const double *)from)[i];
    else if (reduction == SE2P_WIDE_SUM)
        ((long double *)to)[i] += ((const long double *)from)[i];
    else if (reduction == SE2P_MAX)
        ((double *)to)[i] = fmax(((double *)to)[i], ((const double *)from)[i]);
    else
        ((unsigned char *)to)[i] |= ((const unsigned char *)from)[i];
}

/* The first rank does the work, so nothing is allocated. */
static void reduce(void *context, void *values, size_t count, se2p_reduction reduction)
{
    const member *self = context;
    const size_t size = reduction == SE2P_OR         ? 1
                        : reduction == SE2P_WIDE_SUM ? sizeof(long double)
                                                     : sizeof(double);
    meet(self, (offer){{REDUCE, count, reduction}, values, NULL});
    for (int rank = 1; rank < self->network.size && self->network.rank == 0; rank++)
        for (size_t i = 0; i < count; i++)
            combine(values, self->all->offers[rank].data, i, reduction);
    for (int rank = 1; rank < self->network.size && self->network.rank == 0; rank++)
        memcpy((char *)self->all->offers[rank].data, values, count * size);
    pthread_barrier_wait(&self->all->barrier);
}

static void exchange(void *context, const void *sent, const size_t *sent_counts, void *received,
                     const size_t *received_counts, size_t item_bytes)
{
    const member *self = context;
    meet(self, (offer){{EXCHANGE, item_bytes}, sent, sent_counts});
    char *to = received;
    for (int rank = 0; rank < self->network.size; to += received_counts[rank++] * item_bytes) {
        const offer *from = &self->all->offers[rank];
        size_t before = 0;
        for (int earlier = 0; earlier < self->network.rank; earlier++)
            before += from->counts[earlier];
        require(from->counts[self->network.rank] == received_counts[rank], "the size of a message");
        if (received_counts[rank] > 0)
            memcpy(to, from->data + before * item_bytes, received_counts[rank] * item_bytes);
    }
    pthread_barrier_wait(&self->all->barrier);
}

static void gather(void *context, const void *own, void *all, const size_t *counts,
                   size_t item_bytes)
{
    const member *self = context;
    meet(self, (offer){{GATHER, item_bytes}, own, NULL});
    char *to = all;
    for (int rank = 0; rank < self->network.size; to += counts[rank++] * item_bytes)
        if (counts[rank] > 0)
            memcpy(to, self->all->offers[rank].data, counts[rank] * item_bytes);
    pthread_barrier_wait(&self->all->barrier);
}

static void release(void *context)
{
    (void)context;
}

static void *run_rank(void *context)
{
    member *self = context;
    self->all->job(&self->network, self->all->context);
    meet(self, (offer){{FINISH}, NULL, NULL});
    return NULL;
}

void test_on_ranks(int size, test_rank_job *job, void *context)
{
    world all = {.job = job, .context = context};
    member members[TEST_MOST_RANKS];
    pthread_t threads[TEST_MOST_RANKS];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_barrier_init(&all.barrier, NULL, (unsigned)size);
    for (int rank = 0; rank < size; rank++) {
        members[rank] = (member){&all,
                                 {SE2P_NETWORK_VERSION, rank, size, size, &members[rank], reduce,
                                  exchange, gather, release, NULL}};
        if (pthread_create(&threads[rank], &attributes, run_rank, &members[rank]) != 0)
            abort();
    }
    for (int rank = 0; rank < size; rank++)
        pthread_join(threads[rank], NULL);
    pthread_barrier_destroy(&all.barrier);
    pthread_attr_destroy(&attributes);
}
