/* The `popularity` and `edits` keys of a source. Each is an object or a list of them, whose numbers
 * can be swept. A value that makes no difference, or an absent key, is read as NULL. */
#ifndef SIM_CONFIG_VARIATIONS_H
#define SIM_CONFIG_VARIATIONS_H

#include "model/edits.h"
#include "model/popularity.h"
#include "sim/config/laws.h"

enum { VARIATIONS_MAX = 10000 };

/* Wrapped, so that an array of them is not an array of bare pointers. The array owns them. */
typedef struct {
    Popularity *popularity;
    Edits *edits;
} Variation;

typedef ARRAY(Variation) Variations;

/* Appends each popularity, for an alphabet of A symbols. */
Status variations_read_popularity(Variations *variations, const Node *list, uint64_t A);

/* Appends each combination of edits: flip slowest, then splice, insert and delete. Their laws are
 * added to `laws`. */
Status variations_read_edits(Variations *variations, Laws *laws, const Node *list, uint32_t align);

void variations_free(Variations *variations);

#endif
