#include "tests/library/heap.h"

#include <errno.h>
#include <pthread.h>

enum { MAX_LIVE = 4096 };

test_heap_counts test_heap = {.doomed = -1};
_Thread_local bool test_heap_spared;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *blocks[MAX_LIVE];

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
int __real_posix_memalign(void **block, size_t alignment, size_t size);
void __real_free(void *block);

int __wrap_posix_memalign(void **block, size_t alignment, size_t size)
{
    pthread_mutex_lock(&lock);
    const bool fails =
        (!test_heap_spared && test_heap.made++ == test_heap.doomed) || test_heap.live == MAX_LIVE;
    const int error = fails ? ENOMEM : __real_posix_memalign(block, alignment, size);
    if (error == 0)
        blocks[test_heap.live++] = *block;
    pthread_mutex_unlock(&lock);
    return error;
}

void __wrap_free(void *block)
{
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < test_heap.live; i++)
        if (blocks[i] == block)
            blocks[i] = blocks[--test_heap.live];
    pthread_mutex_unlock(&lock);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
