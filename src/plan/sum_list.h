/* The sums that a plan adds up. The first covers all points and the whole cell, and the others its
 * patches. */
#ifndef SE2P_PLAN_SUM_LIST_H
#define SE2P_PLAN_SUM_LIST_H

#include "plan/sum.h"

typedef struct {
    size_t count, kept; /* sums beyond the count keep their buffers for the next points */
    se2p_sum **sum;
    double bytes, spare_bytes; /* that they take, stored matrices aside; that the limit leaves */

    /* The RMS over the floor that the parameters count on, for each order. If that is a guess, the
     * results must be checked against se2p_sum_list_error. */
    double flow[SE2P_ORDERS];
    bool is_guess;
} se2p_sum_list;

/* Adds a sum at the end, and gives its place. */
se2p_status se2p_sum_list_append(se2p_sum_list *list, se2p_sum **sum);

/* The sums take turns in one scratch space. */
size_t se2p_sum_list_scratch_bytes(const se2p_sum_list *list, size_t arrays);

/* Relative to the flow that they count on. */
se2p_errors se2p_sum_list_errors(const se2p_sum_list *list, const se2p_kernel *kernel);

/* Relative to the floor of a flow of this order. */
double se2p_sum_list_error(const se2p_sum_list *list, const se2p_kernel *kernel, int order);

/* The most that a sum's error counts, relative to the flow of any order that the kernel has. */
double se2p_error_weight(const se2p_sum_list *list, const se2p_sum *sum, const se2p_kernel *kernel);

/* How much less than that an error of this order counts: see se2p_goal. */
double se2p_error_slack(const se2p_sum_list *list, const se2p_sum *sum, const se2p_kernel *kernel,
                        int order);

void se2p_sum_list_release(se2p_sum_list *list);

#endif
