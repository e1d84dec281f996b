/* The library's network on an MPI communicator. */
#ifndef SE2P_MPI_NETWORK_H
#define SE2P_MPI_NETWORK_H

#include "support/network.h"

#include <mpi.h>

/* Collective. If there can be no such network, the result's `check` says why. No count that MPI is
 * given exceeds `most_count`, which is INT_MAX except in tests. */
se2p_network se2p_mpi_network(MPI_Comm comm, size_t most_count);

/* Whether MPI is initialised, and not yet finalised. */
int se2p_mpi_is_running(void);

#endif
