/* A family of length laws, as the `type` of a config's `length` names it (docs/extending.md). Each
 * is one file, laws/NAME.c, that defines `const LawFamily law_family_NAME`, and one line of
 * laws/list.inc. */
#ifndef MODEL_LAWS_FAMILY_H
#define MODEL_LAWS_FAMILY_H

#include "model/law.h"
#include "model/parameter.h"

/* How many lengths a family with weights can spread over. */
enum { LAW_MOST_WEIGHTS = 1000000 };

/* Lengths from `shortest` up to `longest`, `step` apart. */
typedef struct {
    uint64_t shortest, longest, step;
} LawRange;

/* `values` are in the order of `parameters`, and each is in range. */
struct LawFamily {
    const char *name;
    const char *help;
    ParameterList parameters; /* at most LAW_MOST_VALUES, none of them derived */
    LawRange (*range)(const uint64_t *values);
    /* In proportion to P(L = length). NULL makes all equal. */
    double (*weight)(const uint64_t *values, uint32_t length);
};

#define LAW(name) extern const LawFamily law_family_##name;
#include "model/laws/list.inc"
#undef LAW

/* Ends with NULL. */
extern const LawFamily *const law_families[];

/* STATUS_BAD_INPUT, with a cause, if the values give no law. */
Status law_init_family(Law *law, const LawFamily *family, const uint64_t *values, Error *cause);

#endif
