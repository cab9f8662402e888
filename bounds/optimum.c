#include "bounds/optimum.h"

#include "bounds/enumeration.h"
#include "bounds/occupancy.h"
#include "bounds/varied_entropy.h"
#include "model/base/portable.h"
#include "model/sources/kind.h"

/* Multiplications; some hundredths of a second. */
#define MOST_OCCUPANCY_WORK 3e7

static Status enumerate(Optimum *optimum, const Source *source) {
    Enumeration all;
    Status status = enumeration_init(&all, source);
    optimum->enumerated = true;
    optimum->entropy = (Bracket){fmin(all.entropy, all.block_entropy), all.block_entropy};
    optimum->blocks = (Bracket){all.block_entropy, all.block_entropy};
    optimum->rate = (Bracket){all.optimum, all.optimum};
    enumeration_free(&all);
    return status;
}

static Bracket within(Bracket outer, Bracket inner) {
    double upper = fmax(fmin(outer.upper, inner.upper), outer.lower);
    return (Bracket){fmin(fmax(outer.lower, inner.lower), upper), upper};
}

/* S and the lengths of its B blocks give the blocks, so H(S) >= H(Y^B) - B H(L). */
static Status tighten_for_short_symbols(Optimum *optimum, const Facts *facts) {
    if (facts->constant && facts->A == exp2(facts->L)) { /* all sequences are equally likely */
        optimum->entropy = optimum->blocks = (Bracket){facts->B * facts->L, facts->B * facts->L};
        return STATUS_OK;
    }
    Bracket blocks = block_entropy_bracket(facts);
    if (facts->constant && occupancy_work(facts) <= MOST_OCCUPANCY_WORK) {
        Occupancy occupancy;
        TRY(occupancy_compute(&occupancy, facts));
        blocks = within(blocks, (Bracket){occupancy.entropy, occupancy.entropy});
    }
    /* A step outwards covers the rounding errors of long sums. */
    optimum->blocks = within(optimum->entropy, (Bracket){portable(blocks.lower * (1 - 0x1p-35)),
                                                         portable(blocks.upper * (1 + 0x1p-35))});
    double unparsed = optimum->blocks.lower - facts->B * facts->length_entropy;
    optimum->entropy = within(optimum->entropy, (Bracket){unparsed, optimum->blocks.upper});
    return STATUS_OK;
}

Status optimum_init(Optimum *optimum, const Source *source, const Facts *facts) {
    Bracket entropy = entropy_bracket(facts);
    bool varied = source->popularity != NULL || source->edits != NULL;
    bool uniform_copies = !varied && source_kind(source) == &source_kind_paper;
    double surplus = 0;
    if (varied) {
        TRY(varied_entropy_bracket(source, facts, &entropy, &surplus));
    } else if (!uniform_copies) {
        source->kind->entropy(source, &entropy.lower, &entropy.upper);
    }
    bool by_labels = entropy_narrow_by_labels(source, &entropy);
    *optimum = (Optimum){.entropy = entropy,
                         .blocks = entropy,
                         .surplus = surplus,
                         .by_labels = by_labels,
                         .constant = facts->constant && !varied};
    if (source_is_papers(source) && enumeration_is_feasible(source)) {
        return enumerate(optimum, source);
    }
    if (uniform_copies && facts->shortest <= SOURCE_SHORT_SYMBOL) {
        TRY(tighten_for_short_symbols(optimum, facts));
    }
    optimum->rate = (Bracket){optimum->entropy.lower, optimum->entropy.upper + 1};
    return STATUS_OK;
}

/* R* is at most H(Y^B) + 1, and for constant lengths at least H(Y^B). Both ends of the ratio are
 * monotonic in H(Y^B), so its extremes are at the ends of that bracket. */
Bracket optimum_ratio(const Optimum *optimum, Bracket excess) {
    Bracket ratio = {INFINITY, -INFINITY};
    const double ends[] = {optimum->blocks.lower, optimum->blocks.upper};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        double most = fmin(optimum->rate.upper, ends[i] + 1);
        double least = fmax(optimum->rate.lower, optimum->constant ? ends[i] : 0);
        ratio.lower = fmin(ratio.lower, (excess.lower + ends[i]) / most);
        ratio.upper = fmax(ratio.upper, (excess.upper + ends[i]) / least);
    }
    return ratio;
}
