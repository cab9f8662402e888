#include "tests/support/family.h"

#include "schemes/setting_text.h"
#include "sim/analysis/evidence.h"
#include "sim/config/sources.h"

/* Of one sequence that the engine `stream` must go through. */
#define MOST_STREAM_BITS 6e5

/* Of one trial, by estimate. A slower pair is drawn again, with the same A. */
#define MOST_SECONDS 2.5e-4

enum {
    FAMILY_SEED = 20170116,
    VARIED_FAMILY_SEED = 30170116,
    OTHER_FAMILY_SEED = 40170116,
    DELETED_FAMILY_SEED = 50170116
};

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
    *source = (Source){.A = log_between(&random, 2, between(&random, 0, 1) ? 40 : 1000)};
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

Popularity *family_draw_popularity(Random *random, uint64_t A) {
    double rarest = between(random, 0, 1) ? 0.03 : 1e-6;
    if (between(random, 0, 2) > 0) {
        return popularity_zipf(A, log_uniform(random, 0.3, 4));
    }
    double *weights = calloc(A, sizeof *weights);
    require(weights != NULL);
    for (size_t i = 0; i < A; i++) {
        weights[i] = log_uniform(random, rarest, 1);
    }
    Popularity *popularity = popularity_table(A, weights);
    free(weights);
    return popularity;
}

static Law draw_size(Random *random, const Source *source, uint32_t align) {
    uint32_t size = align * log_between(random, 1, source->law.mean / align), stray = 0;
    uint64_t kind = between(random, 0, 3);
    Law law = law_uniform(kind == 0 ? size : 0, kind == 1 ? 0 : size);
    if (kind == 3) {
        const LawEntry entries[] = {{align, 1}, {align + size, log_uniform(random, 1e-4, 1)}};
        assert_ok(law_init_table(&law, entries, COUNT_OF(entries)));
    }
    require(law_align(&law, align, &stray));
    return law;
}

/* From one edit in a hundred trials to ten in a block. */
static double draw_edit_rate(Random *random, const Source *source, uint32_t align) {
    return fmin(log_uniform(random, 0.01 / (double)source->B, 10) / source->law.mean, 0.25 / align);
}

static Edits *draw_edits(Random *random, const Source *source, bool flips, bool splices) {
    Edits *edits = malloc(sizeof *edits);
    require(edits != NULL);
    *edits = (Edits){.align = source->align != 0 ? source->align : 1,
                     .insert = law_uniform(0, 0),
                     .cut = law_uniform(0, 0)};
    edits->flip = flips ? draw_edit_rate(random, source, 1) : 0;
    while (splices && edits->insert.longest + edits->cut.longest == 0) {
        edits->splice = draw_edit_rate(random, source, edits->align);
        edits->insert = draw_size(random, source, edits->align);
        edits->cut = draw_size(random, source, edits->align);
    }
    edits_prepare(edits);
    return edits;
}

void family_draw_varied(uint64_t number, Source *source, Setting *setting) {
    enum { POPULARITY = 1, FLIPS = 2, SPLICES = 4 };
    const unsigned mixes[] = {POPULARITY,
                              FLIPS,
                              SPLICES,
                              POPULARITY,
                              POPULARITY | FLIPS,
                              POPULARITY | SPLICES,
                              POPULARITY,
                              POPULARITY | FLIPS | SPLICES};
    unsigned mix = mixes[number % COUNT_OF(mixes)];
    Random random;
    seed_random(&random, VARIED_FAMILY_SEED + number);
    uint64_t A = log_between(&random, 2, between(&random, 0, 1) ? 40 : 1000);
    for (;;) {
        uint32_t stray = 0;
        *source = (Source){.A = A,
                           .B = log_between(&random, between(&random, 0, 3) == 0 ? 5 : 100, 5000)};
        source->law = draw_law(&random);
        source->align = between(&random, 0, 3) == 0 && law_align(&source->law, 8, &stray) ? 8 : 0;
        source->popularity = mix & POPULARITY ? family_draw_popularity(&random, A) : NULL;
        source->edits =
            mix != POPULARITY ? draw_edits(&random, source, mix & FLIPS, mix & SPLICES) : NULL;
        *setting = draw_setting(&random, &source->law);
        if (trial_seconds(source, setting) <= MOST_SECONDS) {
            return;
        }
        source_free(source);
    }
}

void family_draw_mostly_deleted(uint64_t number, Source *source, Setting *setting) {
    Random random;
    seed_random(&random, DELETED_FAMILY_SEED + number);
    for (;;) {
        Subject subject;
        *source = (Source){.A = log_between(&random, 1, 40),
                           .B = log_between(&random, 10, 300),
                           .law = draw_law(&random)};
        Edits *edits = draw_edits(&random, source, false, false);
        edits->splice = fmin(log_uniform(&random, 3, 100) / source->law.mean, 0.25);
        edits->insert = law_uniform(0, (uint32_t)between(&random, 0, 1) * 8);
        edits->cut =
            law_uniform(0, log_between(&random, source->law.mean / 8, 8 * source->law.mean));
        edits_prepare(edits);
        source->edits = edits;
        *setting = draw_setting(&random, &source->law);
        if (trial_seconds(source, setting) <= MOST_SECONDS) {
            assert_ok(subject_init(&subject, source));
            const Optimum *optimum = &subject.optimum;
            if (optimum->surplus > optimum->entropy.upper / 2 &&
                optimum->entropy.lower > optimum->entropy.upper / 2) {
                return;
            }
        }
        source_free(source);
    }
}

/* False if that chunker has no such length, or the pair is one that has strata. */
static bool draw_other_setting(Random *random, const Law *law, Setting *setting) {
    size_t chunker_count = 0, coder_count = 0;
    while (chunkers[chunker_count] != NULL) {
        chunker_count++;
    }
    while (coders[coder_count] != NULL) {
        coder_count++;
    }
    const Chunker *chunker = chunkers[between(random, 0, chunker_count - 1)];
    uint64_t length = 8 * (uint64_t)log_between(random, law->mean / 256, law->mean / 6);
    length = between(random, 0, 1) ? UINT64_C(1) << bits_needed(length / 2) : length;
    *setting = setting_start(chunker, coders[between(random, 0, coder_count - 1)]);
    setting->values[0] = chunker_main_for_length(chunker, length);
    return setting_complete(setting, &(Error){""}) == STATUS_OK && setting->anchor == 0 &&
           setting->period == 0;
}

void family_draw_other_chunkers(uint64_t number, Source *source, Setting *setting) {
    Random random;
    seed_random(&random, OTHER_FAMILY_SEED + number);
    uint64_t A = log_between(&random, 2, between(&random, 0, 1) ? 6 : 60);
    for (;;) {
        uint32_t stray = 0;
        *source = (Source){.A = A, .B = log_between(&random, 10, 600), .law = draw_law(&random)};
        source->align = between(&random, 0, 5) > 0 && law_align(&source->law, 8, &stray) ? 8 : 0;
        if (source->law.mean >= 512 && (double)source->B * source->law.mean <= MOST_STREAM_BITS &&
            draw_other_setting(&random, &source->law, setting)) {
            return;
        }
        law_free(&source->law);
    }
}

Text pair_describe(const Source *source, const Setting *setting) {
    return text_format("%s, %s", source_describe(source).text, setting_to_text(setting).text);
}
