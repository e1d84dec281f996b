/* In a channel, the remainder cancels each wall's image on the other wall. That is at least H away,
 * so its modes fall like exp(-k H), and are summed with no split. */
#ifndef REFERENCE_DOUBLE_REMAINDER_H
#define REFERENCE_DOUBLE_REMAINDER_H

#include "reference/double/problem.h"

/* Adds the modes k != 0. */
se2p_status reference_add_remainder(const reference_problem *problem);

#endif
