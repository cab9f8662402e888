/* The code words of the multi-chunk scheme: runs of new chunks and matches (docs/prediction.md). */
#ifndef BOUNDS_PREDICTION_WORDS_H
#define BOUNDS_PREDICTION_WORDS_H

#include "bounds/prediction/census.h"

typedef struct {
    double runs, matches;
    double length_bits; /* in the gamma codes of both */
} Words;

/* Summed over the symbols so far, each weighted by its chance: what a repeat of the symbol's body
 * takes, if no match leads into it. All zero at the start. */
typedef struct {
    double symbols;
    double short_matches, long_matches;
    double long_length_bits;
} Bodies;

/* The blocks from `start` to `end`, which are close enough for rates to be steady between them. */
typedef struct {
    double start, end;
    const Stock *before, *after;
} Stretch;

/* The words of a stretch. It adds the stretch's new symbols to `bodies`. */
Words words_in(const Census *census, const Facts *facts, const Lengths *symbols,
               const Stretch *stretch, Bodies *bodies);

/* The mean length of the gamma code of a geometric number with this mean. */
double gamma_bits_of_geometric(double mean);

/* The same for a number with this mean and variance, spread evenly. */
double gamma_bits_around(double mean, double variance);

/* For such a number, the mean of ceil(log2(number)). */
double pointer_bits_around(double mean, double variance);

#endif
