/* The distinct chunks seen so far, compared bit for bit. All zero is an empty dictionary. */
#ifndef SCHEMES_STREAM_DICTIONARY_H
#define SCHEMES_STREAM_DICTIONARY_H

#include "model/bits.h"

typedef struct {
    uint64_t first_word; /* in `contents` */
    uint64_t length;
} DictionaryEntry;

typedef struct {
    ARRAY(DictionaryEntry) entries; /* by rank of insertion; fewer than 2^31 */
    Numbers contents;               /* each entry starts a word */
    uint64_t *slots;                /* 32 bits of hash above rank + 1; 0 is free */
    unsigned slot_bits;
    size_t expected; /* the rank after the last one found, which is tried before hashing */
} Dictionary;

/* Finds the chunk of `length` >= 1 bits at `position`, adding it if it is new. */
Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new);

/* Appends an entry's bits to `out`. */
Status dictionary_copy(const Dictionary *dictionary, size_t rank, Bits *out);

/* The bytes in use. */
size_t dictionary_memory(const Dictionary *dictionary);

void dictionary_free(Dictionary *dictionary);

#endif
