#include "bounds/splice_sliding.h"

#include "bounds/edit_facts.h"
#include "model/base/elementary.h"

#include <math.h>

/* More bits than this agree too seldom to show in a double. */
enum { ALL_BITS = 128 };

/* `agree` is the chance that all bits of a place agree. */
static void add_agreement(Sliding *sliding, const Edits *edits, double agree) {
    double each = (1 - agree) * (1 - agree);
    for (uint32_t G = 0; G <= sliding->reach + ALL_BITS / edits->align; G++) {
        double chance = (G + 1) * each;
        sliding->entropy -= chance > 0 ? chance * elementary_log2(chance) : 0;
        sliding->slide += chance * elementary_log2(G + 1);
        if (G <= sliding->reach) {
            sliding->chance[G] = chance;
            sliding->slide_in_reach = sliding->slide;
        } else {
            sliding->beyond_reach += chance;
        }
        each *= agree;
    }
}

static double substitution_chance(const Edits *edits, uint32_t size) {
    return law_probability(&edits->insert, size * edits->align) *
           law_probability(&edits->cut, size * edits->align);
}

/* A splice that keeps the length has no more places to agree than it inserts. */
static void add_short_substitutions(Sliding *sliding, const Edits *edits, double agree) {
    uint32_t longest = (uint32_t)min_u64(sliding->reach + 1, edits->cut.longest / edits->align);
    double all_agree = 1, alone = 1, idle_terms = 0;
    for (uint32_t size = 1; size <= longest; size++) {
        all_agree *= agree;
        alone *= 1 - sliding->active;
        double drawn = substitution_chance(edits, size) / (1 - sliding->null);
        double idle = drawn * all_agree, chance = drawn * alone;
        sliding->short_chance += chance;
        for (uint32_t G = 0; G < size; G++) {
            double one_differs = G + 1 == size ? 1 / (1 - agree) : 1;
            sliding->short_slide +=
                chance * sliding->chance[G] * one_differs * elementary_log2(G + 1);
        }
        sliding->idle_chance += idle;
        sliding->like_flip += size * idle;
        sliding->longest_idle = idle > 0 ? size : sliding->longest_idle;
        idle_terms -= idle > 0 ? idle * elementary_log2(idle) : 0;
    }
    if (sliding->idle_chance > 0) {
        sliding->idle_entropy =
            fmax(idle_terms / sliding->idle_chance + elementary_log2(sliding->idle_chance), 0);
    }
}

Sliding sliding_make(const Edits *edits) {
    double null = null_splice_share(edits), agree = ldexp(1, -(int)edits->align);
    Sliding sliding = {.null = null,
                       .active = active_splice_chance(edits),
                       .reach = SLIDING_MOST_REACH / edits->align};
    add_agreement(&sliding, edits, agree);
    if (null < 1) {
        add_short_substitutions(&sliding, edits, agree);
    }
    return sliding;
}
