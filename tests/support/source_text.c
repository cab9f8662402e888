#include "tests/support/source_text.h"

#include "sim/config/json/syntax.h"

Sources sources_from_text(const char *text) {
    Sources sources = {0};
    Error error;
    cJSON *root = NULL;
    char *json = strdup(text);
    require(json != NULL);
    for (char *quote = strchr(json, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    if (syntax_parse(json, "test", &root, &error) != STATUS_OK ||
        sources_read(&sources, &(Node){root, "test", {""}, &error}) != STATUS_OK) {
        fail_msg("%s", error.message);
    }
    cJSON_Delete(root);
    free(json);
    return sources;
}
