/* The paper's three schemes (Section II-B), each a chunker and a coder. Their theorems are in
 * bounds/, under the same names. Any other pair runs as well, without theory. */
#ifndef SCHEMES_SCHEME_H
#define SCHEMES_SCHEME_H

#include "schemes/chunker.h"
#include "schemes/coder.h"

#define SCHEME_MAX_M UINT64_C(62)
#define SCHEME_MAX_D SETTING_MAX_LENGTH

/* The numbers are stored in files. */
typedef enum { SCHEME_FIXED = 0, SCHEME_VARIABLE = 1, SCHEME_MULTI = 2, SCHEME_COUNT } SchemeId;

struct Scheme {
    SchemeId id;
    const char *name;  /* as in configs and results */
    const char *title; /* as in the paper */
    const Chunker *chunker;
    const Coder *coder;
};

extern const Scheme schemes[SCHEME_COUNT];

/* By name in any letter case, or NULL. */
const Scheme *scheme_find(const char *name);

/* The scheme that is this pair, or NULL. */
const Scheme *scheme_of(const Chunker *chunker, const Coder *coder);

/* Its one parameter, D or M. */
static inline const Parameter *scheme_main(const Scheme *scheme) {
    return scheme->chunker->parameters.data;
}

/* The scheme with that D or M, which must be in range. */
Setting setting_make(SchemeId id, uint64_t parameter);

/* `variable` or `multi` with the chunker gear in place of the paper's. `longest` is a valid
 * max_chunk, or 0 for the default. */
Setting gear_setting(SchemeId id, uint64_t M, uint64_t longest);

#endif
