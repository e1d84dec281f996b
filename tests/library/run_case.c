#include "tests/library/run_case.h"

#include "support/error.h" /* for SE2P_TRY */
#include "tests/library/plans.h"

#include <math.h>
#include <stdlib.h>

/* Larger systems are checked on a sample of their targets. */
enum { MAX_PAIRS = 20000, MIN_SAMPLE = 32 };

typedef struct {
    test_verdict verdict;
    reference_output worst;
    double ratio, error;
} judgement;

void test_case_options(const test_case *given, char text[TEST_OPTIONS_SIZE])
{
    snprintf(text, TEST_OPTIONS_SIZE, "method=%s threads=%d applies=%d precision=%s", given->method,
             given->threads, given->applies, given->mixed ? "mixed" : "auto");
}

se2p_status test_solve_case(const test_case *given, const char *options, se2p_plan **plan,
                            double *u)
{
    char own[TEST_OPTIONS_SIZE];
    test_case_options(given, own);
    SE2P_TRY(test_create_plan(&given->system.is, given->tol, own, plan));
    SE2P_TRY(test_set_options(*plan, options));
    SE2P_TRY(test_set_points(*plan, &given->system.is));
    return se2p_plan_apply(*plan, given->system.is.strengths, u);
}

test_comparison test_compare_case(const test_case *given, const double *u)
{
    const reference_system *system = &given->system.is;
    return test_compare(system, u, MIN_SAMPLE + MAX_PAIRS / system->source_count, given->tol);
}

static judgement judge(const test_case *given, const double *u, bool warned)
{
    const reference_system *system = &given->system.is;
    const test_comparison found = test_compare_case(given, u);
    judgement result = {VERDICT_KEPT, REFERENCE_VELOCITY, -1, 0};
    for (reference_output output = 0; output <= REFERENCE_SPIN; output++) {
        const double error = found.error[output];
        const double ratio = error / fmax(given->tol, found.rounding_limit[output]);
        if (reference_output_column(system, output) >= 0 && ratio > result.ratio)
            result = (judgement){result.verdict, output, ratio, error};
        if (error > given->tol)
            result.verdict = warned ? VERDICT_ROUNDING_WARNED : VERDICT_ROUNDING_SILENT;
    }
    if (result.ratio > 1)
        result.verdict = VERDICT_MISSED;
    return result;
}

test_outcome test_judge_case(const test_case *given, unsigned long number, const se2p_plan *plan,
                             const double *u)
{
    static const char *const verdicts[VERDICT_COUNT] = {"kept", "rounding-warned",
                                                        "rounding-silent", "missed"};
    const reference_system *system = &given->system.is;
    double estimate = NAN;
    const bool solved = u && se2p_plan_get_number(plan, "estimated_error", &estimate) == SE2P_OK;
    const char *message = solved ? se2p_plan_warning(plan) : se2p_last_error();
    const judgement result = solved ? judge(given, u, message != NULL)
                                    : (judgement){VERDICT_MISSED, 0, INFINITY, INFINITY};
    char outputs[TEST_LIST_SIZE];
    test_list_outputs(system, outputs);
    test_outcome outcome = {.verdict = result.verdict, .ratio = result.ratio};
    snprintf(outcome.row, sizeof outcome.row,
             "%lu %s %s %s %.3e %.3e %s %s %zu %s %s %.3e %.3e %s%s%s", number, given->system.name,
             given->method, given->geometry, given->tol, result.ratio, given->forces,
             given->targets, system->source_count, outputs,
             solved ? reference_output_name(result.worst) : "none", result.error, estimate,
             verdicts[result.verdict], message ? " # " : "", message ? message : "");
    return outcome;
}

test_outcome test_run_given_case(const test_case *given, unsigned long number)
{
    double *u = test_doubles(test_result_size(&given->system.is));
    se2p_plan *plan = NULL;
    const bool solved = test_solve_case(given, "", &plan, u) == SE2P_OK;
    const test_outcome outcome = test_judge_case(given, number, plan, solved ? u : NULL);
    se2p_plan_destroy(plan);
    free(u);
    return outcome;
}

test_outcome test_run_case(unsigned long number)
{
    test_case drawn = test_draw_case(number);
    const test_outcome outcome = test_run_given_case(&drawn, number);
    test_system_free(&drawn.system);
    return outcome;
}
