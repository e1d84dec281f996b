/* How the ranks of se2p-mpi meet. Only the first prints.
 *
 * As in the library, a rank that fails returns to main and concludes there, and the others meet it
 * in their next step. So every step that communicates begins with cli_meet. */
#ifndef SE2P_MPI_CLI_MEETING_H
#define SE2P_MPI_CLI_MEETING_H

#include "cli/base/message.h"
#include "support/ranks.h"

/* Null for one rank. */
extern se2p_ranks *cli_ranks;

/* From now on the first rank prints its warnings, and all hold back the reason for a failure. */
void cli_hold_failures(void);

/* The status of the first rank that has failed, whose reason is then printed. After a failure it
 * only repeats that status. */
cli_status cli_conclude(cli_status own);

static inline cli_status cli_meet(void)
{
    return cli_conclude(CLI_OK);
}

/* Gives the others the bytes of that rank. */
void cli_broadcast(size_t rank, void *data, size_t bytes);

#endif
