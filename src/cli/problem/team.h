/* The steps of a command in which several processes may have to meet. Here there is one, and
 * se2p-mpi puts its own steps in place of these. Each process then has a share of the rows. */
#ifndef SE2P_CLI_TEAM_H
#define SE2P_CLI_TEAM_H

#include "cli/files/write.h"
#include "se2p.h"

typedef struct {
    cli_share share;
    /* The status that all then have. */
    cli_status (*conclude)(cli_status own);
    /* In place. */
    void (*take_greatest)(double *values, size_t count);
    /* As se2p_plan_create, cli_table_read and cli_write_table. */
    se2p_status (*create_plan)(se2p_plan **, size_t period_count, const double *period, double tol);
    cli_status (*read)(const char *path, const cli_layout *, cli_table *);
    cli_status (*write)(const cli_output *, cli_format, const char *comment, const char *names,
                        const cli_table *);
} cli_team_steps;

extern cli_team_steps cli_team;

#endif
