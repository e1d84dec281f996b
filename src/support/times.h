#ifndef SE2P_SUPPORT_TIMES_H
#define SE2P_SUPPORT_TIMES_H

#include "support/clock.h"

typedef enum {
    SE2P_TIME_SETUP,
    SE2P_TIME_CHOOSE,
    SE2P_TIME_SORT,
    SE2P_TIME_TABLES,
    SE2P_TIME_FFT_PLAN,
    SE2P_TIME_PATTERN,
    SE2P_TIME_ELEMENTS,
    SE2P_TIME_APPLY, /* this and the rest belong to an apply */
    SE2P_TIME_NEAR,
    SE2P_TIME_SPREAD,
    SE2P_TIME_TRANSFORM,
    SE2P_TIME_SCALE,
    SE2P_TIME_GATHER,
    SE2P_TIME_ZERO_MODE,
    SE2P_TIME_EXCHANGE,
    SE2P_TIME_COUNT
} se2p_stage;

typedef struct {
    double seconds[SE2P_TIME_COUNT];
    double mark;
} se2p_times;

/* Charges the time since the previous lap to the stage. */
static inline void se2p_lap(se2p_times *times, se2p_stage stage)
{
    const double now = se2p_clock();
    times->seconds[stage] += now - times->mark;
    times->mark = now;
}

#endif
