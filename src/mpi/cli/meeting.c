#include "mpi/cli/meeting.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = 3 * FILENAME_MAX }; /* it may name two files */

se2p_ranks *cli_ranks;

static struct {
    cli_status status; /* once it is agreed */
    char reason[MESSAGE_SIZE];
} failure;

__attribute__((format(printf, 1, 0))) static void take_message(const char *format,
                                                               va_list arguments)
{
    char text[MESSAGE_SIZE];
    (void)vsnprintf(text, sizeof text, format, arguments);
    const bool warning = strstr(text, "warning: ") == text;
    if (warning && se2p_rank(cli_ranks) == 0)
        (void)fprintf(stderr, "%s: %s\n", cli_program, text);
    if (!warning && !failure.reason[0])
        (void)snprintf(failure.reason, sizeof failure.reason, "%s", text);
}

void cli_hold_failures(void)
{
    cli_message_taker = take_message;
}

void cli_broadcast(size_t rank, void *data, size_t bytes)
{
    if (se2p_rank(cli_ranks) != rank)
        memset(data, 0, bytes);
    se2p_reduce(cli_ranks, data, bytes, SE2P_OR);
}

/* The library gives all ranks one message, but only the rank that it names knows which row of the
 * file its point came from. */
static bool blames_another(void)
{
    const char *message = se2p_last_error(), *prefix = "rank ";
    return strstr(failure.reason, message) && strstr(message, prefix) == message &&
           strtoul(message + strlen(prefix), NULL, 10) != se2p_rank(cli_ranks);
}

cli_status cli_conclude(cli_status own)
{
    if (failure.status != CLI_OK)
        return failure.status;
    const size_t rank = se2p_rank(cli_ranks), size = se2p_rank_count(cli_ranks);
    const double turn = se2p_least(
        cli_ranks, own == CLI_OK ? INFINITY : (double)(blames_another() ? size + rank : rank));
    if (isinf(turn))
        return CLI_OK;
    failure.status = own;
    cli_broadcast((size_t)turn % size, &failure, sizeof failure);
    if (rank == 0 && failure.reason[0])
        (void)fprintf(stderr, "%s: %s\n", cli_program, failure.reason);
    return failure.status;
}
