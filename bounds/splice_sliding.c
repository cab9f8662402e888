#include "bounds/splice_sliding.h"

#include "model/base/elementary.h"

#include <math.h>

/* More than REACH_BITS agree at a run's ends once in 10^5 times, and more than ALL_BITS too seldom
 * to show in a double. */
enum { REACH_BITS = 20, ALL_BITS = 128 };

/* These keep the list of sizes to some hundredths of a second. */
enum { MOST_INSERT_SIZES = 512, MOST_PAIRS = 1 << 19 };

/* The law of G up to the reach. */
typedef struct {
    double agree; /* the chance that all bits of a place agree */
    double chance[REACH_BITS + 1], log_chance[REACH_BITS + 1];
} Agreement;

static Agreement add_agreement(Sliding *sliding, const Edits *edits) {
    Agreement law = {.agree = ldexp(1, -(int)edits->align)};
    uint32_t insert = edits->insert.longest / edits->align;
    double each = (1 - law.agree) * (1 - law.agree);
    for (uint32_t G = 0; G <= sliding->reach + ALL_BITS / edits->align; G++) {
        double chance = (G + 1) * each, log_chance = chance > 0 ? elementary_log2(chance) : 0;
        uint32_t inserts = insert > 0 ? G / insert : 0;
        sliding->entropy -= chance * log_chance;
        sliding->slide += chance * elementary_log2(G + 1);
        sliding->whole_inserts += chance * inserts;
        if (G <= sliding->reach) {
            law.chance[G] = chance;
            law.log_chance[G] = log_chance;
            sliding->slide_in_reach = sliding->slide;
        } else {
            sliding->beyond_reach += chance;
        }
        each *= law.agree;
    }
    return law;
}

/* The chance that no further splice joins one that deletes this many places. */
static double alone(const Edits *edits, int64_t cut) {
    return elementary_exp((double)cut * edits->splice_scale);
}

static double sizes_chance(const Edits *edits, int64_t insert, int64_t cut) {
    return law_probability(&edits->insert, (uint32_t)insert * edits->align) *
           law_probability(&edits->cut, (uint32_t)cut * edits->align);
}

/* A splice that keeps the length has no more places to agree than it inserts. */
static void add_short_substitutions(Sliding *sliding, const Edits *edits, const Agreement *law) {
    uint32_t longest = (uint32_t)min_u64(sliding->reach + 1, edits->cut.longest / edits->align);
    double all_agree = 1, idle_terms = 0;
    for (uint32_t size = 0; size <= longest; size++) {
        double drawn = sizes_chance(edits, size, size), idle = drawn * all_agree;
        double chance = drawn * alone(edits, size);
        sliding->short_chance += chance;
        for (uint32_t G = 0; G < size; G++) {
            double one_differs = G + 1 == size ? 1 / (1 - law->agree) : 1;
            sliding->short_slide += chance * law->chance[G] * one_differs * elementary_log2(G + 1);
        }
        sliding->idle_chance += idle;
        sliding->longest_idle = idle > 0 ? size : sliding->longest_idle;
        idle_terms -= idle > 0 ? idle * elementary_log2(idle) : 0;
        all_agree *= law->agree;
    }
    if (sliding->idle_chance > 0) {
        sliding->idle_entropy =
            fmax(idle_terms / sliding->idle_chance + elementary_log2(sliding->idle_chance), 0);
    }
}

/* Adds the splices with I - D = shift and I = first..last. They are confused where they leave the
 * same gap I - G between what agrees before and after. */
static void add_shift(Sliding *sliding, const Edits *edits, const Agreement *law, int64_t shift,
                      int64_t first, int64_t last) {
    double drawn[MOST_INSERT_SIZES], log_drawn[MOST_INSERT_SIZES], chance[MOST_INSERT_SIZES];
    int64_t reach = sliding->reach, count = last - first + 1, possible = 0;
    for (int64_t i = 0; i < count; i++) {
        drawn[i] = sizes_chance(edits, first + i, first + i - shift);
        log_drawn[i] = drawn[i] > 0 ? elementary_log2(drawn[i]) : 0;
        chance[i] = drawn[i] > 0 ? drawn[i] * alone(edits, first + i - shift) : 0;
        sliding->listed_chance += chance[i];
        possible += drawn[i] > 0;
    }
    for (int64_t at = -reach; at < count && possible > 1; at++) {
        double total = 0, seen = 0, logs = 0;
        for (int64_t i = at < 0 ? 0 : at; i < count && i <= at + reach; i++) {
            total += law->chance[i - at] * drawn[i];
            seen += law->chance[i - at] * chance[i];
            logs += law->chance[i - at] * chance[i] * (law->log_chance[i - at] + log_drawn[i]);
        }
        int64_t gap = first + at;
        if (total > 0 && (shift != 0 || gap > 0)) {
            double one_differs = shift == 0 && gap == 1 ? 1 / (1 - law->agree) : 1;
            sliding->listed_doubt += one_differs * fmax(seen * elementary_log2(total) - logs, 0);
        }
    }
}

static int64_t least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

/* Goes through the pairs of sizes, from the shortest on. */
static void add_listed(Sliding *sliding, const Edits *edits, const Agreement *law) {
    int64_t insert = edits->insert.shortest / edits->align,
            cut = edits->cut.shortest / edits->align;
    int64_t last_insert =
        least(edits->insert.longest / edits->align, insert + MOST_INSERT_SIZES - 1);
    int64_t cut_sizes = MOST_PAIRS / (last_insert - insert + 1 + sliding->reach);
    int64_t last_cut = least(edits->cut.longest / edits->align, cut + cut_sizes - 1);
    for (int64_t shift = insert - last_cut; shift <= last_insert - cut; shift++) {
        add_shift(sliding, edits, law, shift, insert < cut + shift ? cut + shift : insert,
                  least(last_insert, last_cut + shift));
    }
    sliding->longest_listed = (double)last_cut;
}

Sliding sliding_make(const Edits *edits) {
    Sliding sliding = {.reach = REACH_BITS / edits->align};
    Agreement law = add_agreement(&sliding, edits);
    add_short_substitutions(&sliding, edits, &law);
    add_listed(&sliding, edits, &law);
    return sliding;
}
