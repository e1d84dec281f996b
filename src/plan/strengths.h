/* The caller's strengths: checked, brought into the plan's units, and measured. */
#ifndef SE2P_PLAN_STRENGTHS_H
#define SE2P_PLAN_STRENGTHS_H

#include "plan/plan.h"

se2p_status se2p_check_strengths(const se2p_plan *plan, size_t arrays, const double *given);

/* ldexp, quickly where the factor is a normal double. */
static inline double se2p_times_power_of_two(double x, int power)
{
    if (power < -1022 || power > 1023)
        return ldexp(x, power);
    const union {
        uint64_t bits;
        double value;
    } factor = {(uint64_t)(power + 1023) << 52};
    return x * factor.value;
}

/* Powers of two, so that no digit changes. */
typedef struct {
    bool copied;                            /* false if the strengths can be used as they are */
    int power[SE2P_MAX_STRENGTH_WIDTH / 3]; /* by which each vector of a row is scaled */
    bool balanced; /* each n is brought to about 1 instead, and its q scaled by as much more */
    int exponent;  /* and by which the flow must be scaled back */
} se2p_rescaling;

se2p_rescaling se2p_scale_strengths(const se2p_plan *plan, const double *given);

void se2p_copy_scaled(const se2p_plan *plan, const se2p_rescaling *scaling, const double *given,
                      double *scaled);

/* For the sources that fall like 1/r and like 1/r^2: the sum of the squares of their strengths,
 * and the size of their mean. */
typedef struct {
    double squares[2], mean[2];
} se2p_strength_sizes;

se2p_strength_sizes se2p_measure_strengths(const se2p_plan *plan, const double *scaled);

/* The torques' part of the floor of a sphere's spin is no less than half of what they would give
 * the largest sphere alone. It is this many times a rotlet's; 1 for any other kernel. */
double se2p_spin_floor_factor(const se2p_plan *plan);

/* The promise's floor for an output of that order. */
double se2p_promise_floor(const se2p_plan *plan, const se2p_strength_sizes *sizes, int order);

#endif
