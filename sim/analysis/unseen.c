#include "sim/analysis/unseen.h"

#include "model/base/portable.h"
#include "sim/analysis/rare.h"

/* These were set on the calibration family (tests/support/family.h). */
#define FEW_DRAWS 64.0       /* fewer independent draws than this can make a lopsided sum */
#define OUTLYING_LENGTH 1.5  /* standard deviations */
#define DICTIONARY_RANGE 6.0 /* standard deviations */
#define DRIFT_RANGE 4.0      /* standard deviations */
#define DRIFT_GAIN 3.0       /* times the repeats found */

enum { DRIFT_FRACTIONS = 4 };

/* What one accident may change: so many of the K^2 kinds of seam, or so many of the B blocks. */
typedef struct {
    double seams, blocks;
} Stake;

static const Stake restored_at_stake = {16, 4}, excess_at_stake = {2, 12};

bool unseen_skew_matters(const Subject *subject, const Design *design) {
    const SymbolCounts *counts = &subject->counts;
    double draws = fmin(counts->effective, subject->facts.B - counts->distinct);
    return design->lopsided || fmin(draws, rare_edits_fewest(subject)) < FEW_DRAWS;
}

/* How far the size of a dictionary may well be from its mean, `size`. */
static double dictionary_range(const Evidence *evidence, size_t stratum, double size) {
    double variance = 0;
    for (size_t i = 0; i < evidence->count; i++) {
        double distance = (double)evidence->tallies[stratum][i].dictionary - size;
        variance += distance * distance / fmax((double)evidence->count - 1, 1);
    }
    return fmax(DICTIONARY_RANGE * sqrt(variance), unseen_length_reach(evidence->subject, size));
}

/* A dictionary that has stopped growing near a power of two gives nearly every code word a bit more
 * or less, by the side that it stops on. */
static Margin pointer_reach(const Evidence *evidence, size_t stratum, Means means) {
    const Facts *f = &evidence->subject->facts;
    const Source *source = evidence->subject->source;
    const SymbolCounts *counts = &evidence->subject->counts;
    bool varied = source->popularity != NULL || source->edits != NULL;
    bool has_seams = means.restored > 0;
    double size = means.dictionary;
    double range = dictionary_range(evidence, stratum, size);
    double growth = means.chunks * counts->fresh + (has_seams ? f->B * counts->new_seam : 0);
    if (growth > range || (f->constant && !has_seams && !varied)) {
        return (Margin){0, 0};
    }
    double words = means.flags;
    double power = ldexp(1, (int)pointer_width((uint64_t)ceil(size)));
    return (Margin){size - range <= power / 2 ? words : 0, size + range > power ? words : 0};
}

static double share_at_stake(double symbols, double B, Stake stake) {
    double seams = stake.seams / (symbols * symbols), blocks = stake.blocks / B;
    return portable(fmax(fmin(seams, 1), fmin(blocks, 2)));
}

double unseen_seam_share(const Facts *facts) {
    return share_at_stake(facts->distinct, facts->B, restored_at_stake);
}

static double at_stake(const Subject *subject, double mean, Stake stake) {
    return share_at_stake(subject->counts.effective, subject->facts.B, stake) * fabs(mean);
}

/* The offset of fixed-length cuts is a random walk, whose drift is set by the alphabet's mean
 * length. An alphabet with next to no drift, or whose drift is a simple fraction of D, keeps to a
 * few offsets, about the deviation of the walk, and finds several times as many repeats as the
 * others; one with a strong drift finds none. */
static Margin drift_reach(const Evidence *evidence, double restored) {
    const Facts *f = &evidence->subject->facts;
    const SymbolCounts *counts = &evidence->subject->counts;
    double D = (double)evidence->setting.period;
    bool may_stall = false;
    for (int parts = 1; parts <= DRIFT_FRACTIONS && f->length_deviation * sqrt(f->B) < D; parts++) {
        may_stall |= fabs(remainder(f->L, D / parts)) <
                     DRIFT_RANGE * f->length_deviation / sqrt(counts->effective);
    }
    if (!may_stall) {
        return (Margin){0, 0};
    }
    double saved = fmax((f->B - counts->distinct) * f->L - restored, 0);
    double step = fmax(evidence->subject->source->law.step, 1);
    double places = f->A * (1 + f->length_deviation / step * sqrt(f->B));
    double stalled = portable(f->B - expected_distinct(places, f->B)) * f->L;
    return (Margin){fmin(fmax(stalled, DRIFT_GAIN * saved), restored), fmin(saved, restored)};
}

/* The largest of: one bit, an accident, strata that turn out alike, wider pointers and drift. */
Margin unseen_reach(const Evidence *evidence) {
    const Design *design = &evidence->design;
    Means strata[DESIGN_MOST_STRATA], means = {0};
    double between_strata = 0;
    Margin pointers = {0};
    for (size_t s = 0; s < design->count; s++) {
        strata[s] = evidence_stratum_means(evidence, s);
        means_add(&means, design->chances[s], strata[s]);
    }
    for (size_t s = 0; s < design->count; s++) {
        Margin margin = pointer_reach(evidence, s, strata[s]);
        pointers.below += design->chances[s] * margin.below;
        pointers.above += design->chances[s] * margin.above;
        between_strata += design->chances[s] * fmax(strata[s].bits - means.bits, 0);
    }
    double accident = fmax(at_stake(evidence->subject, means.restored, restored_at_stake),
                           at_stake(evidence->subject, means.excess, excess_at_stake));
    double reach = fmax(fmax(accident, between_strata), 1);
    Margin drift = drift_reach(evidence, means.restored);
    return (Margin){fmax(reach, fmax(pointers.below, drift.below)),
                    fmax(reach, fmax(pointers.above, drift.above))};
}

double unseen_length_reach(const Subject *subject, double mean) {
    const Facts *f = &subject->facts;
    return fabs(mean) * fmin(f->longest - f->shortest, 4 * f->length_deviation) /
           (f->L * subject->counts.effective);
}

double unseen_symbol_reach(const Subject *subject, double mean) {
    const SymbolCounts *counts = &subject->counts;
    return fabs(mean) / counts->distinct * portable(fmin(counts->missing + counts->strays, 1));
}

/* The share of E(L) that is due to the outlying lengths at one end of a table, as far as `draws`
 * are too few to show them. */
static double hidden_share(const Subject *subject, double draws, bool longest_first) {
    const Law *law = &subject->source->law;
    double tail = 0, share = 0;
    for (size_t i = 0; i < law->entry_count; i++) {
        const LawEntry *entry = &law->entries[longest_first ? law->entry_count - 1 - i : i];
        double chance = entry->weight / law->total_weight;
        double length = law_of_entry(law, entry).mean;
        double distance = longest_first ? length - law->mean : law->mean - length;
        tail += chance;
        if (tail * draws >= SIGHTINGS ||
            distance < OUTLYING_LENGTH * subject->facts.length_deviation) {
            break;
        }
        share += chance * distance / law->mean;
    }
    return share;
}

Margin unseen_allowance(const Subject *subject, double mean, double observations) {
    const SymbolCounts *counts = &subject->counts;
    double draws = observations * counts->effective, longer = hidden_share(subject, draws, true);
    Margin margin = {fabs(mean) * hidden_share(subject, draws, false),
                     fabs(mean) * longer / (1 - longer)};
    double fewer = portable(counts->missing);
    if (fewer * observations < SIGHTINGS) {
        margin.below += fewer * 2 * fabs(mean) / counts->distinct;
    }
    return margin;
}
