/* Tests the claims and gives each row its verdict (docs/verify.md). */
#ifndef SIM_VERIFY_AUDIT_H
#define SIM_VERIFY_AUDIT_H

#include "sim/base/process/progress.h"
#include "sim/config/config.h"
#include "sim/verify/claims/claim.h"

/* A violation of a claim that is known to be false counts as a finding, a sixth verdict. */
enum { OUTCOME_FINDING = VERDICT_COUNT, OUTCOME_COUNT };

/* One claim on one case. */
typedef struct {
    const Section *section;
    const Claim *claim;
    size_t order;    /* among the rows: by claim, then as they were tested */
    Text source;     /* empty if there is none */
    Setting setting; /* its scheme is NULL if there is none */
    Check check;
    unsigned outcome; /* a Verdict or OUTCOME_FINDING, once judged */
} Row;

/* Set `sampler` in a zeroed Audit to start. */
typedef struct {
    Sampler sampler;
    ARRAY(Row) rows;
    bool drops_inapplicable;
    Progress progress;
    double done, share; /* of the whole audit: what is behind, and the case under way */
    /* Once judged: */
    size_t outcomes[OUTCOME_COUNT];
    size_t sampled; /* rows that share the chance of a false alarm */
} Audit;

/* In the order of the report. Ends with NULL. */
extern const Section *const audit_sections[];

/* The paper's examples, its claims on all short strings, and its proofs on built-in sources. */
Status audit_paper(Audit *audit, Error *error);

/* The proofs on every source and setting of a config. */
Status audit_config(Audit *audit, const Config *config, Error *error);

/* For those two: adds the rows of one source of a config, or with no config the rows that need no
 * source. `keys` lists the sections, NULL meaning all. It is `share` of the whole audit. */
Status audit_case(Audit *audit, const Config *config, size_t source, const char *keys,
                  double share);

/* Sorts the rows and sets the outcomes. */
void audit_judge(Audit *audit);

const char *audit_outcome_name(unsigned outcome);

void audit_free(Audit *audit);

#endif
