/* The results of one array: their sizes, and their way to the caller. */
#ifndef SE2P_PLAN_RESULTS_H
#define SE2P_PLAN_RESULTS_H

#include "plan/strengths.h"

/* The RMS of each of the kernel's outputs. */
typedef struct {
    double rms[SE2P_OUTPUT_KINDS];
} se2p_output_sizes;

/* Collective, over so many rows on this rank. */
se2p_output_sizes se2p_measure_outputs(const se2p_plan *plan, const double *results, size_t count);

/* Whether the results are as large as the sums' parameters count on. */
bool se2p_flow_suffices(const se2p_plan *plan, const se2p_sum_list *sums,
                        const se2p_strength_sizes *strengths, const se2p_output_sizes *results);

/* The power of two that takes an output of that order to the caller's units. */
int se2p_output_exponent(const se2p_plan *plan, const se2p_rescaling *scaling, int order);

/* Collective. u is untouched if a result overflows. */
se2p_status se2p_deliver(const se2p_plan *plan, const se2p_rescaling *scaling,
                         const se2p_output_sizes *sizes, const double *results, double *u);

#endif
