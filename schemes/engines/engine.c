#include "schemes/engines/engine.h"

const Engine *const engine_choices[3] = {NULL, &engine_blocks, &engine_stream};

const Engine *engine_choose(const Engine *wanted, const Source *source, const Setting *setting) {
    if (wanted != NULL && wanted->supports(source, setting)) {
        return wanted;
    }
    return engine_blocks.supports(source, setting) ? &engine_blocks : &engine_stream;
}

Status plan_init(Plan *plan, const Engine *engine, const Source *source, const Setting *settings,
                 size_t setting_count, unsigned threads) {
    engine = setting_count > 0 ? engine_choose(engine, source, settings) : &engine_stream;
    for (size_t i = 1; i < setting_count; i++) {
        engine = engine->supports(source, &settings[i]) ? engine : &engine_stream;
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
    plan->seconds += source->popularity != NULL ? 1.5e-7 * (double)source->B : 0;
    return engine->prepare(plan);
}

void plan_free(Plan *plan) {
    free(plan->details);
    *plan = (Plan){0};
}
