#include "bounds/splice_information.h"

#include "bounds/interleaving.h"
#include "bounds/splice_runs.h"
#include "bounds/splice_sliding.h"

/* The most bits that the reader compares to find where copying goes on, and to tell a flip from a
 * run. A substitution of more than LONGEST_QUIET bits differs before its last WIDEST_TEST, but for
 * a chance that is lost in rounding. */
enum { WIDEST_SEARCH = 128, WIDEST_TEST = 64, LONGEST_QUIET = 2 * WIDEST_TEST };

/* The mean number of bits up to the first that differs, and a bound on the mean number of places up
 * to it for runs that are told because of something near them. */
#define BITS_TO_DIFFER 2.0
#define PLACES_TO_DIFFER_IF_CROWDED 3.0

typedef struct {
    const Edits *edits;
    double q;
    double places, most_places; /* of a symbol */
    double margin;              /* c + 1 */
    SpliceRuns runs;
    Sliding sliding;
} Block;

/* At least this many runs have `places` more than they need, before or after them. */
static double runs_with_room(const Block *block, double places) {
    return fmax(block->runs.count - block->q * places, 0);
}

/* What is left open even for someone who knows all the other runs and the flips. */
static double least_doubt(const Block *block) {
    const Sliding *sliding = &block->sliding;
    double q = block->q, margin = block->margin, count = block->runs.count;
    double clear = 1 - chance_of_any(q, margin), roomy = clear * clear;
    double sliders =
        block->runs.complete.lower - 2 * q * margin - count * (sliding->short_chance + q * margin);
    double idle = q * sliding->idle_chance, either = 1 - q + idle;
    return roomy * (fmax(sliders, 0) * sliding->slide_in_reach +
                    runs_with_room(block, 3 * margin) * sliding->short_slide +
                    runs_with_room(block, sliding->longest_listed + 2 * margin) *
                        sliding->listed_doubt) +
           (1 - chance_of_any(q, sliding->longest_idle)) *
               fmax(block->runs.free_places - sliding->longest_idle, 0) *
               (either * binary_entropy(idle / either) + idle * sliding->idle_entropy);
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
    double count = block->runs.count, flips = edits->flip * block->places * edits->align;
    double near = splice_near(block, width), quiet = fewer_heads(limit, width, 0.5) + near;
    for (uint32_t size = edits->align; size <= LONGEST_QUIET; size += edits->align) {
        double chance = law_probability(&edits->insert, size) * law_probability(&edits->cut, size);
        if (chance > 0) {
            quiet += chance * (fewer_heads(limit + 1, size, 0.5) - ldexp(1, -(int)size));
        }
    }
    double quiet_runs = count * quiet + (edits->insert.longest > 0 ? (count + 1) * near : 0);
    double loud_flips =
        flips * (1 - fewer_heads(limit, width, edits->flip)) + count * edits->flip * width;
    return interleaving_bits(quiet_runs, flips) + interleaving_bits(count, loud_flips);
}

static double flip_labels(const Block *block) {
    const Edits *edits = block->edits;
    double least = interleaving_bits(block->runs.count, edits->flip * block->places * edits->align);
    for (uint32_t width = 2; width <= WIDEST_TEST && least > 0 && edits->flip < 1; width *= 2) {
        for (uint32_t limit = 1; limit <= width / 2; limit++) {
            least = fmin(least, flip_labels_by_test(block, width, limit));
        }
    }
    return least;
}

/* Telling the runs that a search for `width` bits that go on as in the symbol does not settle. */
static double unread_runs(const Block *block, uint32_t width) {
    const Edits *edits = block->edits;
    double count = block->runs.count, far = block->sliding.beyond_reach;
    double complete = block->runs.complete.upper;
    double touching = complete * splice_near(block, 0) + count * far;
    double crowded = splice_near(block, width) + edits->flip * (BITS_TO_DIFFER + width);
    double longest_insert = block->most_places * edits->insert.longest / edits->align;
    double windows = edits->splice * block->places * edits->insert.mean + count * block->margin;
    double odd = ldexp(windows * (block->most_places + 2 * block->margin), -(int)width);
    if (edits->insert.longest > 0) { /* those that change nothing, and are not idle */
        odd += (count + 1) * ldexp(2 * block->q, -(int)edits->align);
    }
    return interleaving_bits(touching, block->places) +
           interleaving_bits(complete * crowded, count) +
           complete * crowded * PLACES_TO_DIFFER_IF_CROWDED +
           (crowded + far) * block->runs.sizes.upper + interleaving_bits(odd, block->places) +
           odd * elementary_log2((block->most_places + 1) * (longest_insert + 1));
}

/* Telling how much each run inserts, given its shift and gap, in the cheapest of three ways. */
static double inserted_lengths(const Block *block) {
    const Sliding *sliding = &block->sliding;
    const SpliceRuns *runs = &block->runs;
    double unlisted =
        runs->count - sliding->listed_chance * runs_with_room(block, sliding->longest_listed);
    double least = fmin(runs->count * sliding->entropy,
                        interleaving_bits(runs->count * sliding->listed_chance, unlisted) +
                            runs->count * sliding->listed_doubt + unlisted * sliding->entropy);
    if (block->edits->insert.kind == LAW_CONSTANT) {
        double merged = fmin(runs->not_single, runs->hidden);
        least = fmin(least, interleaving_bits(runs->count, merged * sliding->whole_inserts));
    }
    return least;
}

/* The length of a message from which a reader with the block and its symbol finds the runs. */
static double most_doubt(const Block *block) {
    const Sliding *sliding = &block->sliding;
    const SpliceRuns *runs = &block->runs;
    double unread = INFINITY, idle = runs->count * sliding->idle_chance;
    for (uint32_t width = 1; width <= WIDEST_SEARCH; width++) {
        unread = fmin(unread, unread_runs(block, width));
    }
    double sliders =
        runs->complete.upper - sliding->short_chance * runs_with_room(block, block->margin);
    double ends = interleaving_bits(runs->count - runs->complete.lower, block->q * sliding->reach);
    return interleaving_bits(idle, runs->free_places - runs->count) + idle * sliding->idle_entropy +
           unread + flip_labels(block) + ends + inserted_lengths(block) + sliders * sliding->slide +
           runs->count * sliding->short_slide;
}

Status splice_information_init(SpliceInformation *information, const Source *source, double rest) {
    (void)rest;
    const Edits *edits = source->edits;
    Block block = {.edits = edits,
                   .q = edits->splice_chance,
                   .places = source->law.mean / edits->align,
                   .most_places = (double)source->law.longest / edits->align};
    double drawn = block.places * (binary_entropy(block.q) +
                                   block.q * (edits->insert.entropy + edits->cut.entropy));
    if (block.q <= 0 || block.q >= 1 || !splice_runs_init(&block.runs, source)) {
        *information = (SpliceInformation){drawn, drawn, {0, drawn}};
        return STATUS_OK;
    }
    block.sliding = sliding_make(edits);
    block.margin = block.sliding.reach + 1;
    double starts = block.runs.free_places * binary_entropy(block.q);
    double runs = fmin(starts + block.runs.sizes.upper, drawn);
    *information =
        (SpliceInformation){drawn,
                            runs,
                            {fmax(starts + block.runs.sizes.lower - most_doubt(&block), 0),
                             runs - least_doubt(&block)}};
    return STATUS_OK;
}
