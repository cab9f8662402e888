/* An audit in words, for the three forms of its report. */
#ifndef SIM_VERIFY_REPORT_WORDING_H
#define SIM_VERIFY_REPORT_WORDING_H

#include "sim/verify/audit.h"

/* A row's cells. One that does not apply is empty. */
typedef struct {
    Text subject; /* the source and the setting */
    Text basis;   /* what was measured, and how often */
    Text measured, interval, claimed, slack;
    Text note; /* a counterexample, a remark, or the reason for the verdict */
} Wording;

Wording wording_row(const Row *row);

/* "pointers: 12, allowed 40" */
Text wording_term(const Term *term);

/* One or two sentences with the count of each outcome. */
Text wording_summary(const Audit *audit);

/* The next finding that the audit showed, from row `*next` on and each once; NULL at the end. */
const Finding *wording_next_finding(const Audit *audit, size_t *next);

#endif
