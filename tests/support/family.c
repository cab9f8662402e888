#include "tests/support/family.h"

#include "sim/config/sources.h"

/* Of one trial, by estimate. A slower pair is drawn again, with the same A. */
#define MOST_SECONDS 2.5e-4

enum { FAMILY_SEED = 20170116 };

static double log_uniform(Random *random, double low, double high) {
    return low * pow(high / low, gsl_rng_uniform(&random->gsl));
}

static uint32_t log_between(Random *random, double low, double high) {
    return (uint32_t)log_uniform(random, low, high + 1);
}

/* Tables have near or far lengths, in step or not, with even or very uneven weights. */
static Law draw_table(Random *random, uint32_t L) {
    LawEntry entries[5];
    size_t count = between(random, 2, COUNT_OF(entries));
    uint32_t gap =
        between(random, 0, 1) ? L / (uint32_t)between(random, 1, 4) : log_between(random, 1, L);
    double rarest = between(random, 0, 1) ? 0.3 : 1e-4;
    for (size_t i = 0; i < count; i++) {
        uint32_t stray =
            i + 1 == count && between(random, 0, 2) == 0 ? log_between(random, 1, 8 * L) : 0;
        entries[i] = (LawEntry){L + (uint32_t)i * gap + stray, log_uniform(random, rarest, 1)};
    }
    Law law;
    assert_ok(law_init_table(&law, entries, count));
    return law;
}

static Law draw_law(Random *random) {
    uint32_t L = between(random, 0, 7) == 0 ? log_between(random, 12, 256)
                                            : 8 * log_between(random, 32, 2000);
    switch (between(random, 0, 3)) {
    case 0:
        return law_uniform(L, L);
    case 1:
        return law_uniform(L, L + log_between(random, 1, 30));
    case 2:
        return law_uniform(L, (uint32_t)between(random, 2, 3) * L);
    default:
        return draw_table(random, L);
    }
}

static Setting draw_setting(Random *random, const Law *law) {
    SchemeId scheme = (SchemeId)between(random, 0, SCHEME_COUNT - 1);
    uint64_t log_length = bits_needed((uint64_t)law->mean);
    if (scheme != SCHEME_FIXED) {
        bool near_the_wall = between(random, 0, 1);
        return setting_make(scheme, near_the_wall ? max_u64(log_length, 7) - between(random, 2, 6)
                                                  : between(random, 1, log_length + 4));
    }
    const uint64_t lengths[] = {law->shortest, law->shortest / 2, (uint64_t)law->mean,
                                log_between(random, law->mean / 8, 2 * law->mean)};
    return setting_make(scheme, lengths[between(random, 0, COUNT_OF(lengths) - 1)]);
}

static double trial_seconds(const Source *source, const Setting *setting) {
    Plan plan;
    assert_ok(plan_init(&plan, NULL, source, setting, 1, 1));
    double seconds = plan.seconds;
    plan_free(&plan);
    return seconds;
}

void family_draw(uint64_t number, Source *source, Setting *setting) {
    Random random;
    seed_random(&random, FAMILY_SEED + number);
    source->A = log_between(&random, 2, between(&random, 0, 1) ? 40 : 1000);
    for (;;) {
        source->B = log_between(&random, between(&random, 0, 3) == 0 ? 5 : 100, 5000);
        source->law = draw_law(&random);
        *setting = draw_setting(&random, &source->law);
        if (trial_seconds(source, setting) <= MOST_SECONDS) {
            return;
        }
        law_free(&source->law);
    }
}

Text pair_describe(const Source *source, const Setting *setting) {
    return text_format("%s, %s %llu", source_describe(source).text, setting->scheme->name,
                       (unsigned long long)setting_main(setting));
}
