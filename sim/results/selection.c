#include "sim/results/selection.h"

#include <string.h>

enum { MOST_SCHEMES = SCHEME_COUNT + CONFIG_MAX_SCHEMES };

static bool has_rows(const Results *results, const ResultScheme *scheme) {
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            if (row->scheme == scheme) {
                return true;
            }
        }
    }
    return false;
}

/* The scheme with rows whose name is the longest start of `names`, since a label may hold a comma.
 */
static const ResultScheme *first_named(const Results *results, const char *names, Text *cause) {
    const ResultScheme *found = NULL;
    const char *known[MOST_SCHEMES];
    size_t count = 0;
    for (size_t i = 0; i < results->scheme_count; i++) {
        const ResultScheme *scheme = &results->schemes[i];
        size_t size = strlen(scheme->name);
        if (!has_rows(results, scheme)) {
            continue;
        }
        known[count++] = scheme->name;
        if (strncasecmp(names, scheme->name, size) == 0 && strcspn(names + size, ",") == 0 &&
            (found == NULL || size > strlen(found->name))) {
            found = scheme;
        }
    }
    Text typed = text_excerpt(text_format("%.*s", (int)strcspn(names, ","), names).text);
    *cause = text_format("the results have no '%s'%s", typed.text,
                         text_suggestion(typed.text, known, count).text);
    return found;
}

bool results_keep_schemes(Results *results, const char *names, Text *cause) {
    bool kept[MOST_SCHEMES] = {false};
    do {
        const ResultScheme *scheme = first_named(results, names, cause);
        if (scheme == NULL) {
            return false;
        }
        kept[scheme - results->schemes] = true;
        names += strlen(scheme->name);
    } while (*names++ == ',');
    for (size_t p = 0; p < results->points.count; p++) {
        ResultPoint *point = &results->points.data[p];
        size_t count = 0;
        ARRAY_FOR_EACH(row, &point->rows) {
            if (kept[row->scheme - results->schemes]) {
                point->rows.data[count++] = *row;
            } else {
                result_row_free(row);
            }
        }
        point->rows.count = count;
    }
    size_t count = 0;
    ARRAY_FOR_EACH(cell, &results->map) {
        if (kept[cell->scheme->id]) {
            results->map.data[count++] = *cell;
        }
    }
    results->map.count = count;
    return true;
}
