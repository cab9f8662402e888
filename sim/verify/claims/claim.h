/* The paper's claims. A new one is a function and a row in a table in this folder. */
#ifndef SIM_VERIFY_CLAIM_H
#define SIM_VERIFY_CLAIM_H

#include "sim/verify/case.h"
#include "sim/verify/claims/findings.h"

#include <math.h>

/* What a claim is tested on: each setting of these schemes, each source, or nothing in
 * particular. */
typedef enum {
    ON_FIXED = 1 << SCHEME_FIXED,
    ON_VARIABLE = 1 << SCHEME_VARIABLE,
    ON_MULTI = 1 << SCHEME_MULTI,
    ON_SCHEMES = ON_FIXED | ON_VARIABLE | ON_MULTI,
    ON_SOURCE = 1 << SCHEME_COUNT,
    ON_PAPER = 2 << SCHEME_COUNT
} Scope;

typedef struct {
    const char *name;      /* its key in verify.json */
    const char *reference; /* its place in the paper */
    const char *statement;
    Scope scope;
    /* The hypothesis that the case fails, or NULL. NULL itself for a claim that has none. */
    const char *(*unmet)(const Case *c);
    Check (*test)(Case *c);
    const Finding *finding; /* if it is known to have a counterexample */
} Claim;

typedef struct {
    char key; /* an appendix's letter, or a small letter */
    const char *title;
    const Claim *claims;
    size_t count;
} Section;

extern const Section section_examples, section_codes, section_a, section_b, section_c, section_d,
    section_e, section_f, section_theorems, section_regimes, section_tiny;

/* The assumptions of Section II-A, which every proof makes. */
static inline const char *unmet_assumptions(const Case *c) {
    return facts_failed_assumption(&c->facts);
}

/* Those, and then `why` unless the condition is `met`. */
static inline const char *unmet_unless(const Case *c, bool met, const char *why) {
    const char *first = unmet_assumptions(c);
    return first != NULL || met ? first : why;
}

/* A claim on R* / `unit`, which lies from the lower end of the entropy bracket to 1 bit past it. */
static inline Check check_optimum(const Case *c, double unit, Relation relation, double claimed) {
    Bracket entropy = entropy_bracket(&c->facts);
    Check check = check_exact(entropy.lower / unit, relation, claimed);
    check.above = (entropy.upper + 1 - entropy.lower) / unit;
    check.basis = text_format("the entropy bracket");
    return check;
}

/* The source of Example 5. */
static inline bool is_sync_example(const Facts *f) {
    return f->A == 2 && f->longest == f->shortest + 1 && f->L == f->shortest + 0.5 &&
           f->B == 3 * f->shortest;
}

static inline const char *unmet_few_symbols(const Case *c) {
    return unmet_unless(c, c->facts.B > c->facts.A * c->facts.A, "it is for B > A^2");
}

#endif
