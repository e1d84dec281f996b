/* The flags that say what is summed, and between which walls in which lattice. */
#ifndef SE2P_CLI_SETUP_H
#define SE2P_CLI_SETUP_H

#include "cli/problem/problem.h"

/* Reads --kernel, --outputs, --radius and cli_setup_flags, and refuses those that do not go
 * together. */
cli_status cli_parse_setup(const cli_arguments *arguments, cli_problem *problem);

#endif
