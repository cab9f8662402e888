/* One reading of the input, in which several candidates are measured together. */
#ifndef SIM_FILES_TUNE_PASS_H
#define SIM_FILES_TUNE_PASS_H

#include "sim/base/process/memory.h"
#include "sim/base/process/progress.h"
#include "sim/files/reader.h"
#include "sim/files/tune/candidates.h"

/* The threads wait for each other after every block, which with smaller ones costs more than the
 * cache gives. */
enum { PASS_BLOCK_BYTES = 1 << 22 };

/* What all passes have in common. */
typedef struct {
    const Inputs *inputs; /* borrowed */
    bool per_file;        /* a chunk ends where a file does */
    bool skips_unreadable;
    size_t block_bytes;
    unsigned threads;
    Simd simd;
    Memory memory; /* that may be used */
    const atomic_bool *stop;
} PassSetup;

/* The sequence as one pass found it. */
typedef struct {
    uint64_t bytes, checksum;
    Reading *readings; /* one for each input */
} Sequence;

/* Where a pass lies in the whole work. */
typedef struct {
    Progress *progress;
    double share_before, share;
} PassProgress;

/* Fills in the candidates, of which there may be none. They are best given with the longest chunks
 * first. Optional ones that outgrow the memory are abandoned. The caller frees `sequence->readings`
 * whatever the status. */
Status pass_run(const PassSetup *setup, Candidates *candidates, PassProgress progress,
                Sequence *sequence, Error *error);

#endif
