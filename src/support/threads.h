/* OpenMP's questions, answered also in a build without it. */
#ifndef SE2P_SUPPORT_THREADS_H
#define SE2P_SUPPORT_THREADS_H

#include "support/host.h"

#include <stdatomic.h>
#include <stddef.h>

#ifdef _OPENMP
#include <omp.h>
#endif

static inline int se2p_thread_number(void)
{
#ifdef _OPENMP
    return omp_get_thread_num();
#else
    return 0;
#endif
}

/* A team can be smaller than was asked for, as inside the host's own parallel region. */
static inline int se2p_team_size(void)
{
#ifdef _OPENMP
    return omp_get_num_threads();
#else
    return 1;
#endif
}

/* The threads that a region opened here would get; requested = 0 asks for the default. */
int se2p_usable_threads(int requested);

/* The same for one of so many processes that share the machine's cores. */
int se2p_share_of_threads(int requested, int processes);

/* The threads to ask for in a region that is opened next, for work that was planned for `threads`:
 * one in a forked child. Work must therefore be shared by the team's size, or in an `omp for`. */
int se2p_team(int threads);

/* A maximum over a team. With OpenMP's reduction, clang would export the name of a lock. */
static inline void se2p_raise_to(_Atomic double *greatest, double value)
{
    double seen = atomic_load(greatest);
    while (seen < value && !atomic_compare_exchange_weak(greatest, &seen, value))
        continue;
}

#define SE2P_PRAGMA(...) _Pragma(#__VA_ARGS__)

/* Every parallel region of the library opens with one of these two, in place of `omp parallel` and
 * `omp parallel for`. Each thread runs the statement that follows between se2p_enter and
 * se2p_leave. The second takes the threads, and then the loop's schedule. The cast to void keeps
 * `threads` in use where there is no OpenMP. */
#define SE2P_PARALLEL(threads)                                                                     \
    SE2P_PRAGMA(omp parallel num_threads(se2p_team(threads)))                                      \
    for (se2p_guest team_guest = ((void)(threads), se2p_enter()), *team_pending = &team_guest;     \
         team_pending; se2p_leave(team_pending), team_pending = 0)
#define SE2P_PARALLEL_FOR(threads, ...)                                                            \
    SE2P_PARALLEL(threads) SE2P_PRAGMA(omp for schedule(__VA_ARGS__) nowait)

/* A light pass over an array is cut into so many slices whatever the team, so that a sum over them
 * does not depend on it. A short pass would not repay waking the threads. */
enum { SE2P_SLICES = 8, SE2P_SHORTEST_SHARED = 16384 };

typedef struct {
    size_t first, count;
} se2p_slice;

static inline se2p_slice se2p_slice_of(size_t count, size_t index)
{
    const size_t first = count * index / SE2P_SLICES;
    return (se2p_slice){first, count * (index + 1) / SE2P_SLICES - first};
}

// NOLINTBEGIN(bugprone-macro-parentheses): `index` is declared
#define SE2P_FOR_SLICES(index, threads, count)                                                     \
    SE2P_PARALLEL_FOR((count) > SE2P_SHORTEST_SHARED ? (threads) : 1, static)                      \
    for (size_t index = 0; index < SE2P_SLICES; index++)
// NOLINTEND(bugprone-macro-parentheses)

#endif
