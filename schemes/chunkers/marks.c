#include "schemes/chunkers/marks.h"

#include <string.h>

/* At least PEEK_BITS marks from `from` on. Each cut waits for this, so it is a single load where
 * the byte order allows. */
enum { PEEK_BITS = 56 };

static inline uint64_t peek(const uint64_t *words, uint64_t from) {
    uint64_t word = 0;
    memcpy(&word, (const char *)words + from / 8, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word >> from % 8 : bits_peek(words, from);
}

/* The first mark from `from` on, or some number that is `limit` at least. */
static inline uint64_t next_mark(const uint64_t *words, uint64_t from, uint64_t limit) {
    for (; from < limit; from += PEEK_BITS) {
        uint64_t ahead = peek(words, from);
        if (ahead != 0) {
            return from + (uint64_t)__builtin_ctzll(ahead);
        }
    }
    return from;
}

/* Inside, places are the indices of marks, so the chunk under way ends with byte `first` at the
 * earliest and with byte `forced` at the latest. */
Status marks_find_cuts(const Setting *setting, Marks marks, uint64_t start, uint64_t scanned,
                       uint64_t end, Numbers *cuts) {
    uint64_t shortest = setting->shortest / 8, longest = setting->longest / 8;
    uint64_t origin = marks.origin / 8 + 1, size = end / 8 + 1 - origin;
    uint64_t first = max_u64(start / 8 + shortest, scanned / 8 + 1) - origin;
    uint64_t forced = start / 8 + longest - origin;
    TRY(ARRAY_RESERVE(cuts, cuts->count + (end - scanned) / setting->shortest + 1));
    uint64_t *out = cuts->data + cuts->count;
    for (;;) {
        uint64_t last = min_u64(next_mark(marks.words, first, min_u64(forced, size)), forced);
        if (last >= size) {
            break;
        }
        *out++ = 8 * (origin + last);
        first = last + shortest;
        forced = last + longest;
    }
    cuts->count = (size_t)(out - cuts->data);
    return STATUS_OK;
}
