/* The bounds on what a block shows of its splices, against the forward algorithm, which follows the
 * definition in docs/source.md. */
#include "bounds/splice_information.h"
#include "bounds/varied_entropy.h"
#include "model/base/elementary.h"
#include "tests/support/source_text.h"

#include <gsl/gsl_rstat.h>

/* Edits further apart than twice MARGIN bits explain each other with a chance of about 2^-MARGIN,
 * so a block is worked through in windows around them. Sizes are in places. */
enum { MARGIN = 18, WINDOW_BITS = 1024, LARGEST_SIZE = 8 };

/* A stretch of a symbol, what became of it, and the chance of the edits that were drawn. */
typedef struct {
    uint8_t symbol[WINDOW_BITS], block[WINDOW_BITS];
    uint32_t symbol_bits, block_bits;
    double drawn;
} Window;

/* By the places that are still to be deleted, and by the places of the block that are made. */
typedef struct {
    double of[LARGEST_SIZE + 1][WINDOW_BITS + LARGEST_SIZE + 1];
} Chances;

static void add_splice(Chances *chances, const Edits *edits, uint32_t made) {
    double inserts[LARGEST_SIZE + 1], cuts[LARGEST_SIZE + 1], q = edits->splice_chance;
    uint32_t longest_cut = edits->cut.longest / edits->align;
    for (uint32_t size = 0; size <= LARGEST_SIZE; size++) {
        uint32_t bits = size * edits->align;
        inserts[size] = ldexp(law_probability(&edits->insert, bits), -(int)bits);
        cuts[size] = law_probability(&edits->cut, bits);
    }
    for (uint32_t j = made + 1; j-- > 0;) {
        double shorter = 0, within = 0;
        for (uint32_t left = 0; left <= longest_cut; left++) {
            double before = chances->of[left][j];
            within += cuts[left];
            double spliced = q * (before * within + shorter * cuts[left]);
            shorter += before;
            chances->of[left][j] = (1 - q) * before;
            for (uint32_t size = 0; size * edits->align <= edits->insert.longest; size++) {
                chances->of[left][j + size] += spliced * inserts[size];
            }
        }
    }
}

static void pass_place(Chances *chances, const Edits *edits, const Window *window, uint32_t at) {
    uint32_t align = edits->align, made = window->block_bits / align;
    for (uint32_t j = made + 1; j-- > 0;) {
        double copied = j > 0 ? chances->of[0][j - 1] : 0;
        for (uint32_t bit = 0; bit < align && copied > 0; bit++) {
            bool same = window->symbol[at + bit] == window->block[(j - 1) * align + bit];
            copied *= same ? 1 - edits->flip : edits->flip;
        }
        chances->of[0][j] = copied + chances->of[1][j];
    }
    for (uint32_t left = 1; left <= LARGEST_SIZE; left++) {
        for (uint32_t j = 0; j <= made; j++) {
            chances->of[left][j] = left < LARGEST_SIZE ? chances->of[left + 1][j] : 0;
        }
    }
}

/* -log P(the edits that were drawn | block, symbol), by the forward algorithm. Empties the window.
 */
static double close_window(Window *window, const Edits *edits) {
    static Chances chances;
    uint32_t made = window->block_bits / edits->align;
    for (uint32_t left = 0; left <= LARGEST_SIZE; left++) {
        memset(chances.of[left], 0, (made + LARGEST_SIZE + 1) * sizeof(double));
    }
    chances.of[0][0] = 1;
    for (uint32_t at = 0; at < window->symbol_bits; at += edits->align) {
        add_splice(&chances, edits, made);
        pass_place(&chances, edits, window, at);
    }
    double total = 0;
    for (uint32_t left = 0; left <= LARGEST_SIZE; left++) {
        total += chances.of[left][made];
    }
    double doubt = log2(total / window->drawn);
    window->symbol_bits = window->block_bits = 0;
    window->drawn = 1;
    return doubt;
}

/* A block under way. Places of edits are in the symbol, and UINT64_MAX after the last. */
typedef struct {
    Splicer splicer;
    Skipper flips;
    Splice splice;
    uint64_t next_splice, next_flip, resume, quiet_from;
    Window window;
} Drawing;

static void find_splice(Drawing *d) {
    d->next_splice = splicer_next(&d->splicer, &d->splice) ? d->splice.place : UINT64_MAX;
}

static void find_flip(Drawing *d) {
    d->next_flip = skipper_next(&d->flips, &d->next_flip) ? d->next_flip : UINT64_MAX;
}

static void draw_place(Drawing *d, const Edits *edits, uint64_t at, Random *random) {
    Window *w = &d->window;
    require(max_u64(w->symbol_bits, w->block_bits + edits->insert.longest) + edits->align <=
            WINDOW_BITS);
    w->drawn *= at == d->next_splice ? edits->splice_chance : 1 - edits->splice_chance;
    if (at == d->next_splice) {
        w->drawn *= ldexp(law_probability(&edits->insert, d->splice.inserted) *
                              law_probability(&edits->cut, d->splice.cut),
                          -(int)d->splice.inserted);
        for (uint32_t i = 0; i < d->splice.inserted; i++) {
            w->block[w->block_bits++] = random_next(random) & 1;
        }
        d->resume = d->splice.to;
        d->quiet_from = d->resume + MARGIN;
        find_splice(d);
    }
    for (uint64_t bit = at; bit < at + edits->align; bit++) {
        uint8_t value = w->symbol[w->symbol_bits++] = random_next(random) & 1;
        if (bit >= d->resume) {
            w->block[w->block_bits++] = value ^ (bit == d->next_flip);
            w->drawn *= bit == d->next_flip ? edits->flip : 1 - edits->flip;
        }
        if (bit == d->next_flip) {
            d->quiet_from = max_u64(d->quiet_from, bit + MARGIN);
            find_flip(d);
        }
    }
}

/* A place between the windows may have had a splice that put back what it took. */
static double doubt_of_quiet_place(const Edits *edits) {
    double idle = 0;
    for (uint32_t size = 0; size <= edits->cut.longest; size += edits->align) {
        idle += ldexp(law_probability(&edits->insert, size) * law_probability(&edits->cut, size),
                      -(int)size);
    }
    return log2(1 + idle * edits->splice_chance / (1 - edits->splice_chance));
}

/* Its mean is the entropy of a block's splices given the block and its symbol. */
static double draw_doubt(const Source *source, Random *random) {
    const Edits *edits = source->edits;
    uint32_t length = law_draw(&source->law, random);
    RandomKey key = {{random_next(random), random_next(random)}};
    Drawing d = {.window.drawn = 1};
    double doubt = 0;
    splicer_init(&d.splicer, edits, key, length);
    flips_init(&d.flips, edits, key, length);
    find_splice(&d);
    find_flip(&d);
    for (uint64_t at = 0; at < length;) {
        uint64_t next = min_u64(min_u64(d.next_splice, d.next_flip), length + MARGIN);
        uint64_t quiet = next > at + MARGIN ? (next - at - MARGIN) / edits->align : 0;
        if (at >= d.quiet_from && quiet > 0) {
            doubt += close_window(&d.window, edits) + (double)quiet * doubt_of_quiet_place(edits);
            at += quiet * edits->align;
        } else {
            draw_place(&d, edits, at, random);
            at += edits->align;
        }
    }
    return doubt + close_window(&d.window, edits);
}

/* Constant, uniform or a table of two sizes, of at most `largest` places. The caller frees it. */
static Law draw_law(Random *random, uint32_t align, uint32_t largest) {
    uint32_t a = (uint32_t)between(random, 0, largest) * align, stray = 0;
    uint32_t b = (uint32_t)between(random, 0, largest) * align;
    uint64_t kind = between(random, 0, 3);
    Law law = law_uniform(kind == 0 ? a : (uint32_t)min_u64(a, b),
                          kind == 0 ? a : (uint32_t)max_u64(a, b));
    if (kind == 1 && a != b) {
        const LawEntry entries[] = {{a, 1}, {b, (double)between(random, 1, 4)}};
        assert_ok(law_init_table(&law, entries, COUNT_OF(entries)));
    }
    require(law_align(&law, align, &stray));
    return law;
}

/* Long blocks with few splices, where the bounds are at their closest. */
enum { LONG_BLOCK = 120000, SPLICES_A_BLOCK = 6 };

/* The entropy of a block given its symbol is the slope of H(S) in B, or more if blocks are so short
 * that S hides their ends. */
static void assert_slope_is_bracketed(const Source *source, size_t blocks, Random *random) {
    const Edits *edits = source->edits;
    gsl_rstat_workspace *doubts = gsl_rstat_alloc();
    for (size_t i = 0; i < blocks; i++) {
        gsl_rstat_add(draw_doubt(source, random), doubts);
    }
    SpliceInformation information;
    assert_ok(splice_information_init(&information, source, 0));
    double q = edits->splice_chance, sizes = edits->insert.entropy + edits->cut.entropy;
    double drawn = source->law.mean / edits->align * (binary_entropy(q) + q * sizes);
    assert_near(information.drawn, drawn, 1e-12 * drawn);
    double shown = drawn - gsl_rstat_mean(doubts);
    double tolerance = SIGMAS * gsl_rstat_sd_mean(doubts), surplus = 0, B = (double)source->B;
    gsl_rstat_free(doubts);
    Facts facts = facts_of_source(source);
    Bracket entropy;
    assert_ok(varied_entropy_bracket(source, &facts, &entropy, &surplus));
    Bracket bounds = information.shown;
    double given = facts.L * edits->splice * edits->insert.mean + facts.L / B;
    bool flips = edits->flip > 0; /* whose entropy is not added here */
    if (shown + tolerance < bounds.lower || shown - tolerance > bounds.upper ||
        (!flips && shown + tolerance < entropy.lower / B - given) ||
        (source->law.shortest >= LONG_BLOCK && shown - tolerance > entropy.upper / B - given)) {
        fail_msg("%s: %f +- %f against %f..%f", source_describe(source).text, shown, tolerance,
                 bounds.lower, bounds.upper);
    }
}

static void assert_bracketed_for(Edits edits, Law lengths, size_t blocks, Random *random) {
    uint32_t stray = 0;
    edits_prepare(&edits);
    require(law_align(&lengths, edits.align, &stray));
    Source source = {1, 4000000000, lengths, .align = edits.align, .edits = &edits};
    assert_slope_is_bracketed(&source, blocks, random);
}

static void assert_bracketed_in_long_blocks(Edits edits, size_t splices, Random *random) {
    edits.splice = (double)SPLICES_A_BLOCK / LONG_BLOCK;
    assert_bracketed_for(edits, law_uniform(LONG_BLOCK, LONG_BLOCK), splices / SPLICES_A_BLOCK,
                         random);
}

/* The sizes are uniform between the two ends. */
typedef struct {
    double flip, splice;
    uint32_t align, insert[2], cut[2];
} Case;

static Edits edits_of(Case c) {
    Edits edits = {.flip = c.flip,
                   .splice = c.splice,
                   .align = c.align,
                   .insert = law_uniform(c.insert[0], c.insert[1]),
                   .cut = law_uniform(c.cut[0], c.cut[1])};
    uint32_t stray = 0;
    require(law_align(&edits.insert, c.align, &stray) && law_align(&edits.cut, c.align, &stray));
    return edits;
}

static void chosen_edits_agree_with_the_forward_algorithm(void **state) {
    (void)state;
    const Case cases[] = {
        {0, 0, 1, {0, 0}, {3, 3}},    /* the slide */
        {0, 0, 1, {1, 1}, {1, 1}},    /* idle splices */
        {0, 0, 1, {8, 8}, {8, 8}},    /* short substitutions */
        {0, 0, 1, {1, 6}, {3, 8}},    /* the doubt about the sizes, with those */
        {0, 0, 1, {1, 4}, {5, 8}},    /* and without */
        {0, 0, 2, {2, 2}, {0, 0}},    /* wider places */
        {5e-5, 0, 1, {2, 2}, {2, 2}}, /* flips that look like splices */
        {5e-5, 0, 1, {0, 2}, {1, 1}}, /* and splices that look like flips */
        {0, 0, 1, {0, 1}, {0, 1}},    /* null splices beside idle ones */
    };
    Random random;
    seed_random(&random, 1);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_bracketed_in_long_blocks(edits_of(cases[i]), 2400, &random);
    }
}

/* Here runs meet each other and the symbol's end. */
static void dense_edits_agree_with_the_forward_algorithm(void **state) {
    (void)state;
    const Case cases[] = {
        {0, 0.01, 24, {0, 0}, {48, 48}},
        {0, 0.04, 1, {0, 0}, {1, 1}},
        {0, 0.02, 1, {0, 2}, {1, 8}},
        {0.05, 0.02, 1, {0, 0}, {1, 8}},
        {0, 0.015, 24, {0, 0}, {0, 24}}, /* half of them do nothing */
        {0, 0.015, 24, {0, 24}, {0, 24}},
        {0, 1.0 / 24, 24, {0, 0}, {0, 48}}, /* every place has a splice */
        {0, 1.0 / 24, 24, {0, 24}, {0, 48}},
    };
    Random random;
    seed_random(&random, 3);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_bracketed_for(edits_of(cases[i]), law_uniform(48, 168), 1000, &random);
    }
}

/* The long symbols here have grids of their own. */
static void groups_of_lengths_agree_with_the_forward_algorithm(void **state) {
    (void)state;
    const LawEntry entries[] = {{24, 20}, {120, 2}, {312, 1}};
    Law lengths;
    Random random;
    seed_random(&random, 4);
    assert_ok(law_init_runs(&lengths, entries, (uint32_t[]){2, 3, 2}, COUNT_OF(entries), 24));
    assert_bracketed_for(edits_of((Case){0, 0.01, 24, {0, 24}, {0, 72}}), lengths, 8000, &random);
    law_free(&lengths);
}

static void drawn_edits_agree_with_the_forward_algorithm(void **state) {
    (void)state;
    Random random;
    seed_random(&random, 2);
    for (size_t i = 0; i < 16; i++) {
        uint32_t align = (uint32_t)between(&random, 1, 3);
        Edits edits = {.flip = i % 4 == 0 ? 2e-5 : 0, .align = align};
        edits.insert = draw_law(&random, align, 5);
        edits.cut = draw_law(&random, align, 5);
        if (edits.insert.longest + edits.cut.longest > 0) {
            assert_bracketed_in_long_blocks(edits, 1200, &random);
        }
        law_free(&edits.insert);
        law_free(&edits.cut);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chosen_edits_agree_with_the_forward_algorithm),
        cmocka_unit_test(dense_edits_agree_with_the_forward_algorithm),
        cmocka_unit_test(groups_of_lengths_agree_with_the_forward_algorithm),
        cmocka_unit_test(drawn_edits_agree_with_the_forward_algorithm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
