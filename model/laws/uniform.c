#include "model/laws/family.h"

enum { MIN, MAX };

static const Parameter parameters[] = {
    [MIN] = {.name = "min",
             .help = "the shortest length",
             .unit = UNIT_BITS,
             .least = 1,
             .most = LAW_MAX_LENGTH},
    [MAX] = {.name = "max",
             .help = "the longest length",
             .unit = UNIT_BITS,
             .least = 1,
             .most = LAW_MAX_LENGTH},
};

static LawRange range(const uint64_t *values) {
    return (LawRange){values[MIN], values[MAX], 1};
}

const LawFamily law_family_uniform = {
    .name = "uniform",
    .help = "every length from min to max, equally likely",
    .parameters = PARAMETERS(parameters),
    .range = range,
};
