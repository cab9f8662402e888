/* Each condition of the paper on both sides of its edge, and the formulas that the stored vectors
 * do not reach, on numbers small enough to work out by hand. */
#include "bounds/entropy.h"
#include "bounds/equations.h"
#include "bounds/occupancy.h"
#include "bounds/theorems.h"
#include "tests/support/support.h"

static Facts facts_for(uint64_t A, uint64_t B, uint32_t length) {
    Law law = law_uniform(length, length);
    return facts_make(A, B, &law);
}

/* For A = 2 and L = 4, A^4 L^5 is 2B at B = 2^13. */
static void theorem_3_changes_case_where_the_proof_does(void **state) {
    (void)state;
    Facts edge = facts_for(2, 1 << 13, 4), past = facts_for(2, (1 << 13) + 1, 4);
    assert_near(eq_mult_upper6(&edge), 5 + 2 * 15 + edge.B * (73 + 128 + 13 + 196 * 2), 1e-6);
    assert_near(eq_mult_upper6(&past),
                5 + 2 * log2(4 * past.B) + past.B * (105 + 33 * log2(past.B) + 36 * 2), 1e-6);
    assert_int_equal(theorem3_anchor(&edge), 5); /* log log 2^8 + 2 */
    assert_int_equal(theorem3_anchor(&past), 6); /* just over log log 2^16 + 1 */
    require(eq_mult_mcond(&edge, 5) && !eq_mult_mcond(&past, 5));
}

/* floor(log L - 2 log log L - 2) is exactly 6 at L = 2^16. */
static void appendix_d_chooses_its_anchor(void **state) {
    (void)state;
    const uint32_t cases[][2] = {{1 << 16, 6}, {(1 << 16) - 1, 5}, {1000000, 9}, {4, 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Facts facts = facts_for(2, UINT64_C(3) * cases[i][0], cases[i][0]);
        assert_int_equal(appendix_d_anchor(&facts), cases[i][1]);
    }
}

/* NAN unless it applies. */
static double bound_of(const char *scheme, Facts facts, uint64_t parameter, const char *name) {
    Bound bounds[BOUNDS_MOST];
    size_t count = theorem_bounds(theorem_find(scheme), &facts, parameter, bounds);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(bounds[i].name, name) == 0) {
            return bounds[i].value;
        }
    }
    fail_msg("no bound is named %s", name);
    return NAN;
}

/* At L = 100 the last inequality of Appendix C, divided by B, reads
 * (2 log(100 B) + 3) / B + 115 + log 100 <= 11 log(100 B): 122.8 and 122.1 at B = 22, and 122.7 and
 * 122.8 at B = 23. That of Appendix A reads 4 log B + 6 <= B + 3 log L. */
static void large_enough_has_its_thresholds(void **state) {
    (void)state;
    require(isnan(bound_of("variable", facts_for(50, 22, 100), 4, "theorem")));
    require(bound_of("variable", facts_for(50, 23, 100), 4, "theorem") > 1);
    require(isnan(bound_of("fixed", facts_for(2, 10, 8), 8, "theorem")));
    require(bound_of("fixed", facts_for(2, 11, 8), 8, "theorem") > 1);
}

static void few_symbols_means_more_blocks_than_pairs(void **state) {
    (void)state;
    require(isnan(bound_of("variable", facts_for(5, 25, 100), 2, "few_symbols")));
    require(bound_of("variable", facts_for(5, 26, 100), 2, "few_symbols") > 1);
}

/* With A = B = 2, E K is 3/2 and no repeat carries any information, so the two lower bounds on R*
 * are 99 * 3/2 and 99. */
static void the_constant_forms_have_their_denominators(void **state) {
    (void)state;
    Facts facts = facts_for(2, 2, 100);
    double excess = eq_variable1(&facts, 3);
    assert_near(bound_of("variable", facts, 3, "constant_fine"), 1 + excess / 148.5, 1e-12);
    assert_near(bound_of("variable", facts, 3, "constant_coarse"), 1 + excess / 99, 1e-12);
}

static bool is_assumed(double A, double shortest, double mean, double longest) {
    return facts_failed_assumption(
               &(Facts){.A = A, .L = mean, .shortest = shortest, .longest = longest}) == NULL;
}

static void the_assumptions_include_their_edges(void **state) {
    (void)state;
    require(is_assumed(2, 5, 10, 20) && is_assumed(16, 5, 10, 20));
    require(!is_assumed(1, 5, 10, 20) && !is_assumed(17, 5, 10, 20));
    require(!is_assumed(2, 4, 10, 20) && !is_assumed(2, 5, 10, 21));
}

/* With A = 2, K log K / A is 1 if both symbols have been seen. Before blocks 3 and 4 that has the
 * chances 1/2 and 3/4. */
static void reuse_has_its_worked_value(void **state) {
    (void)state;
    Facts facts = facts_for(2, 4, 10);
    Occupancy exact;
    assert_ok(occupancy_compute(&exact, &facts));
    assert_near(exact.reuse, 1.25, 1e-14);
}

/* With A = B = 2 and lengths of 5 or 6 bits, one symbol is a prefix of the other with chance at
 * most e = 1/8, which costs the lower end h(e) + e B log A. */
static void the_entropy_allows_for_prefixes(void **state) {
    (void)state;
    Law law = law_uniform(5, 6);
    Facts facts = facts_make(2, 2, &law);
    double h = 3.0 / 8 - 7.0 / 8 * log2(7.0 / 8);
    assert_near(entropy_bracket(&facts).lower, 1.5 * (5.5 + log2(15.0 / 16)) - h - 0.25, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(theorem_3_changes_case_where_the_proof_does),
        cmocka_unit_test(appendix_d_chooses_its_anchor),
        cmocka_unit_test(large_enough_has_its_thresholds),
        cmocka_unit_test(few_symbols_means_more_blocks_than_pairs),
        cmocka_unit_test(the_constant_forms_have_their_denominators),
        cmocka_unit_test(the_assumptions_include_their_edges),
        cmocka_unit_test(the_entropy_allows_for_prefixes),
        cmocka_unit_test(reuse_has_its_worked_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
