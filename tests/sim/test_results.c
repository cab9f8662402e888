#include "sim/plot/figures.h"
#include "sim/report/tables.h"
#include "tests/support/support.h"

#include <unistd.h>

/* Written by release 1.0.0: a sweep, curves with searches and fits, and files. The last has
 * the keys that came later: labels with parameters, strata, ties and missing intervals. */
static const char *const samples[] = {"format1/results.json", "curves_results.json",
                                      "tune_results.json", "labelled_results.json"};

static int make_folder(void **state) {
    static char folder[] = "/tmp/results_XXXXXX";
    *state = mkdtemp(folder);
    return *state == NULL;
}

static int remove_folder(void **state) {
    (void)unlink(text_format("%s/results.json", (char *)*state).text);
    (void)unlink(text_format("%s/gallery.json", (char *)*state).text);
    return rmdir(*state);
}

/* A later release may add keys, but keeps all of these with their values. */
static void assert_contains(const cJSON *whole, const cJSON *part) {
    const cJSON *member = NULL;
    int index = 0;
    require(whole != NULL && whole->type == part->type);
    if (!cJSON_IsObject(part) && !cJSON_IsArray(part)) {
        assert_true(cJSON_Compare(whole, part, true) && whole->valuedouble == part->valuedouble);
    }
    assert_true(cJSON_IsObject(part) || cJSON_GetArraySize(whole) == cJSON_GetArraySize(part));
    cJSON_ArrayForEach(member, part) {
        assert_contains(cJSON_IsObject(part) ? json_get(whole, member->string)
                                             : cJSON_GetArrayItem(whole, index++),
                        member);
    }
}

static void stored_results_are_read_whole(void **state) {
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        cJSON *stored = load_json(samples[i]), *written = NULL;
        Results results;
        Error error;
        assert_ok(results_read(&results, text_format("tests/data/%s", samples[i]).text, &error));
        assert_ok(results_write(&results, *state, &error));
        assert_ok(json_read(text_format("%s/results.json", (char *)*state).text, &written, &error));
        assert_contains(written, stored);
        cJSON_Delete(written);
        cJSON_Delete(stored);
        results_free(&results);
    }
}

typedef struct {
    cJSON *document;
    const char *folder;
    FILE *sink;
    size_t refused, drawn;
} Damage;

static void read_and_draw(Damage *damage) {
    Results results;
    Error error;
    Status status =
        results_from_json(&results, cJSON_Duplicate(damage->document, true), "r", &error);
    if (status == STATUS_OK) {
        Gallery gallery = gallery_start(damage->folder, 0, "", "", "");
        assert_ok(figures_add(&gallery, &results, &error));
        gallery_free(&gallery);
        table_print(&results, damage->sink);
        damage->drawn++;
    } else {
        assert_int_equal(status, STATUS_BAD_INPUT);
        damage->refused++;
    }
    results_free(&results);
}

/* Puts each of several wrong values in the place of each node under `parent`, in turn. Of an array
 * it takes the first two elements. */
static void damage_members(Damage *damage, cJSON *parent) {
    const char *const wrong[] = {"null", "\"text\"", "-1", "0", "1e300", "[[]]", "{}"};
    const cJSON *end = cJSON_IsArray(parent) ? cJSON_GetArrayItem(parent, 2) : NULL;
    for (cJSON *node = parent->child; node != end; node = node->next) {
        for (size_t i = 0; i < COUNT_OF(wrong); i++) {
            cJSON kept = *node, *value = cJSON_Parse(wrong[i]);
            node->type = value->type;
            node->child = value->child;
            node->valuestring = value->valuestring;
            node->valuedouble = value->valuedouble;
            read_and_draw(damage);
            *node = kept;
            cJSON_Delete(value);
        }
        damage_members(damage, node);
    }
}

static void damaged_results_are_refused_or_shown_without_harm(void **state) {
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        Damage damage = {load_json(samples[i]), *state, fopen("/dev/null", "we"), 0, 0};
        require(damage.sink != NULL);
        read_and_draw(&damage);
        assert_int_equal(damage.drawn, 1);
        damage_members(&damage, damage.document);
        assert_true(damage.refused > 50 && damage.drawn > 50);
        fclose(damage.sink);
        cJSON_Delete(damage.document);
    }
}

/* The differences 1, 2 and 3 have mean 2 and standard error 0.577, and Student's factor is 4.30. */
static void a_tie_is_judged_on_the_paired_differences(void **state) {
    (void)state;
    ResultRow lowest = {.bits = {(uint64_t[]){100, 9000, 500}, 3, 3}};
    ResultRow near = {.bits = {(uint64_t[]){101, 9002, 503}, 3, 3}};
    ResultRow above = {.bits = {(uint64_t[]){102, 9003, 504}, 3, 3}};
    assert_true(rows_are_tied(&lowest, &lowest));
    assert_true(rows_are_tied(&lowest, &near));
    assert_false(rows_are_tied(&lowest, &above));
    lowest.strata.list.count = 2;
    lowest.rate = (Interval){.mean = 4000, .low = 3000, .high = 5000};
    above.rate = near.rate = (Interval){.mean = 6000, .low = 4999, .high = 7000};
    near.rate.low = 5001;
    assert_true(rows_are_tied(&lowest, &above));
    assert_false(rows_are_tied(&lowest, &near));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_results_are_read_whole),
        cmocka_unit_test(a_tie_is_judged_on_the_paired_differences),
        cmocka_unit_test(damaged_results_are_refused_or_shown_without_harm),
    };
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
