/* Watches the library's allocations, and fails one of them. A program with heap.c is linked with
 * --wrap for posix_memalign, which is the library's one allocator, and for free. */
#ifndef TESTS_LIBRARY_HEAP_H
#define TESTS_LIBRARY_HEAP_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    long made;   /* allocations so far; a test may reset it */
    long doomed; /* the allocation that comes when `made` equals this fails; -1 for none */
    size_t live; /* blocks that have not been freed */
} test_heap_counts;

extern test_heap_counts test_heap;

/* Set on a thread whose allocations are not counted in `made`, and never doomed. */
extern _Thread_local bool test_heap_spared;

#endif
