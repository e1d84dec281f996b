/* The remainder is summed in blocks of modes that share their m. */
#ifndef REFERENCE_DOUBLE_REMAINDER_BLOCK_H
#define REFERENCE_DOUBLE_REMAINDER_BLOCK_H

#include "reference/double/problem.h"

#include <complex.h>
#include <stdint.h>

enum { BLOCK_MODES = 32 };

/* A point's fractions of the lattice vectors in units of 2^-64, so that the phase of any mode is
 * reduced to one turn exactly, and the factor from the phase of one n to that of the next. */
typedef struct {
    uint64_t fraction[2];
    long double complex step;
} reference_phase;

typedef struct {
    const reference_problem *problem;
    long double half_height;
    reference_operator source_operator[REFERENCE_MAX_STRENGTHS];
    reference_operator target_operator[REFERENCE_MAX_COLUMNS];
    const reference_phase *source_phase, *target_phase;
} reference_remainder;

typedef struct {
    int m, first_n, count;
} reference_block;

/* exp(2 pi i fraction / 2^64) */
static inline long double complex reference_turn(uint64_t fraction)
{
    const long double turns = (long double)fraction * 0x1p-64L;
    return cexpl(2 * PI_LONG * (turns > 0.5 ? turns - 1 : turns) * I);
}

/* Adds a block to u[target][column], with the targets in their order by height. It works in double,
 * which is enough for small terms. */
void reference_add_small_block(const reference_remainder *sum, reference_block block,
                               long double *u);

#endif
