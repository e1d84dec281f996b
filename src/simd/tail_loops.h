/* The recurrences along a batch of columns that far/exponentials.h needs. They multiply by
 * 1 - loss as x - loss x, since the loss is known to more digits than its complement. */
#ifndef SE2P_SIMD_TAIL_LOOPS_H
#define SE2P_SIMD_TAIL_LOOPS_H

#include "simd/simd.h"
#include "support/vector.h"

enum { PLANE_VECTORS = SE2P_COLUMN_PARTS / LANES };

/* [begin tail-moments] */
/* Horner's rule towards the face where the flow leaves. */
static void sum_decaying(se2p_run run, const double *loss, double *plain, double *weighted)
{
    vec sum[PLANE_VECTORS] = {0}, weighted_sum[PLANE_VECTORS] = {0};
    for (ptrdiff_t j = 0; j < run.count; j++)
        UNROLLED (int i = 0; i < PLANE_VECTORS; i++) {
            const vec lost = ((const vec *)loss)[i], carried = sum[i] - lost * sum[i];
            weighted_sum[i] = (weighted_sum[i] - lost * weighted_sum[i]) + carried;
            sum[i] = carried + ((const vec *)(run.first + j * run.stride))[i];
        }
    memcpy(plain, sum, sizeof sum);
    memcpy(weighted, weighted_sum, sizeof sum);
}
/* [end tail-moments] */

static void add_decaying(se2p_run run, const double *loss, const double *value, const double *rise)
{
    vec now[PLANE_VECTORS], step[PLANE_VECTORS];
    memcpy(now, value, sizeof now);
    memcpy(step, rise, sizeof step);
    for (ptrdiff_t j = 0; j < run.count; j++)
        UNROLLED (int i = 0; i < PLANE_VECTORS; i++) {
            ((vec *)(run.first + j * run.stride))[i] += now[i];
            const vec lost = ((const vec *)loss)[i], next = now[i] + step[i];
            now[i] = next - lost * next;
            step[i] -= lost * step[i];
        }
}

/* It may be the first to touch a batch, so it prefetches the next. */
static void add_planes(se2p_run sum, se2p_run first, se2p_run second)
{
    for (ptrdiff_t j = 0; j < sum.count; j++) {
        const double *a = first.first + j * first.stride, *b = second.first + j * second.stride;
        UNROLLED (int i = 0; i < SE2P_COLUMN_PARTS; i += LANES)
            vec_store(sum.first + j * sum.stride + i, vec_load(a + i) + vec_load(b + i));
        UNROLLED (int i = 0; i < SE2P_COLUMN_PARTS; i += SE2P_BLOCK)
            __builtin_prefetch(b + SE2P_COLUMN_PARTS + i, 0, 2);
    }
}

#endif
