#include "bounds/prediction/census.h"

#include <math.h>
#include <string.h>

/* What has a chance below 2^-RARE_BITS, for each chunk, is left out. */
enum { RARE_BITS = 12, MOST_END_BITS = 48 };

/* What the kinds are made from. */
typedef struct {
    Census *census;
    double A, B;
    const Phases *phases;
    CutRule cuts;
    Lengths chunks;
    double left[LENGTHS_MOST]; /* by bin of `chunks`: how many of a block's have no kind yet */
} Sorting;

/* Without chunks. */
static ChunkKind *add_kind(Sorting *sorting, double seams, double recurrence) {
    ChunkKind *kind = &sorting->census->kinds[sorting->census->count++];
    kind->seams = seams;
    kind->recurs = phases_return(sorting->phases, recurrence);
    kind->in_body = false;
    kind->goes_on = fmin(recurrence * sorting->A, 1);
    kind->same_block = 1;
    kind->long_chunks = kind->long_bits = 0;
    memset(kind->short_chunks, 0, (sorting->census->short_bits + 1) * sizeof(double));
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
    ChunkKind *kind = add_kind(sorting, 0, chance / sorting->A);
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
    ChunkKind *kind = add_kind(sorting, 0, 1 / sorting->A);
    kind->in_body = true;
    for (size_t i = 0; i < sorting->chunks.count; i++) {
        move_chunks(sorting, kind, i, INFINITY, &available[i]);
    }
}

/* A chunk that has only a few bits in its first or last symbol also comes from the other symbols
 * that agree in those. Of a bin's chunks, `at_end` have a seam at any one place near an end. */
static void sort_links(Sorting *sorting, double seams, const double *at_end, double *available) {
    Census *census = sorting->census;
    const LengthBin *bins = sorting->chunks.bins;
    double A = sorting->A, tuple = pow(A, -seams - 1), step = sorting->phases->step;
    /* An anchored chunk also needs a cut at its start. */
    double start = sorting->cuts.anchor != 0 ? 1 / sorting->chunks.mean : 1;
    for (int bits = (int)fmin(step, MOST_END_BITS + 1); bits <= MOST_END_BITS; bits += (int)step) {
        for (int at_start = 0; at_start <= 1; at_start++) {
            double others = (A - 1) * ldexp(at_start ? start : 1, -bits);
            if (others < 1.0 / 16 || others * tuple * sorting->B < ldexp(1, -RARE_BITS) ||
                census->count + CENSUS_MOST_SEAMS + 2 > CENSUS_MOST_KINDS) {
                continue;
            }
            ChunkKind *kind = add_kind(sorting, seams, tuple * (1 + others));
            kind->same_block = at_start ? 1 : 1 / (1 + others);
            kind->goes_on = at_start ? tuple * A : kind->goes_on;
            /* If both ends are short, the one that more symbols agree in decides. */
            double from = 2 * bits + (at_start ? 0.5 - log2(start) : log2(start));
            for (size_t i = 0; i < sorting->chunks.count; i++) {
                if (bins[i].length > bits && bins[i].length >= from) {
                    move_chunks(sorting, kind, i, at_end[i], &available[i]);
                }
            }
        }
    }
    ChunkKind *kind = add_kind(sorting, seams, tuple);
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
    double repeats = sorting->B * sorting->A; /* a bound on how often a chunk with j seams comes */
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
            sort_links(sorting, (double)j, at_end, available);
        }
        repeats /= sorting->A;
    }
    ChunkKind *kind = add_kind(sorting, 1, 0);
    for (size_t i = 0; i < chunks->count && unsorted > 0; i++) {
        move_chunks(sorting, kind, i, INFINITY, &(double){sorting->left[i]});
    }
}

void census_init(Census *census, double A, double B, const Lengths *symbols, CutRule cuts,
                 const Phases *phases) {
    Sorting sorting = {.census = census, .A = A, .B = B, .phases = phases, .cuts = cuts};
    lengths_of_chunks(&sorting.chunks, cuts, symbols->mean);
    census->mean_chunk = sorting.chunks.mean;
    int exponent = 0;
    (void)frexp(fmax(B * symbols->mean / census->mean_chunk, 1), &exponent);
    census->short_bits = min_u64((size_t)exponent + RARE_BITS, LENGTHS_EXACT);
    census->count = 0;
    census->collision = census->body_chunks = census->linking_chunks = 0;
    memset(census->strings, 0, sizeof census->strings);
    for (size_t i = 0; i < sorting.chunks.count; i++) {
        LengthBin bin = sorting.chunks.bins[i];
        sorting.left[i] = bin.chance * symbols->mean / census->mean_chunk;
        if (bin.length <= LENGTHS_EXACT) {
            census->strings[(size_t)bin.length] = ldexp(bin.chance, (int)bin.length);
            census->collision += ldexp(bin.chance, -(int)bin.length);
        }
    }
    sort_by_seams(&sorting, symbols);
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
        double ends = fmin(kind->seams, blocks),
               fresh = ends + fresh_in(&kind->recurs, blocks - ends);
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
