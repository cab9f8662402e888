/* A law, given that its length lies in a range. */
#ifndef BOUNDS_LAW_PART_H
#define BOUNDS_LAW_PART_H

#include "model/law.h"

/* For the lengths above `from` and up to `to`, which like them are multiples of `align`. `*chance`
 * is that of the range, and `*part` is set only if that is positive. Free it with law_free. */
Status law_part_init(Law *part, double *chance, const Law *law, uint64_t from, uint64_t to,
                     uint32_t align);

#endif
