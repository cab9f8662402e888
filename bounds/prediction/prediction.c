#include "bounds/prediction/prediction.h"

#include "bounds/prediction/few_symbols.h"
#include "bounds/prediction/words.h"
#include "model/base/portable.h"

#include <math.h>

/* Each stretch of blocks ends this much later than the one before. The first is this share of the
 * time that it takes for symbols to repeat. */
#define STRETCH_GROWTH 1.2
#define FIRST_STRETCH 0x1p-10

/* What `reliable` allows for in every case: bits for the first and the last code words, a share of
 * the excess for the approximations, and a share of the rate for the digits that are kept. */
#define ROUNDING_BITS 4.0
#define USUAL_ERROR 0.03
#define PRECISION 0x1p-34

/* And for this many bits of each symbol, where anchors reach across its seams. */
#define SEAM_BITS 2.0

/* The variance of the dictionary's size: from the number of symbols seen, from their lengths and
 * anchors, and from which short strings have turned up. */
static double entries_variance(const Census *census, const Facts *f, bool anchored, double blocks,
                               const Stock *stock) {
    double K = fmax(fmin(expected_distinct(f->A, blocks), blocks), 1), t = blocks / f->A;
    double symbols = f->A * exp(-t) * fmax(-expm1(-t) - t * exp(-t), 0);
    double spread = f->length_deviation / f->L;
    double of_symbol = spread * spread + (anchored ? census->mean_chunk / f->L : 0);
    double relative = symbols / (K * K) + of_symbol / K;
    return stock->growth * stock->growth * fmin(relative, 1.0 / 3) +
           (anchored ? fmin(stock->entries, 2) : 0);
}

/* The last chunk is whatever is left. */
static double chunks_in_all(const Census *census, const Facts *f, CutRule cuts,
                            const Phases *phases) {
    double whole = f->B * f->L / census->mean_chunk;
    if (cuts.period == 0) {
        return whole + 1;
    }
    return f->constant ? ceil(whole) : fmax(whole + (1 - 1 / phases->count) / 2, 1);
}

/* Adds the bits of the code in one case of the phases. */
static void add_blocks(Prediction *bits, const Facts *f, const Lengths *symbols, CutRule cuts,
                       bool joins, const Phases *phases) {
    Census census;
    Stock stocks[2];
    Bodies bodies = {0};
    census_init(&census, f->A, f->B, symbols, cuts, phases);
    census_after(&census, 0, &stocks[0]);
    double per_block = census.body_chunks + census.linking_chunks, runs = 0;
    Stretch stretch = {.after = &stocks[0]};
    for (size_t i = 1; stretch.end < f->B; i++) {
        double end = fmax(stretch.end * STRETCH_GROWTH, FIRST_STRETCH * fmin(f->A, f->B));
        stretch = (Stretch){stretch.end, fmin(end, f->B), stretch.after, &stocks[i % 2]};
        census_after(&census, stretch.end, &stocks[i % 2]);
        double added = stretch.after->entries - stretch.before->entries;
        double entries = stretch.before->entries + added / 2;
        double variance =
            entries_variance(&census, f, cuts.anchor != 0, stretch.end, stretch.after);
        double pointers = fmax(per_block * (stretch.end - stretch.start) - added, 0);
        if (joins) {
            Words words = words_in(&census, f, symbols, &stretch, &bodies);
            pointers = words.matches;
            runs += words.runs;
            bits->flags += words.runs + words.matches;
            bits->run_lengths += words.length_bits;
        }
        double weight = phases_weight(phases, stretch.start, stretch.end);
        bits->new_chunks += weight * (stretch.after->bits - stretch.before->bits);
        bits->pointers +=
            weight * pointers * pointer_bits_around(entries, variance + added * added / 12);
    }
    if (joins) { /* the first run follows nothing */
        bits->flags += 1;
        bits->run_lengths += gamma_bits_around(1 + stretch.after->entries / (1 + runs), 0);
    } else {
        bits->flags += phases_weight(phases, 0, f->B) * chunks_in_all(&census, f, cuts, phases);
    }
}

/* Where the cuts linger in step, the result lies between storing every symbol once and the cost
 * with even phases on the finest step. How far it is from the nearer of the two is known only
 * roughly. */
static double bits_of_lingering(const Facts *f, const Law *law, const Lengths *symbols,
                                CutRule cuts, double stored) {
    Census census;
    Stock stock;
    Phases even = phases_even(law, cuts.period);
    census_init(&census, f->A, f->B, symbols, cuts, &even);
    census_after(&census, f->B, &stock);
    return fmin(fabs(stock.bits - stored), fabs(stored - f->distinct * f->L));
}

/* Means stand in for one alphabet, unless every symbol is a whole number of chunks. The two ends of
 * a symbol are taken to be far apart. */
static double share_in_doubt(const Facts *f, CutRule cuts) {
    if (cuts.period == 0) {
        return 1 / f->distinct + SEAM_BITS / f->L;
    }
    return f->constant && fmod(f->L, (double)cuts.period) == 0 ? 0 : 1 / f->distinct;
}

/* Bits that come from differences between numbers of chunks have no more digits than those. */
static double portable_among(double bits, double chunks) {
    double unit = ldexp(1, ilogb(fmax(chunks, 0x1p22)) - 32);
    return bits > unit ? portable(unit * round(bits / unit)) : 0;
}

Prediction prediction_make(const Facts *facts, const Law *law, CutRule cuts, bool joins) {
    Lengths symbols;
    Phases cases[PHASES_MOST_CASES] = {ONE_PHASE};
    size_t count = cuts.period != 0 ? phases_list(facts, law, cuts.period, cases) : 1;
    lengths_of_symbols(&symbols, law);
    Prediction p = {0};
    for (const Phases *phases = cases; phases < cases + count; phases++) {
        add_blocks(&p, facts, &symbols, cuts, joins, phases);
    }
    double few = cuts.anchor != 0 ? few_symbols_bits(facts, law, (uint32_t)cuts.anchor) : 0;
    double deviation = facts->length_deviation * facts->B / sqrt(facts->distinct);
    p.header = portable(gamma_bits_around(facts->B * facts->L, deviation * deviation));
    double chunks = facts->B * facts->L / ldexp(1, (int)cuts.anchor) / fmax((double)cuts.period, 1);
    p.flags = joins ? fmax(portable_among(p.flags, chunks), 1) : portable(p.flags);
    p.new_chunks = portable(p.new_chunks + few);
    p.pointers = portable_among(p.pointers, chunks);
    p.run_lengths = portable_among(p.run_lengths, chunks);
    p.rate = p.header + p.flags + p.new_chunks + p.pointers + p.run_lengths;

    bool lingers = count > 1 || cases->near < cases->count;
    double rough =
        lingers ? bits_of_lingering(facts, law, &symbols, cuts, p.new_chunks) : fabs(few);
    double beyond_symbols = fabs(p.rate - facts->distinct * facts->L);
    p.doubt = portable(ROUNDING_BITS + rough / 2 + share_in_doubt(facts, cuts) * beyond_symbols);
    return p;
}

/* H(Y^B), to a bit. Symbols of 500 bits are as sure to differ as longer ones. */
static double block_entropy(const Facts *facts, const Optimum *optimum) {
    Facts capped = *facts;
    capped.shortest = fmin(facts->shortest, 500);
    Bracket near = block_entropy_bracket(&capped);
    double middle = portable((near.lower + near.upper) / 2);
    return fmin(fmax(middle, optimum->blocks.lower), optimum->blocks.upper);
}

void prediction_compare(Prediction *p, const Facts *facts, const Optimum *optimum) {
    double best = optimum->enumerated ? optimum->rate.lower : block_entropy(facts, optimum);
    double excess = p->rate - best, unknown = best - optimum->rate.lower;
    p->ratio = fmax(p->rate / best, 1);
    p->reliable = USUAL_ERROR * excess + p->doubt + unknown + PRECISION * p->rate <=
                  PREDICTION_TOLERANCE * excess;
}
