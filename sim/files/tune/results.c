#include "sim/report/results.h"
#include "sim/files/container/container.h"
#include "sim/files/tune/report.h"

#include <inttypes.h>
#include <math.h>

/* Of equally short codes, the one with the longer chunks, which costs less to make. */
static bool is_best(const Candidates *candidates, const Candidate *candidate) {
    uint64_t bits = tally_bits(&candidate->tally);
    for (const Candidate *other = candidates->data; other < candidates->data + candidates->count;
         other++) {
        if (other->setting.scheme == candidate->setting.scheme &&
            tally_bits(&other->tally) < bits + (other > candidate)) {
            return false;
        }
    }
    return true;
}

static void add_histogram(cJSON *entry, const Candidate *candidate) {
    cJSON *bins = cJSON_AddArrayToObject(entry, "histogram");
    for (unsigned i = 0; i < CANDIDATE_OCTAVES; i++) {
        if (candidate->histogram[i] > 0) {
            cJSON *bin = json_add(bins, NULL, cJSON_CreateObject());
            json_add_count(bin, "from", UINT64_C(1) << i);
            json_add_count(bin, "to", (UINT64_C(2) << i) - 1);
            json_add_count(bin, "chunks", candidate->histogram[i]);
        }
    }
}

static Status add_entry(cJSON *entry, const Measurement *measurement, const Candidate *candidate) {
    const Setting *setting = &candidate->setting;
    uint64_t bits = tally_bits(&candidate->tally);
    double input_bits = 8 * (double)measurement->bytes;
    json_add_text(entry, "scheme", setting->scheme->name);
    json_add_count(entry, setting->scheme->parameter, setting->parameter);
    if (setting->longest != 0) {
        json_add_count(entry, "max_chunk", setting->longest);
    }
    cJSON *chosen_as = cJSON_AddArrayToObject(entry, "chosen_as");
    if (is_best(&measurement->candidates, candidate)) {
        json_add_text(chosen_as, NULL, rule_names[RULE_BEST]);
    }
    results_add_interval(entry, "rate", (Interval){(double)bits, NAN, NAN});
    TRY(results_add_tallies(entry, &candidate->tally, 1));
    cJSON_DeleteItemFromObjectCaseSensitive(entry, "restored"); /* it needs a source's blocks */
    json_add_number(entry, "share", (double)bits / input_bits);
    json_add_count(entry, "container_bytes", container_bytes(bits));
    json_add_number(entry, "mean_chunk", input_bits / (double)candidate->tally.chunks);
    json_add_count(entry, "longest_chunk", candidate->longest);
    add_histogram(entry, candidate);
    cJSON_AddArrayToObject(entry, "checks");
    return STATUS_OK;
}

/* The config, with the values that were tried in place of each default sweep. */
static cJSON *resolve(const Config *config, const Candidates *candidates) {
    cJSON *root = config_to_json(config), *sweeps = cJSON_CreateObject(), *values = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        const Setting *setting = &candidates->data[i].setting;
        if (i == 0 || setting->scheme != candidates->data[i - 1].setting.scheme) {
            values = cJSON_AddArrayToObject(cJSON_AddObjectToObject(sweeps, setting->scheme->name),
                                            setting->scheme->parameter);
        }
        json_add_count(values, NULL, setting->parameter);
    }
    cJSON_ReplaceItemInObjectCaseSensitive(root, "schemes", sweeps);
    return root;
}

Status tune_results_build(const Config *config, const Measurement *measurement, cJSON **root) {
    const Inputs *inputs = measurement->inputs;
    const Candidates *candidates = &measurement->candidates;
    *root = results_start(resolve(config, candidates));
    cJSON_AddBoolToObject(*root, "partial", measurement->partial);
    cJSON *point = json_add(cJSON_AddArrayToObject(*root, "points"), NULL, cJSON_CreateObject());
    cJSON *source = cJSON_AddObjectToObject(point, "source");
    json_add_count(source, "files", inputs->paths.count);
    json_add_count(source, "bytes", measurement->bytes);
    json_add_count(source, "bits", 8 * measurement->bytes);
    json_add_text(source, "xxh3", text_format("%016" PRIx64, measurement->checksum).text);
    Text label = inputs->paths.count == 1 ? input_name(basename(inputs->paths.data[0]))
                                          : text_format("%zu files", inputs->paths.count);
    text_append(&label, ", %s", text_bytes((double)measurement->bytes).text);
    json_add_text(point, "label", label.text);
    cJSON *entries = cJSON_AddArrayToObject(point, "schemes");
    for (size_t i = 0; i < candidates->count; i++) {
        TRY(add_entry(json_add(entries, NULL, cJSON_CreateObject()), measurement,
                      &candidates->data[i]));
    }
    return STATUS_OK;
}
