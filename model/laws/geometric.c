#include "model/base/elementary.h"
#include "model/laws/family.h"

enum { MIN, MAX, MEAN };

static const Parameter parameters[] = {
    [MIN] = LAW_PARAMETER("min", "the shortest length"),
    [MAX] = LAW_PARAMETER("max", "the longest length"),
    [MEAN] = LAW_PARAMETER("mean", "the mean length before those above max are left out"),
};

static LawRange range(const uint64_t *values) {
    return (LawRange){.shortest = values[MIN],
                      .longest = values[MAX],
                      .step = 1,
                      .peak = values[MIN],
                      .fault = values[MEAN] <= values[MIN] ? "mean must be above min" : NULL};
}

/* (1 - p)^(length - min), whose mean is min + (1 - p) / p. */
static double weight(const uint64_t *values, uint32_t length) {
    double p = 1 / (double)(values[MEAN] - values[MIN] + 1);
    return elementary_exp((double)(length - values[MIN]) * elementary_log1p(-p));
}

const LawFamily law_family_geometric = {
    .name = "geometric",
    .help = "lengths from min to max, each less likely than the last by the same factor",
    .parameters = PARAMETERS(parameters),
    .range = range,
    .weight = weight,
};
