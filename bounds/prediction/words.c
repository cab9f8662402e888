#include "bounds/prediction/words.h"

#include <math.h>

enum { FIRST_BLOCKS = 8 };

double gamma_bits_of_geometric(double mean) {
    double bits = 1, decay = mean > 1 ? log1p(-1 / mean) : -INFINITY;
    for (int k = 1; ldexp(1, k) < 32 * mean; k++) {
        bits += 2 * exp(decay * (ldexp(1, k) - 1));
    }
    return bits;
}

/* How many of the numbers 2^k + offset, for k >= first, a number exceeds. */
static double powers_below(double mean, double variance, int first, double offset) {
    double width = fmax(sqrt(12 * variance), 1), count = 0, power = ldexp(1, first);
    while (power + offset < mean + width / 2) {
        count += fmin(0.5 + (mean - power - offset) / width, 1);
        power *= 2;
    }
    return count;
}

double gamma_bits_around(double mean, double variance) {
    return 1 + 2 * powers_below(mean, variance, 1, -0.5);
}

double pointer_bits_around(double mean, double variance) {
    return powers_below(mean, variance, 0, 0.5);
}

/* For each block of a stretch. */
typedef struct {
    double new_symbols;
    double body_novelty;  /* the chance that a fresh chunk in a body is new */
    double link_novelty;  /* and one in a link */
    double new_links;     /* linking chunks */
    double link_matches;  /* that start at a linking chunk */
    double leading_links; /* old ones whose match goes on into the next symbol */
    double passed_links;  /* others, through which the match before them goes on */
} Rates;

/* The chance that a fresh chunk is new, between two states. */
static void novelty_by_length(const Census *census, const Stock *before, const Stock *after,
                              double *novelty) {
    for (size_t l = 1; l <= census->short_bits; l++) {
        double fresh = (before->short_fresh[l] + after->short_fresh[l]) / 2;
        novelty[l] = fresh > 0 ? exp(-fresh / census->strings[l]) : 1;
    }
}

/* `in_place` is the chance that a repeated body ends in a match with an earlier copy of itself. */
static Rates rates_in(const Census *census, const Stretch *stretch, double in_place) {
    const Stock *before = stretch->before, *after = stretch->after;
    double blocks = stretch->end - stretch->start, body_new = 0, link_new = 0;
    /* By length, the chance that a fresh chunk is new: in the stretch, and so far. */
    double novelty[LENGTHS_EXACT + 1], past_novelty[LENGTHS_EXACT + 1];
    novelty_by_length(census, before, after, novelty);
    for (size_t l = 1; l <= census->short_bits; l++) {
        past_novelty[l] =
            after->short_fresh[l] > 0 ? after->short_new[l] / after->short_fresh[l] : 1;
    }
    Rates rates = {.new_symbols = (chances_distinct(&census->symbols, stretch->end) -
                                   chances_distinct(&census->symbols, stretch->start)) /
                                  blocks};
    for (size_t k = 0; k < census->count; k++) {
        const ChunkKind *kind = &census->kinds[k];
        double fresh = fmin((after->fresh[k] - before->fresh[k]) / blocks, 1);
        double novel = census_kind_chunks(census, kind, novelty);
        if (kind->in_body) {
            body_new += novel;
            continue;
        }
        double all = census_kind_chunks(census, kind, NULL);
        double old = fmax(all - fresh * novel, 0);
        double goes_on = kind->seams > 0 ? kind->goes_on : census->symbols.mean;
        double passed = fmin(all * goes_on * (1 - rates.new_symbols), old);
        double leading = kind->same_block * census_kind_chunks(census, kind, past_novelty);
        link_new += novel;
        rates.new_links += fresh * novel;
        rates.link_matches +=
            in_place * (old - passed) + (1 - in_place) * old * (1 - census->collision);
        rates.leading_links += (1 - fresh) * leading;
        rates.passed_links +=
            all > 0 ? in_place * passed * kind->same_block * (1 - leading / all) : 0;
    }
    rates.body_novelty = census->body_chunks > 0 ? body_new / census->body_chunks : 1;
    rates.link_novelty = census->linking_chunks > 0 ? link_new / census->linking_chunks : 1;
    return rates;
}

/* The fresh chunks of a body. */
typedef struct {
    double novelty;            /* the chance that one is new */
    double length, new_length; /* the mean of all, and of the new ones, in bits */
} BodyChunks;

/* Between two states. */
static BodyChunks body_chunks_in(const Census *census, const Stock *before, const Stock *after) {
    double novelty[LENGTHS_EXACT + 1], lengths[LENGTHS_EXACT + 1], new_lengths[LENGTHS_EXACT + 1];
    double novel = 0, bits = 0, new_bits = 0;
    novelty_by_length(census, before, after, novelty);
    for (size_t l = 1; l <= census->short_bits; l++) {
        lengths[l] = (double)l;
        new_lengths[l] = (double)l * novelty[l];
    }
    for (const ChunkKind *kind = census->kinds; kind < census->kinds + census->count; kind++) {
        if (kind->in_body) {
            double beyond = kind->long_bits - kind->long_chunks;
            novel += census_kind_chunks(census, kind, novelty);
            bits += census_kind_chunks(census, kind, lengths) + beyond;
            new_bits += census_kind_chunks(census, kind, new_lengths) + beyond;
        }
    }
    double all = census->body_chunks;
    return all > 0 ? (BodyChunks){fmin(novel / all, 1), bits / all,
                                  novel > 0 ? new_bits / novel : bits / all}
                   : (BodyChunks){1, 1, 1};
}

/* The first blocks change the dictionary so much that it is their start which counts for the chunks
 * that lead a body. */
static BodyChunks leading_chunks_in(const Census *census, const Stretch *stretch) {
    Stock stock;
    if (stretch->start >= FIRST_BLOCKS) {
        return body_chunks_in(census, stretch->before, stretch->after);
    }
    census_after(census, floor((stretch->start + stretch->end) / 2), &stock);
    return body_chunks_in(census, &stock, &stock);
}

/* A match starts at its chunk's first occurrence. So a body repeats in short matches as long as its
 * chunks first occurred elsewhere, and in one long match from the first that was new in it. A new
 * chunk is longer than the old ones, so it cannot start as near the body's end. */
static void add_bodies(Bodies *bodies, const Census *census, const Lengths *symbols,
                       double per_body, BodyChunks fresh, double weight) {
    double ends = fmin(2 * census->mean_chunk, 0.75 * symbols->bins[0].length);
    double old_length =
        fresh.novelty < 1
            ? fmax((fresh.length - fresh.novelty * fresh.new_length) / (1 - fresh.novelty), 1)
            : 1;
    bodies->symbols += weight;
    for (const LengthBin *bin = symbols->bins; bin < symbols->bins + symbols->count; bin++) {
        double chunks = 1 + (per_body - 1) * (bin->length - ends) / (symbols->mean - ends);
        double room = fmax(chunks * fresh.length - fresh.new_length, 0);
        double novelty = fmin(chunks * fresh.novelty / (1 + room / fresh.length), 1);
        double tries = 1 + room / old_length, too_late = chunks * fresh.length / old_length - tries;
        double found = novelty < 1 ? -expm1(tries * log1p(-novelty)) : 1;
        double leading =
            (novelty > 0 ? (1 - novelty) * found / novelty : tries) + (1 - found) * too_late;
        leading = fmin(leading, chunks * (1 - fresh.novelty));
        double rest = found > 1e-6 ? fmax((chunks - leading) / found, 1) : chunks / 2;
        double share = weight * bin->chance;
        bodies->short_matches += share * leading * (1 - census->collision);
        bodies->long_matches += share * found;
        bodies->long_length_bits += share * found * gamma_bits_around(rest, rest - 1);
    }
}

Words words_in(const Census *census, const Facts *facts, const Lengths *symbols,
               const Stretch *stretch, Bodies *bodies) {
    Rates r =
        rates_in(census, stretch, bodies->symbols > 0 ? bodies->long_matches / bodies->symbols : 1);
    double blocks = stretch->end - stretch->start, a = r.new_symbols, novelty = r.body_novelty;
    /* A link is followed by a body unless the next chunk reaches across a seam too. */
    double inside = census->body_chunks, links = census->linking_chunks;
    double joints = fmin(links, 1), to_body = -expm1(-inside / joints), body = joints * to_body;
    add_bodies(bodies, census, symbols, body > 0 ? inside / body : 1,
               leading_chunks_in(census, stretch),
               chances_seen(&census->symbols, stretch->end) - bodies->symbols);

    double entered = (r.leading_links + r.passed_links * joints / links) * to_body;
    double restarts = fmax((1 - a) * body - entered, 0) / bodies->symbols;
    double short_matches = a * inside * (1 - novelty) * (1 - census->collision) + r.link_matches +
                           restarts * bodies->short_matches;
    double led = fmin(r.leading_links * to_body, r.link_matches);
    double long_bits = (restarts + led / bodies->symbols) * bodies->long_length_bits;

    /* A run starts at each new chunk that follows an old one. */
    double new_link = fmin(r.new_links / joints, 1), stays_new = a * novelty * r.link_novelty;
    double runs = a * novelty * ((inside - body) * (1 - novelty) + body * (1 - r.link_novelty)) +
                  body * fmax(new_link - stays_new, 0) +
                  (joints - body) * new_link * (1 - new_link);
    double lone = fmin(runs, body * fmax(new_link - stays_new, 0) * (1 - a * novelty));
    double in_others = a * inside * novelty + r.new_links - lone;
    double all = facts->B * facts->L / census->mean_chunk;
    double run_length = runs > lone ? fmin(in_others / (runs - lone), all) : 1;

    double length_bits =
        (short_matches - led) * gamma_bits_of_geometric(1 / (1 - census->collision)) + long_bits +
        lone + (runs - lone) * gamma_bits_of_geometric(run_length);
    return (Words){blocks * runs, blocks * (short_matches + restarts * bodies->long_matches),
                   blocks * length_bits};
}
