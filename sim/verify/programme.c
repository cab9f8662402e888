/* The sources that the paper is audited on when no config is given. */
#include "sim/verify/audit.h"

#include <string.h>

/* Seconds of one core for each study. */
#define FULL_SECONDS 1.5
#define QUICK_SECONDS 0.04

typedef struct {
    const char *keys; /* of the sections that it is there for */
    bool in_quick;
    double effort;                /* what the seconds of its studies are multiplied by */
    double weight;                /* its rough part of the time, for the progress line */
    const char *source, *schemes; /* as in a config, with ' for " */
} Topic;

#define UNIFORM(least, most) "{'type': 'uniform', 'min': " #least ", 'max': " #most "}"

static const Topic subjects[] = {
    /* The running example, at its full size and scaled down. */
    {"At", false, 1, 4, "'A': 1e5, 'B': 1e6, 'length': 1e6", "'fixed': {}"},
    {"CFt", false, 1, 16, "'A': 1e5, 'B': 1e6, 'length': " UNIFORM(5e5, 1.5e6),
     "'variable': {'M': ['theorem', 'optimized']}, 'multi': {}"},
    {"At", true, 1, 1, "'A': 100, 'B': 1000, 'length': 1000", "'fixed': {}"},
    {"CFt", true, 1, 4, "'A': 50, 'B': 200, 'length': " UNIFORM(5000, 15000),
     "'variable': {}, 'multi': {}"},
    /* Fewer blocks than symbols, and as many symbols as the assumptions allow. */
    {"A", true, 1, 1, "'A': 128, 'B': 64, 'length': 16", "'fixed': {}"},
    /* Example 5. */
    {"BD", true, 8, 2, "'A': 2, 'B': 192, 'length': " UNIFORM(64, 65), "'fixed': {}"},
    {"B", false, 6, 5, "'A': 2, 'B': 3072, 'length': " UNIFORM(1024, 1025), "'fixed': {}"},
    {"D", false, 1, 1, "'A': 2, 'B': 3072, 'length': " UNIFORM(1024, 1025), "'variable': {'M': 5}"},
    /* Short anchors, where the constants in the waiting times show. */
    {"C", true, 1, 2, "'A': 8, 'B': 32, 'length': " UNIFORM(200, 400), "'variable': {'M': 2}"},
    /* Few symbols: so long that they all have anchors, and so short that some do not. */
    {"Dt", true, 6, 3, "'A': 2, 'B': 24, 'length': 20000", "'variable': {'M': 5}"},
    {"D", true, 1, 1, "'A': 2, 'B': 24, 'length': 104", "'variable': {'M': 3}"},
    /* Example 6, with anchors that are rare and all but absent. */
    {"E", true, 1, 5, "'A': 64, 'B': 4096, 'length': 64", "'variable': {'M': [4, 10, 16]}"},
    /* The M at which heads are most often unshared, and a source whose duplicates are neither
     * sure nor too rare to bound by sampling. */
    {"F", true, 1, 3, "'A': 8, 'B': 32, 'length': " UNIFORM(300, 600), "'multi': {'M': 4}"},
    {"F", true, 1, 2, "'A': 2, 'B': 8, 'length': 48", "'multi': {'M': 6}"},
    /* So many blocks that the proof takes eq:mult_upper6b. These symbols are too short for the
     * rest of Appendix F's rows on multi-chunk to say anything. */
    {"t", true, 1, 1, "'A': 2, 'B': 10000, 'length': 4", "'multi': {}"},
    {"F", true, 1, 0, "'A': 2, 'B': 10000, 'length': 4", "'fixed': {}"},
    {"e", true, 1, 0, "'A': 2, 'B': 3, 'length': 4",
     "'fixed': {}, 'variable': {'M': 2}, 'multi': {'M': [2, 4]}"},
    {"e", true, 1, 0, "'A': 2, 'B': 4, 'length': " UNIFORM(4, 5),
     "'fixed': {}, 'variable': {'M': 2}, 'multi': {'M': 2}"},
    {"e", false, 1, 2, "'A': 3, 'B': 3, 'length': 6",
     "'fixed': {}, 'variable': {'M': 2}, 'multi': {'M': 2}"},
    {"e", false, 1, 3, "'A': 2, 'B': 5, 'length': " UNIFORM(6, 7),
     "'fixed': {}, 'variable': {'M': 2}, 'multi': {'M': 2}"},
};

/* Of the claims that need no source. */
#define PAPER_WEIGHT 5.0

static Status audit_subject(Audit *audit, const Topic *subject, double share, Error *error) {
    Status status = STATUS_OK;
    Config config;
    Text json = text_format("{'source': {%s}, 'schemes': {%s}}", subject->source, subject->schemes);
    for (char *quote = strchr(json.text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    TRY_OUT(config_parse(&config, json.text, strlen(json.text), "built-in source", error));
    audit->sampler.seconds =
        subject->effort * (audit->sampler.quick ? QUICK_SECONDS : FULL_SECONDS);
    status = audit_case(audit, &config, 0, subject->keys, share);
out:
    config_free(&config);
    return status;
}

Status audit_paper(Audit *audit, Error *error) {
    double total = PAPER_WEIGHT;
    for (size_t i = 0; i < COUNT_OF(subjects); i++) {
        total += subjects[i].in_quick || !audit->sampler.quick ? subjects[i].weight : 0;
    }
    audit->sampler.error = error;
    audit->drops_inapplicable = true;
    TRY(audit_case(audit, NULL, 0, NULL, PAPER_WEIGHT / total));
    for (size_t i = 0; i < COUNT_OF(subjects); i++) {
        if (subjects[i].in_quick || !audit->sampler.quick) {
            TRY(audit_subject(audit, &subjects[i], subjects[i].weight / total, error));
        }
    }
    return STATUS_OK;
}
