#include "bounds/splice_doubt.h"

#include "bounds/edit_facts.h"
#include "bounds/interleaving.h"
#include "bounds/law_tail.h"

/* The most bits that the reader compares to find where copying goes on, and to tell a flip from a
 * run. */
enum { WIDEST_SEARCH = 128, WIDEST_TEST = SPLICE_END_BITS / 2 };

/* The mean number of bits up to the first that differs, and a bound on the mean number of places up
 * to it for runs that are told because of something near them. */
#define BITS_TO_DIFFER 2.0
#define PLACES_TO_DIFFER_IF_CROWDED 3.0

typedef struct {
    const ActiveRuns *runs;
    const Edits *edits;
    const Sliding *sliding;
    double q;                   /* the chance of an active splice */
    double places, most_places; /* of a symbol */
    double margin;              /* c + 1 */
    double flip;                /* its chance, or that of none if the reader inverts the block */
    double flips;               /* at least those among the bits that are copied */
    double brief;               /* beta */
} Block;

/* At least this many runs have `places` more than they need, before or after them. */
static double runs_with_room(const Block *block, double places) {
    return fmax(block->runs->count - block->q * places, 0);
}

/* The chance that none of n coins shows heads. */
static double chance_of_none(double chance, double n) {
    return n > 0 ? 1 - chance_of_any(chance, n) : 1;
}

/* The part of kappa that is not sure to be left, for runs near the symbol's ends or another run. */
static double lost_kappa(const Block *block, double roomy) {
    const Sliding *sliding = block->sliding;
    double most = block->runs->most_kappa;
    double at_ends = block->q * block->margin * (2 + 4 * block->runs->free_at_end);
    return (1 / (1 - sliding->beyond_reach) - roomy) * most +
           fmin(most, at_ends * sliding->entropy);
}

/* What is left open even for someone who knows all the other runs and the flips. A run does not
 * count if certain bits are struck, as each is with the chance `struck`. */
static double doubt_given_flips(const Block *block, double struck) {
    const Sliding *sliding = block->sliding;
    const ActiveRuns *runs = block->runs;
    double q = block->q, margin = block->margin, align = block->edits->align;
    double roomy = chance_of_none(q, 2 * margin) * chance_of_none(struck, 2);
    double calm = chance_of_none(struck, 2 * margin * align);
    double shorts = runs->count * (sliding->short_chance + q * margin);
    double sliders = fmax(runs->complete.lower - 2 * q * margin - shorts, 0);
    double idle = q * sliding->idle_chance, longest_idle = sliding->longest_idle;
    return roomy * (sliders * sliding->slide_in_reach +
                    calm * runs_with_room(block, 3 * margin) * sliding->short_slide) -
           lost_kappa(block, roomy) -
           (1 - calm) * fmin(runs->most_kappa, shorts * sliding->entropy) +
           chance_of_none(q, longest_idle) * chance_of_none(struck, longest_idle * align) *
               fmax(runs->free_places - longest_idle, 0) *
               (interleaving_bits(idle, 1 - q) + idle * sliding->idle_entropy);
}

/* A bit that differs alone may be a flip or a short run. */
static double least_doubt(const Block *block) {
    double flip = block->flip, align = block->edits->align;
    double around = 2 * block->sliding->longest_idle;
    double bits = fmax(block->runs->free_places - around, 0) * align;
    double labels = bits * chance_of_none(block->q, around) * chance_of_none(flip, around * align) *
                    interleaving_bits(flip, block->q * block->sliding->like_flip);
    return fmax(doubt_given_flips(block, 0), doubt_given_flips(block, flip) + labels);
}

/* n(width): the expected splices after a run's last place, as far as the first bit that differs and
 * `width` more reach. */
static double splice_near(const Block *block, uint32_t width) {
    uint32_t align = block->edits->align, certain = width / align;
    double further = ldexp(1, -(int)(align - width % align)) / (1 - ldexp(1, -(int)align));
    return block->q * (certain + further);
}

/* The chance of fewer than `limit` heads among n coins, whose chance is below 1. */
static double fewer_heads(uint32_t limit, uint32_t n, double chance) {
    double term = elementary_exp(n * elementary_log1p(-chance)), sum = 0;
    for (uint32_t k = 0; k < limit && k <= n; k++) {
        sum += term;
        term *= (n - k) / (k + 1.0) * chance / (1 - chance);
    }
    return fmin(sum, 1);
}

/* Telling which of the differing bits are flips, apart for those that have fewer than `limit` more
 * among the next `width` and for the rest. */
static double flip_labels_by_test(const Block *block, uint32_t width, uint32_t limit) {
    const Edits *edits = block->edits;
    double count = block->runs->count, flips = block->flips;
    double near = splice_near(block, width), quiet = fewer_heads(limit, width, 0.5);
    for (uint32_t size = edits->align; size <= SPLICE_END_BITS; size += edits->align) {
        double chance = law_probability(&edits->insert, size) * law_probability(&edits->cut, size);
        if (chance > 0) {
            quiet += chance / (1 - block->sliding->null) *
                     (fewer_heads(limit + 1, size, 0.5) - ldexp(1, -(int)size));
        }
    }
    double quiet_runs = count * quiet + (block->runs->complete.upper + block->brief) * near;
    double loud_flips = flips * (1 - fewer_heads(limit, width, block->flip)) +
                        (count - block->q) * block->flip * width;
    return interleaving_bits(quiet_runs, flips) + interleaving_bits(count, loud_flips);
}

static double flip_labels(const Block *block) {
    double least = interleaving_bits(block->runs->count, block->flips);
    for (uint32_t width = 2; width <= WIDEST_TEST && least > 0; width *= 2) {
        for (uint32_t limit = 1; limit <= width / 2; limit++) {
            least = fmin(least, flip_labels_by_test(block, width, limit));
        }
    }
    return least;
}

/* Telling the runs that a search for `width` bits that go on as in the symbol does not settle, and
 * the flips that it has passed. Those put off its end by `delay` bits on average. */
static double unread_runs(const Block *block, uint32_t width) {
    const Edits *edits = block->edits;
    double count = block->runs->count, far = block->sliding->beyond_reach;
    double idle = block->sliding->idle_chance * chance_of_none(block->q, block->margin);
    double complete = block->runs->complete.upper - idle * runs_with_room(block, block->margin);
    double touching = complete * splice_near(block, 0) + count * far;
    double passed = elementary_expm1(-(double)width * elementary_log1p(-block->flip));
    double delay = passed > 0 ? fmax(passed / block->flip - width, 0) : 0;
    double delayed = chance_of_any(block->flip, width);
    double crowded = splice_near(block, width) + block->flip * BITS_TO_DIFFER +
                     block->q * (delay + delayed * (edits->align - 1)) / edits->align;
    double longest_insert = block->most_places * edits->insert.longest / edits->align;
    double places = inserted_places(block->runs->source) + count * block->margin;
    double windows = places * (block->flip > 0 ? edits->align : 1) + count * delay;
    double odd = ldexp(windows * (block->most_places + 2 * block->margin), -(int)width);
    odd += block->brief * ldexp(2 * block->q, -(int)edits->align); /* unchanged, but not idle */
    return interleaving_bits(touching, block->places) +
           interleaving_bits(complete, complete * passed) +
           interleaving_bits(complete * crowded, count) +
           complete * crowded * PLACES_TO_DIFFER_IF_CROWDED + (crowded + far) * block->runs->sizes +
           interleaving_bits(odd, block->places) +
           odd * elementary_log2((block->most_places + 1) * (longest_insert + 1));
}

/* The length of a message from which a reader with the block and its symbol finds the runs. */
static double most_doubt(const Block *block) {
    const Sliding *sliding = block->sliding;
    const ActiveRuns *runs = block->runs;
    double unread = INFINITY, idle = runs->count * sliding->idle_chance;
    for (uint32_t width = 1; width <= WIDEST_SEARCH; width++) {
        unread = fmin(unread, unread_runs(block, width));
    }
    double sliders =
        runs->complete.upper - sliding->short_chance * runs_with_room(block, block->margin);
    double ends = interleaving_bits(runs->count - runs->complete.lower,
                                    block->q * sliding->reach * runs->free_at_end);
    return interleaving_bits(idle, runs->free_places - runs->count) + idle * sliding->idle_entropy +
           unread + flip_labels(block) + ends + sliders * sliding->slide +
           runs->count * sliding->short_slide;
}

Bracket splice_doubt(const ActiveRuns *runs) {
    const Source *source = runs->source;
    const Edits *edits = source->edits;
    double flip = reader_flip_chance(edits);
    Block block = {.runs = runs,
                   .edits = edits,
                   .sliding = runs->sliding,
                   .q = runs->sliding->active,
                   .places = source->law.mean / edits->align,
                   .most_places = (double)source->law.longest / edits->align,
                   .margin = runs->sliding->reach + 1,
                   .flip = flip,
                   .flips = flip * runs->free_places * edits->align};
    if (edits->insert.longest > 0) {
        LawTail cuts = {.law = &edits->cut};
        double extending = law_tail_above(&cuts, 0);
        extending -=
            law_tail_above(&cuts, (uint64_t)(SPLICE_END_BITS / edits->align + 1) * edits->align);
        block.brief = runs->count * extending / (1 - runs->sliding->null) + runs->free_at_end;
    }
    return (Bracket){least_doubt(&block), most_doubt(&block)};
}
