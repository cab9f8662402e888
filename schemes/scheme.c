/* The registries of chunkers and coders, and the paper's rows. */
#include "schemes/scheme.h"

#include <strings.h>

const Chunker *const chunkers[] = {
#define CHUNKER(name) &chunker_##name,
#include "schemes/chunkers/list.inc"
    NULL};

const Coder *const coders[] = {
#define CODER(name) &coder_##name,
#include "schemes/coders/list.inc"
    NULL};

const Scheme schemes[SCHEME_COUNT] = {
    {SCHEME_FIXED, "fixed", "fixed-length", &chunker_fixed, &coder_single},
    {SCHEME_VARIABLE, "variable", "variable-length", &chunker_zeros, &coder_single},
    {SCHEME_MULTI, "multi", "multi-chunk", &chunker_zeros, &coder_multi},
};

const Chunker *chunker_find(const char *name) {
    const Chunker *const *chunker = chunkers;
    while (*chunker != NULL && strcasecmp(name, (*chunker)->name) != 0) {
        chunker++;
    }
    return *chunker;
}

const Coder *coder_find(const char *name) {
    const Coder *const *coder = coders;
    while (*coder != NULL && strcasecmp(name, (*coder)->name) != 0) {
        coder++;
    }
    return *coder;
}

const Scheme *scheme_find(const char *name) {
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        if (strcasecmp(name, schemes[i].name) == 0) {
            return &schemes[i];
        }
    }
    return NULL;
}

const Scheme *scheme_of(const Chunker *chunker, const Coder *coder) {
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        if (schemes[i].chunker == chunker && schemes[i].coder == coder) {
            return &schemes[i];
        }
    }
    return NULL;
}

Setting setting_make(SchemeId id, uint64_t parameter) {
    Setting setting = setting_start(schemes[id].chunker, schemes[id].coder);
    setting.values[0] = parameter;
    setting.chunker->complete(&setting);
    return setting;
}

Setting gear_setting(SchemeId id, uint64_t M, uint64_t longest) {
    Setting setting = setting_start(&chunker_gear, schemes[id].coder);
    setting.values[0] = M;
    setting.values[setting_index(&setting, "max_chunk")] = longest;
    setting.chunker->complete(&setting);
    return setting;
}
