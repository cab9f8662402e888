#include "tests/support/wide_family.h"

/* These keep a trial to some hundredths of a second. */
#define MOST_BLOCKS 2e5
#define MOST_ALPHABET_BITS 2e8
#define MOST_CHUNKS 1e6

enum { WIDE_FAMILY_SEED = 1701044510, POPULAR_FAMILY_SEED = 1801044510 };

/* Fixed-length cuts are in step with all but a few symbols, which move them by a bit or by a simple
 * part of a chunk. */
static void draw_strays(Random *random, Source *source, Setting *setting) {
    uint32_t D = 12 * (uint32_t)log_uniform(random, 4, 100);
    uint32_t L = D * (uint32_t)between(random, 1, 3), part = (uint32_t)between(random, 1, 4);
    uint32_t gap = part == 1 ? 1 : D / part;
    double weight = log_uniform(random, 0.1 / (double)source->A, 0.5);
    const LawEntry entries[] = {{L, 1}, {L + gap, weight}, {L - gap, weight}};
    assert_ok(law_init_table(&source->law, entries, between(random, 2, 3)));
    *setting = setting_make(SCHEME_FIXED, D);
}

static Law draw_law(Random *random) {
    uint32_t L = 8 * (uint32_t)log_uniform(random, 4, 6000);
    uint32_t gap = between(random, 0, 1) ? L / 2 : (uint32_t)log_uniform(random, 1, L);
    LawEntry entries[3];
    Law law;
    switch (between(random, 0, 4)) {
    case 0:
        return law_uniform(L, L);
    case 1:
        return law_uniform(L, L + (uint32_t)log_uniform(random, 1, 30));
    case 2:
        for (uint32_t i = 0; i < COUNT_OF(entries); i++) {
            entries[i] = (LawEntry){L + i * i * gap, log_uniform(random, 1e-3, 1)};
        }
        assert_ok(law_init_table(&law, entries, COUNT_OF(entries)));
        return law;
    default:
        return law_uniform(L, 3 * L);
    }
}

static Setting draw_setting(Random *random, const Law *law) {
    uint64_t kind = between(random, 0, 4);
    if (kind > 0) {
        uint64_t M = between(random, 1, bits_needed((uint64_t)law->mean) + 1);
        return setting_make(kind < 3 ? SCHEME_VARIABLE : SCHEME_MULTI, M);
    }
    const uint64_t lengths[] = {law->shortest, law->shortest / 4, (uint64_t)law->mean,
                                (uint64_t)log_uniform(random, 4, 2 * law->mean)};
    return setting_make(SCHEME_FIXED, lengths[between(random, 0, COUNT_OF(lengths) - 1)]);
}

void wide_family_draw(uint64_t number, Source *source, Setting *setting) {
    Random random;
    seed_random(&random, WIDE_FAMILY_SEED + number);
    for (;;) {
        double A = floor(between(&random, 0, 1) ? log_uniform(&random, 10, 1e3)
                                                : log_uniform(&random, 1e3, 1e5));
        double B = ceil(log_uniform(&random, A / 30, 30 * A * A));
        *source = (Source){.A = (uint64_t)A, .B = (uint64_t)B};
        if (number % 8 == 7) {
            draw_strays(&random, source, setting);
        } else {
            source->law = draw_law(&random);
            *setting = draw_setting(&random, &source->law);
        }
        double L = source->law.mean, bits = fmin(A, B) * L;
        bool every_chunk = setting->anchor < 3 || L < 512;
        double chunks = (every_chunk ? B * L : bits) / setting->mean_length;
        if (B >= 10 && B <= MOST_BLOCKS && bits <= MOST_ALPHABET_BITS && chunks <= MOST_CHUNKS) {
            return;
        }
        law_free(&source->law);
    }
}

void wide_family_draw_popular(uint64_t number, Source *source, Setting *setting) {
    Random random;
    uint32_t stray = 0;
    wide_family_draw(number, source, setting);
    seed_random(&random, POPULAR_FAMILY_SEED + number);
    source->align = between(&random, 0, 3) == 0 && law_align(&source->law, 8, &stray) ? 8 : 0;
    if (source->align == 0 || between(&random, 0, 1)) {
        source->popularity = family_draw_popularity(&random, source->A);
    }
}
