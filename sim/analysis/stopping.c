#include "sim/analysis/stopping.h"

#include <math.h>

/* Sampling no longer matters once it adds less than this share to the width that would remain: the
 * first if the precision cannot be reached, and the second even if it can. */
#define SMALL_SAMPLING 0.5
#define NEGLIGIBLE_SAMPLING 0.05

Precision stopping_judge(const Estimate *estimate, double precision) {
    Interval ratio = estimate_ratio(estimate, INTERVAL_MISS);
    if ((ratio.high - ratio.low) / 2 <= precision * ratio.mean) {
        return PRECISION_REACHED;
    }
    Interval excess = sample_interval(&estimate->excess, INTERVAL_MISS);
    Bracket limit = estimate_ratio_limit(estimate);
    double sampling = (excess.high - excess.low) / estimate->rate.mean;
    double remaining = (limit.upper - limit.lower) / ratio.mean;
    double share = remaining / 2 >= precision ? SMALL_SAMPLING : NEGLIGIBLE_SAMPLING;
    /* However little is known of R*, the rate itself is wanted to the precision of "auto". */
    return sampling <= fmin(share * remaining, 2 * AUTO_PRECISION) ? PRECISION_LIMITED
                                                                   : PRECISION_LACKING;
}

uint64_t stopping_next_count(uint64_t trials, uint64_t most) {
    return min_u64(most, trials + (trials + 3) / 4);
}
