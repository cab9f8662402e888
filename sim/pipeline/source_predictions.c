/* What results hold of the prediction (docs/prediction.md). */
#include "sim/analysis/predicted.h"
#include "sim/pipeline/conclude.h"
#include "sim/plot/kinds.h"
#include "sim/results/curve.h"

#include <math.h>

/* A sweep's line goes from M = 1 to this at least. */
enum { LINE_LAST_M = 20 };

/* The map has every power of 4 in these ranges of E(L) and B/A, as plots/map.gp expects. */
enum { MAP_SHORTEST = 1 << 8, MAP_LONGEST = 1 << 24, MAP_FEWEST = 4, MAP_MOST = 1 << 10 };

static ResultPrediction predict(const Subject *subject, const Setting *setting) {
    Prediction p;
    if (!predicted_for(subject, setting, &p)) {
        return NO_PREDICTION;
    }
    return (ResultPrediction){
        .rate = p.rate,
        .ratio = p.ratio,
        .parts = {[PART_HEADER] = p.header,
                  [PART_FLAGS] = p.flags,
                  [PART_NEW_CHUNKS] = p.new_chunks,
                  [PART_POINTERS] = p.pointers,
                  [PART_RUN_LENGTHS] = p.run_lengths},
        .reliable = p.reliable,
    };
}

static double reliable_ratio(const Subject *subject, const Scheme *scheme, uint64_t M) {
    Setting setting = setting_make(scheme->id, M);
    ResultPrediction predicted = predict(subject, &setting);
    return predicted.reliable ? predicted.ratio : NAN;
}

static Status add_lines(ResultPoint *point, const Subject *subject) {
    bool in_sweep = false;
    ARRAY_FOR_EACH(row, &point->rows) {
        in_sweep = row_starts_curve(row, point) ? row_starts_sweep(row, point) : in_sweep;
        if (in_sweep && row->setting.anchor != 0 && !isnan(row->predicted.rate)) {
            const Scheme *scheme = row->setting.scheme;
            Ratios *line = &point->predicted_by_M[scheme->id];
            for (uint64_t M = line->count + 1; M <= max_u64(row->setting.anchor, LINE_LAST_M);
                 M++) {
                TRY(ARRAY_PUSH(line, reliable_ratio(subject, scheme, M)));
            }
        }
    }
    return STATUS_OK;
}

static Status add_map_cells(Results *results, const Source *source) {
    Subject subject;
    TRY(subject_init(&subject, source));
    for (const Scheme *scheme = &schemes[SCHEME_VARIABLE]; scheme <= &schemes[SCHEME_MULTI];
         scheme++) {
        uint64_t M = predicted_best_anchor(source, &subject.facts, scheme);
        TRY(ARRAY_PUSH(&results->map,
                       (MapCell){scheme, subject.facts.A, subject.facts.B, subject.facts.L,
                                 (double)M, reliable_ratio(&subject, scheme, M)}));
    }
    return STATUS_OK;
}

/* Leaves out the sources that are beyond the limits. */
static Status add_map(Results *results, uint64_t A) {
    for (uint32_t L = MAP_SHORTEST; L <= MAP_LONGEST; L *= 4) {
        for (uint64_t B = MAP_FEWEST * A; B <= MAP_MOST * A; B *= 4) {
            Source source = {.A = A, .B = B, .law = law_uniform(L / 2, L / 2 * 3)};
            if (B <= SOURCE_MAX_B && B <= SOURCE_MAX_BITS / source.law.longest) {
                TRY(add_map_cells(results, &source));
            }
        }
    }
    return STATUS_OK;
}

Status results_add_predictions(Results *results, const Campaign *campaign) {
#pragma omp parallel for schedule(dynamic) num_threads(campaign->threads)
    for (size_t p = 0; p < results->points.count; p++) {
        ResultPoint *point = &results->points.data[p];
        for (ResultRow *row = point->rows.data; row < point->rows.data + point->rows.count; row++) {
            row->predicted = predict(&campaign->points.data[p].subject, &row->setting);
        }
    }
    for (size_t p = 0; p < min_u64(results->points.count, KIND_MOST_FIGURES); p++) {
        TRY(add_lines(&results->points.data[p], &campaign->points.data[p].subject));
    }
    return results->plot == PLOT_MAP ? add_map(results, campaign->points.data->subject.source->A)
                                     : STATUS_OK;
}
