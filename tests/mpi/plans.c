/* The scenes of tests/ranks on MPI, and what is MPI's own: communicators, its life, and counts. */
#include "mpi/network.h"
#include "mpi/se2p_mpi.h"
#include "tests/ranks/scenes.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double CELL[2] = {1, 1};

static void keep(void *context)
{
    (void)context;
}

static void play_on(MPI_Comm comm, size_t most_count, test_scene *scene)
{
    const se2p_network network = se2p_mpi_network(comm, most_count);
    se2p_network lent = network;
    lent.release = keep;
    scene(&lent);
    network.release(network.context);
}

static void expect_refusal(se2p_status status, se2p_status expected, const char *phrase)
{
    EXPECT(status == expected && strstr(se2p_last_error(), phrase), "'%s' gave status %d: %s",
           phrase, status, se2p_last_error());
}

/* Each rank of the communicator holds one column of a square lattice of unit forces in z.
 * Hasimoto's sum for the spacing 1 gives every velocity. */
static void expect_lattice(se2p_plan *plan, MPI_Comm comm)
{
    int rank = 0, size = 0;
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
    double x[3 * 5] = {0}, f[3 * 5] = {0}, u[3 * 5] = {0};
    const size_t count = size <= 5 ? (size_t)size : 0;
    for (size_t n = 0; n < count; n++) {
        x[3 * n] = (double)rank / size;
        x[3 * n + 1] = (double)n / size;
        f[3 * n + 2] = 1;
    }
    EXPECT_OK(se2p_plan_set_points(plan, count, x));
    EXPECT_OK(se2p_plan_apply(plan, f, u));
    for (size_t n = 0; n < count; n++)
        EXPECT(fabs(u[3 * n + 2] / size + 3.900264920001956) < 1e-9, "u is %.15g", u[3 * n + 2]);
    EXPECT(test_quantity(plan, "ranks") == size, "the plan has other ranks");
}

/* The even and the odd ranks each have a plan, in reverse order. It outlives its communicator, and
 * takes no message of the caller's. */
static void halves(const se2p_network *world)
{
    MPI_Comm half = MPI_COMM_NULL, copy = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, world->rank % 2, -world->rank, &half);
    MPI_Comm_dup(half, &copy);
    MPI_Request waiting = MPI_REQUEST_NULL;
    int message = 0, arrived = 0;
    MPI_Irecv(&message, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, half, &waiting);
    se2p_plan *plans[2] = {NULL, NULL};
    EXPECT_OK(se2p_mpi_plan_create(&plans[0], half, 2, CELL, 1e-11));
    EXPECT_OK(se2p_mpi_plan_create_fortran(&plans[1], (int)MPI_Comm_c2f(copy), 2, CELL, 1e-11));
    MPI_Comm_free(&copy);
    for (int i = 0; i < 2; i++) {
        expect_lattice(plans[i], half);
        se2p_plan_destroy(plans[i]);
    }
    MPI_Request_get_status(waiting, &arrived, MPI_STATUS_IGNORE);
    EXPECT(!arrived, "the caller's communicator has carried a message");
    MPI_Cancel(&waiting);
    MPI_Wait(&waiting, MPI_STATUS_IGNORE);
    play_on(half, INT_MAX, wide_cut_off);
    if (world->size > 1) {
        const int last = world->size - 1, leader = last % 2 == world->rank % 2 ? last - 1 : last;
        MPI_Intercomm_create(half, 0, MPI_COMM_WORLD, leader, 0, &copy);
        expect_refusal(se2p_mpi_plan_create(plans, copy, 2, CELL, 1e-3), SE2P_ERROR_ARGUMENT,
                       "intercommunicator");
        MPI_Comm_free(&copy);
    }
    MPI_Comm_free(&half);
}

static void bad_communicators(const se2p_network *world)
{
    (void)world;
    se2p_plan *plan = NULL;
    expect_refusal(se2p_mpi_plan_create(&plan, MPI_COMM_NULL, 2, CELL, 1e-3), SE2P_ERROR_ARGUMENT,
                   "MPI_COMM_NULL");
#ifdef OPEN_MPI
    expect_refusal(se2p_mpi_plan_create_fortran(&plan, 12345, 2, CELL, 1e-3), SE2P_ERROR_ARGUMENT,
                   "not of a communicator");
#endif
    expect_refusal(se2p_mpi_plan_create(NULL, MPI_COMM_WORLD, 2, CELL, 1e-3), SE2P_ERROR_ARGUMENT,
                   "null pointer");
    EXPECT(!plan, "a refusal has made a plan");
}

/* As if an int held only so much. Offsets, lengths and reductions then all overflow. */
static void long_messages(const se2p_network *world)
{
    (void)world;
    play_on(MPI_COMM_WORLD, 100, moving_points);
}

static void expect_no_mpi(const char *phrase)
{
    se2p_plan *plan = NULL;
    expect_refusal(se2p_mpi_plan_create(&plan, MPI_COMM_WORLD, 2, CELL, 1e-3), SE2P_ERROR_STATE,
                   phrase);
    expect_refusal(se2p_mpi_plan_create_fortran(&plan, 0, 2, CELL, 1e-3), SE2P_ERROR_STATE, phrase);
}

int main(int argc, char **argv)
{
    static test_scene *const scenes[] = {random_cases,
                                         any_split,
                                         fewer_points_than_ranks,
                                         wide_cut_off,
                                         more_ranks_than_rows,
                                         levels,
                                         moving_points,
                                         many_arrays,
                                         root_and_drift,
                                         bad_numbers,
                                         bad_calls,
                                         differing_options,
                                         memory_limit,
                                         cancellation,
                                         halves,
                                         bad_communicators,
                                         long_messages};
    const int total = sizeof scenes / sizeof *scenes;
    expect_no_mpi("not initialised");
    int level = 0, rank = 0, size = 0, passed = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    for (int i = 0; i < total; i++) {
        const int before = test_failure_count();
        play_on(MPI_COMM_WORLD, INT_MAX, scenes[i]);
        int failures = test_failure_count() - before;
        MPI_Allreduce(MPI_IN_PLACE, &failures, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        passed += failures == 0;
    }
    se2p_plan *survivor = NULL;
    EXPECT_OK(se2p_mpi_plan_create(&survivor, MPI_COMM_WORLD, 2, CELL, 1e-11));
    expect_lattice(survivor, MPI_COMM_WORLD);
    MPI_Finalize();
    expect_no_mpi("finalised");
    if (size > 1) {
        expect_refusal(se2p_plan_set_points(survivor, 0, NULL), SE2P_ERROR_STATE, "finalised");
        expect_refusal(se2p_plan_apply_many(survivor, 0, NULL, NULL), SE2P_ERROR_STATE,
                       "finalised");
    }
    se2p_plan_destroy(survivor);
    if (rank == 0)
        printf("%d ranks: %d of %d scenes are right\n", size, passed, total);
    return test_failure_count() > 0;
}
