/* A kind of source says which symbol each block copies (docs/extending.md). Each is one file,
 * sources/NAME.c, that defines `const SourceKind source_kind_NAME`, and one line of
 * sources/list.inc. A, B, the length law and the symbols themselves are common to all. */
#ifndef MODEL_SOURCES_KIND_H
#define MODEL_SOURCES_KIND_H

#include "model/parameter.h"
#include "model/source.h"

struct SourceKind {
    const char *name;
    /* Further keys of a config's source, at most SOURCE_MOST_VALUES and none of them derived. A
     * source is of the kind whose keys it has, so only the paper's has none. */
    ParameterList parameters;
    /* Calls trial_set_block for each block in order. It may end early once `stop` is raised. */
    void (*draw_blocks)(Trial *trial, Random *random, const atomic_bool *stop);
    /* -log P(Y^B) of a trial that is drawn, in bits; see trial_information. */
    double (*information)(const Trial *trial, const atomic_bool *stop);
    /* Bits, at least 0, between which lie both H(S) and the mean information. NULL for the paper's
     * kind alone, whose theory is in bounds/. */
    void (*entropy)(const Source *source, double *lower, double *upper);
};

#define SOURCE_KIND(name) extern const SourceKind source_kind_##name;
#include "model/sources/list.inc"
#undef SOURCE_KIND

/* Ends with NULL. */
extern const SourceKind *const source_kinds[];

static inline const SourceKind *source_kind(const Source *source) {
    return source->kind != NULL ? source->kind : &source_kind_paper;
}

/* How a source departs from the paper's, as the reason why no theorem applies; or NULL. */
const char *source_departure(const Source *source);

static inline bool source_is_papers(const Source *source) {
    return source_departure(source) == NULL;
}

/* Makes block `b` repeat `symbol` if that is one of the trial's `distinct` so far, and otherwise
 * gives it a new one. There must be at most A in all. */
static inline void trial_set_block(Trial *trial, uint64_t b, uint64_t symbol) {
    trial->blocks[b] = symbol < trial->distinct ? (uint32_t)symbol : trial->distinct++;
}

/* The information in the trial's symbols, plus that in which of them each block copies: `choices`
 * bits and, unless `chance_of_new` is NULL, that of each new symbol after k others. */
double trial_information(const Trial *trial, double choices,
                         double (*chance_of_new)(const Source *source, uint32_t k),
                         const atomic_bool *stop);

#endif
