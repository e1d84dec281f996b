#include "mpi/network.h"

#include <math.h>
#include <stdlib.h>

enum { SENT, RECEIVED, WAYS };

/* One way of MPI_Alltoallw: an entry for each rank. */
typedef struct {
    int *counts, *offsets;
    MPI_Datatype *types;
} messages;

typedef struct {
    MPI_Comm comm;
    MPI_Op greatest;
    size_t rank, size, most_count;
    messages way[WAYS];
} channel;

int se2p_mpi_is_running(void)
{
    int initialised = 0, finalised = 0;
    MPI_Initialized(&initialised);
    MPI_Finalized(&finalised);
    return initialised && !finalised;
}

/* MPI_MAX leaves it open what a NaN does. */
/* NOLINTNEXTLINE(readability-non-const-parameter): it is an MPI_User_function */
static void keep_greater(void *from, void *to, int *count, MPI_Datatype *type)
{
    (void)type;
    for (int i = 0; i < *count; i++)
        ((double *)to)[i] = fmax(((double *)to)[i], ((const double *)from)[i]);
}

static void reduce(void *context, void *values, size_t count, se2p_reduction reduction)
{
    const channel *self = context;
    const struct {
        size_t bytes;
        MPI_Datatype type;
        MPI_Op operation;
    } kinds[] = {[SE2P_SUM] = {sizeof(double), MPI_DOUBLE, MPI_SUM},
                 [SE2P_WIDE_SUM] = {sizeof(long double), MPI_LONG_DOUBLE, MPI_SUM},
                 [SE2P_MAX] = {sizeof(double), MPI_DOUBLE, self->greatest},
                 [SE2P_OR] = {1, MPI_BYTE, MPI_BOR}},
      *kind = &kinds[reduction];
    for (size_t first = 0; first < count; first += self->most_count) {
        const size_t piece = count - first < self->most_count ? count - first : self->most_count;
        MPI_Allreduce(MPI_IN_PLACE, (char *)values + first * kind->bytes, (int)piece, kind->type,
                      kind->operation, self->comm);
    }
}

/* [begin long-message] */
/* A message whose length or offset is beyond an int becomes one item of a type of its own. That
 * still matches plain bytes, so the other end need not know. */
static void describe(const channel *self, int way, size_t rank, size_t offset, size_t bytes)
{
    const messages *list = &self->way[way];
    const size_t most = self->most_count;
    const int plain = bytes == 0 || (bytes <= most && offset <= most);
    list->counts[rank] = plain ? (int)bytes : 1;
    list->offsets[rank] = plain && bytes > 0 ? (int)offset : 0;
    list->types[rank] = MPI_BYTE;
    if (plain)
        return;
    MPI_Datatype parts[2] = {MPI_DATATYPE_NULL, MPI_BYTE};
    const int counts[2] = {(int)(bytes / most), (int)(bytes % most)};
    const MPI_Aint places[2] = {(MPI_Aint)offset, (MPI_Aint)(offset + bytes - bytes % most)};
    MPI_Type_contiguous((int)most, MPI_BYTE, &parts[0]);
    MPI_Type_create_struct(2, counts, places, parts, &list->types[rank]);
    MPI_Type_commit(&list->types[rank]);
    MPI_Type_free(&parts[0]);
}
/* [end long-message] */

static void describe_in_order(const channel *self, int way, const size_t *counts, size_t item_bytes)
{
    for (size_t rank = 0, offset = 0; rank < self->size; offset += counts[rank++] * item_bytes)
        describe(self, way, rank, offset, counts[rank] * item_bytes);
}

static void deliver(const channel *self, const void *sent, void *received)
{
    /* A buffer without items may be null, or be where the other is, and MPI may refuse both. */
    char nothing[WAYS] = {0};
    int any[WAYS] = {0};
    for (int way = 0; way < WAYS; way++)
        for (size_t rank = 0; rank < self->size; rank++)
            any[way] |= self->way[way].counts[rank];
    const messages *out = &self->way[SENT], *in = &self->way[RECEIVED];
    MPI_Alltoallw(any[SENT] ? sent : &nothing[SENT], out->counts, out->offsets, out->types,
                  any[RECEIVED] ? received : &nothing[RECEIVED], in->counts, in->offsets, in->types,
                  self->comm);
    for (int way = 0; way < WAYS; way++)
        for (size_t rank = 0; rank < self->size; rank++)
            if (self->way[way].types[rank] != MPI_BYTE)
                MPI_Type_free(&self->way[way].types[rank]);
}

static void exchange(void *context, const void *sent, const size_t *sent_counts, void *received,
                     const size_t *received_counts, size_t item_bytes)
{
    describe_in_order(context, SENT, sent_counts, item_bytes);
    describe_in_order(context, RECEIVED, received_counts, item_bytes);
    deliver(context, sent, received);
}

/* MPI_Allgatherv has no form for offsets beyond an int. */
static void gather(void *context, const void *own, void *all, const size_t *counts,
                   size_t item_bytes)
{
    const channel *self = context;
    for (size_t rank = 0; rank < self->size; rank++)
        describe(self, SENT, rank, 0, counts[self->rank] * item_bytes);
    describe_in_order(self, RECEIVED, counts, item_bytes);
    deliver(self, own, all);
}

static void release(void *context)
{
    channel *self = context;
    if (se2p_mpi_is_running()) {
        MPI_Op_free(&self->greatest);
        MPI_Comm_free(&self->comm);
    }
    free(self);
}

static se2p_refusal check_running(void *context)
{
    (void)context;
    int initialised = 0;
    MPI_Initialized(&initialised);
    if (se2p_mpi_is_running())
        return (se2p_refusal){SE2P_OK, NULL};
    return (se2p_refusal){SE2P_ERROR_STATE, initialised
                                                ? "MPI has been finalised"
                                                : "MPI is not initialised: call MPI_Init first"};
}

static se2p_refusal repeat_refusal(void *context)
{
    return *(const se2p_refusal *)context;
}

static se2p_network refused(se2p_refusal *why)
{
    return (se2p_network){.version = SE2P_NETWORK_VERSION, .context = why, .check = repeat_refusal};
}

/* One block holds it and its lists. */
static channel *allocate_channel(size_t size)
{
    channel *self = malloc(sizeof *self + WAYS * size * (sizeof(MPI_Datatype) + 2 * sizeof(int)));
    if (!self)
        return NULL;
    MPI_Datatype *types = (MPI_Datatype *)(self + 1);
    int *numbers = (int *)(types + WAYS * size);
    for (size_t way = 0; way < WAYS; way++)
        self->way[way] = (messages){numbers + 2 * way * size, numbers + (2 * way + 1) * size,
                                    types + way * size};
    return self;
}

static int count_on_machine(MPI_Comm comm)
{
    MPI_Comm machine = MPI_COMM_NULL;
    int count = 1;
    MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count);
    MPI_Comm_free(&machine);
    return count;
}

/* Takes the communicator over. */
static se2p_network open_network(MPI_Comm comm, size_t most_count)
{
    static se2p_refusal no_memory = {SE2P_ERROR_MEMORY, "out of memory for the list of ranks"};
    se2p_network network = {.version = SE2P_NETWORK_VERSION,
                            .reduce = reduce,
                            .exchange = exchange,
                            .gather = gather,
                            .release = release,
                            .check = check_running};
    /* A rank that went on after a lost message would give wrong numbers, or wait for ever. */
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_rank(comm, &network.rank);
    MPI_Comm_size(comm, &network.size);
    network.on_machine = count_on_machine(comm);
    channel *self = allocate_channel((size_t)network.size);
    int failed = !self;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MAX, comm);
    if (failed || !self) {
        free(self);
        MPI_Comm_free(&comm);
        return refused(&no_memory);
    }
    self->comm = comm;
    self->rank = (size_t)network.rank;
    self->size = (size_t)network.size;
    self->most_count = most_count;
    MPI_Op_create(keep_greater, 1, &self->greatest);
    network.context = self;
    return network;
}

se2p_network se2p_mpi_network(MPI_Comm comm, size_t most_count)
{
    static se2p_refusal null = {SE2P_ERROR_ARGUMENT, "the communicator is MPI_COMM_NULL"},
                        invalid = {SE2P_ERROR_ARGUMENT, "the handle is not of a communicator"},
                        between = {SE2P_ERROR_ARGUMENT,
                                   "the communicator is an intercommunicator; merge it first"},
                        no_copy = {SE2P_ERROR_MEMORY,
                                   "MPI cannot duplicate the communicator; destroy some plans"};
    if (!se2p_mpi_is_running())
        return (se2p_network){.version = SE2P_NETWORK_VERSION, .check = check_running};
    if (comm == MPI_COMM_NULL)
        return refused(&null);
    /* MPI_Comm_f2c gives zero for a handle that it does not know. */
    int is_between = 0;
    if (!comm || MPI_Comm_test_inter(comm, &is_between) != MPI_SUCCESS)
        return refused(&invalid);
    if (is_between)
        return refused(&between);
    MPI_Comm copy = MPI_COMM_NULL;
    return MPI_Comm_dup(comm, &copy) == MPI_SUCCESS ? open_network(copy, most_count)
                                                    : refused(&no_copy);
}
