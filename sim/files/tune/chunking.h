/* One way of cutting the input, and the candidates that cut so. It finds each chunk and its rank
 * once, and has the coder of each candidate count it. Its plain twin is an Encoder for each. */
#ifndef SIM_FILES_TUNE_CHUNKING_H
#define SIM_FILES_TUNE_CHUNKING_H

#include "schemes/chunkers/marks.h"
#include "schemes/codec/code_writer.h"
#include "schemes/codec/fingerprint.h"
#include "sim/files/tune/candidates.h"
#include "sim/files/tune/fingerprint_table.h"

/* The part of the sequence that is at hand, which all chunkings share. */
typedef struct {
    Bits bits;
    uint64_t origin; /* the place of its first bit in the sequence; a multiple of 64 */
    uint64_t fresh;  /* the bits before this have been seen before */
    Numbers stops;   /* places from `fresh` on at which a chunk must end, in order */
} Window;

typedef struct {
    Candidate *candidate; /* borrowed */
    CodeWriter writer;
} Coding;

/* All zero has no candidate. */
typedef struct {
    ARRAY(Coding) codings;
    Bits marks; /* of the window's fresh bits, if the chunker has mark_anchors; the caller's job */
    uint64_t start; /* in the sequence: the chunk under way, less what has been absorbed */
    Numbers cuts;
    Fingerprinter fingerprinter;
    FingerprintTable table;
    uint64_t recently_new; /* entries that the last window added, or a guess before the first */
    uint64_t longest, histogram[CANDIDATE_OCTAVES];
} Chunking;

bool settings_cut_alike(const Setting *a, const Setting *b);

/* Before any feeding. It must cut like the candidates before it. */
Status chunking_add(Chunking *chunking, Candidate *candidate);

static inline const Setting *chunking_setting(const Chunking *chunking) {
    return &chunking->codings.data[0].candidate->setting;
}

/* Takes the fresh bits. The next window must still hold those from `start` on. */
Status chunking_feed(Chunking *chunking, const Window *window, Simd simd);

/* Fills in the candidates, after a window that ended with a stop. */
Status chunking_finish(Chunking *chunking);

typedef struct {
    double resident, addresses; /* bytes */
} ChunkingMemory;

/* The most that it will take while `windows` more, or a part of one, come in like the last. */
ChunkingMemory chunking_memory(const Chunking *chunking, double windows);

void chunking_free(Chunking *chunking);

#endif
