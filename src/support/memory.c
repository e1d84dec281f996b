#include "support/memory.h"

#include "support/error.h"
#include "support/problem.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { VECTOR_ALIGNMENT = 64 };

void *se2p_allocate(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / 2 / size) {
        se2p_set_message("out of memory: the size of %zu items of %zu bytes overflows", count,
                         size);
        return NULL;
    }
    /* One huge page costs less to fault in than a few dozen small ones, in a virtual machine most
     * of all. So a last part is rounded up to a whole one, if it fills a quarter or more. */
    const size_t huge = (count * size + SE2P_HUGE_PAGE * 3 / 4) / SE2P_HUGE_PAGE * SE2P_HUGE_PAGE;
    const size_t bytes = se2p_larger(huge, count * size);
    void *data = NULL;
    if (posix_memalign(&data, huge ? SE2P_HUGE_PAGE : VECTOR_ALIGNMENT, bytes > 0 ? bytes : 1) !=
        0) {
        se2p_set_message("out of memory: could not allocate %.1f MiB", (double)bytes / 0x1p20);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    /* Page faults and TLB misses are otherwise a tenth of a first call. Only a hint. */
    if (huge)
        (void)madvise(data, huge, MADV_HUGEPAGE);
#endif
    return data;
}

void *se2p_allocate_zeroed(size_t count, size_t size)
{
    void *data = se2p_allocate(count, size);
    if (data)
        memset(data, 0, count * size);
    return data;
}

se2p_status se2p_buffer_reserve(se2p_buffer *buffer, size_t count, size_t size)
{
    if (buffer->data && (size == 0 || count <= buffer->bytes / size))
        return SE2P_OK;
    /* A buffer that grew once will grow again as points drift, so leave it some room. */
    const size_t room = buffer->data && count < SIZE_MAX / 2 ? count + count / 16 : count;
    se2p_buffer_release(buffer);
    buffer->data = se2p_allocate(room, size);
    if (!buffer->data)
        return SE2P_ERROR_MEMORY;
    buffer->bytes = room * size;
    return SE2P_OK;
}

void se2p_buffer_release(se2p_buffer *buffer)
{
    free(buffer->data);
    *buffer = (se2p_buffer){0};
}

void se2p_return_freed_memory(void)
{
#ifdef __GLIBC__
    /* If the host has replaced malloc, the first call also starts glibc's, which only one thread
     * may do. */
    static atomic_flag busy = ATOMIC_FLAG_INIT;
    if (atomic_flag_test_and_set(&busy))
        return;
    (void)malloc_trim(0);
    atomic_flag_clear(&busy);
#endif
}
