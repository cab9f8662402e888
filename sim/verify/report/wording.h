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

/* The verdict, or for a finding its weight. */
const char *wording_outcome(const Row *row);

/* How many findings of each weight the audit shows, and the count of each outcome. */
Text wording_summary(const Audit *audit);

/* The first row that shows a finding, or NULL if this audit does not show it. */
const Row *wording_evidence(const Audit *audit, const Finding *finding);

/* The index after the rows of the section that row `first` begins. */
size_t wording_section_end(const Audit *audit, size_t first);

/* A section's rows that are not applicable for the same reason share one line. This is that line
 * if row `index` is the first of them, and otherwise empty. */
Text wording_inapplicable(const Audit *audit, size_t index);

#endif
