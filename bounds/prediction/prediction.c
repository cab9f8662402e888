#include "bounds/prediction/prediction.h"

#include "bounds/prediction/few_symbols.h"
#include "bounds/prediction/words.h"
#include "model/base/portable.h"
#include "model/sources/kind.h"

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
    double K = fmax(chances_distinct(&census->symbols, blocks), 1);
    double symbols = chances_distinct_variance(&census->symbols, blocks);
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

/* What is predicted from. With popularity, `facts` has the symbols that occur, and an A of equally
 * popular ones that would vary as much. */
typedef struct {
    Facts facts;
    Chances chances;
    Lengths lengths;
    CutRule cuts;
    bool joins;
} Given;

/* Adds the bits of the code in one case of the phases. */
static void add_blocks(Prediction *bits, const Given *given, const Phases *phases) {
    const Facts *f = &given->facts;
    Census census;
    Stock stocks[2];
    Bodies bodies = {0};
    census_init(&census, &given->chances, f->B, &given->lengths, given->cuts, phases);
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
            entries_variance(&census, f, given->cuts.anchor != 0, stretch.end, stretch.after);
        double pointers = fmax(per_block * (stretch.end - stretch.start) - added, 0);
        if (given->joins) {
            Words words = words_in(&census, f, &given->lengths, &stretch, &bodies);
            pointers = words.matches;
            runs += words.runs;
            bits->flags += words.runs + words.matches;
            bits->run_lengths += words.length_bits;
        }
        bits->new_chunks += phases->weight * (stretch.after->bits - stretch.before->bits);
        bits->pointers +=
            phases->weight * pointers * pointer_bits_around(entries, variance + added * added / 12);
    }
    if (given->joins) { /* the first run follows nothing */
        bits->flags += 1;
        bits->run_lengths += gamma_bits_around(1 + stretch.after->entries / (1 + runs), 0);
    } else {
        bits->flags += phases->weight * chunks_in_all(&census, f, given->cuts, phases);
    }
}

/* Where the cuts linger in step, the result lies between storing every symbol once and the cost
 * with even phases on the finest step. How far it is from the nearer of the two is known only
 * roughly. */
static double bits_of_lingering(const Given *given, const Law *law, double stored) {
    const Facts *f = &given->facts;
    Census census;
    Stock stock;
    Phases even = phases_even(law, given->cuts.period);
    census_init(&census, &given->chances, f->B, &given->lengths, given->cuts, &even);
    census_after(&census, f->B, &stock);
    return fmin(fabs(stock.bits - stored), fabs(stored - f->distinct * f->L));
}

/* Means stand in for one alphabet, unless every symbol is a whole number of chunks. The two ends of
 * a symbol are taken to be far apart. A few popular symbols decide how phases move, and which
 * blocks a match can go on into. */
static double bits_in_doubt(const Given *given, const Prediction *p) {
    const Facts *f = &given->facts;
    double beyond_symbols = fabs(p->rate - f->distinct * f->L), period = (double)given->cuts.period;
    double popular = fmax(1 / f->A - 1 / f->distinct, 0);
    if (period == 0) {
        double words = given->joins ? p->flags + p->pointers + p->run_lengths : 0;
        return (1 / f->distinct + SEAM_BITS / f->L) * beyond_symbols + popular * words / 2;
    }
    if (!f->constant) {
        return (1 / f->distinct + popular) * beyond_symbols;
    }
    return fmod(f->L, period) == 0 ? 0 : beyond_symbols / f->distinct;
}

/* Bits that come from differences between numbers of chunks have no more digits than those. */
static double portable_among(double bits, double chunks) {
    double unit = ldexp(1, ilogb(fmax(chunks, 0x1p22)) - 32);
    return bits > unit ? portable(unit * round(bits / unit)) : 0;
}

bool prediction_exists(const Source *source) {
    return source->edits == NULL && source_kind(source) == &source_kind_paper;
}

static void given_init(Given *given, const Source *source, const Facts *facts) {
    given->facts = *facts;
    if (source->popularity != NULL) {
        given->facts.A = source->popularity->effective;
        given->facts.distinct = popularity_distinct(source->popularity, facts->B);
    }
    chances_of_symbols(&given->chances, facts->A, facts->B, source->popularity);
    lengths_of_symbols(&given->lengths, &source->law);
}

Prediction prediction_make(const Source *source, const Facts *facts, CutRule cuts, bool joins) {
    Given given = {.cuts = cuts, .joins = joins};
    const Facts *f = &given.facts;
    Phases cases[PHASES_MOST_CASES] = {ONE_PHASE};
    Prediction p = {0};
    given_init(&given, source, facts);
    size_t count = cuts.period != 0 ? phases_list(f, &source->law, cuts.period, cases) : 1;
    for (const Phases *phases = cases; phases < cases + count; phases++) {
        add_blocks(&p, &given, phases);
    }
    double few =
        cuts.anchor != 0 ? few_symbols_bits(source, f, &given.chances, (uint32_t)cuts.anchor) : 0;
    /* The excess can be smaller than what binning the chances changes in the symbols' bits. */
    double binned = chances_distinct(&given.chances, f->B);
    double unbinned = (f->distinct - binned) * fmin(f->L, p.new_chunks / binned);
    double deviation = f->length_deviation * f->B / sqrt(fmin(f->distinct, f->A));
    p.header = portable(gamma_bits_around(f->B * f->L, deviation * deviation));
    double chunks = f->B * f->L / ldexp(1, (int)cuts.anchor) / fmax((double)cuts.period, 1);
    p.flags = joins ? fmax(portable_among(p.flags, chunks), 1) : portable(p.flags);
    p.new_chunks = portable(fmin(p.new_chunks + few + unbinned, f->B * f->L));
    p.pointers = portable_among(p.pointers, chunks);
    p.run_lengths = portable_among(p.run_lengths, chunks);
    p.rate = p.header + p.flags + p.new_chunks + p.pointers + p.run_lengths;

    bool lingers = count > 1 || cases->near < cases->count;
    double rough = lingers ? bits_of_lingering(&given, &source->law, p.new_chunks) : fabs(few);
    p.doubt = portable(ROUNDING_BITS + rough / 2 + bits_in_doubt(&given, &p));
    return p;
}

/* The mean information of a trial, to a bit. Symbols of 500 bits are as sure to differ as longer
 * ones. */
static double mean_information(const Source *source, const Facts *facts, const Optimum *optimum) {
    if (source->popularity != NULL) {
        return optimum->blocks.upper;
    }
    Facts capped = *facts;
    capped.shortest = fmin(facts->shortest, 500);
    Bracket near = block_entropy_bracket(&capped);
    double middle = portable((near.lower + near.upper) / 2);
    return fmin(fmax(middle, optimum->blocks.lower), optimum->blocks.upper);
}

void prediction_compare(Prediction *p, const Source *source, const Facts *facts,
                        const Optimum *optimum) {
    double best =
        optimum->enumerated ? optimum->rate.lower : mean_information(source, facts, optimum);
    double excess = p->rate - best, unknown = best - optimum->rate.lower;
    p->ratio = fmax(p->rate / best, 1);
    p->reliable = USUAL_ERROR * excess + p->doubt + unknown + PRECISION * p->rate <=
                  PREDICTION_TOLERANCE * excess;
}
