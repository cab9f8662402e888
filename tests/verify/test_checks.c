/* Every kind of check can fail, and a failure reaches the exit status. */
#include "sim/verify/report/report.h"
#include "sim/verify/studies/ends.h"
#include "tests/support/support.h"

#include <gsl/gsl_randist.h>
#include <unistd.h>

#define STRICT 1e-4

static const char config_text[] =
    "{\"source\": {\"A\": 8, \"B\": 80, \"length\": 400},"
    " \"schemes\": {\"fixed\": {}, \"variable\": {\"M\": 2}, \"multi\": {\"M\": 6}}}";

static Audit audit_of_config(Config *config) {
    static Error error;
    Audit audit = {.sampler = {.seed = 1, .threads = 1, .seconds = 0.02, .error = &error},
                   .progress = progress_start("", true)};
    assert_ok(config_parse(config, config_text, strlen(config_text), "test", &error));
    assert_ok(audit_case(&audit, config, 0, NULL, 1));
    assert_ok(audit_case(&audit, NULL, 0, "x", 1));
    audit_judge(&audit);
    return audit;
}

/* Moves the claim of each row that holds to just past its interval. */
static void tightening_a_real_claim_violates_it(void **state) {
    (void)state;
    Config config;
    Audit audit = audit_of_config(&config);
    unsigned kinds = 0, relations = 0;
    assert_int_equal(audit.outcomes[VERDICT_VIOLATED], 0);
    for (size_t i = 0; i < audit.rows.count; i++) {
        Check check = audit.rows.data[i].check;
        if (audit.rows.data[i].outcome != VERDICT_HOLDS || check.kind == CHECK_EVERY) {
            continue;
        }
        Interval strict = check_interval(&check, STRICT);
        check.expected = "1";
        check.claimed = check.relation == AT_MOST ? strict.low - 1e-8 * (1 + fabs(strict.low))
                                                  : strict.high + 1e-8 * (1 + fabs(strict.high));
        assert_int_equal(check_verdict(&check, STRICT), VERDICT_VIOLATED);
        kinds |= 1U << check.kind;
        relations |= 1U << check.relation;
        if (check_is_sampled(&check) && check.relation != EQUALS) {
            check.claimed = strict.mean;
            assert_int_equal(check_verdict(&check, STRICT), VERDICT_INCONCLUSIVE);
        }
    }
    assert_int_equal(kinds, 1U << CHECK_EXACT | 1U << CHECK_TEXT | 1U << CHECK_MEAN |
                                1U << CHECK_CHANCE | 1U << CHECK_RATIO);
    assert_int_equal(relations, 7);
    audit_free(&audit);
    config_free(&config);
}

/* The first 10^M ends after 2^(M+1) bits on average, never before bit M + 1, and at once with
 * chance 2^(-M-1). These claims are placed by that truth, not by the sample. */
static void claims_just_past_a_known_truth_are_violated(void **state) {
    (void)state;
    Source source = {2, 1, .law = law_uniform(256, 256)};
    Setting setting = setting_make(SCHEME_VARIABLE, 2);
    Sampler sampler = {.seed = 2, .threads = 1, .seconds = 0.1};
    Case c = case_make(&sampler, &source, &setting, 1);
    case_choose(&c, &setting);
    const Table *ends = case_study(&c, &study_ends);
    uint64_t at_once = 0;
    for (size_t i = 0; i < ends->rows; i++) {
        at_once += ends->values[ENDS_HEAD * ends->rows + i] == 3;
    }
    const struct {
        Check check;
        Verdict verdict;
    } cases[] = {
        {table_mean(ends, ENDS_HEAD, EQUALS, 8), VERDICT_HOLDS},
        {table_mean(ends, ENDS_HEAD, EQUALS, 8.2), VERDICT_VIOLATED}, /* within the margin */
        {table_mean(ends, ENDS_TAIL, EQUALS, 8), VERDICT_VIOLATED},
        {table_mean(ends, ENDS_HEAD, AT_MOST, 8.2), VERDICT_HOLDS},
        {table_mean(ends, ENDS_HEAD, AT_MOST, 7.8), VERDICT_VIOLATED},
        {table_mean(ends, ENDS_HEAD, AT_LEAST, 7.8), VERDICT_HOLDS},
        {table_mean(ends, ENDS_HEAD, AT_LEAST, 8.2), VERDICT_VIOLATED},
        {table_every(ends, ENDS_HEAD, AT_LEAST, 3), VERDICT_HOLDS},
        {table_every(ends, ENDS_HEAD, AT_LEAST, 4), VERDICT_VIOLATED},
        {table_every(ends, ENDS_HEAD, AT_MOST, 256), VERDICT_HOLDS},
        {table_every(ends, ENDS_HEAD, AT_MOST, 20), VERDICT_VIOLATED},
        {table_every(ends, ENDS_HEAD, EQUALS, 3), VERDICT_VIOLATED},
        {table_every(ends, ENDS_PIECES, AT_MOST, 2), VERDICT_INCONCLUSIVE}, /* not measured */
        {check_chance(at_once, ends->rows, AT_MOST, 0.14), VERDICT_HOLDS},
        {check_chance(at_once, ends->rows, AT_MOST, 0.11), VERDICT_VIOLATED},
        {check_chance(at_once, ends->rows, AT_LEAST, 0.14), VERDICT_VIOLATED},
        {check_chance(at_once, ends->rows, EQUALS, 0.14), VERDICT_VIOLATED},
        {check_chance(at_once, ends->rows, AT_MOST, 1), VERDICT_VACUOUS},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (check_verdict(&cases[i].check, STRICT) != cases[i].verdict) {
            fail_msg("case %zu is not %s", i, verdict_names[cases[i].verdict]);
        }
    }
    case_free(&c);
}

static Verdict verdict_of(Check check) {
    return check_verdict(&check, STRICT);
}

static void weak_evidence_is_inconclusive(void **state) {
    (void)state;
    double alike[] = {5, 5, 5}, few[] = {4.99, 5, 5.01};
    assert_int_equal(verdict_of(check_mean(sample_make(alike, 3, 0), AT_MOST, 4)),
                     VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_mean(sample_make(few, 3, 0), EQUALS, 5)),
                     VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_chance(50, 100, EQUALS, 0.5)), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_chance(0, 1000, AT_MOST, 1e-9)), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_exact(NAN, AT_MOST, 1)), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_every(AT_MOST, 1, "")), VERDICT_INCONCLUSIVE);
}

/* The claim is inside the strict interval, but one end of that is more than 5% away. */
static void an_equality_needs_both_ends_within_the_margin(void **state) {
    (void)state;
    assert_int_equal(verdict_of(check_chance(10000, 20000, EQUALS, 0.5)), VERDICT_HOLDS);
    assert_int_equal(verdict_of(check_chance(10000, 20000, EQUALS, 0.487)), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_chance(10000, 20000, EQUALS, 0.513)), VERDICT_INCONCLUSIVE);
    assert_int_equal(verdict_of(check_chance(5, 10, AT_LEAST, 0)), VERDICT_VACUOUS);
}

static void every_keeps_the_worst_case_and_counts_counterexamples(void **state) {
    (void)state;
    const double values[] = {4, 7, 9, 1, 5};
    const struct {
        Relation relation;
        double claimed, worst;
        uint64_t hits;
    } cases[] = {{AT_MOST, 5, 9, 2}, {AT_LEAST, 4, 1, 1}, {EQUALS, 4, 9, 4}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Check check = check_every(cases[i].relation, cases[i].claimed, "");
        unsigned firsts = 0;
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            firsts += check_add(&check, values[k]);
        }
        assert_near(check.value, cases[i].worst, 0);
        assert_int_equal(check.hits, cases[i].hits);
        assert_int_equal(firsts, 1);
    }
}

static void a_two_sided_claim_fails_on_either_side(void **state) {
    (void)state;
    const double values[] = {1.49, 1.5, 1.51, 1.6, 1.61};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        Check check = check_two_sided(check_exact(values[i], AT_MOST, 1.6), 1.5);
        assert_int_equal(verdict_of(check), i == 2 || i == 3 ? VERDICT_HOLDS : VERDICT_VIOLATED);
    }
    assert_int_equal(verdict_of(check_two_sided(check_chance(50, 100, AT_MOST, 0.9), 0.5)),
                     VERDICT_INCONCLUSIVE);
}

/* Each figure's row must fail if its formula gave a last digit less. */
static void the_figures_are_tested_from_below(void **state) {
    (void)state;
    Config config;
    Audit audit = audit_of_config(&config);
    const double smaller[] = {1.00006, 2.5, 1.5, 1.1, 1.04};
    size_t count = 0;
    for (size_t i = 0; i < audit.rows.count; i++) {
        Row *row = &audit.rows.data[i];
        if (strncmp(row->claim->name, "figure_", 7) == 0 && row->outcome == VERDICT_HOLDS) {
            require(count < COUNT_OF(smaller));
            row->check.value = smaller[count++];
            assert_int_equal(verdict_of(row->check), VERDICT_VIOLATED);
        }
    }
    assert_int_equal(count, COUNT_OF(smaller));
    audit_free(&audit);
    config_free(&config);
}

/* One trial in 2000 should be 0, and none of these is: the mean is off by 60 standard errors. */
static void a_bounded_mean_allows_for_what_it_has_not_seen(void **state) {
    (void)state;
    Table table = {0};
    assert_ok(table_reserve(&table, 4000, 1));
    for (size_t i = 0; i < table.rows; i++) {
        table_set_row(&table, i, &(double){1000.0 + (double)(i % 2)});
    }
    assert_int_equal(verdict_of(table_mean(&table, 0, EQUALS, 1000)), VERDICT_VIOLATED);
    assert_int_equal(verdict_of(table_bounded_mean(&table, 0, EQUALS, 1000, 1001)), VERDICT_HOLDS);
    assert_int_equal(verdict_of(table_bounded_mean(&table, 0, EQUALS, 990, 1001)),
                     VERDICT_VIOLATED);
    free(table.values);
}

static void intervals_on_chances_miss_no_more_than_they_say(void **state) {
    (void)state;
    const double chances[] = {0.001, 0.02, 0.3, 0.5, 0.97};
    for (size_t i = 0; i < COUNT_OF(chances); i++) {
        double missed = 0;
        for (unsigned hits = 0; hits <= 200; hits++) {
            Check check = check_chance(hits, 200, EQUALS, chances[i]);
            Interval interval = check_interval(&check, INTERVAL_MISS);
            if (chances[i] < interval.low || chances[i] > interval.high) {
                missed += gsl_ran_binomial_pdf(hits, chances[i], 200);
            }
        }
        require(missed <= INTERVAL_MISS && missed > INTERVAL_MISS / 100);
    }
}

static void only_an_undocumented_violation_fails_the_run(void **state) {
    (void)state;
    const char *const files[] = {"verify.json", "verify.html", "gallery.json"};
    char folder[] = "/tmp/verify-test-XXXXXX";
    Config config;
    Error error;
    Audit audit = audit_of_config(&config);
    require(mkdtemp(folder) != NULL && audit.outcomes[OUTCOME_FINDING] > 0);
    assert_ok(report_publish(&audit, &config, folder, "test", &error));
    audit.rows.data[0].check.expected = "1";
    audit_judge(&audit);
    assert_int_equal(report_publish(&audit, &config, folder, "test", &error), STATUS_VIOLATED);
    require(strstr(error.message, "1 check is violated") != NULL);
    cJSON *root = NULL;
    assert_ok(json_read(text_format("%s/verify.json", folder).text, &root, &error));
    assert_string_equal(json_text(json_get(root, "claims")->child, "verdict"), "violated");
    cJSON_Delete(root);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        require(unlink(text_format("%s/%s", folder, files[i]).text) == 0);
    }
    require(rmdir(folder) == 0);
    audit_free(&audit);
    config_free(&config);
}

/* A claim with a known counterexample still holds on other cases, and must be shown to. */
static void only_a_violation_is_a_finding(void **state) {
    (void)state;
    Audit audit = {0};
    const Claim claim = {.finding = &finding_sequence_ends};
    const double values[] = {0, NAN, 2};
    const unsigned outcomes[] = {VERDICT_HOLDS, VERDICT_INCONCLUSIVE, OUTCOME_FINDING};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        Row row = {.claim = &claim, .order = i, .check = check_exact(values[i], AT_MOST, 1)};
        assert_ok(ARRAY_PUSH(&audit.rows, row));
    }
    audit_judge(&audit);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_int_equal(audit.rows.data[i].outcome, outcomes[i]);
    }
    audit_free(&audit);
}

/* 67 in 100 rules out 1/2 at the level of one check, and not at that of a hundred. */
static void checks_share_the_chance_of_a_false_alarm(void **state) {
    (void)state;
    Audit audit = {0};
    Row row = {.claim = &section_a.claims[0], .check = check_chance(67, 100, AT_MOST, 0.5)};
    for (size_t count = 1; count <= 100; count++) {
        assert_ok(ARRAY_PUSH(&audit.rows, row));
        if (count == 1 || count == 100) {
            audit_judge(&audit);
            assert_int_equal(audit.outcomes[VERDICT_VIOLATED], count == 1);
        }
    }
    audit_free(&audit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tightening_a_real_claim_violates_it),
        cmocka_unit_test(claims_just_past_a_known_truth_are_violated),
        cmocka_unit_test(weak_evidence_is_inconclusive),
        cmocka_unit_test(an_equality_needs_both_ends_within_the_margin),
        cmocka_unit_test(every_keeps_the_worst_case_and_counts_counterexamples),
        cmocka_unit_test(a_two_sided_claim_fails_on_either_side),
        cmocka_unit_test(the_figures_are_tested_from_below),
        cmocka_unit_test(a_bounded_mean_allows_for_what_it_has_not_seen),
        cmocka_unit_test(intervals_on_chances_miss_no_more_than_they_say),
        cmocka_unit_test(only_an_undocumented_violation_fails_the_run),
        cmocka_unit_test(only_a_violation_is_a_finding),
        cmocka_unit_test(checks_share_the_chance_of_a_false_alarm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
