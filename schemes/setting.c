#include "schemes/scheme.h"

#include <string.h>
#include <strings.h>

size_t setting_count(const Setting *setting) {
    return setting->chunker->parameters.count + setting->coder->parameters.count;
}

const Parameter *setting_parameter(const Setting *setting, size_t index) {
    ParameterList first = setting->chunker->parameters;
    return index < first.count ? &first.data[index]
                               : &setting->coder->parameters.data[index - first.count];
}

size_t setting_index(const Setting *setting, const char *name) {
    size_t i = 0;
    while (i < setting_count(setting) &&
           strcasecmp(setting_parameter(setting, i)->name, name) != 0) {
        i++;
    }
    return i;
}

const uint64_t *setting_coder_values(const Setting *setting) {
    return setting->values + setting->chunker->parameters.count;
}

Setting setting_start(const Chunker *chunker, const Coder *coder) {
    Setting setting = {.chunker = chunker, .coder = coder, .scheme = scheme_of(chunker, coder)};
    for (size_t i = 0; i < setting_count(&setting); i++) {
        setting.values[i] = setting_parameter(&setting, i)->preset;
    }
    return setting;
}

static Status check_values(const Setting *setting, bool derived_too, Error *cause) {
    for (size_t i = 0; i < setting_count(setting); i++) {
        const Parameter *parameter = setting_parameter(setting, i);
        if (setting->values[i] == 0 && parameter_is_required(parameter)) {
            return FAIL(cause, STATUS_BAD_INPUT, "needs a value for %s", parameter->name);
        }
        if (setting->values[i] != 0 || parameter->derived == NULL || derived_too) {
            TRY(parameter_check(parameter, setting->values[i], cause));
        }
    }
    return STATUS_OK;
}

Status setting_complete(Setting *setting, Error *cause) {
    TRY(check_values(setting, false, cause));
    const char *contradiction = setting->chunker->complete(setting);
    if (contradiction != NULL) {
        return FAIL(cause, STATUS_BAD_INPUT, "%s", contradiction);
    }
    return check_values(setting, true, cause);
}

bool setting_equals(const Setting *a, const Setting *b) {
    return a->values[0] == b->values[0] && a->chunker == b->chunker && a->coder == b->coder &&
           memcmp(a->values, b->values, sizeof a->values) == 0;
}

static Status find_by_definition(const Setting *setting, const uint64_t *words, uint64_t start,
                                 uint64_t end, Numbers *cuts) {
    while (start < end && (start = setting->chunker->next_cut(setting, words, start, end)) != 0) {
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

Status setting_find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    if (setting->chunker->find_cuts == NULL) {
        return find_by_definition(setting, words, start, end, cuts);
    }
    return setting->chunker->find_cuts(setting, words, start, scanned, end, simd, cuts);
}

Setting setting_resume(const Setting *setting, uint64_t dropped) {
    Setting rest = *setting;
    rest.shortest = max_u64(rest.shortest, dropped + CHUNKER_WINDOW) - dropped;
    rest.longest -= min_u64(rest.longest, dropped);
    return rest;
}

Status setting_final_cuts(const Setting *setting, const uint64_t *words, uint64_t end,
                          Numbers *cuts) {
    const Chunker *chunker = setting->chunker;
    for (uint64_t start = cuts->count > 0 ? cuts->data[cuts->count - 1] : 0; start < end;) {
        start = chunker->final_cut != NULL ? chunker->final_cut(setting, words, start, end) : end;
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

Status setting_chunk(const Setting *setting, const Bits *bits, Numbers *cuts) {
    cuts->count = 0;
    TRY(find_by_definition(setting, bits->words, 0, bits->length, cuts));
    return setting_final_cuts(setting, bits->words, bits->length, cuts);
}

Status setting_chunk_fast(const Setting *setting, const Bits *bits, Simd simd, Numbers *cuts) {
    cuts->count = 0;
    TRY(setting_find_cuts(setting, bits->words, 0, 0, bits->length, simd, cuts));
    return setting_final_cuts(setting, bits->words, bits->length, cuts);
}
