/* The files of se2p-mpi: collective forms of cli_table_read and cli_write_table. */
#ifndef SE2P_MPI_CLI_FILES_H
#define SE2P_MPI_CLI_FILES_H

#include "cli/files/write.h"

/* Each rank reads its share of a .npy file that all can see. Any other goes to the first. */
cli_status cli_read_shares(const char *path, const cli_layout *layout, cli_table *table);

/* Only the first rank's output is open. The table has no tail. */
cli_status cli_write_shares(const cli_output *output, cli_format format, const char *comment,
                            const char *names, const cli_table *table);

#endif
