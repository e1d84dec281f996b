#include "ranks/rows.h"

#include <string.h>

static const se2p_side_share *targets_of(const se2p_share *share)
{
    return &share->side[!share->given.mutual];
}

size_t se2p_share_result_rows(const se2p_share *share)
{
    return targets_of(share)->rows;
}

/* The rest of the arena first holds the packed rows, and then serves the stages. */
static void lay_out(const se2p_share *share, se2p_arena *arena, se2p_call *own, double **strengths)
{
    for (size_t array = 0; array < own->arrays; array++) {
        strengths[array] = se2p_arena_take(arena, share->side->rows * share->kernel.strength_width,
                                           sizeof(double));
        own->strengths[array] = strengths[array];
        own->results[array] = se2p_arena_take(
            arena, targets_of(share)->rows * share->kernel.output_width, sizeof(double));
    }
}

static size_t most_sent(const se2p_side_share *side)
{
    return se2p_larger(side->own.sent, side->ghosts.sent);
}

size_t se2p_share_scratch_bytes(const se2p_share *share, size_t arrays, size_t stage_bytes)
{
    se2p_arena arena = {0};
    double *strengths[SE2P_MAX_ARRAYS];
    lay_out(share, &arena, &(se2p_call){.arrays = arrays}, strengths);
    const size_t packed = se2p_larger(most_sent(share->side) * share->kernel.strength_width,
                                      most_sent(targets_of(share)) * share->kernel.output_width);
    return arena.used + se2p_larger(packed * sizeof(double), stage_bytes);
}

static void receive(const se2p_share *share, const se2p_route *route, size_t rows,
                    const double *given, double *packed, double *own)
{
    const size_t width = share->kernel.strength_width;
    se2p_route_send(route, share->given.ranks, width, given, packed, own);
    memset(own + route->received * width, 0, (rows - route->received) * width * sizeof *own);
}

/* [begin share-strengths] */
se2p_call se2p_share_strengths(const se2p_share *share, const se2p_call *call)
{
    const se2p_side_share *side = share->side;
    se2p_call own = *call;
    double *strengths[SE2P_MAX_ARRAYS] = {NULL};
    lay_out(share, &own.scratch, &own, strengths);
    own.scratch = se2p_arena_rest(&own.scratch);
    double *packed = (double *)own.scratch.block;
    for (size_t array = 0; array < own.arrays; array++) {
        receive(share, &side->own, side->own_rows, call->strengths[array], packed,
                strengths[array]);
        receive(share, &side->ghosts, side->rows - side->own_rows, call->strengths[array], packed,
                strengths[array] + side->own_rows * share->kernel.strength_width);
        memset(own.results[array], 0,
               targets_of(share)->rows * share->kernel.output_width * sizeof(double));
    }
    se2p_lap(call->times, SE2P_TIME_EXCHANGE);
    return own;
}
/* [end share-strengths] */

void se2p_return_results(const se2p_share *share, const se2p_call *own, const se2p_call *call)
{
    const se2p_side_share *side = targets_of(share);
    const size_t width = share->kernel.output_width;
    double *packed = (double *)own->scratch.block;
    for (size_t array = 0; array < call->arrays; array++) {
        se2p_route_add_back(&side->own, share->given.ranks, width, own->results[array], packed,
                            call->results[array]);
        se2p_route_add_back(&side->ghosts, share->given.ranks, width,
                            own->results[array] + side->own_rows * width, packed,
                            call->results[array]);
    }
    se2p_lap(call->times, SE2P_TIME_EXCHANGE);
}
