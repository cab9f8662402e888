#include "sim/config/dataset.h"

#include "sim/base/json.h"
#include "sim/base/number.h"

#include <inttypes.h>
#include <string.h>

const char *const anchor_names[ANCHOR_COUNT] = {"gear", "zeros"};

bool cutting_parse_max_chunk(Cutting *cutting, const char *typed, Text *cause) {
    uint64_t bits = 0;
    if (!number_parse_in(UNIT_WHOLE_BYTES, typed, 8, SETTING_MAX_LENGTH, &bits, cause)) {
        text_append(cause, " (lengths are in bits, 8 to the byte)");
    } else if (bits % 8 != 0) {
        *cause = text_format("%" PRIu64 " bits are not whole bytes; %" PRIu64 " bytes are %" PRIu64
                             " bits",
                             bits, bits, 8 * bits);
    } else if (cutting->anchor != ANCHOR_GEAR) {
        *cause = text_format("only the anchor gear has a longest chunk");
    } else {
        cutting->max_chunk = bits;
        return true;
    }
    return false;
}

Setting cutting_setting(Cutting cutting, SchemeId id, uint64_t parameter) {
    return id != SCHEME_FIXED && cutting.anchor == ANCHOR_GEAR
               ? gear_setting(id, parameter, cutting.max_chunk)
               : setting_make(id, parameter);
}

Status dataset_add_file(Dataset *dataset, const char *path) {
    TRY(ARRAY_RESERVE(&dataset->files, dataset->files.count + 1));
    dataset->files.data[dataset->files.count] = strdup(path);
    return dataset->files.data[dataset->files.count++] != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status read_files(Dataset *dataset, const Node *list) {
    size_t index = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY(ARRAY_PUSH(&dataset->files, NULL));
        TRY(node_text(&item, &dataset->files.data[index]));
        if (dataset->files.data[index][0] == '\0') {
            return NODE_REFUSE(&item, "the path is empty");
        }
    }
    return STATUS_OK;
}

static Status refuse_keys(const Node *root, const char *const *keys, const char *cause) {
    for (; *keys != NULL; keys++) {
        Node member = node_member(root, *keys);
        if (member.json != NULL) {
            return NODE_REFUSE(&member, "%s", cause);
        }
    }
    return STATUS_OK;
}

Status dataset_read(Dataset *dataset, const Node *root) {
    Node files = node_member(root, "files"), anchor = node_member(root, "anchor");
    Node max_chunk = node_member(root, "max_chunk");
    size_t index = ANCHOR_GEAR;
    Text cause = text_format("expected a whole number of bits");
    if (files.json == NULL) {
        return refuse_keys(root, (const char *const[]){"anchor", "max_chunk", NULL},
                           "goes only with 'files'; a source is cut at the paper's anchor");
    }
    TRY(refuse_keys(root,
                    (const char *const[]){"source", "trials", "seed", "predictions", "plot", NULL},
                    "does not go with 'files', which take the place of a random source"));
    TRY(read_files(dataset, &files));
    TRY(node_name(&anchor, anchor_names, ANCHOR_COUNT, &index));
    dataset->cutting.anchor = (Anchor)index;
    if (max_chunk.json != NULL &&
        (max_chunk.json->valuestring == NULL ||
         !cutting_parse_max_chunk(&dataset->cutting, max_chunk.json->valuestring, &cause))) {
        return NODE_REFUSE(&max_chunk, "%s", cause.text);
    }
    return STATUS_OK;
}

void dataset_write(const Dataset *dataset, cJSON *root) {
    cJSON *files = cJSON_AddArrayToObject(root, "files");
    for (size_t i = 0; i < dataset->files.count; i++) {
        json_add_text(files, NULL, dataset->files.data[i]);
    }
    json_add_text(root, "anchor", anchor_names[dataset->cutting.anchor]);
    if (dataset->cutting.max_chunk != 0) {
        json_add_count(root, "max_chunk", dataset->cutting.max_chunk);
    }
}

void dataset_free(Dataset *dataset) {
    for (size_t i = 0; i < dataset->files.count; i++) {
        free(dataset->files.data[i]);
    }
    free(dataset->files.data);
    *dataset = (Dataset){0};
}
