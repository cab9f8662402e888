#include "sim/compare/comparison.h"

#include "sim/base/json.h"

#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The last `parts` names of a path, leaving out a final results.json. */
static Text path_ending(const char *path, size_t parts) {
    const char *usual = "/results.json";
    Path real;
    const char *whole = realpath(path, real.text) != NULL ? real.text : path;
    size_t end = strlen(whole);
    if (end > strlen(usual) && strcmp(whole + end - strlen(usual), usual) == 0) {
        end -= strlen(usual);
    }
    size_t start = end;
    while (start > 0 && (whole[start - 1] != '/' || --parts > 0)) {
        start--;
    }
    Text name = text_format("%.*s", (int)(end - start), whole + start);
    text_mend(name.text);
    for (char *at = name.text; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at < ' ' ? '?' : *at);
    }
    return name;
}

static void name_input(Compared *input, const Comparison *comparison) {
    const char *path = input->path.text;
    size_t parts = 1;
    ARRAY_FOR_EACH(other, &comparison->inputs) {
        const char *theirs = other->path.text;
        bool differ = strcmp(path_ending(path, SIZE_MAX).text, path_ending(theirs, SIZE_MAX).text);
        while (differ &&
               strcmp(path_ending(path, parts).text, path_ending(theirs, parts).text) == 0) {
            parts++;
        }
    }
    input->name = path_ending(path, parts);
}

static Status read_input(Compared *input, const char *operand, Error *error) {
    struct stat found;
    bool is_folder = stat(operand, &found) == 0 && S_ISDIR(found.st_mode);
    if (is_folder) {
        TRY(path_join(&input->path, operand, "results.json", "", error));
    } else {
        TRY(path_join(&input->path, "", operand, "", error));
    }
    TRY(results_read(&input->results, input->path.text, error));
    input->signatures = array_zeroed(input->results.points.count, sizeof *input->signatures);
    if (input->signatures == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < input->results.points.count; i++) {
        input->signatures[i] = signature_of(&input->results.points.data[i]);
    }
    return STATUS_OK;
}

static const Signature *signature_at(Place place) {
    return &place.from->signatures[place_point_number(place)];
}

static Status number_source(Comparison *comparison, Place place, size_t *number) {
    for (*number = 0; *number < comparison->sources.count; ++*number) {
        if (signature_at(comparison->sources.data[*number])->whole == signature_at(place)->whole) {
            return STATUS_OK;
        }
    }
    return ARRAY_PUSH(&comparison->sources, place);
}

static uint64_t seed_hash(const Compared *input) {
    return match_hash(json_get(input->results.config, "seed"));
}

/* The point's source, as the only one of a config. STATUS_BAD_INPUT if this build cannot read it.
 */
static Status read_source(Config *config, const ResultPoint *point) {
    Error unused;
    cJSON *root = cJSON_CreateObject();
    cJSON_AddItemReferenceToObject(root, "source", point->source);
    char *text = cJSON_PrintUnformatted(root);
    Status status =
        text != NULL ? config_parse(config, text, strlen(text), "", &unused) : STATUS_NO_MEMORY;
    cJSON_free(text);
    cJSON_Delete(root);
    return status == STATUS_OK && config->sources.count != 1 ? STATUS_BAD_INPUT : status;
}

/* Sets the base and the difference of the `count` entries of one point. */
static Status compare_point(Entry *entries, size_t count, Place base) {
    Status status = STATUS_OK;
    Place place = entries->place;
    const Results *results = &place.from->results;
    Config config = config_default("");
    Subject subject;
    Common common = {.same_trials = signature_at(place)->whole == signature_at(base)->whole &&
                                    seed_hash(place.from) == seed_hash(base.from),
                     .information = base.point->entropy_estimate.mean};
    if (common.same_trials && place.point->trials > 1 && base.point->trials > 1 &&
        read_source(&config, base.point) == STATUS_OK) {
        TRY_OUT(subject_init(&subject, config.sources.data));
        common.subject = &subject;
    }
    for (Entry *entry = entries; entry < entries + count; entry++) {
        const ResultRow *row = entry->place.row;
        base.row = match_row(row, base.point);
        if (base.row == NULL) {
            entry->difference = difference_none("no row of the baseline is most like this one");
        } else if (results->of_files) {
            entry->difference = difference_of_files(row, base.row);
        } else {
            TRY_OUT(difference_of_sources(&entry->difference, row, base.row, &common));
        }
        if (base.row != NULL) {
            entry->base = base;
            entry->order[1] = (size_t)(base.row - base.point->rows.data);
        }
    }
out:
    config_free(&config);
    return status;
}

static Status add_point(Comparison *comparison, Place place) {
    const Compared *baseline = place.from->baseline;
    bool is_baseline = place.from == baseline;
    size_t first = comparison->entries.count, candidates = baseline->results.points.count;
    size_t match = is_baseline
                       ? candidates
                       : match_source(signature_at(place), baseline->signatures, candidates);
    Entry entry = {
        .place = place,
        .difference =
            difference_none(is_baseline ? "" : "no source of the baseline is most like this one"),
        .order = {match < candidates ? baseline->first_point + match
                                     : place.from->first_point + place_point_number(place)}};
    TRY(number_source(comparison, place, &entry.source));
    ARRAY_FOR_EACH(row, &place.point->rows) {
        entry.place.row = row;
        entry.order[1] = is_baseline ? (size_t)(row - place.point->rows.data) : SIZE_MAX;
        entry.order[2] = comparison->entries.count;
        TRY(ARRAY_PUSH(&comparison->entries, entry));
    }
    if (match == candidates || place.point->rows.count == 0) {
        return STATUS_OK;
    }
    return compare_point(&comparison->entries.data[first], place.point->rows.count,
                         (Place){baseline, &baseline->results.points.data[match], NULL});
}

static int by_order(const void *a, const void *b) {
    const size_t *left = ((const Entry *)a)->order, *right = ((const Entry *)b)->order;
    size_t i = left[0] != right[0] ? 0 : left[1] != right[1] ? 1 : 2;
    return (left[i] > right[i]) - (left[i] < right[i]);
}

Status comparison_make(Comparison *comparison, const char *const *operands, size_t count,
                       Error *error) {
    *comparison = (Comparison){0};
    TRY(ARRAY_RESERVE(&comparison->inputs, count));
    Compared *inputs = comparison->inputs.data;
    for (size_t i = 0, points = 0; i < count; points += inputs[i++].results.points.count) {
        inputs[comparison->inputs.count++] = (Compared){.baseline = inputs, .first_point = points};
        TRY(read_input(&inputs[i], operands[i], error));
        while (inputs[i].baseline->results.of_files != inputs[i].results.of_files) {
            inputs[i].baseline++;
        }
    }
    for (Compared *input = inputs; input < inputs + count; input++) {
        name_input(input, comparison);
        ARRAY_FOR_EACH(point, &input->results.points) {
            TRY(add_point(comparison, (Place){input, point, NULL}));
        }
    }
    if (comparison->entries.count > 0) {
        qsort(comparison->entries.data, comparison->entries.count, sizeof(Entry), by_order);
    }
    return STATUS_OK;
}

void comparison_free(Comparison *comparison) {
    for (size_t i = 0; i < comparison->inputs.count; i++) {
        results_free(&comparison->inputs.data[i].results);
        free(comparison->inputs.data[i].signatures);
    }
    free(comparison->inputs.data);
    free(comparison->sources.data);
    free(comparison->entries.data);
    *comparison = (Comparison){0};
}

static bool lies_in(Path file, const struct stat *folder) {
    struct stat home;
    return stat(dirname(file.text), &home) == 0 && home.st_dev == folder->st_dev &&
           home.st_ino == folder->st_ino;
}

Status comparison_check_folder(const Comparison *comparison, const char *folder, Error *error) {
    static const char *const others[] = {"results.json", "checkpoint.bin", "verify.json"};
    struct stat target;
    Path path;
    if (stat(folder, &target) != 0) {
        return STATUS_OK;
    }
    ARRAY_FOR_EACH(input, &comparison->inputs) {
        if (lies_in(input->path, &target) ||
            (realpath(input->path.text, path.text) != NULL && lies_in(path, &target))) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%.900s: holds %.900s, which is being compared; give --out another folder",
                        folder, input->path.text);
        }
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        TRY(path_join(&path, folder, others[i], "", error));
        if (access(path.text, F_OK) == 0) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%.900s: holds the %s of another command; give --out another folder",
                        folder, others[i]);
        }
    }
    return STATUS_OK;
}
