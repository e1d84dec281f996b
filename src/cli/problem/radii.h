/* The radii of the kernel rpy, which come from a flag, from a column, or with generated points. */
#ifndef SE2P_CLI_RADII_H
#define SE2P_CLI_RADII_H

#include "cli/problem/problem.h"

/* The columns of the problem's files. A radius follows the position, unless a flag gives it. */
cli_layout cli_layout_of_sources(const cli_problem *problem);
cli_layout cli_layout_of_targets(const cli_problem *problem);

/* Once the points are there: fills the tables of radii, and leaves three columns of positions. */
cli_status cli_settle_radii(cli_problem *problem);

#endif
