#include "schemes/chunkers/marks.h"

#include <string.h>

/* The marks from `from` on, up to the end of its word at least. Each cut waits for this, so it is a
 * single load where the byte order allows. */
static inline uint64_t peek(const uint64_t *words, uint64_t from) {
    uint64_t word = 0;
    memcpy(&word, (const char *)words + from / 8, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word >> from % 8 : bits_peek(words, from);
}

/* The first mark from `from` on, or some number that is `limit` at least. */
static inline uint64_t next_mark(const uint64_t *words, uint64_t from, uint64_t limit) {
    uint64_t ahead = from < limit ? peek(words, from) : 1;
    if (ahead != 0) {
        return from + (unsigned)__builtin_ctzll(ahead);
    }
    size_t at = from / 64 + 1, end = bits_word_count(limit);
    while (at + 4 <= end && (words[at] | words[at + 1] | words[at + 2] | words[at + 3]) == 0) {
        at += 4;
    }
    while (at < end && words[at] == 0) {
        at++;
    }
    return 64 * at + (at < end ? (unsigned)__builtin_ctzll(words[at]) : 0);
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
