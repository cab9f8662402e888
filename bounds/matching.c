#include "bounds/matching.h"

#include "model/base/elementary.h"

#include <math.h>

/* Chernoff's bound on the chance that a `share` of n coins show heads, or a share further from
 * their `chance`, which is below 1. */
static double chernoff(double n, double share, double chance) {
    if (chance == 0 || share > 1) {
        return share == chance;
    }
    double surprise = -share * elementary_log(chance) - (1 - share) * elementary_log1p(-chance);
    return elementary_exp(-n * (surprise - M_LN2 * binary_entropy(share)));
}

Matching matching_make(double n, double differ, double independent, int threshold) {
    double most = floor(n * (differ + (0.5 - differ) * threshold / MATCHING_THRESHOLDS));
    return (Matching){
        .missed = chernoff(n, (most + 1) / n, differ),
        .lucky = 2 * most <= independent ? chernoff(independent, most / independent, 0.5) : 1};
}

double matching_confusion(double n, double differ, double others) {
    double least = others > 0;
    for (int i = 0; i < MATCHING_THRESHOLDS; i++) {
        Matching matching = matching_make(n, differ, n, i);
        least = fmin(least, matching.missed + others * matching.lucky);
    }
    return least;
}

double doubt_after_guess(double error, double options) {
    return binary_entropy(fmin(error, 0.5)) + error * elementary_log2(options);
}
