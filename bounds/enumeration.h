/* The exact law of a tiny source's sequence. */
#ifndef BOUNDS_ENUMERATION_H
#define BOUNDS_ENUMERATION_H

#include "model/source.h"

enum { ENUMERATION_MOST_OUTCOMES = 1000000 };

typedef struct {
    uint64_t bits; /* the sequence, then a 1 */
    double chance;
} Sequence;

/* All zero is one that has not been made. Entropies and rates are in bits. */
typedef struct {
    ARRAY(Sequence) sequences; /* every possible S, once */
    double entropy;            /* H(S) */
    double block_entropy;      /* H(Y^B) */
    double optimum;            /* R*, the rate of Huffman's code */
} Enumeration;

/* Whether sequences have at most 63 bits, and Y^B at most ENUMERATION_MOST_OUTCOMES values. */
bool enumeration_is_feasible(const Source *source);

/* For a feasible source. Call enumeration_free whatever the status. */
Status enumeration_init(Enumeration *enumeration, const Source *source);

void enumeration_free(Enumeration *enumeration);

#endif
