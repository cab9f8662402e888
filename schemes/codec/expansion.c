#include "schemes/codec/expansion.h"

#include <string.h>

/* So many chunks are copied at once, so that together they are shorter than 2^32 bits. */
enum { PIECE_CHUNKS = 1 << 12, LONGEST_BITS = (1 << 20) - 1 };

/* A short copy moves this much whatever its length, which saves a branch that cannot be foreseen.
 */
enum { BLIND_BYTES = 32, BLIND_BITS = 8 * BLIND_BYTES, BLIND_STARTS = 8 };

/* A sequence may have this many bits, however few its chunks. */
enum { GRACE_BITS = 1 << 27 };

static double memory_of(uint64_t length, size_t chunks, size_t entries) {
    return (double)length / 8 + (double)(chunks * sizeof(uint32_t) + entries * sizeof(Occurrence));
}

Status expansion_init(Expansion *expansion, uint64_t length, double mean_length,
                      double most_bytes) {
    *expansion = (Expansion){.final_length = length, .most_bytes = most_bytes};
    if (mean_length > EXPANSION_MEAN_BITS || length / 64 > UINT32_MAX) {
        return STATUS_BAD_INPUT;
    }
    size_t chunks = (size_t)((double)length / mean_length);
    if (memory_of(length, chunks, 0) > most_bytes) {
        return STATUS_NO_MEMORY;
    }
    expansion->words = array_zeroed(bits_word_count(length) + BITS_SLACK, sizeof *expansion->words);
    if (expansion->words == NULL) {
        return STATUS_NO_MEMORY;
    }
    TRY(ARRAY_RESERVE(&expansion->starts, chunks + BLIND_STARTS));
    return ARRAY_PUSH(&expansion->starts, 0);
}

/* Appends bits that may be the expansion's own. It leaves any value after them. */
static void append_anywhere(uint64_t *out, uint64_t at, const uint64_t *words, uint64_t position,
                            uint64_t length) {
    uint64_t fill = min_u64(-at % 64, length);
    if (fill > 0) {
        out[at / 64] = bits_low(out[at / 64], at % 64) | bits_peek(words, position) << at % 64;
    }
    if (length > fill) {
        bits_extract(out + bits_word_count(at), words, position + fill, length - fill);
    }
}

static bool is_bytes(uint64_t positions) {
    return positions % 8 == 0 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
}

static inline void append_new(uint64_t *out, uint64_t at, const uint64_t *words, uint64_t position,
                              uint64_t length) {
    if (is_bytes(at) && length <= BLIND_BITS) {
        for (size_t i = 0; i < BLIND_BITS; i += 64) {
            uint64_t word = bits_peek(words + i / 64, position);
            memcpy((char *)out + (at + i) / 8, &word, sizeof word);
        }
    } else {
        append_anywhere(out, at, words, position, length);
    }
}

static inline void append_own(uint64_t *out, uint64_t at, uint64_t position, uint64_t length) {
    char *bytes = (char *)out, blind[BLIND_BYTES];
    if (!is_bytes(at | position | length)) {
        append_anywhere(out, at, out, position, length);
    } else if (length <= BLIND_BITS) {
        memcpy(blind, bytes + position / 8, sizeof blind);
        memcpy(bytes + at / 8, blind, sizeof blind);
    } else {
        memcpy(bytes + at / 8, bytes + position / 8, length / 8);
    }
}

static inline void copy_starts(uint32_t *out, const uint32_t *in, size_t count, uint32_t distance) {
    typedef uint32_t Starts __attribute__((vector_size(BLIND_STARTS * sizeof(uint32_t))));
    size_t done = 0;
    do {
        Starts starts;
        memcpy(&starts, in + done, sizeof starts);
        starts += distance;
        memcpy(out + done, &starts, sizeof starts);
        done += BLIND_STARTS;
    } while (done < count);
}

/* There is always room for the new chunks of a whole batch, and a piece. */
static Status make_room(Expansion *expansion) {
    size_t chunks = expansion->starts.count + EXPANSION_BATCH + PIECE_CHUNKS + BLIND_STARTS;
    size_t entries = expansion->first.count + EXPANSION_BATCH;
    if (chunks > UINT32_MAX || expansion->length > GRACE_BITS + chunks * 2 * EXPANSION_MEAN_BITS) {
        return STATUS_BAD_INPUT;
    }
    if (memory_of(expansion->final_length, chunks, entries) > expansion->most_bytes) {
        return STATUS_NO_MEMORY;
    }
    TRY(ARRAY_RESERVE(&expansion->starts, chunks));
    return ARRAY_RESERVE(&expansion->first, entries);
}

static inline Status add_new(Expansion *expansion, const Step *step, const Bits *code) {
    uint64_t at = expansion->length;
    if (step->length > min_u64(LONGEST_BITS, expansion->final_length - at)) {
        return STATUS_BAD_INPUT;
    }
    expansion->first.data[expansion->first.count++] =
        (Occurrence){(uint32_t)expansion->starts.count - 1, (uint32_t)(at / 64)};
    expansion->length += step->length;
    expansion->starts.data[expansion->starts.count++] = (uint32_t)expansion->length;
    append_new(expansion->words, at, code->words, step->position, step->length);
    return STATUS_OK;
}

/* A repeat that reaches its own start is periodic, so it goes on from the same source, with twice
 * as much to copy each time. */
static inline Status add_repeat(Expansion *expansion, const Step *step) {
    Occurrence source = expansion->first.data[step->rank];
    size_t from = source.chunk;
    uint64_t position = 64 * (uint64_t)source.word + expansion->starts.data[from] % 64;
    for (size_t left = step->count; left > 0;) {
        uint32_t *starts = expansion->starts.data;
        size_t chunks = expansion->starts.count - 1;
        size_t count = min_u64(min_u64(left, PIECE_CHUNKS), chunks - from);
        uint64_t at = expansion->length, length = starts[from + count] - starts[from];
        if (length > expansion->final_length - at) {
            return STATUS_BAD_INPUT;
        }
        copy_starts(starts + chunks + 1, starts + from + 1, count, (uint32_t)(at - position));
        append_own(expansion->words, at, position, length);
        expansion->starts.count += count;
        expansion->length += length;
        left -= count;
        if (left > 0 && from + count < chunks) {
            from += count;
            position += length;
        }
        if (expansion->starts.capacity - expansion->starts.count <
            EXPANSION_BATCH + PIECE_CHUNKS + BLIND_STARTS) {
            TRY(make_room(expansion));
        }
    }
    return STATUS_OK;
}

/* Of a step that may be stale, be a new chunk, or name a rank that is still to come. */
static inline const Occurrence *likely_source(const Expansion *expansion, const Step *step) {
    return &expansion->first.data[step->rank < expansion->first.count ? step->rank : 0];
}

Status expansion_take(Expansion *expansion, const Steps *batch) {
    TRY(make_room(expansion));
    for (const Step *step = batch->steps, *end = step + batch->count; step < end; step++) {
        if (step->count == 0) {
            TRY(add_new(expansion, step, &batch->code));
        } else {
            TRY(add_repeat(expansion, step));
        }
        Occurrence soon = *likely_source(expansion, step + EXPANSION_AHEAD);
        __builtin_prefetch(likely_source(expansion, step + EXPANSION_AHEAD + EXPANSION_AHEAD));
        __builtin_prefetch(expansion->starts.data + soon.chunk);
        __builtin_prefetch(expansion->starts.data + soon.chunk + BLIND_STARTS);
        __builtin_prefetch(expansion->words + soon.word);
        __builtin_prefetch(expansion->words + soon.word + BLIND_BITS / 64);
    }
    return STATUS_OK;
}

void expansion_free(Expansion *expansion) {
    free(expansion->words);
    free(expansion->starts.data);
    free(expansion->first.data);
    *expansion = (Expansion){0};
}
