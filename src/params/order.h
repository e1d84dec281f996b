/* How ordered the sources are. On a lattice the errors of equal strengths add in phase, and a Bragg
 * peak can beat against the grid and drive a long, strong mode. */
#ifndef SE2P_PARAMS_ORDER_H
#define SE2P_PARAMS_ORDER_H

#include "se2p.h"
#include "support/problem.h"

enum { SE2P_ORDER_OCTAVES = 16 };

typedef struct {
    /* The largest |mean of exp(i k x_n)|^2 along any axis, at wave numbers from 2^i lowest on, or 0
     * where chance explains it. It is 1 for a lattice, and falls with k for a smooth cluster. */
    double lowest, peak[SE2P_ORDER_OCTAVES];
    bool flat; /* all lie at one height, as far as any grid can tell */
} se2p_order;

se2p_status se2p_measure_order(const se2p_problem *problem, int threads, se2p_order *order);

/* The highest peak at the wave number k or beyond. */
double se2p_order_beyond(const se2p_order *order, double k);

#endif
