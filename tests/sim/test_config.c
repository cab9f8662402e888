#include "sim/base/files.h"
#include "sim/base/json.h"
#include "sim/cli/schema.h"
#include "sim/config/config.h"
#include "tests/support/support.h"

/* The tests write ' for ", and S for a valid source. */
static Status parse(Config *config, const char *shorthand, Error *error) {
    char text[2000] = "", *end = text;
    for (const char *at = shorthand; *at != '\0'; at++) {
        if (at[0] == 'S' && (at[1] == ',' || at[1] == '}')) {
            end = stpcpy(end, "\"source\": {\"A\": 2, \"B\": 3, \"length\": 8}");
        } else {
            *end++ = (char)(*at == '\'' ? '"' : *at);
        }
    }
    return config_parse(config, text, (size_t)(end - text), "c.json", error);
}

static char *resolved(const char *shorthand) {
    Config config;
    Error error;
    if (parse(&config, shorthand, &error) != STATUS_OK) {
        fail_msg("%s", error.message);
    }
    cJSON *json = config_to_json(&config);
    char *text = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    config_free(&config);
    return text;
}

static void assert_same(const char *one, const char *other) {
    char *left = resolved(one), *right = resolved(other), *again = resolved(left);
    assert_string_equal(left, right);
    assert_string_equal(left, again);
    free(left);
    free(right);
    free(again);
}

static void spellings_of_one_config_agree(void **state) {
    (void)state;
    const char *pairs[][2] = {
        {"{S}",
         "{S, 'trials': 'Auto', 'seed': 1, 'schemes': {'fixed': {'D': 'mean'}, 'variable': {},"
         "'multi': {'M': ['theorem']}}}"},
        {"{S, 'trials': 1000}", "// a note\n{S, /* 'x': 1, */ 'TRIALS': '1e3', # more\r\n}"},
        {"{S, 'trials': 1500}", "\xef\xbb\xbf{S, ' trials ':\xc2\xa0 1.5E+3}"},
        {"{S, 'title': 'a // b, } \\\\beta'}", "{S, 'Title': 'a \\/\\/ b, } \\u005cbeta',}"},
        {"{S, 'schemes': {'multi': {'M': [4, 6, 8, 'best']}}}",
         "{S, 'Schemes': {'MULTI': {'m': [{'from': 4, 'to': 9, 'step': 2}, 'Best',]}}}"},
        {"{S, 'schemes': {'fixed': {'D': [1, 2, 3, 5, 8]}}}",
         "{S, 'schemes': {'fixed': {'D': {'from': 1, 'to': 10, 'factor': 1.5}}}}"},
        {"{S, 'schemes': {'fixed': {}, 'multi': {}}}",
         "{'schemes': {'multi': {}, 'fixed': {}}, S}"},
        {"{S, 'schemes': {'b': {'chunker': 'gear', 'M': [2, 3]}, 'A': {'chunker': 'zeros'}, "
         "'multi': {}}}",
         "{S, 'schemes': {'multi': {}, 'A': {'M': 'theorem', 'chunker': 'Zeros', 'coder': "
         "'single'},"
         "'b': {'Chunker': 'gear', 'm': {'from': 2, 'to': 3}}}}"},
        {"{S, 'seed': '18446744073709551615'}", "{S, 'seed': 18446744073709551615}"},
        {"{S}", "{'source': {'a': 2, 'b': 3, 'length': {'type': 'Uniform', 'min': 8, 'max': 8}}}"},
        {"{S}", "{'source': [{'A': 2, 'B': 3, 'length': {'type': 'table', 'values': [9, 8],"
                "'weights': [0, 3]}}]}"},
        {"{'source': {'A': [2, 3], 'B': [4, 5], 'length': [8, 9]}}",
         "{'source': [{'A': 2, 'B': 4, 'length': [8, 9]}, {'A': 2, 'B': 5, 'length': [8, 9]},"
         "{'A': 3, 'B': {'from': 4, 'to': 5}, 'length': {'from': 8, 'to': 9}}]}"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        assert_same(pairs[i][0], pairs[i][1]);
    }
}

static void seeds_above_two_to_the_53_are_exact(void **state) {
    (void)state;
    Config config;
    Error error;
    assert_ok(parse(&config, "{S, 'seed': 9007199254740993}", &error));
    assert_int_equal(config.seed, (UINT64_C(1) << 53) + 1);
    config_free(&config);
}

static void refusals_name_the_line_the_key_and_the_cause(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"", "c.json:1: the file is empty"},
        {"[]", "c.json:1: expected an object, not a list"},
        {"{S,\n'trails': 3}", "c.json:2: unknown key 'trails'; did you mean 'trials'?"},
        {"{S, 'seed': 1,\n'Seed': 2}", "c.json:2: duplicate key 'seed', first given on line 1"},
        {"{S,\r'trials': 2.5}", "c.json:2: trials: 2.5 is not a whole number"},
        {"{S, 'trials': true}", "trials: expected a whole number, not true or false"},
        {"{S, 'trials': 0}", "trials: 0 is too small: the least is 1"},
        {"{S, 'seed': -1}", "seed: -1 is too small"},
        {"{S, 'seed': 18446744073709551616}", "is too large"},
        {"{S, 'trials': 1e999}", "1e999 is too large: the limit is 10000000"},
        {"{S,\n\n'trials': '1,000'}", "c.json:3: trials: '1,000' is ambiguous"},
        {"{S, 'trials': '1.000'}", "1.000 is ambiguous: write 1 or 1000"},
        {"{S,\n'trials': 1,000}", "c.json:2: a comma inside a number is ambiguous"},
        {"{S, 'trials': '0x10'}", "'0x10' is not a number"},
        {"{S, 'trials': {'min': 5, 'max': 4, 'precision': 0.1}}", "min is above max"},
        {"{S, 'trials': {'max': 4, 'precision': 5}}", "trials.precision: must lie between"},
        {"{S,\n'title': '$\\beta$'}", "c.json:2: the backslash in '\\beta' is ambiguous"},
        {"{S, 'title': '\\upsilon'}", "'\\upsilon' is ambiguous"},
        {"{S, 'title': '\\theta'}", "'\\theta' is ambiguous"},
        {"{S, 'title': '\\nu = 1'}", "'\\nu' is ambiguous"},
        {"{S, 'title': 'a\\u0000b'}", "not text"},
        {"{S,\n'title': 'caf\xe9'}", "c.json:2: byte 0xe9 is not UTF-8 text; the file may be in a"},
        {"{S, \xe2\x80\x9ctitle\xe2\x80\x9d: 1}", "JSON needs straight double quotes"},
        {"{S, 'seed': 1\n'trials': 2}", "c.json:2: not valid JSON at '\"trials\": 2}'"},
        {"{S} {}", "not valid JSON"},
        {"{S, 'seed': [,]}", "not valid JSON"},
        {"{S,\n", "the file ends too soon"},
        {"{S} /* open", "a comment is never closed"},
        {"{S, 'schemes': {}}", "schemes: names no scheme"},
        {"{S, 'schemes': {'fixed': {'M': 3}}}", "schemes.fixed: unknown key 'M'"},
        {"{S, 'schemes': {'multi': {'M': [3, 63]}}}", "schemes.multi.M[1]: 63 is too large"},
        {"{S, 'schemes': {'multi': {'M': 'optimised'}}}", "did you mean 'optimized'?"},
        {"{S, 'schemes': {'multi': {'M': []}}}", "the list is empty"},
        {"{S, 'schemes': {'multi': {'M': {'from': 5, 'to': 4}}}}", "ends before it starts"},
        {"{S, 'schemes': {'fixed': {'D': {'from': 1, 'to': 1e15}}}}", "limit of 1000 values"},
        {"{S, 'schemes': {'fixed': {'D': {'from': 1, 'to': 9, 'factor': 0}}}}", "the factor must"},
        {"{S, 'schemes': {'mutli': {'M': 3}}}", "unknown key 'mutli'; did you mean 'multi'?"},
        {"{S, 'schemes': {'x': {'coder': 'multi'}}}", "schemes.x: the key 'chunker' is missing"},
        {"{S, 'schemes': {'multi': {'chunker': 'gear'}}}", "give another pair a name of its own"},
        {"{S, 'schemes': {'x': {'chunker': 'geer'}}}", "schemes.x.chunker: unknown chunker 'geer'"},
        {"{S, 'schemes': {'x': {'chunker': 3}}}", "schemes.x.chunker: expected text"},
        {"{S, 'schemes': {'x': {'chunker': 'gear', 'coder': ''}}}", "x.coder: unknown coder ''"},
        {"{S, 'schemes': {'x': {'chunker': 'gear'}}}", "schemes.x: needs a value for M"},
        {"{S, 'schemes': {'x': {'chunker': 'gear', 'D': 3}}}", "schemes.x: unknown key 'D'"},
        {"{S, 'schemes': {'x': {'chunker': 'gear', 'M': 'best'}}}", "'best' is not a number"},
        {"{S, 'schemes': {'x': {'chunker': 'gear', 'M': 3, 'max_chunk': 9}}}", "not whole bytes"},
        {"{S, 'schemes': {'x': {'chunker': 'zeros'},\n'X': {'chunker': 'zeros'}}}",
         "c.json:2: schemes: duplicate key 'x'"},
        {"{S, 'schemes': {'': {'chunker': 'zeros'}}}", "must be 1 to 64 bytes"},
        {"{'source': {'A': 2, 'length': 8}}", "source: the key 'B' is missing"},
        {"{'source': {'A': 17, 'B': 2, 'length': 4}}", "impossible source: A = 17"},
        {"{'source': {'A': 2, 'B': 5e9, 'length': 4}}", "source.B: 5e9 is too large"},
        {"{'source': {'A': 2, 'B': 1e9, 'length': 1e9}}", "above the limit of 1e+17 bits"},
        {"{'source': {'A': {'from': 1, 'to': 200}, 'B': {'from': 1, 'to': 200}, 'length': 8}}",
         "more than the limit of 10000 points"},
        {"{'source': {'A': 2, 'B': 2, 'length': {'type': 'uniform', 'min': 9, 'max': 8}}}",
         "source.length.max: 8 is below min, 9"},
        {"{'source': {'A': 2, 'B': 2, 'length': {'type': 'table', 'values': [8, 8]}}}",
         "listed twice"},
        {"{'source': {'A': 2, 'B': 2, 'length': {'type': 'table', 'values': [8], 'weights': [0]}}}",
         "positive, finite sum"},
        {"{'source': {'A': 2, 'B': 2, 'length': {'type': 'table', 'values': [8], 'weights': []}}}",
         "one for each value"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Config config;
        Error error = {""};
        if (parse(&config, cases[i][0], &error) != STATUS_BAD_INPUT ||
            strstr(error.message, cases[i][1]) == NULL) {
            fail_msg("%s gave: %s", cases[i][0], error.message);
        }
        config_free(&config);
    }
}

static void the_schema_is_up_to_date(void **state) {
    (void)state;
    Bytes stored = {0}, fresh = {0};
    Error error;
    FILE *stream = open_memstream(&fresh.data, &fresh.count);
    assert_ok(file_read("configs/config.schema.json", SIZE_MAX, &stored, &error));
    require(stream != NULL && schema_update(stored.data, stream) && fclose(stream) == 0);
    if (strcmp(stored.data, fresh.data) != 0) {
        fail_msg("configs/config.schema.json is out of date: run make schema");
    }
    free(stored.data);
    free(fresh.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_of_one_config_agree),
        cmocka_unit_test(the_schema_is_up_to_date),
        cmocka_unit_test(seeds_above_two_to_the_53_are_exact),
        cmocka_unit_test(refusals_name_the_line_the_key_and_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
