#include "cli/base/decimal.h"
#include "cli/commands/commands.h"
#include "cli/problem/job.h"
#include "cli/problem/team.h"

#include <stdlib.h>

static const cli_flag own_flags[] = {
    {"apply", "sum|sqrt|drift",
     "rpy: in place of M f, give M^(1/2) f, or a sample of div M for standard normal f"},
    {0}};

static const struct {
    cli_operation *call;
    const char *flag; /* for the output's heading */
} operations[] = {{se2p_plan_apply, ""},
                  {se2p_plan_apply_sqrt, " --apply sqrt"},
                  {se2p_plan_drift, " --apply drift"}};

static cli_status sum(const cli_arguments *arguments, cli_operation *operation,
                      cli_problem *problem, se2p_plan **plan, cli_table *results, double **storage)
{
    CLI_TRY(cli_job_open(arguments, problem, plan));
    CLI_TRY(cli_job_set_points(*plan, problem));
    const cli_table *targets = cli_problem_targets(problem);
    const size_t width = cli_problem_result_width(problem);
    /* The plan has its own copy of the positions, so results that fit can take their place. */
    if (width > targets->width)
        CLI_TRY(cli_job_allocate(problem, storage));
    *results = (cli_table){.rows = targets->rows,
                           .others = targets->others,
                           .width = width,
                           .values = *storage ? *storage : targets->values};
    return cli_job_apply(*plan, operation, problem, results->values);
}

static cli_status write_results(const cli_problem *problem, const char *operation,
                                const cli_output *output, cli_format format,
                                const cli_table *results)
{
    char flags[PROBLEM_FLAGS_SIZE];
    char tol[DECIMAL_SIZE];
    char comment[2 * PROBLEM_FLAGS_SIZE];
    char names[TABLE_NAMES_SIZE];
    (void)snprintf(comment, sizeof comment, "se2p eval %s%s --tol %s",
                   cli_problem_spell(problem, flags), operation,
                   cli_shortest_decimal(problem->tol, tol));
    return cli_team.write(output, format, comment, cli_problem_result_names(problem, names),
                          results);
}

static cli_status evaluate(const cli_arguments *arguments, cli_problem *problem, cli_output *output)
{
    cli_format format;
    CLI_TRY(cli_choose_format(arguments, &format));
    size_t chosen = 0;
    CLI_TRY(cli_choice(arguments, "apply", &chosen));
    se2p_plan *plan = NULL;
    cli_table results = {0};
    double *storage = NULL;
    cli_status status = sum(arguments, operations[chosen].call, problem, &plan, &results, &storage);
    se2p_plan_destroy(plan);
    if (status == CLI_OK)
        status = write_results(problem, operations[chosen].flag, output, format, &results);
    free(storage);
    return status;
}

static cli_status run(const cli_arguments *arguments)
{
    return cli_problem_run(arguments, evaluate);
}

const cli_command cli_eval_command = {
    .name = "eval",
    .summary = "compute velocities, pressures or gradients, to a tolerance",
    .synopsis = "[--period LX,LY[,LZ]] [OPTIONS] SOURCES",
    .details = "Computes the flow at each target and prints a row for it, in input order and\n"
               "with all digits. The Stokeslet is I/r + rr/r^3, with the pressure 2 r/r^3, and\n"
               "without the factor 1/(8 pi mu). A row has, of those that --outputs names,\n"
               "  ux uy uz                   the velocity,\n"
               "  p                          the pressure,\n"
               "  duxdx duxdy ... duzdz      the gradient, by rows,\n"
               "  wx wy wz                   the vorticity, or with --rotation the spin.\n\n"
               "SOURCES is a text or .npy file, or - for standard input. Its rows are\n"
               "  x y z fx fy fz             for Stokeslets,\n"
               "  x y z tx ty tz             for rotlets,\n"
               "  x y z qx qy qz nx ny nz    for stresslets,\n"
               "  x y z radius fx fy fz      for spheres (rpy); --radius replaces that column,\n"
               "                             and --rotation yes adds tx ty tz.\n"
               "Several kernels have their strengths side by side, in the order of --kernel.\n"
               "SOURCES may also be a LAMMPS dump or an XYZ file. --period is required unless\n"
               "the file gives the cell.\n",
    .example = "  se2p generate uniform --count 1000 -o points.txt\n"
               "  se2p eval --period 1,1 --tol 1e-9 -o velocities.txt points.txt\n"
               "  se2p eval --period 1,1 --outputs velocity,pressure -o flow.npy points.txt\n",
    .flags = {cli_problem_flags, cli_input_flags, cli_tolerance_flags, cli_format_flags, own_flags},
    .library_options = true,
    .run = run};
