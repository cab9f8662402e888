/* The results of files: one point with one trial, and no entropy. */
#include "sim/base/json.h"
#include "sim/files/container/container.h"
#include "sim/pipeline/conclude.h"

#include <inttypes.h>
#include <string.h>

/* Of equally short codes, the one with the longer chunks, which costs less to make. */
static bool is_best(const Candidates *candidates, const Candidate *candidate) {
    uint64_t bits = tally_bits(&candidate->tally);
    for (const Candidate *other = candidates->data; other < candidates->data + candidates->count;
         other++) {
        if (other->sweep == candidate->sweep &&
            tally_bits(&other->tally) < bits + (other > candidate)) {
            return false;
        }
    }
    return true;
}

static Status fill_row(ResultRow *row, const Measurement *measurement, const Candidate *candidate) {
    uint64_t bits = tally_bits(&candidate->tally);
    double input_bits = 8 * (double)measurement->bytes;
    _Static_assert(sizeof row->histogram == sizeof candidate->histogram, "the same octaves");
    row->chosen_as = is_best(&measurement->candidates, candidate) ? 1U << RULE_BEST : 0;
    row->rate.mean = (double)bits;
    row->share = (double)bits / input_bits;
    row->container_bytes =
        candidate->setting.coder->read != NULL ? container_bytes(&candidate->setting, bits) : 0;
    row->mean_chunk = input_bits / (double)candidate->tally.chunks;
    row->longest_chunk = candidate->longest;
    memcpy(row->histogram, candidate->histogram, sizeof row->histogram);
    return row_set_tallies(row, &candidate->tally, 1);
}

/* The config, with the values that were tried in place of those asked for. A scheme with several
 * curves stays as it is, since each may have had its own. */
static cJSON *resolve(const Config *config, const Candidates *candidates) {
    cJSON *root = config_to_json(config), *sweeps = cJSON_GetObjectItem(root, "schemes");
    for (const Sweep *sweep = config->sweeps; sweep < config->sweeps + config->sweep_count;
         sweep++) {
        const char *key = sweep->chunker->parameters.data[0].name;
        cJSON *object = cJSON_GetObjectItem(sweeps, sweep->name);
        if (sweep_size(sweep) > max_u64(sweep->choices[0].count, 1)) {
            continue;
        }
        cJSON_DeleteItemFromObject(object, key);
        cJSON *values = cJSON_AddArrayToObject(object, key);
        ARRAY_FOR_EACH(candidate, candidates) {
            if (candidate->sweep == sweep) {
                json_add_count(values, NULL, setting_main(&candidate->setting));
            }
        }
        if (values->child == NULL) {
            cJSON_DeleteItemFromObject(sweeps, sweep->name);
        }
    }
    return root;
}

static ResultPoint describe_input(const Measurement *measurement) {
    const Inputs *inputs = measurement->inputs;
    cJSON *source = cJSON_CreateObject();
    json_add_count(source, "files", inputs->files.count);
    json_add_count(source, "bytes", measurement->bytes);
    json_add_count(source, "bits", 8 * measurement->bytes);
    json_add_text(source, "xxh3", text_format("%016" PRIx64, measurement->checksum).text);
    Text label = inputs->files.count == 1 ? input_name(basename(inputs->files.data[0].path))
                                          : text_format("%zu files", inputs->files.count);
    text_append(&label, ", %s", text_bytes((double)measurement->bytes).text);
    return result_point_make(source, label.text);
}

Status results_of_files(Results *results, const Config *config, const Measurement *measurement) {
    results_init(results, resolve(config, &measurement->candidates));
    results->measured = true;
    results->partial = measurement->partial;
    TRY(ARRAY_PUSH(&results->points, describe_input(measurement)));
    ResultPoint *point = results->points.data;
    TRY(ARRAY_RESERVE(&point->rows, measurement->candidates.count));
    ARRAY_FOR_EACH(candidate, &measurement->candidates) {
        ResultRow *row = &point->rows.data[point->rows.count++];
        *row = result_row_make(results_scheme(results, candidate->sweep->name), candidate->setting);
        TRY(fill_row(row, measurement, candidate));
    }
    return STATUS_OK;
}
