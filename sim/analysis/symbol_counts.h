/* How the blocks of a trial are expected to spread over the symbols. */
#ifndef SIM_ANALYSIS_SYMBOL_COUNTS_H
#define SIM_ANALYSIS_SYMBOL_COUNTS_H

#include "bounds/facts.h"

typedef struct {
    double distinct;  /* the symbols that occur */
    double effective; /* as many equally popular ones would vary as much */
    double missing;   /* those that should occur and do not, or else repeats */
    double strays;    /* those that occur against the odds; 0 if all are equally popular */
    double fresh;     /* the chance that one more block would be a new symbol */
    double new_seam;  /* about the chance that it would follow its neighbour for the first time */
} SymbolCounts;

SymbolCounts symbol_counts_make(const Source *source, const Facts *facts);

#endif
