#include "bounds/varied_entropy.h"

#include "bounds/copied_entropy.h"
#include "bounds/interleaving.h"
#include "bounds/splice_comparison.h"
#include "bounds/splice_information.h"
#include "model/base/elementary.h"
#include "model/base/portable.h"

/* How many are tried, for telling copies of one symbol from those of two. */
enum { THRESHOLDS = 32 };

/* The lengths that are tried for the head of a symbol grow by about one part in this many. */
enum { HEAD_GROWTH = 16 };

/* A bound on how much likelier an event about three symbols is because they differ. */
#define THREE_DISTINCT 3.0

/* Chernoff's bound on the chance that a `share` of n coins show heads, or a share further from
 * their `chance`, which is below 1. */
static double chernoff(double n, double share, double chance) {
    if (chance == 0 || share > 1) {
        return share == chance;
    }
    double surprise = -share * elementary_log(chance) - (1 - share) * elementary_log1p(-chance);
    return elementary_exp(-n * (surprise - M_LN2 * binary_entropy(share)));
}

/* A bound on the chance that n bits, each wrong with chance `differ` <= 1/2, are wrong in more than
 * some number of places, or that any of `others` fair strings is wrong in no more. */
static double confusion(double n, double differ, double others) {
    double least = others > 0;
    for (int i = 0; i < THRESHOLDS; i++) {
        double most = floor(n * (differ + (0.5 - differ) * i / THRESHOLDS));
        least =
            fmin(least, chernoff(n, (most + 1) / n, differ) + others * chernoff(n, most / n, 0.5));
    }
    return least;
}

/* Fano's bound on the doubt about one of so many `options`, if a guess is wrong with a chance of at
 * most `error`. */
static double doubt_after_guess(double error, double options) {
    return binary_entropy(fmin(error, 0.5)) + error * elementary_log2(options);
}

static double choice_entropy(const Source *source) {
    return source->popularity != NULL ? source->popularity->entropy
                                      : elementary_log2((double)source->A);
}

/* How much of the choice of symbols the first n bits of the blocks give away, at least. */
static double choices_visible_in(const Source *source, const Facts *f, double distinct, double n) {
    const Edits *edits = source->edits;
    double log_A = elementary_log2(f->A), each = choice_entropy(source);
    double flip = edits != NULL ? edits->flip : 0;
    double error = confusion(n, 2 * flip * (1 - flip), 2 * (fmin(f->A, f->B) - 1));
    double spliced =
        edits != NULL ? chance_of_any(edits->splice_chance, ceil(n / edits->align)) : 0;
    double told = f->B * (spliced * each + binary_entropy(spliced) +
                          binary_entropy(fmin(distinct / f->B, 0.5))) +
                  distinct * log_A;
    return fmax(0, f->B * each - told - f->B * doubt_after_guess(error, f->A));
}

/* More bits tell symbols apart better, but are likelier to hold a splice. */
static double visible_choices(const Source *source, const Facts *f, double distinct) {
    double most = 0;
    for (uint32_t n = source->law.shortest; n > 0; n /= 2) {
        most = fmax(most, choices_visible_in(source, f, distinct, n));
    }
    return most;
}

/* A bound on the expected length of a block, in places. */
static double block_offsets(const Source *source) {
    const Edits *edits = source->edits;
    return source->law.mean / edits->align * (1 + edits->splice * edits->insert.mean);
}

/* What someone who has the alphabet may not see of a block's symbol and of its end, when looking
 * for the first n bits of the symbols. */
static double block_doubt_with_heads(const Source *source, const Facts *f, double n) {
    const Edits *edits = source->edits;
    double spliced = chance_of_any(edits->splice_chance, ceil(n / edits->align));
    double lengths =
        1 + f->longest / edits->align * (1 + (double)edits->insert.longest / edits->align);
    double flip = fmin(edits->flip, 1 - edits->flip);
    double symbol = spliced + confusion(n, flip, THREE_DISTINCT * (f->A - 1));
    double end = 2 * spliced + confusion(n, flip, THREE_DISTINCT * f->A * block_offsets(source));
    return fmin(doubt_after_guess(symbol, f->A), choice_entropy(source)) +
           doubt_after_guess(end, lengths);
}

/* The same without insertions, when looking up each place of the sequence in the symbols. A block
 * keeps each place with at least the chance `survival`. */
static double block_doubt_with_places(const Source *source, const Facts *f, double survival) {
    const Edits *edits = source->edits;
    double places = block_offsets(source), candidates = f->A * f->longest / edits->align;
    double misread = places * confusion(edits->align, fmin(edits->flip, 1 - edits->flip),
                                        THREE_DISTINCT * candidates);
    double independent = ceil((double)source->law.shortest / edits->cut.longest);
    double q = edits->splice_chance, empty = fmin(q, 1 - chance_of_any(survival, independent));
    double disjoint = fmin(q, 1 - chance_of_any(survival * survival, independent));
    double effective = source->popularity != NULL ? source->popularity->effective : f->A;
    double joined = empty < 1 ? fmin(disjoint / effective / (1 - empty), 1) : 1;
    return interleaving_bits(misread, places) + misread * elementary_log2(candidates) +
           interleaving_bits(joined, places) + interleaving_bits(empty, 1) +
           empty * choice_entropy(source);
}

static double block_doubt(const Source *source, const Facts *f, double survival) {
    double least = source->edits->insert.longest == 0 ? block_doubt_with_places(source, f, survival)
                                                      : INFINITY;
    for (uint32_t n = 1; n <= source->law.shortest; n += 1 + n / HEAD_GROWTH) {
        least = fmin(least, block_doubt_with_heads(source, f, n));
    }
    return least;
}

/* I(S; alphabet) at least: what the first copies reveal, less the list of where they are. That is
 * of whole blocks, whose splices take `per_block` bits to tell, or of stretches between splices. */
static double visible_alphabet(const Source *source, const Facts *f, const Copied *copied,
                               double per_block) {
    const Edits *edits = source->edits;
    double offsets = f->B * block_offsets(source), log_A = elementary_log2(f->A), most = 0;
    for (uint32_t n = 1; n <= MOST_FIRST_COPIES; n++) {
        FirstCopies first = copied->first[n];
        double stretches = first.blocks + edits->splice * first.bits;
        double block_list =
            interleaving_bits(first.blocks, offsets) + first.blocks * (log_A + per_block);
        double stretch_list = interleaving_bits(stretches, offsets) +
                              interleaving_bits(stretches, first.bits / edits->align) +
                              stretches * (log_A + elementary_log2(f->longest / edits->align));
        most = fmax(most,
                    fmax(first.blocks_revealed - block_list, first.bits_revealed - stretch_list));
    }
    return most;
}

Status varied_entropy_bracket(const Source *source, const Facts *f, Bracket *entropy,
                              double *surplus) {
    const Edits *edits = source->edits;
    const Popularity *popularity = source->popularity;
    double distinct = popularity != NULL ? popularity_distinct(popularity, f->B) : f->distinct;
    double choices = popularity != NULL ? f->B * popularity->entropy
                                        : (f->B - distinct) * elementary_log2(f->A) + f->novelty;
    double taken = ldexp(fmin(f->A, f->B) - 1, -(int)source->law.shortest);
    double distinctness = distinct * elementary_log1p(-taken) * M_LOG2E;
    double inserted = 0, rounding = 0x1p-34;
    Copied copied = {.revealed = {distinct * f->L, distinct * f->L}};
    SpliceInformation splices = {0};
    if (edits != NULL) {
        copied = copied_entropy(source);
        inserted = f->B * f->L * edits->splice * edits->insert.mean;
        double rest = copied.noise + copied.revealed.lower + inserted + choices;
        TRY(splice_information_init(&splices, source, rest / f->B));
        rounding += 0x1p-51 * fmin(edits->cut.longest, f->longest) / edits->align;
    }
    double lower = fmax(copied.noise + copied.revealed.lower + distinctness, 0) +
                   visible_choices(source, f, distinct);
    if (edits != NULL && edits->splice > 0) {
        double alphabet = visible_alphabet(source, f, &copied, splices.runs) + distinctness;
        double block = choice_entropy(source) + splices.shown.lower -
                       block_doubt(source, f, copied.least_survival);
        lower = fmax(lower + splice_comparison_information(source, copied.least_survival),
                     fmax(alphabet, 0) + copied.noise + f->B * block);
    }
    double upper = copied.noise + copied.revealed.upper + inserted + choices +
                   distinct * f->length_entropy + f->B * splices.shown.upper;
    *surplus = portable(f->B * (splices.drawn - splices.shown.upper));
    *entropy = (Bracket){portable((lower + inserted) * (1 - rounding)),
                         portable(upper * (1 + rounding) + *surplus * rounding)};
    return STATUS_OK;
}
