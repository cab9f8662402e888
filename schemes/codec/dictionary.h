/* The distinct chunks seen so far, compared bit for bit. All zero is an empty dictionary. */
#ifndef SCHEMES_CODEC_DICTIONARY_H
#define SCHEMES_CODEC_DICTIONARY_H

#include "schemes/codec/bit_window.h"

/* A way to get at earlier chunks again, which saves keeping them. All zero is none. It has either
 * `matches` or `read`. */
typedef struct {
    /* Whether the `length` bits of the sequence from `start` on are those at `position`. */
    bool (*matches)(void *context, uint64_t start, const uint64_t *words, uint64_t position,
                    uint64_t length);
    /* Reads the sequence, which may have changed since, as a file may. With `keep`, it reads what
     * that was given instead: every new chunk that is recalled, one after the other. */
    BitSource *read;
    Status (*keep)(void *context, const uint64_t *words, uint64_t position, uint64_t length);
    void *context;
    uint64_t from_bits; /* above 128; shorter chunks are cheaper to keep */
} Recall;

/* Up to 128 bits, `key` is the chunk itself. Beyond, it is the chunk's hash and its place: a word
 * of `contents`, or a bit of what is recalled. */
typedef struct {
    uint64_t key[2];
    uint64_t length;
} DictionaryEntry;

typedef struct {
    ARRAY(DictionaryEntry) entries; /* by rank of insertion; fewer than 2^31 */
    Numbers contents;               /* of the long chunks that are not recalled */
    uint64_t *slots;                /* 32 bits of hash above rank + 1; 0 is free */
    unsigned slot_bits;
    size_t expected;     /* the rank after the last one found, which is tried before hashing */
    unsigned unexpected; /* how many chunks in a row had another */
    Recall recall;       /* may be set at the start */
    BitWindow recalled;  /* what it read last, so that a run of equal chunks is read once */
    uint64_t offered;    /* bits of the sequence so far */
    uint64_t kept;       /* bits given to `recall.keep` */
    bool saw_change;     /* dictionary_read did not find what was there before */
} Dictionary;

/* Makes the table large enough for `count` entries, which spares it growing step by step. */
Status dictionary_reserve(Dictionary *dictionary, size_t count);

/* Finds the next chunk of the sequence, `length` >= 1 bits at `position`, adding it if it is new.
 */
Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new);

/* Its fast twin, for the `count` chunks from cuts[0] to cuts[count]. A chunk is new if its rank is
 * the number of entries before it. */
Status dictionary_intern_all(Dictionary *dictionary, const uint64_t *words, const uint64_t *cuts,
                             size_t count, uint32_t *ranks);

/* Appends the bits of an entry to `out`. Any recall must have `read`. If that gives other bits than
 * the entry had, this sets `saw_change` and is STATUS_FAILED, with no message. */
Status dictionary_read(Dictionary *dictionary, uint32_t rank, Bits *out);

/* The bytes in use. */
size_t dictionary_memory(const Dictionary *dictionary);

/* The bytes that a larger table would take beside those, were `count` more entries added. */
size_t dictionary_growth(const Dictionary *dictionary, size_t count);

void dictionary_free(Dictionary *dictionary);

#endif
