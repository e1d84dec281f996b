/* The strengths and results of one rank's share, during an apply. */
#ifndef SE2P_RANKS_ROWS_H
#define SE2P_RANKS_ROWS_H

#include "ranks/share.h"
#include "support/call.h"

/* For so many arrays, and stages that need `stage_bytes`. */
size_t se2p_share_scratch_bytes(const se2p_share *share, size_t arrays, size_t stage_bytes);

/* The rows of its results. */
size_t se2p_share_result_rows(const se2p_share *share);

/* Collective. The first gives a call with this rank's strengths, and with results of zero. The
 * second adds that call's results to the caller's. */
se2p_call se2p_share_strengths(const se2p_share *share, const se2p_call *call);
void se2p_return_results(const se2p_share *share, const se2p_call *own, const se2p_call *call);

#endif
