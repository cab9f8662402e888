#include "bounds/varied_entropy.h"

#include "model/base/elementary.h"
#include "model/base/portable.h"
#include "model/base/sum.h"

/* Bits of a symbol share a bin while their chance to survive is this share of the first's, or
 * once that chance is tiny. One that is negligible is taken to fall no further. */
#define BIN_RANGE 0.9
#define TINY_SURVIVAL 1e-9
#define NEGLIGIBLE_SURVIVAL 1e-30

/* With this many copies expected, fewer than EDITS_MOST_COPIES have a chance below 10^-300. */
#define PLENTY_OF_COPIES 2000.0

/* How many are tried, for telling copies of one symbol from those of two. */
enum { THRESHOLDS = 32 };

/* The most bits that are compared to find a splice, and to find its sizes. */
enum { WIDEST_TEST = 16, WIDEST_SEARCH = 80 };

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

/* What the sequence reveals of one bit of every symbol, if a block keeps that bit with chance
 * `survival`. Both ends are concave in that chance. */
static Bracket revealed_of_alphabet(const Source *source, double survival) {
    const Edits *edits = source->edits;
    const Popularity *popularity = source->popularity;
    PopularityClass even = {1 / (double)source->A, (double)source->A};
    double B = (double)source->B, untabled = 1 - edits->revealed[edits->copies];
    Sum lower = {0}, beyond = {0};
    for (size_t i = 0; i < (popularity != NULL ? popularity->classes.count : 1); i++) {
        PopularityClass class = popularity != NULL ? popularity->classes.data[i] : even;
        double r = class.chance * survival;
        sum_add(&lower, class.count * mean_revealed(edits, B, r));
        sum_add(&beyond, B > edits->copies ? class.count * fmin(1, B * r / edits->copies) : 0);
    }
    return (Bracket){sum_value(&lower), sum_value(&lower) + untabled * sum_value(&beyond)};
}

/* Places in a symbol, by their expected number and their chance to survive in a block. */
typedef struct {
    Sum bits, surviving;
    double most, least;
} Bin;

/* Adds the noise in the copies of a bin's bits and what they reveal: at least the chord, and at
 * most the value at the mean. */
static void add_bin(Bracket *entropy, const Source *source, const Bin *bin) {
    double bits = sum_value(&bin->bits), surviving = sum_value(&bin->surviving);
    if (bits <= 0) {
        return;
    }
    double mean = fmin(fmax(surviving / bits, bin->least), bin->most);
    Bracket revealed = revealed_of_alphabet(source, mean);
    if (bin->least < bin->most) {
        double share = (mean - bin->least) / (bin->most - bin->least);
        revealed.lower = share * revealed_of_alphabet(source, bin->most).lower +
                         (1 - share) * revealed_of_alphabet(source, bin->least).lower;
    }
    double noise = (double)source->B * surviving * binary_entropy(source->edits->flip);
    entropy->lower += noise + bits * revealed.lower;
    entropy->upper += noise + bits * revealed.upper;
}

/* P(length > x), for an x that never falls. */
typedef struct {
    const Law *law;
    size_t passed;
    double weight; /* of the entries passed */
} Tail;

static double tail_above(Tail *tail, uint32_t x) {
    const Law *law = tail->law;
    if (x < law->shortest || x >= law->longest) {
        return x < law->shortest;
    }
    if (law->kind != LAW_TABLE) {
        uint32_t longer = (law->longest - x + law->step - 1) / law->step;
        return longer * law->likeliest;
    }
    const LawEntry *entry = &law->entries[tail->passed];
    for (; law_of_entry(law, entry).longest <= x; entry++, tail->passed++) {
        tail->weight += entry->weight;
    }
    Law run = law_of_entry(law, entry);
    double within = entry->weight * (1 - tail_above(&(Tail){.law = &run}, x));
    return 1 - (tail->weight + within) / law->total_weight;
}

static void bin_add(Bin *bin, double bits, double survival) {
    sum_add(&bin->bits, bits);
    sum_add(&bin->surviving, bits * survival);
    bin->least = survival;
}

/* H(S | T) for symbols drawn with replacement, less the inserted bits. A bit survives unless a
 * splice at or before it cuts past it, which gets no likelier once the longest cut is passed. */
static Bracket copied_entropy(const Source *source, double *least_survival) {
    const Edits *edits = source->edits;
    Tail lengths = {.law = &source->law}, cuts = {.law = &edits->cut};
    Bracket entropy = {0};
    Sum passed = {0};
    double survival = 1 - edits->splice_chance * tail_above(&cuts, 0);
    Bin bin = {.most = survival};
    for (uint32_t next = edits->align;
         next < edits->cut.longest && next < source->law.longest && survival > NEGLIGIBLE_SURVIVAL;
         next += edits->align) {
        double bits = edits->align * tail_above(&lengths, next - edits->align);
        bin_add(&bin, bits, survival);
        sum_add(&passed, bits);
        survival *= 1 - edits->splice_chance * tail_above(&cuts, next);
        if (survival < BIN_RANGE * bin.most && bin.most > TINY_SURVIVAL) {
            add_bin(&entropy, source, &bin);
            bin = (Bin){.most = survival};
        }
    }
    bin_add(&bin, fmax(source->law.mean - sum_value(&passed), 0), survival);
    add_bin(&entropy, source, &bin);
    *least_survival = survival > NEGLIGIBLE_SURVIVAL ? survival : 0;
    return entropy;
}

/* Chernoff's bound on the chance that a `share` of n coins show heads, or a share further from
 * their `chance`, which is below 1. */
static double chernoff(double n, double share, double chance) {
    if (chance == 0 || share > 1) {
        return share == chance;
    }
    double surprise = -share * elementary_log(chance) - (1 - share) * elementary_log1p(-chance);
    return elementary_exp(-n * (surprise - M_LN2 * binary_entropy(share)));
}

/* A bound on the chance that a block's first n bits differ from those of another copy of its symbol
 * in more than some number of places, or from those of any other symbol in no more. */
static double confusion(const Source *source, const Facts *f, double n) {
    double flip = source->edits != NULL ? source->edits->flip : 0, differ = 2 * flip * (1 - flip);
    double others = fmin(f->A, f->B) - 1, least = others > 0;
    for (int i = 0; i < THRESHOLDS; i++) {
        double most = floor(n * (differ + (0.5 - differ) * i / THRESHOLDS));
        least = fmin(least,
                     chernoff(n, (most + 1) / n, differ) + 2 * others * chernoff(n, most / n, 0.5));
    }
    return least;
}

/* How much of the choice of symbols the first n bits of the blocks give away, at least. */
static double choices_visible_in(const Source *source, const Facts *f, double distinct, double n) {
    const Edits *edits = source->edits;
    double log_A = elementary_log2(f->A), error = confusion(source, f, n);
    double each = source->popularity != NULL ? source->popularity->entropy : log_A;
    double spliced =
        edits != NULL ? chance_of_any(edits->splice_chance, ceil(n / edits->align)) : 0;
    double told = f->B * (spliced * each + binary_entropy(spliced) +
                          binary_entropy(fmin(distinct / f->B, 0.5))) +
                  distinct * log_A;
    double doubt = f->B * (binary_entropy(fmin(error, 0.5)) + error * log_A);
    return fmax(0, f->B * each - told - doubt);
}

/* More bits tell symbols apart better, but are likelier to hold a splice. */
static double visible_choices(const Source *source, const Facts *f, double distinct) {
    double most = 0;
    for (uint32_t n = source->law.shortest; n > 0; n /= 2) {
        most = fmax(most, choices_visible_in(source, f, distinct, n));
    }
    return most;
}

/* The expected number of blocks that come after a copy of their symbol that is good, as each is
 * with chance `good` > 0. */
static double blocks_after_a_copy(const Source *source, double good) {
    double B = (double)source->B, A = (double)source->A;
    double symbols = 0;
    if (source->popularity == NULL) {
        symbols = A * chance_of_any(good / A, B);
    } else {
        ARRAY_FOR_EACH(class, &source->popularity->classes) {
            symbols += class->count * chance_of_any(good * class->chance, B);
        }
    }
    return fmax(B - symbols / good, 0);
}

/* What comparing the `width` bits from a place on with an earlier copy says of a splice there. */
static double test_information(const Edits *edits, uint32_t width) {
    double q = edits->splice_chance, differ = 2 * edits->flip * (1 - edits->flip);
    uint32_t in_window = (width - 1) / edits->align,
             in_reach = (edits->cut.longest + width - 1) / edits->align;
    double false_alarm = 1 - (1 - chance_of_any(q, in_window)) * (1 - chance_of_any(differ, width));
    double unnoticed = ldexp(1, -(int)width);
    for (uint32_t size = 0; size < width; size++) {
        unnoticed += law_probability(&edits->insert, size) * law_probability(&edits->cut, size) *
                     (ldexp(1, -(int)size) - ldexp(1, -(int)width));
    }
    double alarm = (1 - chance_of_any(q, in_reach)) * (1 - unnoticed);
    return alarm <= false_alarm
               ? 0
               : binary_entropy(q * alarm + (1 - q) * false_alarm) - q * binary_entropy(alarm) -
                     (1 - q) * binary_entropy(false_alarm);
}

/* A bound on how many sizes a law has. */
static double sizes_of(const Edits *edits, const Law *law) {
    uint32_t steps = (law->longest - law->shortest) / edits->align;
    return steps + 1.0;
}

/* What the search for `width` bits that go on as in an earlier copy says of a splice's sizes. */
static double search_information(const Edits *edits, uint32_t width) {
    double inserts = sizes_of(edits, &edits->insert), cuts = sizes_of(edits, &edits->cut);
    double failure = edits->splice * (edits->cut.mean + width) + 2 * edits->flip * width +
                     ldexp(inserts * cuts, -(int)width);
    double doubt = binary_entropy(fmin(failure, 0.5)) + failure * elementary_log2(inserts * cuts) +
                   (inserts > 1 && cuts > 1 ? 2 : 0);
    return fmax(edits->insert.entropy + edits->cut.entropy - doubt, 0);
}

/* The expected number of places, at least, that are not deleted yet, lie the longest deletion and
 * `width` bits before their symbol's end, and come after a copy of `needed` bits in one piece. */
static double testable_places(const Source *source, double survival, uint32_t width,
                              uint32_t needed) {
    const Edits *edits = source->edits;
    uint32_t within = (needed - 1) / edits->align;
    double good = survival * (1 - chance_of_any(edits->splice_chance, within));
    double places = (source->law.mean - edits->cut.longest - width) / edits->align;
    return places > 0 && good > TINY_SURVIVAL
               ? places * survival * blocks_after_a_copy(source, good)
               : 0;
}

/* How much of the places and sizes of the splices the sequence gives away, at least. */
static double visible_splices(const Source *source, double survival) {
    const Edits *edits = source->edits;
    double places = 0, sizes = 0;
    if (edits->splice <= 0 || edits->splice_chance >= 1) {
        return 0;
    }
    for (uint32_t width = 1; width <= WIDEST_TEST; width++) {
        places = fmax(places, testable_places(source, survival, width, width) *
                                  test_information(edits, width));
    }
    for (uint32_t width = 4; width <= WIDEST_SEARCH; width += 4) {
        sizes = fmax(sizes, testable_places(source, survival, width, edits->cut.longest + width) *
                                search_information(edits, width));
    }
    return places + edits->splice_chance * sizes;
}

Bracket varied_entropy_bracket(const Source *source, const Facts *f) {
    const Edits *edits = source->edits;
    const Popularity *popularity = source->popularity;
    double distinct = popularity != NULL ? popularity_distinct(popularity, f->B) : f->distinct;
    double choices = popularity != NULL ? f->B * popularity->entropy
                                        : (f->B - distinct) * elementary_log2(f->A) + f->novelty;
    double inserted = 0, splices = 0, rounding = 0x1p-34, survival = 1;
    double visible = visible_choices(source, f, distinct);
    Bracket copied = {distinct * f->L, distinct * f->L};
    if (edits != NULL) {
        double q = edits->splice_chance, places = f->B * f->L / edits->align;
        copied = copied_entropy(source, &survival);
        visible += visible_splices(source, survival);
        inserted = places * q * edits->insert.mean;
        splices = places * (binary_entropy(q) + q * (edits->insert.entropy + edits->cut.entropy));
        rounding += 0x1p-51 * fmin(edits->cut.longest, f->longest) / edits->align;
    }
    double taken = ldexp(fmin(f->A, f->B) - 1, -(int)source->law.shortest);
    double distinctness = distinct * elementary_log1p(-taken) * M_LOG2E;
    double lower = fmax(copied.lower + distinctness, 0) + inserted + visible;
    double upper = copied.upper + inserted + choices + distinct * f->length_entropy + splices;
    return (Bracket){portable(lower * (1 - rounding)), portable(upper * (1 + rounding))};
}
