#include "sim/cli/pairs.h"

#include <ctype.h>
#include <string.h>

/* One chunker or coder as it was typed. */
typedef struct {
    Text name;
    const char *values; /* up to `end` */
    const char *end;    /* a comma, or the end of the text */
} Part;

static bool starts_with_word(const char *item) {
    return isalpha((unsigned char)item[strspn(item, " ")]);
}

/* A word is the name of a further part, unless it is a key or one of the rules for M. */
static bool starts_part(const char *item) {
    size_t length = strcspn(item, ":=,");
    Text word = text_format("%.*s", (int)length, item);
    for (Rule rule = 0; rule < RULE_COUNT; rule++) {
        if (name_matches(word.text, rule_names[rule])) {
            return false;
        }
    }
    return starts_with_word(item) && item[length] != '=';
}

static Part part_at(const char *text) {
    size_t length = strcspn(text, ":,");
    Part part = {text_format("%.*s", (int)length, text), text + length + (text[length] == ':'),
                 strchrnul(text, ',')};
    while (text[length] == ':' && *part.end != '\0' && !starts_part(part.end + 1)) {
        part.end = strchrnul(part.end + 1, ',');
    }
    return part;
}

/* "KEY=LIST" */
static Status assign(Sweep *sweep, char *assignment, const char *flag, Error *error) {
    Setting pair = setting_start(sweep->chunker, sweep->coder);
    const char *key = strsep(&assignment, "="), *keys[SETTING_MOST_VALUES + 1];
    size_t index = 0, count = sweep_keys(sweep, keys);
    while (index < count && strcasecmp(key + strspn(key, " "), keys[index]) != 0) {
        index++;
    }
    if (assignment == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: '%s' lacks a parameter's name, as in %s:%s=8",
                    flag, text_excerpt(key).text, sweep->chunker->name,
                    setting_parameter(&pair, 0)->name);
    }
    if (index >= count) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: %s has no parameter '%s'%s", flag, sweep->name,
                    text_excerpt(key).text, text_suggestion(key, keys, count).text);
    }
    Text place = text_format("%s: %s", flag, keys[index]);
    size_t filled = index < setting_count(&pair) ? index : 0;
    if (sweep->choices[filled].count > 0) {
        bool has_two_keys = filled == 0 && count > setting_count(&pair);
        return FAIL(error, STATUS_BAD_INPUT, "%s: given twice%s", place.text,
                    has_two_keys ? text_format(" (avg stands for %s)", keys[0]).text : "");
    }
    return sweep_parse(sweep, index, assignment, place.text, error);
}

static Status assign_all(Sweep *sweep, const Part *part, const char *flag, Error *error) {
    char *copy = strndup(part->values, (size_t)(part->end - part->values));
    Status status = copy != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    for (char *at = copy; status == STATUS_OK && *at != '\0';) {
        char *end = strchrnul(at, ',');
        while (*end != '\0' && end[1 + strcspn(end + 1, "=,")] != '=') {
            end = strchrnul(end + 1, ',');
        }
        char *next = end + (*end != '\0');
        *end = '\0';
        status = assign(sweep, at, flag, error);
        at = next;
    }
    free(copy);
    return status;
}

static Status add_pair(Config *config, const Chunker *chunker, const Part *cutting,
                       const Part *coding, Error *error) {
    Status status = STATUS_OK;
    Text cause;
    const Coder *coder = sweep_find_coder(coding->name.text, &cause);
    if (coder == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "--coder: %s", cause.text);
    }
    Sweep sweep = sweep_make(text_format("%s+%s", chunker->name, coder->name).text, chunker, coder);
    TRY_OUT(assign_all(&sweep, cutting, "--chunker", error));
    TRY_OUT(assign_all(&sweep, coding, "--coder", error));
    return config_add_sweep(config, &sweep, &cause)
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "--chunker: %s", cause.text);
out:
    sweep_free(&sweep);
    return status;
}

static Status add_pairs(Config *config, const Part *cutting, const Part *coding, Error *error) {
    Text cause;
    if (name_matches(cutting->name.text, "all")) {
        for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
            TRY(add_pair(config, *chunker, cutting, coding, error));
        }
        return STATUS_OK;
    }
    const Chunker *chunker = sweep_find_chunker(cutting->name.text, &cause);
    if (chunker == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "--chunker: %s", cause.text);
    }
    return add_pair(config, chunker, cutting, coding, error);
}

Status pairs_add(Config *config, const char *typed_chunkers, const char *typed_coders,
                 Error *error) {
    for (Part cutting = part_at(typed_chunkers);; cutting = part_at(cutting.end + 1)) {
        for (Part coding = part_at(typed_coders);; coding = part_at(coding.end + 1)) {
            TRY(add_pairs(config, &cutting, &coding, error));
            if (*coding.end == '\0') {
                break;
            }
        }
        if (*cutting.end == '\0') {
            return STATUS_OK;
        }
    }
}
