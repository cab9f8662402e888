/* A chunker and a coder with a value for each of their parameters: all that a code depends on. */
#ifndef SCHEMES_SETTING_H
#define SCHEMES_SETTING_H

#include "model/base/simd.h"
#include "model/bits.h"
#include "model/parameter.h"

/* The longest chunk that a parameter may ask for, in bits. */
#define SETTING_MAX_LENGTH UINT64_C(1000000000000000)

enum { SETTING_MOST_VALUES = 12 };

typedef struct Chunker Chunker;
typedef struct Coder Coder;
typedef struct Scheme Scheme;

typedef struct {
    const Chunker *chunker;
    const Coder *coder;
    uint64_t values[SETTING_MOST_VALUES]; /* the chunker's in the order of its table, the coder's */

    /* The rest follows from those. */
    const Scheme *scheme; /* the paper's scheme with this chunker and coder, or NULL */

    /* What the chunker knows of its chunks, the last one apart. Lengths are in bits. */
    uint64_t shortest;
    double mean_length; /* on random bits, roughly; for estimates of memory and time */
    /* Each of these is 0 unless the chunker vouches for it: */
    uint64_t longest;
    uint64_t period; /* every chunk has this length, whatever the data: the paper's D */
    uint64_t anchor; /* a chunk ends at the first run of this many zeros allowed: the paper's M */
    double seam_chunks; /* a repeated block is cut as before, but for about this many chunks */
} Setting;

/* A setting with the presets. Set the other values, and then complete it. */
Setting setting_start(const Chunker *chunker, const Coder *coder);

/* Derives the rest. STATUS_BAD_INPUT, with a cause, if a value is missing, is out of range or
 * contradicts another. */
Status setting_complete(Setting *setting, Error *cause);

/* The number of parameters, and the one that values[index] belongs to. */
size_t setting_count(const Setting *setting);
const Parameter *setting_parameter(const Setting *setting, size_t index);

/* By name in any letter case, or setting_count. */
size_t setting_index(const Setting *setting, const char *name);

/* The value of the chunker's first parameter, which sets the size of the chunks. */
static inline uint64_t setting_main(const Setting *setting) {
    return setting->values[0];
}

/* The coder's values, in the order of its table. */
const uint64_t *setting_coder_values(const Setting *setting);

bool setting_equals(const Setting *a, const Setting *b);

/* Appends every cut that can be told by `end`, by the chunker's fastest way. The chunk under way
 * begins at `start`, and no cut of it could be told by `scanned`. */
Status setting_find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts);

/* Then, if the sequence stops at `end`: appends the cuts after the last of `cuts`, or after 0. */
Status setting_final_cuts(const Setting *setting, const uint64_t *words, uint64_t end,
                          Numbers *cuts);

/* For a chunker that is local: finds the end of a chunk whose first `dropped` bits (whole bytes)
 * are gone, as the first cut of what is left. At least CHUNKER_WINDOW bits must be left, and known
 * to hold no cut. */
Setting setting_resume(const Setting *setting, uint64_t dropped);

/* Replaces `cuts` with the end of every chunk of `bits`, by the chunker's definition. */
Status setting_chunk(const Setting *setting, const Bits *bits, Numbers *cuts);

/* The same by its fastest way. */
Status setting_chunk_fast(const Setting *setting, const Bits *bits, Simd simd, Numbers *cuts);

#endif
