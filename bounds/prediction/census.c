#include "bounds/prediction/census.h"

#include <math.h>
#include <string.h>

enum { MOST_END_BITS = 48 };

/* What the kinds are made from. */
typedef struct {
    Census *census;
    double B;
    const Phases *phases;
    CutRule cuts;
    Lengths chunks;
    double left[LENGTHS_MOST]; /* by bin of `chunks`: how many of a block's have no kind yet */
} Sorting;

/* Without chunks. They come back with `chance` whenever their `tuple` of symbols does. */
static ChunkKind *add_kind(Sorting *sorting, double seams, const Chances *tuple, double chance) {
    Census *census = sorting->census;
    ChunkKind *kind = &census->kinds[census->count++];
    kind->seams = seams;
    kind->first_share = census->share_count;
    for (const ChanceBin *bin = tuple->bins; bin < tuple->bins + tuple->count; bin++) {
        census->shares[census->share_count++] =
            (KindShare){bin->share, phases_return(sorting->phases, chance * bin->chance)};
    }
    kind->end_share = census->share_count;
    kind->in_body = false;
    kind->goes_on = fmin(chance * tuple->mean / census->symbols.mean, 1);
    kind->same_block = 1;
    kind->long_chunks = kind->long_bits = 0;
    memset(kind->short_chunks, 0, (census->short_bits + 1) * sizeof(double));
    return kind;
}

/* Gives a kind up to `wanted` of a bin's chunks, out of those `available`. */
static void move_chunks(Sorting *sorting, ChunkKind *kind, size_t bin, double wanted,
                        double *available) {
    double length = sorting->chunks.bins[bin].length, moved = fmax(fmin(wanted, *available), 0);
    *available -= moved;
    sorting->left[bin] -= moved;
    if (length <= (double)sorting->census->short_bits) {
        kind->short_chunks[(size_t)length] += moved;
    } else {
        kind->long_chunks += moved;
        kind->long_bits += moved * length;
    }
}

/* Chunks inside a symbol that start at a cut which the block before allows only with `chance`.
 * There are `count` of them in a block that is long enough. */
static ChunkKind *sort_unsure_start(Sorting *sorting, double count, double chance,
                                    const double *room, double *available) {
    ChunkKind *kind = add_kind(sorting, 0, &sorting->census->symbols, chance);
    for (size_t i = 0; i < sorting->chunks.count; i++) {
        move_chunks(sorting, kind, i, count * sorting->chunks.bins[i].chance * room[i],
                    &available[i]);
    }
    return kind;
}

/* `room` is the chance that a symbol is longer than the bin's chunks. */
static void sort_bodies(Sorting *sorting, const double *room, double *available) {
    const CutRule *cuts = &sorting->cuts;
    double mean = sorting->chunks.mean;
    /* An anchor that ends h < M bits into a symbol needs zeros at the end of the block before. */
    for (int h = 0; h < (int)cuts->anchor && ldexp(1, h) < mean; h++) {
        if (ldexp(1, h + RARE_BITS) > mean) {
            (void)sort_unsure_start(sorting, 1 / mean, ldexp(1, h) / mean, room, available);
        }
    }
    /* A symbol's first anchor is passed over if it comes too soon after the last cut, and only then
     * is a second anchor used that comes too soon after the first. */
    double idle = (double)(cuts->shortest - cuts->anchor) / mean, passed = idle / 2;
    if (idle > 0) {
        double early = idle / (1 - idle);
        sort_unsure_start(sorting, early * (1 - passed), 1 - passed, room, available)->in_body =
            true;
        sort_unsure_start(sorting, early * early * passed, passed, room, available)->in_body = true;
    }
    ChunkKind *kind = add_kind(sorting, 0, &sorting->census->symbols, 1);
    kind->in_body = true;
    for (size_t i = 0; i < sorting->chunks.count; i++) {
        move_chunks(sorting, kind, i, INFINITY, &available[i]);
    }
}

/* Beside those that are kept for each number of seams. */
static bool has_spare_kind(const Census *census) {
    size_t kept = CENSUS_MOST_SEAMS + 2;
    return census->count + kept <= CENSUS_MOST_KINDS &&
           census->share_count + kept * CHANCES_MOST <= CENSUS_MOST_SHARES;
}

/* A chunk that has only a few bits in its first or last symbol also comes from the other symbols
 * that agree in those. Of a bin's chunks, `at_end` have a seam at any one place near an end.
 * `others` is for all of its symbols but one. */
static void sort_links(Sorting *sorting, double seams, const Chances *others, const double *at_end,
                       double *available) {
    Census *census = sorting->census;
    const Chances *symbols = &census->symbols;
    const LengthBin *bins = sorting->chunks.bins;
    double rarest = symbols->bins[symbols->count - 1].chance, step = sorting->phases->step;
    Chances tuple;
    /* An anchored chunk also needs a cut at its start. */
    double start = sorting->cuts.anchor != 0 ? 1 / sorting->chunks.mean : 1;
    for (int bits = (int)fmin(step, MOST_END_BITS + 1); bits <= MOST_END_BITS; bits += (int)step) {
        for (int at_start = 0; at_start <= 1; at_start++) {
            double alike = ldexp(at_start ? start : 1, -bits), added = (1 - rarest) * alike;
            if (added < rarest / 16 || added * others->mean < symbols->rare ||
                !has_spare_kind(census)) {
                continue;
            }
            chances_widen(&tuple, symbols, alike);
            double same = symbols->mean / tuple.mean;
            chances_multiply(&tuple, &tuple, others);
            ChunkKind *kind = add_kind(sorting, seams, &tuple, 1);
            kind->same_block = at_start ? 1 : same;
            kind->goes_on = at_start ? others->mean : kind->goes_on;
            size_t offset = (size_t)(bits / step);
            double crowd = 1 + (offset < WALK_DISTANCES ? sorting->phases->crowding[offset] : 0);
            /* If both ends are short, the one that more symbols agree in decides. */
            double from = 2 * bits + (at_start ? 0.5 - log2(start) : log2(start));
            for (size_t i = 0; i < sorting->chunks.count; i++) {
                if (bins[i].length > bits && bins[i].length >= from) {
                    move_chunks(sorting, kind, i, crowd * at_end[i], &available[i]);
                }
            }
        }
    }
    chances_multiply(&tuple, symbols, others);
    ChunkKind *kind = add_kind(sorting, seams, &tuple, 1);
    for (size_t i = 0; i < sorting->chunks.count; i++) {
        move_chunks(sorting, kind, i, INFINITY, &available[i]);
    }
}

/* With S_j the sum of j symbol lengths and G_j = E max(l - step - S_j, 0), a chunk of l bits has
 * more than j seams with chance (G_j - G_(j+1)) / E(L). */
static void sort_by_seams(Sorting *sorting, const Lengths *symbols) {
    const Lengths *chunks = &sorting->chunks;
    double step = sorting->phases->step, shortfall[LENGTHS_MOST] = {0}, within[LENGTHS_MOST] = {0};
    double available[LENGTHS_MOST] = {0}, next_spans[LENGTHS_MOST] = {0}, unsorted = 1;
    Lengths sums[2] = {{.count = 1, .bins = {{0, 1}}}};
    for (size_t i = 0; i < chunks->count; i++) {
        shortfall[i] = chunks->bins[i].length - step;
        within[i] = 1;
    }
    const Chances *symbol = &sorting->census->symbols;
    Chances others = *symbol;
    double repeats = sorting->B / symbol->mean; /* how often a chunk with j seams comes, at most */
    for (size_t j = 0; j <= CENSUS_MOST_SEAMS && unsorted > 0 && repeats > ldexp(1, -RARE_BITS / 2);
         j++) {
        double at_end[LENGTHS_MOST] = {0};
        Lengths *sum = &sums[(j + 1) % 2];
        lengths_add(sum, &sums[j % 2], symbols);
        unsorted = 0;
        for (size_t i = 0; i < chunks->count; i++) {
            double inside = chunks->bins[i].length - step;
            double share = chunks->bins[i].chance / chunks->mean;
            double less = lengths_shortfall(sum, inside), fits = lengths_chance_within(sum, inside);
            /* Far beyond S_(j+1), the difference is E(L) but would be lost to rounding. */
            bool beyond = inside >= sum->bins[sum->count - 1].length;
            double more = share * (beyond ? symbols->mean : fmax(shortfall[i] - less, 0));
            available[i] = fmax(sorting->left[i] - more, 0);
            at_end[i] = share * step * next_spans[i];
            next_spans[i] = within[i] - fits;
            shortfall[i] = less;
            within[i] = fits;
            unsorted += more;
        }
        if (j == 0) {
            sort_bodies(sorting, next_spans, available);
        } else {
            sort_links(sorting, (double)j, &others, at_end, available);
            chances_multiply(&others, &others, symbol);
        }
        repeats *= symbol->mean;
    }
    ChunkKind *kind = add_kind(sorting, 1, symbol, 0);
    for (size_t i = 0; i < chunks->count && unsorted > 0; i++) {
        move_chunks(sorting, kind, i, INFINITY, &(double){sorting->left[i]});
    }
}

void census_init(Census *census, const Chances *symbols, double B, const Lengths *lengths,
                 CutRule cuts, const Phases *phases) {
    Sorting sorting = {.census = census, .B = B, .phases = phases, .cuts = cuts};
    lengths_of_chunks(&sorting.chunks, cuts, lengths->mean);
    census->symbols = *symbols;
    census->mean_chunk = sorting.chunks.mean;
    int exponent = 0;
    (void)frexp(fmax(B * lengths->mean / census->mean_chunk, 1), &exponent);
    census->short_bits = min_u64((size_t)exponent + RARE_BITS, LENGTHS_EXACT);
    census->count = census->share_count = 0;
    double pairs = 0,
           triples = 0; /* the chances that two chunks of random bits are equal, or three */
    census->body_chunks = census->linking_chunks = 0;
    memset(census->strings, 0, sizeof census->strings);
    for (size_t i = 0; i < sorting.chunks.count; i++) {
        LengthBin bin = sorting.chunks.bins[i];
        sorting.left[i] = bin.chance * lengths->mean / census->mean_chunk;
        if (bin.length <= LENGTHS_EXACT) {
            census->strings[(size_t)bin.length] = ldexp(bin.chance, (int)bin.length);
            pairs += ldexp(bin.chance, -(int)bin.length);
            triples += ldexp(bin.chance, -2 * (int)bin.length);
        }
    }
    /* What follows a chunk's first occurrence is drawn once, so the mean length of a match varies
     * from one sequence to the next. That raises the mean of its inverse. */
    census->collision = pairs - pairs * (triples - pairs * pairs) / (1 + pairs);
    sort_by_seams(&sorting, lengths);
    for (const ChunkKind *kind = census->kinds; kind < census->kinds + census->count; kind++) {
        *(kind->in_body ? &census->body_chunks : &census->linking_chunks) +=
            census_kind_chunks(census, kind, NULL);
    }
}

double census_kind_chunks(const Census *census, const ChunkKind *kind, const double *weights) {
    double chunks = kind->long_chunks;
    for (size_t l = 1; l <= census->short_bits; l++) {
        chunks += kind->short_chunks[l] * (weights != NULL ? weights[l] : 1);
    }
    return chunks;
}

/* The sum of e^(-rate n) over the n below `draws`: how many of them are the first of their sort. */
static double firsts_among(double draws, double rate) {
    return rate > 0 && draws > 1 ? expm1(-rate * draws) / expm1(-rate) : draws;
}

static double fresh_in(const Return *recurs, double blocks) {
    double laps = blocks / recurs->lap, share = recurs->share;
    return recurs->lap * (share * firsts_among(laps, recurs->slow) +
                          (share < 1 ? (1 - share) * firsts_among(laps, recurs->fast) : 0));
}

double distinct_strings(double draws, double strings) {
    return -strings * expm1(-draws / strings);
}

void census_after(const Census *census, double blocks, Stock *stock) {
    memset(stock->short_fresh, 0, sizeof stock->short_fresh);
    memset(stock->short_new, 0, sizeof stock->short_new);
    stock->entries = stock->bits = 0;
    for (size_t k = 0; k < census->count; k++) {
        const ChunkKind *kind = &census->kinds[k];
        /* The first and the last chunk, which are cut short, stand for `seams` blocks' worth. */
        double ends = fmin(kind->seams, blocks), fresh = ends;
        for (size_t i = kind->first_share; i < kind->end_share; i++) {
            fresh += census->shares[i].share * fresh_in(&census->shares[i].recurs, blocks - ends);
        }
        stock->fresh[k] = fresh;
        stock->entries += fresh * kind->long_chunks;
        stock->bits += fresh * kind->long_bits;
        for (size_t l = 1; l <= census->short_bits; l++) {
            stock->short_fresh[l] += fresh * kind->short_chunks[l];
        }
    }
    stock->growth = stock->entries;
    for (size_t l = 1; l <= census->short_bits; l++) {
        if (stock->short_fresh[l] > 0) {
            stock->short_new[l] = distinct_strings(stock->short_fresh[l], census->strings[l]);
            stock->entries += stock->short_new[l];
            stock->growth += stock->short_fresh[l] * (1 - stock->short_new[l] / census->strings[l]);
            stock->bits += (double)l * stock->short_new[l];
        }
    }
}
