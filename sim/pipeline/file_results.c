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
    double input_bits = 8 * (double)measurement->sequence.bytes;
    _Static_assert(sizeof row->histogram == sizeof candidate->histogram, "the same octaves");
    row->chosen_as = is_best(&measurement->candidates, candidate) ? 1U << RULE_BEST : 0;
    row->rate.mean = (double)bits;
    row->share = (double)bits / input_bits;
    bool has_container = candidate->setting.coder->read != NULL && !measurement->setup.per_file;
    row->container_bytes = has_container ? container_bytes(&candidate->setting, bits) : 0;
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

/* Appends a path to a list of `source`, which is there only if it has any. */
static void name_in(cJSON *source, const char *key, const char *path) {
    cJSON *list = cJSON_GetObjectItem(source, key);
    file_name_write(path, list != NULL ? list : cJSON_AddArrayToObject(source, key));
}

static const char *key_for_cause(int cause) {
    return input_has_vanished(cause) ? "vanished" : "unreadable";
}

static void add_troubles(cJSON *source, const Listing *listing, const Reading *readings) {
    if (listing->hard_links > 0) {
        json_add_count(source, "hard_links", listing->hard_links);
    }
    ARRAY_FOR_EACH(skipped, &listing->skipped) {
        name_in(source, key_for_cause(skipped->cause), skipped->path);
    }
    for (size_t i = 0; i < listing->inputs.files.count; i++) {
        if (readings[i].cause != 0 || readings[i].changed) {
            name_in(source, readings[i].cause != 0 ? key_for_cause(readings[i].cause) : "changed",
                    listing->inputs.files.data[i].path);
        }
    }
}

static ResultPoint describe_input(const Listing *listing, const Measurement *measurement) {
    const Sequence *sequence = &measurement->sequence;
    const char *path = NULL;
    size_t files = 0;
    for (size_t i = 0; i < listing->inputs.files.count; i++) {
        if (sequence->readings[i].cause == 0 || sequence->readings[i].bytes > 0) {
            path = listing->inputs.files.data[i].path;
            files++;
        }
    }
    cJSON *source = cJSON_CreateObject();
    json_add_count(source, "files", files);
    json_add_count(source, "bytes", sequence->bytes);
    json_add_count(source, "bits", 8 * sequence->bytes);
    json_add_text(source, "xxh3", text_format("%016" PRIx64, sequence->checksum).text);
    add_troubles(source, listing, sequence->readings);
    Text label = files == 1 ? input_name(basename(path))
                            : text_format("%zu files%s", files,
                                          measurement->setup.per_file ? ", each cut apart" : "");
    text_append(&label, ", %s", text_bytes((double)sequence->bytes).text);
    return result_point_make(source, label.text);
}

Status results_of_files(Results *results, const Config *config, const Listing *listing,
                        const Measurement *measurement) {
    results_init(results, resolve(config, &measurement->candidates));
    results->measured = true;
    results->partial = measurement->partial;
    TRY(ARRAY_PUSH(&results->points, describe_input(listing, measurement)));
    ResultPoint *point = results->points.data;
    TRY(ARRAY_RESERVE(&point->rows, measurement->candidates.count));
    ARRAY_FOR_EACH(candidate, &measurement->candidates) {
        ResultRow *row = &point->rows.data[point->rows.count++];
        *row = result_row_make(results_scheme(results, candidate->sweep->name), candidate->setting);
        TRY(fill_row(row, measurement, candidate));
    }
    return STATUS_OK;
}
