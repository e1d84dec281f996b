#include "cli/commands/commands.h"
#include "cli/problem/report.h"
#include "cli/problem/team.h"

#include <stdlib.h>
#include <sys/resource.h>

enum { DEFAULT_REPEATS = 3, MAX_REPEATS = 1000000 };

static const cli_flag flags[] = {{"repeat", "N", "runs, of which the fastest counts (default 3)"},
                                 {0}};

static double peak_memory_bytes(void)
{
    struct rusage usage = {0};
    (void)getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (double)usage.ru_maxrss;
#else
    return 1024 * (double)usage.ru_maxrss;
#endif
}

static cli_status measure(const cli_arguments *arguments, cli_problem *problem, cli_output *output)
{
    size_t repeats = DEFAULT_REPEATS;
    CLI_TRY(cli_count(arguments, "repeat", 1, MAX_REPEATS, &repeats));
    CLI_TRY(cli_problem_load(arguments, problem));
    double *u = NULL;
    CLI_TRY(cli_job_allocate(problem, &u));
    cli_timing timing;
    const se2p_status status = cli_job_time(arguments, problem, repeats, "timing", u, &timing);
    free(u);
    if (status != SE2P_OK) {
        /* Not before: the first call must be timed on the first plan of the process. */
        CLI_TRY(cli_job_check(arguments, problem));
        return cli_problem_fail(problem);
    }
    if (timing.warning[0])
        CLI_WARN("%s", timing.warning);
    double peak = peak_memory_bytes();
    cli_team.take_greatest(&peak, 1);
    cli_team.take_greatest(timing.quantities.number, MAX_QUANTITIES);
    cli_report report = cli_report_begin(arguments, output);
    cli_report_quantities(&report, &timing.quantities, false);
    cli_report_number(&report, "repeat", (double)repeats);
    cli_report_quantities(&report, &timing.quantities, true);
    cli_report_number(&report, "setup_seconds", timing.setup_seconds);
    cli_report_number(&report, "apply_seconds", timing.apply_seconds);
    cli_report_number(&report, "total_seconds", timing.total_seconds);
    cli_report_number(&report, "first_call_seconds", timing.first_call_seconds);
    cli_report_number(&report, "peak_memory_bytes", peak);
    cli_report_end(&report);
    return CLI_OK;
}

static cli_status run(const cli_arguments *arguments)
{
    return cli_problem_run(arguments, measure);
}

const cli_command cli_bench_command = {
    .name = "bench",
    .summary = "measure the time of each stage, and the memory",
    .synopsis = "[--period LX,LY[,LZ]] [OPTIONS] SOURCES",
    .details = "Creates a plan, sets the points and applies it, --repeat times over, and\n"
               "reports the fastest run stage by stage. first_call_seconds is the set-up and\n"
               "one apply of the first run, FFTW's planning included. Reading the file is never\n"
               "counted.\n",
    .example = "  se2p bench --generate cube100k --tol 1e-9 --threads 1 --json\n",
    .flags = {cli_problem_flags, cli_input_flags, cli_tolerance_flags, flags, cli_report_flags,
              cli_generate_flags, cli_recipe_flags},
    .library_options = true,
    .run = run};
