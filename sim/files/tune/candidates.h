/* The settings that tune tries, and what it finds for each. */
#ifndef SIM_FILES_TUNE_CANDIDATES_H
#define SIM_FILES_TUNE_CANDIDATES_H

#include "schemes/tally.h"
#include "sim/config/config.h"

enum { CANDIDATE_OCTAVES = 64 };

typedef struct {
    Setting setting;
    const Sweep *sweep; /* borrowed */
    bool optional;      /* of the default sweep, so it may be left out of a large input */
    bool abandoned;     /* it was optional, and outgrew the memory */
    Tally tally;
    uint64_t longest;                      /* bits in a chunk */
    uint64_t histogram[CANDIDATE_OCTAVES]; /* chunks of 2^i to 2^(i+1) - 1 bits */
} Candidate;

/* By scheme as in the config, and then by D or M. */
typedef ARRAY(Candidate) Candidates;

/* The caller frees `candidates->data` whatever the status. */
Status candidates_make(Candidates *candidates, const Config *config);

/* Whether it is optional and too fine for an input of that size. This depends on nothing else, so
 * results are the same on every machine, and for a pipe as for a file. */
bool candidate_too_fine(const Candidate *candidate, uint64_t bytes);

static inline bool candidate_left_out(const Candidate *candidate, uint64_t bytes) {
    return candidate->abandoned || candidate_too_fine(candidate, bytes);
}

/* Removes those that are left out. */
void candidates_prune(Candidates *candidates, uint64_t bytes);

/* The memory in bytes that it takes if the input is random, with no chunk repeated. */
double candidate_memory(const Candidate *candidate, uint64_t bytes);

/* "multi, M = 4" */
Text candidate_describe(const Candidate *candidate);

#endif
