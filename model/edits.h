/* How a block differs from its symbol: splices, and then flips (docs/source.md). */
#ifndef MODEL_EDITS_H
#define MODEL_EDITS_H

#include "model/bits.h"
#include "model/law.h"

enum { EDITS_MOST_COPIES = 512 };

/* It borrows the tables of its laws. */
typedef struct {
    double flip;     /* the chance of each bit */
    double splice;   /* per bit; splice * align <= 1 */
    uint32_t align;  /* splices start at its multiples */
    Law insert, cut; /* the bits that a splice puts in, and those that it removes */
    /* Set by edits_prepare: */
    double splice_chance;            /* at each place */
    double flip_scale, splice_scale; /* the logarithms of 1 less the two chances */
    /* What n = 0..copies noisy copies tell about a fair bit, in bits. It rises, is concave, and is
     * within rounding of 1 at the end unless that is EDITS_MOST_COPIES. */
    double revealed[EDITS_MOST_COPIES + 1];
    uint32_t copies;
} Edits;

void edits_prepare(Edits *edits);

RandomKey edits_derive_key(const Edits *edits, RandomKey key);

typedef struct {
    uint32_t place;         /* in the symbol */
    uint32_t inserted, cut; /* as drawn */
    uint32_t from, to;      /* the bits of the symbol that go, and that no earlier splice took */
} Splice;

/* Visits the places below `end` at which a coin shows heads, in time that follows their number. */
typedef struct {
    Random random;
    double scale;
    uint64_t next, end;
} Skipper;

/* Visits a block's splices from left to right. */
typedef struct {
    const Edits *edits;
    Skipper places;
    uint32_t length, resume; /* the symbol's, and where copying goes on after the splices so far */
} Splicer;

/* `key` is the block's own. Neither struct owns anything, or may be copied. */
void splicer_init(Splicer *splicer, const Edits *edits, RandomKey key, uint32_t symbol_length);
bool splicer_next(Splicer *splicer, Splice *splice);

/* The flipped bits of a block that has `length` bits after its splices. */
void flips_init(Skipper *flips, const Edits *edits, RandomKey key, uint64_t length);
bool skipper_next(Skipper *skipper, uint64_t *place);

/* Edits the symbol in `block`, with `scratch` as working space. The two may trade their buffers. */
Status edits_apply(const Edits *edits, RandomKey key, Bits *block, Bits *scratch);

#endif
