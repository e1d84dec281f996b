/* Counts the steps of a stage on any thread, and reports them on the calling thread only. */
#ifndef REFERENCE_PROGRESS_H
#define REFERENCE_PROGRESS_H

#include "reference/reference.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const reference_options *options;
    const char *stage;
    pthread_t caller;
    size_t total;
    atomic_size_t done;
    double reported;
} reference_progress;

/* The calling thread's number in its team, from 0. */
size_t reference_thread_index(void);

void reference_progress_start(reference_progress *progress, const reference_options *options,
                              const char *stage, size_t total);
void reference_progress_step(reference_progress *progress);
void reference_progress_finish(reference_progress *progress);

#endif
