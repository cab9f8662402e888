/* Cuts from the bitmap that a chunker's mark_anchors makes. */
#ifndef SCHEMES_CHUNKERS_MARKS_H
#define SCHEMES_CHUNKERS_MARKS_H

#include "schemes/setting.h"

/* Bit i says that an anchor ends at position origin + 8 (i + 1). Like any string it has slack. */
typedef struct {
    uint64_t *words;
    uint64_t origin;
} Marks;

/* As setting_find_cuts, given the marks from `scanned` to `end`. `start` is a multiple of 8. */
Status marks_find_cuts(const Setting *setting, Marks marks, uint64_t start, uint64_t scanned,
                       uint64_t end, Numbers *cuts);

#endif
