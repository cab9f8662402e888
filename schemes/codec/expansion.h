/* The decoded sequence so far, with its cuts, so that a repeat of any number of chunks is one copy.
 * It is the fast twin of the decoder's records of entries and code words, for short chunks. It
 * says nothing of what is wrong with a code: whatever it cannot go on with is STATUS_BAD_INPUT. */
#ifndef SCHEMES_CODEC_EXPANSION_H
#define SCHEMES_CODEC_EXPANSION_H

#include "model/bits.h"

/* It gives up on chunks that are longer than this on average, so its memory follows their number.
 */
enum { EXPANSION_MEAN_BITS = 1024 };

/* Steps come in batches, so that their sources can be fetched ahead. */
enum { EXPANSION_BATCH = 4096, EXPANSION_AHEAD = 16 };

/* `count` chunks from the first occurrence of `rank` on, which must be that of a new chunk before
 * it; or, with a count of 0, a new chunk. */
typedef struct {
    uint32_t count;
    union {
        uint32_t rank, length;
    };
    uint64_t position; /* of the new chunk in its batch's `code` */
} Step;

typedef struct {
    Step steps[EXPANSION_BATCH + 2 * EXPANSION_AHEAD];
    size_t count;
    Bits code; /* the part that they were read from */
} Steps;

typedef struct {
    uint32_t chunk; /* its number in the sequence */
    uint32_t word;  /* in which it starts */
} Occurrence;

typedef struct {
    uint64_t *words; /* they never move, and only the last one in use changes */
    uint64_t length, final_length;
    double most_bytes;
    ARRAY(uint32_t) starts;  /* of each chunk and then the end, modulo 2^32 */
    ARRAY(Occurrence) first; /* by rank */
} Expansion;

/* For a sequence of `length` bits, in chunks of about `mean_length`, within that much memory. Call
 * expansion_free whatever the status. */
Status expansion_init(Expansion *expansion, uint64_t length, double mean_length, double most_bytes);

Status expansion_take(Expansion *expansion, const Steps *batch);

void expansion_free(Expansion *expansion);

#endif
