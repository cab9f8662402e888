#include "tests/support/support.h"

void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line) {
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%s is %.17g, not %.17g +- %.3g\n", text, value, expected, tolerance);
        _fail(file, line);
    }
}

cJSON *load_json(const char *name) {
    char path[256], *text = NULL;
    size_t capacity = 0;
    snprintf(path, sizeof path, "tests/data/%s", name);
    FILE *file = fopen(path, "r");
    require(file != NULL && getdelim(&text, &capacity, '\0', file) > 0);
    cJSON *json = cJSON_Parse(text);
    fclose(file);
    free(text);
    require(json != NULL);
    return json;
}

double number_at(const cJSON *object, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
    require(cJSON_IsNumber(item));
    return item->valuedouble;
}

const char *string_at(const cJSON *object, const char *key) {
    const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, key);
    require(cJSON_IsString(item));
    return item->valuestring;
}

Source source_from_json(const cJSON *object) {
    Source source = {.A = (uint64_t)number_at(object, "A"), .B = (uint64_t)number_at(object, "B")};
    const cJSON *length = cJSON_GetObjectItem(object, "length");
    if (cJSON_IsNumber(length)) {
        source.law = law_uniform((uint32_t)length->valuedouble, (uint32_t)length->valuedouble);
    } else if (strcmp(string_at(length, "type"), "uniform") == 0) {
        source.law =
            law_uniform((uint32_t)number_at(length, "min"), (uint32_t)number_at(length, "max"));
    } else {
        LawEntry entries[8];
        const cJSON *value = NULL, *weight = cJSON_GetObjectItem(length, "weights")->child;
        size_t count = 0;
        cJSON_ArrayForEach(value, cJSON_GetObjectItem(length, "values")) {
            entries[count++] = (LawEntry){(uint32_t)value->valuedouble, weight->valuedouble};
            weight = weight->next;
        }
        assert_ok(law_init_table(&source.law, entries, count));
    }
    return source;
}

bool bits_equal(const Bits *a, const Bits *b) {
    return a->length == b->length &&
           (a->length == 0 ||
            memcmp(a->words, b->words, bits_word_count(a->length) * sizeof *a->words) == 0);
}

Bits bits_from(const char *text) {
    Bits bits = {0};
    assert_ok(bits_append_text(&bits, text, strlen(text), NULL));
    return bits;
}

void seed_random(Random *random, uint64_t seed) {
    random_init(random, (RandomKey){{seed, 0}}, RANDOM_OTHER);
}

uint64_t between(Random *random, uint64_t low, uint64_t high) {
    return low + gsl_rng_uniform_int(&random->gsl, high - low + 1);
}

double log_uniform(Random *random, double low, double high) {
    return low * pow(high / low, gsl_rng_uniform(&random->gsl));
}

uint32_t log_between(Random *random, double low, double high) {
    return (uint32_t)log_uniform(random, low, high + 1);
}

Bits random_bits(Random *random, uint64_t length, double ones) {
    Bits bits = {0};
    assert_ok(bits_reserve(&bits, length));
    for (uint64_t i = 0; i < length; i++) {
        assert_ok(bits_append_number(&bits, gsl_rng_uniform(&random->gsl) < ones, 1));
    }
    return bits;
}

double measure_with(const Plan *plan, const Trial *trial, Tally *tallies) {
    Status status = STATUS_OK;
    double risk = 0;
#pragma omp parallel num_threads(plan->threads) if (plan->threads > 1)
#pragma omp single
    status = plan->engine->measure(plan, trial, &(Monitor){0}, tallies, &risk);
    assert_ok(status);
    return risk;
}

double measure(const Engine *engine, const Trial *trial, const Setting *settings, size_t count,
               unsigned threads, Tally *tallies) {
    Plan plan;
    assert_ok(plan_init(&plan, engine, trial->source, settings, count, threads));
    require(plan.engine == engine);
    double risk = measure_with(&plan, trial, tallies);
    plan_free(&plan);
    return risk;
}
