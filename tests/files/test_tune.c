#include "sim/files/tune/figures.h"
#include "sim/files/tune/report.h"
#include "tests/support/support.h"

#include <unistd.h>

#define SAMPLE "tests/data/container_v1.txt"

/* The default sweep of the sample, in that much memory. The caller deletes `*results`. */
static Status tune(double memory, bool as_stream, size_t *passes, cJSON **results, Error *error) {
    Status status = STATUS_OK;
    Config config = config_default(NULL);
    Inputs inputs = {0};
    Measurement measurement = {.inputs = &inputs, .threads = 1, .memory = memory, .quiet = true};
    *results = NULL;
    assert_ok(dataset_add_file(&config.dataset, SAMPLE));
    assert_ok(inputs_add_file(&inputs, SAMPLE, error));
    assert_ok(candidates_make(&measurement.candidates, &config));
    inputs.has_stream = as_stream;
    TRY_OUT(measure_all(&measurement, error));
    status = tune_results_build(&config, &measurement, results);
out:
    *passes = measurement.passes;
    free(measurement.candidates.data);
    inputs_free(&inputs);
    config_free(&config);
    return status;
}

static void little_memory_costs_files_passes_and_streams_settings(void **state) {
    (void)state;
    cJSON *ample = NULL, *tight = NULL;
    size_t passes = 0;
    Error error;
    assert_ok(tune(1e9, false, &passes, &ample, &error));
    assert_int_equal(passes, 1);
    assert_ok(tune(1e6, false, &passes, &tight, &error));
    assert_true(passes > 3);
    assert_true(cJSON_Compare(ample, tight, true));
    cJSON_Delete(ample);
    cJSON_Delete(tight);
    assert_ok(tune(1e6, true, &passes, &tight, &error));
    assert_int_equal(passes, 1);
    cJSON_Delete(tight);
    assert_ok(tune(2e4, true, &passes, &tight, &error));
    int kept = cJSON_GetArraySize(json_get(tune_point(tight), "schemes"));
    assert_in_range(kept, SCHEME_COUNT, 44);
    assert_true(cJSON_IsTrue(json_get(tight, "partial")));
    cJSON_Delete(tight);
    assert_int_equal(tune(10, true, &passes, &tight, &error), STATUS_NO_MEMORY);
    assert_non_null(strstr(error.message, "no longer fit"));
}

typedef struct {
    cJSON *results;
    char folder[32];
    size_t refused, drawn;
} Damage;

/* Puts each of several wrong values in the place of each node under `parent`, in turn. */
static void damage_members(Damage *damage, cJSON *parent) {
    const char *const wrong[] = {"null", "\"text\"", "-1", "0", "1e300", "[[]]", "{}"};
    for (cJSON *node = parent->child; node != NULL; node = node->next) {
        for (size_t i = 0; i < COUNT_OF(wrong); i++) {
            cJSON kept = *node, *value = cJSON_Parse(wrong[i]);
            Error error;
            node->type = value->type;
            node->child = value->child;
            node->valuestring = value->valuestring;
            node->valuedouble = value->valuedouble;
            Status status = tune_figures_draw(damage->results, damage->folder, 0, "", &error);
            assert_true(status == STATUS_OK || status == STATUS_BAD_INPUT);
            *(status == STATUS_OK ? &damage->drawn : &damage->refused) += 1;
            *node = kept;
            cJSON_Delete(value);
        }
        damage_members(damage, node);
    }
}

static void figures_take_damaged_results_without_harm(void **state) {
    (void)state;
    Damage damage = {load_json("tune_results.json"), "/tmp/tune_figures_XXXXXX", 0, 0};
    Error error;
    require(mkdtemp(damage.folder) != NULL);
    assert_true(tune_results_recognised(damage.results));
    assert_false(tune_results_recognised(tune_point(damage.results)));
    assert_ok(tune_figures_draw(damage.results, damage.folder, 0, "", &error));
    damage_members(&damage, damage.results);
    assert_true(damage.refused > 50 && damage.drawn > 50);
    assert_int_equal(unlink(text_format("%s/gallery.json", damage.folder).text), 0);
    assert_int_equal(rmdir(damage.folder), 0);
    cJSON_Delete(damage.results);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(little_memory_costs_files_passes_and_streams_settings),
        cmocka_unit_test(figures_take_damaged_results_without_harm),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
