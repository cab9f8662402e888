/* What the tuned paths of the byte chunkers share. */
#ifndef SCHEMES_CHUNKERS_BYTES_SEARCH_H
#define SCHEMES_CHUNKERS_BYTES_SEARCH_H

#include "schemes/chunkers/bytes/bytes.h"

#if SIMD_X86
/* Every CPU with VBMI2 has these as well. */
#define BYTES_TARGET_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512ifma,gfni,bmi")))
#endif

/* The chunk under way, in memory. */
typedef struct {
    const Setting *setting;
    const uint64_t *words;
    uint64_t start;            /* in bits */
    const unsigned char *held; /* its bytes */
    uint64_t count;            /* how many have arrived, up to the setting's `longest` */
    uint64_t seen;             /* so many of them are known to settle no cut */
    Simd simd;
} OpenChunk;

/* Where its bytes cut it, or 0 if they do not. `state` is the chunker's own. */
typedef uint64_t CutSearch(const OpenChunk *chunk, void *state);

/* The whole of find_cuts, for a chunker that also cuts at `longest`. */
Status search_cuts(const Setting *setting, const uint64_t *words, uint64_t start, uint64_t scanned,
                   uint64_t end, Simd simd, Numbers *cuts, CutSearch *search, void *state);

/* The first position from `from` to before `to` whose byte has a value of at least `bar`, or else
 * `to`. Nothing is read if `bar` is above 255. */
uint64_t search_at_least(const OpenChunk *chunk, uint64_t from, uint64_t to, unsigned bar);

#endif
