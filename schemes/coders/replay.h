/* Multi-chunk's chunk sequence, as the decoder keeps it: a record for each code word. A list of the
 * chunks would let a few bits of code claim any amount of memory. */
#ifndef SCHEMES_CODERS_REPLAY_H
#define SCHEMES_CODERS_REPLAY_H

#include "schemes/codec/code_reader.h"

typedef struct {
    uint64_t chunks_before, bits_before; /* in the sequence */
    uint64_t rank, count;                /* its first chunk, and how many it has */
    bool is_new;
} Run;

/* A match that is being expanded has `left` chunks to go, from the start of `run`. */
typedef struct {
    size_t run;
    uint64_t left;
} Resumption;

/* All zero is the empty sequence. */
typedef struct {
    ARRAY(Run) runs;
    Numbers run_of; /* by rank, the run that holds the first occurrence */
    uint64_t chunks, bits;
    ARRAY(Resumption) stack;
} Replay;

/* Appends a code word that stands for `count` chunks of `bits` in all. */
Status replay_add(Replay *replay, bool is_new, uint64_t rank, uint64_t count, uint64_t bits);

/* The bits in a match of `count` chunks, were it added next. count + replay->bits < 2^64. */
Bits128 replay_measure(const Replay *replay, const Spellings *entries, uint64_t rank,
                       uint64_t count);

/* Gives `visit` the rank of each chunk of a match that has been added. */
Status replay_expand(Replay *replay, uint64_t rank, uint64_t count,
                     Status (*visit)(void *context, uint64_t rank), void *context);

void replay_free(Replay *replay);

#endif
