/* Every allocation of the library goes through here. */
#ifndef SE2P_SUPPORT_MEMORY_H
#define SE2P_SUPPORT_MEMORY_H

#include "se2p.h"

enum { SE2P_HUGE_PAGE = 2 << 20 };

/* count * size bytes, aligned for any vector unit and not cleared; release with free. On failure or
 * overflow it records a message and returns null: the caller returns SE2P_ERROR_MEMORY. */
void *se2p_allocate(size_t count, size_t size);

/* The same, cleared. */
void *se2p_allocate_zeroed(size_t count, size_t size);

/* Storage that is kept while it is large enough, so that moving points cost no allocation. */
typedef struct {
    void *data;
    size_t bytes;
} se2p_buffer;

/* Makes room for count * size bytes. The contents are lost if the buffer has to grow. */
se2p_status se2p_buffer_reserve(se2p_buffer *buffer, size_t count, size_t size);
void se2p_buffer_release(se2p_buffer *buffer);

/* Asks the allocator to give what has been freed back to the system, where it can be asked. */
void se2p_return_freed_memory(void);

#endif
