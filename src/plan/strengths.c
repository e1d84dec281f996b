#include "plan/strengths.h"

#include "support/threads.h"
#include "support/vector.h"

#include <float.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Up to 2^20 and down to its inverse, no product inside a sum overflows or underflows, even in the
 * floats of near/float_table.c. */
enum { SAFE_POWER = 20 };

static const se2p_source *source_of_column(const se2p_kernel *kernel, size_t column)
{
    int i = kernel->source_count - 1;
    while ((size_t)kernel->source_column[i] > column)
        i--;
    return kernel->source[i];
}

/* A finite number times 0 is 0, and any other gives a NaN. */
static bool all_finite(const double *given, size_t count)
{
    uint64_t bits = 0;
#pragma omp simd reduction(| : bits)
    for (size_t i = 0; i < count; i++) {
        const union {
            double number;
            uint64_t bits;
        } zero = {given[i] * 0};
        bits |= zero.bits;
    }
    return bits << 1 == 0;
}

se2p_status se2p_check_strengths(const se2p_plan *plan, size_t arrays, const double *given)
{
    const size_t width = plan->kernel.strength_width,
                 per_array = plan->problem.sources.count * width;
    atomic_bool finite = true;
    SE2P_FOR_SLICES (i, plan->threads, plan->problem.sources.count) {
        const se2p_slice slice = se2p_slice_of(arrays * per_array, i);
        if (!all_finite(given + slice.first, slice.count))
            finite = false;
    }
    if (finite)
        return SE2P_OK;
    for (size_t i = 0; i < arrays * per_array; i++) {
        if (fabs(given[i]) <= DBL_MAX)
            continue;
        const size_t source = i % per_array / width;
        const char *name = source_of_column(&plan->kernel, i % width)->strength_name;
        if (arrays == 1)
            return SE2P_FAIL(SE2P_ERROR_ARGUMENT, "source %zu has a %s that is not finite (%g)",
                             source, name, given[i]);
        return SE2P_FAIL(SE2P_ERROR_ARGUMENT,
                         "source %zu of array %zu has a %s that is not finite (%g)", source,
                         i / per_array, name, given[i]);
    }
    return SE2P_OK;
}

static double size_of(const double *v)
{
    return fabs(v[0]) / 4 + fabs(v[1]) / 4 + fabs(v[2]) / 4;
}

static double largest_vector(const se2p_plan *plan, const double *given, int vector)
{
    _Atomic double largest = 0;
    SE2P_FOR_SLICES (i, plan->threads, plan->problem.sources.count) {
        const se2p_slice slice = se2p_slice_of(plan->problem.sources.count, i);
        double own = 0;
        for (size_t n = slice.first; n < slice.first + slice.count; n++) {
            const double size = size_of(given + n * plan->kernel.strength_width + 3 * vector);
            own = size > own ? size : own;
        }
        se2p_raise_to(&largest, own);
    }
    return se2p_greatest(plan->ranks, largest);
}

/* The exponent of the largest product of that vector and the next, which may be out of a double's
 * range; minus infinity if all are zero. The search ends at one that is `enough`. */
static double largest_product(const se2p_plan *plan, const double *given, int vector, double enough)
{
    double largest = -INFINITY;
    for (size_t n = 0; n < plan->problem.sources.count && largest < enough; n++) {
        const double *q = given + n * plan->kernel.strength_width + 3 * vector;
        const double exponent = logb(size_of(q)) + logb(size_of(q + 3));
        largest = exponent > largest ? exponent : largest;
    }
    return se2p_greatest(plan->ranks, largest);
}

/* If the largest q and the largest n belong to different sources, all products may be far smaller
 * than theirs. Gives by how many powers of two, if that calls for balancing each source. */
static int balance(const se2p_plan *plan, const double *given, int vector, se2p_rescaling *scaling)
{
    int *power = scaling->power + vector;
    const double enough = -SAFE_POWER / 2.0 - power[0] - power[1];
    const double largest = largest_product(plan, given, vector, enough);
    if (isinf(largest) || largest >= enough)
        return 0;
    const int lower = -(int)largest - power[0] - power[1];
    scaling->copied = scaling->balanced = true;
    power[0] = -(int)largest;
    power[1] = 0;
    return lower;
}

/* Each vector is brought to about 1, and then each kind of source to its size beside the largest,
 * in the plan's unit of length. */
se2p_rescaling se2p_scale_strengths(const se2p_plan *plan, const double *given)
{
    const se2p_kernel *kernel = &plan->kernel;
    se2p_rescaling scaling = {.copied = plan->damped, .exponent = INT_MIN};
    int size[SE2P_SOURCE_KINDS] = {0};
    bool present[SE2P_SOURCE_KINDS] = {false};
    for (int i = 0; i < kernel->source_count; i++) {
        const int first = kernel->source_column[i] / 3;
        size[i] = -kernel->source[i]->order * ilogb(plan->unit);
        scaling.copied |= size[i] != -kernel->source[0]->order * ilogb(plan->unit);
        present[i] = true;
        for (int vector = first; vector < first + kernel->source[i]->vectors; vector++) {
            const double largest = largest_vector(plan, given, vector);
            scaling.power[vector] = largest > 0 ? -ilogb(largest) : 0;
            scaling.copied |= abs(scaling.power[vector]) > SAFE_POWER;
            size[i] -= scaling.power[vector];
            present[i] &= largest > 0;
        }
        if (kernel->source[i]->vectors == 2)
            size[i] -= balance(plan, given, first, &scaling);
        if (present[i] && size[i] > scaling.exponent)
            scaling.exponent = size[i];
    }
    if (!scaling.copied || scaling.exponent == INT_MIN)
        scaling.exponent = -kernel->source[0]->order * ilogb(plan->unit);
    for (int i = 0; i < kernel->source_count; i++)
        scaling.power[kernel->source_column[i] / 3] += present[i] ? size[i] - scaling.exponent : 0;
    return scaling;
}

/* Without an n, the q may be of any size, and is scaled away. */
static void shift_to_q(const double *q, int *power)
{
    const double size = size_of(q + 3);
    power[0] = size > 0 ? power[0] + ilogb(size) : INT_MIN;
    power[1] = size > 0 ? -ilogb(size) : 0;
}

void se2p_copy_scaled(const se2p_plan *plan, const se2p_rescaling *scaling, const double *given,
                      double *scaled)
{
    const se2p_kernel *kernel = &plan->kernel;
    const size_t width = kernel->strength_width;
    for (size_t n = 0; n < plan->problem.sources.count; n++, given += width, scaled += width) {
        int power[SE2P_MAX_STRENGTH_WIDTH / 3];
        memcpy(power, scaling->power, sizeof power);
        for (int i = 0; i < kernel->source_count && scaling->balanced; i++)
            if (kernel->source[i]->vectors == 2)
                shift_to_q(given + kernel->source_column[i], power + kernel->source_column[i] / 3);
        for (size_t column = 0; column < width; column++)
            scaled[column] = se2p_times_power_of_two(given[column], power[column / 3]);
    }
}

/* The sum of the vectors, or of the outer products of pairs of them; and last, that of their
 * squares. */
enum { NET_TERMS = 9, SQUARES = NET_TERMS, TOTALS };

SE2P_INLINE void add_up(bool paired, const double *rows, se2p_slice slice, size_t width,
                        double *totals)
{
    double sum[TOTALS] = {0};
    for (size_t n = slice.first; n < slice.first + slice.count; n++) {
        const double *a = rows + n * width, *b = a + 3;
        sum[SQUARES] += (a[0] * a[0] + a[1] * a[1] + a[2] * a[2]) *
                        (paired ? b[0] * b[0] + b[1] * b[1] + b[2] * b[2] : 1);
        const int terms = paired ? NET_TERMS : 3;
        UNROLLED (int j = 0; j < terms; j++)
            sum[j] += paired ? a[j % 3] * b[j / 3] : a[j];
    }
    memcpy(totals, sum, sizeof sum);
}

se2p_strength_sizes se2p_measure_strengths(const se2p_plan *plan, const double *scaled)
{
    const se2p_kernel *kernel = &plan->kernel;
    const size_t count = plan->problem.sources.count, total = se2p_total(&plan->problem.sources);
    se2p_strength_sizes sizes = {0};
    for (int i = 0; i < kernel->source_count && total > 0; i++) {
        const se2p_source *source = kernel->source[i];
        const double *rows = count > 0 ? scaled + kernel->source_column[i] : NULL;
        double slices[SE2P_SLICES][TOTALS], totals[TOTALS] = {0}, net2 = 0;
        SE2P_FOR_SLICES (j, plan->threads, count)
            if (source->vectors > 1)
                add_up(true, rows, se2p_slice_of(count, j), kernel->strength_width, slices[j]);
            else
                add_up(false, rows, se2p_slice_of(count, j), kernel->strength_width, slices[j]);
        for (int j = 0; j < SE2P_SLICES * TOTALS; j++)
            totals[j % TOTALS] += slices[j / TOTALS][j % TOTALS];
        se2p_reduce(plan->ranks, totals, TOTALS, SE2P_SUM);
        for (int j = 0; j < NET_TERMS; j++)
            net2 += se2p_square(totals[j] / (double)total);
        sizes.squares[source->order] += totals[SQUARES];
        sizes.mean[source->order] += sqrt(net2);
    }
    return sizes;
}

double se2p_spin_floor_factor(const se2p_plan *plan)
{
    const se2p_problem *problem = &plan->problem;
    const size_t count = se2p_total(&problem->sources);
    if (plan->kernel.near_flow != SE2P_WITH_SPIN || !problem->mutual || count == 0)
        return 1;
    const double of_rotlets = sqrt((double)count) / se2p_cell_side(&problem->cell) /
                              se2p_square(se2p_floor_length(&problem->cell, count));
    return fmax(0.5 / pow(plan->kernel.source_radii.largest, 3) / of_rotlets, 1);
}

/* [begin floor] */
double se2p_promise_floor(const se2p_plan *plan, const se2p_strength_sizes *sizes, int order)
{
    const se2p_problem *problem = &plan->problem;
    const double d =
        se2p_floor_length(&problem->cell, se2p_larger(se2p_total(&problem->sources), 1));
    const double factor = order > 0 ? se2p_spin_floor_factor(plan) : 1;
    const double squares = sizes->squares[0] + sizes->squares[1] * se2p_square(factor / d);
    return sqrt(squares / se2p_cell_area(&problem->cell)) / (order > 0 ? d : 1);
}
/* [end floor] */
