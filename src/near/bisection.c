#include "near/bisection.h"

#include "support/error.h"
#include "support/threads.h"

#include <string.h>

enum { CACHED_POINTS = 1024, SMALLEST_TASK = 4096 };

/* Fields lie an odd multiple of this many floats apart, and so in different sets of the cache. */
enum { STAGGER = 128 };

static se2p_point_run part_of(se2p_point_run run, size_t first, size_t count)
{
    return (se2p_point_run){run.from + first, run.to + first, run.pitch, count};
}

static se2p_point_run moved(se2p_point_run run)
{
    return (se2p_point_run){run.to, run.from, run.pitch, run.count};
}

/* The greatest power of two below the count. */
static size_t lower_part(size_t count)
{
    return count > 1 ? (size_t)1 << (63 - __builtin_clzll(count - 1)) : 0;
}

/* The cuts of one level are independent, so the processor overlaps them. Depth first, each short
 * run would wait for the one before. */
static void bisect_by_levels(const se2p_simd *simd, se2p_point_run run, uint32_t *rows)
{
    for (size_t half = lower_part(run.count); half >= (size_t)simd->lanes; half /= 2) {
        for (size_t first = 0; first < run.count; first += 2 * half) {
            const se2p_point_run part =
                part_of(run, first, se2p_smaller(2 * half, run.count - first));
            simd->halve(&part, se2p_smaller(half, part.count));
        }
        run = moved(run);
    }
    memcpy(rows, run.from + 3 * run.pitch, run.count * sizeof *rows);
}

/* [begin cells] */
/* The lower part is a power of two, so that every aligned run of leaves is one box of space. */
static void bisect(const se2p_simd *simd, se2p_point_run run, uint32_t *rows)
{
    while (run.count > CACHED_POINTS) {
        const size_t half = lower_part(run.count);
        simd->halve(&run, half);
        run = moved(run);
#pragma omp task if (half >= SMALLEST_TASK)
        bisect(simd, part_of(run, 0, half), rows);
        run = part_of(run, half, run.count - half);
        rows += half;
    }
    bisect_by_levels(simd, run, rows);
}
/* [end cells] */

se2p_status se2p_order_points(const double *x, uint32_t *rows, size_t count, const se2p_simd *simd,
                              int threads)
{
    if (count <= (size_t)simd->lanes)
        return SE2P_OK;
    const size_t pitch = se2p_round_up(count, STAGGER) | STAGGER;
    se2p_buffer scratch = {0};
    SE2P_TRY(se2p_buffer_reserve(&scratch, pitch, sizeof(float) * 2 * SE2P_RUN_FIELDS));
    float *fields = scratch.data;
    /* From one of the points, so that single precision can tell those of a tiny cluster apart. */
    const double *origin = x + 3 * (size_t)rows[count / 2];
    SE2P_PARALLEL(count > SMALLEST_TASK ? threads : 1)
    {
#pragma omp for
        for (size_t i = 0; i < count; i++) {
            const double *at = x + 3 * (size_t)rows[i];
            fields[i] = (float)(at[0] - origin[0]);
            fields[pitch + i] = (float)(at[1] - origin[1]);
            fields[2 * pitch + i] = (float)(at[2] - origin[2]);
            memcpy(fields + 3 * pitch + i, rows + i, sizeof *rows);
        }
#pragma omp single
        bisect(simd, (se2p_point_run){fields, fields + SE2P_RUN_FIELDS * pitch, pitch, count},
               rows);
    }
    se2p_buffer_release(&scratch);
    return SE2P_OK;
}
