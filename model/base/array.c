#include "model/base/array.h"

#include <malloc.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { HUGE_PAGES_FROM = 4 << 20 };

/* Hash tables are probed at random, so TLB misses dominate without huge pages. The advice covers
 * the allocator's whole mapping: a split mapping could not be grown in place. */
static void advise_huge_pages(void *block, size_t bytes) {
    if (block != NULL && bytes >= HUGE_PAGES_FROM) {
        size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - into_page, into_page + malloc_usable_size(block),
                      MADV_HUGEPAGE);
    }
}

Status array_grow(void *data, size_t *capacity, size_t total, size_t item_size) {
    size_t wanted = max_u64(max_u64(total, 16), *capacity + *capacity / 2);
    void *block = NULL;
    memcpy(&block, data, sizeof block);
    block = reallocarray(block, wanted, item_size);
    if (block == NULL) {
        return STATUS_NO_MEMORY;
    }
    advise_huge_pages(block, wanted * item_size);
    memcpy(data, &block, sizeof block);
    *capacity = wanted;
    return STATUS_OK;
}

/* glibc keeps freed blocks up to this size for each thread, but calloc does not look there. */
enum { THREAD_CACHED_BYTES = 1024 };

void *array_zeroed(size_t count, size_t item_size) {
    if (count > 0 && count <= THREAD_CACHED_BYTES && count * item_size <= THREAD_CACHED_BYTES) {
        void *small = reallocarray(NULL, count, item_size);
        return small != NULL ? memset(small, 0, count * item_size) : NULL;
    }
    void *block = calloc(count > 0 ? count : 1, item_size);
    advise_huge_pages(block, count * item_size);
    return block;
}
