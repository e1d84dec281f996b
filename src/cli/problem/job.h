/* Runs the library on a problem, with the options of a command line. */
#ifndef SE2P_CLI_JOB_H
#define SE2P_CLI_JOB_H

#include "cli/problem/problem.h"

enum { MAX_QUANTITIES = 128, QUANTITY_SIZE = 40, WARNING_SIZE = 512 };

/* What a plan reported, by the index of se2p_quantity_name. */
typedef struct {
    char text[MAX_QUANTITIES][QUANTITY_SIZE];
    double number[MAX_QUANTITIES]; /* NaN for a word */
} cli_quantities;

/* The fastest of several runs, each on a new plan. */
typedef struct {
    double first_call_seconds; /* set-up and one apply, of the first run */
    double setup_seconds;
    double apply_seconds; /* of a second apply if the option "applies" is above 1 */
    double total_seconds; /* set-up and that many applies */
    cli_quantities quantities;
    char warning[WARNING_SIZE]; /* empty if there is none */
} cli_timing;

/* Checks the options, loads the points, and creates a plan with the options. Prints any error.
 * Destroy the plan, which the caller sets to null, whatever the status. */
cli_status cli_job_open(const cli_arguments *arguments, cli_problem *problem, se2p_plan **plan);

/* Only checks the options. */
cli_status cli_job_check(const cli_arguments *arguments, const cli_problem *problem);

/* Each prints any error or warning. */
cli_status cli_job_set_points(se2p_plan *plan, const cli_problem *problem);
/* With se2p_plan_apply, or another call of that form. */
typedef se2p_status cli_operation(se2p_plan *plan, const double *strengths, double *u);
cli_status cli_job_apply(se2p_plan *plan, cli_operation *operation, const cli_problem *problem,
                         double *u);

/* Allocates a row of results for each target; release it with free. */
cli_status cli_job_allocate(const cli_problem *problem, double **u);

/* Shows only progress, under the stage's name, and fails as the library does. u gets the
 * results. */
se2p_status cli_job_time(const cli_arguments *arguments, const cli_problem *problem, size_t repeats,
                         const char *stage, double *u, cli_timing *timing);

/* The time that the cost model expects. Prints nothing, and fails as the library does. */
se2p_status cli_job_estimate(const cli_arguments *arguments, const cli_problem *problem,
                             double *seconds);

void cli_job_quantities(se2p_plan *plan, cli_quantities *quantities);

/* The index of a quantity; that of an empty entry if there is no such quantity. */
size_t cli_quantity_index(const char *name);

#endif
