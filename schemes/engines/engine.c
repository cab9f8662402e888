#include "schemes/engines/engine.h"

#include <math.h>

/* Estimates of memory can be this many times too low. */
#define MEMORY_MARGIN 1.5

/* A slower plan is not worth it unless this one needs so many times its memory. */
#define WORTH_SAVING 1.1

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
    };
    return plan_set_thrift(plan, 0);
}

Status plan_set_thrift(Plan *plan, unsigned thrift) {
    const Source *source = plan->source;
    free(plan->details);
    plan->details = NULL;
    plan->thrift = thrift;
    plan->memory = source_trial_memory(source);
    plan->seconds = 1e-6 + 1e-8 * (double)source->B + 4e-8 * (double)min_u64(source->A, source->B);
    plan->seconds += source->popularity != NULL ? 1.5e-7 * (double)source->B : 0;
    return plan->engine->prepare(plan);
}

Status plan_fit(Plan *plan, double bytes) {
    if (plan->memory <= bytes / MEMORY_MARGIN) {
        return STATUS_OK;
    }
    double memory[PLAN_MOST_THRIFT + 1], least = INFINITY;
    for (unsigned thrift = 0; thrift <= PLAN_MOST_THRIFT; thrift++) {
        TRY(plan_set_thrift(plan, thrift));
        memory[thrift] = plan->memory;
        least = fmin(least, plan->memory);
    }
    double enough = fmax(fmax(bytes / MEMORY_MARGIN, least), fmin(bytes, WORTH_SAVING * least));
    unsigned thrift = 0;
    while (memory[thrift] > enough) {
        thrift++;
    }
    return plan_set_thrift(plan, thrift);
}

void plan_free(Plan *plan) {
    free(plan->details);
    *plan = (Plan){0};
}
