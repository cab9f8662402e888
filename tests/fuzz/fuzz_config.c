/* Any bytes are a config or get one message, and a config as resolved reads back as itself. */
#include "sim/config/config.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_SOURCES = 100 };

/* NULL if it is refused, or too large to be written out quickly. */
static char *resolve(const char *text, size_t size) {
    Config config;
    Error error = {""};
    char *resolved = NULL;
    if (fuzz_accepted(config_parse(&config, text, size, "fuzz", &error), &error, "fuzz:") &&
        config.sources.count <= MOST_SOURCES) {
        cJSON *json = config_to_json(&config);
        resolved = cJSON_PrintUnformatted(json);
        cJSON_Delete(json);
    }
    config_free(&config);
    return resolved;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *once = resolve((const char *)data, size);
    /* A tab or a line break before letters is printed like "\theta", which is refused on purpose.
     */
    if (once != NULL && !strstr(once, "\\t") && !strstr(once, "\\r") && !strstr(once, "\\n")) {
        char *twice = resolve(once, strlen(once));
        EXPECT(twice != NULL && strcmp(once, twice) == 0);
        cJSON_free(twice);
    }
    cJSON_free(once);
    return 0;
}
