/* How likely a block is to copy each symbol, where they are not all alike (docs/source.md). */
#ifndef MODEL_POPULARITY_H
#define MODEL_POPULARITY_H

#include "model/base/array.h"
#include "model/random.h"

#define POPULARITY_MAX_EXPONENT 100.0

/* `count` symbols that each have this chance. */
typedef struct {
    double chance, count;
} PopularityClass;

typedef struct {
    uint64_t A;
    double exponent; /* of Zipf's law; 0 for a table */
    double *weights; /* of a table, A of them; NULL for Zipf's law */
    double total;    /* of the weights */
    /* Running sums: of a table's weights, or of a bound on Zipf's over each octave of ranks. */
    ARRAY(double) running;
    /* The sum over the symbols of a smooth function of their chance is the sum over these, to about
     * 12 digits. The likeliest come first. Far down Zipf's law they are the nodes of a quadrature,
     * whose counts are not whole and of which the last is negative. */
    ARRAY(PopularityClass) classes;
    double entropy;   /* of one choice, in bits */
    double effective; /* 1 / the sum of the squared chances */
} Popularity;

/* Each returns NULL if memory is short. Rank i = 1..A has the weight i^-exponent, with
 * 0 < exponent <= POPULARITY_MAX_EXPONENT. */
Popularity *popularity_zipf(uint64_t A, double exponent);

/* The A weights are at least 0 and have a positive, finite sum. They are copied. */
Popularity *popularity_table(uint64_t A, const double *weights);

void popularity_free(Popularity *popularity);

/* A symbol from 0 to A - 1. */
uint64_t popularity_draw(const Popularity *popularity, Random *random);

/* -log P(symbol), in bits. */
double popularity_information(const Popularity *popularity, uint64_t symbol);

/* The expected number of different symbols among `draws`. */
double popularity_distinct(const Popularity *popularity, double draws);

RandomKey popularity_derive_key(const Popularity *popularity, RandomKey key);

#endif
