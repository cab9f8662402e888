#include "sim/analysis/predicted.h"

#include "schemes/engines/forecast.h"

#include <math.h>

/* With an M this far above the logarithm of a length, few strings that long have an anchor. */
enum { ANCHORLESS_MARGIN = 4 };

bool predicted_for(const Subject *subject, const Setting *setting, Prediction *prediction) {
    if (setting->scheme == NULL || !prediction_exists(subject->source)) {
        return false;
    }
    *prediction = prediction_make(subject->source, &subject->facts, setting_cut_rule(setting),
                                  setting->coder->joins);
    prediction_compare(prediction, subject->source, &subject->facts, &subject->optimum);
    return true;
}

/* Once symbols have no anchor, the rate only creeps towards that of one chunk for the whole
 * sequence. So of the M beyond that, just one that gives such a chunk is tried. */
uint64_t predicted_best_anchor(const Source *source, const Facts *facts, const Scheme *scheme) {
    uint64_t last = bits_needed(source->law.longest) + ANCHORLESS_MARGIN, best = 1;
    uint64_t whole =
        min_u64(bits_needed(source->B * source->law.longest) + ANCHORLESS_MARGIN, SCHEME_MAX_M);
    double lowest = INFINITY;
    for (uint64_t M = 1; M <= whole; M = M == last ? max_u64(whole, M + 1) : M + 1) {
        Setting setting = setting_make(scheme->id, M);
        double rate =
            prediction_make(source, facts, setting_cut_rule(&setting), setting.coder->joins).rate;
        if (rate < lowest) {
            lowest = rate;
            best = M;
        }
    }
    return best;
}
