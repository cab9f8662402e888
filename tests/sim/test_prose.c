#include "sim/plot/pages/html.h"
#include "tests/support/support.h"

#include <string.h>

/* The markup in brief: a formula in [], a script's element as ^(base script) or _(base script). */
static Text outline(const char *text) {
    static const char *const marks[][2] = {{"<math>", "["},  {"</math>", "]"}, {"<msup>", "^("},
                                           {"</msup>", ")"}, {"<msub>", "_("}, {"</msub>", ")"}};
    char *html = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&html, &size);
    require(stream != NULL);
    html_prose("", text, "", stream);
    require(fclose(stream) == 0);
    Text brief = {""};
    for (const char *at = html; *at != '\0'; at += *at == '<' ? strcspn(at, ">") + 1 : 1) {
        text_append(&brief, "%.*s", *at != '<', at);
        for (size_t i = 0; i < COUNT_OF(marks); i++) {
            text_append(&brief, "%s",
                        strncmp(at, marks[i][0], strlen(marks[i][0])) == 0 ? marks[i][1] : "");
        }
    }
    free(html);
    return brief;
}

static void formulas_are_told_from_words(void **state) {
    static const char *const cases[][2] = {
        {"A block has A^2 pairs", "A block has [^(A2)] pairs"},
        {"10^12 bits, or 1e-07 or 2.5e+09", "[^(1012)] bits, or [^(10−7)] or [2.5×^(109)]"},
        {"at most 2^(-2^(M-2)).", "at most [^(2−^(2M−2)).]"},
        {"R_FL <= (B - A)^+ (by content)", "[_(RFL)≤(B−A^()+)] (by content)"},
        {"Appendices A, C, F and Section II-B", "Appendices A, C, F and Section II-B"},
        {"chance >= 1/2 in 512 B of chunks_from_below",
         "chance ≥ 1/2 in 512 B of chunks_from_below"},
        {"2^-length <i>&", "[^(2−length)] &#60;i&#62;&#38;"},
        {"2^ (B^( 2^2^2", "2^ ([B]^( [^(22)]^2"},
        {"B (1 + 2^-M E(L)) + 2 log(B E(L))", "[B(1+^(2−M)E(L))+][2log(BE(L))]"},
        {"eq:mult_upper3, eq:mult_upper3z",
         "the cost of boundary chunks [Appendix F, equation 45, eq:mult_upper3], eq:mult_upper3z"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(outline(cases[i][0]).text, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(formulas_are_told_from_words)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
