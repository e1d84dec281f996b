/* What the square root and the drift share: their checks, and the frame of a public call. */
#ifndef SE2P_BROWNIAN_REQUEST_H
#define SE2P_BROWNIAN_REQUEST_H

#include "plan/plan.h"

typedef struct {
    se2p_plan *plan;
    se2p_reporter reporter;
    size_t count, width; /* this rank's rows, and the numbers in each */
    double *v;           /* a copy of w, for the work to replace by u */
    double spare_bytes;  /* that the memory limit leaves this rank beside the plan and v */
} se2p_brownian_request;

/* Is called only if there are spheres. */
typedef se2p_status se2p_brownian_work(const se2p_brownian_request *request);

/* Collective. `name` is that of the result, for messages. u is written only on success. */
se2p_status se2p_serve_request(se2p_plan *plan, const char *name, se2p_brownian_work *work,
                               const double *w, double *u);

/* Collective. Fails if the call was cancelled, or if any rank has failed. */
se2p_status se2p_request_goes_on(const se2p_brownian_request *request);

/* Collective. The greatest |v| in the first columns. */
double se2p_largest_entry(const se2p_brownian_request *request, size_t columns);

#endif
