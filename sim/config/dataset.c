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

Status file_names_add(FileNames *names, const char *name) {
    TRY(ARRAY_RESERVE(names, names->count + 1));
    names->data[names->count] = strdup(name);
    return names->data[names->count++] != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

void file_name_write(const char *name, cJSON *list) {
    const char *at = name;
    while (text_character_size(at) > 0) {
        at += text_character_size(at);
    }
    if (*at == '\0') {
        json_add_text(list, NULL, name);
        return;
    }
    char *hex = cJSON_malloc(2 * strlen(name) + 1);
    for (size_t i = 0; name[i] != '\0'; i++) {
        snprintf(hex + 2 * i, sizeof "ff", "%02x", (unsigned char)name[i]);
    }
    json_add_text(json_add_object(list), "hex", hex);
    cJSON_free(hex);
}

/* Turns hexadecimal digits into their bytes, in place. False if they are not those of a name. */
static bool decode_hex(char *text) {
    size_t length = strlen(text);
    bool valid = length % 2 == 0 && strspn(text, "0123456789abcdefABCDEF") == length;
    for (size_t i = 0; valid && i < length; i += 2) {
        text[i / 2] = (char)strtoul((char[]){text[i], text[i + 1], '\0'}, NULL, 16);
        valid = text[i / 2] != '\0';
    }
    text[length / 2] = '\0';
    return valid;
}

/* Not node_text, since a name may be of any length and hold control characters. */
static Status read_name(FileNames *names, const Node *item, const char *what) {
    bool is_hex = cJSON_IsObject(item->json);
    if (is_hex) {
        TRY(node_check_keys(item, (const char *const[]){"hex"}, 1, 1));
    }
    Node text = is_hex ? node_member(item, "hex") : *item;
    if (!cJSON_IsString(text.json)) {
        return NODE_REFUSE(&text, "expected text in quotes");
    }
    if (text.json->valuestring[0] == '\0') {
        return NODE_REFUSE(&text, "the %s is empty", what);
    }
    TRY(file_names_add(names, text.json->valuestring));
    return !is_hex || decode_hex(names->data[names->count - 1])
               ? STATUS_OK
               : NODE_REFUSE(&text, "expected two hexadecimal digits for each byte, and no 00");
}

static Status read_names(FileNames *names, const Node *list, const char *what) {
    size_t index = 0;
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY(read_name(names, &item, what));
    }
    return STATUS_OK;
}

static Status read_switch(const Node *root, const char *key, bool *value) {
    Node member = node_member(root, key);
    *value = cJSON_IsTrue(member.json);
    return member.json == NULL || cJSON_IsBool(member.json)
               ? STATUS_OK
               : NODE_REFUSE(&member, "expected true or false");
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
    Node max_chunk = node_member(root, "max_chunk"), exclude = node_member(root, "exclude");
    size_t index = ANCHOR_GEAR;
    Text cause = text_format("expected a whole number of bits");
    if (files.json == NULL) {
        TRY(refuse_keys(root, (const char *const[]){"exclude", "per_file", "skip_unreadable", NULL},
                        "goes only with 'files'"));
        return refuse_keys(root, (const char *const[]){"anchor", "max_chunk", NULL},
                           "goes only with 'files'; a source is cut at the paper's anchor");
    }
    TRY(refuse_keys(root,
                    (const char *const[]){"source", "trials", "seed", "predictions", "plot", NULL},
                    "does not go with 'files', which take the place of a random source"));
    TRY(node_check_filled(&files));
    TRY(read_names(&dataset->files, &files, "path"));
    TRY(read_names(&dataset->excludes, &exclude, "pattern"));
    TRY(read_switch(root, "per_file", &dataset->per_file));
    TRY(read_switch(root, "skip_unreadable", &dataset->skip_unreadable));
    TRY(node_name(&anchor, anchor_names, ANCHOR_COUNT, &index));
    dataset->cutting.anchor = (Anchor)index;
    if (max_chunk.json != NULL &&
        (max_chunk.json->valuestring == NULL ||
         !cutting_parse_max_chunk(&dataset->cutting, max_chunk.json->valuestring, &cause))) {
        return NODE_REFUSE(&max_chunk, "%s", cause.text);
    }
    return STATUS_OK;
}

static void write_names(const FileNames *names, cJSON *root, const char *key) {
    cJSON *list = names->count > 0 ? cJSON_AddArrayToObject(root, key) : NULL;
    for (size_t i = 0; i < names->count; i++) {
        file_name_write(names->data[i], list);
    }
}

void dataset_write(const Dataset *dataset, cJSON *root) {
    write_names(&dataset->files, root, "files");
    write_names(&dataset->excludes, root, "exclude");
    if (dataset->per_file) {
        cJSON_AddTrueToObject(root, "per_file");
    }
    if (dataset->skip_unreadable) {
        cJSON_AddTrueToObject(root, "skip_unreadable");
    }
    json_add_text(root, "anchor", anchor_names[dataset->cutting.anchor]);
    if (dataset->cutting.max_chunk != 0) {
        json_add_count(root, "max_chunk", dataset->cutting.max_chunk);
    }
}

static void free_names(FileNames *names) {
    for (size_t i = 0; i < names->count; i++) {
        free(names->data[i]);
    }
    free(names->data);
}

void dataset_free(Dataset *dataset) {
    free_names(&dataset->files);
    free_names(&dataset->excludes);
    *dataset = (Dataset){0};
}
