/* se2p on MPI: one plan that is shared by the ranks of a communicator.
 *
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * The plan is an se2p_plan, and is used through se2p.h. Each rank passes the points and strengths
 * that it holds, possibly none, and gets their results in its own order. Setting radii or points,
 * applying and destroying are collective, and a failure on one rank gives the same status and
 * message on all. Options are set on each rank, and compared when the points are set.
 *
 * MPI is called only on the calling thread, and the plan must not be used from two threads at once.
 * An error of MPI itself ends the program. */
#ifndef SE2P_MPI_H
#define SE2P_MPI_H

#include "se2p.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As se2p_plan_create, and collective. The plan works on a duplicate of comm. */
SE2P_API se2p_status se2p_mpi_plan_create(se2p_plan **plan, MPI_Comm comm, size_t period_count,
                                          const double *period, double tol);

/* The same for the communicator's Fortran handle, which other languages can give too. */
SE2P_API se2p_status se2p_mpi_plan_create_fortran(se2p_plan **plan, int comm, size_t period_count,
                                                  const double *period, double tol);

#ifdef __cplusplus
}
#endif

#endif
