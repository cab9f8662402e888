#include "sim/analysis/rare.h"

#include "model/base/elementary.h"

#include <math.h>

/* An edit makes about this many chunks of the mean length new: it is likelier to fall in a long
 * one, and may join it to the next. */
#define CHUNKS_PER_EDIT 3.0

/* The bits that unseen splices put in or take out count double, as a rare symbol does. */
#define SIZE_MARGIN 2.0

/* What one more of each event adds, in bits. A splice adds what it inserts as well. */
typedef struct {
    double symbol, flip, splice;
} Costs;

/* Where nearly every bit flips, it is a bit that does not which stands out. */
static double expected_flips(const Subject *subject) {
    double flip = subject->source->edits->flip;
    return fmin(flip, 1 - flip) * subject->facts.B * subject->facts.L;
}

static double expected_splices(const Subject *subject) {
    return subject->source->edits->splice * subject->facts.B * subject->facts.L;
}

double rare_edits_fewest(const Subject *subject) {
    if (subject->source->edits == NULL) {
        return INFINITY;
    }
    double flips = expected_flips(subject), splices = expected_splices(subject);
    return fmin(flips > 0 ? flips : INFINITY, splices > 0 ? splices : INFINITY);
}

/* An event's expected number in a trial, or 0 if the observations should have shown it. */
static double hidden(double expected, double observations) {
    return expected * observations < SIGHTINGS ? expected : 0;
}

/* The expected number of splices whose size is too rare to have shown, and their bits. */
typedef struct {
    double count, bits;
} HiddenSizes;

/* A law with runs is smooth, so that only its longest sizes can be unlike those that have shown. */
static HiddenSizes hidden_tail(const Law *law, double splices, double observations) {
    HiddenSizes sizes = {0};
    for (size_t i = law->entry_count; i-- > 0;) {
        double count = splices * law->entries[i].weight / law->total_weight;
        if ((sizes.count + count) * observations >= SIGHTINGS) {
            break;
        }
        sizes.count += count;
        sizes.bits += count * law_of_entry(law, &law->entries[i]).mean;
    }
    return sizes;
}

static HiddenSizes hidden_sizes(const Law *law, double splices, double observations) {
    HiddenSizes sizes = {0};
    if (law->runs != NULL) {
        return hidden_tail(law, splices, observations);
    }
    if (law->kind != LAW_TABLE) {
        sizes.count = hidden(splices, observations);
        sizes.bits = sizes.count * law->mean;
    }
    for (size_t i = 0; i < law->entry_count; i++) {
        double count = hidden(splices * law->entries[i].weight / law->total_weight, observations);
        sizes.count += count;
        sizes.bits += count * law->entries[i].length;
    }
    return sizes;
}

static Margin allowance(const Subject *subject, Costs costs, double observations) {
    const Edits *edits = subject->source->edits;
    Margin margin = {0, hidden(subject->counts.strays, observations) * costs.symbol};
    if (edits != NULL) {
        double splices = expected_splices(subject);
        HiddenSizes inserts = hidden_sizes(&edits->insert, splices, observations);
        HiddenSizes cuts = hidden_sizes(&edits->cut, splices, observations);
        margin.above += hidden(expected_flips(subject), observations) * costs.flip +
                        fmax(inserts.count, cuts.count) * costs.splice + SIZE_MARGIN * inserts.bits;
        margin.below += SIZE_MARGIN * fmin(cuts.bits, cuts.count * subject->facts.L);
    }
    return margin;
}

/* Any new chunk may widen every pointer. Whatever shifts fixed-length cuts, or bytes, may have the
 * alphabet stored once more, as far as the sequence is not stored whole already. */
Margin rare_code_allowance(const Evidence *evidence, double observations) {
    const Subject *subject = evidence->subject;
    if (subject->source->popularity == NULL && subject->source->edits == NULL) {
        return (Margin){0, 0};
    }
    Means means = evidence_means(evidence);
    double mean = means.bits, whole = subject->facts.B * subject->facts.L;
    double chunk = whole / fmax(means.chunks, 1);
    double words = means.flags, unstored = fmax(whole - mean, 0);
    const Setting *setting = &evidence->setting;
    bool has_step = setting->period != 0 ||
                    (setting->chunker->cuts_bytes && max_u64(subject->source->align, 1) % 8 != 0);
    double shift = has_step ? fmin(mean, unstored) : 0;
    double edit = fmin(CHUNKS_PER_EDIT * chunk, unstored) + words;
    Costs costs = {2 * mean / subject->counts.distinct + edit + shift, edit, edit + shift};
    return allowance(subject, costs, observations);
}

Margin rare_information_allowance(const Subject *subject, double mean, double observations) {
    const Edits *edits = subject->source->edits;
    Costs costs = {.symbol = 2 * mean / subject->counts.distinct};
    if (edits != NULL && edits->splice > 0) {
        costs.splice = 2 * (edits->insert.entropy + edits->cut.entropy +
                            binary_entropy(edits->splice_chance) / edits->splice_chance);
    }
    Margin margin = allowance(subject, costs, observations);
    if (subject->source->popularity != NULL || edits != NULL) {
        margin.below += subject->optimum.entropy.upper - subject->optimum.entropy.lower;
    }
    return margin;
}
