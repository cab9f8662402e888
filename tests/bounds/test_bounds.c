#include "bounds/entropy.h"
#include "bounds/equations.h"
#include "bounds/theorems.h"
#include "model/base/sum.h"
#include "tests/support/support.h"

#define assert_close(value, expected) assert_near(value, expected, 1e-9 * fabs(expected))

static Facts facts_of(const cJSON *object) {
    Source source = source_from_json(object);
    Facts facts = facts_make(source.A, source.B, &source.law);
    law_free(&source.law);
    return facts;
}

static Facts facts_for(uint64_t A, uint64_t B, uint32_t shortest, uint32_t longest) {
    Law law = law_uniform(shortest, longest);
    return facts_make(A, B, &law);
}

static Bound bound_named(const char *scheme, Facts facts, uint64_t parameter, const char *name) {
    Bound bounds[BOUNDS_MOST];
    size_t count = theorem_bounds(theorem_find(scheme), &facts, parameter, bounds), i = 0;
    while (i < count && strcmp(bounds[i].name, name) != 0) {
        i++;
    }
    require(i < count);
    return bounds[i];
}

static void vectors_hold(void **state) {
    (void)state;
    cJSON *cases = load_json("bounds.json"), *item = NULL, *entry = NULL, *expected = NULL;
    cJSON_ArrayForEach(item, cases) {
        Facts facts = facts_of(cJSON_GetObjectItem(item, "source"));
        const cJSON *entropy = cJSON_GetObjectItem(item, "entropy");
        const cJSON *anchors = cJSON_GetObjectItem(item, "theorem_M");
        assert_close(entropy_bracket(&facts).lower, number_at(entropy, "lower"));
        assert_close(entropy_bracket(&facts).upper, number_at(entropy, "upper"));
        assert_int_equal(theorem2_anchor(&facts), number_at(anchors, "variable"));
        assert_int_equal(theorem3_anchor(&facts), number_at(anchors, "multi"));
        cJSON_ArrayForEach(entry, cJSON_GetObjectItem(item, "schemes")) {
            const char *scheme = string_at(entry, "scheme");
            uint64_t parameter = (uint64_t)number_at(entry, scheme_main(scheme_find(scheme))->name);
            cJSON_ArrayForEach(expected, cJSON_GetObjectItem(entry, "bounds")) {
                Bound bound = bound_named(scheme, facts, parameter, expected->string);
                assert_int_equal(bound.state != BOUND_APPLIES, cJSON_IsNull(expected));
                if (bound.state == BOUND_APPLIES) {
                    assert_close(bound.value, expected->valuedouble);
                }
            }
        }
    }
    cJSON_Delete(cases);
}

static void enumerated_entropies_lie_in_the_bracket(void **state) {
    (void)state;
    cJSON *cases = load_json("enumerated.json"), *item = NULL;
    cJSON_ArrayForEach(item, cases) {
        Facts facts = facts_of(item);
        assert_true(entropy_bracket(&facts).lower <= number_at(item, "H_S"));
        assert_true(entropy_bracket(&facts).upper >= number_at(item, "H_Y"));
    }
    cJSON_Delete(cases);
}

static void closed_forms_agree_with_summing_every_block(void **state) {
    (void)state;
    const uint64_t sizes[] = {2, 3, 700, 4096, 4097, 4098, 100000, 2000000, SOURCE_MAX_A};
    for (size_t a = 0; a < COUNT_OF(sizes); a++) {
        for (size_t b = 0; b + 1 < COUNT_OF(sizes); b++) {
            Facts facts = facts_for(sizes[a], sizes[b], 1000, 1000);
            Sum reuse = {0}, novelty = {0};
            for (uint64_t k = 1; k < sizes[b]; k++) {
                double ln_fresh = (double)k * log1p(-1 / facts.A), r = -expm1(ln_fresh);
                sum_add(&reuse, r * log2(facts.A * r));
                sum_add(&novelty, -exp(ln_fresh) * ln_fresh / M_LN2);
            }
            /* Both are terms of an entropy of at least B bits. */
            assert_near(facts.reuse, sum_value(&reuse), 1e-13 * facts.B);
            assert_near(facts.novelty, sum_value(&novelty), 1e-13 * facts.B);
        }
    }
}

/* With constant L the bounds differ only by Jensen's gap, of the order of log A bits. */
static void the_bracket_stays_narrow_up_to_the_limits(void **state) {
    (void)state;
    for (uint64_t A = 10; A <= SOURCE_MAX_A; A *= 10) {
        for (uint64_t B = 10; B <= SOURCE_MAX_B; B *= 10) {
            Facts facts = facts_for(A, B, 1000, 1000);
            Bracket bracket = entropy_bracket(&facts);
            assert_near(bracket.lower, bracket.upper, log2(facts.A));
            assert_true(B < A / 100 || bracket.lower < bracket.upper);
            if (B <= A / 1000000) {
                assert_near(bracket.lower, bracket.upper, 1e-12 * bracket.upper);
            }
        }
    }
}

static void degenerate_sources_have_their_exact_entropy(void **state) {
    (void)state;
    Facts one_symbol = facts_for(1, 50, 300, 300), one_block = facts_for(9, 1, 300, 300);
    assert_close(entropy_bracket(&one_symbol).lower, 300.0);
    assert_close(entropy_bracket(&one_symbol).upper, 300.0);
    assert_close(entropy_bracket(&one_block).lower, 300.0);
    Facts full = facts_for(16, 5, 4, 4);
    assert_true(entropy_bracket(&full).lower <= 20 && 20 <= entropy_bracket(&full).upper);
}

static void the_running_example_optimizes_to_the_papers_anchors(void **state) {
    (void)state;
    Facts facts = facts_for(100000, 1000000, 1000000, 1000000);
    assert_int_equal(theorem_optimized_anchor(theorem_find("variable"), &facts, 62), 12);
    assert_int_equal(theorem_optimized_anchor(theorem_find("multi"), &facts, 62), 9);
}

static void side_conditions_are_evaluated(void **state) {
    (void)state;
    Facts usual = facts_for(1000, 10000, 500000, 1500000);
    assert_non_null(strstr(bound_named("fixed", usual, 1000000, "fine").why, "constant"));
    assert_non_null(strstr(bound_named("multi", usual, 6, "fine").why, "2^(M-1)"));
    assert_non_null(strstr(bound_named("variable", usual, 9, "theorem").why, "another M"));
    assert_non_null(strstr(bound_named("variable", usual, 9, "few_symbols").why, "A^2"));
    assert_non_null(strstr(bound_named("multi", usual, 9, "constant_fine").why, "constant"));
    assert_non_null(strstr(bound_named("multi", facts_for(9, 9, 10, 990), 9, "fine").why, "L <="));
    assert_non_null(strstr(bound_named("multi", facts_for(9, 9, 8, 8), 9, "fine").why, "A <="));
    Facts few_blocks = facts_for(2, 4, 8, 8);
    assert_non_null(strstr(bound_named("fixed", few_blocks, 8, "theorem").why, "large enough"));
    assert_int_equal(bound_named("fixed", few_blocks, 8, "coarse").state, BOUND_APPLIES);
}

/* The expected values are the formulas of the paper, evaluated separately in Python. */
static void tightened_forms_apply_where_the_plain_ones_are_vacuous(void **state) {
    (void)state;
    Facts sync = facts_for(2, 3000, 1000, 1001), square = facts_for(1024, 1048576, 1024, 1024);
    assert_int_equal(bound_named("variable", sync, 3, "fine").state, BOUND_VACUOUS);
    assert_close(bound_named("variable", sync, 3, "few_symbols").value, 1864.4136458868325);
    assert_int_equal(bound_named("multi", square, 8, "coarse").state, BOUND_VACUOUS);
    assert_close(bound_named("multi", square, 8, "constant_coarse").value, 428.017607717803);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectors_hold),
        cmocka_unit_test(enumerated_entropies_lie_in_the_bracket),
        cmocka_unit_test(closed_forms_agree_with_summing_every_block),
        cmocka_unit_test(the_bracket_stays_narrow_up_to_the_limits),
        cmocka_unit_test(degenerate_sources_have_their_exact_entropy),
        cmocka_unit_test(the_running_example_optimizes_to_the_papers_anchors),
        cmocka_unit_test(side_conditions_are_evaluated),
        cmocka_unit_test(tightened_forms_apply_where_the_plain_ones_are_vacuous),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
