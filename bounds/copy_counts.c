#include "bounds/copy_counts.h"

#include "model/base/elementary.h"
#include "model/base/sum.h"

/* With this many copies expected, fewer than EDITS_MOST_COPIES have a chance below 10^-300. */
#define PLENTY_OF_COPIES 2000.0

double mean_revealed(const Edits *edits, double B, double r) {
    if (r >= 1 || r <= 0) {
        return r <= 0 ? 0 : edits->revealed[(uint32_t)fmin(B, edits->copies)];
    }
    double most = edits->revealed[edits->copies], mean = most * chance_of_any(r, B);
    double log_chance = B * elementary_log1p(-r), odds = r / (1 - r);
    for (uint32_t n = 1; n < edits->copies && n <= B && B * r < PLENTY_OF_COPIES; n++) {
        log_chance += elementary_log((B - n + 1) / n * odds);
        double chance = elementary_exp(log_chance);
        mean -= chance * (most - edits->revealed[n]);
        if (n > B * r && chance <= 1e-18 * mean) {
            break;
        }
    }
    return mean;
}

size_t source_class_count(const Source *source) {
    return source->popularity != NULL ? source->popularity->classes.count : 1;
}

PopularityClass source_class(const Source *source, size_t i) {
    return source->popularity != NULL ? source->popularity->classes.data[i]
                                      : (PopularityClass){1 / (double)source->A, (double)source->A};
}

double source_choice_entropy(const Source *source) {
    return source->popularity != NULL ? source->popularity->entropy
                                      : elementary_log2((double)source->A);
}

CopyCounts copy_counts_of_symbol(const Source *source, double chance, double good) {
    double B = (double)source->B, r = chance * good, at_least = chance_of_any(r, B);
    double exactly = r < 1 ? elementary_exp(B * elementary_log1p(-r)) : 0;
    CopyCounts counts = {{0}};
    for (uint32_t n = 1; n <= min_u64(MOST_FIRST_COPIES, source->B); n++) {
        counts.at_least[n] = at_least;
        exactly *= r < 1 ? (B - n + 1) / n * r / (1 - r) : 0;
        at_least -= exactly;
    }
    return counts;
}

CopyCounts copy_counts(const Source *source, double good) {
    Sum sums[MOST_FIRST_COPIES + 1] = {{0, 0}};
    for (size_t i = 0; i < source_class_count(source); i++) {
        PopularityClass class = source_class(source, i);
        CopyCounts each = copy_counts_of_symbol(source, class.chance, good);
        for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
            sum_add(&sums[n], class.count * each.at_least[n]);
        }
    }
    CopyCounts counts;
    for (uint32_t n = 0; n <= MOST_FIRST_COPIES; n++) {
        counts.at_least[n] = sum_value(&sums[n]);
    }
    return counts;
}
