#include "sim/compare/difference.h"

#include "sim/analysis/estimate.h"

#include <math.h>
#include <string.h>

const char *const basis_names[BASIS_COUNT] = {"none",  "exact",       "paired",
                                              "added", "independent", "predicted"};

Difference difference_none(const char *why) {
    return (Difference){.rate = NO_INTERVAL, .ratio = NO_INTERVAL, .share = NAN, .why = why};
}

static Interval exactly(double value) {
    return (Interval){value, value, value};
}

Difference difference_of_files(const ResultRow *row, const ResultRow *base) {
    Difference difference = difference_none("");
    difference.basis = BASIS_EXACT;
    difference.rate = exactly(row->rate.mean - base->rate.mean);
    difference.share = row->share - base->share;
    return difference;
}

static bool is_measured(const ResultRow *row) {
    return !isnan(row->rate.mean);
}

static Difference predicted(const ResultRow *row, const ResultRow *base) {
    const ResultRow *rows[] = {row, base};
    double rates[2], ratios[2];
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const ResultPrediction *prediction = &rows[i]->predicted;
        if (!is_measured(rows[i]) && !prediction->reliable) {
            return difference_none("a row has neither trials nor a reliable prediction");
        }
        rates[i] = is_measured(rows[i]) ? rows[i]->rate.mean : prediction->rate;
        ratios[i] = is_measured(rows[i]) ? rows[i]->ratio.mean : prediction->ratio;
    }
    Difference difference = difference_none("a row is only predicted");
    difference.basis = BASIS_PREDICTED;
    difference.rate.mean = rates[0] - rates[1];
    difference.ratio.mean = ratios[0] - ratios[1];
    return difference;
}

/* How far an interval reaches beyond what no number of trials would remove from it. */
static Margin sampling_margin(Interval interval, Bracket limit) {
    return (Margin){fmax(limit.lower - interval.low, 0), fmax(interval.high - limit.upper, 0)};
}

/* Only errors of sampling can be independent: the limits are always taken at their worst. */
static Interval combine(Interval row, Bracket row_limit, Interval base, Bracket base_limit,
                        bool independent) {
    Interval difference = {row.mean - base.mean, NAN, NAN};
    if (isnan(row.low + row.high + base.low + base.high + row_limit.upper + base_limit.upper)) {
        return difference;
    }
    difference.low = row.low - base.high;
    difference.high = row.high - base.low;
    if (independent) {
        Margin a = sampling_margin(row, row_limit), b = sampling_margin(base, base_limit);
        difference.low += a.below + b.above - sqrt(a.below * a.below + b.above * b.above);
        difference.high -= a.above + b.below - sqrt(a.above * a.above + b.below * b.below);
    }
    difference.low = fmin(difference.low, difference.mean);
    difference.high = fmax(difference.high, difference.mean);
    return difference;
}

static Bracket rate_limit(const ResultRow *row) {
    return (Bracket){row->rate.mean, row->rate.mean};
}

/* The first release has no `ratio_limit`, and its intervals are Student's alone. */
static bool has_plain_interval(const ResultRow *row) {
    return !isnan(row->rate.low) && isnan(row->ratio_limit.lower);
}

static Difference combined(const ResultRow *row, const ResultRow *base, bool independent) {
    Difference difference = difference_none("");
    difference.basis = independent ? BASIS_INDEPENDENT : BASIS_ADDED;
    difference.rate =
        combine(row->rate, rate_limit(row), base->rate, rate_limit(base), independent);
    difference.ratio =
        combine(row->ratio, row->ratio_limit, base->ratio, base->ratio_limit, independent);
    if (has_plain_interval(row) || has_plain_interval(base)) {
        difference.rate.low = difference.rate.high = NAN;
        difference.ratio.low = difference.ratio.high = NAN;
        difference.why = "a row is from a release whose intervals do not allow for rare alphabets; "
                         "run it again";
    } else if (isnan(difference.rate.low)) {
        difference.why = "a row has too few trials for an interval of its own";
    }
    return difference;
}

/* What `count` trials of a row may have missed, as the analysis of a run finds it. Results keep
 * each trial's length, but only the means of the rest, so the tallies are made up from those. The
 * dictionary's size, whose spread says whether it may end beyond a power of two, varies in
 * proportion to the length, and by a count's deviation besides. */
static Status reestimate(Estimate *estimate, Evidence evidence, const ResultRow *row,
                         double information) {
    Tally *tallies = array_zeroed(evidence.count, sizeof *tallies);
    double *informations = array_zeroed(evidence.count, sizeof *informations);
    Status status = STATUS_NO_MEMORY;
    if (tallies != NULL && informations != NULL) {
        for (size_t i = 0; i < evidence.count; i++) {
            uint64_t bits = row->bits.data[i];
            uint64_t flags = min_u64((uint64_t)row->parts[PART_FLAGS], bits);
            double entries = row->dictionary * (double)bits / row->rate.mean;
            entries += (i % 2 == 0 ? 1 : -1) * sqrt(entries);
            tallies[i] = (Tally){.flags = flags,
                                 .new_chunks = bits - flags,
                                 .restored = (uint64_t)ceil(row->restored),
                                 .chunks = (uint64_t)ceil(row->chunks),
                                 .dictionary = (uint64_t)fmax(round(entries), 1)};
            informations[i] = information;
        }
        evidence.tallies[0] = tallies;
        evidence.information[0] = informations;
        status = estimate_make(estimate, &evidence);
    }
    free(tallies);
    free(informations);
    return status;
}

/* A file that was damaged or edited may lack what tallies are made up from. The information is as
 * drawn, since it can be negative once the surplus is subtracted. */
static bool has_means(const ResultRow *row, double information) {
    const double means[] = {row->parts[PART_FLAGS], row->restored,      row->chunks,
                            row->dictionary,        row->rate.mean - 1, information};
    bool sound = true;
    for (size_t i = 0; i < COUNT_OF(means); i++) {
        sound = sound && means[i] >= 0 && means[i] < 0x1p62;
    }
    return sound && row->dictionary <= row->rate.mean;
}

/* Leaves `unseen->count` at 0 unless the row's first `count` trials support an interval. Those of a
 * row that needs strata do not. */
static Status find_unseen(Sample *unseen, const ResultRow *row, size_t count,
                          const Common *common) {
    const Subject *subject = common->subject;
    double drawn = common->information + subject->optimum.surplus;
    *unseen = (Sample){0};
    if (row->strata.list.count > 0 || !has_means(row, drawn)) {
        return STATUS_OK;
    }
    Evidence evidence = {.subject = subject,
                         .setting = row->setting,
                         .design = design_make(subject->source, &subject->facts, &row->setting),
                         .count = count};
    if (!design_is_stratified(&evidence.design)) {
        Estimate estimate;
        TRY(reestimate(&estimate, evidence, row, drawn));
        /* Where repeats are few, one more, which only one row may find, is an accident too. */
        if (subject->facts.B - subject->counts.distinct < SIGHTINGS) {
            estimate.excess.reach = estimate.rate.reach;
        }
        *unseen = estimate.trials_needed == 0 ? estimate.excess : *unseen;
    }
    return STATUS_OK;
}

static double clamped(double value, Bracket bracket) {
    return fmin(fmax(value, bracket.lower), bracket.upper);
}

/* Both rows have the same R*, so the interval holds for every value that its bracket allows. */
static Interval over_optimum(Interval bits, const Common *common) {
    const Optimum *optimum = &common->subject->optimum;
    Bracket rate = optimum->rate;
    double mean = bits.mean / clamped(clamped(common->information, optimum->blocks), rate);
    if (!(rate.lower > 0)) {
        return (Interval){isfinite(mean) ? mean : NAN, NAN, NAN};
    }
    return (Interval){mean, bits.low / (bits.low < 0 ? rate.lower : rate.upper),
                      bits.high / (bits.high < 0 ? rate.upper : rate.lower)};
}

/* The information of a trial cancels in a pair, so what the pairs may have missed is what the two
 * excesses may have. Leaves the difference alone if the rows cannot be paired. */
static Status pair(Difference *difference, const ResultRow *row, const ResultRow *base,
                   size_t count, const Common *common) {
    Sample a, b;
    TRY(find_unseen(&a, row, count, common));
    TRY(find_unseen(&b, base, count, common));
    if (a.count == 0 || b.count == 0) {
        return STATUS_OK;
    }
    double *values = array_zeroed(count, sizeof *values);
    if (values == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        values[i] = (double)row->bits.data[i] - (double)base->bits.data[i];
    }
    Sample sample = sample_make(values, count, 0);
    sample_allow_for_skew(&sample, values);
    free(values);
    sample.reach = (Margin){fmax(a.reach.below, b.reach.above), fmax(a.reach.above, b.reach.below)};
    sample.allowance =
        (Margin){a.allowance.below + b.allowance.above, a.allowance.above + b.allowance.below};
    *difference = difference_none("");
    difference->basis = BASIS_PAIRED;
    difference->pairs = count;
    difference->rate = sample_interval(&sample, INTERVAL_MISS);
    difference->ratio = over_optimum(difference->rate, common);
    return STATUS_OK;
}

Status difference_of_sources(Difference *difference, const ResultRow *row, const ResultRow *base,
                             const Common *common) {
    if (!is_measured(row) || !is_measured(base)) {
        *difference = predicted(row, base);
        return STATUS_OK;
    }
    size_t count = common->same_trials ? min_u64(row->bits.count, base->bits.count) : 0;
    *difference = combined(row, base, !common->same_trials);
    if (count > 0 && setting_equals(&row->setting, &base->setting) &&
        memcmp(row->bits.data, base->bits.data, count * sizeof *row->bits.data) == 0) {
        *difference = (Difference){BASIS_EXACT, exactly(0), exactly(0), .share = NAN, .why = ""};
    } else if (count > 1 && common->subject != NULL) {
        TRY(pair(difference, row, base, count, common));
    }
    if (isnan(difference->ratio.low) && difference->why[0] == '\0') {
        difference->why = "R* may be 0, so the ratios have no upper limit";
    }
    return STATUS_OK;
}
