#include "support/threads.h"

#include <stdlib.h>
#include <unistd.h>

#ifdef _OPENMP

#include "support/machine.h"

#include <math.h>
#include <pthread.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#define NEVER_HAD_THREADS __libc_single_threaded
#else
#define NEVER_HAD_THREADS false
#endif

/* A child has none of its parent's threads, but GCC's OpenMP waits for them for ever. They may be
 * the host's as well as ours. */
static bool threads_lost;
static _Thread_local bool forked_among_threads;

static void before_fork(void)
{
    forked_among_threads = !NEVER_HAD_THREADS;
}

static void in_child(void)
{
    threads_lost = threads_lost || forked_among_threads;
}

__attribute__((constructor)) static void watch_for_forks(void)
{
    (void)pthread_atfork(before_fork, NULL, in_child);
}

/* Left to itself OpenMP takes every processor, however little time a container may use on them. */
static int default_threads(void)
{
    if (omp_get_active_level() >= omp_get_max_active_levels())
        return 1;
    const int threads = omp_get_max_threads();
    const bool chosen = getenv("OMP_NUM_THREADS") || threads != omp_get_num_procs();
    return chosen ? threads : (int)fmin(threads, ceil(se2p_machine_cpu_quota()));
}

int se2p_usable_threads(int requested)
{
    if (threads_lost)
        return 1;
    const int threads = requested > 0 ? requested : default_threads();
    return threads < omp_get_thread_limit() ? threads : omp_get_thread_limit();
}

/* A new thread inherits its creator's floating-point environment, and will serve the host's regions
 * too. So threads are started in the host's environment. */
static void start_threads(int threads)
{
    const se2p_guest paused = se2p_pause();
#pragma omp parallel num_threads(threads)
    {
        /* Compilers drop a region that is empty. */
        volatile bool started = true;
        (void)started;
    }
    se2p_resume(&paused);
    (void)se2p_team_grows(threads);
}

int se2p_team(int threads)
{
    if (threads_lost)
        return 1;
    if (threads > 1 && se2p_team_grows(threads))
        start_threads(threads);
    return threads;
}

#else

int se2p_usable_threads(int requested)
{
    return se2p_team(requested);
}

int se2p_team(int threads)
{
    (void)threads;
    return 1;
}

#endif

int se2p_share_of_threads(int requested, int processes)
{
    const int usable = se2p_usable_threads(requested);
    if (requested > 0 || processes == 1 || getenv("OMP_NUM_THREADS"))
        return usable;
    const long share = sysconf(_SC_NPROCESSORS_ONLN) / processes;
    return share < 1 ? 1 : share < usable ? (int)share : usable;
}
