/* How likely the symbol of a random block is, or the tuple of symbols of several in a row, as a
 * short list (docs/prediction.md). With equal popularity it has one entry. */
#ifndef BOUNDS_PREDICTION_CHANCES_H
#define BOUNDS_PREDICTION_CHANCES_H

#include "model/popularity.h"

/* What comes 2^-RARE_BITS times in a sequence, or for each chunk, is as good as absent. */
enum { RARE_BITS = 12 };

/* Two bins to an octave, from 1 down to what is rare in the longest sequence, and one below. */
enum { CHANCES_MOST = 2 * (32 + RARE_BITS) + 1 };

/* A `share` of the blocks has about this chance. */
typedef struct {
    double chance, share;
} ChanceBin;

/* The likeliest come first, and the shares add up to 1. */
typedef struct {
    double rare; /* all chances below this share the last bin */
    double mean; /* the chance that two draws are the same */
    size_t count;
    ChanceBin bins[CHANCES_MOST];
} Chances;

/* For a sequence of B blocks. `popularity` is NULL if it is equal. */
void chances_of_symbols(Chances *chances, double A, double B, const Popularity *popularity);

/* Of two independent draws together. `product` may be either of them. */
void chances_multiply(Chances *product, const Chances *a, const Chances *b);

/* Of a symbol or any that looks like it, as each other one does with chance `alike`. */
void chances_widen(Chances *wide, const Chances *symbols, double alike);

/* Adds to the share of a bin, or takes from it, and then scales all shares to a sum of 1. They stay
 * as they are if none would be left. */
void chances_add_share(Chances *chances, size_t bin, double share);

/* The expected number of different symbols among `draws`, and about its variance. */
double chances_distinct(const Chances *chances, double draws);
double chances_distinct_variance(const Chances *chances, double draws);

/* The chance that a draw is one of the `draws` before it. */
double chances_seen(const Chances *chances, double draws);

#endif
