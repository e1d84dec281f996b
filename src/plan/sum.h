/* One kernel summed from sources to targets with one split: the stages in order. */
#ifndef SE2P_PLAN_SUM_H
#define SE2P_PLAN_SUM_H

#include "far/far.h"
#include "levels/patches.h"
#include "near/near.h"
#include "params/model.h"
#include "ranks/share.h"

typedef struct {
    se2p_context context;
    size_t patch;       /* its place in the plan's list */
    int depth;          /* of its patch */
    se2p_buffer points; /* those of its patch, unless it is the only sum */
    double neighbours;  /* see se2p_patch */
    /* Its errors are relative to its own floor. This takes them to the plan's, for each order. */
    double floor_ratio[SE2P_ORDERS];

    se2p_work_hint work;
    se2p_share share; /* if there are several ranks */

    se2p_survey survey;
    se2p_errors errors;
    se2p_cost cost;
    se2p_layout layout;

    bool new_parameters;   /* since the tables were built */
    bool followed;         /* the near matrix has taken the new points already */
    double chosen_seconds; /* what the parameters were expected to cost when they were chosen */

    se2p_near near;
    se2p_far far;
} se2p_sum;

/* Studies the points of sum->context and settles the parameters; allocates nothing that depends on
 * them. The goal's own fields must be set. If goal->moving, the sum was built for as many points.
 */
se2p_status se2p_sum_choose(se2p_sum *sum, se2p_goal *goal, const se2p_call *call);

/* All but the transforms, which se2p_far_plan_transforms adds. See se2p_near_prepare. */
se2p_status se2p_sum_build(se2p_sum *sum, double *spare_bytes, bool insist_on_matrix,
                           const se2p_call *call);

size_t se2p_sum_scratch_bytes(const se2p_sum *sum, size_t arrays);

/* The stages, for the parts that are asked for. Each adds to the call's results. */
typedef void se2p_sum_stage(const se2p_sum *sum, int parts, const se2p_call *call);
enum { SE2P_SUM_STAGES = 3 };
extern se2p_sum_stage *const se2p_sum_stages[SE2P_SUM_STAGES];

void se2p_sum_release(se2p_sum *sum);

#endif
