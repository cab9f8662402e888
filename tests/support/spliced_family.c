#include "tests/support/spliced_family.h"

#include "bounds/optimum.h"
#include "model/laws/family.h"
#include "tests/support/family.h"
#include "tests/support/source_text.h"

#include <inttypes.h>

enum { SEED = 60170116, SHORTEST = 100000, MOST_SPLICES = 10 };

static bool one_in(Random *random, uint64_t n) {
    return between(random, 1, n) == 1;
}

static Law family_law(const LawFamily *family, const uint64_t *values, uint32_t align) {
    Law law;
    assert_ok(law_init_family(&law, family, values, align, &(Error){""}));
    return law;
}

static Law two_values(Random *random, uint32_t shorter, uint32_t longer) {
    double odds = log_uniform(random, 1e-3, 10);
    Law law;
    assert_ok(law_init_table(&law, (LawEntry[]){{shorter, 1}, {longer, odds}}, 2));
    return law;
}

static Law uniform_law(uint32_t shortest, uint32_t longest, uint32_t align) {
    Law law = law_uniform(shortest, longest);
    require(law_align(&law, align, &(uint32_t){0}));
    return law;
}

static Law draw_lengths(Random *random, uint32_t align) {
    uint32_t wanted = one_in(random, 3) ? log_between(random, SHORTEST, 1e6) : SHORTEST;
    uint32_t least = (wanted + align - 1) / align * align;
    uint32_t more = least + align * log_between(random, 1, 3.0 * least / align);
    uint64_t tail = 20 * (uint64_t)more;
    switch (between(random, 0, 7)) {
    case 0:
        return two_values(random, least, more);
    case 1:
        return family_law(&law_family_geometric, (uint64_t[]){least, tail, more}, align);
    case 2:
        return family_law(&law_family_lognormal, (uint64_t[]){least, tail, more, more + more / 5},
                          align);
    case 3:
    case 4:
        return uniform_law(least, more, align);
    default:
        return uniform_law(least, least, align);
    }
}

static Law draw_size(Random *random, double most, uint32_t align) {
    uint32_t size = align * log_between(random, 1, fmax(most / align, 1));
    uint32_t less = align * (uint32_t)between(random, 0, size / align - 1);
    switch (between(random, 0, 7)) {
    case 0:
        return two_values(random, one_in(random, 2) ? 0 : less, size);
    case 1:
        return family_law(&law_family_geometric, (uint64_t[]){align, 10 * (uint64_t)size, size + 1},
                          align);
    case 2:
        return uniform_law(less, size, align);
    case 3:
    case 4:
        return uniform_law(0, size, align);
    default:
        return uniform_law(size, size, align);
    }
}

static Edits *draw_edits(Random *random, const Law *lengths, uint32_t align) {
    Edits *edits = malloc(sizeof *edits);
    require(edits != NULL);
    double block = lengths->mean, longest = 3 * block;
    double splices = one_in(random, 2) ? MOST_SPLICES : log_uniform(random, 0.01, MOST_SPLICES);
    *edits = (Edits){.align = align,
                     .splice = fmin(splices / block, 1.0 / align),
                     .insert = law_uniform(0, 0),
                     .cut = law_uniform(0, 0)};
    edits->flip = one_in(random, 3) ? log_uniform(random, 1e-7, 0.1) : 0;
    uint64_t kind = between(random, 0, 7);
    if (kind > 1) {
        edits->insert = draw_size(random, one_in(random, 2) ? 30 : longest, align);
    }
    if (kind < 7) {
        edits->cut = draw_size(random, one_in(random, 4) ? 30 : longest, align);
    }
    edits_prepare(edits);
    return edits;
}

void spliced_family_draw(uint64_t number, Source *source) {
    const uint32_t aligns[] = {1, 1, 1, 1, 1, 2, 8, 8, 8, 32, 64, 512, 4096, 32768};
    Random random;
    seed_random(&random, SEED + number);
    uint32_t align = aligns[between(&random, 0, COUNT_OF(aligns) - 1)];
    uint64_t A = log_between(&random, 1, one_in(&random, 2) ? 30 : 1e6);
    double copies = log_uniform(&random, 0.1, one_in(&random, 2) ? 1e3 : 1e9);
    *source = (Source){.A = A,
                       .B = (uint64_t)fmin(ceil(copies * (double)A), 4e9),
                       .law = draw_lengths(&random, align),
                       .align = align > 1 ? align : 0};
    if (A > 1 && one_in(&random, 3)) {
        source->popularity = A <= 1000 ? family_draw_popularity(&random, A)
                                       : popularity_zipf(A, log_uniform(&random, 0.3, 4));
    }
    source->edits = draw_edits(&random, &source->law, align);
}

static double bracket_width(uint64_t number) {
    Source source;
    Optimum optimum;
    spliced_family_draw(number, &source);
    Facts facts = facts_of_source(&source);
    Status status = optimum_init(&optimum, &source, &facts);
    source_free(&source);
    if (status != STATUS_OK) {
        return NAN;
    }
    Bracket entropy = optimum.entropy;
    return entropy.upper == entropy.lower ? 0 : entropy.upper / entropy.lower - 1;
}

double assert_spliced_family_is_narrow(uint64_t first, size_t count) {
    double *widths = calloc(count, sizeof *widths), widest = 0;
    size_t failures = 0;
    require(widths != NULL);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < count; i++) {
        widths[i] = bracket_width(first + i);
    }
    for (size_t i = 0; i < count; i++) {
        widest = fmax(widest, widths[i]);
        if (!(widths[i] >= 0 && widths[i] <= 0.01)) {
            Source source;
            spliced_family_draw(first + i, &source);
            print_message("%" PRIu64 ": %s: %.3g%%\n", first + i, source_describe(&source).text,
                          100 * widths[i]);
            source_free(&source);
            failures++;
        }
    }
    free(widths);
    assert_int_equal(failures, 0);
    return widest;
}
