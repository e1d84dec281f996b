#include "cli/problem/job.h"

#include "cli/problem/team.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static se2p_status create_plan(const cli_arguments *arguments, const cli_problem *problem,
                               se2p_plan **plan, const cli_setting **refused)
{
    *plan = NULL;
    *refused = NULL;
    SE2P_TRY(cli_team.create_plan(plan, problem->period_count, problem->period, problem->tol));
    for (size_t i = 0; i < arguments->count; i++) {
        *refused = &arguments->settings[i];
        if ((*refused)->option && (*refused)->value)
            SE2P_TRY(se2p_plan_set_text(*plan, (*refused)->option, (*refused)->value));
    }
    /* A file may give the skew, and --radius is not the library's where points can be generated. */
    *refused = NULL;
    if (problem->skew != 0)
        SE2P_TRY(se2p_plan_set_number(*plan, "skew", problem->skew));
    if (problem->radius > 0)
        SE2P_TRY(se2p_plan_set_number(*plan, "radius", problem->radius));
    return SE2P_OK;
}

static cli_status open_plan(const cli_arguments *arguments, const cli_problem *problem,
                            se2p_plan **plan)
{
    const cli_setting *refused = NULL;
    const se2p_status status = create_plan(arguments, problem, plan, &refused);
    if (status == SE2P_ERROR_ARGUMENT && refused)
        return CLI_MISUSE("--%s: %s", refused->name, se2p_last_error());
    if (status != SE2P_OK || se2p_plan_set_progress(*plan, cli_progress, NULL) != SE2P_OK)
        return CLI_FAIL("%s", se2p_last_error());
    return CLI_OK;
}

cli_status cli_job_check(const cli_arguments *arguments, const cli_problem *problem)
{
    se2p_plan *plan = NULL;
    /* The file may yet give the periods. Any will do to check the options. */
    const cli_problem stand_in = {.period_count = 2, .period = {1, 1}, .tol = problem->tol};
    const cli_status status =
        open_plan(arguments, problem->period_count > 0 ? problem : &stand_in, &plan);
    se2p_plan_destroy(plan);
    return status;
}

cli_status cli_job_open(const cli_arguments *arguments, cli_problem *problem, se2p_plan **plan)
{
    CLI_TRY(cli_job_check(arguments, problem));
    CLI_TRY(cli_problem_load(arguments, problem));
    return open_plan(arguments, problem, plan);
}

static se2p_status set_points(se2p_plan *plan, const cli_problem *problem)
{
    const cli_table *sources = &problem->sources;
    const size_t own_sources = problem->radius > 0 ? 0 : problem->source_radii.rows;
    const size_t own_targets = problem->has_target_radius ? 0 : problem->target_radii.rows;
    if (cli_problem_has_spheres(problem))
        SE2P_TRY(se2p_plan_set_radii(plan, own_sources,
                                     own_sources ? problem->source_radii.values : NULL, own_targets,
                                     own_targets ? problem->target_radii.values : NULL));
    if (!problem->has_targets)
        return se2p_plan_set_points(plan, sources->rows, sources->values);
    return se2p_plan_set_sources_and_targets(plan, sources->rows, sources->values,
                                             problem->targets.rows, problem->targets.values);
}

cli_status cli_job_set_points(se2p_plan *plan, const cli_problem *problem)
{
    if (set_points(plan, problem) != SE2P_OK)
        return cli_problem_fail(problem);
    if (se2p_plan_warning(plan))
        CLI_WARN("%s", se2p_plan_warning(plan));
    return CLI_OK;
}

cli_status cli_job_apply(se2p_plan *plan, cli_operation *operation, const cli_problem *problem,
                         double *u)
{
    const char *earlier = se2p_plan_warning(plan);
    if (operation(plan, problem->sources.tail, u) != SE2P_OK)
        return cli_problem_fail(problem);
    if (se2p_plan_warning(plan) && se2p_plan_warning(plan) != earlier)
        CLI_WARN("%s", se2p_plan_warning(plan));
    return CLI_OK;
}

cli_status cli_job_allocate(const cli_problem *problem, double **u)
{
    *u = se2p_allocate(cli_problem_targets(problem)->rows,
                       cli_problem_result_width(problem) * sizeof **u);
    return cli_team.conclude(*u ? CLI_OK : CLI_FAIL("%s", se2p_last_error()));
}

size_t cli_quantity_index(const char *name)
{
    size_t i = 0;
    while (i + 1 < MAX_QUANTITIES && se2p_quantity_name(i) &&
           strcmp(se2p_quantity_name(i), name) != 0)
        i++;
    return i;
}

void cli_job_quantities(se2p_plan *plan, cli_quantities *quantities)
{
    memset(quantities, 0, sizeof *quantities);
    for (size_t i = 0; i + 1 < MAX_QUANTITIES && se2p_quantity_name(i); i++) {
        const char *text = NULL;
        if (se2p_plan_get_text(plan, se2p_quantity_name(i), &text) == SE2P_OK)
            (void)snprintf(quantities->text[i], QUANTITY_SIZE, "%s", text);
        if (se2p_plan_get_number(plan, se2p_quantity_name(i), &quantities->number[i]) != SE2P_OK)
            quantities->number[i] = NAN;
    }
}

typedef struct {
    const char *stage;
    double fraction;
} overall_progress;

/* Keeps the line of the whole job alive while the library works on one run of it. */
static void show_overall(const char *stage, double fraction, void *context)
{
    (void)stage;
    (void)fraction;
    const overall_progress *overall = context;
    cli_progress(overall->stage, overall->fraction, NULL);
}

static se2p_status time_once(const cli_arguments *arguments, const cli_problem *problem,
                             overall_progress overall, se2p_plan **plan, double *u,
                             cli_timing *timing)
{
    const char *hint = cli_value(arguments, "applies");
    const double applies = hint ? fmax(strtod(hint, NULL), 1) : 1;
    const cli_setting *refused = NULL;
    const double start = se2p_clock();
    SE2P_TRY(create_plan(arguments, problem, plan, &refused));
    SE2P_TRY(se2p_plan_set_progress(*plan, show_overall, &overall));
    SE2P_TRY(set_points(*plan, problem));
    const double ready = se2p_clock();
    SE2P_TRY(se2p_plan_apply(*plan, problem->sources.tail, u));
    const double applied = se2p_clock();
    timing->setup_seconds = ready - start;
    timing->apply_seconds = applied - ready;
    timing->first_call_seconds = applied - start;
    if (applies > 1) {
        SE2P_TRY(se2p_plan_apply(*plan, problem->sources.tail, u));
        timing->apply_seconds = se2p_clock() - applied;
    }
    timing->total_seconds = timing->first_call_seconds + (applies - 1) * timing->apply_seconds;
    cli_job_quantities(*plan, &timing->quantities);
    const char *warning = se2p_plan_warning(*plan);
    (void)snprintf(timing->warning, WARNING_SIZE, "%s", warning ? warning : "");
    return SE2P_OK;
}

se2p_status cli_job_time(const cli_arguments *arguments, const cli_problem *problem, size_t repeats,
                         const char *stage, double *u, cli_timing *timing)
{
    for (size_t i = 0; i < repeats; i++) {
        const overall_progress overall = {stage, (double)i / (double)repeats};
        cli_progress(overall.stage, overall.fraction, NULL);
        se2p_plan *plan = NULL;
        cli_timing latest;
        const se2p_status status = time_once(arguments, problem, overall, &plan, u, &latest);
        se2p_plan_destroy(plan);
        SE2P_TRY(status);
        if (i > 0)
            latest.first_call_seconds = timing->first_call_seconds;
        if (i == 0 || latest.total_seconds < timing->total_seconds)
            *timing = latest;
    }
    return SE2P_OK;
}

se2p_status cli_job_estimate(const cli_arguments *arguments, const cli_problem *problem,
                             double *seconds)
{
    se2p_plan *plan = NULL;
    const cli_setting *refused = NULL;
    se2p_status status = create_plan(arguments, problem, &plan, &refused);
    if (status == SE2P_OK)
        status = se2p_plan_set_text(plan, "dry_run", "yes");
    if (status == SE2P_OK)
        status = set_points(plan, problem);
    if (status == SE2P_OK)
        status = se2p_plan_get_number(plan, "estimated_seconds", seconds);
    se2p_plan_destroy(plan);
    return status;
}
