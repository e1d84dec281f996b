/* The near part's radial functions along a row in floats, from a se2p_float_table. */
#ifndef SE2P_SIMD_FLOAT_ELEMENT_LOOPS_H
#define SE2P_SIMD_FLOAT_ELEMENT_LOOPS_H

#include "simd/packing_loops.h"

#include <float.h>

/* [begin float-elements] */
SE2P_INLINE void float_elements(int pieces, const se2p_pairs *pairs, const se2p_row_work *work)
{
    const se2p_float_table *table = pairs->floats;
    const int functions = pairs->interaction->radial_count, shift = FLT_MANT_DIG - 1 - table->bits;
    const float per_range2 = (float)pairs->per_range2,
                middle = 1 + 0.5F / (float)(1 << table->bits);
    const vec one = vec_splat(1), lowest = vec_splat(table->lowest);
    const size_t vectors = value_vectors(work->row);
    const se2p_packed *packed = work->packed;
    vec *values = work->values;
    for (size_t first = 0; first < vectors; first += GROUP) {
        vec t[GROUP], sum[GROUP];
        vec_bits piece[GROUP];
        measure_group(packed, false, first, t);
        UNROLLED (int i = 0; i < GROUP; i++) {
            const vec_bits u = (vec_bits)vec_max(vec_min(t[i] * per_range2, one), lowest);
            piece[i] = u >> shift;
            t[i] = (vec)((u & ((1 << shift) - 1)) | (vec_bits)one) - middle;
        }
        for (int m = 0; m < functions; m++) {
            UNROLLED (int i = 0; i < GROUP; i++)
                sum[i] = vec_pick(table->c[m][table->degree[m]], pieces, piece[i]);
            for (int power = table->degree[m] - 1; power >= 0; power--)
                UNROLLED (int i = 0; i < GROUP; i++)
                    sum[i] = sum[i] * t[i] + vec_pick(table->c[m][power], pieces, piece[i]);
            UNROLLED (int i = 0; i < GROUP; i++)
                values[m * vectors + first + i] = sum[i];
        }
    }
}
/* [end float-elements] */

static double near_elements(const se2p_pairs *pairs, const se2p_row_work *work)
{
    if (pairs->floats->pieces > PICKED)
        float_elements(MOST_PICKED, pairs, work);
    else
        float_elements(PICKED, pairs, work);
    return 0;
}

#endif
