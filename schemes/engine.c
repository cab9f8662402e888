#include "schemes/engine.h"

const Engine *const engine_choices[3] = {NULL, &engine_blocks, &engine_stream};

Status plan_init(Plan *plan, const Engine *engine, const Source *source, const Setting *settings,
                 size_t setting_count, unsigned threads) {
    if (engine == NULL || !engine->supports(source)) {
        engine = engine_blocks.supports(source) ? &engine_blocks : &engine_stream;
    }
    *plan = (Plan){
        .engine = engine,
        .source = source,
        .settings = settings,
        .setting_count = setting_count,
        .threads = threads,
        .memory = source_trial_memory(source),
        .seconds = 1e-6 + 1e-8 * (double)source->B + 4e-8 * (double)min_u64(source->A, source->B),
    };
    return engine->prepare(plan);
}

void plan_free(Plan *plan) {
    free(plan->details);
    *plan = (Plan){0};
}
