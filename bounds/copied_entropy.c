#include "bounds/copied_entropy.h"

#include "bounds/law_tail.h"
#include "model/base/elementary.h"
#include "model/base/sum.h"

/* Bits of a symbol share a bin while their chance to survive is this share of the first's, or
 * once that chance is tiny. One that is negligible is taken to fall no further. */
#define BIN_RANGE 0.9
#define TINY_SURVIVAL 1e-9
#define NEGLIGIBLE_SURVIVAL 1e-30

/* With this many copies expected, fewer than EDITS_MOST_COPIES have a chance below 10^-300. */
#define PLENTY_OF_COPIES 2000.0

/* The mean of edits->revealed, held level beyond its end, for B blocks that each show a bit with
 * chance r. */
static double mean_revealed(const Edits *edits, double B, double r) {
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

static size_t class_count(const Source *source) {
    return source->popularity != NULL ? source->popularity->classes.count : 1;
}

static PopularityClass class_at(const Source *source, size_t i) {
    return source->popularity != NULL ? source->popularity->classes.data[i]
                                      : (PopularityClass){1 / (double)source->A, (double)source->A};
}

/* What the sequence reveals of one bit of every symbol, if a block keeps that bit with chance
 * `survival`. Both ends are concave in that chance. */
static Bracket revealed_of_alphabet(const Source *source, double survival) {
    const Edits *edits = source->edits;
    double B = (double)source->B, untabled = 1 - edits->revealed[edits->copies];
    Sum lower = {0}, beyond = {0};
    for (size_t i = 0; i < class_count(source); i++) {
        PopularityClass class = class_at(source, i);
        double r = class.chance * survival;
        sum_add(&lower, class.count * mean_revealed(edits, B, r));
        sum_add(&beyond, B > edits->copies ? class.count * fmin(1, B * r / edits->copies) : 0);
    }
    return (Bracket){sum_value(&lower), sum_value(&lower) + untabled * sum_value(&beyond)};
}

/* By n: the expected number of symbols that n blocks at least copy, counting only good blocks. */
typedef struct {
    double at_least[MOST_FIRST_COPIES + 1];
} CopyCounts;

static CopyCounts count_copies(const Source *source, double good) {
    double B = (double)source->B;
    Sum sums[MOST_FIRST_COPIES + 1] = {{0, 0}};
    for (size_t i = 0; i < class_count(source); i++) {
        PopularityClass class = class_at(source, i);
        double r = class.chance * good, at_least = chance_of_any(r, B);
        double exactly = r < 1 ? elementary_exp(B * elementary_log1p(-r)) : 0;
        for (uint32_t n = 1; n <= min_u64(MOST_FIRST_COPIES, source->B); n++) {
            sum_add(&sums[n], class.count * at_least);
            exactly *= r < 1 ? (B - n + 1) / n * r / (1 - r) : 0;
            at_least -= exactly;
        }
    }
    CopyCounts counts;
    for (uint32_t n = 0; n <= MOST_FIRST_COPIES; n++) {
        counts.at_least[n] = sum_value(&sums[n]);
    }
    return counts;
}

double symbols_with_a_copy(const Source *source, double good) {
    return count_copies(source, good).at_least[1];
}

/* Adds what the first copies reveal of so many `bits` of every symbol, which is concave in their
 * chance to survive. */
static void add_first_revealed(Copied *copied, const Source *source, double bits, double survival) {
    const Edits *edits = source->edits;
    CopyCounts holding = count_copies(source, survival);
    double by_blocks = 0, by_bits = 0;
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        by_blocks += (copied->first[n].blocks - copied->first[n - 1].blocks) *
                     (mean_revealed(edits, n, survival) - mean_revealed(edits, n - 1, survival));
        by_bits +=
            holding.at_least[n] * (mean_revealed(edits, n, 1) - mean_revealed(edits, n - 1, 1));
        copied->first[n].blocks_revealed += bits * by_blocks;
        copied->first[n].bits_revealed += bits * by_bits;
    }
}

/* Places in a symbol, by their expected number and their chance to survive in a block. */
typedef struct {
    Sum bits, surviving;
    double most, least;
} Bin;

/* Adds the noise in the copies of a bin's bits and what they reveal: at least the chord, and at
 * most the value at the mean. */
static void add_bin(Copied *copied, const Source *source, const Bin *bin) {
    double bits = sum_value(&bin->bits), surviving = sum_value(&bin->surviving);
    if (bits <= 0) {
        return;
    }
    double mean = fmin(fmax(surviving / bits, bin->least), bin->most), share = 0;
    Bracket revealed = revealed_of_alphabet(source, mean);
    if (bin->least < bin->most) {
        share = (mean - bin->least) / (bin->most - bin->least);
        revealed.lower = share * revealed_of_alphabet(source, bin->most).lower +
                         (1 - share) * revealed_of_alphabet(source, bin->least).lower;
        add_first_revealed(copied, source, bits * share, bin->most);
    }
    add_first_revealed(copied, source, bits * (1 - share), bin->least);
    copied->noise += (double)source->B * surviving * binary_entropy(source->edits->flip);
    copied->revealed.lower += bits * revealed.lower;
    copied->revealed.upper += bits * revealed.upper;
    CopyCounts holding = count_copies(source, mean);
    double held = 0;
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        held += holding.at_least[n];
        copied->first[n].bits += bits * held;
    }
}

static void bin_add(Bin *bin, double bits, double survival) {
    sum_add(&bin->bits, bits);
    sum_add(&bin->surviving, bits * survival);
    bin->least = survival;
}

/* A bit survives unless a splice at or before it cuts past it, which gets no likelier once the
 * longest cut is passed. */
Copied copied_entropy(const Source *source) {
    const Edits *edits = source->edits;
    LawTail lengths = {.law = &source->law}, cuts = {.law = &edits->cut};
    Copied copied = {0};
    CopyCounts blocks = count_copies(source, 1);
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        copied.first[n].blocks = copied.first[n - 1].blocks + blocks.at_least[n];
    }
    Sum passed = {0};
    double survival = 1 - edits->splice_chance * law_tail_above(&cuts, 0);
    Bin bin = {.most = survival};
    for (uint32_t next = edits->align;
         next < edits->cut.longest && next < source->law.longest && survival > NEGLIGIBLE_SURVIVAL;
         next += edits->align) {
        double bits = edits->align * law_tail_above(&lengths, next - edits->align);
        bin_add(&bin, bits, survival);
        sum_add(&passed, bits);
        survival *= 1 - edits->splice_chance * law_tail_above(&cuts, next);
        if (survival < BIN_RANGE * bin.most && bin.most > TINY_SURVIVAL) {
            add_bin(&copied, source, &bin);
            bin = (Bin){.most = survival};
        }
    }
    bin_add(&bin, fmax(source->law.mean - sum_value(&passed), 0), survival);
    add_bin(&copied, source, &bin);
    copied.least_survival = survival > NEGLIGIBLE_SURVIVAL ? survival : 0;
    return copied;
}
