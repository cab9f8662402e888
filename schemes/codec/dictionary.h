/* The distinct chunks seen so far, compared bit for bit. All zero is an empty dictionary. */
#ifndef SCHEMES_CODEC_DICTIONARY_H
#define SCHEMES_CODEC_DICTIONARY_H

#include "model/bits.h"

/* A way to read the sequence again, which saves keeping its chunks. All zero is none. */
typedef struct {
    /* Whether the `length` bits of the sequence from `start` on are those at `position`. */
    bool (*matches)(void *context, uint64_t start, const uint64_t *words, uint64_t position,
                    uint64_t length);
    void *context;
    uint64_t from_bits; /* above 128; shorter chunks are cheaper to keep */
    bool may_change;    /* between the two readings, as a file may */
} Recall;

typedef struct {
    uint64_t first_word; /* in `contents` */
    uint64_t length;
} DictionaryEntry;

typedef struct {
    ARRAY(DictionaryEntry) entries; /* by rank of insertion; fewer than 2^31 */
    Numbers contents; /* each entry's bits from a new word on, or its hash and place if recalled */
    uint64_t *slots;  /* 32 bits of hash above rank + 1; 0 is free */
    unsigned slot_bits;
    size_t expected;  /* the rank after the last one found, which is tried before hashing */
    Recall recall;    /* may be set at the start */
    uint64_t offered; /* bits of the sequence so far */
} Dictionary;

/* Makes the table large enough for `count` entries, which spares it growing step by step. */
Status dictionary_reserve(Dictionary *dictionary, size_t count);

/* Finds the next chunk of the sequence, `length` >= 1 bits at `position`, adding it if it is new.
 */
Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new);

enum { DICTIONARY_PREFETCH_MOST = 64 };

/* Says that the `count` chunks from cuts[0] to cuts[count] will come soon, so that their slots are
 * in the cache by then. */
void dictionary_prefetch(const Dictionary *dictionary, const uint64_t *words, const uint64_t *cuts,
                         size_t count);

/* The bytes in use. */
size_t dictionary_memory(const Dictionary *dictionary);

void dictionary_free(Dictionary *dictionary);

#endif
