/* What is behind an se2p_plan. Setting options or points writes it; applying it does not. */
#ifndef SE2P_PLAN_PLAN_H
#define SE2P_PLAN_PLAN_H

#include "levels/members.h"
#include "plan/options.h"
#include "plan/sum_list.h"
#include "plan/workspace.h"
#include "support/error.h"

typedef enum {
    SE2P_NO_POINTS,
    SE2P_OPTIONS_CHANGED,
    SE2P_SKEW_CHANGED, /* and nothing else, so the next points count as moved */
    SE2P_CHOSEN,       /* a dry run */
    SE2P_READY
} se2p_plan_state;

/* The radii that the caller gave one side, in the plan's unit. */
typedef struct {
    size_t count; /* 0 if that is left to an option */
    se2p_buffer values;
    se2p_interval range;
} se2p_given_radii;

enum { SE2P_SOURCES, SE2P_TARGETS, SE2P_SIDES };

struct se2p_plan {
    se2p_cell cell; /* the caller's periods */
    double unit;    /* of length inside the plan */

    se2p_ranks *ranks; /* null for one process */
    se2p_options options;
    se2p_kernel kernel; /* as the options have it */
    se2p_given_radii radii[SE2P_SIDES];
    const se2p_simd *forced_simd; /* lets a test bring a table of its own */
    se2p_reporter reporter;
    atomic_uint cancellations;
    se2p_plan_state state;

    const se2p_boundary *boundary;
    const se2p_simd *simd;
    int threads;

    se2p_problem problem;
    se2p_buffer positions; /* the sources, then the targets unless they are those */
    se2p_buffer excess_height;
    se2p_buffer damping; /* of each sphere that dips into a wall, in the order of the positions */
    bool damped;
    double lift_error; /* the most that rounding changes such a sphere's height, over its radius */
    bool crossed_skewed_edge; /* some point, on its way into the cell */
    se2p_patches patches;
    se2p_members members;
    se2p_sum_list sums; /* none without sources or targets */
    se2p_pool *pool;

    double plan_bytes; /* beyond the sums' */
    double sum_memory; /* what the limit leaves the sums, on all ranks together */
    double pattern_builds;
    se2p_times times;                /* of the set-up */
    char warning[SE2P_MESSAGE_SIZE]; /* of the parameters */
    char wisdom_warning[SE2P_MESSAGE_SIZE];
    char text[64];

    /* For brownian/. Calls that run at once write these. */
    atomic_size_t sqrt_iterations, twin_bytes;
    _Atomic(se2p_plan *) twin; /* see brownian/twin.h */
    const se2p_plan *original; /* of a twin, which has its ranks and its reporter */
};

/* Whether its sums are built for its options, the skew aside. */
static inline bool se2p_plan_has_sums(const se2p_plan *plan)
{
    return plan->state == SE2P_READY || plan->state == SE2P_SKEW_CHANGED;
}

/* For a call that starts now. */
se2p_reporter se2p_plan_reporter(const se2p_plan *plan);

/* Chooses and builds the sums of a ready plan anew, for the points that it has. Not on ranks. */
se2p_status se2p_plan_set_up_again(se2p_plan *plan);

double se2p_plan_memory_limit(const se2p_plan *plan);

/* SE2P_OK if the plan has at least got as far as `needed`. */
se2p_status se2p_plan_require(const se2p_plan *plan, se2p_plan_state needed);

#endif
