/* The MPFR sum. A pass bounds each target's error by its size times 2^-goal. Targets with a
 * component too small for that to fix its digits are summed again, with a higher goal. */
#include "reference/check.h"
#include "reference/multi/channel.h"
#include "reference/multi/pass.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    MAX_DIGITS = 100000,
    DOUBLE_DIGITS = 18,
    SAFETY_BITS = 10,        /* so that the error is a thousandth of the last digit */
    FIRST_CANCELLATION = 14, /* bits; most components need no second pass with this */
    CHANCE_CANCELLATION = 64,
    GUARD_BITS = 48 /* for the rounding of up to 2^30 terms, and their polynomial factors */
};

typedef struct {
    long wanted;        /* bits of each component */
    long deepest;       /* the goal at which a component that is still lost in the error is 0 */
    long negligible[2]; /* by the order of the output: log2 of an error that is small enough */
} demands;

/* Balances the calls of erfc in the two sums; with three periods k-space needs none. */
static double balanced_xi(const double period[3])
{
    const double side = sqrt(period[0]) * sqrt(period[1]);
    return period[2] > 0 ? 4 / cbrt(side * side * period[2]) : 2 / side;
}

/* The series of reflections has the denominator (k H)^3 / 3, which is found by cancellation. So the
 * longest wave loses six powers of k H. */
static se2p_status plan_remainder(reference_pass *pass)
{
    const reference_exact *system = pass->system;
    const double *period = system->rough_period, turn = 2 * M_PI * system->rough_height;
    const double kinf = reference_remainder_reach(pass->decay) * period[0] / turn;
    REFERENCE_TRY(reference_check_channel_modes(period, kinf, system->rough_height));
    pass->bits += lround(6 * log2(1 + fmax(period[0], period[1]) / turn));
    return reference_list_modes(period, system->rough_skew, kinf, &pass->remainder_modes);
}

/* Release the pass's modes whatever the status. */
static se2p_status plan_pass(const reference_exact *system, const reference_options *options,
                             long goal, reference_pass *pass)
{
    const double *period = system->rough_period;
    /* [begin reference-truncation] */
    /* The tails are exp(-decay) times at most decay^3 of a target's size. */
    const double digits = (double)goal * M_LN2, decay = digits + 3 * log(digits) + 8;
    const double xi = options->xi > 0 ? options->xi : balanced_xi(period);
    const double rc = sqrt(decay) / xi,
                 kinf = reference_reach(xi, 0, decay) * period[0] / (2 * M_PI);
    /* [end reference-truncation] */
    *pass = (reference_pass){system, *options, goal, goal + GUARD_BITS, decay, {0}, {0}};
    pass->options.xi = xi;
    pass->options.rc = options->rc > 0 ? fmin(options->rc, rc) : rc;
    pass->options.kinf = options->kinf > 0 ? fmin(options->kinf, kinf) : kinf;
    if (options->parts & REFERENCE_REAL)
        REFERENCE_TRY(reference_check_images(period, pass->options.rc));
    const bool with_modes = options->parts & REFERENCE_FOURIER;
    if (with_modes && system->has_ceiling)
        REFERENCE_TRY(plan_remainder(pass));
    return reference_list_modes(period, system->rough_skew, with_modes ? pass->options.kinf : 0,
                                &pass->modes);
}

/* The goal that the component needs, which is at most `goal` if it is done. */
static long goal_needed(mpfr_ptr value, int order, const reference_target *target, long goal,
                        const demands *demand)
{
    const long size = target->size[order], negligible = demand->negligible[order];
    if (size == LONG_MIN)
        return goal;
    const long error = size - goal;
    const long enough = negligible == LONG_MIN ? LONG_MAX : size - negligible;
    long needed = demand->deepest < 3 * goal ? demand->deepest : 3 * goal;
    if (!mpfr_zero_p(value) && mpfr_get_exp(value) > error + 2)
        needed = size - (mpfr_get_exp(value) - 2) + demand->wanted;
    else if (goal >= demand->deepest || goal >= enough)
        mpfr_set_zero(value, 1);
    return needed < enough ? needed : enough;
}

static se2p_status refine(const reference_exact *system, const reference_options *options,
                          const demands *demand, reference_target *targets,
                          reference_result *result)
{
    for (size_t m = 0; m < system->target_count; m++)
        targets[m].pending = true;
    long goal =
        demand->wanted + FIRST_CANCELLATION + lround(log2((double)system->source_count + 1));
    for (const char *stage = "reference"; goal > 0; stage = "reference, more digits") {
        reference_pass pass;
        se2p_status status = plan_pass(system, options, goal, &pass);
        if (status == SE2P_OK)
            status = reference_run_pass(&pass, stage, targets, result->u);
        free(pass.modes.mode);
        free(pass.remainder_modes.mode);
        REFERENCE_TRY(status);
        result->xi = pass.options.xi;
        result->rc = options->rc > 0 ? options->rc : pass.options.rc;
        result->kinf = options->kinf > 0 ? options->kinf : pass.options.kinf;
        result->bits = pass.bits;

        goal = 0;
        for (size_t m = 0; m < system->target_count; m++) {
            long needed = 0;
            for (size_t c = 0; c < result->width && targets[m].pending; c++) {
                const int order =
                    reference_output_order(reference_output_at(&system->layout, (int)c));
                const long own = goal_needed(result->u[result->width * m + c], order, &targets[m],
                                             pass.goal, demand);
                needed = own > needed ? own : needed;
            }
            targets[m].pending = needed > pass.goal;
            if (targets[m].pending && needed + 2 > goal)
                goal = needed + 2;
        }
    }
    return SE2P_OK;
}

static se2p_status solve(const reference_exact *system, const reference_options *given, int digits,
                         const long negligible[2], reference_result *result)
{
    reference_options with_xi = given ? *given : (reference_options){0}, options;
    if (mpq_sgn(system->xi) > 0)
        with_xi.xi = reference_exact_to_double(system->xi);
    REFERENCE_TRY(reference_check_options(&with_xi, &options));
    demands demand = {.wanted = lround(digits * M_LN10 / M_LN2) + SAFETY_BITS,
                      .negligible = {negligible[0], negligible[1]}};
    demand.deepest = demand.wanted + reference_exact_resolution(system) + CHANCE_CANCELLATION;
    result->zero_digits = (long)((double)(demand.deepest - 4) * M_LN2 / M_LN10);

    reference_target *targets = calloc(system->target_count + 1, sizeof *targets);
    result->width = (size_t)system->layout.outputs;
    result->u = calloc(result->width * system->target_count + 1, sizeof *result->u);
    se2p_status status = targets && result->u ? SE2P_OK : REFERENCE_NO_MEMORY();
    if (status == SE2P_OK) {
        result->target_count = system->target_count;
        for (size_t i = 0; i < result->width * result->target_count; i++)
            mpfr_init2(result->u[i], MPFR_PREC_MIN);
        status = refine(system, &options, &demand, targets, result);
    }
    free(targets);
    return status;
}

se2p_status reference_sum_digits(const reference_system *system, const reference_decimals *decimals,
                                 const reference_options *options, int digits,
                                 reference_result *result)
{
    if (digits < 1 || digits > MAX_DIGITS)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "digits is %d; it must be from 1 to %d", digits,
                              MAX_DIGITS);
    if (!result)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the result is null");
    reference_exact exact;
    reference_result found = {0};
    se2p_status status = reference_exact_read(system, decimals, &exact);
    if (status == SE2P_OK)
        status = solve(&exact, options, digits, (const long[2]){LONG_MIN, LONG_MIN}, &found);
    reference_exact_release(&exact);
    if (status == SE2P_OK)
        *result = found;
    else
        reference_result_free(&found);
    return status;
}

void reference_result_free(reference_result *result)
{
    if (!result)
        return;
    for (size_t i = 0; i < result->width * result->target_count; i++)
        mpfr_clear(result->u[i]);
    free(result->u);
    *result = (reference_result){0};
}

static se2p_status round_to_double(const reference_layout *layout, const reference_result *result,
                                   double *u)
{
    if (result->target_count > 0 && !u)
        return REFERENCE_FAIL(SE2P_ERROR_ARGUMENT, "the result array is null");
    for (size_t i = 0; i < result->width * result->target_count; i++)
        if (!isfinite(rough(result->u[i])))
            return REFERENCE_FAIL(
                SE2P_ERROR_ARGUMENT, "the %s at target %zu overflows",
                reference_output_name(reference_output_at(layout, (int)(i % result->width))),
                i / result->width);
    for (size_t i = 0; i < result->width * result->target_count; i++)
        u[i] = rough(result->u[i]);
    return SE2P_OK;
}

/* Digits far below the promise's floor are not pursued. */
static long negligible_error(const reference_system *system, reference_output output)
{
    const double floor = reference_output_floor(system, output);
    return isnormal(floor) ? ilogb(floor) - CHANCE_CANCELLATION : LONG_MIN;
}

se2p_status reference_sum_mpfr(const reference_system *system, const reference_options *options,
                               double *u)
{
    reference_exact exact;
    reference_result found = {0};
    se2p_status status = reference_exact_read(system, NULL, &exact);
    if (status == SE2P_OK) {
        const long negligible[2] = {negligible_error(system, REFERENCE_VELOCITY),
                                    negligible_error(system, REFERENCE_GRADIENT)};
        status = solve(&exact, options, DOUBLE_DIGITS, negligible, &found);
    }
    if (status == SE2P_OK)
        status = round_to_double(&exact.layout, &found, u);
    reference_exact_release(&exact);
    reference_result_free(&found);
    return status;
}
