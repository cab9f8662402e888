/* Events of the whole alphabet, the symbols that do not occur included. */
#ifndef SIM_VERIFY_STUDIES_ALPHABET_H
#define SIM_VERIFY_STUDIES_ALPHABET_H

#include "sim/verify/case.h"

enum {
    ALPHABET_LACKS_HEAD,    /* some symbol has no head: Appendix D's event */
    ALPHABET_HAS_LONG_ENDS, /* at least A/8 symbols do (Appendix E) */
    ALPHABET_COLUMNS
};

extern const Study study_alphabet;

/* Its one column is whether a string of alphabet_repeat_length() bits occurs twice without
 * overlapping itself. */
extern const Study study_repeats;

/* Appendix E's min(2^(M-5), L/2) for variable-length, Appendix F's 2^(M-2) for multi-chunk. */
double alphabet_repeat_length(const Case *c);

/* That event, for `count` symbols and `length` >= 1. */
Status alphabet_has_repeat(const Bits *symbols, size_t count, uint64_t length, bool *found);

#endif
