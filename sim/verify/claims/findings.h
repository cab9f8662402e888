/* The places where the paper is known to be inexact. Each has a section in docs/findings.md and a
 * counterexample in tests/verify/test_findings.c. */
#ifndef SIM_VERIFY_FINDINGS_H
#define SIM_VERIFY_FINDINGS_H

typedef struct {
    const char *name; /* its key in verify.json */
    const char *title;
    const char *problem;
    const char *effect; /* on the paper's results */
} Finding;

extern const Finding finding_denominators, finding_two_readings, finding_third_chunk,
    finding_sequence_ends, finding_spanning_chunks, finding_unshared_head;

#endif
