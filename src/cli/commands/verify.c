#include "cli/commands/commands.h"
#include "cli/problem/report.h"
#include "cli/problem/sample.h"

#include <stdlib.h>

enum { FIRST_SAMPLE = 100, LAST_SAMPLE = 1600 };

static const cli_flag flags[] = {
    {"sample", "N",
     "targets to compare (default: 100, and up to 1600 while the verdict is in doubt)"},
    {0}};

typedef struct {
    se2p_plan *plan;
    double *u;
    cli_sample sample;
    bool broken;
} verification;

/* The names are those of the library's quantities, where the velocity's floor is plain "floor". */
static void report_outputs(cli_report *report, const cli_problem *problem, const verification *work)
{
    const reference_system system = cli_problem_system(problem);
    for (reference_output output = 0; output < (int)REFERENCE_OUTPUT_KINDS; output++) {
        if (reference_output_column(&system, output) < 0)
            continue;
        const cli_error error = cli_sample_output_error(&work->sample, problem, work->u, output);
        const char *word = reference_output_name(output);
        char name[CLI_NAME_SIZE];
        (void)snprintf(name, sizeof name, "rms_%s", word);
        cli_report_number(report, name, error.size);
        (void)snprintf(name, sizeof name, "floor_%s", word);
        cli_report_number(report, output == REFERENCE_VELOCITY ? "floor" : name, error.floor);
        (void)snprintf(name, sizeof name, "error_%s", word);
        cli_report_number(report, name, error.rms);
    }
}

static cli_status compare(const cli_arguments *arguments, cli_problem *problem,
                          const cli_output *output, verification *work)
{
    size_t count = FIRST_SAMPLE;
    CLI_TRY(cli_count(arguments, "sample", 1, TABLE_MAX_ROWS, &count));
    const size_t last = cli_value(arguments, "sample") ? count : LAST_SAMPLE;
    CLI_TRY(cli_job_open(arguments, problem, &work->plan));
    CLI_TRY(cli_job_set_points(work->plan, problem));
    CLI_TRY(cli_job_allocate(problem, &work->u));
    CLI_TRY(cli_job_apply(work->plan, se2p_plan_apply, problem, work->u));
    cli_error error;
    do {
        CLI_TRY(cli_sample_grow(&work->sample, problem, count));
        error = cli_sample_error(&work->sample, problem, work->u);
        count *= 2;
    } while (count <= last && error.least <= problem->tol && error.most > problem->tol);
    work->broken = !(error.rms <= problem->tol);

    double estimate = 0;
    (void)se2p_plan_get_number(work->plan, "estimated_error", &estimate);
    cli_report report = cli_report_begin(arguments, output);
    cli_report_number(&report, "sources", (double)problem->sources.rows);
    cli_report_number(&report, "targets", (double)cli_problem_targets(problem)->rows);
    cli_report_number(&report, "sample", (double)work->sample.count);
    report_outputs(&report, problem, work);
    cli_report_number(&report, "tol", problem->tol);
    cli_report_number(&report, "estimated_error", estimate);
    cli_report_number(&report, "error", error.rms);
    cli_report_number(&report, "error_at_least", error.least);
    cli_report_number(&report, "error_at_most", error.most);
    cli_report_number(&report, "largest_error", error.largest);
    cli_report_word(&report, "promise", work->broken ? "broken" : "kept");
    cli_report_end(&report);
    (void)fflush(output->stream);
    if (error.least <= problem->tol && error.most > problem->tol)
        CLI_WARN("the error is too near the tolerance for this sample to be sure; raise --sample");
    if (work->broken)
        cli_message("the measured error %.2g is above the tolerance %g", error.rms, problem->tol);
    return CLI_OK;
}

static cli_status verify(const cli_arguments *arguments, cli_problem *problem, cli_output *output)
{
    verification work = {0};
    /* The report of a broken promise is complete, and so it is kept. */
    const cli_status status = cli_output_close(output, compare(arguments, problem, output, &work));
    se2p_plan_destroy(work.plan);
    free(work.u);
    cli_sample_free(&work.sample);
    return work.broken ? CLI_FAILED : status;
}

static cli_status run(const cli_arguments *arguments)
{
    return cli_problem_run(arguments, verify);
}

const cli_command cli_verify_command = {
    .name = "verify",
    .summary = "compare a sample of targets with the direct sum",
    .synopsis = "[--period LX,LY[,LZ]] [OPTIONS] SOURCES",
    .details = "Sums as 'se2p eval' does, and compares a sample of the targets with a direct\n"
               "Ewald sum that shares no code with it. The error is the RMS over the sample,\n"
               "divided by max(RMS of the output, its floor), for each of --outputs. The exit\n"
               "status is 1 if any of them is above the tolerance.\n",
    .example = "  se2p generate uniform --count 10000 -o points.txt\n"
               "  se2p verify --period 1,1 --tol 1e-9 points.txt\n",
    .flags = {cli_problem_flags, cli_input_flags, cli_tolerance_flags, flags, cli_report_flags,
              cli_generate_flags, cli_recipe_flags},
    .library_options = true,
    .run = run};
