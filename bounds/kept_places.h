/* What is left open about the blocks' symbols and ends once each place of the sequence is known to
 * be a certain place of a certain symbol, or inserted (docs/readers.md, "Reading places"). The
 * source has splices. In bits. */
#ifndef BOUNDS_KEPT_PLACES_H
#define BOUNDS_KEPT_PLACES_H

#include "model/source.h"

/* At most this for each block, which may be infinite. A block keeps each place with at least the
 * chance `survival`. Unless `tabled`, it takes no time and is crude. */
Status kept_places_most_hidden(const Source *source, double survival, bool tabled, double *bits);

/* At least this for all B blocks. */
Status kept_places_least_hidden(const Source *source, double *bits);

#endif
