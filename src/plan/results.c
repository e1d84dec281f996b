#include "plan/results.h"

#include "support/threads.h"

#include <float.h>
#include <string.h>

/* For each output. */
static void add_squares(const se2p_kernel *kernel, const double *results, se2p_slice slice,
                        double *totals)
{
    /* Many rows at a time, so that the loop is long whatever the width. */
    enum { ROWS = 8 };
    const size_t width = kernel->output_width, end = slice.first + slice.count;
    double squares[ROWS * SE2P_MAX_OUTPUT_WIDTH] = {0};
    for (size_t first = slice.first; first < end; first += ROWS) {
        const size_t length = se2p_smaller(ROWS, end - first) * width;
#pragma omp simd
        for (size_t i = 0; i < length; i++)
            squares[i] += se2p_square(results[first * width + i]);
    }
    for (int i = 0; i < kernel->output_count; i++)
        for (size_t row = 0; row < ROWS; row++)
            for (int column = 0; column < kernel->output[i]->width; column++)
                totals[i] += squares[row * width + kernel->output_column[i] + column];
}

se2p_output_sizes se2p_measure_outputs(const se2p_plan *plan, const double *results, size_t count)
{
    const se2p_kernel *kernel = &plan->kernel;
    const size_t total = se2p_total(&plan->problem.targets);
    double slices[SE2P_SLICES][SE2P_OUTPUT_KINDS] = {{0}};
    SE2P_FOR_SLICES (j, plan->threads, count)
        add_squares(kernel, results, se2p_slice_of(count, j), slices[j]);
    se2p_output_sizes sizes = {0};
    for (int i = 0; i < kernel->output_count; i++)
        for (int j = 0; j < SE2P_SLICES; j++)
            sizes.rms[i] += slices[j][i];
    se2p_reduce(plan->ranks, sizes.rms, (size_t)kernel->output_count, SE2P_SUM);
    for (int i = 0; i < kernel->output_count && total > 0; i++)
        sizes.rms[i] = sqrt(sizes.rms[i] / (double)total);
    return sizes;
}

/* [begin flow-check] */
bool se2p_flow_suffices(const se2p_plan *plan, const se2p_sum_list *sums,
                        const se2p_strength_sizes *strengths, const se2p_output_sizes *results)
{
    if (sums->count == 0 || !sums->is_guess)
        return true;
    for (int i = 0; i < plan->kernel.output_count; i++) {
        const int order = plan->kernel.output[i]->order;
        /* The floor that errors of these relative sizes would be. */
        se2p_strength_sizes errors = *strengths;
        for (int source = 0; source < 2; source++)
            errors.squares[source] *=
                se2p_square(se2p_sum_list_error(sums, &plan->kernel, source + order));
        if (se2p_promise_floor(plan, &errors, order) >
            plan->options.tol * fmax(results->rms[i], se2p_promise_floor(plan, strengths, order)))
            return false;
    }
    return true;
}
/* [end flow-check] */

int se2p_output_exponent(const se2p_plan *plan, const se2p_rescaling *scaling, int order)
{
    return scaling->exponent - (1 + order) * ilogb(plan->unit);
}

static se2p_status check_overflow(const se2p_plan *plan, int output, int power,
                                  const double *results)
{
    const se2p_kernel *kernel = &plan->kernel;
    results += kernel->output_column[output];
    for (size_t n = 0; n < plan->problem.targets.count; n++)
        for (int column = 0; column < kernel->output[output]->width; column++)
            if (!(fabs(ldexp(results[n * kernel->output_width + column], power)) <= DBL_MAX))
                return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                                 "the %s at target %zu overflows a double; rescale the %ss%s",
                                 kernel->output[output]->name, n,
                                 kernel->source_count > 1 ? "strength"
                                                          : kernel->source[0]->strength_name,
                                 plan->warning[0] ? ", or check the parameters set by hand" : "");
    return se2p_agree(plan->ranks);
}

se2p_status se2p_deliver(const se2p_plan *plan, const se2p_rescaling *scaling,
                         const se2p_output_sizes *sizes, const double *results, double *u)
{
    const se2p_kernel *kernel = &plan->kernel;
    const size_t count = plan->problem.targets.count, width = kernel->output_width;
    int power[SE2P_MAX_OUTPUT_WIDTH] = {0};
    bool scaled = false;
    for (int i = 0; i < kernel->output_count; i++) {
        const int own = se2p_output_exponent(plan, scaling, kernel->output[i]->order);
        for (int column = 0; column < kernel->output[i]->width; column++)
            power[kernel->output_column[i] + column] = own;
        scaled |= own != 0;
        /* No result exceeds the root of the sum of all squares. */
        if (!(ldexp(sizes->rms[i] * sqrt((double)se2p_total(&plan->problem.targets)), own) <=
              DBL_MAX / 2))
            SE2P_TRY(check_overflow(plan, i, own, results));
    }
    SE2P_FOR_SLICES (i, plan->threads, count) {
        const se2p_slice slice = se2p_slice_of(count, i);
        if (!scaled && slice.count > 0)
            memcpy(u + slice.first * width, results + slice.first * width,
                   slice.count * width * sizeof *u);
        for (size_t n = slice.first; n < slice.first + slice.count && scaled; n++)
            for (size_t column = 0; column < width; column++)
                u[n * width + column] =
                    se2p_times_power_of_two(results[n * width + column], power[column]);
    }
    return SE2P_OK;
}
