/* What a test at each place, against an earlier block, tells of the splices (docs/bounds.md, "The
 * places"). It loses bits of each splice, but needs no room between them and no alphabet. */
#ifndef BOUNDS_SPLICE_ALARMS_H
#define BOUNDS_SPLICE_ALARMS_H

#include "model/source.h"

/* V', in bits. A block keeps each bit of its symbol with at least the chance `survival`. */
double splice_alarms_information(const Source *source, double survival);

#endif
