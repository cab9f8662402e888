#include "model/laws/family.h"
#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>

static const Parameter parameters[] = {
    {.name = "top",
     .help = "the longest length",
     .unit = UNIT_BITS,
     .least = 1,
     .most = UINT64_MAX},
    {.name = "floor", .help = "what is taken off each weight", .most = 100},
};

static LawRange range(const uint64_t *values) {
    return (LawRange){.shortest = 8, .longest = values[0], .step = 8};
}

static double weight(const uint64_t *values, uint32_t length) {
    return length - (double)values[1];
}

static const LawFamily ramp = {"ramp", "whole bytes", PARAMETERS(parameters), range, weight};

static void a_family_with_weights_is_the_table_of_them(void **state) {
    (void)state;
    Law law, table;
    Error error;
    assert_ok(law_init_family(&law, &ramp, (uint64_t[]){39, 8}, 1, &error));
    assert_ok(law_init_table(&table, (LawEntry[]){{16, 1}, {24, 2}, {32, 3}}, 3));
    assert_int_equal(law.shortest, 16);
    assert_int_equal(law.longest, 32);
    assert_near(law.mean, 160.0 / 6, 1e-13);
    RandomKey key = law_derive_key(&law, (RandomKey){{1, 2}});
    RandomKey same = law_derive_key(&table, (RandomKey){{1, 2}});
    assert_memory_equal(&key, &same, sizeof key);
    law_free(&law);
    law_free(&table);
}

static void values_that_give_no_law_are_refused(void **state) {
    (void)state;
    const struct {
        uint64_t values[2];
        const char *cause;
    } cases[] = {
        {{7, 0}, "is below the shortest"},     {{32, 9}, "no valid weights"},
        {{8, 8}, "no valid weights"},          {{32, 101}, "floor = 101 is outside 0..100"},
        {{8000008, 0}, "more than the limit"}, {{1000000001, 0}, "must be from 1 to 1000000000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Law law;
        Error error;
        assert_int_equal(law_init_family(&law, &ramp, cases[i].values, 1, &error),
                         STATUS_BAD_INPUT);
        assert_non_null(strstr(error.message, cases[i].cause));
    }
}

typedef struct {
    const LawFamily *family;
    uint64_t values[4];
    uint32_t align;
} Case;

static const Case smooth_cases[] = {
    {&law_family_geometric, {5, 60, 9}, 1},
    {&law_family_geometric, {1001, 300000, 20000}, 1},
    {&law_family_geometric, {1001, 300000, 1000000000}, 7},
    {&law_family_lognormal, {100, 400000, 5000, 20000}, 1},
    {&law_family_lognormal, {99, 2000000, 90000, 91000}, 8},
};

static Law law_of(const Case *c) {
    Law law;
    Error error;
    assert_ok(law_init_family(&law, c->family, c->values, c->align, &error));
    return law;
}

static double sigma_of(const Case *c) {
    return sqrt(2 * log((double)c->values[3] / (double)c->values[2]));
}

static double gsl_weight(const Case *c, uint32_t length) {
    if (length < c->values[0] || length > c->values[1] || length % c->align != 0) {
        return 0;
    }
    return c->family == &law_family_geometric
               ? gsl_ran_geometric_pdf(length - (unsigned)c->values[0] + 1,
                                       1 / (double)(c->values[2] - c->values[0] + 1))
               : gsl_ran_lognormal_pdf(length, log((double)c->values[2]), sigma_of(c));
}

/* Length by length: the chances are within 2% of GSL's, and the summaries are exactly theirs. */
static void runs_hold_the_law_that_they_stand_for(void **state) {
    (void)state;
    for (const Case *c = smooth_cases; c < smooth_cases + COUNT_OF(smooth_cases); c++) {
        Law law = law_of(c);
        double total = 0, exact_bits = 0, sum = 0, mean = 0, variance = 0, entropy = 0, most = 0;
        for (uint32_t length = 0; length <= c->values[1]; length += c->align) {
            total += gsl_weight(c, length);
            exact_bits += gsl_weight(c, length) * length;
        }
        for (uint32_t length = 0; length <= c->values[1] + 9; length++) {
            double p = law_probability(&law, length), exact = gsl_weight(c, length) / total;
            assert_near(p, exact, exact > 0 ? 0.02 * exact + 1e-19 : 0);
            sum += p;
            mean += p * length;
            variance += p * (length - law.mean) * (length - law.mean);
            entropy -= p > 0 ? p * log2(p) : 0;
            most = fmax(most, p);
        }
        assert_near(sum, 1, 1e-10);
        assert_near(law.mean, mean, 1e-10 * mean);
        assert_near(law.mean, exact_bits / total, 1e-4 * mean);
        assert_near(law_deviation(&law), sqrt(variance), 1e-10 * mean);
        assert_near(law.entropy, entropy, 1e-9);
        assert_near(law.likeliest, most, 1e-15);
        law_free(&law);
    }
}

static void draws_follow_a_law_of_a_billion_lengths(void **state) {
    (void)state;
    enum { DRAWS = 200000, BINS = 10, RESIDUES = 3 };
    const Case c = {&law_family_lognormal, {8, 1000000000, 1000000, 2000000}, 8};
    Law law = law_of(&c);
    double seen[BINS][RESIDUES] = {{0}}, p = 1.0 / BINS / RESIDUES;
    Random random;
    seed_random(&random, 1);
    for (int i = 0; i < DRAWS; i++) {
        uint32_t length = law_draw(&law, &random);
        require(length % 8 == 0);
        seen[(int)(BINS * gsl_cdf_lognormal_P(length, log(1e6), sigma_of(&c)))]
            [length % RESIDUES]++;
    }
    for (int i = 0; i < BINS * RESIDUES; i++) {
        assert_near(seen[i / RESIDUES][i % RESIDUES], DRAWS * p,
                    SIGMAS * sqrt(DRAWS * p * (1 - p)));
    }
    law_free(&law);
}

static void what_a_seed_draws_from_them_is_pinned(void **state) {
    (void)state;
    const uint64_t sums[COUNT_OF(smooth_cases)] = {9158, 18790262, 151577797, 15356686, 90991600};
    for (size_t i = 0; i < COUNT_OF(smooth_cases); i++) {
        Law law = law_of(&smooth_cases[i]);
        Random random;
        uint64_t sum = 0;
        random_init(&random, law_derive_key(&law, (RandomKey){{1, 2}}), RANDOM_LENGTHS);
        for (int draw = 0; draw < 1000; draw++) {
            sum += law_draw(&law, &random);
        }
        assert_int_equal(sum, sums[i]);
        law_free(&law);
    }
}

static void every_registered_family_fits_a_law(void **state) {
    (void)state;
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        assert_in_range((*family)->parameters.count, 1, LAW_MOST_VALUES);
        assert_true((*family)->help != NULL && (*family)->range != NULL);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_family_with_weights_is_the_table_of_them),
        cmocka_unit_test(values_that_give_no_law_are_refused),
        cmocka_unit_test(runs_hold_the_law_that_they_stand_for),
        cmocka_unit_test(draws_follow_a_law_of_a_billion_lengths),
        cmocka_unit_test(what_a_seed_draws_from_them_is_pinned),
        cmocka_unit_test(every_registered_family_fits_a_law),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
