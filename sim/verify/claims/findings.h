/* What the audit has to say about the paper. Each finding has a section in docs/findings.md and,
 * unless it is about wording alone, a counterexample in tests/verify/test_findings.c. */
#ifndef SIM_VERIFY_FINDINGS_H
#define SIM_VERIFY_FINDINGS_H

/* From the heaviest. */
typedef enum { WEIGHT_FALSE, WEIGHT_GAP, WEIGHT_REMARK, WEIGHT_COUNT } Weight;

typedef struct {
    const char *key;           /* in verify.json */
    const char *label;         /* of a row */
    const char *heading;       /* of a list of findings */
    const char *one, *several; /* after a count */
} WeightNames;

extern const WeightNames weight_names[WEIGHT_COUNT];

typedef struct {
    const char *name; /* its key in verify.json */
    Weight weight;
    const char *title;
    const char *problem;
    const char *effect; /* on the paper's results */
    /* If it is about wording alone, no row violates it, and this names the claim it concerns. */
    const char *claim;
} Finding;

extern const Finding finding_sequence_ends, finding_unshared_head, finding_spanning_chunks,
    finding_two_readings, finding_third_chunk, finding_denominators;

/* All of them, by weight. Ends with NULL. */
extern const Finding *const findings[];

#endif
