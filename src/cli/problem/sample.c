#include "cli/problem/sample.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define STANDARD_ERRORS 3

static size_t common_divisor(size_t a, size_t b)
{
    while (b > 0) {
        const size_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Steps of about total / golden ratio, and coprime to it, visit every target once, and leave every
 * first part of the walk evenly spread. */
static size_t sampled_target(size_t index, size_t total)
{
    size_t step = (size_t)(0.6180339887498949 * (double)total);
    while (common_divisor(step, total) != 1)
        step++;
    return (size_t)((uint64_t)index * step % total);
}

cli_status cli_sample_grow(cli_sample *sample, const cli_problem *problem, size_t count)
{
    const cli_table *targets = cli_problem_targets(problem);
    count = count < targets->rows ? count : targets->rows;
    if (count <= sample->count)
        return CLI_OK;
    const size_t added = count - sample->count, width = cli_problem_result_width(problem);
    double *exact = realloc(sample->exact, width * count * sizeof *exact);
    if (exact)
        sample->exact = exact;
    double *positions = exact ? malloc(4 * added * sizeof *positions) : NULL;
    if (!positions)
        return CLI_FAIL("out of memory for a sample of %zu targets", count);
    const double *all_radii =
        (problem->has_targets ? &problem->target_radii : &problem->source_radii)->values;
    double *radii = all_radii ? positions + 3 * added : NULL;
    for (size_t i = 0; i < added; i++) {
        const size_t target = sampled_target(sample->count + i, targets->rows);
        memcpy(positions + 3 * i, targets->values + 3 * target, 3 * sizeof *positions);
        if (radii)
            radii[i] = all_radii[target];
    }
    reference_system system = cli_problem_system(problem);
    system.targets = positions;
    system.target_radii = radii;
    system.target_count = added;
    const reference_options options = {.progress = cli_progress};
    const se2p_status status = reference_sum(&system, &options, exact + width * sample->count);
    free(positions);
    if (status != SE2P_OK)
        return CLI_FAIL("the direct sum failed: %s", reference_last_error());
    sample->count = count;
    return CLI_OK;
}

void cli_sample_free(cli_sample *sample)
{
    free(sample->exact);
    *sample = (cli_sample){0};
}

/* The RMS length of the first `columns` numbers in `count` rows of `width`. It is scaled, since the
 * squares of results such as 1e160 overflow. */
static double rms_length(const double *u, size_t count, size_t width, size_t columns)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < columns; c++)
            largest = fmax(largest, fabs(u[width * i + c]));
    double sum = 0;
    for (size_t i = 0; largest > 0 && i < count; i++)
        for (size_t c = 0; c < columns; c++)
            sum += (u[width * i + c] / largest) * (u[width * i + c] / largest);
    return largest > 0 ? largest * sqrt(sum / (double)count) : 0;
}

cli_error cli_sample_output_error(const cli_sample *sample, const cli_problem *problem,
                                  const double *u, reference_output output)
{
    const size_t total = cli_problem_targets(problem)->rows;
    const reference_system system = cli_problem_system(problem);
    const size_t width = reference_result_width(&system), columns = reference_output_width(output);
    const size_t first = (size_t)reference_output_column(&system, output);
    cli_error error = {.floor = reference_output_floor(&system, output)};
    if (sample->count == 0)
        return error;
    /* A few close pairs can dominate the RMS, so a sample would misjudge it. */
    error.size =
        rms_length((sample->count == total ? sample->exact : u) + first, total, width, columns);
    const double scale = fmax(error.size, error.floor);
    double squares = 0;
    double fourth_powers = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const double *fast = u + width * sampled_target(i, total) + first;
        const double *exact = sample->exact + width * i + first;
        double miss = 0;
        for (size_t c = 0; c < columns; c++)
            miss = hypot(miss, fast[c] - exact[c]);
        const double relative = miss == 0 ? 0 : miss / scale;
        error.largest = fmax(error.largest, relative);
        squares += relative * relative;
        fourth_powers += relative * relative * relative * relative;
    }
    const double count = (double)sample->count;
    const double mean = squares / count;
    /* The standard error of the mean square, for a sample drawn without replacement. */
    const double variance =
        count > 1 ? fmax(fourth_powers - squares * mean, 0) / (count - 1) : mean * mean;
    const double margin = STANDARD_ERRORS * sqrt(variance / count * (1 - count / (double)total));
    error.rms = sqrt(mean);
    error.least = sqrt(fmax(mean - margin, squares / (double)total));
    error.most = sqrt(mean + margin);
    return error;
}

/* Unlike fmax, it keeps a NaN. */
static double worse(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

cli_error cli_sample_error(const cli_sample *sample, const cli_problem *problem, const double *u)
{
    const reference_system system = cli_problem_system(problem);
    cli_error worst = {0};
    for (reference_output output = 0; output < (int)REFERENCE_OUTPUT_KINDS; output++) {
        if (reference_output_column(&system, output) < 0)
            continue;
        const cli_error error = cli_sample_output_error(sample, problem, u, output);
        worst = (cli_error){.rms = worse(worst.rms, error.rms),
                            .least = worse(worst.least, error.least),
                            .most = worse(worst.most, error.most),
                            .largest = worse(worst.largest, error.largest)};
    }
    return worst;
}
