#include "sim/analysis/evidence.h"

#include "model/base/sum.h"

double measure_bits(const Tally *tally, double information) {
    (void)information;
    return (double)tally_bits(tally);
}

double measure_excess(const Tally *tally, double information) {
    return (double)tally_bits(tally) - information;
}

double measure_flags(const Tally *tally, double information) {
    (void)information;
    return (double)tally->flags;
}

double measure_chunks(const Tally *tally, double information) {
    (void)information;
    return (double)tally->chunks;
}

Status subject_init(Subject *subject, const Source *source) {
    *subject = (Subject){.source = source, .facts = facts_of_source(source)};
    subject->counts = symbol_counts_make(source, &subject->facts);
    return optimum_init(&subject->optimum, source, &subject->facts);
}

static double measure_trial(const Evidence *evidence, Measure *measure, size_t stratum, size_t i) {
    return measure(&evidence->tallies[stratum][i],
                   evidence->information[stratum][i] - evidence->subject->optimum.surplus);
}

void evidence_observe(const Evidence *evidence, Measure *measure, double *values) {
    for (size_t i = 0; i < evidence->count; i++) {
        values[i] = 0;
        for (size_t s = 0; s < evidence->design.count; s++) {
            values[i] += evidence->design.chances[s] * measure_trial(evidence, measure, s, i);
        }
    }
}

double evidence_stratum_mean(const Evidence *evidence, size_t stratum, Measure *measure) {
    Sum sum = {0};
    for (size_t i = 0; i < evidence->count; i++) {
        sum_add(&sum, measure_trial(evidence, measure, stratum, i));
    }
    return sum_value(&sum) / (double)evidence->count;
}

double evidence_mean(const Evidence *evidence, Measure *measure) {
    double mean = 0;
    for (size_t s = 0; s < evidence->design.count; s++) {
        mean += evidence->design.chances[s] * evidence_stratum_mean(evidence, s, measure);
    }
    return mean;
}
