/* The heads and tails that the proofs charge a block for, and a study of them. */
#ifndef SIM_VERIFY_STUDIES_ENDS_H
#define SIM_VERIFY_STUDIES_ENDS_H

#include "sim/verify/case.h"

/* The bits start..end-1 of a string. */
typedef struct {
    const uint64_t *words;
    uint64_t start, end;
} Block;

/* The length of the block up to the end of its first 10^M, or for multi-chunk its first u10^M
 * (Appendix F, which needs M >= 3). 0 if it has none. */
uint64_t ends_find_head(const Setting *setting, Block block);

/* Whether there is a `head`, and its end is not among the block's `shared` cuts. */
bool ends_head_is_unshared(uint64_t head, const Numbers *shared);

/* The head, but the whole block if it has none. */
uint64_t ends_head(const Setting *setting, Block block);

/* The length back to the start of its last 0^M, and for multi-chunk 2^(M-1) - M more. The whole
 * block at most. */
uint64_t ends_tail(const Setting *setting, Block block);

/* Appendix E's property: neither end has an anchor within min(2^(M-5), L/2) bits, and each has a 1
 * within M/2 bits. For M >= 5. */
bool ends_are_long(uint64_t M, Block block);

enum {
    ENDS_HEAD,
    ENDS_TAIL,
    ENDS_TRUE_HEAD, /* up to the first cut that every context makes, or the whole block */
    ENDS_ARE_LONG,
    /* Multi-chunk only: */
    ENDS_HEAD_IS_UNSHARED, /* there is a head, and some context does not cut at its end */
    ENDS_PIECES,           /* N, the variable-length chunks up to the first long one */
    ENDS_HEAD_OVER_PIECES, /* the head less the bits of those N */
    ENDS_COLUMNS
};

/* One symbol a trial. */
extern const Study study_ends;

#endif
