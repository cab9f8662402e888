/* The three deduplication schemes (Section II-B): a way to cut chunks and a way to code them. */
#ifndef SCHEMES_SCHEME_H
#define SCHEMES_SCHEME_H

#include "model/base/simd.h"
#include "model/bits.h"

#define SCHEME_MAX_M UINT64_C(62)
#define SCHEME_MAX_D UINT64_C(1000000000000000)

/* No anchor depends on more bits than these before its end. */
enum { ANCHOR_MAX_SPAN = 512 };

typedef struct Setting Setting;

/* Positions are bits into `words`. The chunk under way begins at `start`. */
typedef struct {
    const char *name;
    /* The definition: where that chunk ends, or 0 if it does not end by `end`. */
    uint64_t (*next_cut)(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end);
    /* Its fast twin: appends every cut up to `end`, given that none lies in (start, scanned]. */
    Status (*find_cuts)(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts);
} Chunker;

/* The numbers are stored in files. */
typedef enum { SCHEME_FIXED = 0, SCHEME_VARIABLE = 1, SCHEME_MULTI = 2, SCHEME_COUNT } SchemeId;

typedef struct {
    SchemeId id;
    const char *name;      /* as in configs and results */
    const char *parameter; /* "D" or "M" */
    uint64_t max_parameter;
    bool anchored; /* cuts at anchors of M bits, not every D bits */
    bool joins;    /* codes runs of chunks together, and has chunks of at least 2^(M-1) bits */
    const Chunker *chunker; /* the paper's */
} Scheme;

/* A scheme with everything chosen. */
struct Setting {
    const Scheme *scheme;
    const Chunker *chunker;
    uint64_t parameter; /* 1..scheme->max_parameter */
    uint64_t shortest;  /* bits in any chunk but the last, at least */
    uint64_t longest;   /* bits in any chunk, at most; Gear only, and otherwise 0 */
};

extern const Scheme schemes[SCHEME_COUNT];
extern const Chunker chunker_fixed, chunker_zeros;

/* By name in any letter case, or NULL. */
const Scheme *scheme_find(const char *name);

/* The paper's scheme with that D or M. */
Setting setting_make(SchemeId id, uint64_t parameter);

static inline bool setting_equals(const Setting *a, const Setting *b) {
    return a->scheme == b->scheme && a->chunker == b->chunker && a->parameter == b->parameter &&
           a->shortest == b->shortest && a->longest == b->longest;
}

/* Finds the end of a chunk whose first `dropped` bits (whole bytes) are gone, as the first cut of
 * what is left. At least ANCHOR_MAX_SPAN bits must be left, and known to hold no cut. */
Setting setting_resume(const Setting *setting, uint64_t dropped);

/* Replaces `cuts` with the end of every chunk of `bits`, the last one included. */
Status setting_chunk(const Setting *setting, const Bits *bits, Numbers *cuts);

#endif
