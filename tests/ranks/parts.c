#include "tests/ranks/parts.h"

#include "support/error.h" /* for SE2P_TRY */
#include "tests/library/plans.h"
#include "tests/ranks/thread_network.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool holds(const test_part *part, bool of_targets, size_t row)
{
    const size_t size = (size_t)part->network->size;
    const size_t scattered = (uint32_t)((row + of_targets) * 0x9E3779B9U) >> 16; /* Knuth's hash */
    const size_t holder[SPLIT_COUNT] = {scattered % size, row % size,
                                        size > 1 ? 1 + 2 * (scattered % (size / 2)) : 0,
                                        of_targets ? 0 : size - 1};
    return holder[part->split] == (size_t)part->network->rank;
}

static size_t whole_count(const test_part *part, bool of_targets)
{
    return of_targets ? part->whole->target_count : part->whole->source_count;
}

/* Null for null. */
static double *own_rows(const test_part *part, bool of_targets, size_t width, const double *whole)
{
    if (!whole)
        return NULL;
    double *own = test_doubles(width * whole_count(part, of_targets)), *next = own;
    for (size_t row = 0; row < whole_count(part, of_targets); row++)
        for (size_t i = 0; i < width && holds(part, of_targets, row); i++)
            *next++ = whole[width * row + i];
    return own;
}

static size_t own_count(const test_part *part, bool of_targets)
{
    size_t count = 0;
    for (size_t row = 0; row < whole_count(part, of_targets); row++)
        count += holds(part, of_targets, row);
    return count;
}

double *test_source_rows(const test_part *part, size_t width, const double *whole)
{
    return own_rows(part, false, width, whole);
}

test_part test_part_of(const se2p_network *network, const reference_system *whole, test_split split)
{
    test_part part = {.network = network, .whole = whole, .split = split, .is = *whole};
    part.is.source_count = own_count(&part, false);
    part.is.sources = part.x = own_rows(&part, false, 3, whole->sources);
    part.is.strengths = part.f =
        own_rows(&part, false, reference_source_width(whole), whole->strengths);
    part.is.source_radii = part.source_radii = own_rows(&part, false, 1, whole->source_radii);
    if (whole->targets) {
        part.is.target_count = own_count(&part, true);
        part.is.targets = part.targets = own_rows(&part, true, 3, whole->targets);
        part.is.target_radii = part.target_radii = own_rows(&part, true, 1, whole->target_radii);
    }
    part.u = test_doubles(test_result_size(&part.is));
    return part;
}

void test_part_free(test_part *part)
{
    double *const arrays[] = {
        part->x, part->f, part->targets, part->source_radii, part->target_radii, part->u};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        free(arrays[i]);
}

se2p_status test_create_shared_plan(const test_part *part, double tol, const char *options,
                                    se2p_plan **plan)
{
    const double *period = part->whole->period;
    *plan = NULL;
    SE2P_TRY(se2p_plan_create_on_network(plan, part->network, period[2] != 0 ? 3 : 2, period, tol));
    SE2P_TRY(test_describe_system(*plan, part->whole, options));
    if (!part->source_radii)
        return SE2P_OK;
    return se2p_plan_set_radii(*plan, part->is.source_count, part->source_radii,
                               part->target_radii ? part->is.target_count : 0, part->target_radii);
}

se2p_status test_set_part(se2p_plan *plan, const test_part *part)
{
    return test_set_points(plan, &part->is);
}

double *test_collect(const test_part *part, const double *own)
{
    const size_t width = reference_result_width(part->whole), size = test_result_size(part->whole);
    double *whole = test_doubles(size);
    for (size_t row = 0; row < size / width; row++)
        for (size_t i = 0; i < width && holds(part, part->whole->targets != NULL, row); i++)
            whole[width * row + i] = *own++;
    part->network->reduce(part->network->context, whole, size, SE2P_SUM);
    return whole;
}

/* In every other case the points are set twice, and so count as moved. */
static se2p_status solve(const test_part *part, const test_case *given, unsigned long number,
                         se2p_plan **plan)
{
    char options[TEST_OPTIONS_SIZE];
    test_case_options(given, options);
    SE2P_TRY(test_create_shared_plan(part, given->tol, options, plan));
    for (unsigned long i = 0; i <= number / SPLIT_COUNT % 2; i++)
        SE2P_TRY(test_set_part(*plan, part));
    return se2p_plan_apply(*plan, part->f, part->u);
}

test_outcome test_run_shared_case(const se2p_network *network, const test_case *drawn,
                                  unsigned long number)
{
    test_case prolate = *drawn, *given = &prolate;
    prolate.method = "prolate";
    test_part part = test_part_of(network, &given->system.is, (test_split)(number % SPLIT_COUNT));
    se2p_plan *plan = NULL;
    double *u = solve(&part, given, number, &plan) == SE2P_OK ? test_collect(&part, part.u) : NULL;
    const test_outcome outcome = network->rank == 0 ? test_judge_case(given, number, plan, u)
                                                    : (test_outcome){.verdict = VERDICT_KEPT};
    se2p_plan_destroy(plan);
    free(u);
    test_part_free(&part);
    return outcome;
}

typedef struct {
    const test_case *given;
    unsigned long number;
    test_outcome outcome;
} case_job;

static void run_one_rank(const se2p_network *network, void *context)
{
    case_job *job = context;
    const test_outcome outcome = test_run_shared_case(network, job->given, job->number);
    if (network->rank == 0)
        job->outcome = outcome;
}

test_outcome test_run_case_on_ranks(int size, const test_case *given, unsigned long number)
{
    case_job job = {.given = given, .number = number};
    test_on_ranks(size, run_one_rank, &job);
    return job.outcome;
}
