/* The distinct chunks seen so far, compared bit for bit. All zero is an empty dictionary. */
#ifndef SCHEMES_STREAM_DICTIONARY_H
#define SCHEMES_STREAM_DICTIONARY_H

#include "model/bits.h"

/* Whether the `length` bits of the sequence from `start` on are those of `chunk`, whose last word
 * is filled with zeros. */
typedef bool Recall(void *context, uint64_t start, const uint64_t *chunk, uint64_t length);

/* Shorter chunks are cheaper to keep than to recall. */
enum { DICTIONARY_RECALL_BITS = 4096 };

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
    /* May be set at the start, if the sequence can be read again. Of a long chunk, `contents` then
     * holds only its hash and its place. */
    Recall *recall;
    void *recall_context;
    uint64_t offered; /* bits of the sequence so far */
} Dictionary;

/* Finds the next chunk of the sequence, `length` >= 1 bits at `position`, adding it if it is new.
 */
Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new);

/* The bytes in use. */
size_t dictionary_memory(const Dictionary *dictionary);

void dictionary_free(Dictionary *dictionary);

#endif
