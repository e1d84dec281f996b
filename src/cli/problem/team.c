#include "cli/problem/team.h"

#include "cli/files/read.h"

static cli_status conclude_alone(cli_status own)
{
    return own;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a team's writes to them */
static void keep_own(double *values, size_t count)
{
    (void)values, (void)count;
}

cli_team_steps cli_team = {.conclude = conclude_alone,
                           .take_greatest = keep_own,
                           .create_plan = se2p_plan_create,
                           .read = cli_table_read,
                           .write = cli_write_table};
