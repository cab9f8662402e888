#include "model/base/elementary.h"
#include "model/laws/family.h"

enum { MIN, MAX, MEDIAN, MEAN };

static const Parameter parameters[] = {
    [MIN] = LAW_PARAMETER("min", "the shortest length"),
    [MAX] = LAW_PARAMETER("max", "the longest length"),
    [MEDIAN] = LAW_PARAMETER("median", "e^mu, the median length before the cuts at min and max"),
    [MEAN] = LAW_PARAMETER("mean", "median times e^(sigma^2/2), the mean length before those cuts"),
};

/* The density peaks at e^(mu - sigma^2). */
static LawRange range(const uint64_t *values) {
    double ratio = (double)values[MEDIAN] / (double)values[MEAN];
    LawRange range = {.shortest = values[MIN], .longest = values[MAX], .step = 1};
    if (values[MEDIAN] < values[MIN] || values[MEDIAN] > values[MAX]) {
        range.fault = "median must be from min to max";
    } else if (values[MEAN] <= values[MEDIAN]) {
        range.fault = "mean must be above median";
    } else {
        range.peak = max_u64((uint64_t)((double)values[MEDIAN] * ratio * ratio), values[MIN]);
    }
    return range;
}

static double weight(const uint64_t *values, uint32_t length) {
    double median = (double)values[MEDIAN];
    double variance = 2 * elementary_log1p((double)(values[MEAN] - values[MEDIAN]) / median);
    double distance = elementary_log(length / median);
    return elementary_exp(-distance * distance / (2 * variance)) / length;
}

const LawFamily law_family_lognormal = {
    .name = "lognormal",
    .help = "lengths from min to max whose logarithm is normal, as the sizes of files roughly are",
    .parameters = PARAMETERS(parameters),
    .range = range,
    .weight = weight,
};
