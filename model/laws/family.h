/* A family of length laws, as the `type` of a config's `length` names it (docs/extending.md). Each
 * is one file, laws/NAME.c, that defines `const LawFamily law_family_NAME`, and one line of
 * laws/list.inc. */
#ifndef MODEL_LAWS_FAMILY_H
#define MODEL_LAWS_FAMILY_H

#include "model/law.h"
#include "model/parameter.h"

/* How many lengths a family with weights and no peak can spread over. */
enum { LAW_MOST_WEIGHTS = 1000000 };

/* Lengths from `shortest` up to `longest`, `step` apart. */
typedef struct {
    uint64_t shortest, longest, step;
    /* If not 0, the step is 1, and the weights never fall up to this length and never rise after
     * it. There can then be any number of lengths, since neighbours of about the same weight share
     * one. */
    uint64_t peak;
    const char *fault; /* why the values give no law, or NULL */
} LawRange;

/* A length that the user must give. */
#define LAW_PARAMETER(name, help)                                                                  \
    { name, help, UNIT_BITS, .least = 1, .most = LAW_MAX_LENGTH }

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

/* The law among those of the family's lengths that are multiples of `align`. STATUS_BAD_INPUT, with
 * a cause, if the values give no law. */
Status law_init_family(Law *law, const LawFamily *family, const uint64_t *values, uint32_t align,
                       Error *cause);

#endif
