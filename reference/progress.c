#include "reference/progress.h"

#ifdef _OPENMP
#include <omp.h>
#endif

static void report(reference_progress *progress, double fraction)
{
    progress->reported = fraction;
    if (progress->options->progress)
        progress->options->progress(progress->stage, fraction, progress->options->context);
}

void reference_progress_start(reference_progress *progress, const reference_options *options,
                              const char *stage, size_t total)
{
    progress->options = options;
    progress->stage = stage;
    progress->caller = pthread_self();
    progress->total = total;
    atomic_init(&progress->done, 0);
    report(progress, 0);
}

void reference_progress_step(reference_progress *progress)
{
    if (!progress->options->progress)
        return;
    const double fraction =
        (double)(atomic_fetch_add(&progress->done, 1) + 1) / (double)progress->total;
    if (pthread_equal(pthread_self(), progress->caller) && fraction >= progress->reported + 1e-3)
        report(progress, fraction);
}

void reference_progress_finish(reference_progress *progress)
{
    if (progress->reported < 1)
        report(progress, 1);
}

size_t reference_thread_index(void)
{
#ifdef _OPENMP
    return (size_t)omp_get_thread_num();
#else
    return 0;
#endif
}
