#include "model/laws/family.h"

enum { MIN, MAX };

static const Parameter parameters[] = {
    [MIN] = LAW_PARAMETER("min", "the shortest length"),
    [MAX] = LAW_PARAMETER("max", "the longest length"),
};

static LawRange range(const uint64_t *values) {
    return (LawRange){.shortest = values[MIN], .longest = values[MAX], .step = 1};
}

const LawFamily law_family_uniform = {
    .name = "uniform",
    .help = "every length from min to max, equally likely",
    .parameters = PARAMETERS(parameters),
    .range = range,
};
