/* Laws of lengths, in bits, as short lists: of a chunk of random bits, and of a sum of symbols. */
#ifndef BOUNDS_PREDICTION_LENGTHS_H
#define BOUNDS_PREDICTION_LENGTHS_H

#include "model/law.h"

/* Where a chunker cuts. Either `period` is 0, or the other two are. */
typedef struct {
    uint64_t period;   /* after every D bits */
    uint64_t anchor;   /* after M zeros, */
    uint64_t shortest; /* once the chunk has this many bits */
} CutRule;

/* Chunk lengths up to LENGTHS_EXACT are listed one by one. */
enum { LENGTHS_EXACT = 128, LENGTHS_MOST = 480, LENGTHS_OF_SYMBOLS = 16 };

/* Neighbouring lengths, with their mean and their joint chance. */
typedef struct {
    double length, chance;
} LengthBin;

/* By rising length. */
typedef struct {
    size_t count;
    double mean;
    LengthBin bins[LENGTHS_MOST];
} Lengths;

/* p(l), in bins that are narrow beside `scale` wherever l is near that. */
void lengths_of_chunks(Lengths *lengths, CutRule cuts, double scale);

/* A symbol's length, in at most LENGTHS_OF_SYMBOLS bins. */
void lengths_of_symbols(Lengths *lengths, const Law *law);

/* The sum of two independent lengths. `sum` is neither of them. */
void lengths_add(Lengths *sum, const Lengths *a, const Lengths *b);

/* P(length <= x), and E max(x - length, 0). */
double lengths_chance_within(const Lengths *lengths, double x);
double lengths_shortfall(const Lengths *lengths, double x);

#endif
