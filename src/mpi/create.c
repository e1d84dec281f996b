#include "mpi/network.h"
#include "mpi/se2p_mpi.h"

#include <limits.h>

se2p_status se2p_mpi_plan_create(se2p_plan **plan, MPI_Comm comm, size_t period_count,
                                 const double *period, double tol)
{
    const se2p_network network = se2p_mpi_network(comm, INT_MAX);
    return se2p_plan_create_on_network(plan, &network, period_count, period, tol);
}

se2p_status se2p_mpi_plan_create_fortran(se2p_plan **plan, int comm, size_t period_count,
                                         const double *period, double tol)
{
    return se2p_mpi_plan_create(
        plan, se2p_mpi_is_running() ? MPI_Comm_f2c((MPI_Fint)comm) : MPI_COMM_NULL, period_count,
        period, tol);
}
