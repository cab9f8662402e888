/* The Markov chain of fixed-length chunks' offsets (fig:offset b), when D = L and each block has L
 * or L + 1 bits with equal chances. */
#ifndef SIM_DIAGRAM_CHAIN_H
#define SIM_DIAGRAM_CHAIN_H

#include "sim/plot/gallery.h"

enum { CHAIN_MOST_L = 8 };

typedef struct {
    size_t L;                                          /* the states are 0..L */
    double chance[CHAIN_MOST_L + 1][CHAIN_MOST_L + 1]; /* from, to */
} Chain;

/* Counts the chunker's transitions on every sequence of lengths long enough to leave each state.
 * 2 <= L <= CHAIN_MOST_L. */
Status chain_measure(Chain *chain, size_t L, Error *error);

void chain_print(const Chain *chain, FILE *stream);

Status chain_draw(const Chain *chain, Gallery *gallery, Error *error);

#endif
