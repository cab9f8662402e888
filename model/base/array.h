/* Growing arrays and large zeroed allocations. */
#ifndef MODEL_BASE_ARRAY_H
#define MODEL_BASE_ARRAY_H

#include "model/base/status.h"

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT_OF(table) (sizeof(table) / sizeof((table)[0]))

/* All zero is an empty array. The owner calls free() on `data`. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *data;                                                                                \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `total` items. Like ARRAY_PUSH, it evaluates to a Status. */
#define ARRAY_RESERVE(array, total)                                                                \
    ((total) <= (array)->capacity                                                                  \
         ? STATUS_OK                                                                               \
         : array_grow(&(array)->data, &(array)->capacity, (total), sizeof *(array)->data))

#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, (array)->count + 1) == STATUS_OK                                         \
         ? ((array)->data[(array)->count++] = (__VA_ARGS__), (Status)STATUS_OK)                    \
         : (Status)STATUS_NO_MEMORY)

/* A loop in which `item` points to each item in turn, read-only. */
#define ARRAY_FOR_EACH(item, array)                                                                \
    for (const __typeof__(*(array)->data) *(item) = (array)->data;                                 \
         (item) != NULL && (item) < (array)->data + (array)->count; (item)++)

typedef ARRAY(uint64_t) Numbers;

/* `data` is the address of the array's pointer. On failure the array is unchanged. */
Status array_grow(void *data, size_t *capacity, size_t total, size_t item_size);

/* calloc() that asks for huge pages when the block is large, and never fails for a count of 0. */
void *array_zeroed(size_t count, size_t item_size);

static inline uint64_t min_u64(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t max_u64(uint64_t a, uint64_t b) {
    return a > b ? a : b;
}

#endif
