/* How many of a sequence's chunks are new, in expectation (docs/prediction.md). Chunks are sorted
 * into kinds by the chance that a block brings them back. */
#ifndef BOUNDS_PREDICTION_CENSUS_H
#define BOUNDS_PREDICTION_CENSUS_H

#include "bounds/prediction/chances.h"
#include "bounds/prediction/lengths.h"
#include "bounds/prediction/phases.h"

/* A chunk across more seams than CENSUS_MOST_SEAMS is taken never to repeat. */
enum { CENSUS_MOST_SEAMS = 32, CENSUS_MOST_KINDS = 256 };

enum { CENSUS_MOST_SHARES = 8192 };

/* How a share of a kind's chunks comes back: from the same place in the same symbols, or in ones
 * that agree there. */
typedef struct {
    double share;
    Return recurs;
} KindShare;

typedef struct {
    double seams;      /* in each chunk */
    bool in_body;      /* if not, it links the inside of one block to that of the next */
    double goes_on;    /* the chance that it follows again when the chunk before it repeats */
    double same_block; /* the chance that an earlier copy ends in the same symbol */
    /* For each block: how many there are of each short length, and of all longer ones. */
    double short_chunks[LENGTHS_EXACT + 1];
    double long_chunks, long_bits;
    size_t first_share, end_share; /* among the census's */
} ChunkKind;

/* It owns nothing. */
typedef struct {
    Chances symbols;
    double mean_chunk;                  /* bits */
    double collision;                   /* the chance that a match goes on by luck */
    size_t short_bits;                  /* longer chunks do not repeat by chance */
    double strings[LENGTHS_EXACT + 1];  /* how many of each short length can be a chunk */
    double body_chunks, linking_chunks; /* for each block */
    size_t count, share_count;
    ChunkKind kinds[CENSUS_MOST_KINDS];
    KindShare shares[CENSUS_MOST_SHARES];
} Census;

void census_init(Census *census, const Chances *symbols, double B, const Lengths *lengths,
                 CutRule cuts, const Phases *phases);

/* The state after some blocks. A chunk is fresh unless the same symbols gave it before, and a fresh
 * one is new unless it equals an earlier one by chance. */
typedef struct {
    double fresh[CENSUS_MOST_KINDS]; /* by kind, how many blocks' worth of its chunks */
    double short_fresh[LENGTHS_EXACT + 1], short_new[LENGTHS_EXACT + 1]; /* by length */
    double entries, bits;                                                /* of the dictionary */
    double growth; /* the entries that more fresh chunks would add, for each 100% more */
} Stock;

void census_after(const Census *census, double blocks, Stock *state);

/* The expected number of different strings among `draws` from `strings` equally likely ones. */
double distinct_strings(double draws, double strings);

/* How many chunks of a kind a block has, each short length weighted by `weights` unless NULL. */
double census_kind_chunks(const Census *census, const ChunkKind *kind, const double *weights);

#endif
