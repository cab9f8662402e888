/* What results hold of the prediction (docs/prediction.md). */
#include "sim/analysis/predicted.h"
#include "sim/pipeline/conclude.h"

#include <math.h>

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

Status results_add_predictions(Results *results, const Campaign *campaign) {
#pragma omp parallel for schedule(dynamic) num_threads(campaign->threads)
    for (size_t p = 0; p < results->points.count; p++) {
        ResultPoint *point = &results->points.data[p];
        for (ResultRow *row = point->rows.data; row < point->rows.data + point->rows.count; row++) {
            row->predicted = predict(&campaign->points.data[p].subject, &row->setting);
        }
    }
    return STATUS_OK;
}
