#include "sim/analysis/evidence.h"

#include "model/base/sum.h"

double measure_bits(const Tally *tally, double information) {
    (void)information;
    return (double)tally_bits(tally);
}

double measure_excess(const Tally *tally, double information) {
    return (double)tally_bits(tally) - information;
}

Status subject_init(Subject *subject, const Source *source) {
    *subject = (Subject){.source = source, .facts = facts_of_source(source)};
    subject->counts = symbol_counts_make(source, &subject->facts);
    return optimum_init(&subject->optimum, source, &subject->facts);
}

static double measure_trial(const Evidence *evidence, Measure *measure, size_t stratum, size_t i) {
    const Optimum *optimum = &evidence->subject->optimum;
    double information = subject_uses_information(evidence->subject)
                             ? evidence->information[stratum][i] - optimum->surplus
                             : optimum->blocks.upper;
    return measure(&evidence->tallies[stratum][i], information);
}

void evidence_observe(const Evidence *evidence, Measure *measure, double *values) {
    for (size_t i = 0; i < evidence->count; i++) {
        values[i] = 0;
        for (size_t s = 0; s < evidence->design.count; s++) {
            values[i] += evidence->design.chances[s] * measure_trial(evidence, measure, s, i);
        }
    }
}

Means evidence_stratum_means(const Evidence *evidence, size_t stratum) {
    Bits128 bits = 0, flags = 0, chunks = 0, dictionary = 0, restored = 0;
    Sum excess = {0};
    for (size_t i = 0; i < evidence->count; i++) {
        const Tally *tally = &evidence->tallies[stratum][i];
        bits += tally_bits(tally);
        flags += tally->flags;
        chunks += tally->chunks;
        dictionary += tally->dictionary;
        restored += tally->restored;
        sum_add(&excess, measure_trial(evidence, measure_excess, stratum, i));
    }
    double count = (double)evidence->count;
    return (Means){(double)bits / count,   sum_value(&excess) / count, (double)flags / count,
                   (double)chunks / count, (double)dictionary / count, (double)restored / count};
}

void means_add(Means *means, double chance, Means stratum) {
    means->bits += chance * stratum.bits;
    means->excess += chance * stratum.excess;
    means->flags += chance * stratum.flags;
    means->chunks += chance * stratum.chunks;
    means->dictionary += chance * stratum.dictionary;
    means->restored += chance * stratum.restored;
}

Means evidence_means(const Evidence *evidence) {
    Means means = {0};
    for (size_t s = 0; s < evidence->design.count; s++) {
        means_add(&means, evidence->design.chances[s], evidence_stratum_means(evidence, s));
    }
    return means;
}
