/* From the leaves that a leaf of targets may reach, to its rows in each precision. */
#ifndef SE2P_NEAR_ROWS_H
#define SE2P_NEAR_ROWS_H

#include "near/search.h"

typedef struct {
    const se2p_search *search;
    se2p_row_visitor *visit;
    void *context;
} se2p_row_walk;

/* `box` is that of the leaf's image, as the sources see it, and reaches `count` of their leaves. */
void se2p_visit_rows(const se2p_row_walk *walk, size_t leaf, const int16_t *image,
                     const se2p_probe *box, const uint32_t *sources, size_t count);

#endif
