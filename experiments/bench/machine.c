#include "experiments/bench/machine.h"

#include "experiments/support/output.h"
#include "simd/simd.h"
#include "support/clock.h"

#include <math.h>
#include <stdlib.h>

/* Enough independent chains to hide the latency of two multiply-add units. */
enum { CHAINS = 12, ROUNDS = 10000000, TRIALS = 5, STREAM_LENGTH = 1 << 26 };

static volatile double opaque = 0.5;

/* Defines a function that runs the chains on vectors of `lanes` doubles and returns its operation
 * count. A macro, because the vector type and the target differ. This file is compiled with
 * contraction on, so that each step is one fused instruction where there is one. */
#define DEFINE_CHAINS(name, lanes, attributes)                                                     \
    attributes static double name(void)                                                            \
    {                                                                                              \
        typedef double vector __attribute__((vector_size(8 * (lanes))));                           \
        const vector factor = (vector){0} + opaque;                                                \
        vector chain[CHAINS];                                                                      \
        for (int i = 0; i < CHAINS; i++)                                                           \
            chain[i] = (vector){0} + opaque * i;                                                   \
        for (int round = 0; round < ROUNDS; round++) {                                             \
            _Pragma("GCC unroll 12") for (int i = 0; i < CHAINS; i++) chain[i] =                   \
                chain[i] * factor + factor;                                                        \
        }                                                                                          \
        for (int i = 0; i < CHAINS; i++)                                                           \
            for (int lane = 0; lane < (lanes); lane++)                                             \
                opaque = chain[i][lane] / 2;                                                       \
        return 2.0 * (lanes)*CHAINS * ROUNDS;                                                      \
    }

DEFINE_CHAINS(portable_chains, 2, )
#ifdef __x86_64__
DEFINE_CHAINS(avx2_chains, 4, __attribute__((target("avx2,fma"))))
DEFINE_CHAINS(avx512_chains, 8, __attribute__((target("avx512f"))))
#endif

double peak_flops(void)
{
    double (*chains)(void) = portable_chains;
#ifdef __x86_64__
    const se2p_simd *simd = NULL;
    require(se2p_simd_select(NULL, &simd));
    chains = simd->lanes == 8 ? avx512_chains : simd->lanes == 4 ? avx2_chains : chains;
#endif
    double best = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double start = se2p_clock(), operations = chains();
        best = fmax(best, operations / (se2p_clock() - start));
    }
    return best;
}

double peak_bandwidth(void)
{
    double *array = new_doubles(STREAM_LENGTH), best = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        const double start = se2p_clock(), step = opaque;
        for (size_t i = 0; i < STREAM_LENGTH; i++)
            array[i] += step;
        best = fmax(best, 2.0 * sizeof *array * STREAM_LENGTH / (se2p_clock() - start));
        opaque = array[(size_t)start % STREAM_LENGTH] / (trial + 1);
    }
    free(array);
    return best;
}
