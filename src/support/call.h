/* One call of the library, as the stages see it; setting the points uses only the times and the
 * reporter. A plan is constant while it is applied: all that a stage writes
 * is reached through here. */
#ifndef SE2P_SUPPORT_CALL_H
#define SE2P_SUPPORT_CALL_H

#include "support/invariant.h"
#include "support/problem.h"
#include "support/progress.h"
#include "support/times.h"

/* Hands out consecutive pieces of one block. Without a block it only adds up their sizes, so the
 * function that lays out a stage's scratch space also measures it. */
typedef struct {
    char *block;
    size_t size, used;
} se2p_arena;

/* Aligned for any vector unit. */
static inline void *se2p_arena_take(se2p_arena *arena, size_t count, size_t size)
{
    const size_t start = arena->used;
    arena->used += se2p_round_up(count * size, 64);
    SE2P_INVARIANT(!arena->block || arena->used <= arena->size);
    return arena->block ? arena->block + start : NULL;
}

/* What is left of an arena, as one of its own. */
static inline se2p_arena se2p_arena_rest(const se2p_arena *arena)
{
    return (se2p_arena){arena->block + arena->used, arena->size - arena->used, 0};
}

/* The most arrays of strengths that go through the stages together. */
enum { SE2P_MAX_ARRAYS = 8 };

/* 1 / r of the closest pair that does not coincide, and of the closest image in a wall. Their terms
 * are the largest, and so round the most. */
typedef struct {
    double source, image;
} se2p_closeness;

typedef struct {
    size_t arrays;
    const double *strengths[SE2P_MAX_ARRAYS]; /* a row per source */
    double *results[SE2P_MAX_ARRAYS];         /* a row per target; the stages add to them */
    se2p_arena scratch;                       /* each stage uses it from its start */
    se2p_times *times;
    const se2p_reporter *reporter;
    se2p_closeness *closeness; /* which each near sum raises */
} se2p_call;

#endif
