/* se2p-mpi: the commands eval and bench of se2p, with the ranks as their team. */
#include "cli/base/help.h"
#include "cli/commands/commands.h"
#include "cli/problem/team.h"
#include "mpi/cli/files.h"
#include "mpi/cli/meeting.h"
#include "mpi/network.h"
#include "mpi/se2p_mpi.h"
#include "support/error.h"

#include <limits.h>
#include <string.h>

static const cli_command *const commands[] = {&cli_eval_command, &cli_bench_command, NULL};

static se2p_status create_plan(se2p_plan **plan, size_t period_count, const double *period,
                               double tol)
{
    if (cli_meet() != CLI_OK)
        return SE2P_FAIL(SE2P_ERROR_CANCELLED, "another rank has failed");
    return se2p_mpi_plan_create(plan, MPI_COMM_WORLD, period_count, period, tol);
}

static void take_greatest(double *values, size_t count)
{
    if (cli_meet() == CLI_OK)
        se2p_reduce(cli_ranks, values, count, SE2P_MAX);
}

/* Ranks with other flags could wait for each other in different steps. */
static cli_status require_same_words(int argc, char **argv)
{
    size_t hash = 0;
    for (int i = 1; i < argc; i++)
        for (size_t at = 0; at <= strlen(argv[i]); at++)
            hash = (hash * 257 + (unsigned char)argv[i][at] + 1) % INT_MAX;
    if (se2p_require_same(cli_ranks, (double[]){(double)hash}, 1, "their command lines") != SE2P_OK)
        return CLI_MISUSE("%s", se2p_last_error());
    return CLI_OK;
}

static cli_status form_team(int argc, char **argv)
{
    const se2p_network network = se2p_mpi_network(MPI_COMM_WORLD, INT_MAX);
    if (se2p_ranks_create(&network, &cli_ranks) != SE2P_OK)
        return CLI_FAIL("%s", se2p_last_error());
    cli_hold_failures();
    cli_team.create_plan = create_plan;
    if (!cli_ranks)
        return CLI_OK;
    cli_team = (cli_team_steps){{se2p_rank(cli_ranks), se2p_rank_count(cli_ranks)},
                                cli_conclude,
                                take_greatest,
                                create_plan,
                                cli_read_shares,
                                cli_write_shares};
    CLI_TRY(require_same_words(argc, argv));
    if (se2p_rank(cli_ranks) != 0 && !freopen("/dev/null", "w", stdout))
        return CLI_FAIL("cannot open /dev/null");
    return CLI_OK;
}

static void print_overview(void)
{
    (void)fputs("Usage: mpirun -n RANKS se2p-mpi COMMAND [OPTIONS] [FILE]\n"
                "       se2p-mpi --help | --version\n\n"
                "Runs a command of se2p, with the same options, on the ranks of MPI.\n\n"
                "Commands:\n",
                stdout);
    for (size_t i = 0; commands[i]; i++)
        (void)printf("  %-10s %s\n", commands[i]->name, commands[i]->summary);
    (void)fputs("\n'se2p-mpi COMMAND --help' describes a command. The ranks read and write .npy\n"
                "files in parallel; text goes through the first rank.\n\n"
                "Example:\n"
                "  se2p generate uniform --count 1000000 -o points.npy\n"
                "  mpirun -n 4 se2p-mpi eval --period 1,1 --tol 1e-9 -o u.npy points.npy\n",
                stdout);
}

static cli_status run_command(const cli_command *command, int argc, char **argv)
{
    cli_arguments arguments;
    CLI_TRY(cli_parse(command, argc, argv, &arguments));
    if (!cli_value(&arguments, "help"))
        return command->run(&arguments);
    cli_print_help(&arguments);
    return CLI_OK;
}

static cli_status run(int argc, char **argv)
{
    CLI_TRY(form_team(argc, argv));
    if (argc < 2)
        return CLI_MISUSE("name a command: eval or bench");
    for (size_t i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, argv[1]) == 0)
            return run_command(commands[i], argc - 1, argv + 1);
    if (strcmp(argv[1], "--version") == 0)
        (void)printf("se2p-mpi %s\n", se2p_version());
    else if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        print_overview();
    else
        return CLI_MISUSE("there is no command '%s' on ranks, only eval and bench", argv[1]);
    return CLI_OK;
}

int main(int argc, char **argv)
{
    int threading = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    cli_program = "se2p-mpi";
    cli_output_handle_signals();
    cli_output standard_output;
    (void)cli_output_open(&standard_output, NULL);
    const cli_status status = cli_conclude(cli_output_close(&standard_output, run(argc, argv)));
    if (status == CLI_USAGE && se2p_rank(cli_ranks) == 0)
        (void)fputs("Try 'se2p-mpi --help'.\n", stderr);
    se2p_ranks_destroy(cli_ranks);
    MPI_Finalize();
    return (int)status;
}
